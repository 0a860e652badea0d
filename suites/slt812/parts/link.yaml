# What holds for either end of an SL/T 812.1 link, in every frame format.
format: 1
protocol: "slt812-{{ device.frame }}"
clauses: ../clauses.yaml
readings: [crc, data_length, byte_order, observation_time, long_length, hold_time, timer_tolerance, annex_g, most_repeats]
timeout: "{{ 2 * (device.response_timeout | ms) }}ms"
frame_timeout: "{{ [200, (device.response_timeout | ms) / 2] | max }}ms"
turnaround: "{{ device.frame_gap if link.paced else '0ms' }}"
unasked: allow

applicability:
  - when: format1
    declaration: &frame "frame: {{ device.frame }}"
    clause: [SL/T 812.1 7.3.4.2.1, SL/T 812.1 7.3.4.2.2, SL/T 812.1 7.3.4.2.3, SL/T 812.1 7.3.4.2.3 ESC, SL/T 812.1 7.3.4.2.7,
             SL/T 812.1 7.3.4.2.8, SL/T 812.1 7.3.4.2.10 a, SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 C]
  - when: not format1
    declaration: *frame
    clause: [SL/T 812.1 7.3.4.3.1, SL/T 812.1 7.3.4.3.2, SL/T 812.1 7.3.4.3.3, SL/T 812.1 7.3.4.3.4 a, SL/T 812.1 7.3.4.3.4 b,
             SL/T 812.1 7.3.4.3.4 c, SL/T 812.1 7.3.4.3.4 d, SL/T 812.1 7.3.4.3.5, SL/T 812.1 7.3.4.3.8 a, SL/T 812.1 7.3.4.3.8 c,
             SL/T 812.1 7.3.4.3.9 a, SL/T 812.1 7.3.4.3.9 b]
  - {when: device.frame == 'ascii', declaration: *frame, clause: SL/T 812.1 7.3.2.2}
  - {when: device.frame != 'ascii', declaration: *frame, clause: [SL/T 812.1 7.3.2.3.3, SL/T 812.1 7.3.2.3.4, SL/T 812.1 7.3.2.3.4 a]}
  - when: "[0x52, 0x53, 0x54] | select('in', device.functions) | list"
    declaration: &functions "functions: {{ device.functions | map('hex') | join('H, ') }}H"
    clause: [SL/T 812.1 6.5.2 b, SL/T 812.1 7.1.3, SL/T 812.1 7.5.2, SL/T 812.1 7.5.3.1, SL/T 812.1 7.5.3.2.1, SL/T 812.1 7.5.3.2.2,
             SL/T 812.1 7.5.3.2.3, SL/T 812.1 7.5.3.2.4, SL/T 812.1 7.5.3.2.6, SL/T 812.1 G.5.1]
  - {when: 0x52 in device.functions, declaration: *functions, clause: SL/T 812.1 7.5.3.2.5 a}
  - {when: 0x53 in device.functions, declaration: *functions, clause: SL/T 812.1 7.5.3.2.5 b}
  - {when: 0x54 in device.functions, declaration: *functions, clause: [SL/T 812.1 7.5.3.2.5 f, SL/T 812.1 G.5.2]}
  - {when: "[0x40, 0x41, 0x49] | select('in', device.functions) | list", declaration: *functions, clause: SL/T 812.1 F}
  - {when: 0x30 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.3, SL/T 812.1 G.3.3 storage]}
  - {when: 0x32 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.4]}
  - {when: 0x37 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.5]}
  - {when: 0x45 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.6]}
  - {when: 0x51 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.7]}
  - {when: 0x41 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.8, SL/T 812.1 G.3.8 self-report]}
  - {when: 0x48 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.9]}
  - {when: 0x49 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.10, SL/T 812.1 7.3.4.2.5 change]}
  - {when: 0x4A in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.11]}
  - {when: 0x40 in device.functions, declaration: *functions, clause: [SL/T 812.1 G.3.12, SL/T 812.1 G.3.12 address]}

