- suites: [farm/platform]
  because: The platform closes the connection, which it may do at any time, and a capture does not show why.
  faults: [drops-just-early, ignores-activity, drops-valid-data]
- suites: [farm/platform]
  because: It shows only beside a whole photo, or a frame that cannot be read, and no rule follows that.
  shows: true
  faults: [no-resend-list, no-unescaping, keeps-bad-packet-type]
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
  because: It shows only in the address to which it connects, which no rule sees.
  shows: true
  faults: [keeps-old-address]
- suites: [farm/terminal]
  because: It shows only against the capture's own date and time, which no rule sees.
  shows: true
  faults: [utc-time]
