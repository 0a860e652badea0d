# We are the three servers. Listen on an address that the terminal can reach, and point it at the first two.
format: 1
links:
  auth: tcp-listen://127.0.0.1:27501
  dispatch: tcp-listen://127.0.0.1:29001
  data: tcp-listen://127.0.0.1:29002
  # A second data server, to see that the terminal goes where it is sent.
  spare: tcp-listen://127.0.0.1:29003
actions:
  power-cycle: {prompt: Switch the terminal off and on}
  turn: {prompt: Drive through a long turn}
  lose-fix: {prompt: Cover the satellite antenna}
  set-position: {prompt: "Take the terminal to the position named, or set the GNSS simulator to it"}
  set-value: {prompt: Apply the value named}
  switch-off: {prompt: Switch the engine off}
