format: 1
name: Example station in lock-step
links:
  main: {url: "lockstep://?transport=tcp", command: [./slt812-station]}
