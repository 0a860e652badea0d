# What a capture can show of a recorder. In a run, cases provoke each of these and judge it.
#
# They only warn: in its transparent mode a recorder sends what a person types, and a capture does not show the mode.
format: 1

vars:
  measuring_or_data: [measure, verify, concurrent, high-volume-ascii, high-volume-binary, continuous, data, binary-data]

rules:
  - id: collects-when-due
    title: Asks for data only after the service request or the announced time, and from aD0! upwards
    title_zh: 仅在服务请求或声明的时间之后取数，且从 aD0! 起依次进行
    clause: [SDI-12 4.4.5, SDI-12 4.4.8.3]
    level: should
    captures_only: true
    match: {fields: {kind: {one_of: [data, binary-data]}}}
    when: session.orders[frame.address]
    assert:
      - that: >-
          not session.orders[frame.address].is_running
          or ((last.break if frame.wire.break else frame).wire.start.latest_ms if session.holding else frame.wire.start.latest_ms)
          - session.orders[frame.address].end.earliest_ms >= session.orders[frame.address].seconds * (1000 - drift)
        message: "it asked for data before the {{ session.orders[frame.address].seconds }} s that the sensor had announced, and without a service request"
      - that: frame.number == 0 or session.orders[frame.address].next > 0
        message: "it sent {{ frame.text }} before aD0! had given values; collection begins at aD0!"

  - id: collects-whole-measurements
    title: Reads all the announced values of a measurement that it has begun to read
    title_zh: 已开始读取的测量，其声明的数值全部读完
    clause: SDI-12 4.4.8
    level: should
    captures_only: true
    match: {fields: {kind: {one_of: [measure, verify, concurrent]}, metadata: false}}
    when: session.orders[frame.address] and session.orders[frame.address].got and last.received.kind | default(none) == 'data'
    assert:
      that: >-
        session.orders[frame.address].got >= session.orders[frame.address].count
        or last.received.number >= session.orders[frame.address].next or last.received.address != frame.address
      message: "it read {{ session.orders[frame.address].got }} of the {{ session.orders[frame.address].count }} values that were announced, and began another measurement"

  - id: gives-up-only-after-retries
    title: Gives up a measurement or data command only after its retries
    title_zh: 测量或取数命令均在重试之后才放弃
    clause: SDI-12 7.2
    level: should
    captures_only: true
    match: {}
    when: >-
      session.tries and session.tries.last.kind in measuring_or_data and last.break is not none
      and (session.tries.last.text != frame.text or frame.wire.start.earliest_ms - session.tries.last.wire.end.latest_ms > device.give_up_after | ms)
    assert:
      - that: session.tries.sequences > 0 or (session.tries.all >= 3 and not session.tries.is_silent)
        message: "it gave up {{ session.tries.last.text }} with no valid answer; a command and two retries, with no break between, are the least"
      - that: not session.tries.is_silent or not session.tries.has_woken or session.tries.is_late
        message: "no try at {{ session.tries.last.text }} came more than 100 ms after its break; a sensor may take that long to wake"
      - that: not session.tries.is_silent or session.tries.sequences >= 3 or device.retries is not none
        message: "it gave up {{ session.tries.last.text }} after {{ session.tries.sequences }} sequence(s) of three tries; there should be three"
