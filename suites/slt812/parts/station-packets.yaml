# Messages of several frames: confirmed one by one (M2, M4), or as numbered packets (M3, M5).
format: 1

vars:
  # Long enough to see a frame that follows at once, and shorter than any station's timeout.
  pause: "{{ limit / 4 }}ms"
  long_query: "{{ device.requests | selectattr('function', 'eq', 0x38) | first | default(none) }}"

fragments:
  # Takes a message of `function` to its end, from the frame `opening` or else the next, and saves it as `message`.
  whole-message:
    - repeat: 4095
      until: not pieces
      steps:
        - save: {part: "{{ opening }}"}
        - when: index > 0 or opening is none
          expect: {fields: {function: "{{ function }}"}, save: part}
        - {use: take, with: {piece: "{{ part }}"}}
    - assert: {that: not message.problems, message: "{{ message.problem_messages | words('; ') }}"}
      cause: malformed message
    - {use: sound-addresses, with: {body: "{{ message }}", of_function: "{{ function }}"}}
  # Rules see frames, so the address groups of a `body` that came in several are judged here.
  sound-addresses:
    - for_each: body.elements | selectattr('code', 'defined') | selectattr('code', 'eq', 'ST') | list
      as: group
      steps:
        - assert:
            that: group.value | default('') in [device.station, device.spare_station] + device.relayed_stations
            message: "the body has data of the station {{ group.value | default('') }}, which is neither this one nor among its `relayed_stations`"
          cause: wrong address in the body
        - assert:
            that: of_function not in series or group.class is defined
            message: no class follows the address; table 13 puts one there
          cause: no class in a series
  # The `message` of `function` has been confirmed, and so is over.
  not-repeated:
    - silence: {for: "{{ past_retry }}", match: {fields: {function: "{{ function }}", serial: "{{ message.serial }}"}}}
      cause: repeats what was confirmed
  # Saves as `first` the first frame of a long message, which `item` says how to get.
  open-long:
    - when: item.action is defined
      then:
        - {when: item.action == 'send-frames', action: send-frames}
        - {when: item.action == 'send-packets', action: send-packets}
        - expect:
            where: frame.function in reports and (frame.end | default('') == 'etb' or frame.divs is defined or frame.packets is defined)
            message: the first frame of a long report must come
            save: first
          cause: no report
      else:
        - use: online
        - {use: ask, with: {function: "{{ item.function }}", body: "{{ item.body }}"}}
        - save: {first: "{{ answer }}"}
  # The same, for a message whose frames are confirmed one by one.
  open-stepwise:
    - use: open-long
    - when: first.end != 'etb' or first.packets is defined
      then:
        - {use: whole-message, with: {function: "{{ first.function }}", opening: "{{ first }}"}}
        - skip: the message did not come frame by frame
  # Saves all the packets of a message as `packets`, unconfirmed.
  gather-packets:
    - use: open-long
    - save: {packets: "{{ [first] }}", count: "{{ first.packets | default(first.divs | default(0)) }}"}
    - when: count == 0
      then:
        - {use: whole-message, with: {function: "{{ first.function }}", opening: "{{ first }}"}}
        - skip: the message did not come as numbered packets
    - when: count > 1
      repeat: "{{ count - 1 }}"
      steps:
        - expect: {fields: {function: "{{ first.function }}"}, save: packet}
        - save: {packets: "{{ packets + [packet] }}"}
    - save: {whole: "{{ protocol.join(packets | map(attribute='hex') | list) }}"}
    - assert: {that: not whole.problems, message: "{{ whole.problem_messages | words('; ') }}"}
      cause: malformed message
    - {use: sound-addresses, with: {body: "{{ whole }}", of_function: "{{ first.function }}"}}
  confirm-packets:
    - {use: acknowledge, with: {to: "{{ packets[-1] }}", end: esc, serial: "{{ whole.serial }}"}}
  nothing-more:
    - silence: {for: "{{ pause }}", match: {fields: {function: "{{ first.function }}"}}}

