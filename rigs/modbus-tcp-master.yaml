# The master is set to poll this port. With no `poll` action, each case waits for it to do so by itself.
# For a master on another machine, listen on this machine's address on the bench network.
format: 1
links:
  main: tcp-listen://127.0.0.1:1502
