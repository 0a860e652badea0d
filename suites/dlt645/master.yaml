# We play the meter. The line shows that a master has not taken an answer only when it asks again.
format: 1
suite: dlt645/master
title: DL/T 645-2007 master
title_zh: DL/T 645-2007 主站
role: master
include: [master-simulator.yaml, exchanges.yaml, master-observed.yaml]
clauses: clauses.yaml

actions:
  poll: {summary: "Read the item of the device file from the meter once, with any retries"}

vars:
  zeros: "{{ '00' * device.size }}"
  answer: {wake: 0, address: "{{ device.address }}", function: read, item: "{{ device.item }}", data: "{{ zeros }}"}
  # What two bytes of BCD must add to the checksum of that answer to make it 16H, and the first of them.
  shortfall: "{{ (0x116 - (encode(answer) | bytes)[-2]) % 256 }}"
  first_part: "{{ 16 * ([shortfall // 16, 9] | min) + [shortfall % 16, 9] | min }}"
  slow_answer_ms: "{{ 500 + (16 + device.size) * (link.char_ms or 0) }}"
  # Longer than it takes to repeat a request.
  patience: "{{ (device.response_timeout | ms) + 1000 }}ms"

timeout: "{{ patience }}"
# Longer than the longest lawful gap, so that one too long is measured.
frame_timeout: 700ms
turnaround: 30ms
# A meter may answer from then on.
driver: {release: 20ms, clause: DL/T 645 5.3.3 delay}

selftest:
  - {name: everything, device: {retries_on_error: true, reads_follow_up: true}}
  - {name: a voltage, device: {item: "02010100", size: 2, retries_on_error: true}}
  - {name: no repeats, tolerates: never-repeats}

serve:
  - name: gives-address
    match: {fields: {function: read-address}}
    steps: {send: {fields: {wake: 0, address: "{{ device.address }}", function: read-address, data: "{{ device.address }}"}}}

preparation: [take-request, prove-repeats]

fragments:
  take-request:
    - action: poll
    - expect: {fields: {function: read}, save: request}
  # A silence after our answer proves nothing of a master that is as silent without one.
  prove-repeats:
    - use: take-request
    - expect: {fields: {function: read}, optional: true, save: repeated}
    - {when: repeated is none, skip: "it does not repeat an unanswered request, so the line does not show whether it takes an answer"}
    - use: let-it-give-up
  let-it-give-up:
    - repeat: 20
      until: {that: further is none, message: "it sent 20 more requests; it must send only the one that it is told to, with its retries"}
      steps: {expect: {event: any, optional: true, save: further}}