vars:
  format1: "{{ device.frame != 'format2' }}"
  # The system's timeout, and how far the device's timer for it may be off, in ms.
  limit: "{{ device.response_timeout | ms }}"
  slack: "{{ [device.timer_tolerance | ms, limit / 2] | min }}"
  # Silences that are longer than any wait for an answer, and than any wait before a repeat.
  past_answer: "{{ 1.25 * limit }}ms"
  past_retry: "{{ 1.25 * (limit + slack) }}ms"
  # A case changes these for as long as it has changed the device's address, password or clock.
  head: {centre: "{{ device.centre }}", station: "{{ device.station }}", password: "{{ device.password }}"}
  shift: 0
  stamp: "%y%m%d%H%M%S"
  # The functions whose uplink bodies hold monitoring data, and are judged by table 13.
  with_data: [0x30, 0x32, 0x33, 0x34, 0x37, 0x3A, 0x44]
  # The level of what only the informative annex G describes.
  annex_level: "{{ 'must' if device.annex_g == 'binding' else 'should' }}"
  # What makes a frame another's. The checks of 7.3.4.2.10 b and 7.3.4.3.9 b do not include an address, hence `should`.
  other_address: {station: "{{ device.spare_station }}"}
  # The ways to make a frame invalid that are tried with every function.
  flaws:
    - {id: bad-checksum, level: must, title: whose check is wrong, title_zh: 校验码错误, fault: accepts-bad-checksum}
    - {id: bad-password, level: must, title: whose password is wrong, title_zh: 传输密码错误, fault: accepts-any-password}
    - {id: other-address, level: should, title: that is meant for another, title_zh: 地址不符, fault: accepts-any-address}

fragments:
  # Saves as `composed` the fields `what`, with our header and the time.
  compose:
    - save: {composed: "{{ head | merge({'sent_at': (now() + shift) | date(stamp, device.utc_offset)}) | merge(what) }}"}
  put:
    - use: compose
    - send: {fields: "{{ composed }}", save: sent}
  # Sends the `fields` with one of the `flaws`, whose id is `flaw`.
  put-invalid:
    - when: flaw == 'bad-checksum'
      then: {send: {fields: "{{ fields }}", damage: checksum}}
      else: {send: {fields: "{{ fields | merge({'password': device.spare_password} if flaw == 'bad-password' else other_address) }}"}}

