# How a centre confirms what a station sends by itself (M1 to M3).
format: 1

fragments:
  nothing-said:
    - silence: {for: "{{ past_answer }}", match: {fields: {function: "{{ function }}"}}}
  # Sends the `packets`, but for those whose numbers are in `lost`.
  send-packets:
    - for_each: packets
      as: packet
      steps:
        - {when: index + 1 not in lost, send: {fields: "{{ packet }}"}}
  # Takes a NAK for one of the packets `lost`, and saves it as `nak`.
  denied:
    - expect: {fields: {function: 0x36}, timeout: "{{ 2 * limit + slack }}ms", save: nak}
    - cause: &not-denied "{{ 'wrong packet asked for' if nak.end | default('') == 'nak' else 'missing packet not asked for' }}"
      assert:
        - {that: nak.end == 'nak', message: "packets {{ lost | join(', ') }} are missing, and the answer ends in {{ nak.end | upper }}; it must be NAK"}
        - that: nak.packet | default(0) in lost and nak.packets == packets | length
          message: "packets {{ lost | join(', ') }} are missing, and the NAK is for {{ nak.packet | default(none) }}; it must be for one of them"
  packets-confirmed:
    - use: confirmed
    - assert:
        that: >-
          [answer.packets | default(0), answer.packet | default(0)] == [packets | length] * 2 if format1
          else answer.divs | default(0) == 1
        message: the confirmation does not carry the number of the last packet

