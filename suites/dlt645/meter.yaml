format: 1
suite: dlt645/meter
title: DL/T 645-2007 meter
title_zh: DL/T 645-2007 多功能电能表
include: [simulator.yaml, values.yaml, exchanges.yaml, meter-observed.yaml]
clauses: clauses.yaml
secrets: device.password

timeout: 1s
# Longer than the longest lawful gap, so that one too long is measured.
frame_timeout: 700ms
turnaround: 30ms
quiet: 50ms

actions:
  press-programming-key: {summary: "Put the meter into its programming state, if it is not in it already"}

vars:
  first: "{{ device.items[0] }}"
  probe: {address: "{{ device.address }}", function: read, item: "{{ first.item }}"}
  broadcast: "999999999999"
  wrong_password: "{{ device.password[:2] ~ ('888888' if device.password[2:] == '777777' else '777777') }}"
  changes_the_item: "the item {{ device.writable_item }}"
  changes_the_clock: the meter's clock, which is put back to within 3 s; it may take no other broadcast that day

selftest:
  - name: everything
    device:
      items: [{item: "00010000", size: 4}, {item: "02010100", size: 2}, {item: "04000402", size: 6}]
      long_item: "06000001"
      long_item_size: 450
      writable_item: "04000103"
      spare_value: "30"
      password: "02563412"
      broadcast_sets_clock: true
  - name: a neighbour
    device: {alone: false, writable_item: "04000103", spare_value: "30", password: "02563412", broadcast_sets_clock: true}
    neighbour: {address: "202607150432", writable_item: "04000103", spare_value: "30", password: "02563412"}
  - name: blocks
    device: &blocks {items: [{item: "0203FF00", size: 12}, {item: "0202FF00", size: 9}, {item: "02030000", size: 3}]}
  - {name: power flowing back, device: *blocks, tolerates: negative-values}
  - name: a programming key
    device: {programming_key: true, writable_item: "04000103", spare_value: "30", password: "02563412"}
  - {name: at the first limit, device: {alone: false, simulation: {answer_delay: 20ms, wake: 0}}}
  - {name: at the last limits, device: {simulation: {answer_delay: 500ms, byte_gap: 500ms}}}
  - {name: a short patience, tolerates: impatient, warns: accepts-byte-gaps}

preparation: [is-heard, write-rightly]