rules:
  - id: well-formed
    title: Gets the start, length, end and check of every frame right
    title_zh: 每帧的起始符、长度、结束符和校验码均正确
    clause: [SL/T 812.1 7.3.4.1, SL/T 812.1 7.3.4.2.1, SL/T 812.1 7.3.4.2.2, SL/T 812.1 7.3.4.2.7, SL/T 812.1 7.3.4.2.10 a,
             SL/T 812.1 7.3.4.3.1, SL/T 812.1 7.3.4.3.2, SL/T 812.1 7.3.4.3.3, SL/T 812.1 7.3.4.3.9 a, SL/T 812.1 C]
    clause_if: {SL/T 812.1 7.3.4.1: link.paced}
    catches: [bad-checksum, wrong-length, other-crc]
    valid: true
  - id: link-fields
    title: Marks each frame with its own direction, end character and mode
    title_zh: 每帧的上下行标识、结束符和传输模式均正确
    clause: [SL/T 812.1 7.3.4.2.3, SL/T 812.1 7.3.4.2.7, SL/T 812.1 7.3.4.3.4 a, SL/T 812.1 7.3.4.3.4 d]
    catches: wrong-direction
    valid: [direction, end, mode, packet]
  - id: addresses
    title: Puts the agreed addresses and password in every frame
    title_zh: 每帧均带有约定的地址和传输密码
    clause: [SL/T 812.1 7.3.3.2, SL/T 812.1 7.3.4.2.2, SL/T 812.1 7.3.4.2.5, SL/T 812.1 7.3.4.3.5, SL/T 812.1 7.3.4.3.8 a]
    catches: [wrong-address, wrong-password]
    valid: [centre, station]
    assert:
      - that: frame.station in [device.station, device.spare_station]
        message: "the station address is {{ frame.station }}; the device file says {{ device.station }}"
      - that: frame.centre | default(device.centre) == device.centre
        message: "the centre address is {{ frame.centre }}; the device file says {{ device.centre }}"
      - that: frame.password in [device.password, device.spare_password]
        message: the password is not that of the device file
  - id: function-codes
    title: Uses no function code that is reserved
    title_zh: 不使用保留的功能码
    clause: [SL/T 812.1 7.3.4.2.6, SL/T 812.1 H]
    catches: reserved-function
    valid: [function]
  - id: valid-times
    title: Sends only dates and times that exist, in BCD
    title_zh: 发报时间和监测时间均为有效的 BCD 码时间
    clause: [SL/T 812.1 7.3.3.3.2, SL/T 812.1 7.3.3.3.7]
    clause_if: {SL/T 812.1 7.3.3.3.7: "'TT' in frame.elements | map(attribute='code', default='')"}
    catches: bad-time
    valid: [time]
    # A repeat shows nothing new, and the capture may have begun at its first copy.
    when: &no_repeat not (link.captured and frame.problems and previous and previous.hex == frame.hex)
    # A later frame of a message has no serial number, time or address. Only the ACK before it tells it from a first one.
    lost_line: &may_be_a_later_frame >-
      'structure' in frame.problems and not frame.elements | default([]) and frame.end is defined
      and (previous is none or previous.end | default('') == 'etb')
  - id: one-clock
    title: Takes every time of sending from one clock
    title_zh: 各报文的发报时间取自同一实时时钟
    clause: SL/T 812.1 7.3.3.3.2
    level: should
    catches: two-clocks
    when: frame.sent_at is defined and frame.sent_at | timestamp(stamp) is not none
    # The clock may be wrong, may be put right, and may be set or reset by a command. `lead` is how far it is ahead of ours.
    assert:
      that: >-
        lead is undefined or was_set or frame.function == 0x4A
        or [0, lead] | select('ge', (frame.sent_at | timestamp(stamp, device.utc_offset)) - now() - 600)
        | select('le', (frame.sent_at | timestamp(stamp, device.utc_offset)) - now() + 600) | list
      message: >-
        the time of sending is {{ frame.sent_at }}; by the clock of the message before, it should be about
        {{ (now() + lead | default(0)) | date(stamp, device.utc_offset) }}
    save:
      lead: "{{ (frame.sent_at | timestamp(stamp, device.utc_offset)) - now() }}"
      was_set: "{{ frame.function in [0x48, 0x4A] }}"
  - id: body-structure
    title: Lays each body out as its function requires
    title_zh: 报文正文结构与功能码相符
    clause: [SL/T 812.1 7.3.2.1, SL/T 812.1 7.3.2.2, SL/T 812.1 7.3.2.3.3, SL/T 812.1 7.3.3.1, SL/T 812.1 7.3.3.3.3,
             SL/T 812.1 7.3.3.3.4, SL/T 812.1 7.3.3.3.6, SL/T 812.1 7.3.3.3.7, SL/T 812.1 7.3.3.3.8, SL/T 812.1 7.5.3.1]
    clause_if:
      SL/T 812.1 7.3.2.1: &has-groups frame.elements
      SL/T 812.1 7.3.2.2: *has-groups
      SL/T 812.1 7.3.2.3.3: *has-groups
      SL/T 812.1 7.3.3.3.4: &has-data frame.direction == 'up' and frame.function in with_data
      SL/T 812.1 7.3.3.3.6: *has-data
      SL/T 812.1 7.3.3.3.7: *has-data
      SL/T 812.1 7.3.3.3.8: *has-data
      SL/T 812.1 7.5.3.1: frame.function in [0x52, 0x53, 0x54]
    catches: [short-body, no-class, no-observation-time]
    valid: [structure]
    when: *no_repeat
    lost_line: *may_be_a_later_frame
  - id: element-values
    title: Sends only valid numbers, no longer than their definitions
    title_zh: 信息元素数据编码有效，且不超过最长数据定义
    clause: [SL/T 812.1 7.3.2.2, SL/T 812.1 7.3.2.3.4, SL/T 812.1 E, SL/T 812.1 F]
    clause_if:
      SL/T 812.1 7.3.2.2: *has-groups
      SL/T 812.1 7.3.2.3.4: *has-data
      SL/T 812.1 E: *has-data
      SL/T 812.1 F: frame.function in [0x40, 0x41, 0x49]
    catches: [bad-bcd, overlong-value]
    valid: [bcd, range]
  - id: nothing-between-frames
    title: Sends nothing between its frames
    title_zh: 帧与帧之间不发送多余字节
    clause: SL/T 812.1 6.3.3.1 b
    level: should
    catches: stray-byte
    on: stray
    assert: {that: false, message: these bytes belong to no frame; the line should be idle between frames}
  - id: character-gap
    title: Leaves no idle character between the bytes of a frame
    title_zh: 帧内字节之间没有线路空闲间隔
    clause: SL/T 812.1 6.3.3.1 a
    kind: timing
    catches: character-gap-just-long
    when: link.paced
    gap: {max: 0ms, tolerance: 1char}
  - id: silence-before-frames
    title: Leaves the line idle before each frame of an exchange
    title_zh: 两帧之间至少等待一个线路空闲间隔
    clause: SL/T 812.1 6.3.3.1 b
    kind: timing
    catches: frame-gap-just-short
    # Frames that cross on a full-duplex line have no gap to judge.
    when: >-
      link.paced and previous is not none and previous.function | default(none) == frame.function
      and frame.wire.start.latest_ms >= previous.wire.end.earliest_ms
    after: {min: "{{ device.frame_gap }}"}
