format: 1
suite: gjb10895/receiver
title: GJB 10895-2023 receiver
title_zh: GJB 10895-2023 接收端
role: receiver
simulator: gjb10895-receiver
include: carrying.yaml
links:
  main: serial://?baud=9600&frame=8N1
  delivery: {url: "serial://?baud=9600&frame=8N1", protocol: raw}
quiet: 50ms
unasked: fail

vars:
  coding_clauses: [GJB 10895 5.3.3 b, GJB 10895 A.2.4, GJB 10895 A.2.5]
  spoils_any: [delivers-fcs, delivers-twice]
  spoils_whole_groups: []
  spoils_last_group: []
  spoils_marks: delivers-fcs
  spoils_long: small-buffer
  # The data of the sound frame that follows each bad one, and a frame to spoil.
  good: 600DDA7A
  victim: "{{ pattern[:20] }}"

selftest:
  - {name: echoes, device: {delivery: frame, fcs: uncomplemented, fcs_order: high-first, longest_data: 100}}

ready:
  # What is delivered before there is a connection would be lost.
  - when: links.delivery.medium == 'tcp'
    then: [connect: {link: delivery}, wait: 50ms]
  - {use: carry, with: {data: "{{ good }}"}}

fragments:
  delivered:
    - expect:
        link: delivery
        hex: "{{ encode({'data': data}) if device.delivery == 'frame' else data }}"
        message: a receiver delivers the data of each sound frame, and nothing else
  carry:
    - send: {fields: {data: "{{ data }}"}}
    - use: delivered
  # The hex `bad` must give nothing, and must not cost the frame right behind it.
  discarded:
    - send: {hex: "{{ bad }}{{ encode({'data': good}) }}"}
    - {use: delivered, with: {data: "{{ good }}"}}

