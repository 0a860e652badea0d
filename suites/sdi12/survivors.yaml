# What `selftest --mutate` may change in an SDI-12 device's frames without any case noticing, and why.
format: 1
kinds: [kind, version, seconds, values, data_type]
kinds_of: sdi12
survivors:
  - suites: &sensors [sdi12/sensor, slt812/sensor]
    mutants: ["sdi12 version=*: body end-changed", "sdi12 version=*: body lengthened"]
    because: The firmware's version is any three characters, and up to 13 more may follow (4.4.2).
  - suites: [slt812/sensor]
    mutants: ["sdi12 seconds=1: body start-changed"]
    because: The time that a sensor announces is the most that it takes, so it may be 101 s in place of 1 s (4.4.6).
  - suites: &recorders [sdi12/recorder, slt812/terminal]
    mutants: ["sdi12 kind=acknowledge: dropped"]
    because: A recorder need not greet a sensor before it asks for a measurement (4.4.1).
  - suites: *recorders
    mutants: ["sdi12 kind=acknowledge: address end-changed", "sdi12 kind=acknowledge: command swapped"]
    because: A recorder may look for a sensor at any address, and with any command (4.4.1).
  - suites: [sdi12/recorder]
    mutants: ["sdi12 kind=concurrent: command end-changed", "sdi12 kind=concurrent: command shortened",
              "sdi12 kind=continuous: command end-changed"]
    because: These are other measurements of the same kind, and a recorder asks for any (4.4.8.1, 4.4.10).
  - suites: *recorders
    mutants: ["sdi12 in lets-answer-finish: damaged frame 1 made sound"]
    because: Without its parity error that answer is still not what the command calls for, and so needs a retry (7.2).

  - suites: *sensors
    mutants: ["sdi12 values: body end-changed", "sdi12 values data_type=*: payload *-changed"]
    untested: The value of a measurement, since the bench does not know the true one (4.4.8, 5.2).
  - suites: *sensors
    mutants: ["sdi12 values data_type=*: payload reversed"]
    untested: The order of the bytes and of the values in a binary packet, which only known values would show (5.2).