cases:
  - id: "{{ item.id }}-packets"
    title: "Sends the packets of {{ item.title }} in order, and takes one confirmation for them all"
    title_zh: "{{ item.title_zh }}的各数据包依次连续发送，只需一次确认"
    clause: ["{{ item.clause }}", SL/T 812.1 6.3.2.2, SL/T 812.1 7.1.4, SL/T 812.1 7.3.4.2.8, SL/T 812.1 7.3.4.3.4 b,
             SL/T 812.1 7.3.3.3.1 packets]
    requires: {that: item.possible, message: pictures (36H) are not claimed in this mode}
    catches: misnumbers-packets
    for_each: &packet-modes
      - {id: report, title: a report (M3), title_zh: 自报（M3）, clause: SL/T 812.1 6.3.2.4 c, action: send-packets,
         possible: "{{ 0x36 in device.functions and device.work_mode != 'report' }}"}
      - {id: answer, title: an answer (M5), title_zh: 响应（M5）, clause: SL/T 812.1 6.3.2.4 e, function: 0x36,
         body: {mode: 5}, possible: "{{ 0x36 in device.functions and addressable }}"}
    steps:
      - use: gather-packets
      - use: confirm-packets
      - for_each: packets
        as: packet
        steps:
          - assert:
              that: >-
                [packet.packets, packet.packet, packet.end] == [count, index + 1, 'etx' if index + 1 == count else 'etb']
                if format1 else packet.divs == count - index and packet.mode == (3 if item.id == 'report' else 5)
              message: "packet {{ index + 1 }} of {{ count }} has the wrong number, mode or end character; packets must count up, and only the last ends the message"
      - silence: {for: "{{ past_retry }}", match: {hex: "{{ packets[-1].hex }}"}}
        cause: repeats what was confirmed

  - id: "{{ item.id }}-packet-resent"
    title: "Sends just the packet of {{ item.title }} that a NAK asks for, twice if need be"
    title_zh: "{{ item.title_zh }}收到 NAK 后只重发相应序列号的数据包"
    clause: ["{{ item.clause }}", SL/T 812.1 6.3.2.2]
    requires:
      - {that: item.possible, message: pictures (36H) are not claimed in this mode}
      - {that: format1, message: format II has no NAK}
    catches: [ignores-nak, resends-all]
    for_each: *packet-modes
    steps:
      - use: gather-packets
      - save: {wanted: "{{ packets[(count - 1) // 2] }}"}
      - repeat: 2
        steps:
          - {use: draft-confirmation, with: {to: "{{ wanted }}", end: nak, serial: "{{ whole.serial }}"}}
          - send: {fields: "{{ composed | merge({'packet': wanted.packet}) }}"}
          - expect: {fields: {function: "{{ first.function }}"}, save: again}
          - assert:
              that: "[again.packets, again.packet, again.data] == [count, wanted.packet, wanted.data]"
              message: "packet {{ wanted.packet }} was asked for again, and another came; only that one must"
          - use: nothing-more
      - use: confirm-packets

  - id: "{{ item.id }}-picture-is-jpeg"
    title: "Sends a whole JPEG as the picture of {{ item.title }}"
    title_zh: "{{ item.title_zh }}的图片信息为完整的 JPG 数据"
    clause: SL/T 812.1 E
    requires: {that: item.possible, message: pictures (36H) are not claimed in this mode}
    catches: picture-cut-short
    for_each: *packet-modes
    steps:
      - use: gather-packets
      - use: confirm-packets
      - save: {pictures: "{{ whole.elements | selectattr('code', 'defined') | selectattr('code', 'eq', 'PIC') | selectattr('data', 'defined') | list }}"}
      - {when: not pictures, skip: no element PIC (F3H) can be read from the message}
      - save: {picture: "{{ pictures[0].data | replace(' ', '') }}"}
      # Format II does not say whether a picture goes low byte first too.
      - assert:
          that: picture | matches('FFD8FF(..)*FFD9(..)*') or (not format1 and picture | matches('(..)*D9FF(..)*FFD8FF'))
          message: the picture lacks the start (FFD8H) or the end (FFD9H) of a JPEG; table E.1 wants that format
        cause: picture is no JPEG

  # 6.3.3.3 b has any frame repeated, and 6.3.2.4 b leaves a message of several to the next communication.
  - id: repeats-later-frame
    title: Repeats the second frame of a long report (M2) when it is not confirmed
    title_zh: 多帧自报（M2）的第 2 帧未被确认时重发该帧
    clause: SL/T 812.1 6.3.3.3
    level: should
    requires:
      - {that: provokable, message: no confirmed report is claimed}
      - {that: format1, message: format II has no ACK}
    catches: repeats-first-frame-only
    steps:
      - {use: open-stepwise, with: {item: {action: send-frames}}}
      - {use: take, with: {piece: "{{ first }}"}}
      - expect: {fields: {function: "{{ first.function }}"}, save: second}
      - expect: {hex: "{{ second.hex }}", timeout: "{{ past_retry }}", message: a frame without a valid answer must be repeated}
        cause: too few repeats
      - {use: whole-message, with: {function: "{{ first.function }}", opening: "{{ second }}"}}

  - id: "{{ item.id }}-frame-by-frame"
    title: "Sends each frame of {{ item.title }} only after ACK for the last{{ item.more }}"
    title_zh: "{{ item.title_zh }}收到 ACK 后才发送下一帧"
    clause: "{{ item.clause }}"
    requires:
      - {that: item.possible, message: "{{ item.lacking }}"}
      - {that: format1, message: format II has no ACK}
    catches: "{{ item.faults }}"
    for_each:
      - {id: report, title: a long report (M2), more: "", title_zh: 多帧自报（M2）, action: send-frames, faults: [runs-ahead],
         clause: [SL/T 812.1 6.3.2.4 b, SL/T 812.1 6.3.3.4 a], possible: "{{ provokable }}", lacking: no confirmed report is claimed}
      - {id: answer, title: a long answer (M4), more: ", and again after NAK", title_zh: 多帧响应（M4）, function: 0x38,
         body: {data: "{{ long_query.data if long_query else '' }}"}, faults: [runs-ahead, ignores-nak],
         clause: [SL/T 812.1 6.3.2.4 d, SL/T 812.1 6.3.3.2 e, SL/T 812.1 6.3.3.4 a],
         possible: "{{ addressable and long_query is not none }}", lacking: "`requests` has none for 38H"}
    steps:
      - use: open-stepwise
      - use: nothing-more
      - {use: take, with: {piece: "{{ first }}"}}
      - expect: {fields: {function: "{{ first.function }}"}, save: second}
      - when: item.id == 'answer'
        then:
          - {use: acknowledge, with: {to: "{{ second }}", end: nak, serial: "{{ first.serial }}"}}
          - expect: {hex: "{{ second.hex }}", message: a NAK must bring the same frame again}
      - {use: take, with: {piece: "{{ second }}"}}
      - repeat: 4095
        when: pieces
        until: not pieces
        steps:
          - expect: {fields: {function: "{{ first.function }}"}}
          - {use: take, with: {piece: "{{ frame }}"}}
      - assert: {that: not message.problems, message: "{{ message.problem_messages | words('; ') }}"}
        cause: malformed message
