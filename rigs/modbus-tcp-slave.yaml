# Put the device's address in place of this one.
format: 1
links:
  main: tcp://127.0.0.1:502
