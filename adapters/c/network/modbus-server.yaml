format: 1
name: Example Modbus TCP server in lock-step
links:
  main: {url: "lockstep://?transport=tcp", command: [./modbus-server]}
