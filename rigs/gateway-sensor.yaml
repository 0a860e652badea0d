# We are the gateway, behind a radio module that passes the sensor's frames to a serial port as they are.
format: 1
links:
  main: serial:///dev/ttyUSB0?baud=115200&frame=8N1
actions:
  send-alarm: {prompt: Bring the sensor past an alarm threshold}
  send-large-file: {prompt: Make the sensor send a file of more than 1400 bytes}
