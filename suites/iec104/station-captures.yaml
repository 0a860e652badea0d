# What a capture shows of a controlled station's answers. In a run, cases provoke each of these.
format: 1

rules:
  - id: each-stopdt-waits
    title: Confirms no STOPDT while an I frame is unacknowledged
    title_zh: 尚有 I 帧未被确认时不确认 STOPDT
    clause: IEC 104 STOPDT
    level: should
    captures_only: true
    match: {fields: {function: stopdt-con}}
    when: session.own_next is not none and session.own_acknowledged is not none
    assert:
      that: (session.own_acknowledged - session.own_next) % 32768 < 16384
      message: "it confirmed STOPDT with {{ (session.own_next - session.own_acknowledged) % 32768 }} I frames unacknowledged"

  # One termination may be left over from the connection before, so it takes two connections in a row.
  - id: interrogations-confirmed
    title: Confirms an interrogation before it terminates it
    title_zh: 先确认召唤，再结束召唤
    clause: IEC 104 interrogation
    captures_only: true
    match: {fields: {type: C_IC_NA_1, cause: {one_of: [confirmation, termination]}}}
    when: session.asked and not session.is_confirmed
    assert:
      that: frame.cause == 'confirmation' or unconfirmed_on | default(none) in [none, frame.wire.connection]
      message: it terminated an interrogation that it had not confirmed
    save: {unconfirmed_on: "{{ frame.wire.connection if frame.cause == 'termination' else none }}"}

  - id: interrogations-bring-data
    title: Gives data with the cause 20 before it terminates a station interrogation
    title_zh: 结束总召唤之前以传送原因 20 上送数据
    clause: IEC 104 interrogation
    # A capture does not show that the station has any points.
    level: should
    captures_only: true
    match: {fields: {type: C_IC_NA_1, cause: termination, negative: false, objects: [{address: 0, qualifier: 20}]}}
    when: session.is_confirmed
    assert:
      that: session.has_data or frame.common_address != device.common_address
      message: no data came with the cause 20 (interrogated); expected the station's points

  - id: interrogated-as-asked
    title: Gives interrogated data under a common address that was interrogated
    title_zh: 响应召唤的数据使用被召唤的公共地址
    clause: IEC 104 interrogation
    captures_only: true
    match: {fields: {cause: interrogated}}
    when: session.is_confirmed and session.asked and session.asked | length < 256 and 65535 not in session.asked
    assert:
      that: frame.common_address in session.asked or frame.common_address == device.common_address
      message: "interrogated data have the common address {{ frame.common_address }}, which was not interrogated"

  - id: only-activations-obeyed
    title: Accepts no interrogation whose cause is not an activation
    title_zh: 不接受传送原因不是激活的召唤
    clause: IEC 104 refusals
    captures_only: true
    match: {fields: {type: C_IC_NA_1, cause: confirmation}}
    when: session.has_odd_cause and not session.asked
    assert: {that: frame.negative, message: it accepted an interrogation whose cause was not an activation; expected a refusal}

  - id: wrong-object-address-named
    title: Refuses an interrogation whose object address is not 0 with the cause 47
    title_zh: 以传送原因 47 拒绝信息对象地址不为 0 的召唤
    clause: IEC 104 refusals
    level: should
    captures_only: true
    match: {fields: {type: C_IC_NA_1, negative: true}}
    when: frame.objects and frame.objects[0].address | default(0) != 0
    assert:
      that: frame.cause not in ['confirmation', 'deactivation-confirmation']
      message: "the refusal has the cause {{ frame.cause | words }}; expected {{ 'unknown-object-address' | words }}"

  - id: clock-accepted
    title: Accepts each clock synchronisation that has a valid time
    title_zh: 接受时间有效的每个时钟同步命令
    clause: IEC 104 clock synchronisation
    captures_only: true
    on: answer
    match: {fields: {type: C_CS_NA_1, cause: confirmation}}
    when: >-
      request.type == 'C_CS_NA_1' and request.cause == 'activation' and not request.test and request.common_address == device.common_address
      and request.count == 1 and request.objects[0].address | default(none) == 0 and not request.objects[0].time.invalid
    assert:
      that: not (frame.negative and device.clock_sync)
      message: "it refused a clock synchronisation; a station that takes none has `clock_sync: false`"

  - id: spare-bits-always-clear
    title: Leaves the spare bits of all its interrogated data 0
    title_zh: 响应召唤的数据中备用位均为 0
    clause: IEC 104 interrogation
    level: should
    captures_only: true
    match: {fields: {cause: interrogated}}
    when: frame.objects is defined
    assert:
      that: "not frame.objects | map(attribute='spare', default=0) | select | list"
      message: an interrogated object has a spare bit set in its quality; expected them all to be 0
