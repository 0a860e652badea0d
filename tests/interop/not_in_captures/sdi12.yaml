- suites: [sdi12/recorder]
  because: A recorder may leave data unread, and only the script knows what was typed.
  faults: [needs-service-request, garbles-transparent]
- suites: [sdi12/sensor]
  because: It looks like a lawful sensor with other commands, or like a line with several sensors.
  faults: [answers-unknown-command, ignores-query, refuses-letter-addresses, silent-on-high-volume]
- suites: [sdi12/sensor]
  because: The run probes it exactly at the limit, and a capture leaves each time open by a sample period either way.
  faults: [intolerant-of-gaps, wakes-late, wakes-just-late, needs-long-break, needs-long-marking, sleeps-just-late]
