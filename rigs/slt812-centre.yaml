# We are the station, and dial the centre.
format: 1
links:
  main: tcp://127.0.0.1:5651
actions:
  query: {prompt: Have the centre send the test station the function named}
