format: 1
name: Example sensor on an emulated ATmega328P
links:
  main:
    url: lockstep://?baud=1200&frame=7E1
    command: [./wirecheck-avr, --clock, "8000000", --pin, D7, --inverted, --enable, D7, sdi12-sensor.hex]
    startup: 10ms
