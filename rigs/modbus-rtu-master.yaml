# We are the slave on one adapter, and the master under test is a program on another.
format: 1
links:
  main: {url: "serial:///dev/ttyUSB0?baud=9600&frame=8E1", latency: 2ms}
actions:
  # mbpoll exits with 1 when a case withholds its answer, which is no fault of the rig.
  poll: {command: [sh, -c, "mbpoll -1 -m rtu -b 9600 -P even -a 17 -o 0.3 /dev/ttyUSB1; test $? -le 1"]}
  broadcast: {prompt: "Make the master broadcast a write, and then poll"}