fragments:
  read:
    - send: {fields: {address: "{{ device.address }}", function: read, item: "{{ wanted }}"}}
    - expect: {fields: {function: read, error: false, item: "{{ wanted }}", more: false}}
  probe-answered:
    - expect: {fields: {address: "{{ device.address }}", function: read, error: false, item: "{{ first.item }}", more: false}}
  # Shows that it answers the plain request, so that a failure after this is over what the case does differently.
  answers-plainly:
    - send: {fields: "{{ probe }}"}
    - use: probe-answered
  # A silence proves nothing of a meter that would not have answered the sound request either.
  is-heard:
    - send: {fields: "{{ probe }}"}
    - expect: {event: any}
  # The longest delay of an answer, and a little.
  stays-silent:
    - silence: 600ms
  write:
    - send:
        fields:
          address: "{{ device.address }}"
          function: write
          item: "{{ device.writable_item }}"
          password: "{{ password }}"
          operator: "{{ device.operator }}"
          data: "{{ value }}"
  # with: value. A meter refuses a write outside its programming state just as it does a wrong password.
  write-rightly:
    - {when: device.programming_key, action: press-programming-key, await: true}
    - {use: write, with: {password: "{{ device.password }}"}}
    - one_of:
        - when: not device.programming_key
          expect: {fields: {function: write, error: true, unauthorised: true}}
          then:
            - inconclusive: "the meter refused the device file's password as unauthorised; check `password`, and say `programming_key: true` if it has such a key"
        - {expect: {fields: {function: write, error: false, more: false, length: 0}}, then: []}
  read-original:
    - {use: read, with: {wanted: "{{ device.writable_item }}"}}
    - save: {original: "{{ frame.data }}"}
    - when: original == device.spare_value
      inconclusive: the item has the spare value already, so no change could be seen
  keep-item:
    - use: read-original
    # The old value may be misread, or the spare one reach beyond the item.
    - when: original | length != device.spare_value | length
      inconclusive: "the item has {{ original | length // 2 }} bytes, and `spare_value` has {{ device.spare_value | length // 2 }}, so nothing was written"
    - keep: {where: "the item {{ device.writable_item }}", value: "{{ original }}", read: find-item, write: put-item-back}
  find-item:
    - {use: read, with: {wanted: "{{ device.writable_item }}"}}
    - save: {found: "{{ frame.data }}"}
  # Meters lock after a few wrong passwords, so a write that is not confirmed is not sent again.
  put-item-back:
    - when: found is not none
      then:
        - {use: write, with: {password: "{{ device.password }}", value: "{{ kept }}"}}
        - expect: {event: any, optional: true, save: reply}
        - when: reply is none or reply.error | default(true)
          skip: the meter did not confirm the write, which is not repeated since a wrong password could lock it
  # For a suite's own `finally`, after `read-original`.
  restore:
    - when: original is defined
      then:
        - {use: read, with: {wanted: "{{ device.writable_item }}"}}
        - when: frame.data != original
          then:
            - {use: write, with: {password: "{{ device.password }}", value: "{{ original }}"}}
            - expect: {fields: {function: write, error: false}}
  # Saves `clock`, in seconds, and the frame that gave it as `told`.
  ask-clock:
    - {use: read, with: {wanted: "04000101"}}
    - save: {day: "{{ frame.data }}"}
    - {use: read, with: {wanted: "04000102"}}
    - save: {told: "{{ frame }}", clock: "{{ (day[:6] ~ frame.data) | timestamp('%y%m%d%H%M%S') }}"}
    - when: clock is none or day | length != 8 or told.data | length != 6
      inconclusive: "its date and time are {{ day }} and {{ told.data }}, which is no time to broadcast"
    # By how much it is ahead of ours. It tells whole seconds.
    - save: {lead: "{{ (clock + 0.5 - now()) | round(1) }}"}
  read-clock:
    - use: ask-clock
    - when: told.data < '001000' or told.data > '235000'
      inconclusive: the meter's clock is within ten minutes of midnight, when it must not be set
  broadcast-time:
    - send: {fields: {address: "{{ broadcast }}", function: broadcast-time, time: "{{ time | date('%y%m%d%H%M%S') }}"}}
  # A broadcast sets every meter on the line, so `alone` is put to the test first.
  prove-alone:
    - send: {fields: {address: AAAAAAAAAAAA, function: read-address}}
    - expect: {event: any, optional: true, save: reply}
    - expect: {event: any, optional: true, timeout: 600ms, save: second_reply}
    - when: second_reply is not none or (reply is not none and (reply.problems or reply.address | default('') != device.address))
      then:
        - wait: {for: 1s, discard: true}
        - skip: a request for the address was not answered by this meter alone, so nothing is broadcast
  keep-clock:
    - keep: {where: "the lead of the meter's clock, in seconds", value: "{{ lead }}", read: find-clock, write: put-clock-back}
  find-clock:
    - use: ask-clock
    - save: {found: "{{ kept if (lead - kept) | abs <= 3 else lead }}"}
  put-clock-back:
    - when: round == 2
      skip: the meter takes no second broadcast; if it takes one a day, say `broadcast_once_a_day`
    - {use: broadcast-time, with: {time: "{{ now() + kept + 0.5 }}"}}
    - wait: {for: 1s, discard: true}

ready:
  - send: {fields: "{{ probe | merge({'wake': 4}) }}"}
  - expect: {event: any, optional: true}
  # A meter that is confused by wake-up bytes is still alive.
  - when: frame is not defined
    then:
      - send: {fields: "{{ probe | merge({'wake': 0}) }}"}
      - expect: {event: any}

