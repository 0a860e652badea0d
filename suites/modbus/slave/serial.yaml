# What RTU and ASCII share: addresses, broadcasts, damaged frames and a bus with others on it.
format: 1
include: [common.yaml, ../bit-rate.yaml]

vars:
  absent_request: "{{ probe | merge({'address': device.absent_address}) }}"
  # Between the frames of someone else's exchange.
  spacing: "{{ [10, 7 * (link.char_ms or 0)] | max }}ms"

fragments:
  # with: the cause to `blame` for a frame in the pause, if any, and what the request comes `after`.
  answers-next:
    - {silence: "{{ device.turnaround_delay }}", cause: "{{ blame | default(none) }}"}
    - {use: answers, cause: "request lost after {{ after }}"}

rules:
  # In a run, cases provoke this and judge it.
  - id: answers-no-damaged-request
    title: Answers no request whose checksum or parity is wrong
    title_zh: 不响应校验码或奇偶校验错误的请求
    clause: Modbus SL 2.4.2
    captures_only: true
    on: answer
    to: [checksum, parity]
    # A sound request with a stray byte after it has a wrong CRC, and is only recommended to be ignored.
    when: "'length' not in request.problems"
    # The log may lack the sound repeat that was answered.
    lost_line: true
    assert: {that: false, message: it answered a request whose checksum or parity is wrong; it must stay silent}

  - id: answers-no-request-with-a-hole
    title: Answers no request that has too long a silence inside it
    title_zh: 不响应帧内空闲过长的请求
    clause: "{{ 'Modbus SL 2.5.2.1' if protocol.name == 'modbus-ascii' else 'Modbus SL 2.5.1.1' }}"
    level: should
    kind: timing
    captures_only: true
    on: answer
    when: link.paced and request.wire.gap is not none
    assert:
      that: request.wire.gap.earliest_ms <= (1100 if request.lrc is defined else [0.8, 1.6 * link.char_ms] | max)
      message: "it answered a request with {{ request.wire.gap.earliest_ms | round(2) }} ms of silence inside it; that should be discarded"

  - id: nothing-between-frames
    title: Sends nothing but frames
    title_zh: 除报文帧外不发送其他字节
    clause: Modbus SL 2.3
    cause: surplus bytes
    catches: debug-output
    on: stray
    assert:
      that: "frame.bytes | reject('in', [0, 255]) | list == []"
      message: "it sent {{ frame.bytes | length }} byte(s) outside any frame, beginning {{ frame.hex[:16] }}; a slave sends nothing but frames"

  - id: line-is-biased
    title: The idle line gives no stray 00H or FFH
    title_zh: 空闲线路不产生多余的 00H 或 FFH
    clause: Modbus SL 3.4.6
    level: should
    catches: stray-byte
    on: stray
    assert:
      that: "frame.bytes | reject('in', [0, 255]) | list != []"
      message: a floating RS-485 line does this when a driver switches. Check the bench's bias resistors before blaming the device

