# A USB RS-485 adapter whose latency timer is set to 1 ms. For Modbus ASCII the frame is 7E1.
format: 1
links:
  main: {url: "serial:///dev/ttyUSB0?baud=9600&frame=8E1", latency: 2ms}