rules:
  - id: frames-sound
    title: Sends only frames whose marks, direction bit, length and checksum are right
    title_zh: 所发各帧的起始符、结束符、传送方向位、长度和校验码均正确
    clause: [DL/T 645 frame, DL/T 645 control code]
    catches: [bad-checksum, bad-end-mark, direction-clear]
    valid: true

  - id: answers-in-time
    title: Begins each answer from 20 to 500 ms after the request
    title_zh: 收到命令帧后的响应延时为 20 ms 至 500 ms
    clause: DL/T 645 5.3.3 delay
    kind: timing
    catches: [answers-just-early, answers-just-late]
    on: answer
    to: any
    after: {min: 20ms, max: 500ms, name: the delay of the answer (Td)}

  - id: byte-gap
    title: Pauses for at most 500 ms between two bytes
    title_zh: 字节之间停顿时间不超过 500 ms
    clause: DL/T 645 5.3.3 gap
    kind: timing
    catches: byte-gap-just-long
    gap: {max: 500ms, name: the pause between two bytes (Tb)}

  - id: answers-with-own-address
    title: Puts its whole address in each answer
    title_zh: 应答帧的地址域为实际通信地址
    clause: [DL/T 645 address, DL/T 645 wildcards]
    catches: [wrong-address, echoes-wildcards]
    on: answer
    when: request.function != 'write-address'
    assert:
      - {that: "frame.address is matches('[0-9]{12}')", message: "the answer has the address {{ frame.address }}; expected the meter's own 12 digits"}
      - that: request.address == broadcast or frame.address is matches(request.address | replace('AA', '..'))
        message: "the answer has the address {{ frame.address }}, but {{ request.address }} was asked"

  - id: answers-echo-requests
    title: Repeats in every answer the function and the data identifier of the request
    title_zh: 每个应答均重复请求的功能码和数据标识
    clause: [DL/T 645 control code, DL/T 645 read]
    catches: wrong-item
    on: answer
    echoes: [function, item, sequence]

  # In a run, cases provoke each of the next four and judge it.
  - id: reads-answered
    title: Answers every read
    title_zh: 应答每个读数据请求
    clause: [DL/T 645 read, DL/T 645 error answer]
    captures_only: true
    on: request
    match: {fields: {function: {one_of: [read, read-more]}, error: false, more: false}}
    when: frame.wire.gap is none or frame.wire.gap.earliest_ms <= 20

  - id: paused-reads-answered
    title: Answers every read that has a pause of up to 500 ms between two bytes
    title_zh: 字节之间停顿不超过 500 ms 的读数据请求均予应答
    clause: DL/T 645 5.3.3 gap
    level: should
    kind: timing
    captures_only: true
    on: request
    match:
      fields: {function: {one_of: [read, read-more]}, error: false, more: false}
      where: frame.wire.gap and frame.wire.gap.earliest_ms > 20 and frame.wire.gap.latest_ms <= 500

  - id: answers-only-when-asked
    title: Answers each request once, and no broadcast
    title_zh: 每个请求只应答一次，且不应答广播
    clause: [DL/T 645 control code, DL/T 645 broadcast address]
    captures_only: true
    on: unasked
    assert: {that: false, message: it answered although no request was waiting for an answer}

  - id: answers-no-damaged-request
    title: Answers no request whose checksum or parity is wrong
    title_zh: 不应答校验码或奇偶校验错误的请求
    clause: [DL/T 645 checksum, DL/T 645 parity]
    captures_only: true
    on: answer
    to: [checksum, parity]
    # The log may lack the sound repeat that was answered.
    lost_line: true
    assert: {that: false, message: it answered a request whose checksum or parity is wrong; it must stay silent}

  - id: error-word-alone
    title: Sends one byte with a reason in an error answer
    title_zh: 异常应答只含一个字节的错误信息字，且给出原因
    clause: DL/T 645 error answer
    catches: long-errors
    match: {fields: {error: true, function: {one_of: [read, read-more, write]}}}
    assert:
      - {that: frame.length == 1, message: "the error answer has {{ frame.length }} bytes of data; expected the error word alone"}
      - {that: "frame.bytes[-3] != 0x33", message: the error word has no bit set; expected a reason for the refusal}

  - id: read-length
    title: Puts at most 200 bytes in the data field of a read
    title_zh: 读数据时数据域长度不超过 200 字节
    clause: DL/T 645 length
    catches: long-frames
    match: {fields: {function: {one_of: [read, read-more]}}}
    assert: {that: frame.length <= 200, message: "the data field has {{ frame.length }} bytes; the most is 200"}

