- suites: [iec104/*]
  because: The device closes the connection, which it may do at any time, and a capture does not show why.
  faults: [restart-resets-numbers, t1-early, misses-testfr-con, needs-whole-segments, closes-on-unknown-type]
- suites: [iec104/*]
  because: The device stays silent, and the run closes the connection before the limit has passed.
  faults:
    [no-startdt-con, no-stopdt-con, no-testfr-con-when-started, stays-blocked, exceeds-w, no-termination, silent-refusals, hangs-on-unknown-cause]
- suites: [iec104/*]
  because: The device leaves the connection open, and the run closes it before the limit has passed.
  faults: [accepts-wrong-receive-number, ignores-i-frame-when-stopped, ignores-s-frame-when-stopped]
- suites: [iec104/control]
  because: The case is the run's last, so the capture ends with the TESTFR.
  faults: [ignores-unconfirmed-test]
