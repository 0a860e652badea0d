# What `selftest --mutate` may change in a station's frames without any case noticing, and why.
format: 1
kinds: [format, function, type]
survivors:
  - suites: &both [iec104/station, iec104/control]
    mutants: "*: originator *"
    because: The originator's address is optional, and no two sources say what a station must put there.
  - suites: &station [iec104/station]
    mutants: "iec104 * type=C_CS_NA_1: objects.*.time.*"
    because: The time in the confirmation may be the station's own, which can be any.
  - suites: *station
    mutants: "iec104 * type=M_SP_NA_1: objects*"
    because: A point may have any state and quality, and no two sources forbid giving it twice or setting its spare bits.
  - suites: *both
    mutants: ["iec104 format=S: repeated", "iec104 * function=testfr-act: repeated"]
    because: A station may acknowledge, and test the connection, as often as it likes.
  - suites: *station
    mutants: ["iec104 * type=119: receive flipped", "iec104 * type=C_SE_NB_1: receive flipped"]
    because: The number goes from 1 to 0, and a station has until t2 to acknowledge a frame.
  - suites: *station
    mutants: ["iec104 * type=M_IT_NA_1: objects lengthened", "iec104 * type=M_SP_TB_1: objects lengthened"]
    because: No two sources forbid giving an object twice.
  - suites: *station
    mutants:
      - "iec104 * type=M_IT_NA_1: objects.*.value *"
      - "iec104 * type=M_IT_NA_1: objects.*.invalid *"
      - "iec104 * type=M_IT_NA_1: objects.*.adjusted *"
      - "iec104 * type=M_IT_NA_1: objects.*.carry *"
      - "iec104 * type=M_IT_NA_1: objects.*.reading *"
    because: A counter may have any value, quality and sequence number.
  - suites: *station
    mutants:
      - "iec104 * type=M_SP_TB_1: objects.last.invalid *"
      - "iec104 * type=M_SP_TB_1: objects.last.not_topical *"
      - "iec104 * type=M_SP_TB_1: objects.last.*substituted *"
      - "iec104 * type=M_SP_TB_1: objects.last.blocked *"
    because: An event may have any quality, and its time may have been added on the way.
  - suites: *station
    mutants: "iec104 * type=M_SP_TB_1: objects.last.time.milliseconds *"
    because: The time stays within clock_tolerance.
  - suites: *station
    mutants:
      - "iec104 * type=M_SP_TB_1: objects.last.*spare *"
      - "iec104 * type=M_SP_TB_1: objects.last.time.summer *"
      - "iec104 * type=M_SP_TB_1: objects.last.time.weekday *"
    because: "Not tested: an event's spare bits, and the optional summer time and day of the week."
  - suites: [iec104/control]
    mutants: "iec104 * function=testfr-con: repeated"
    because: "Not tested: a confirmation that nobody asked for."
