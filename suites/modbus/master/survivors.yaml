# What `selftest --mutate` may change in a Modbus master's frames without any case noticing, and why.
format: 1
kinds: [function, sub_function, exception]
survivors:
  - suites: [modbus-rtu/master, modbus-ascii/master, modbus-tcp/master, slt812/terminal]
    mutants: ["modbus-* function=3: start flipped*"]
    because: A master asks for any address (AP 4.4).
  - suites: [modbus-rtu/master, modbus-ascii/master, slt812/terminal]
    mutants: ["modbus-* function=6: start flipped*", "modbus-* function=6: value flipped*",
              "modbus-* function=6: start exchanged with value", "modbus-ascii function=6: value exchanged with lrc"]
    because: A master broadcasts any value to any address (AP 4.4).
