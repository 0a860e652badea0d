format: 1
suite: modbus-ascii/master
title: Modbus ASCII master
title_zh: Modbus ASCII 主站
protocol: modbus-ascii
simulator: modbus-ascii-master
links: {main: "serial://?baud=9600&frame=7E1&duplex=half"}
include: [../modbus/master/serial.yaml, ../modbus/ascii-times.yaml, ../modbus/framings.yaml]

vars:
  modbus_framing: ascii
  gap_faults: [long-character-gap, character-gap-just-long]

selftest:
  - {name: asks again when refused, tolerates: retries-exception, warns: [exception-not-retried]}
  - {name: at the first limits, device: {simulation: {character_gap: 1s, response_timeout: 480ms, turnaround_delay: 80ms}}}
  - {name: at the last limit, device: {simulation: {response_timeout: 520ms}}}

cases:
  - id: colon-restarts
    title: Starts an answer anew at a colon
    title_zh: 收到冒号时重新开始接收响应
    clause: Modbus SL 2.5.2.1
    requires: {that: repeats, message: only a repeat shows that an answer was not taken}
    catches: ignores-answer
    steps:
      - use: take-request
      - send: {hex: "{{ encode(reply)[:10] ~ encode(reply) }}"}
      - use: not-repeated
