# A station or a centre on a serial line. Format I is 8N1, and format II 8E1.
format: 1
links:
  main: serial:///dev/ttyUSB0?baud=9600&frame=8N1
actions:
  report: {prompt: Make the station send a report}