cases:
  - id: "confirms-{{ item.id }}"
    title: "Confirms the {{ item.id | replace('-', ' ') }} ({{ item.function | hex }}H) with its serial number"
    title_zh: "以相同流水号确认{{ item.title_zh }}（{{ item.function | hex }}H）"
    clause: ["{{ item.clause }}", SL/T 812.1 5.2.1.1 a, SL/T 812.1 6.3.2.4 b, SL/T 812.1 7.3.3.3.1 confirmation,
             SL/T 812.1 6.3.3.4 c]
    requires: {that: addressable and item.function in device.functions, message: the function is not claimed}
    about: setup
    catches: "{{ ['wrong-serial', 'wrong-end'] + (['wants-other-crc'] if format1 else []) }}"
    for_each:
      - {id: test-report, function: 0x30, title_zh: 测试报, clause: SL/T 812.1 G.3.3}
      - {id: series-report, function: 0x31, title_zh: 均匀时段水文信息报, clause: SL/T 812.1 H}
      - {id: timed-report, function: 0x32, title_zh: 定时报, clause: SL/T 812.1 G.3.4}
      - {id: triggered-report, function: 0x33, title_zh: 加报报, clause: SL/T 812.1 H}
      - {id: hourly-report, function: 0x34, title_zh: 小时报, clause: SL/T 812.1 H}
      - {id: manual-report, function: 0x35, title_zh: 人工置数报, clause: SL/T 812.1 H}
      - {id: configuration-report, function: 0x41, title_zh: 自报基本配置表, clause: SL/T 812.1 G.3.8 self-report}
    steps:
      - use: number
      # The standard gives no bodies for 31H and 35H; these follow table 13 and annex E.
      - save:
          bodies:
            "31": "{{ [sender, observed, {'code': 'DRxnn', 'value': '000005'}, readings[1]] }}"
            "35": [{code: RGZS, data: "{{ 'Z 3.80 ' | hex }}"}]
            "41": ["{{ address }}", {id: 0C, data: "02"}]
          elements: "{{ bodies[item.function | hex] | default([sender, observed] + readings) }}"
      - {use: report, with: {change: {function: "{{ item.function }}", elements: "{{ elements }}"}}}

  - id: confirms-any-serial
    title: Confirms serial numbers across the wrap from 65535 to 1
    title_zh: 流水号由 FFFFH 循环到 0001H 时仍正确确认
    clause: [SL/T 812.1 7.3.3.3.1 range, SL/T 812.1 7.3.3.3.1 confirmation]
    requires: &reports {that: addressable, message: no report is claimed}
    catches: signed-serial
    steps:
      - for_each: [65534, 65535, 1]
        as: next
        steps: [{use: report, with: {change: {serial: "{{ next }}"}}}]

  - id: confirms-repeat
    title: Confirms a report again when it is repeated
    title_zh: 对重发的报文再次确认
    clause: [SL/T 812.1 6.3.2.4 b, SL/T 812.1 7.3.3.3.1 repeat]
    requires: *reports
    catches: ignores-repeat
    steps:
      - {use: report, with: {change: {}}}
      - save: {again: "{{ sample | merge({'fcb': 2}) }}"}
      - {use: report, with: {change: "{{ again }}"}}

  - id: "takes-{{ item.id }}"
    title: "Confirms a report with {{ item.title }}"
    title_zh: "确认带有{{ item.title_zh }}的报文"
    clause: "{{ item.clause }}"
    level: "{{ item.level | default('must') }}"
    requires: *reports
    catches: plain-reports-only
    for_each:
      - {id: negative-value, title: a negative value, title_zh: 负数, clause: SL/T 812.1 7.3.2.3.4}
      - {id: two-times, title: two observation times, title_zh: 两个监测时间组, clause: SL/T 812.1 7.3.3.3.7}
      - {id: two-stations, title: the data of two stations, title_zh: 两个遥测站数据, clause: SL/T 812.1 7.3.3.3.4}
      - {id: invalid-samples, title: a series that has invalid samples, title_zh: 含非法数据的时段组合数据, clause: SL/T 812.1 E}
      - {id: own-element, title: a user-defined element, title_zh: 自定义信息元素, clause: SL/T 812.1 7.3.2.3.3, level: should}
    steps:
      - use: number
      - save:
          earlier: {code: TT, value: "{{ (now() - 3600) | date(stamp[:observed.value | length], device.utc_offset) }}"}
          before:
            negative-value: ["{{ observed }}", {code: AI, value: "-4.2"}]
            two-times: ["{{ earlier }}", {code: Z, value: "3.75"}, "{{ observed }}"]
            two-stations: ["{{ observed }}", {code: Z, value: "3.75"}, "{{ sender | merge({'value': device.spare_station}) }}",
                           "{{ observed }}"]
            invalid-samples: ["{{ observed }}", {code: DRP, data: 05 00 00 14 FF FF 00 00 00 00 00 00}]
            own-element: ["{{ observed }}", {id: FF01, value: "1.5"}]
      - {use: report, with: {change: {elements: "{{ [sender] + before[item.id] + readings }}"}}}

  - id: keep-alive-unanswered
    title: Does not answer a keep-alive
    title_zh: 不应答链路维持报
    clause: SL/T 812.1 G.3.2
    level: "{{ annex_level }}"
    requires: *reports
    catches: answers-keep-alive
    steps:
      - {use: report, with: {change: {}}}
      - use: begin
      - use: keep-alive
      - {use: nothing-said, with: {function: 0x2F}}
      - save: {fresh: false}
      - {use: report, with: {change: {}}}

  - id: unconfirmed-report-unanswered
    title: Does not answer a report of mode M1
    title_zh: 不应答 M1 模式的自报报文
    clause: SL/T 812.1 6.3.2.4 a
    requires: *reports
    catches: answers-unconfirmed
    steps:
      - use: begin
      - use: draft
      - send: {fields: "{{ sample | merge({'end': 'eot', 'mode': 1}) }}"}
      - {use: nothing-said, with: {function: "{{ usual }}"}}
      - save: {fresh: false}
      - {use: report, with: {change: {}}}

  - id: acknowledges-each-frame
    title: Answers a frame that ends in ETB with ACK, and the last with EOT or ESC
    title_zh: 对 ETB 结束的帧回答 ACK，对最后一帧回答 EOT 或 ESC
    clause: [SL/T 812.1 7.3.4.2.3, SL/T 812.1 6.3.2.4 b, SL/T 812.1 7.1.4]
    requires: [*reports, {that: format1, message: format II has no ACK}]
    catches: ends-early
    steps:
      - use: begin
      - use: draft
      - for_each: protocol.split(sample, 32 if device.frame == 'hex' else 56)
        as: part
        steps:
          - send: {fields: "{{ part | merge({'packets': none, 'packet': none}) }}"}
          - {when: part.end == 'etb', expect: {fields: {function: "{{ usual }}", end: ack, serial: "{{ sample.serial }}"}}}
      - use: confirmed

  - id: confirms-packets-once
    title: Confirms all the packets of a report once, after the last (M3)
    title_zh: 正确接收全部数据包后只回答一次确认（M3）
    clause: [SL/T 812.1 6.3.2.4 c, SL/T 812.1 6.3.2.2, SL/T 812.1 7.3.4.2.8, SL/T 812.1 7.3.4.3.4 b, SL/T 812.1 7.3.3.3.1 packets]
    requires: &pictures {that: addressable and 0x36 in device.functions, message: pictures (36H) are not claimed}
    catches: confirms-each-packet
    steps:
      - use: begin
      - {use: draft-packets, with: {mode: 3}}
      - {use: send-packets, with: {lost: []}}
      - use: packets-confirmed
      - {use: nothing-said, with: {function: 0x36}}

  - id: "asks-for-{{ item.id }}"
    title: "Asks by NAK for {{ item.title }}, and then confirms"
    title_zh: "以 NAK 要求重发{{ item.title_zh }}，收齐后确认"
    clause: [SL/T 812.1 6.3.2.4 c, SL/T 812.1 6.3.2.2]
    requires: [*pictures, &naks {that: format1, message: format II has no NAK}]
    catches: [overlooks-loss, naks-wrong-packet]
    for_each:
      - {id: lost-packet, lost: [2], title: a packet that was lost, title_zh: 丢失的数据包}
      - {id: damaged-packet, lost: [3], title: a packet that was damaged, title_zh: 错误的数据包}
      - {id: each-lost-packet, lost: [2, 3], title: each of two lost packets in turn, title_zh: 丢失的每一个数据包}
    steps:
      - save: {lost: "{{ item.lost }}"}
      - use: begin
      - {use: draft-packets, with: {mode: 3}}
      - when: item.id == 'damaged-packet'
        then:
          - {use: send-packets, with: {lost: [3, 4]}}
          - send: {fields: "{{ packets[2] }}", damage: checksum}
          - send: {fields: "{{ packets[3] }}"}
        else: {use: send-packets}
      - repeat: "{{ item.lost | length }}"
        steps:
          - use: denied
          - send: {fields: "{{ packets[nak.packet - 1] | merge({'end': 'etx'}) }}"}
          - save: {lost: "{{ lost | reject('eq', nak.packet) | list }}"}
      - use: packets-confirmed

  - id: asks-at-most-twice
    title: Has a packet sent again twice at most
    title_zh: 同一数据包最多要求重发 2 次
    clause: [SL/T 812.1 6.3.2.4 c, SL/T 812.1 6.3.3.3]
    requires: [*pictures, *naks]
    catches: naks-for-ever
    steps:
      - use: begin
      - {use: draft-packets, with: {mode: 3}}
      - {use: send-packets, with: {lost: [2]}}
      - {use: denied, with: {lost: [2]}}
      - retries:
          of: nak
          match: {fields: {function: 0x36, end: nak}}
          same: [packet]
          count: {min: 0, max: "{{ device.most_repeats - 1 }}"}
          quiet: "{{ 2 * limit + slack }}ms"
          answer: [{send: {fields: "{{ packets[1] | merge({'end': 'etx'}) }}", damage: checksum}}]

  - id: unfinished-message-unconfirmed
    title: Does not confirm a message whose last packet never comes
    title_zh: 最后一包丢失时不予确认
    clause: [SL/T 812.1 6.3.2.4 c, SL/T 812.1 6.3.3.2 d]
    requires: *pictures
    catches: overlooks-loss
    steps:
      - use: begin
      - {use: draft-packets, with: {mode: 3}}
      - {use: send-packets, with: {lost: [4]}}
      # 6.3.2.4 c has it ask for the packet, and 6.3.3.2 d has it give up: either will do.
      - expect: {fields: {function: 0x36}, optional: true, timeout: "{{ 2 * limit + slack }}ms", save: nak}
      - when: nak is not none
        then:
          - assert: {that: "format1 and nak.end == 'nak' and nak.packet | default(0) == 4", message: "the centre answered a message that lacks its last packet; it must ask for that, or say nothing"}
            cause: *not-denied
          - send: {fields: "{{ packets[3] }}"}
          - use: packets-confirmed
        else:
          - save: {fresh: false}
          - {use: report, with: {change: {}}}
