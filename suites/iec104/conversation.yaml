# What holds for either end of a connection: its numbers, its acknowledgements and its timers.
#
# The including suite names its clauses in `topics`.
format: 1

only_from:
  control: {where: "frame.function | default('') in ['startdt-act', 'stopdt-act'] or frame.cause | default('') in ['activation', 'deactivation']"}
  station:
    where: >-
      frame.function | default('') in ['startdt-con', 'stopdt-con'] or frame.cause | default('') in ['periodic', 'background',
      'spontaneous', 'initialised', 'confirmation', 'deactivation-confirmation', 'termination', 'interrogated']

exchanges:
  - request: {fields: {function: startdt-act}}
    answer: {fields: {function: startdt-con}}
    overlap: true
    timeout: "{{ device.t1 }}"
  - asker: [control, station]
    request: {fields: {function: testfr-act}}
    answer: {fields: {function: testfr-con}}
    overlap: true
    timeout: "{{ device.t1 }}"
  - request: {fields: {cause: {one_of: [activation, deactivation]}}}
    answer: {fields: {cause: {one_of: [confirmation, deactivation-confirmation, 44, 45, 46, 47]}}}
    key: type
    overlap: true
    fits: frame.objects | default([]) | map(attribute='address') | list == request.objects | default([]) | map(attribute='address') | list
    refusal: {where: frame.negative or frame.cause is startingwith('unknown')}
    timeout: "{{ device.response_timeout }}"

# `own` is the device's, and `peer` the other end's. After a breach the numbers follow the traffic again, so that one line
# which a log has lost is one breach.
session:
  - match: {event: opened}
    save: {knows_start: true, own_next: &first "{{ first | default(0) }}", peer_next: *first, own_acknowledged: *first, peer_acknowledged: *first, is_started: false}
  # In a log, only this shows that a new connection may have begun.
  - match: {fields: {function: {one_of: [startdt-act, startdt-con]}}}
    when: not session.knows_start
    save: &unknown {own_next: null, peer_next: null, own_acknowledged: null, peer_acknowledged: null, own_oldest: null, peer_oldest: null, peer_wth: null, own_test: null}
  - match: {event: any}
    when: frame.problems
    save: *unknown
  - match: {fields: {function: "{{ 'startdt-act' if is_station else 'startdt-con' }}"}}
    save: {is_started: true}
  - match: {fields: {function: "{{ 'stopdt-con' if is_station else 'stopdt-act' }}"}}
    save: {is_started: false}

  - from: device
    match: {where: frame.receive is defined}
    save:
      peer_acknowledged: "{{ frame.receive }}"
      peer_next: "{{ frame.receive if session.peer_next is not none and (frame.receive - session.peer_next) % 32768 < 16384 else session.peer_next }}"
      peer_oldest: "{{ session.peer_oldest if frame.receive == session.peer_acknowledged else none }}"
      peer_wth: "{{ session.peer_wth if frame.receive == session.peer_acknowledged else none }}"
      missing: null
  - from: device
    match: {fields: {format: I}}
    save:
      own_next: "{{ (frame.send + 1) % 32768 }}"
      own_oldest: "{{ session.own_oldest or frame.wire.end }}"
      is_started: true
  - from: device
    when: session.own_oldest and frame.wire.start.earliest_ms - session.own_oldest.latest_ms > device.t1 | ms + device.timer_tolerance | ms
    save: {own_oldest: null}

  - from: peer
    match: {where: frame.receive is defined}
    when: frame.receive != session.own_acknowledged
    save: {own_acknowledged: "{{ frame.receive }}", own_oldest: null}
  - from: peer
    match: {fields: {format: I}}
    save:
      missing: "{{ session.peer_next if session.peer_next not in [none, frame.send] else session.missing }}"
      peer_next: "{{ (frame.send + 1) % 32768 }}"
      peer_oldest: "{{ session.peer_oldest or frame.wire.end }}"
      peer_wth: "{{ frame.wire.end if session.peer_acknowledged is not none and (frame.send + 1 - session.peer_acknowledged) % 32768 == device.w else session.peer_wth }}"

  - from: peer
    save: {peer_last: "{{ frame.wire.end }}"}
  - from: device
    match: {fields: {function: testfr-act}}
    save: {peer_last: null, own_test: "{{ session.own_test or frame.wire.end }}"}
  - from: peer
    match: {fields: {function: testfr-con}}
    save: {own_test: null}

  # Interrogations, on a connection whose start was seen. `asked` has their common addresses.
  - match: {fields: {function: startdt-con}}
    when: session.knows_start and session.asked is none
    save: {asked: [], started_at: "{{ frame.wire.end }}"}
  - match: {fields: {type: C_IC_NA_1}}
    when: session.asked is not none
    save:
      asked: "{{ (session.asked + [frame.common_address]) | unique | list if frame.cause == 'activation' and session.asked | length < 256 else session.asked }}"
      is_confirmed: "{{ session.is_confirmed or frame.cause == 'confirmation' }}"
      has_odd_cause: "{{ session.has_odd_cause or (frame.wire.direction == 'sent' and frame.cause not in ['activation', 'deactivation']) }}"
  - match: {fields: {cause: interrogated}}
    when: not session.has_data
    save: {has_data: true}

