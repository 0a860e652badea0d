- suites: [gateway/northbound]
  because: The capture that a run writes has its passwords masked.
  faults: [wrong-secret, swapped-hmac, other-password-encoding]
- suites: [gateway/*]
  because: Only the script knows which kind of message it asked for.
  faults: [one-topic, alarm-as-data]
- suites: [gateway/northbound]
  because: The run ends before the timestamp is older than `clock_tolerance` allows.
  faults: [frozen-timestamp]
- suites: [gateway/northbound]
  because: It shows only against the capture's own date and time, which no rule sees.
  shows: true
  faults: [local-hour]
- suites: [gateway/sensor]
  because: It looks like a lawful sensor whose answer was lost on the radio link.
  faults: [ignores-answer]
- suites: [gateway/sensor]
  because: It looks like a lawful sensor whose repeats were lost on the radio link, or that was switched off.
  faults: [ignores-refusal, hangs-on-refusal]
