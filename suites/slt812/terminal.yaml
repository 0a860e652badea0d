# The terminal's end of the sensor link: the suites for a Modbus master and an SDI-12 recorder, with this standard's clauses.
format: 1
suite: slt812/terminal
title: SL/T 812.1-2021 remote terminal unit, on its sensor link
title_zh: SL/T 812.1—2021 遥测终端机（传感器链路）
simulator: slt812-terminal
clauses: clauses.yaml
include:
  - parts/buses.yaml
  - file: ../modbus-rtu/master.yaml
    when: device.bus == 'modbus-rtu'
    cite:
      requests-well-formed: [SL/T 812.1 7.2.2.4, SL/T 812.1 7.2.2.2.5]
      polls-its-slave: SL/T 812.1 6.2.2
      one-request-at-a-time: SL/T 812.1 6.2.3.2 master
      retr*: SL/T 812.1 6.2.3.2 master
      silence-*: SL/T 812.1 6.2.3.2 d
  - file: ../modbus-ascii/master.yaml
    when: device.bus == 'modbus-ascii'
    cite:
      requests-well-formed: [SL/T 812.1 7.2.2.3, SL/T 812.1 7.2.2.2.5]
      one-request-at-a-time: SL/T 812.1 6.2.3.2 master
      colon-restarts: SL/T 812.1 6.2.3.2 g
  - file: ../modbus-tcp/master.yaml
    when: device.bus == 'modbus-tcp'
    cite: {requests-well-formed: SL/T 812.1 7.2.2.5, reconnects: SL/T 812.1 6.2.3.3}
  - file: ../sdi12/recorder.yaml
    when: device.bus == 'sdi12'
    skip: command-bit-rate
    cite:
      "*": SL/T 812.1 7.2.3.1
      well-formed: [SL/T 812.1 6.2.4.1, SL/T 812.1 7.2.3.2, SL/T 812.1 7.2.3.3]
      break-length: SL/T 812.1 6.2.4.1 a
      marking-after-break: SL/T 812.1 6.2.4.1 b
      command-character-gap: SL/T 812.1 6.2.4.1 g
      break-on-new-address: SL/T 812.1 6.2.4.2
      break-after-idle: SL/T 812.1 6.2.4.2
      retr*: SL/T 812.1 6.2.4.3
      measures: SL/T 812.1 D

vars:
  # 6.2.4.3 b demands the repeats of the whole sequence, which SDI-12 only recommends.
  sequences_level: must

selftest:
  - {name: ascii, device: {bus: modbus-ascii}}
  - {name: tcp, device: {bus: modbus-tcp}}
  - {name: sdi12, device: {bus: sdi12}}
  - {name: sdi12-with-crc, device: {bus: sdi12, retries: 10, simulation: {command: MC, greets: 5}}}
