- suites: &clients [mqtt/client, slt812/mqtt, gateway/northbound]
  because: The client closes the connection, which it may do at any time, and a capture does not show why.
  faults: [short-length-only, no-reassembly, needs-suback-first]
- suites: *clients
  because: It looks like a lawful resend, whose first attempt or acknowledgement was lost with a connection.
  faults: [always-dup, resends-acknowledged]
- suites: *clients
  because: A client need not wait for CONNACK, so its packets look like ones that crossed the refusal.
  faults: [ignores-refusal]
- suites: *clients
  because: The client leaves the connection open after a malformed packet. The standard sets no time in which to close it.
  faults: [accepts-bad-flags, accepts-bad-strings, accepts-anything]
- suites: [slt812/mqtt]
  because: The run's reports all have the same observation, so they look like repeats of one report.
  faults: [constant-serial]