cases:
  - id: bad-checksum-ignored
    title: Stays silent when the checksum is wrong
    title_zh: 校验错误时不响应
    clause: [Modbus SL 2.4.2, Modbus SL 2.6.2]
    catches: [accepts-bad-checksum, bare-exception]
    steps:
      - send: {fields: "{{ probe_request }}", damage: checksum}
      - use: stays-silent

  - for_each:
      - {id: parity, damage: {parity: 3}, needs: parity, level: must, zh: 奇偶校验}
      - {id: framing, damage: {framing: 3}, needs: paced, level: should, zh: 帧格式}
    id: bad-{{ item.id }}-ignored
    title: Stays silent when a character has a {{ item.id }} error
    title_zh: 字符{{ item.zh }}错误时不响应
    clause: [Modbus SL 2.4.2, Modbus SL 2.6.1]
    level: "{{ item.level }}"
    needs: "{{ item.needs }}"
    catches: accepts-bad-parity
    steps:
      - send: {fields: "{{ probe_request }}", damage: "{{ item.damage }}"}
      - use: stays-silent

  - id: truncated-ignored
    title: Stays silent when a request is cut short
    title_zh: 请求帧不完整时不响应
    clause: Modbus SL 2.4.2
    catches: bare-exception
    steps:
      - send: {hex: "{{ truncated }}"}
      - use: stays-silent

  - id: overlong-ignored
    title: Does not serve a frame that is longer than the limit
    title_zh: 不执行超长的报文帧
    clause: [Modbus AP 4.1, Modbus SL 2.4.2]
    catches: accepts-overlong
    steps:
      - send: {fields: "{{ header | merge({'function': probe.function, 'body': (probe.start | hex(2)) ~ (probe.quantity | hex(2)) ~ '55' * 260}) }}"}
      - use: not-served
      - use: recovers
      # Only an echo can be sound at any length: this one has a byte too many.
      - when: 0 in diagnostics
        then:
          - send: {fields: "{{ header | merge({'function': 8, 'body': '0000' ~ '55' * 251}) }}"}
          - use: not-served
          - use: recovers

  - id: other-address-ignored
    title: Stays silent when another slave is addressed
    title_zh: 地址不符时不响应
    clause: [Modbus SL 2.1, Modbus SL 2.2]
    cause: answers for another slave
    catches: accepts-any-address
    steps:
      - send: {fields: "{{ absent_request }}"}
      - use: stays-silent

  - id: broadcast-read-ignored
    title: Stays silent when a read is broadcast
    title_zh: 不响应广播的读请求
    clause: [Modbus SL 2.1, Modbus SL 2.2]
    cause: broadcast answered
    catches: [answers-broadcast, bare-exception]
    steps:
      - send: {fields: "{{ probe | merge({'address': 0}) }}"}
      - use: stays-silent

  - for_each: all_writes | rejectattr('function', 'eq', 23) | list
    id: broadcast-{{ item.id }}
    title: Acts on a broadcast of function {{ item.function | hex(1) }}H, and does not answer it
    title_zh: 执行功能码 {{ item.function | hex(1) }}H 的广播且不响应
    clause: [Modbus SL 2.1, Modbus SL 2.2]
    requires:
      - {that: item.function in functions and item.ranges, message: "it takes function {{ item.function }} and writable {{ item.noun | words }}"}
      - {that: alone, message: "other slaves would take it too, unless the device file says `alone: true`"}
    writes: true
    changes: "{{ [changed.writable, changed.broadcast] }}"
    catches: [answers-broadcast, ignores-broadcast]
    steps:
      - save: {start: "{{ item.ranges[0].start }}"}
      - {use: keep-values, with: {table: "{{ item.table }}", quantity: "{{ item.ranges[0].step }}"}}
      - {use: compose, with: {data: "{{ new }}"}}
      - send: {fields: "{{ request | merge({'address': 0}) }}"}
      - {use: stays-silent, cause: broadcast answered}
      - {use: holds, with: {wanted: "{{ new }}"}}

  - id: answers-after-absent-slave
    title: Answers the request that follows one to an absent slave
    title_zh: 对其他从站的请求无人响应后，仍响应下一请求
    clause: Modbus SL 2.4.2
    catches: swallows-next-request
    steps:
      - send: {fields: "{{ absent_request }}"}
      - {use: answers-next, with: {blame: answers for another slave, after: a foreign request}}

  - id: answers-after-other-exchange
    title: Answers the request that follows another slave's answer
    title_zh: 其他从站响应之后，仍响应下一请求
    clause: Modbus SL 2.4.2
    catches: upset-by-other-answer
    steps:
      # The first answer comes late: a slave that answers for the other must fail before we would talk over it.
      - send: &foreign {fields: {address: "{{ device.absent_address }}", function: 3, start: 0, quantity: 5}}
      - {silence: "{{ device.turnaround_delay }}", cause: answers for another slave}
      - send: {role: slave, fields: {address: "{{ device.absent_address }}", function: 3, values: [5, 4, 3, 2, 1]}}
      - {use: answers-next, with: {blame: answers for another slave, after: a foreign answer}}
      - for_each: [{values: [1, 2, 3, 4, 5]}, {exception: 2}]
        steps:
          - send: *foreign
          - send: {role: slave, fields: "{{ item | merge({'address': device.absent_address, 'function': 3}) }}", after: "{{ spacing }}"}
          - {use: answers-next, with: {blame: answers for another slave, after: a foreign answer}}

  - for_each:
      - {id: noise, hex: "55 2A 7E 13 6D", what: noise, zh: 干扰字节}
      - {id: truncated, hex: "{{ truncated }}", what: one that was cut short, zh: 不完整的请求}
    id: answers-after-{{ item.id }}
    title: Answers the request that follows {{ item.what }}
    title_zh: "{{ item.zh }}之后仍响应下一请求"
    clause: Modbus SL 2.4.2
    catches: upset-by-noise
    steps:
      - send: {hex: "{{ item.hex }}"}
      - {use: answers-next, with: {after: noise}}

  - for_each:
      - {id: damaged-frames, sub_function: 12, what: frames with a wrong checksum, zh: 校验错误帧, address: "{{ device.address }}", damage: true}
      - {id: unanswered, sub_function: 15, what: the broadcasts that it did not answer, zh: 未响应报文, address: 0, damage: false}
    id: counts-{{ item.id }}
    title: Counts {{ item.what }}
    title_zh: 正确统计{{ item.zh }}数
    clause: [Modbus AP 6.8, Modbus SL 6.1]
    # The only broadcast that changes nothing is a read, and nothing says that a slave takes that for a message to it.
    level: "{{ 'must' if item.damage else 'should' }}"
    requires: {that: item.sub_function in diagnostics, message: "`diagnostics` does not list {{ item.sub_function }}"}
    catches: counters-stuck
    steps:
      - save: {sub_function: "{{ item.sub_function }}"}
      - use: read-counter
      - save: {before: "{{ count }}"}
      - send: {fields: "{{ probe | merge({'address': item.address}) }}", damage: {checksum: "{{ item.damage }}"}}
      - {silence: "{{ device.turnaround_delay }}", cause: "{{ none if item.damage else 'broadcast answered' }}"}
      - {use: read-counter, cause: "{{ 'request lost after noise' if item.damage else none }}"}
      - assert: {that: (count + 65536 - before) % 65536 == 1, message: "the count went from {{ before }} to {{ count }}; it must go up by 1"}