cases:
  - id: reads-{{ item.item }}
    title: Gives the item {{ item.item }} in {{ item.size }} bytes
    title_zh: 读数据项 {{ item.item }}，返回 {{ item.size }} 个字节
    clause: [DL/T 645 read, DL/T 645 data field, DL/T 645 wake-up]
    for_each: device.items
    catches: >-
      {{ ['short-value', 'confused-by-wake-up'] + (['not-bcd'] if item.item[:2] in ['00', '02'] and item.size > 1 else [])
      + (['signed-voltage'] if item.item[:4] == '0201' else []) }}
    steps:
      - {use: read, with: {wanted: "{{ item.item }}"}}
      - assert: {that: frame.data | length == 2 * item.size, message: "the value has {{ frame.data | length // 2 }} bytes; the device file says {{ item.size }}"}
      - use: judge-value

  - id: answers-without-wake-up
    title: Answers a request with fewer than four wake-up bytes, or none
    title_zh: 前导字节少于 4 个或没有前导字节时仍能应答
    clause: DL/T 645 wake-up
    level: should
    catches: needs-wake-up
    steps:
      - use: answers-plainly
      - for_each: [0, 1, 3]
        steps:
          - send: {fields: "{{ probe | merge({'wake': item}) }}"}
          - use: probe-answered
        cause: needs wake-up

  - id: accepts-byte-gaps
    title: Answers a request with a pause of almost 500 ms between two bytes
    title_zh: 请求帧字节之间停顿接近 500 ms 时仍能应答
    clause: DL/T 645 5.3.3 gap
    level: should
    kind: timing
    catches: impatient
    steps:
      - use: answers-plainly
      - send: {fields: "{{ probe }}", pause: {at: 9, aim: 400ms, max: 500ms}}
      - {use: probe-answered, cause: intolerant of gaps}

  - id: half-frame-dropped
    title: Drops half a request after a long silence, and answers the next
    title_zh: 长时间停顿后丢弃不完整的请求，并应答下一请求
    clause: DL/T 645 5.3.3 gap
    level: should
    catches: keeps-half-frames
    steps:
      - send: {fields: "{{ probe }}", damage: {truncate: -6}}
      - silence: 1500ms
      - send: {fields: "{{ probe }}"}
      - use: probe-answered

  - id: gives-its-address
    title: Gives its address when asked for it
    title_zh: 读通信地址时返回自身地址
    clause: DL/T 645 read address
    requires: &alone {that: device.alone, message: other meters share the line}
    catches: address-backwards
    steps:
      - send: {fields: {address: AAAAAAAAAAAA, function: read-address}}
      - expect: {fields: {address: "{{ device.address }}", function: read-address, error: false, more: false, data: "{{ device.address }}"}}

  - id: wildcards-answered
    title: Answers a read in which one to six high bytes of its address are AA
    title_zh: 支持缩位寻址，地址高位的 1 至 6 个字节为 AA 时应答
    clause: DL/T 645 wildcards
    requires: *alone
    catches: [no-wildcards, echoes-wildcards]
    steps:
      - use: answers-plainly
      - cause: wildcard address
        for_each: [1, 2, 3, 4, 5, 6]
        steps:
          - send: {fields: "{{ probe | merge({'address': 'AA' * item ~ device.address[2 * item:]}) }}"}
          - use: probe-answered

  - id: other-wildcard-ignored
    title: Stays silent when the low bytes beside wildcards are not its own
    title_zh: 缩位寻址的低位字节与自身地址不符时不应答
    clause: DL/T 645 wildcards
    requires: *alone
    catches: [any-wildcard-fits, answers-any-address]
    steps:
      - use: is-heard
      - send: {fields: "{{ probe | merge({'address': 'AA' * 5 ~ ('11' if device.address[10:] == '22' else '22')}) }}"}
      - use: stays-silent

  - id: other-address-ignored
    title: Stays silent when another meter is addressed
    title_zh: 地址不符时不应答
    clause: DL/T 645 address
    catches: answers-any-address
    steps:
      - use: is-heard
      - send: {fields: "{{ probe | merge({'address': device.absent_address}) }}"}
      - use: stays-silent

  - id: near-address-ignored
    title: Stays silent when any one byte of the address is not its own
    title_zh: 地址中任一字节不符时不应答
    clause: DL/T 645 address
    requires: *alone
    catches: ignores-high-address
    steps:
      - use: is-heard
      - for_each: [0, 2, 4, 6, 8, 10]
        steps:
          - save: {other: "{{ '11' if device.address[item:item + 2] == '22' else '22' }}"}
          - send: {fields: "{{ probe | merge({'address': device.address[:item] ~ other ~ device.address[item + 2:]}) }}"}
          - use: stays-silent

  - id: broadcast-read-ignored
    title: Does not answer a read that is sent to the broadcast address
    title_zh: 不应答发往广播地址的读数据命令
    clause: DL/T 645 broadcast address
    level: should
    catches: answers-any-address
    steps:
      - use: is-heard
      - send: {fields: "{{ probe | merge({'address': broadcast}) }}"}
      - use: stays-silent

  - id: bad-checksum-ignored
    title: Stays silent when the checksum is wrong
    title_zh: 校验码错误时不应答
    clause: DL/T 645 checksum
    catches: accepts-bad-checksum
    steps:
      - use: is-heard
      - send: {fields: "{{ probe }}", damage: checksum}
      - use: stays-silent

  - id: bad-parity-ignored
    title: Stays silent whichever byte of a request has a parity error
    title_zh: 请求帧任一字节偶校验错误时均不应答
    clause: DL/T 645 parity
    needs: parity
    catches: accepts-bad-parity
    steps:
      - use: is-heard
      # The 16 bytes after the wake-up bytes.
      - for_each: range(-16, 0) | list
        steps:
          - send: {fields: "{{ probe }}", damage: {parity: "{{ item }}"}}
          - use: stays-silent

  - id: bad-{{ item.id }}-ignored
    title: Stays silent when {{ item.title }}
    title_zh: "{{ item.zh }}时不应答"
    clause: "{{ item.clause }}"
    level: should
    for_each:
      - {id: second-start, title: the second start mark is wrong, zh: 第二个帧起始符错误, clause: DL/T 645 frame, force: {restart: "69"}}
      - {id: end-mark, title: the end mark is wrong, zh: 结束符错误, clause: DL/T 645 frame, force: {end: "17"}}
      - {id: direction, title: the direction bit says that a meter is speaking, zh: 传送方向位表示从站应答, clause: DL/T 645 control code, force: {direction: 1}}
    catches: accepts-bad-marks
    steps:
      - use: is-heard
      - send: {fields: "{{ probe | merge({'force': item.force}) }}"}
      - use: stays-silent

  - id: unknown-item-refused
    title: Gives an error answer to a read of an item that it lacks
    title_zh: 读取不存在的数据项时给出异常应答
    clause: DL/T 645 error answer
    catches: [silent-on-errors, hangs-on-unknown-item]
    steps:
      - send: {fields: "{{ probe | merge({'item': device.absent_item}) }}"}
      - expect: {fields: {function: read, error: true, more: false}}

  - id: unknown-item-reason
    title: Gives "no requested data" as the reason for that
    title_zh: 读取不存在的数据项时，错误信息字为“无请求数据”
    clause: DL/T 645 error word
    level: should
    catches: vague-errors
    steps:
      - send: {fields: "{{ probe | merge({'item': device.absent_item}) }}"}
      - expect:
          fields: {error: true, no_data: true, unauthorised: false, rate_fixed: false, too_many_zones: false, too_many_periods: false, too_many_tariffs: false, reserved: false}

  - id: follow-up-frames
    title: Gives a long item in follow-up frames, each with the number that was asked for
    title_zh: 较长的数据项分多帧传送，各后续帧的帧序号与请求一致
    clause: DL/T 645 follow-up
    requires: {that: device.long_item, message: the device file names no long_item}
    catches: [wrong-sequence, ends-early]
    steps:
      - send: {fields: "{{ probe | merge({'item': device.long_item, 'data': device.long_item_request}) }}"}
      - expect: {fields: {function: read, error: false, item: "{{ device.long_item }}"}}
      - save: {size: "{{ frame.data | length // 2 }}"}
      - when: not frame.more and device.long_item_size <= 196
        inconclusive: the long item came in one frame; name one of more than 196 bytes
      - when: frame.more
        repeat: 255
        until: {that: not frame.more, message: the 255th follow-up frame still says that more follows; expected the last}
        steps:
          - send: {fields: {address: "{{ device.address }}", function: read-more, item: "{{ device.long_item }}", sequence: "{{ index + 1 }}"}}
          - expect: {fields: {function: read-more, error: false, item: "{{ device.long_item }}", sequence: "{{ index + 1 }}"}}
          - save: {size: "{{ size + frame.data | length // 2 }}"}
      - assert: {that: "device.long_item_size in [0, size]", message: "the frames hold {{ size }} bytes in all; the device file says {{ device.long_item_size }}"}

  # A meter may take only one broadcast a day, so the case that needs it to comes first.
  - id: broadcast-sets-clock
    title: Sets its clock by a broadcast time that is a minute ahead
    title_zh: 按快 1 分钟的广播时间校准时钟
    clause: DL/T 645 broadcast time
    requires: [*alone, {that: device.clock and device.broadcast_sets_clock, message: the device file does not say that a broadcast sets its clock}]
    writes: true
    changes: "{{ 'the clock of the meter, which is left a minute ahead' if device.broadcast_once_a_day else changes_the_clock }}"
    catches: ignores-broadcast
    steps:
      - use: prove-alone
      - use: read-clock
      - {when: not device.broadcast_once_a_day, use: keep-clock}
      - save: {before: "{{ clock }}", told_before: "{{ told }}"}
      - {use: broadcast-time, with: {time: "{{ before + 60 }}"}}
      - wait: {for: 1s, discard: true}
      - use: read-clock
      - save: {passed: "{{ (told.wire.start.latest_ms - told_before.wire.start.latest_ms) / 1000 }}"}
      - save: {moved: "{{ (clock - before - passed) | round | int }}"}
      - assert: {that: 55 <= moved and moved <= 65, message: "its clock moved by {{ moved }} s; the broadcast was 60 s ahead"}
      - {when: device.broadcast_once_a_day, note: "the meter takes one broadcast a day, so its clock is left a minute ahead"}

  - id: broadcast-unanswered
    title: Does not answer a broadcast of the time
    title_zh: 不应答广播校时
    clause: [DL/T 645 broadcast time, DL/T 645 broadcast address]
    requires: [*alone, {that: device.clock, message: the meter has no clock}]
    writes: true
    changes: "{{ changes_the_clock }}"
    catches: answers-broadcast
    steps:
      - use: prove-alone
      - use: read-clock
      - use: keep-clock
      - {use: broadcast-time, with: {time: "{{ now() + lead + 0.5 }}"}}
      - use: stays-silent

  - id: writes-with-password
    title: Confirms a write with the right password, and keeps the value
    title_zh: 密码正确时确认写数据，并保存所写的值
    clause: DL/T 645 write
    requires: &writable {that: device.writable_item, message: the device file names no writable_item}
    writes: true
    changes: "{{ changes_the_item }}"
    about: write-rightly
    catches: forgets-writes
    steps:
      - use: keep-item
      - {use: write-rightly, with: {value: "{{ device.spare_value }}"}}
      - {use: read, with: {wanted: "{{ device.writable_item }}"}}
      - assert: {that: frame.data == device.spare_value, message: "after the write the value is {{ frame.data }}; expected {{ device.spare_value }}"}

  # Meters lock after a few wrong passwords, so only one is sent.
  - id: wrong-password-refused
    title: Refuses a write with a wrong password as unauthorised, and keeps the old value
    title_zh: 密码错误时以“密码错/未授权”拒绝写数据，并保持原值
    clause: [DL/T 645 write, DL/T 645 error answer, DL/T 645 error word]
    requires: *writable
    writes: true
    changes: ["{{ changes_the_item }}", "the meter's count of wrong passwords, which rises by one"]
    catches: [accepts-any-password, writes-though-refused, vague-errors]
    steps:
      - use: keep-item
      # A refusal proves nothing of a meter that would refuse the right password too.
      - {use: write-rightly, with: {value: "{{ original }}"}}
      - {use: write, with: {password: "{{ wrong_password }}", value: "{{ device.spare_value }}"}}
      - expect: {fields: {function: write, error: true, more: false, unauthorised: true}}
      - {use: read, with: {wanted: "{{ device.writable_item }}"}}
      - assert: {that: frame.data == original, message: "after the refusal the value is {{ frame.data }}; expected {{ original }} as before"}
