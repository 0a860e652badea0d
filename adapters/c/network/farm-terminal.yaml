format: 1
name: Example farm terminal in lock-step
links:
  auth: {url: "lockstep://?transport=tcp&port=27501", command: [./farm-terminal]}
  dispatch: "lockstep://?transport=tcp&port=29001"
  data: "lockstep://?transport=tcp"
  spare: "lockstep://?transport=tcp"
