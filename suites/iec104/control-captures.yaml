# What a capture shows of a controlling station's interrogations. In a run, a case provokes them.
format: 1

rules:
  - id: interrogates-before-idling
    title: Has interrogated the station by the time that it tests a new connection
    title_zh: 在新连接上发送测试帧之前已发起召唤
    clause: IEC 104 control interrogation
    captures_only: true
    match: {fields: {function: testfr-act}}
    when: session.is_started and session.started_at and frame.wire.start.earliest_ms - session.started_at.latest_ms > device.response_timeout | ms
    assert:
      that: session.asked or not device.interrogates
      message: "it has not interrogated the station since STARTDT; a device that does not has `interrogates: false`"

  # The qualifiers from 64 on are private.
  - id: interrogations-sound
    title: Interrogates with the object address 0 and a defined qualifier
    title_zh: 召唤的信息对象地址为 0，限定词取已定义的值
    clause: IEC 104 control interrogation
    captures_only: true
    match: {fields: {type: C_IC_NA_1, cause: activation, sequence: false, count: 1}}
    assert:
      that: frame.objects[0].address == 0 and (frame.objects[0].qualifier in range(20, 37) or frame.objects[0].qualifier >= 64)
      message: "the interrogation has the object address {{ frame.objects[0].address }} and the qualifier {{ frame.objects[0].qualifier }}; expected 0, and 20 to 36"
