# Your firmware, compiled for this PC, on wirecheck's virtual network. It runs in this file's folder.
format: 1
name: Firmware in lock-step
links:
  main:
    url: lockstep://?transport=tcp
    command: [./firmware]
