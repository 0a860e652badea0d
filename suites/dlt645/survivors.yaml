# What `selftest --mutate` may change in a meter's or a master's frames without any case noticing, and why.
format: 1
kinds: [function, error]
survivors:
  - suites: &meter [dlt645/meter]
    mutants: "*: wake flipped"
    because: Wake-up bytes are the master's duty, and a meter may send any number.
  - suites: *meter
    mutants: "* error=true: other_error flipped"
    because: The bits of the error word can be combined, and "other error" is true of any refusal.
  - suites: [dlt645/master]
    mutants: "*: wake flipped"
    because: This sends a fifth wake-up byte, which wakes a meter no worse than four.

  - suites: *meter
    mutants: ["* function=write error=true: too_many_* flipped", "* function=write error=true: reserved flipped",
              "* function=write error=true: rate_fixed flipped", "* function=write error=true: no_data flipped"]
    untested: That the refusal of a wrong password gives no false reason beside the true one.
  - suites: *meter
    mutants: ["* function=read-more error=false: data *-changed", "* function=read-more error=false: data reversed"]
    untested: What a long item holds. Only its length is known.
