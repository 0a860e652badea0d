# What `selftest --mutate` may change in the frames of a farm terminal or platform without any case noticing, and why.
format: 1
kinds: [kind]
survivors:
  - suites: farm/platform
    mutants: ["farm kind=reply: sequence flipped*", "farm kind=reply: sequence stale",
              "farm kind=*photo-reply: sequence flipped*", "farm kind=*photo-reply: sequence stale"]
    because: Only the replies of 9.1.1 and 9.1.2 are said to repeat the number of their request.
  - suites: farm/platform
    mutants: ["farm kind=reply: overtaken", "farm kind=*photo-reply: body.missing reversed"]
    because: A reply names the type that it answers (table 11), and table 39 gives the missing packets no order.
  - suites: farm/terminal
    mutants: "farm kind=*report: body.time end-changed"
    because: Only the seconds differ, and the standard gives the clock no accuracy.
  - suites: farm/terminal
    mutants: ["farm kind=terminal-info: body.software *-changed", "farm kind=terminal-info: body.software *ened",
              "farm kind=terminal-info: body.model *-changed", "farm kind=terminal-info: body.model *ened"]
    because: The version and the model are any text (table 40).
  - suites: farm/terminal
    mutants: "farm kind=iccid: overtaken"
    because: Nothing puts the ICCID before the terminal's other messages (9.2.1, 9.2.12).
  - suites: farm/terminal
    mutants: ["farm kind=register: repeated", "farm kind=dispatch: repeated", "farm kind=*photo-end: repeated"]
    because: Clause 8 demands a resend after 3 s without a reply, and nothing forbids a further copy of a message that awaits one.

  - suites: farm/platform
    mutants: "farm kind=dispatch-reply: body.address *"
    untested: That the platform's data server is at the address which it names (5.1.2). We never dial that address.
  - suites: farm/terminal
    mutants: ["farm kind=*report: body.longitude flipped*", "farm kind=*report: body.latitude flipped*", "farm kind=*report: body.speed *",
              "farm kind=*report: body.heading flipped", "farm kind=*report: body.altitude flipped*", "farm kind=*report: body.satellites *",
              "farm kind=*report: body.hdop *", "farm kind=*report: body.voltage flipped*", "farm kind=cached-report: body.status *",
              "farm kind=*photo: body.longitude flipped*", "farm kind=*photo: body.latitude flipped*"]
    untested: A measurement that is wrong, but within the range of its table. Only what the rig sets is known, and only to a tolerance.
  - suites: farm/terminal
    mutants: "farm kind=report: body.job.*"
    untested: The values of a job and their order (tables 14 to 36). The bench does not know the true ones.
  - suites: farm/terminal
    mutants: ["farm kind=*report: body.implement_id *", "farm kind=terminal-info: body.company flipped*",
              "farm kind=terminal-info: body.software exchanged with model"]
    untested: That the implement's id, the company's code and the model in table 40 are the terminal's own.
  - suites: farm/terminal
    mutants: ["farm kind=dispatch: sequence stale", "farm kind=heartbeat: sequence stale"]
    untested: That a request for the server or a heartbeat has a new packet number (6.3). One that keeps its number looks like a resend.
  - suites: farm/terminal
    mutants: ["farm kind=iccid: token stale", "farm kind=terminal-info: token stale"]
    untested: That these two messages have the latest token after the terminal has registered again (6.8).
