# On `main` we are the sensors, behind a radio module that passes frames between its serial port and the gateway as they are.
# On `platform` we are the broker, as in gateway-northbound.yaml. Without that link, only the responses are tested.
format: 1
links:
  main: serial:///dev/ttyUSB0?baud=115200&frame=8N1
  platform:
    url: tcp-listen://127.0.0.1:8883
    tls: {certificate: certificates/server.pem, key: certificates/server.key}
