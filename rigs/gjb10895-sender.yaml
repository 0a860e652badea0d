# `main` hears the sender's line. `source` feeds it data to frame; the action `send-data` can do that instead.
format: 1
links:
  main: "serial:///dev/ttyUSB0?baud=9600&frame=8N1"
  source: "serial:///dev/ttyUSB1?baud=9600&frame=8N1"