rules:
  - id: frames-sound
    title: Sends only frames whose marks, direction bit, length and checksum are right
    title_zh: 所发各帧的起始符、结束符、传送方向位、长度和校验码均正确
    clause: [DL/T 645 frame, DL/T 645 control code]
    catches: [bad-checksum, bad-end-mark]
    valid: true

  - id: answer-bits-clear
    title: Leaves the error bit and the bit for more frames clear
    title_zh: 请求帧的异常标志和后续帧标志均为 0
    clause: DL/T 645 control code
    level: should
    catches: error-bit-set
    match: {}
    assert:
      - {that: not frame.error, message: the request has the error bit set; that bit is for a meter's answer}
      - {that: not frame.more or frame.function == 'write', message: the request says that more frames follow; expected a request in one frame}

  - id: wakes-the-meter
    title: Sends four wake-up bytes before each request
    title_zh: 每个请求帧之前发送 4 个前导字节
    clause: DL/T 645 wake-up
    level: should
    catches: no-wake-up
    match: {}
    # A capture may have begun among them.
    when: not (link.captured and link.paced) or frame.wire.start.earliest_ms > 4 * link.char_ms
    assert: {that: frame.wake >= 4, message: "the request has {{ frame.wake }} wake-up bytes; expected four FEH"}

  - id: byte-gap
    title: Pauses for at most 500 ms between two bytes
    title_zh: 字节之间停顿时间不超过 500 ms
    clause: DL/T 645 5.3.3 gap
    kind: timing
    catches: byte-gap-just-long
    gap: {max: 500ms, name: the pause between two bytes (Tb)}

cases:
  - id: asks-for-the-item
    title: Sends the address and the data identifier low byte first
    title_zh: 地址域和数据标识均低字节在前
    clause: [DL/T 645 read, DL/T 645 address, DL/T 645 wildcards, DL/T 645 data field]
    about: take-request
    catches: [address-backwards, item-backwards]
    steps:
      - use: take-request
      - send: {fields: "{{ answer }}"}
      - assert:
          - that: request.address is matches('(AA)*[0-9]*') and device.address is matches(request.address | replace('AA', '..'))
            message: "the request has the address {{ request.address }}; expected {{ device.address }}, or that with AA for its high bytes"
          - {that: request.item == device.item, message: "the request is for the item {{ request.item }}; the device file says {{ device.item }}"}
          - that: request.length in [4, 5, 10]
            message: "the request has {{ request.length }} bytes of data; a read has 4, or 5 or 10 for load records"
    finally: &tidy {use: let-it-give-up}

  - id: waits-for-the-answer
    title: Leaves the meter 500 ms in which to begin its answer
    title_zh: 为电能表留出 500 ms 的响应时间
    clause: DL/T 645 5.3.3 delay
    level: should
    kind: timing
    catches: impatient
    steps:
      - use: take-request
      - {silence: 500ms, cause: impatient}
    finally: *tidy

  - id: takes-{{ item.id }}
    title: Takes an answer {{ item.what }}
    title_zh: 接受{{ item.zh }}的应答
    clause: "{{ item.clause }}"
    level: "{{ item.level }}"
    for_each:
      - {id: plain-answer, what: without wake-up bytes, zh: 不带前导字节, clause: DL/T 645 read, level: must, fields: {}, fault: needs-wake-up}
      - {id: wake-up-bytes, what: after four wake-up bytes, zh: 带 4 个前导字节, clause: DL/T 645 wake-up, level: should, fields: {wake: 4}, fault: confused-by-wake-up}
      - {id: byte-gaps, what: with a pause of 400 ms between two bytes, zh: 字节之间停顿 400 ms, clause: DL/T 645 5.3.3 gap, level: should, fields: {}, pause: true, fault: intolerant-of-gaps}
      # 35H is 68H on the wire.
      - {id: start-mark-in-data, what: that has 68H among its data, zh: 数据域中含 68H, clause: DL/T 645 frame, level: must, fields: {data: "{{ zeros[2:] }}35"}, fault: restarts-at-68}
      - id: end-mark-as-checksum
        what: whose checksum is 16H
        zh: 校验码为 16H
        clause: DL/T 645 frame
        level: must
        fields: {data: "{{ zeros[4:] ~ (shortfall - first_part) | hex(1) ~ first_part | hex(1) }}"}
        fault: ends-at-16
    requires: {that: item.id != 'end-mark-as-checksum' or device.size > 1, message: the item has only one byte}
    catches: "{{ item.fault }}"
    steps:
      - use: prove-repeats
      - when: item.pause is defined and repeated.wire.start.earliest_ms - request.wire.end.latest_ms < slow_answer_ms
        skip: it repeats a request so soon that it could collide with a slow answer
      - use: take-request
      - when: item.pause is defined
        then: {send: {fields: "{{ answer }}", pause: {at: -3, aim: 400ms, max: 500ms}}}
        else: {send: {fields: "{{ answer | merge(item.fields) }}"}}
      - {silence: "{{ patience }}", cause: answer not taken}
    finally: *tidy

  - id: drops-{{ item.id }}
    title: Asks again after an answer {{ item.what }}
    title_zh: 收到{{ item.zh }}的应答后重发请求
    clause: "{{ item.clause }}"
    level: "{{ item.level }}"
    for_each:
      - {id: bad-checksum, what: with a wrong checksum, zh: 校验码错误, clause: DL/T 645 checksum, level: must, fields: {}, damage: {checksum: true}, fault: accepts-bad-checksum}
      - {id: bad-parity, what: with a parity error, zh: 偶校验错误, clause: DL/T 645 parity, level: must, fields: {}, damage: {parity: -3}, fault: accepts-bad-parity}
      - id: other-address
        what: from another meter
        zh: 来自其他电能表
        clause: DL/T 645 address
        level: should
        fields: {address: "{{ device.address[:10] ~ ('11' if device.address[10:] == '22' else '22') }}"}
        damage: {}
        fault: accepts-any-address
      - id: other-item
        what: with another data identifier
        zh: 数据标识不符
        clause: DL/T 645 read
        level: should
        fields: {item: "{{ '00020000' if device.item == '00010000' else '00010000' }}"}
        damage: {}
        fault: accepts-any-item
    requires: {that: device.retries_on_error, message: the device file does not say that it asks again after a wrong answer}
    needs: "{{ ['parity'] if item.id == 'bad-parity' else [] }}"
    catches: "{{ item.fault }}"
    steps:
      - use: take-request
      - when: item.id == 'other-address' and request.address == 'AA' * 6
        skip: "it asks any meter, so no address is wrong"
      - send: {fields: "{{ answer | merge(item.fields) }}", damage: "{{ item.damage }}"}
      - {expect: {fields: {function: read, item: "{{ request.item }}"}}, cause: "{{ item.id }} taken"}
      - send: {fields: "{{ answer }}"}
    finally: *tidy

  - id: reads-follow-up-frames
    title: Asks for each follow-up frame by its number, from 1
    title_zh: 从 1 开始按帧序号逐帧读后续数据
    clause: DL/T 645 follow-up
    requires: {that: device.reads_follow_up and device.size >= 3, message: it takes `reads_follow_up` and an item of three bytes or more}
    catches: wrong-sequence
    steps:
      - use: take-request
      - send: {fields: "{{ answer | merge({'data': '00', 'more': true}) }}"}
      - for_each: [{sequence: 1, data: "00", more: true}, {sequence: 2, data: "{{ zeros[4:] }}", more: false}]
        as: part
        steps:
          - expect: {fields: {function: read-more, item: "{{ request.item }}", sequence: "{{ part.sequence }}"}}
          - assert:
              that: frame.address in [request.address, device.address]
              message: "the request has the address {{ frame.address }}; expected {{ device.address }}, or that with AA for its high bytes"
          - send: {fields: "{{ answer | merge(part) | merge({'function': 'read-more'}) }}"}
      - silence: {for: "{{ patience }}", match: {fields: {function: read-more, sequence: 3}}}
    finally: *tidy
