# We are the sensor, on the same interface as in sdi12-sensor.yaml.
format: 1
links:
  main: {url: "serial:///dev/ttyUSB0?baud=1200&frame=7E1", latency: 2ms, echo: true}
actions:
  measure: {prompt: Make the recorder take one measurement}
  send-command: {prompt: "In the recorder's transparent mode, send the command"}
