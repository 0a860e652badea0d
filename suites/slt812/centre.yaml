format: 1
suite: slt812/centre
title: SL/T 812.1-2021 centre
title_zh: SL/T 812.1—2021 中心站
simulator: slt812-centre
include:
  - {file: parts/link.yaml, skip: [function-codes, element-values]}
  - parts/centre-captures.yaml
  - parts/reporting.yaml
  - parts/centre-reports.yaml
  - parts/receiving.yaml
  - parts/repeating.yaml
  - parts/centre-commands.yaml

vars:
  invalid_clause: SL/T 812.1 6.3.2.4 b
  repeat_clause: SL/T 812.1 6.3.2.4 d
  other_address: "{{ {'centre': device.centre % 255 + 1} if format1 else none }}"
  further_functions: [{function: 0x32}, {function: 0x33}, {function: 0x34}]

# A centre with the other CRC discards all that we send, so only a report with that CRC shows it.
setup:
  - when: addressable and format1
    then:
      - use: begin
      - use: draft
      - send: {fields: "{{ sample }}"}
      - expect: {event: any, optional: true, save: heard}
      - when: heard is none
        then:
          - save: {fresh: false}
          - use: begin
          - send: {hex: "{{ protocol.with_other_crc(encode(sample)) }}"}
          - expect: {event: any, optional: true, save: heard}
      - assert:
          that: heard is none or 'checksum' not in heard.problems or protocol.with_other_crc(heard.hex) | bytes != heard.bytes
          message: "the centre answers only with the other CRC; it is right for a device file with `crc: {{ 'forward' if device.crc == 'modbus' else 'modbus' }}`"
        cause: frame checksum
      - save: {fresh: false}

ready:
  - when: addressable
    then:
      - use: begin
      - use: draft
      - send: {fields: "{{ sample }}"}
      # A frame that is left of the last case must not pass for this one's confirmation, which the next would then get.
      - expect: {fields: {function: "{{ usual }}"}, optional: true, skip_others: true, save: answer}
      - when: answer is none
        then: [{send: {fields: "{{ sample }}"}}, {expect: {event: any}}]

selftest:
  - name: ascii-hanging-up
    device: {frame: ascii, functions: [0x2F, 0x31, 0x32, 0x33, 0x34, 0x35, 0x37, 0x52], simulation: {hangs_up: true, at_limit: early}}
  - name: format2-serial
    device: {frame: format2, simulation: {at_limit: late}}
    links: {main: "serial://?baud=9600&frame=8E1"}
  - name: serial-early
    device: {most_repeats: 3, crc: forward, data_length: digits, observation_time: second, functions: [0x32], simulation: {at_limit: early}}
    links: {main: "serial://?baud=9600&frame=8N1"}
  - name: polling
    device: {functions: [0x2F, 0x32, 0x37], simulation: {polls: true}}
  - {name: answering-keep-alives, tolerates: answers-keep-alive, warns: keep-alive-unanswered}
  - {name: trusting-new-password, tolerates: no-password-check, warns: changes-password}
