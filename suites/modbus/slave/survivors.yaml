# What `selftest --mutate` may change in a Modbus slave's frames without any case noticing, and why.
format: 1
kinds: [function, sub_function, exception]
survivors:
  - suites: &slaves [modbus-rtu/slave, modbus-ascii/slave, modbus-tcp/slave, slt812/sensor]
    mutants: ["modbus-* function=2: values shortened"]
    because: This clears the last input of a read, and an input may have either state (AP 6.2).
  - suites: *slaves
    mutants: ["modbus-* function=7: status flipped", "modbus-* function=8 sub_function=2: data *-changed"]
    because: The exception status and the diagnostic register mean what the vendor says (AP 6.7, 6.8).
  - suites: *slaves
    mutants: ["modbus-* function=12: events *"]
    because: >-
      The log has 0 to 64 events, and nothing says how many of the last ones a slave keeps (AP 6.10). What each byte
      means is not tested.
  - suites: *slaves
    mutants: ["modbus-* function=17: data lengthened"]
    because: Any further data may follow the run indicator (AP 6.13).
  - suites: *slaves
    mutants: ["modbus-* function=24: values*"]
    because: A queue holds whatever the device has put into it (AP 6.18).
  - suites: *slaves
    mutants: ["modbus-* function=43: objects.*.value *"]
    because: The vendor's name, the product code and the revision are any text (AP 6.21).
  - suites: [modbus-rtu/slave, slt812/sensor]
    mutants: ["modbus-rtu * exception=3: dropped", "modbus-rtu * exception=3: exception flipped"]
    because: >-
      These functions give exception 03 only to a request of the wrong length. An RTU receiver that goes by the function code
      never finds that frame's end and says nothing (SL 2.4.2), and one that reads on finds another error.
  - suites: [slt812/sensor]
    mutants: ["modbus-* function=43 exception=1: dropped"]
    because: Only a request that has no data gets this answer here, and silence will do for that too (SL 2.4.2).
  - suites: [modbus-rtu/slave, qingzhi/meter, slt812/sensor]
    mutants: ["modbus-rtu in answers-after-noise: damaged frame 1 made sound"]
    because: With a right CRC the noise is a frame for another slave, which is ignored too (SL 2.4.2).
