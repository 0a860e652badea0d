format: 1
name: Example POSIX server in lock-step
links:
  main:
    url: lockstep://?transport=tcp
    command: [./modbus-server]
    env: {LD_PRELOAD: ./libwirecheck-posix.so}
