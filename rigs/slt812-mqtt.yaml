# We are the communication centre's broker, and the station reports by itself. For a station on another computer,
# put this computer's address in the URL.
format: 1
links:
  main: tcp-listen://127.0.0.1:1883
