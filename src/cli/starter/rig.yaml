# How this bench is wired. `wirecheck ports` lists the serial ports; a network device is tcp://HOST:PORT.
format: 1
links:
  main: serial:///dev/ttyUSB0?baud=9600&frame=8N1
