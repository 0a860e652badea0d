# What a capture shows of a control station. In a run, cases provoke each of these and judge it.
format: 1
include: exchanges.yaml

session:
  # What the station has last said of each of some points: the state that is selected, or false after a cancellation.
  - from: device
    match: {where: "frame.control is defined and frame.control.cause in [7, 9] and not frame.control.negative"}
    when: frame.control.cause == 9 or frame.control.objects | selectattr('select', 'defined') | selectattr('select') | list
    save:
      points: >-
        {{ (session.points if session.points and session.points | length < 256 else {})
        | merge({[frame.station, frame.function, frame.control.objects[0].address] | join(' '): frame.control.cause == 7 and [frame.control.objects[0].value]})
        if frame.control.objects | length == 1 else none }}
  - {from: device, match: {event: any}, when: frame.problems, save: {points: null}}
  # Whether an undamaged command is waiting.
  - {from: peer, match: {where: frame.control is defined and frame.end | default('enq') == 'enq'}, save: {is_commanded: true}}
  - {from: device, match: {where: frame.control is defined}, save: {is_commanded: false}}

rules:
  - id: each-cause-an-answer
    title: Gives every control frame a cause that answers, and its own common address
    title_zh: 每个遥控响应的传送原因均为上行原因，公共地址均为本站地址
    clause: [SL/T 812.1 7.5.3.2.2, SL/T 812.1 7.5.3.2.3]
    captures_only: true
    on: answer
    match: &control {where: frame.control is defined}
    when: request.control is defined and [frame.station, frame.function] == [request.station, request.function]
    assert:
      - that: frame.control.cause not in [6, 8] or frame.control.negative
        message: "the cause is {{ frame.control.cause }}, which only a command has"
      # A refusal may repeat the address that it refuses.
      - that: frame.control.common_address in [frame.station, request.control.common_address]
        message: "the common address is {{ frame.control.common_address }}; it must be {{ frame.station }}"

  - id: each-cause-fits-command
    title: Answers each command with a cause that fits it
    title_zh: 每条遥控命令均以与之相符的传送原因响应
    clause: [SL/T 812.1 7.5.3.2.2, SL/T 812.1 6.5.2 b]
    captures_only: true
    on: answer
    match: *control
    when: >-
      request.control is defined and [frame.station, frame.function] == [request.station, request.function]
      and previous.hex == request.hex
      and frame.control.objects | map(attribute='address') | list == request.control.objects | map(attribute='address') | list
    assert:
      that: frame.control.cause != 9 or request.control.cause == 8
      message: "it answered a command of the cause {{ request.control.cause }} with 9, which confirms a cancellation"

  - id: no-selection-executed
    title: Reports no operation for a selection
    title_zh: 不对选择命令报告执行结束
    clause: SL/T 812.1 6.5.2 b
    captures_only: true
    match: {where: "frame.control is defined and frame.control.cause == 10 and not frame.control.negative and frame.function != 0x54"}
    # The end of an earlier operation may come at any time, but that one's command did not select.
    assert:
      that: not frame.control.objects | selectattr('select', 'defined') | selectattr('select') | list
      message: it reported the end of a command that only selects; a selection must operate nothing

  - id: executes-only-what-is-selected
    title: Executes a command only for a point and a state that it has checked back
    title_zh: 只执行已返校的对象和状态
    clause: SL/T 812.1 6.5.2 b
    captures_only: true
    on: answer
    match: {where: "frame.control is defined and frame.control.cause == 7 and not frame.control.negative and frame.function != 0x54"}
    when: >-
      request.control is defined and request.control.cause == 6 and request.control.objects == frame.control.objects
      and frame.control.objects | map(attribute='select') | list == [false]
      and [frame.station, frame.function, frame.control.objects[0].address] | join(' ') in (session.points or {})
    assert:
      that: session.points[[frame.station, frame.function, frame.control.objects[0].address] | join(' ')] == [frame.control.objects[0].value]
      message: "it took a command to operate the point {{ frame.control.objects[0].address }}, which was not selected for that state"

  - id: each-cancellation-answered
    title: Answers the cancellation of every selection that it has just checked back
    title_zh: 对刚返校的选择，每次撤销均予以响应
    clause: SL/T 812.1 7.5.3.2.2
    captures_only: true
    on: request
    match: {where: frame.control is defined and frame.control.cause == 8}
    # A station may refuse by silence to cancel what is not selected.
    when: >-
      link.medium == 'tcp' and previous is not none and previous.control is defined and previous.control.cause == 7
      and not previous.control.negative and frame.wire.start.latest_ms - previous.wire.end.earliest_ms < limit
      and [frame.centre | default(0), frame.station, frame.password, frame.function, frame.control.common_address, frame.control.objects]
      == [previous.centre | default(0), previous.station, previous.password, previous.function, previous.control.common_address, previous.control.objects]

  - id: checks-back-only-sound-commands
    title: Checks back no command that it has received damaged
    title_zh: 不返校收到的错误命令帧
    clause: [SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 7.3.4.3.9 b]
    captures_only: true
    match: {where: frame.control is defined and frame.control.cause == 7}
    # On a serial line, a frame may be damaged at the tap alone.
    when: >-
      link.medium == 'tcp' and session.is_commanded == false and previous.wire.direction == 'sent'
      and previous.control is defined and previous.control.objects == frame.control.objects
    assert: {that: "'checksum' not in previous.problems", message: it answered a command whose check is wrong; that must be discarded}
