# Your program, unchanged, with its sockets and clocks on wirecheck's. It runs in this file's folder.
format: 1
name: Program in lock-step
links:
  main:
    url: lockstep://?transport=tcp
    command: [./server]
    env: {LD_PRELOAD: ./wirecheck-posix/libwirecheck-posix.so}
