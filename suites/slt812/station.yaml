format: 1
suite: slt812/station
title: SL/T 812.1-2021 telemetry station
title_zh: SL/T 812.1—2021 遥测站
simulator: slt812-station
include:
  - parts/link.yaml
  - parts/serving.yaml
  - parts/station-reports.yaml
  - parts/station-packets.yaml
  - parts/receiving.yaml
  - parts/repeating.yaml
  - parts/station-commands.yaml

vars:
  invalid_clause: SL/T 812.1 6.3.2.4 d
  repeat_clause: SL/T 812.1 6.3.2.4 b
  other_address: {station: "{{ device.spare_station }}"}
  address_level: must

fragments:
  begin:
    - use: online
  draft:
    - {use: compose, with: {what: {function: "{{ probe }}", serial: 0, end: enq, mode: 4}}}
    - save: {sample: "{{ composed }}"}
  finish:
    - {use: confirm, with: {to: "{{ answer }}"}}

selftest:
  - name: ascii-sleeping
    device: {frame: ascii, work_mode: confirmed-report, keep_alive: 30s, simulation: {at_limit: early}}
  - name: format2-serial
    device: {frame: format2, simulation: {at_limit: late}}
    links: {main: "serial://?baud=9600&frame=8E1"}
  - name: serial-early
    device: {data_length: digits, observation_time: second, functions: [0x32, 0x36, 0x37], simulation: {at_limit: early}}
    links: {main: "serial://?baud=9600&frame=8N1"}
  - name: unconfirmed
    device: {work_mode: report}
  - name: talkative
    device: {hold_time: 20s, keep_alive: 1s, simulation: {report_interval: 3.7s}}
  - name: every-function
    device:
      functions: [0x31, 0x33, 0x34, 0x35, 0x38, 0x39, 0x3A, 0x42, 0x43, 0x44, 0x46, 0x47, 0x4B, 0x4C, 0x4D, 0x4E, 0x4F,
                  0x50, 0x51, 0x32, 0xE0]
      requests:
        - {function: 0x38, data: 26122100 26122101 0418 000100 3923}
        - {function: 0x3A, data: 3923}
        - {function: 0x42, data: 2008 01}
        - {function: 0x43, data: 2008}
        - {function: 0x47, data: 9700}
        - {function: 0x4B}
        - {function: 0x4C}
        - {function: 0x4D}
        - {function: 0x4E}
        - {function: 0x4F}
        - {function: 0xE0}
