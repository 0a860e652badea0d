# We are the centre, and the station dials in. For one on another machine, listen on this machine's own address.
format: 1
links:
  main: tcp-listen://127.0.0.1:5651
actions:
  report: {prompt: Make the station send a report}
  send: {prompt: Make the station send a report of the function named}
  send-packets: {prompt: Make the station send a picture}
  set-value: {prompt: Apply the value named to the station's sensor}
