- suites: [dlt645/master]
  because: It looks like a lawful request for another meter or another item.
  faults: [address-backwards, item-backwards]
- suites: [dlt645/master]
  because: What it makes of an answer shows only in whether it asks again, and a repeat looks like its next poll.
  faults: [intolerant-of-gaps, needs-wake-up, confused-by-wake-up, ends-at-16, restarts-at-68]
- suites: [dlt645/meter]
  because: An address with wildcards may fit no meter on the line, so silence is lawful.
  faults: [no-wildcards]
- suites: [dlt645/meter]
  because: It loses only the request after a damaged one, which may have been damaged at the meter too.
  faults: [keeps-half-frames]
- suites: [dlt645/meter]
  because: Only the script knows why the meter had to refuse.
  faults: [vague-errors]
