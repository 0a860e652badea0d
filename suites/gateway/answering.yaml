# The gateway's responses to its sensors. The specification gives their forms, and that FFH or 11 means success.
# It does not say that a damaged frame is answered at all, nor what a repeat gets.
format: 1

fragments:
  # After a frame with a flaw, silence will do, and so will a refusal of the right form.
  not-accepted:
    - use: take-answer
    - when: answer is not none
      assert:
        - {that: is_refused, message: "a frame with {{ flaw | words }} got a response that does not say failure"}
        - that: answer.type == response and answer.sensor_id == sensor
          message: the refusal is for another sensor or another type of packet

  accepted-in-fragments:
    - use: make-fragments
    - {for_each: pieces, as: packet, steps: {use: accepted}}

cases:
  - id: "{{ item.kind }}-answered"
    title: Answers {{ item.what }} with success, to the sensor that sent it
    title_zh: 对{{ item.what_zh }}向发送它的传感器响应成功
    # Each has the table of its response, and then its own.
    for_each: &kinds
      - {kind: data, what: a data packet, what_zh: 监测数据报文, clause: [gateway table 5-8, gateway table 5-6], unit: 21, faults: []}
      - {kind: alarm, what: an alarm, what_zh: 告警数据报文, clause: [gateway table 5-11, gateway table 5-9], unit: 42, faults: [one-response-type]}
      - {kind: file, what: a file, what_zh: 文件数据报文, clause: [gateway table 5-14, gateway table 5-12], unit: 63, faults: [one-response-type]}
    clause: "{{ item.clause + ['gateway table 5-5'] }}"
    requires: &answers
      that: item.kind in device.packet_types and (item.kind ~ '-response') in device.packet_types
      message: &undeclared the device file leaves this out of packet_types
    catches: "{{ ['status-one', 'answers-first-sensor'] + item.faults }}"
    steps:
      - for_each: device.sensor_ids + device.sensor_ids
        as: sensor
        steps: [{use: make, with: {kind: "{{ item.kind }}"}}, {use: accepted}]

  - id: longest-{{ item.kind }}-answered
    title: Accepts {{ item.what }} of 1400 bytes in one frame
    title_zh: 接受 1400 字节、未分片的{{ item.what_zh }}
    for_each: *kinds
    clause: ["{{ item.clause[0] }}", gateway fragment indicator]
    requires: *answers
    catches: small-buffer
    steps: [{use: make, with: {kind: "{{ item.kind }}", length: 1400}}, {use: accepted}]

  - id: parameter-forms
    title: Accepts 1 to 15 parameters, with lengths of every form
    title_zh: 接受 1 至 15 个参量及各种形式的数据长度字段
    clause: [gateway table 5-7, gateway table 5-8]
    requires: &answers-data {that: "'data-response' in device.packet_types", message: *undeclared}
    catches: [short-lengths-only, few-parameters-only]
    steps:
      - use: make-forms
      - {for_each: forms, as: packet, steps: {use: accepted}}

  - id: "{{ item.kind }}-fragments-answered"
    title: Acknowledges each fragment of {{ item.what }}
    title_zh: 对{{ item.what_zh }}的每个分片应答接收正确
    for_each: *kinds
    clause: [gateway table 5-15, gateway table 5-16, gateway table 5-17]
    requires: {that: "item.kind in device.packet_types and 'fragment-response' in device.packet_types", message: *undeclared}
    catches: [acknowledges-next-piece, constant-unit, answers-first-sensor]
    steps:
      - for_each: device.sensor_ids
        as: sensor
        steps: {use: accepted-in-fragments, with: {kind: "{{ item.kind }}", length: 3000, unit: "{{ item.unit }}"}}

  - id: many-fragments-answered
    title: Acknowledges each of 127 fragments of one unit
    title_zh: 对同一业务数据单元的 127 个分片逐一应答
    clause: [gateway table 5-15, gateway table 5-17]
    requires: &answers-fragments {that: "'fragment-response' in device.packet_types", message: *undeclared}
    catches: six-bit-piece
    steps: {use: accepted-in-fragments, with: {kind: "{{ long_kind }}", length: "{{ 127 * 12 + 9 }}", piece_length: 12, unit: 1}}

  # Table 5-17 may mean only that the field is defined as in table 5-15.
  - id: priority-answered
    title: Acknowledges a fragment at the fragment's priority
    title_zh: 分片应答的 Priority 与分片一致
    clause: gateway table 5-17
    level: should
    requires: *answers-fragments
    catches: low-priority-only
    steps:
      - for_each: [true, false]
        as: high_priority
        steps:
          - {use: make-fragments, with: {kind: "{{ long_kind }}", length: 1500, unit: "{{ 2 + index }}"}}
          - for_each: pieces
            as: packet
            steps:
              - use: accepted
              - assert: {that: frame.fragment.high_priority == high_priority, message: the acknowledgement has another priority than its fragment}

  # Table 5-15 defines the FLAG 00, and nothing says when a sensor uses it.
  - id: whole-fragment-answered
    title: Acknowledges a fragment whose FLAG says that it is the whole unit
    title_zh: 对 FLAG 为 00 的分片应答接收正确
    clause: [gateway table 5-15, gateway table 5-16]
    level: should
    requires: *answers-fragments
    catches: refuses-whole-fragment
    steps: {use: accepted-in-fragments, with: {unit: 4}}

  - id: damaged-{{ item.kind }}-not-accepted
    title: Does not answer {{ item.what }} with success if its CRC is wrong, and accepts it when it comes sound
    title_zh: "{{ item.what_zh }} CRC 错误时不响应成功，重发正确后予以接受"
    for_each: *kinds
    clause: [gateway check, "{{ item.clause[0] }}"]
    requires: *answers
    catches: &careless [accepts-bad-checksum, checks-half-the-checksum, deaf-after-error]
    steps:
      # Each byte of the CRC, and the last of the content.
      - for_each: &places [-1, -2, -3]
        as: place
        steps:
          - {use: make, with: {kind: "{{ item.kind }}"}}
          - send: {fields: "{{ packet }}", damage: {flip: "{{ place }}"}}
          - {use: not-accepted, with: {flaw: a wrong CRC, response: "{{ item.kind }}-response"}}
          - use: accepted

  - id: damaged-fragment-not-accepted
    title: Does not acknowledge a fragment as right if its CRC is wrong, and accepts it when it comes sound
    title_zh: 分片 CRC 错误时不应答接收正确，重发正确后予以接受
    clause: [gateway check, gateway table 5-17]
    requires: *answers-fragments
    catches: *careless
    steps:
      - {use: make-fragments, with: {kind: "{{ long_kind }}", length: 3000, unit: 5}}
      - for_each: *places
        as: place
        steps:
          - save: {packet: "{{ pieces[index] }}"}
          - send: {fields: "{{ packet }}", damage: {flip: "{{ place }}"}}
          - {use: not-accepted, with: {flaw: a wrong CRC, response: fragment-response}}
          - use: accepted

  - id: "{{ item.id }}-not-accepted"
    title: Does not answer a frame with {{ item.what }} with success, and accepts the next
    title_zh: 对{{ item.what_zh }}的报文不响应成功，并接受下一帧
    for_each:
      - {id: cut-frame, what: its end missing, what_zh: 不完整, faults: deaf-after-error}
      - {id: wrong-count, what: fewer parameters than it counts, what_zh: 参量少于参量个数, faults: [accepts-bad-length, deaf-after-error]}
      - {id: undefined-type, what: the undefined packet type 111, what_zh: 报文类型为 111, faults: answers-any-type}
    clause: gateway table 5-4
    level: should
    requires: *answers-data
    catches: "{{ item.faults }}"
    steps:
      - use: make
      - {when: item.id == 'cut-frame', send: {fields: "{{ packet }}", damage: {truncate: 15}}}
      - {when: item.id == 'wrong-count', send: {fields: "{{ packet | merge({'count': 3}) }}"}}
      - when: item.id == 'undefined-type'
        then:
          - save: {checked: "{{ encode(packet)[:12] }}27{{ encode(packet)[14:-4] }}"}
          - send: {hex: "{{ checked }}{{ protocol.crc(checked) }}"}
      - {use: not-accepted, with: {flaw: "{{ item.what }}", response: data-response}}
      - use: accepted

  - id: repeated-data-answered
    title: Answers a data packet again when it is repeated, as after a lost response
    title_zh: 对重发的监测数据报文再次响应成功
    clause: gateway table 5-8
    level: should
    requires: *answers-data
    catches: refuses-repeats
    steps: [{use: make}, {use: accepted}, {use: accepted}]

  - id: repeated-fragment-answered
    title: Acknowledges a fragment again when it is repeated, as after a lost response
    title_zh: 对重发的分片再次应答接收正确
    clause: gateway table 5-17
    level: should
    requires: *answers-fragments
    catches: refuses-repeats
    steps:
      - {use: make-fragments, with: {kind: "{{ long_kind }}", length: 3000, unit: 6}}
      - {for_each: pieces, as: packet, steps: [{use: accepted}, {use: accepted}]}

  # A response names no packet, so a sensor would take a second one for that to its next.
  - id: "{{ item.kind }}-answered-once"
    title: Answers {{ item.what }} only once
    title_zh: 对{{ item.what_zh }}只响应一次
    for_each: *kinds
    clause: "{{ item.clause[0] }}"
    level: should
    requires: *answers
    cause: answered twice
    catches: answers-twice
    steps:
      - {use: make, with: {kind: "{{ item.kind }}"}}
      - use: accepted
      - silence: &no-response {for: "{{ device.response_timeout }}", match: {fields: {type: {one_of: "{{ responses }}"}}}}

  - id: response-not-answered
    title: Does not answer a sensor's response
    title_zh: 不对传感器的响应报文再作响应
    clause: gateway table 5-4
    level: should
    requires: *answers-data
    catches: answers-any-type
    steps:
      - send: {fields: {sensor_id: "{{ sensor }}", count: 1, type: data-response, status: 255}}
      - silence: *no-response
      - use: make
      - use: accepted
