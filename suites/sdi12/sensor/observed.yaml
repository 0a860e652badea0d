# What a capture can show of a sensor. In a run, cases provoke each of these and judge it.
format: 1

rules:
  - id: answers-while-awake
    title: Answers every command of its version that comes while it has to be awake
    title_zh: 应处于唤醒状态时，响应其版本规定的每个命令
    clause: [SDI-12 7.0, SDI-12 7.0 wake]
    captures_only: true
    on: request
    # A recorder's early retry leaves no time to tell, so the last try of a sequence decides.
    when: session.owes_an_answer(frame) and frame.wire.start.latest_ms - session.quiet_since.earliest_ms <= 87.4

  - id: awake-until-standby
    title: Answers without a break until the line has been idle for 100 ms
    title_zh: 线路空闲满 100 ms 之前，无需中断信号即响应
    clause: SDI-12 7.0 standby
    level: should
    captures_only: true
    on: request
    match:
      where: >-
        session.quiet_since and frame.wire.start.latest_ms - session.quiet_since.earliest_ms <= 99.6
        and frame.wire.start.latest_ms - session.quiet_since.earliest_ms > 87.4 and session.owes_an_answer(frame)

  - id: answers-only-whole-commands
    title: Answers no command that a break has cut in two
    title_zh: 不响应被中断信号截断的命令
    clause: [SDI-12 7.1, SDI-12 4.4]
    captures_only: true
    # An address alone may be a service request.
    when: session.has_only_an_end and last.break is not none and frame.body | default(true)
    assert: {that: false, message: "it answered a `!` that followed a break; a break must make it forget an unfinished command"}

  - id: takes-confirmed-address
    title: Moves to the new address that it has confirmed
    title_zh: 确认新地址后即改用该地址
    clause: SDI-12 4.4.4
    # Somebody may have put another sensor in its place.
    level: should
    captures_only: true
    when: session.left == frame.address
    assert: {that: false, message: "it confirmed a new address, did not answer there, and still answers at {{ frame.address }}"}

  - id: answers-no-damaged-command
    title: Answers no command that has a parity error
    title_zh: 不响应有奇偶校验错误的命令
    clause: SDI-12 4.1
    level: should
    captures_only: true
    on: answer
    to: [parity]
    # An address alone may be a service request.
    when: frame.body | default(true)
    lost_line: true
    assert: {that: false, message: it answered a command that has a parity error; it should stay silent}

  - id: answers-only-after-marking
    title: Answers no command that follows its break by less than 8.33 ms
    title_zh: 不响应中断信号之后不足 8.33 ms 即开始的命令
    clause: SDI-12 7.0 marking before address
    captures_only: true
    on: answer
    when: request.wire.break is not none and last.break is not none
    assert:
      that: request.wire.start.latest_ms - last.break.wire.end.earliest_ms >= 7.93 or last.break.wire.end.latest_ms > request.wire.end.earliest_ms
      message: it answered a command that came less than 8.33 ms after the break; it must look for its address only after that marking

  - id: answers-not-from-standby
    title: Needs a break whenever the line was idle for 100 ms, or another sensor was addressed
    title_zh: 线路空闲 100 ms 或其他传感器被寻址之后，均需中断信号才响应
    clause: SDI-12 7.0 standby
    level: "{{ standby_level }}"
    captures_only: true
    on: answer
    # A log may have no breaks. An address alone that comes late is a service request.
    when: >-
      last.break is not none and session.idle and frame.address == request.address
      and frame.wire.start.latest_ms - request.wire.end.earliest_ms < 87
    assert:
      - {that: session.idle.earliest_ms <= 100.4, message: it answered without a break after more than 100 ms of marking; it should have gone to standby}
      - {that: not session.follows_another, message: it answered without a break after a command for another sensor; it should have gone to standby}

  - id: service-requests-in-time
    title: Sends each service request within the time that it announced, and none after 0 seconds or a break
    title_zh: 服务请求均在声明的时间内发出，声明 0 秒或收到中断信号后不发出
    clause: SDI-12 4.4.6
    captures_only: true
    when: session.holding and frame.body | default(none) == '' and frame.address == session.holding.command.address and frame.crc is not defined
    assert:
      - {that: session.holding.seconds > 0 and not session.holding.command.metadata, message: it sent a service request although no measurement was taking time}
      - that: frame.wire.end.earliest_ms - session.holding.end.latest_ms <= session.holding.seconds * (1000 + drift)
        message: "its service request ended after the {{ session.holding.seconds }} s that it had announced"
      # One that was on its way before the sensor could know of the break proves nothing.
      - that: not session.holding.broken_at or frame.wire.start.earliest_ms - session.holding.broken_at.latest_ms < 50
        message: it sent a service request after a break; a break must abort the measurement

  - id: service-requests-sent
    title: Ends every measurement that takes time with a service request
    title_zh: 每次耗时的测量均以服务请求结束
    clause: SDI-12 4.4.6
    captures_only: true
    on: answer
    when: session.overdue == frame.address or (request.kind == 'data' and session.orders[frame.address])
    assert: {that: session.overdue != frame.address, message: the time that it had announced passed without a service request}

  - id: values-as-announced
    title: Gives as many values as it announced, and keeps them until the next measurement
    title_zh: 给出的数值个数与声明一致，并保留至下次测量
    clause: [SDI-12 4.4.5, SDI-12 4.4.8]
    captures_only: true
    on: answer
    when: >-
      request.kind == 'data' and frame.address == request.address and not frame.problems
      and session.orders[frame.address] and session.orders[frame.address].is_ready
    assert:
      - that: >-
          request.number != session.orders[frame.address].next or session.orders[frame.address].got >= session.orders[frame.address].count
          or (frame.values | default([]) and session.orders[frame.address].got + frame.values | length <= session.orders[frame.address].count)
        message: >-
          it announced {{ session.orders[frame.address].count }} value(s), and the data commands gave
          {{ session.orders[frame.address].got + frame.values | default([]) | length }}
      - that: request.number != 0 or session.orders[frame.address].first in [none, frame.body]
        message: "aD0! gave `{{ session.orders[frame.address].first }}`, and then `{{ frame.body }}` with no measurement between; the data must be kept"

  - id: no-values-after-abort
    title: Gives no values of a measurement that a break or a command has aborted
    title_zh: 测量被中断信号或命令中止后不给出数值
    clause: [SDI-12 4.4.5.1, SDI-12 4.4.7.1]
    clause_if:
      SDI-12 4.4.5.1: session.orders[frame.address].command.kind in ['measure', 'verify']
      SDI-12 4.4.7.1: session.orders[frame.address].command.kind not in ['measure', 'verify']
    level: should
    captures_only: true
    on: answer
    when: request.kind == 'data' and frame.address == request.address and session.orders[frame.address] and session.orders[frame.address].is_aborted
    assert:
      that: not frame.values | default([])
      message: "aD{{ request.number }}! gave `{{ frame.body }}` after the measurement was aborted; unless that was over already, there should be no values"

  - id: no-values-beyond
    title: Gives no values beyond those that it announced, but still any CRC
    title_zh: 声明的数值之后不再给出数值，但仍带有所请求的 CRC
    clause: SDI-12 4.4.8
    level: should
    captures_only: true
    on: answer
    when: >-
      request.kind == 'data' and frame.address == request.address and session.orders[frame.address]
      and session.orders[frame.address].got == session.orders[frame.address].count and request.number >= session.orders[frame.address].next
    assert:
      - {that: "not frame.values | default([])", message: "aD{{ request.number }}! gave `{{ frame.body }}` when all values had been read; it should give none"}
      - {that: "not session.orders[frame.address].command.with_crc or frame.crc | default(none)", message: &no_crc its answer lacks the CRC that was asked for}

  - id: crc-whenever-asked
    title: Adds a CRC to its values whenever one was asked for
    title_zh: 凡请求了 CRC，数值之后均带有 CRC
    clause: SDI-12 4.4.12
    captures_only: true
    on: answer
    when: >-
      frame.values | default([]) and frame.address == request.address and ((request.kind == 'continuous' and request.with_crc)
      or (request.kind == 'data' and session.orders[frame.address] and session.orders[frame.address].command.with_crc))
    assert: {that: frame.crc | default(none), message: *no_crc}

  - id: announcements-agree
    title: Announces a measurement alike with a CRC, without one, and in its metadata
    title_zh: 带 CRC、不带 CRC 及元数据命令对同一测量的声明一致
    clause: [SDI-12 4.4.12, SDI-12 6.1]
    clause_if: {SDI-12 4.4.12: request.with_crc, SDI-12 6.1: request.metadata}
    level: should
    captures_only: true
    on: answer
    when: session.counterpart and frame.seconds is defined and frame.address == session.counterpart.command.address
    assert:
      - that: session.counterpart.count == frame.count
        message: &differs "it announces {{ request.text }} otherwise than {{ session.counterpart.command.text }}; they should be the same"
      - that: session.counterpart.command.metadata == request.metadata or session.counterpart.seconds == frame.seconds
        message: *differs
