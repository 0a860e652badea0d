- suites: [gjb10895/receiver]
  because: A receiver sends nothing, so what it did with a frame does not show on this link.
  faults:
    [accepts-bad-checksum, checks-half-the-checksum, accepts-bad-length, accepts-high-bit, accepts-bad-padding, keeps-first-head, needs-no-head,
     needs-no-tail, loses-frame-after-error, delivers-fcs, intolerant-of-gaps, deaf-after-frame, small-buffer, hangs-on-overflow,
     hangs-on-empty-frame, delivers-twice, delivers-last-on-error, drops-repeated-block, checks-one-padding-bit]
- suites: [gjb10895/sender]
  because: Its frames are sound, and only the script knows what data it was given.
  faults: [drops-mark-bytes, truncates-data, sends-twice, one-block-behind, drops-repeated-block, cuts-long-data]
- suites: [gjb10895/sender]
  because: The limit is on the source's average rate, and only the script knows that these frames are not a burst.
  faults: [overloads-link, rate-just-high]
- suites: [gjb10895/sender]
  because: Its frames are sound, and only the script knows in what order it was given which data.
  faults: [swaps-when-busy, drops-when-busy]
