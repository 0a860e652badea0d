format: 1
suite: modbus-rtu/master
title: Modbus RTU master
title_zh: Modbus RTU 主站
protocol: modbus-rtu
simulator: modbus-rtu-master
links: {main: "serial://?baud=9600&frame=8E1&duplex=half"}
include: [../modbus/master/serial.yaml, ../modbus/rtu-times.yaml, ../modbus/framings.yaml]

actions:
  poll-twice: {summary: "Send any request, and another as soon as the first is answered"}

vars:
  modbus_framing: rtu
  early_faults: [requests-early, requests-just-early]
  gap_faults: [long-character-gap, character-gap-just-long]

selftest:
  - {name: asks again when refused, tolerates: retries-exception, warns: [exception-not-retried]}
  - {name: at the first limits, device: {simulation: {request_delay: 3.5char, character_gap: 1.5char, response_timeout: 480ms, turnaround_delay: 80ms}}}
  - {name: at the last limit, device: {simulation: {response_timeout: 520ms}}}

cases:
  - id: silence-after-answer
    title: Leaves 3.5 characters of silence between an answer and its next request
    title_zh: 响应与下一请求之间至少有 3.5 个字符的空闲
    clause: Modbus SL 2.5.1.1
    kind: timing
    requires: {that: clocked, message: the link has no baud rate}
    catches: [requests-early, requests-just-early]
    steps:
      - action: poll-twice
      - expect: {}
      - use: answer
      - expect: {after: {min: "{{ t35 }}"}}
      - use: answer
