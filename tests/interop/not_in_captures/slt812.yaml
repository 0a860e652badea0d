- suites: [slt812/centre, slt812/station]
  because: It looks like a lawful device whose frame was lost on the way, or that has gone offline.
  faults:
    [ignores-repeat, plain-reports-only, no-final-confirmation, hangs-on-bad-length, no-reassembly, upset-by-noise, no-retries, ignores-nak,
     repeats-first-frame-only, holds-briefly]
- suites: [slt812/centre]
  because: A centre's repeat looks like a new command, and it need not send any.
  faults: [one-retry-too-many, retries-just-early, retries-just-late, no-password-check]
- suites: [slt812/station]
  because: Only the script knows what the station measures, why it reports, and whether it has restarted.
  faults: [only-test-reports, omits-elements, serial-restarts, no-class-in-series]
- suites: [slt812/control]
  because: An operation may take any time.
  faults: [never-finishes]
- suites: [slt812/coap]
  because: It looks like a lawful station, if a datagram was lost on either side of the tap.
  faults:
    [no-retries, ignores-empty-ack, ignores-piggybacked, ignores-reset, accepts-any-ack, checks-half-the-id, no-ack-of-response,
     ignores-duplicates, rejects-elective-option, hangs-on-format-error, never-resets]
- suites: [slt812/coap]
  because: Only the script knows which station it is, and which tokens and options the station can know.
  faults: [wrong-station, accepts-any-token, accepts-token-prefix, accepts-critical-option]
