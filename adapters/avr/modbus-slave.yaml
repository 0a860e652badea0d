format: 1
name: Example slave on an emulated ATmega328P
links:
  main:
    url: lockstep://?baud=19200&frame=8E1
    command: [./wirecheck-avr, --clock, "8000000", --enable, D2, modbus-slave.elf]
    startup: 10ms
