# What `selftest --mutate` may change in a Modbus slave's frames without any case noticing, and why.
format: 1
kinds: [function, sub_function, exception]
survivors:
  - suites: &slaves [modbus-rtu/slave, modbus-ascii/slave, modbus-tcp/slave, slt812/sensor]
    mutants: ["modbus-* function=7: status flipped", "modbus-ascii function=7: status exchanged with lrc",
              "modbus-* function=8 sub_function=2: data *-changed"]
    because: The exception status and the diagnostic register mean what the vendor says (AP 6.7, 6.8).
  - suites: *slaves
    mutants: ["modbus-* function=17: data lengthened"]
    because: Any further data may follow the run indicator (AP 6.13).
  - suites: *slaves
    mutants: ["modbus-* function=43: objects.*.value *-changed", "modbus-* function=43: objects.*.value *ened"]
    because: The vendor's name, the product code and the revision are any text (AP 6.21).
  - suites: [modbus-tcp/slave, slt812/sensor]
    mutants: ["modbus-tcp function=3: overtaken", "modbus-tcp function=4: overtaken"]
    because: The transaction id pairs each answer with its request, so two answers may come in either order (TCP 3.1.3).
  - suites: *slaves
    mutants: ["modbus-* function=0 exception=1: dropped"]
    because: The function code 0 is not valid (AP 4.1), and nothing says that it must be answered.
  - suites: [slt812/sensor]
    mutants: ["modbus-* function=3 exception=1: dropped", "modbus-* function=3 exception=1: function flipped",
              "modbus-* function=3 exception=1: function exchanged with exception"]
    because: This answers a request whose function code has bit 7, and nothing says whether or how that is refused (AP 4.1).
  - suites: &rtu [modbus-rtu/slave, slt812/sensor]
    mutants: ["modbus-rtu function=6 exception=3: dropped", "modbus-rtu function=7 exception=3: dropped",
              "modbus-rtu function=11 exception=3: dropped", "modbus-rtu function=12 exception=3: dropped",
              "modbus-rtu function=17 exception=3: dropped", "modbus-rtu function=22 exception=3: dropped",
              "modbus-rtu function=24 exception=3: dropped"]
    because: >-
      These functions give exception 03 only to a request of the wrong length. An RTU receiver that goes by the function code
      never finds that frame's end, and says nothing (SL 2.4.2).
  - suites: [modbus-rtu/slave, qingzhi/meter, slt812/sensor]
    mutants: ["modbus-rtu in answers-after-noise: damaged frame 1 made sound"]
    because: With a right CRC the noise is a frame for another slave, which is ignored too (SL 2.4.2).

  - suites: *slaves
    mutants: ["modbus-* function=2: values shortened"]
    untested: This clears the last input of a read, and the bench cannot set an input (AP 6.2).
  - suites: *slaves
    mutants: ["modbus-* function=12: events *"]
    untested: What each byte of the event log says, and how many of them the slave keeps (AP 6.10).
  - suites: *slaves
    mutants: ["modbus-* function=24: values*"]
    untested: What a queue holds, and in which order. The bench cannot fill one (AP 6.18).
  - suites: *rtu
    mutants: ["modbus-rtu function=6 exception=3: exception flipped", "modbus-rtu function=7 exception=3: exception flipped",
              "modbus-rtu function=11 exception=3: exception flipped", "modbus-rtu function=12 exception=3: exception flipped",
              "modbus-rtu function=17 exception=3: exception flipped", "modbus-rtu function=22 exception=3: exception flipped",
              "modbus-rtu function=24 exception=3: exception flipped"]
    untested: Which exception an RTU request of the wrong length gets. AP 7 gives it 03, but a receiver that reads on finds another error.
  - suites: [slt812/sensor]
    mutants: ["modbus-ascii function=43 exception=1: dropped", "modbus-tcp function=43 exception=1: dropped"]
    untested: That a request of function 2BH without any data is refused in ASCII and on TCP, where it arrives whole.
  - suites: *slaves
    mutants: ["modbus-tcp function=0 exception=1: transaction flipped*", "modbus-tcp function=0 exception=1: address flipped"]
    untested: The ids in the refusal of the function code 0.
  - suites: [slt812/sensor]
    mutants: ["modbus-tcp function=3 exception=1: transaction flipped*", "modbus-* function=3 exception=1: address *",
              "modbus-ascii function=3 exception=1: bad checksum"]
    untested: The header and the checksum in the refusal of a function code that has bit 7.
