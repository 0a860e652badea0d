format: 1
suite: gjb10895/sender
title: GJB 10895-2023 sender
title_zh: GJB 10895-2023 发送端
role: sender
simulator: gjb10895-sender
include: carrying.yaml
links:
  main: serial://?baud=9600&frame=8N1
  source: {url: "serial://?baud=9600&frame=8N1", protocol: raw}
actions:
  transmit: {summary: "Send its own data, as in service, until the case ends", unprompted: 60s}
  send-data: {summary: Send the hex `data` as one block}
# A sender in service may leave the line no silence to speak of.
quiet: 0ms
unasked: allow

vars:
  coding_clauses: [GJB 10895 A.1.3, GJB 10895 A.1.4]
  spoils_any: [swapped-checksum, inverted-checksum, high-bit-set, no-tail, one-block-behind]
  spoils_whole_groups: [extra-byte]
  spoils_last_group: [bad-padding, short-last-group]
  spoils_marks: drops-mark-bytes
  spoils_long: [truncates-data, cuts-long-data]

selftest:
  - {name: at-the-rate-limit, device: {fcs: uncomplemented, fcs_order: high-first, simulation: {frame_interval: 96char}}}
  - {name: over-tcp, links: {main: "tcp://", source: "tcp://"}}

fragments:
  carry:
    # What is sent before there is a connection would be lost.
    - when: link.medium == 'tcp' and (link.dials or links.source.wired)
      then: [connect: {link: main}, wait: 50ms]
    - when: links.source.wired
      then: {send: {link: source, hex: "{{ data }}"}}
      else: {action: send-data, with: {data: "{{ data }}"}}
    # Frames of its own may come between.
    - expect: {fields: {data: "{{ data }}"}, skip_others: true, message: no sound frame carried the data}

  # Gives the source each of `blocks`, with no more than the pause that ends one. Saves the last as `fed`.
  feed:
    - for_each: blocks
      as: data
      steps: {send: {link: source, hex: "{{ data }}", after: {min: "{{ device.block_gap }}"}, save: fed}}

rules:
  - id: well-formed
    title: Sends frames with both marks, a possible length, zero bits where they belong and the right FCS
    title_zh: 帧的标志、长度、0 比特和 FCS 均正确
    clause: [GJB 10895 5.3.1, GJB 10895 5.3.2 b, GJB 10895 A.1.3, GJB 10895 A.1.5, GJB 10895 B]
    catches: [swapped-checksum, inverted-checksum, high-bit-set, bad-padding, extra-byte, short-last-group]
    link: main
    valid: true
  - id: nothing-between-frames
    title: Sends nothing outside its frames
    title_zh: 帧之间不发送多余字节
    clause: GJB 10895 5.3.2 c
    level: should
    catches: stray-byte
    link: main
    on: stray
    # Before the first frame, we may have come in on the middle of one.
    when: previous is not none
    assert: {that: not frame.bytes, message: "{{ frame.hex }} belongs to no frame"}

cases:
  - id: each-block-once
    title: Sends each block of data once
    title_zh: 每次发送的数据只组帧发送一次
    clause: [GJB 10895 5.2, GJB 10895 5.3.2 c]
    catches: [sends-twice, checksum-not-reset]
    steps:
      - for_each: ["{{ pattern[4:20] }}", "{{ pattern[6:26] }}"]
        as: data
        steps:
          - use: carry
          - silence: {link: main, for: "{{ device.response_timeout }}", match: {fields: {data: "{{ data }}"}}}
            cause: block sent twice

  # The standard asks for a link that keeps up with the source's average rate, and says nothing of a queue or of order.
  - id: blocks-while-busy
    title: Sends the blocks that it gets while it is sending, in their order
    title_zh: 发送期间收到的数据不丢失，且按顺序发送
    clause: GJB 10895 5.2
    level: should
    needs: paced
    catches: [swaps-when-busy, drops-when-busy]
    steps:
      - save: {blocks: [A1B2, C3D4E5]}
      # On an idle line, to see that the pause ends a block.
      - use: feed
      - for_each: blocks
        as: data
        steps:
          - expect: {fields: {data: "{{ data }}"}, skip_others: true, optional: true, save: alone}
          - {inconclusive: "two blocks {{ device.block_gap }} apart did not come as two frames; raise `block_gap`", when: alone is none}
      - save: {blocks: "{{ [longest] + blocks }}"}
      - use: feed
      - save: {carried: []}
      - for_each: blocks
        as: data
        steps:
          - expect: {where: frame.data in blocks, skip_others: true, message: each of three blocks should come in a frame}
          - save: {carried: "{{ carried + [frame] }}"}
      - save: {order: "{{ carried | map(attribute='data') | list }}"}
      - assert:
          that: order == blocks
          message: "blocks of {{ device.longest_data }}, 2 and 3 bytes came as frames with {{ order[0] | length // 2 }}, {{ order[1] | length // 2 }} and {{ order[2] | length // 2 }}"
      - when: fed.wire.end.latest_ms + (device.block_gap | ms) > carried[0].wire.end.earliest_ms
        skip: {reason: "the longest frame was out before two more blocks had ended; lower `block_gap` or the baud rate", cause: rig-cannot}

  - id: own-frames
    title: Sends sound frames in service
    title_zh: 工作时发送正确的数据帧
    clause: [GJB 10895 5.3.1, GJB 10895 5.3.2 b]
    catches: [swapped-checksum, high-bit-set, bad-padding, no-tail]
    steps:
      - action: transmit
      - repeat: 5
        steps: {expect: {timeout: 60s}}

  - id: data-rate
    title: Produces data at no more than three quarters of the link's rate
    title_zh: 链路速率比数据源平均速率高三分之一以上
    clause: GJB 10895 5.3.5 link
    kind: timing
    requires: {that: link.baud, message: the link has no baud rate}
    catches: [overloads-link, rate-just-high]
    steps:
      - action: transmit
      - expect: {timeout: 60s, save: first}
      - save: {total: 0}
      - repeat: "{{ device.rate_frames }}"
        steps:
          - save: {total: "{{ total + (frame.data | length) // 2 }}"}
          - expect: {timeout: 60s}
      - measure: {name: "time for {{ total }} bytes of data", from: first.wire.start, to: frame, min: "{{ total * 4 / 3 }}char"}
