# How either end takes a frame that calls for an answer: a station a query, a centre a report.
#
# The including suite supplies `addressable` and these fragments: `begin` readies the link, `draft` saves such a
# frame's fields as `sample`, and `finish` ends the exchange after `answer`. Each of `further_functions` holds the fields
# that make a sample one of another function.
format: 1

vars:
  further_functions: []

fragments:
  answered:
    - expect: {fields: {function: "{{ sample.function }}"}, save: answer}
    - use: finish
  # An end may hang up on a bad frame (6.3.3.2 c), and the first good one may complete a frame that was too short.
  unanswered:
    - silence: {for: "{{ past_answer }}", match: {fields: {function: "{{ sample.function }}"}}}
      cause: "{{ flaw ~ ' accepted' if flaw is defined else none }}"
    - repeat: 3
      until: answer is not none
      steps:
        - use: begin
        - use: draft
        - send: {fields: "{{ sample }}"}
        - expect: {fields: {function: "{{ sample.function }}"}, optional: true, save: answer}
    - use: finish
  # Saves as `aged` a sample that is ten minutes old by the device's own clock.
  age:
    - use: begin
    - use: draft
    - send: {fields: "{{ sample }}"}
    - use: answered
    - save: {then: "{{ answer.sent_at | timestamp(stamp) }}"}
    - assert: {that: then is not none, message: "the device's clock says {{ answer.sent_at }}; that must be a date and time"}
    - use: begin
    - use: draft
    - save: {aged: "{{ sample | merge({'sent_at': (then - 600) | date(stamp)}) }}"}

