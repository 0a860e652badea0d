- suites: [modbus-*/master]
  because: What it makes of an answer shows only in whether it asks again, and a repeat looks like its next poll.
  faults:
    [one-retry-too-few, one-retry-too-many, accepts-any-address, ignores-top-address-bit, ignores-function-bit-6, accepts-other-exception,
     accepts-any-function, accepts-short-answer, accepts-wrong-count, accepts-bad-checksum, checks-low-half-of-checksum, accepts-bad-parity,
     ignores-answer, retries-exception, accepts-any-transaction, accepts-any-protocol, checks-high-bytes-of-ids, no-reassembly]
- suites: [modbus-tcp/master]
  because: On TCP a master may send any request at any time, so a repeat looks like another request.
  faults: [wrong-address, retry-differs, retries-early, retries-just-early, retries-just-late]
- suites: [modbus-*/master]
  because: A master may stop polling at any time.
  faults: [hangs-on-long-answer, no-reconnect]
- suites: [modbus-*/slave, qingzhi/meter]
  because: A slave may change its own data between two requests, so no value is held against an earlier one.
  faults:
    [read-start-rounded, bits-reversed, write-lost, same-value-toggles, partial-write, words-swapped, mask-write-wrong, reads-before-writing,
     reads-at-write-address, counts-exceptions, event-log-counts-swapped, fifo-careless, writes-coil-for-other-address,
     writes-registers-for-other-address, ignores-broadcast]
- suites: [modbus-*/slave, qingzhi/meter]
  because: It looks like a lawful slave with other registers, other functions or lower limits.
  faults:
    [range-starts-early, last-address-refused, quantity-limit-low, byte-write-refused, ignores-function-bit-0,
     ignores-function-bit-1, ignores-function-bit-2, ignores-function-bit-3, ignores-function-bit-4, ignores-function-bit-5,
     ignores-function-bit-6, ignores-function-bit-7]
- suites: [modbus-*/slave, qingzhi/meter]
  because: It looks like the answer of another slave on the line.
  faults: [accepts-any-address, ignores-top-address-bit, ignores-address-bit-4, refuses-for-other-address]
- suites: [modbus-*/slave, qingzhi/meter]
  because: It is silent only after a malformed frame, or one that is not its own, which may have put it out of step.
  faults: [wrong-length-ignored, upset-by-other-answer, no-restart-on-colon]
- suites: [modbus-rtu/slave, qingzhi/meter]
  because: It is silent after a pause of more than half a character, which is lawful under one reading of t1.5.
  faults: [intolerant-of-gaps]
- suites: [qingzhi/meter]
  because: It looks like a lawful meter with one more register.
  faults: [range-off-by-one]
- suites: [modbus-ascii/slave]
  because: The request that it misses is malformed, and may have put it out of step.
  faults: [ignores-longest-request]
