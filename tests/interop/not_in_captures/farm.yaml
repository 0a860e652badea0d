- suites: [farm/platform]
  because: The platform closes the connection, which it may do at any time, and a capture does not show why.
  faults: [drops-just-early, ignores-activity, drops-valid-data]
- suites: [farm/terminal]
  because: Only the script knows that the terminal has just been switched on or off, or when it took the data.
  faults:
    [sequence-from-zero, sequence-restarts, no-iccid, no-terminal-info, stays-connected, no-cache, cache-restamped, restarts-without-resending]
- suites: [farm/terminal]
  because: It looks like a terminal whose reply was lost behind the tap.
  faults: [no-unescaping, no-reassembly, ignores-answer]
- suites: [farm/terminal]
  because: It goes on as if the reply had been right, and the run ends the case before its repeat is overdue.
  faults: [accepts-bad-checksum, checks-half-the-checksum, takes-any-reply]
- suites: [farm/terminal]
  because: It shows only in the address to which it connects, and a run's pcapng gives every server the same made-up one.
  faults: [keeps-old-address]
