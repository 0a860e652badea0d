- suites: [gateway/northbound]
  because: The capture that a run writes has its passwords masked.
  faults: [wrong-secret, swapped-hmac, other-password-encoding]
- suites: [gateway/*]
  because: Only the script knows which kind of message it asked for.
  faults: [one-topic, alarm-as-data]
- suites: [gateway/northbound]
  because: The run ends before the timestamp is older than `clock_tolerance` allows.
  faults: [frozen-timestamp]
- suites: [gateway/sensor]
  because: It looks like a lawful sensor whose answer was lost on the radio link.
  faults: [ignores-answer]
- suites: [gateway/sensor]
  because: It looks like a lawful sensor whose repeats were lost on the radio link, or that was switched off.
  faults: [ignores-refusal, hangs-on-refusal]
- suites: [gateway/southbound]
  because: It shows only on the gateway's other link, or beside it, and a capture stands for one link.
  faults:
    [joins-repeated-fragment, joins-across-gap, mixes-units, drops-last-fragment, alarms-as-warnings, claims-sensor-data, wrong-handling,
     strips-checksum, appends-zero, repairs-checksum, forwards-twice, drops-when-busy, swaps-when-busy, ignores-destination, wrong-topic,
     no-subscription, reserved-set, local-timestamp]
- suites: [gateway/southbound]
  because: It looks like a lawful gateway that lost the frame, or got it damaged, on the radio link.
  faults: [refuses-repeats, small-buffer, short-lengths-only, few-parameters-only, refuses-whole-fragment, deaf-after-error]
- suites: [gateway/southbound]
  because: It looks like the response to a sound frame that the tap did not hear.
  faults: [answers-first-sensor, accepts-bad-length]
