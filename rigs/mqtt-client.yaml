# We are the broker, and mosquitto's two clients are the device. Each action starts one of them.
format: 1
links:
  main: tcp-listen://127.0.0.1:1883
actions:
  publish: {command: [mosquitto_pub, -h, 127.0.0.1, -p, "1883", -q, "1", -t, bench/up, -m, hello]}
  subscribe: {command: [mosquitto_sub, -h, 127.0.0.1, -p, "1883", -q, "2", -k, "5", -t, bench/down]}
