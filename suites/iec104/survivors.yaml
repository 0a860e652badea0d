# What `selftest --mutate` may change in a station's frames without any case noticing, and why.
format: 1
kinds: [format, function, type]
survivors:
  - suites: [iec104/control]
    mutants: "*: originator flipped"
    because: A controlling station chooses its originator address.
  - suites: &both [iec104/station, iec104/control]
    mutants: ["iec104 format=S: repeated", "iec104 * function=testfr-act: repeated"]
    because: A station may acknowledge, and test the connection, as often as it likes.
  - suites: &station [iec104/station]
    mutants: ["* type=119: receive flipped", "* type=C_SE_NB_1: receive flipped", "* type=C_??_??_1: receive stale"]
    because: This acknowledges fewer frames than have come, and a station has until t2 or w for the rest.
  - suites: *station
    mutants:
      - "* type=C_CS_NA_1: objects stale"
      - "* type=C_CS_NA_1: objects.last.time.milliseconds *"
      - "* type=C_CS_NA_1: objects.last.time.minute *"
      - "* type=C_CS_NA_1: objects.last.time.hour flipped"
      - "* type=C_CS_NA_1: objects.last.time.year flipped"
      - "* type=C_CS_NA_1: objects.last.time.invalid flipped"
      - "* type=C_CS_NA_1: objects.last.time.substituted flipped"
      - "* type=C_CS_NA_1: objects.last.time.summer flipped"
    because: The time in the confirmation may be the station's own from before, which can be any.
  - suites: *station
    mutants: ["* type=M_SP_NA_1: objects reversed", "* type=M_IT_NA_1: objects reversed"]
    because: Each object has its address, and an interrogation may give them in any order.
  - suites: *station
    mutants: ["* type=M_SP_TB_1: objects.last.time.milliseconds *"]
    because: The time stays within `clock_tolerance`.

  - suites: *station
    mutants: ["*: originator flipped", "*: receive exchanged with originator"]
    untested: That an answer has the originator address of its request.
  - suites: *station
    mutants: "iec104 format=S: receive stale"
    untested: A second acknowledgement by an S frame on one connection, since t1 ends before t2 can pass twice.
  - suites: *station
    mutants:
      - "* type=C_CS_NA_1: objects.last.time.*_spare *"
      - "* type=C_CS_NA_1: objects.last.time.hour exchanged with *"
      - "* type=C_CS_NA_1: objects.last.time.weekday *"
      - "* type=C_CS_NA_1: objects.last.time.day *"
      - "* type=C_CS_NA_1: objects.last.time.month flipped"
    untested: That the time in the confirmation is a date, and that its spare bits are 0.
  - suites: *station
    mutants: ["* type=M_SP_NA_1: objects lengthened", "* type=M_IT_NA_1: objects lengthened", "* type=M_SP_TB_1: objects lengthened"]
    untested: That a point or an event is given only once.
  - suites: *station
    mutants:
      - "* type=M_SP_NA_1: objects.first.value *"
      - "* type=M_SP_NA_1: objects.last.spare exchanged with value"
      - "* type=M_IT_NA_1: objects.*.value *"
      - "* type=M_IT_NA_1: objects.*.reading flipped"
    untested: The states of points other than `event_address`, and the counters. The bench does not know the true ones.
  - suites: *station
    mutants:
      - "* type=M_*.invalid flipped"
      - "* type=M_*.not_topical flipped"
      - "* type=M_*.substituted flipped"
      - "* type=M_*.blocked flipped"
      - "* type=M_*.adjusted flipped"
      - "* type=M_*.carry flipped"
    untested: That the quality of a point, a counter or a time is true. The bench cannot change it.
  - suites: *station
    mutants:
      - "* type=M_SP_TB_1: objects.last.*spare *"
      - "* type=M_SP_TB_1: objects.last.time.summer flipped"
      - "* type=M_SP_TB_1: objects.last.time.weekday flipped"
    untested: An event's spare bits, and the optional summer time and day of the week.
  - suites: [iec104/control]
    mutants: "iec104 * function=testfr-con: repeated"
    untested: A confirmation that nobody asked for.
