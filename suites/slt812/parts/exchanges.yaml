# Which frame confirms or answers which, and what a capture shows of that. In a run, cases provoke each of these.
format: 1

exchanges:
  # A report, or the last of its packets. One in mode M1 gets no confirmation.
  - request:
      where: >-
        frame.function in range(0x30, 0x37) and frame.end | default('etx') == 'etx' and frame.mode | default(2) in [2, 3]
        and frame.divs | default(1) <= 1
    answer: {where: "frame.function in range(0x30, 0x37) and frame.end | default('') != 'enq' and frame.mode | default(2) != 4"}
    key: [station, function]
    overlap: true
    fits: frame.serial | default(none) == request.serial | default(none)
    refusal: {fields: {end: nak}}
    timeout: &timeout "{{ device.response_timeout }}"
    station: station
  # A centre's own frames have the serial number 0.
  - asker: centre
    request: {where: "frame.function >= 0x37 and (frame.end == 'enq' if frame.end is defined else frame.serial | default(none) == 0)"}
    answer: {where: frame.function >= 0x37}
    key: [station, function]
    overlap: true
    timeout: *timeout
    station: station

vars:
  # The reports that are no answer, though their functions are those of commands too.
  also_reports: [0x41, 0x43, 0x4C, 0x4D, 0x4E]

rules:
  - id: each-answered-in-time
    title: Begins every answer within the system's timeout
    title_zh: 每个响应均在规定的超时时间内开始
    clause: SL/T 812.1 6.3.3.2 b
    kind: timing
    captures_only: true
    on: answer
    # A centre may wait for packets, and an operation takes its time.
    when: >-
      [frame.station, frame.function, frame.password] == [request.station, request.function, request.password]
      and frame.function not in also_reports and request.packets is undefined and (frame.control is undefined or frame.control.cause != 10)
    # The log may lack the repeat that was answered.
    lost_line: true
    after: {max: "{{ device.response_timeout }}", name: the response time}

  - id: each-wrong-password-ignored
    title: Answers no frame that has another password than its own
    title_zh: 不响应传输密码与自身不同的帧
    clause: &discarding [SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 7.3.4.3.9 b]
    captures_only: true
    on: answer
    # 40H and 49H may change the password.
    when: >-
      [frame.station, frame.function] == [request.station, request.function] and frame.function not in also_reports + [0x40, 0x49]
      and previous.hex == request.hex and (frame.direction == 'up' or frame.serial | default(none) == request.serial | default(none))
    assert: {that: frame.password == request.password, message: it answered a frame that has another password than its answer; that must be discarded}

  - id: each-other-address-ignored
    title: Answers no frame that is meant for another
    title_zh: 不响应地址不符的帧
    clause: *discarding
    level: should
    captures_only: true
    on: answer
    when: >-
      frame.function == request.function and frame.function not in also_reports + [0x40] and previous.hex == request.hex
      and (frame.control is undefined or frame.control.cause != 10) and frame.packets is undefined
      and (last.received is none or last.received.hex != frame.hex)
      and (frame.direction == 'up' or frame.serial | default(none) == request.serial | default(none))
    assert:
      that: "frame.station == request.station if frame.direction == 'up' else frame.centre | default(0) == request.centre | default(0)"
      message: it answered a frame that has another address than its answer; that should be discarded
