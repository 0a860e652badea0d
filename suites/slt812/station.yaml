format: 1
suite: slt812/station
title: SL/T 812.1-2021 telemetry station
title_zh: SL/T 812.1—2021 遥测站
simulator: slt812-station
include:
  - parts/link.yaml
  - parts/station-captures.yaml
  - parts/serving.yaml
  - parts/station-reports.yaml
  - parts/station-packets.yaml
  - parts/station-content.yaml
  - parts/receiving.yaml
  - parts/repeating.yaml
  - parts/station-keeping.yaml
  - parts/station-commands.yaml
  - parts/station-invalid.yaml

applicability:
  - {when: device.work_mode == 'report', declaration: &mode "work_mode: {{ device.work_mode }}", clause: [SL/T 812.1 6.3.2.4 a, SL/T 812.1 6.3.3.4 b]}
  - when: device.work_mode != 'report'
    declaration: *mode
    clause: [SL/T 812.1 6.3.2.4 b, SL/T 812.1 6.3.2.4 c, SL/T 812.1 6.3.2.4 d, SL/T 812.1 6.3.2.4 e]

vars:
  invalid_clause: SL/T 812.1 6.3.2.4 d
  repeat_clause: SL/T 812.1 6.3.2.4 b
  further_functions: [{function: 0x37}, {function: 0x41, elements: [{id: "02"}]}, {function: 0x45}]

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
    device: {frame: ascii, crc: forward, class: H, work_mode: confirmed-report, keep_alive: 30s, simulation: {at_limit: early}}
  - name: format2-serial
    device: {frame: format2, class: H, simulation: {at_limit: late}}
    links: {main: "serial://?baud=9600&frame=8E1"}
  - name: serial-early
    device: {most_repeats: 3, data_length: digits, observation_time: second, functions: [0x32, 0x36, 0x37], simulation: {at_limit: early}}
    links: {main: "serial://?baud=9600&frame=8N1"}
  - name: a neighbour
    device: {functions: [0x32, 0x40, 0x41, 0x51]}
    neighbour: {station: "0012345679"}
    links: {main: "serial://?baud=9600&frame=8N1"}
  - name: a level gauge on the rig
    device: {functions: [0x32, 0x37], sampling_interval: 5min, quantities: [{name: Z, values: [1.25, -0.75], tolerance: 0.01}]}
  - {name: set-twice, device: {functions: [0x32, 0x4A, 0x51]}, tolerates: needs-two-clock-commands}
  - name: unconfirmed
    device: {work_mode: report}
  - name: talkative
    device: {class: H, hold_time: 20s, keep_alive: 1s, simulation: {report_interval: 3.7s}}
  - {name: without-voltage, tolerates: no-voltage, warns: timed-report-has-voltage}
  - {name: without-keep-alive, tolerates: no-keep-alive, warns: [keeps-alive, keep-alive-interval]}
  - {name: whole-table, tolerates: sends-all-parameters, warns: reports-edited-parameter}
  - {name: changing-at-once, tolerates: changes-unconfirmed, warns: [password-awaits-confirmation, restores-factory-settings]}
  - name: any-address
    tolerates: accepts-any-address
    warns: [other-address-ignored, repeats-after-foreign-answer, changes-address, foreign-write-not-carried-out,
            foreign-password-not-carried-out, foreign-clock-not-carried-out, foreign-reset-not-carried-out]
  - name: every-function
    device:
      class: H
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
