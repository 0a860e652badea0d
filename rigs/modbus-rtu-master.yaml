# We are the slave on one adapter, and the master under test is a program on another.
format: 1
links:
  main: {url: "serial:///dev/ttyUSB0?baud=9600&frame=8E1", latency: 2ms}
actions:
  poll: {command: [mbpoll, -1, -b, "9600", -P, even, -a, "17", -o, "0.3", /dev/ttyUSB1]}
  broadcast: {prompt: "Make the master broadcast a write, and then poll"}
