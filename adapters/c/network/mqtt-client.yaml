format: 1
name: Example MQTT client in lock-step
links:
  main: {url: "lockstep://?transport=tcp", command: [./mqtt-client]}