cases:
  - id: accepts-character-gaps
    title: Takes a frame that pauses between its bytes
    title_zh: 接受字节之间有停顿的帧
    clause: [GJB 10895 3.1, GJB 10895 A.2.1]
    catches: intolerant-of-gaps
    steps:
      - send: {fields: {data: "{{ victim }}"}, pause: [{at: 1, min: 50ms}, {at: 6, min: 200ms}, {at: 15, min: 50ms}]}
      - {use: delivered, with: {data: "{{ victim }}"}}

  - id: full-rate
    title: Delivers each of 30 frames that follow one another without a gap
    title_zh: 连续无间隔发送 30 帧时不丢帧
    clause: [GJB 10895 5.3.5 receiver, GJB 10895 5.3.3 a]
    catches: deaf-after-frame
    steps:
      - save: {burst: ""}
      - repeat: 30
        steps: {save: {burst: "{{ burst ~ encode({'data': (index | hex(1)) ~ victim}) }}"}}
      - send: {hex: "{{ burst }}"}
      - repeat: 30
        steps: {use: delivered, with: {data: "{{ index | hex(1) }}{{ victim }}"}}

  - id: bad-checksum-ignored
    title: Discards a frame with either byte of the FCS wrong, and keeps the next
    title_zh: 丢弃 FCS 任一字节错误的帧，并接收下一帧
    clause: [GJB 10895 5.3.4, GJB 10895 A.2.6]
    catches: [accepts-bad-checksum, checks-half-the-checksum, delivers-last-on-error, loses-frame-after-error]
    steps:
      - save: {right: "{{ decode(encode({'data': victim})).fcs | number }}"}
      - for_each: [0x0100, 0x0001, 0xFFFF]
        steps: {use: discarded, with: {bad: "{{ encode({'data': victim, 'force': {'fcs': right | bit_xor(item) | hex(2)}}) }}"}}

  - id: bit-error-ignored
    title: Discards a frame with one wrong bit, wherever it is
    title_zh: 丢弃任一字节含 1 比特差错的帧
    clause: [GJB 10895 5.3.3 c, GJB 10895 5.3.4]
    catches: [accepts-bad-checksum, loses-frame-after-error]
    steps:
      - save: {sound: "{{ encode({'data': victim}) | bytes }}"}
      - for_each: range(1, sound | length - 1) | list
        as: at
        steps:
          - {use: discarded, with: {bad: "{{ (sound[:at] + [sound[at] | bit_xor(2 ** ((at + 6) % 7))] + sound[at + 1:]) | hex }}"}}

  - id: byte-error-ignored
    title: Discards a frame in which a byte is lost, doubled or swapped with the next
    title_zh: 丢弃字节丢失、重复或相邻字节颠倒的帧
    clause: [GJB 10895 5.3.3 c, GJB 10895 5.3.4]
    catches: [accepts-bad-checksum, loses-frame-after-error]
    steps:
      - save: {sound: "{{ encode({'data': victim}) | bytes }}"}
      # A byte inside the first group, and those on either side of its end. Each differs from the next.
      - for_each: [2, 8, 9]
        as: at
        steps:
          - {use: discarded, with: {bad: "{{ (sound[:at] + sound[at + 1:]) | hex }}"}}
          - {use: discarded, with: {bad: "{{ (sound[:at + 1] + sound[at:]) | hex }}"}}
          - {use: discarded, with: {bad: "{{ (sound[:at] + [sound[at + 1], sound[at]] + sound[at + 2:]) | hex }}"}}

  - id: bad-length-ignored
    title: Discards a frame whose data part has a length of 1 modulo 8
    title_zh: 丢弃数据部分长度模 8 余 1 的帧
    clause: [GJB 10895 A.2.2, GJB 10895 5.3.4]
    catches: accepts-bad-length
    steps:
      # These fill whole groups, so a zero byte more leaves the data and the FCS as they were.
      - for_each: [5, 12]
        steps: {use: discarded, with: {bad: "{{ encode({'data': pattern[:2 * item]})[:-2] }}00FB"}}

  - id: high-bit-ignored
    title: Discards a frame with bit 8 set in a byte of its data part
    title_zh: 丢弃数据部分存在比特 8 不为 0 的字节的帧
    clause: [GJB 10895 A.2.3, GJB 10895 5.3.4]
    catches: accepts-high-bit
    steps:
      - save: {sound: "{{ encode({'data': victim}) | bytes }}"}
      - for_each: range(1, sound | length - 1) | list
        as: at
        steps: {use: discarded, with: {bad: "{{ (sound[:at] + [sound[at] | bit_or(128)] + sound[at + 1:]) | hex }}"}}

  - id: bad-padding-ignored
    title: Discards a frame with a 1 among the bits that fill up its last byte
    title_zh: 丢弃最后 1 字节末尾应为 0 的比特不为 0 的帧
    clause: [GJB 10895 A.2.3, GJB 10895 5.3.4]
    catches: [accepts-bad-padding, checks-one-padding-bit]
    steps:
      # Table A.2: six to eleven bytes of data leave six bits down to one.
      - for_each: [6, 7, 8, 9, 10, 11]
        as: length
        steps:
          - save: {sound: "{{ encode({'data': pattern[:2 * length]}) | bytes }}"}
          - for_each: "[1, 2 ** (11 - length)] | unique | list"
            as: bit
            steps: {use: discarded, with: {bad: "{{ (sound[:-2] + [sound[-2] | bit_or(bit)]) | hex }}FB"}}

  - for_each:
      - {id: noise, what: noise, zh: 噪声, catches: deaf-after-frame, before: 00FF55AA7F80FB, from: 0, to: 0}
      - {id: false-head, what: a false head mark, zh: 虚假帧头标志, catches: keeps-first-head, before: 8A8A01028A, from: 0, to: 0}
      - {id: lost-tail, what: a frame that lost its tail mark, zh: 丢失帧尾标志的帧, catches: [keeps-first-head, needs-no-tail], before: "", from: 0, to: 15}
      - {id: lost-head, what: a frame that lost its head mark, zh: 丢失帧头标志的帧, catches: needs-no-head, before: FB, from: 1, to: 16}
      - {id: empty-frame, what: frames too short for an FCS, zh: 不足以容纳 FCS 的帧, catches: [loses-frame-after-error, hangs-on-empty-frame], before: 8AFB8A00FB8A0000FB, from: 0, to: 0}
    id: "resynchronises-after-{{ item.id }}"
    title: "Delivers nothing for {{ item.what }}, and keeps the next frame"
    title_zh: "不提交{{ item.zh }}，并正确接收下一帧"
    clause: [GJB 10895 A.2.1, GJB 10895 5.3.3 a, GJB 10895 5.3.4]
    catches: "{{ item.catches }}"
    steps:
      # `before`, and then these bytes of a sound frame of sixteen.
      - {use: discarded, with: {bad: "{{ item.before }}{{ encode({'data': victim})[2 * item['from']:2 * item.to] }}"}}

  - id: resynchronises-after-overflow
    title: Keeps the frame that follows a head mark and more bytes than any frame has
    title_zh: 帧头标志后出现超长数据时仍能正确接收下一帧
    clause: GJB 10895 A.2.1
    catches: hangs-on-overflow
    steps:
      - {use: discarded, with: {bad: "8A{{ '55' * (16 * (device.longest_data // 8) + 1) }}FB"}}
