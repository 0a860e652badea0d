# The meter's RS-485 connector has A on pin 1 and B on pin 4.
format: 1
links:
  main: {url: "serial:///dev/ttyUSB0?baud=9600&frame=8N1", latency: 2ms}
