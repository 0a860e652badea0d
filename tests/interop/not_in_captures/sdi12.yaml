- suites: [sdi12/recorder]
  because: A recorder may leave data unread, and only the script knows what was typed.
  faults: [needs-service-request, garbles-transparent]
- suites: [sdi12/sensor]
  because: The run probes it at the very limit, and the rules for captures keep clear of that.
  shows: true
  faults:
    [intolerant-of-gaps, wakes-late, wakes-just-late, needs-long-break, needs-long-marking, sleeps-early, sleeps-just-before-87ms,
     sleeps-just-early, sleeps-just-late]
- suites: [sdi12/sensor]
  because: It looks like a lawful sensor with other commands, or like a line with several sensors.
  faults: [answers-unknown-command, ignores-query, refuses-letter-addresses, silent-on-high-volume]
- suites: [sdi12/sensor]
  because: It shows only against what an earlier command should have done, and no rule follows that.
  shows: true
  faults: [keeps-partial-command, forgets-new-address, no-service-request, keeps-data-after-abort, command-does-not-abort]
