# We are a terminal. `data` is the address that the dispatch server hands out.
format: 1
links:
  auth: tcp://127.0.0.1:27501
  dispatch: tcp://127.0.0.1:29001
  data: tcp://127.0.0.1:29002
