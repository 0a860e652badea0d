# Your image, unchanged, on Renode, which must be in PATH. Give the URL the firmware's baud rate and frame.
format: 1
name: STM32 image in lock-step
links:
  main:
    url: lockstep://?baud=19200&frame=8E1
    command: [COMMAND]
