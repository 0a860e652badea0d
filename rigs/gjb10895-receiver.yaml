# `main` drives the receiver's line. On `delivery` it passes on what it accepted.
format: 1
links:
  main: "serial:///dev/ttyUSB0?baud=9600&frame=8N1"
  delivery: "serial:///dev/ttyUSB1?baud=115200&frame=8N1"