rules:
  - id: send-numbers
    title: Numbers its I frames one after another, modulo 32768
    title_zh: I 帧的发送序号依次加 1，模 32768
    clause: "{{ topics.send_numbers }}"
    cause: send numbers
    catches: [skips-numbers, numbers-from-one, keeps-numbers]
    when: frame.send is defined and session.own_next is not none
    assert:
      that: frame.send == session.own_next
      message: "its send number is {{ frame.send }}; expected {{ session.own_next }}"
    lost_line: frame.send in [0, (session.own_next + 1) % 32768]

  - id: receive-numbers
    title: Acknowledges only I frames that have been sent, and takes back no acknowledgement
    title_zh: 只确认已发出的 I 帧，且不撤回确认
    clause: "{{ topics.receive_numbers }}"
    cause: receive numbers
    catches: acknowledges-too-much
    when: frame.receive is defined and session.peer_next is not none
    assert:
      - that: (session.peer_next - frame.receive) % 32768 < 16384
        message: "its receive number is {{ frame.receive }}; the other end's frames bring it only to {{ session.peer_next }}"
      - that: session.peer_acknowledged is none or (frame.receive - session.peer_acknowledged) % 32768 < 16384
        message: "its receive number is {{ frame.receive }}, and was {{ session.peer_acknowledged }}; it must not go back"
    lost_line: frame.receive in [0, (session.peer_next + 1) % 32768]

  # In a run, cases provoke each of these and judge it.
  - id: controls-confirmed
    title: Confirms every STARTDT and TESTFR within t1
    title_zh: 在 t1 内确认每个 STARTDT 和 TESTFR
    clause: "{{ topics.test }}"
    captures_only: true
    on: request
    match: {fields: {format: U}}

  - id: numbered-only-when-started
    title: Sends I frames only while data transfer is started
    title_zh: 仅在数据传输启动后发送 I 帧
    clause: "{{ topics.start }}"
    captures_only: true
    when: frame.send is defined and session.is_started is not none
    assert: {that: session.is_started, message: it sent an I frame while data transfer was stopped}

  - id: acknowledges-only-in-sequence
    title: Acknowledges no I frame that is out of sequence
    title_zh: 不确认序号错误的 I 帧
    clause: "{{ topics.errors }}"
    captures_only: true
    when: frame.receive is defined and session.missing is not none
    assert:
      that: (session.missing - frame.receive) % 32768 < 16384
      message: "it acknowledged the send number {{ session.missing }}, which never came; it must close the connection"

  - id: each-acknowledged-within-t2
    title: Acknowledges every I frame within t2
    title_zh: 在 t2 内确认每个 I 帧
    clause: "{{ topics.t2 }}"
    kind: timing
    captures_only: true
    when: &acknowledges frame.receive is defined and frame.receive != session.peer_acknowledged
    after: {max: "{{ device.t2 }}", tolerance: "{{ device.timer_tolerance }}", since: session.peer_oldest, name: the delay of the acknowledgement (t2)}

  - id: each-wth-acknowledged
    title: Acknowledges at once whenever w frames have come
    title_zh: 每收到 w 个 I 帧即确认
    clause: "{{ topics.w }}"
    kind: timing
    captures_only: true
    when: *acknowledges
    after: {since: session.peer_wth, max: "{{ device.w and [device.response_timeout | ms, device.t2 | ms / 2] | min }}ms", name: the delay of the acknowledgement after w frames}

  - id: never-waits-past-t1
    title: Sends nothing more once an I frame has gone unacknowledged for t1
    title_zh: I 帧在 t1 内未得到确认后不再发送
    clause: "{{ topics.t1 }}"
    kind: timing
    captures_only: true
    after: {max: "{{ device.t1 }}", tolerance: "{{ device.timer_tolerance }}", since: session.own_oldest, name: the wait for an acknowledgement (t1)}

  # This only warns, since a device that has lost its power looks the same.
  - id: closes-within-t1
    title: Leaves no connection open once an I frame or a TESTFR has gone unconfirmed for t1
    title_zh: I 帧或 TESTFR 在 t1 内未得到确认时，连接均已关闭
    clause: "{{ topics.t1 }}"
    level: should
    kind: timing
    captures_only: true
    on: close
    # A capture may have one direction alone, unless it has a frame or the close of the other end.
    when: last.sent is not none or frame.wire.direction == 'sent'
    after: {max: "{{ device.t1 }}", tolerance: "{{ device.timer_tolerance }}", since: session.own_oldest or session.own_test, name: the wait before the close (t1)}

  - id: each-test-within-t3
    title: Leaves a connection idle for no more than t3 before it tests it
    title_zh: 连接空闲不超过 t3 即发送测试帧
    clause: "{{ topics.t3 }}"
    kind: timing
    captures_only: true
    match: {fields: {function: testfr-act}}
    after: {max: "{{ device.t3 }}", tolerance: "{{ device.timer_tolerance }}", since: session.peer_last or previous, name: the idle time before the test (t3)}

  - id: no-test-before-t3
    title: Tests a connection only when it has received nothing for t3
    title_zh: 仅在 t3 内未收到任何帧时才发送测试帧
    clause: "{{ topics.t3 }}"
    kind: timing
    captures_only: true
    match: {fields: {function: testfr-act}}
    # A frame that came just before the test may have crossed it.
    when: session.peer_last and frame.wire.start.earliest_ms - session.peer_last.latest_ms > device.timer_tolerance | ms
    after: {min: "{{ device.t3 }}", tolerance: "{{ device.timer_tolerance }}", since: session.peer_last, name: the idle time before the test (t3)}
    lost_line: false
