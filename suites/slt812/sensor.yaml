# The standard's profile of Modbus and SDI-12: their own suites, with its clauses, and the ranges of table 5.
format: 1
suite: slt812/sensor
title: SL/T 812.1-2021 intelligent sensor
title_zh: SL/T 812.1—2021 智能传感器
simulator: slt812-sensor
clauses: clauses.yaml
include:
  - parts/buses.yaml
  - file: ../modbus-rtu/slave.yaml
    when: device.bus == 'modbus-rtu'
    cite:
      answers-in-time: SL/T 812.1 6.2.2
      read-*: &reads [SL/T 812.1 6.2.3.1, SL/T 812.1 7.2.2.2.1, SL/T 812.1 B]
      write-*: *reads
      "*function*": &functions [SL/T 812.1 6.2.3.1, SL/T 812.1 7.2.2.2.3]
      broadcast-*: &addresses [SL/T 812.1 6.2.3.2 h, SL/T 812.1 7.2.2.2.2]
      other-address-ignored: *addresses
      nothing-between-frames: SL/T 812.1 6.2.3.2 silence
      bad-checksum-ignored: SL/T 812.1 7.2.2.2.5
      frame-layout: [SL/T 812.1 7.2.2.4, SL/T 812.1 7.2.2.2.5, SL/T 812.1 C]
      "*parity*": SL/T 812.1 7.2.2.4
      "*-t35": &silences SL/T 812.1 6.2.3.2 d
      silence-before-frames: *silences
      character-gap: *silences
      hole-discarded: *silences
      halves-not-joined: *silences
  - file: ../modbus-ascii/slave.yaml
    when: device.bus == 'modbus-ascii'
    cite:
      answers-in-time: SL/T 812.1 6.2.2
      read-*: *reads
      write-*: *reads
      "*function*": *functions
      broadcast-*: *addresses
      other-address-ignored: *addresses
      nothing-between-frames: SL/T 812.1 6.2.3.2 silence
      bad-checksum-ignored: SL/T 812.1 7.2.2.2.5
      frame-layout: [SL/T 812.1 7.2.2.3, SL/T 812.1 7.2.2.2.5]
      "*parity*": SL/T 812.1 7.2.2.3
      colon-restarts: &ascii SL/T 812.1 6.2.3.2 g
      bad-character-ignored: SL/T 812.1 7.2.2.3
      accepts-character-gaps: *ascii
      hole-discarded: *ascii
  - file: ../modbus-tcp/slave.yaml
    when: device.bus == 'modbus-tcp'
    cite:
      answers-in-time: SL/T 812.1 6.2.2
      read-*: *reads
      write-*: *reads
      "*function*": *functions
      "*-echoed": SL/T 812.1 7.2.2.5
      length-*: SL/T 812.1 7.2.2.5
      several-connections: SL/T 812.1 6.2.3.3
      reconnects: SL/T 812.1 6.2.3.3
  - file: ../sdi12/sensor.yaml
    when: device.bus == 'sdi12'
    # Only a capture shows it, and `analyze` judges those by the SDI-12 suite itself.
    skip: bit-rate
    cite:
      "*": SL/T 812.1 7.2.3.1
      well-formed: [SL/T 812.1 7.2.3.2, SL/T 812.1 7.2.3.3]
      printable-characters: [SL/T 812.1 6.2.4.1, SL/T 812.1 7.2.3.3]
      acknowledge: [SL/T 812.1 7.2.3.4, SL/T 812.1 D]
      change-address: [SL/T 812.1 7.2.3.4, SL/T 812.1 D]
      identify: SL/T 812.1 D
      "*measure*": SL/T 812.1 D
      wakes-on-break: SL/T 812.1 6.2.4.1 a
      "*-marking": SL/T 812.1 6.2.4.1 b
      response-time: SL/T 812.1 6.2.4.1 c
      answers-in-time: SL/T 812.1 6.2.4.1 c
      wakes-in-time: SL/T 812.1 6.2.4.1 d
      listens-after-marking: SL/T 812.1 6.2.4.1 f
      "*character-gap*": SL/T 812.1 6.2.4.1 g
      standby-*: SL/T 812.1 6.2.4.1 h
  - {file: parts/sensor-registers.yaml, when: device.bus != 'sdi12'}
  - {file: parts/sensor-version.yaml, when: device.bus == 'sdi12'}

selftest:
  - {name: ascii, device: {bus: modbus-ascii}}
  - {name: tcp, device: {bus: modbus-tcp}}
  - {name: sdi12, device: {bus: sdi12, extended_commands: XHELP, measurements: [{command: V, values: 2}]}}
  - {name: dam-sensor, device: {field: dam-safety, input_registers: [{start: 0x1000, count: 4}]}}
  - name: fast
    device: {functions: [3], holding_registers: [{start: 0, count: 4}]}
    links: {main: "serial://?baud=115200&frame=8E1"}