cases:
  - id: answers-in-time
    title: Answers within the system's timeout
    title_zh: 在规定的超时时间内响应
    clause: SL/T 812.1 6.3.3.2 b
    kind: timing
    requires: {that: addressable, message: no function is claimed that it would answer}
    catches: [answers-late, answers-just-late]
    steps:
      - use: begin
      - use: draft
      - send: {fields: "{{ sample }}"}
      - expect:
          fields: {function: "{{ sample.function }}"}
          after: {name: the response time, max: "{{ device.response_timeout }}"}
          save: answer
      - use: finish

  - id: "{{ item.id }}-ignored"
    title: "Discards a frame {{ item.title }}"
    title_zh: "舍弃{{ item.title_zh }}的帧"
    clause: [SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 7.3.4.3.9 b, "{{ invalid_clause }}"]
    level: "{{ 'should' if item.id == 'other-address' else 'must' }}"
    requires:
      - {that: addressable, message: no function is claimed that it would answer}
      - {that: "item.id != 'other-address' or other_address", message: format II has no centre address}
    # A device that waits for the missing bytes for ever does not come on line again.
    about: "{{ 'online' if item.id == 'long-length' else [] }}"
    catches: "{{ item.fault }}"
    for_each:
      - {id: bad-checksum, fault: [accepts-bad-checksum, checks-half-the-checksum], title: whose check is wrong, title_zh: 校验码错误}
      - {id: bad-start, fault: accepts-bad-start, title: whose start is wrong, title_zh: 起始符错误}
      - {id: short-length, fault: accepts-bad-length, title: that is longer than it says, title_zh: 实际字节数多于长度}
      - {id: long-length, fault: [accepts-bad-length, hangs-on-bad-length], title: that is shorter than it says, title_zh: 实际字节数少于长度}
      - {id: bad-text-start, fault: accepts-bad-text-start, title: whose body opens wrongly, title_zh: 正文起始符错误}
      - {id: bad-end, fault: accepts-bad-end, title: whose end character is wrong, title_zh: 结束符错误}
      - {id: bad-password, fault: [accepts-any-password, checks-half-the-password], title: whose password is wrong, title_zh: 传输密码错误}
      - {id: other-address, fault: accepts-any-address, title: that is meant for another, title_zh: 地址不符}
    steps:
      # A mask picks one byte to be wrong, in a way that leaves BCD valid. With 0, the device file's spare value is sent.
      - save:
          masks:
            bad-checksum: "{{ [0x0001, 0x0100] if format1 else [0x01] }}"
            bad-password: [0, 0x0001, 0x0100]
            other-address: "{{ [0, 0x10, 0x1000, 0x100000, 0x10000000, 0x0100000000] if other_address and 'station' in other_address else [0] }}"
      - for_each: masks[item.id] | default([0])
        as: mask
        steps:
          - use: begin
          - use: draft
          - save:
              sound: "{{ decode(encode(sample)) }}"
              spoilt:
                bad-checksum: {force: {crc: "{{ sound.crc | number | bit_xor(mask if item.id == 'bad-checksum' else 0) | hex((sound.crc | length) // 2) }}"}}
                bad-start: {force: {start: 0x55}}
                short-length: {force: {length: "{{ sound.length - 1 }}"}}
                long-length: {force: {length: "{{ sound.length + 1 }}"}}
                bad-text-start: {force: {text_start: 0x55}}
                bad-end: {force: {end: 0x55}}
                bad-password: {password: "{{ device.password | number | bit_xor(mask % 65536) | hex(2) if mask else device.spare_password }}"}
                other-address: "{{ {'station': device.station | number | bit_xor(mask) | hex(5)} if mask else other_address }}"
          - send: {fields: "{{ sample | merge(spoilt[item.id]) }}"}
          - {use: unanswered, with: {flaw: "{{ item.id }}"}}

  - id: "invalid-{{ item.function | hex | lower }}-ignored"
    title: "Discards a frame of function {{ item.function | hex }}H whose check or password is wrong"
    title_zh: "舍弃校验码或传输密码错误的 {{ item.function | hex }}H 报文"
    clause: [SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 7.3.4.3.9 b, "{{ invalid_clause }}"]
    requires: {that: addressable and item.function in device.functions, message: the function is not claimed}
    catches: [accepts-bad-checksum, checks-password-of-one-function]
    for_each: further_functions
    steps:
      - for_each: [bad-checksum, bad-password]
        as: flaw
        steps:
          - use: begin
          - use: draft
          - save: {sample: "{{ sample | merge(item) }}"}
          - {use: put-invalid, with: {fields: "{{ sample }}"}}
          - use: unanswered

  - id: bad-parity-ignored
    title: Discards a frame of format II with a parity error
    title_zh: 舍弃偶校验错误的格式Ⅱ帧
    clause: [SL/T 812.1 7.3.4.1, "{{ invalid_clause }}"]
    requires:
      - {that: addressable, message: no function is claimed that it would answer}
      - {that: not format1, message: the device does not use format II}
    needs: parity
    catches: accepts-bad-parity
    steps:
      - use: begin
      - use: draft
      - send: {fields: "{{ sample }}", damage: {parity: 6}}
      - use: unanswered

  - id: answers-after-noise
    title: Takes a frame that has a stray byte before it
    title_zh: 帧前有多余字节时仍能接收该帧
    clause: "{{ invalid_clause }}"
    level: should
    requires: {that: addressable, message: no function is claimed that it would answer}
    catches: upset-by-noise
    steps:
      - use: begin
      - use: draft
      - send: {hex: "00 {{ encode(sample) }}"}
      - use: answered

  - id: split-frame
    title: Takes a frame that arrives in several segments
    title_zh: 能接收分多个 TCP 报文段到达的帧
    clause: SL/T 812.1 6.3.2.1
    level: should
    requires: {that: addressable, message: no function is claimed that it would answer}
    needs: tcp
    catches: no-reassembly
    steps:
      - use: begin
      - use: draft
      - send: {fields: "{{ sample }}", pause: [{at: 1, min: 10ms}, {at: 17, min: 10ms}]}
      - use: answered

  - id: fcb-returned
    title: Returns the FCB of the frame that it answers
    title_zh: 确认或响应时返回相应的 FCB 值
    clause: SL/T 812.1 7.3.4.3.4 c
    requires:
      - {that: addressable, message: no function is claimed that it would answer}
      - {that: not format1, message: the device does not use format II}
    catches: forgets-fcb
    steps:
      - for_each: [3, 2, 1]
        as: fcb
        steps:
          - use: begin
          - use: draft
          - send: {fields: "{{ sample | merge({'fcb': fcb}) }}"}
          - use: answered
          - assert: {that: answer.fcb == fcb, message: "FCB {{ fcb }} was answered with FCB {{ answer.fcb }}; it must be returned"}

  - id: stale-frame-ignored
    title: Discards a frame that is older than its Tp allows
    title_zh: 舍弃超过允许传输延时时间的报文
    clause: SL/T 812.1 7.3.4.3.8 c
    requires:
      - {that: addressable, message: no function is claimed that it would answer}
      - {that: not format1, message: the device does not use format II}
    catches: ignores-tp
    steps:
      - use: age
      - send: {fields: "{{ aged | merge({'tp': 8}) }}"}
      - use: unanswered

  - id: "old-frame-taken-{{ item.id }}"
    title: "Takes a frame that is ten minutes old when Tp is {{ item.tp }}"
    title_zh: "允许传输延时时间为 {{ item.tp }} 时响应 10 min 前的报文"
    clause: SL/T 812.1 7.3.4.3.8 c
    requires:
      - {that: addressable, message: no function is claimed that it would answer}
      - {that: not format1, message: the device does not use format II}
    catches: strict-tp
    for_each: [{id: within-tp, tp: 12}, {id: without-tp, tp: 0}]
    steps:
      - use: age
      - send: {fields: "{{ aged | merge({'tp': item.tp}) }}"}
      - use: answered
