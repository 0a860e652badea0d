format: 1
suite: modbus-ascii/slave
title: Modbus ASCII slave
title_zh: Modbus ASCII 从站
protocol: modbus-ascii
simulator: modbus-ascii-slave
links: {main: "serial://?baud=9600&frame=7E1&duplex=half"}
include: [../modbus/slave/application.yaml, ../modbus/slave/framed.yaml, ../modbus/slave/serial.yaml, ../modbus/slave/bus.yaml, ../modbus/ascii-times.yaml, ../modbus/framings.yaml]

vars:
  modbus_framing: ascii
  probe_text: "{{ encode(probe_request) | text }}"
  truncated: "{{ (probe_text[:9] ~ '\r\n') | hex }}"
  gap_faults: [long-character-gap, character-gap-just-long]

selftest:
  - name: the other choices
    device: {simulation: {other_choices: true}}
    warns: [read-coils-check-order, read-discrete-inputs-check-order, read-holding-registers-check-order, read-input-registers-check-order,
            identification-unknown-object, counts-unanswered]
  - name: a shared line
    device:
      alone: false
      functions: [1, 3, 5, 6, 15, 16, 22, 23]
      coils: [{start: 0, count: 8, writable: true}, {start: 8, count: 32}]
      holding_registers: [{start: 3, count: 2, writable: true}, {start: 5, count: 12}]
    neighbour: {address: 2}
  - {name: a partial map, device: {unlisted: unknown}}
  - {name: one function, device: {input_registers: [{start: 1, count: 4}]}}
  - {name: at the limits, device: {holding_registers: [{start: 1, count: 4}], simulation: {answer_delay: 500ms, character_gap: 1s}}}

cases:
  - id: frame-layout
    title: Answers with a colon, upper-case hex, the LRC and CR LF
    title_zh: 响应帧由冒号、大写十六进制字符、LRC 和回车换行组成
    clause: [Modbus SL 2.3, Modbus SL 2.5.2, Modbus SL 2.5.2.2]
    about: checksum
    catches: [bad-checksum, lower-case-hex, driver-on-late, driver-off-early]
    steps:
      - use: answers
      - assert: {that: "frame.text | matches(':[0-9A-F]+\\r\\n')", message: "it answers {{ frame.text | trim }}; the hex digits must be 0-9 and A-F"}

  - id: colon-restarts
    title: Starts a frame anew at a colon
    title_zh: 收到冒号时重新开始接收
    clause: Modbus SL 2.5.2.1
    catches: no-restart-on-colon
    steps:
      - send: {text: "{{ probe_text[:7] ~ probe_text }}"}
      - expect: {fields: "{{ probe_answer }}"}

  - id: bad-character-ignored
    title: Stays silent when a character is no hex digit
    title_zh: 含非十六进制字符时不响应
    clause: [Modbus SL 2.4.2, Modbus SL 2.5.2.1]
    catches: bare-exception
    steps:
      # In place of each 0, which a careless conversion turns it into again. The characters are the neighbours of the digits.
      - for_each: range(1, 15) | list
        as: at
        steps:
          - when: probe_text[at] == '0'
            then:
              - send: {text: "{{ probe_text[:at] ~ 'G/@'[at % 3] ~ probe_text[at + 1:] }}"}
              - use: stays-silent

  - for_each:
      - {id: no-colon, what: has no colon, zh: 缺少冒号, text: "{{ probe_text[1:] }}"}
      - {id: no-carriage-return, what: ends with LF alone, zh: 缺少回车, text: "{{ probe_text[:-2] ~ probe_text[-1:] }}"}
      - {id: odd-digit, what: has a digit left over, zh: 多出一个数字, text: "{{ probe_text[:-2] ~ '0' ~ probe_text[-2:] }}"}
    id: "{{ item.id }}-ignored"
    title: Stays silent when a request {{ item.what }}
    title_zh: 请求帧{{ item.zh }}时不响应
    clause: [Modbus SL 2.4.2, Modbus SL 2.5.2.1]
    catches: bare-exception
    steps:
      - send: {text: "{{ item.text }}"}
      - use: stays-silent

  - id: accepts-character-gaps
    title: Answers a request with a silence of almost 1 s inside it
    title_zh: 响应帧内间隔接近 1 s 的请求
    clause: Modbus SL 2.5.2.1
    kind: timing
    catches: intolerant-of-gaps
    steps:
      - send: {fields: "{{ probe_request }}", pause: {at: 7, aim: 900ms, max: 1s}}
      - expect: {fields: "{{ probe_answer }}"}

  # A user may set a longer timeout, so this is no more than a warning.
  - id: hole-discarded
    title: Discards a request with more than 1 s of silence inside it
    title_zh: 丢弃帧内间隔超过 1 s 的请求
    clause: Modbus SL 2.5.2.1
    level: should
    kind: timing
    catches: accepts-hole
    steps:
      - send: {fields: "{{ probe_request }}", pause: {at: 7, min: 1200ms}}
      - use: stays-silent
