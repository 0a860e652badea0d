format: 1
suite: iec104/station
title: IEC 60870-5-104 controlled station
title_zh: IEC 60870-5-104 被控站
include: [simulator.yaml, controlling.yaml]
clauses: clauses.yaml

selftest:
  - name: everything, near the wrap
    device: {points: [100, 101, 4000], command_address: 24577, simulation: {first_number: 32764}}
  - name: small windows, direct commands and events
    device: {k: 3, w: 2, t1: 6s, t2: 2s, t3: 4s, command_address: 1, select: false, command_termination: false, simulation: {spontaneous_interval: 1700ms}}

rules:
  - id: frames-sound
    title: Sends only APDUs whose control field and length are right
    title_zh: 所发 APDU 的控制域和长度均正确
    clause: IEC 104 APCI
    catches: dirty-u-frames
    valid: true
    assert:
      - {that: frame.length <= 253, message: "the APDU has the length {{ frame.length }}; the most is 253"}
      - {that: frame.format != 'U' or frame.function is string, message: a U frame has no function or several; expected exactly one}

  - id: send-numbers
    title: Numbers its I frames one after another, modulo 32768
    title_zh: I 帧的发送序号依次加 1，模 32768
    clause: IEC 104 send numbers
    cause: send numbers
    catches: skips-numbers
    match: {fields: {format: I}}
    assert:
      that: latest is not defined or latest.wire.connection != frame.wire.connection or frame.send == (latest.send + 1) % 32768
      message: "the send number {{ frame.send }} follows {{ latest.send }}; expected the next one"
    save: {latest: "{{ frame }}"}

  - id: refusals-negative
    title: Sets the negative bit in each refusal
    title_zh: 拒绝报文的 P/N 位为否定
    clause: IEC 104 refusals
    level: should
    catches: positive-refusals
    match: {fields: {cause: {one_of: [44, 45, 46, 47]}}}
    assert: {that: frame.negative, message: "the refusal with the cause {{ frame.cause | words }} is marked positive; expected the negative bit"}

cases:
  - id: startdt-confirmed
    title: Confirms STARTDT within t1
    title_zh: 在 t1 内确认 STARTDT
    clause: IEC 104 STARTDT
    about: start
    catches: no-startdt-con
    steps: {use: start}

  - id: testfr-confirmed
    title: Confirms TESTFR within t1, before STARTDT and after it
    title_zh: 在 STARTDT 之前和之后均在 t1 内确认 TESTFR
    clause: IEC 104 TESTFR
    catches: no-testfr-con-when-started
    steps:
      - use: open
      - {for_each: [testfr, startdt, testfr], as: function, steps: {use: control}}

  - id: silent-until-started
    title: Sends no I frame before STARTDT, even when interrogated
    title_zh: STARTDT 之前不发送 I 帧，即使收到总召唤
    clause: IEC 104 STARTDT
    catches: [starts-unasked, answers-when-stopped]
    steps: [{use: open}, {use: unanswered}]

  - id: stopdt-confirmed
    title: Confirms STOPDT, and then sends no I frame, even when interrogated
    title_zh: 确认 STOPDT，之后不再发送 I 帧，即使收到总召唤
    clause: IEC 104 STOPDT
    catches: [no-stopdt-con, answers-when-stopped]
    steps:
      - use: start
      - {use: control, with: {function: stopdt}}
      - use: unanswered

  - id: stopdt-waits
    title: Confirms STOPDT only when its I frames have been acknowledged
    title_zh: 已发 I 帧全部被确认之后才确认 STOPDT
    clause: IEC 104 STOPDT
    level: should
    catches: stops-at-once
    steps:
      - use: start
      - use: interrogate
      - save: {withholding: true}
      - {use: ask, with: {asdu: "{{ refusable }}"}}
      - use: take-everything
      - expect: {fields: {format: I}, optional: true, save: answer}
      - {when: answer is none, inconclusive: the station sent no I frame that could be left unacknowledged}
      - use: count
      - send: {fields: {format: U, function: stopdt-act}}
      - silence: {for: "{{ [1000, device.t1 | ms / 4] | min }}ms", match: {fields: {function: stopdt-con}}}
        cause: stops before the acknowledgement
      - use: acknowledge
      - expect: {fields: {function: stopdt-con}}

  - id: numbers-from-zero
    title: Begins both sequence numbers at zero on each new connection
    title_zh: 每个新连接的发送序号和接收序号均从 0 开始
    clause: [IEC 104 send numbers, IEC 104 receive numbers]
    catches: [numbers-from-one, acknowledges-too-much]
    steps:
      - repeat: 2
        steps: [{use: start}, {use: interrogate}]

  - id: numbers-outlast-stopdt
    title: Goes on with its sequence numbers after STOPDT and STARTDT
    title_zh: STOPDT 后再次 STARTDT，序号继续累加
    clause: [IEC 104 send numbers, IEC 104 STOPDT]
    catches: restart-resets-numbers
    steps:
      - use: start
      - use: interrogate
      - {for_each: [stopdt, startdt], as: function, steps: {use: control}}
      - {use: interrogate, with: {blame: &lost numbers lost on STOPDT}, cause: *lost}

  - id: wrong-send-number-closes
    title: Closes the connection when a send number is skipped
    title_zh: 发送序号不连续时关闭连接
    clause: IEC 104 sequence errors
    catches: accepts-wrong-send-number
    steps:
      - use: start
      - save: {sent: "{{ sent + 1 }}"}
      - {use: ask, with: {asdu: "{{ interrogation }}"}}
      - {use: closes, with: {blame: &accepted wrong send number accepted}, cause: *accepted}

  - id: wrong-receive-number-closes
    title: Closes the connection when frames are acknowledged that it has not sent
    title_zh: 被确认的帧尚未发送时关闭连接
    clause: IEC 104 sequence errors
    catches: accepts-wrong-receive-number
    steps:
      - use: start
      - send: {fields: {format: S, receive: "{{ (received + 5000) % 32768 }}"}}
      - {use: closes, cause: wrong receive number accepted}

  - id: numbers-wrap
    title: Goes from 32767 to 0 in both sequence numbers
    title_zh: 发送序号和接收序号均从 32767 回绕到 0
    clause: [IEC 104 send numbers, IEC 104 receive numbers]
    requires: {that: not rig.simulated or first > 0, message: "it takes 32,768 exchanges, so a simulator only has it in a set-up that begins near the wrap"}
    catches: wraps-early
    steps:
      - use: start
      - use: take-everything
      - repeat: "{{ 32768 - first + 2 }}"
        steps:
          - {use: ask, with: {asdu: "{{ refusable }}"}}
          - expect: {fields: {format: I, type: C_IC_NA_1}, optional: "{{ index == 0 }}", save: answer}
          - {when: answer is none, inconclusive: "the station does not refuse an unknown cause, by which this case makes it count"}
          - use: count
      - assert: {that: confirmed == sent, message: "after the wrap its receive number is {{ confirmed }}; expected {{ sent }}"}

  - id: keeps-to-k
    title: Sends no more than k frames without an acknowledgement, and goes on after one
    title_zh: 未被确认的 I 帧不超过 k 个，收到确认后继续发送
    clause: IEC 104 k
    catches: [exceeds-k, stays-blocked]
    steps:
      - use: fill-window
      - {use: ask, with: {asdu: "{{ interrogation }}"}}
      - wait: "{{ 3 * (moment | ms) }}ms"
      - assert: {that: (received - acknowledged) % 32768 <= device.k, message: "it sent {{ (received - acknowledged) % 32768 }} I frames without an acknowledgement; k is {{ device.k }}"}
      - use: drain
      - {use: ask, with: {asdu: "{{ interrogation }}"}}
      - expect: {fields: {format: I, type: C_IC_NA_1}}
      - use: count
      - use: drain

  # While k keeps the station from answering, only an S frame can acknowledge.
  - id: acknowledges-after-w
    title: Acknowledges after w frames at the latest
    title_zh: 最迟在收到 w 个 I 帧后给出确认
    clause: IEC 104 w
    catches: exceeds-w
    steps:
      - use: fill-window
      - repeat: "{{ device.w - (sent - confirmed) % 32768 if (sent - confirmed) % 32768 < device.w else 0 }}"
        steps: {use: ask, with: {asdu: "{{ nonsense }}"}}
      - wait: "{{ [patience | ms, device.t2 | ms / 2] | min }}ms"
      - assert: {that: (sent - confirmed) % 32768 < device.w, message: "it has left {{ (sent - confirmed) % 32768 }} I frames unacknowledged; w is {{ device.w }}"}
      - use: drain

  - id: acknowledges-within-t2
    title: Acknowledges a frame within t2 when it has nothing to send
    title_zh: 无数据可发时在 t2 内给出确认
    clause: IEC 104 t2
    kind: timing
    catches: t2-late
    steps:
      - use: fill-window
      - {use: ask, with: {asdu: "{{ nonsense }}"}}
      - expect:
          fields: {format: S, receive: "{{ sent }}"}
          after: {max: "{{ device.t2 }}", tolerance: "{{ device.timer_tolerance }}", since: request, name: the delay of the acknowledgement (t2)}
      - use: note-receive-number
      - use: drain

  - id: closes-after-t1
    title: Closes the connection when an I frame is not acknowledged within t1
    title_zh: I 帧在 t1 内未被确认时关闭连接
    clause: IEC 104 t1
    kind: timing
    catches: [t1-early, t1-late]
    steps:
      - save: {withholding: true}
      - use: take-everything
      - use: start
      - {use: ask, with: {asdu: "{{ interrogation }}"}}
      - expect: {fields: {format: I}, save: oldest}
      - use: count
      - expect:
          event: closed
          after: {min: "{{ device.t1 }}", max: "{{ device.t1 }}", tolerance: "{{ device.timer_tolerance }}", since: oldest, name: the wait for an acknowledgement (t1)}

  # The connection is left stopped, so that no data keep it busy.
  - id: tests-after-t3
    title: Sends TESTFR when t3 has passed since the last frame that it received
    title_zh: 自收到最后一帧起经过 t3 后发送 TESTFR
    clause: IEC 104 t3
    kind: timing
    catches: [t3-early, t3-late, t3-not-restarted]
    steps:
      - use: open
      - wait: "{{ device.t3 | ms / 2 }}ms"
      - {use: control, with: {function: testfr}}
      - expect:
          fields: {function: testfr-act}
          after: {min: "{{ device.t3 }}", max: "{{ device.t3 }}", tolerance: "{{ device.timer_tolerance }}", name: the idle time before the test (t3)}
      - send: {fields: {format: U, function: testfr-con}}

  - id: unconfirmed-test-closes
    title: Closes the connection when its TESTFR is not confirmed within t1
    title_zh: TESTFR 在 t1 内未被确认时关闭连接
    clause: [IEC 104 t1, IEC 104 TESTFR]
    kind: timing
    catches: [ignores-unconfirmed-test, t1-early]
    steps:
      - use: open
      - serve: {name: tests, match: {fields: {function: testfr-act}}}
      - expect: {fields: {function: testfr-act}, timeout: &idle "{{ device.t3 | ms + patience | ms }}ms"}
      - expect:
          event: closed
          after: {min: "{{ device.t1 }}", max: "{{ device.t1 }}", tolerance: "{{ device.timer_tolerance }}", name: the wait for the confirmation (t1)}

  - id: confirmed-test-keeps-open
    title: Keeps the connection when its TESTFR is confirmed
    title_zh: TESTFR 得到确认后保持连接
    clause: IEC 104 TESTFR
    catches: misses-testfr-con
    steps:
      - use: open
      - expect: {fields: {function: testfr-act}, timeout: *idle}
      - send: {fields: {format: U, function: testfr-con}}
      - silence: {for: "{{ device.t1 | ms + 2 * (device.timer_tolerance | ms) }}ms", match: {event: closed}}
      - {use: control, with: {function: testfr}}

  - id: split-and-joined
    title: Takes an APDU that comes in two segments, and two APDUs in one
    title_zh: 能接收分成两个报文段的 APDU，以及同一报文段中的两个 APDU
    clause: IEC 104 APCI
    catches: needs-whole-segments
    steps:
      - use: open
      # In one piece first, so that a failure after it is over the segments.
      - {use: control, with: {function: testfr}}
      - for_each: [1, 2, 5]
        steps:
          - send: {fields: {format: U, function: testfr-act}, pause: {at: "{{ item }}", aim: 50ms}}
          - expect: {fields: {function: testfr-con}}
        cause: no reassembly
      - send: {hex: "{{ encode({'format': 'U', 'function': 'testfr-act'}) ~ encode({'format': 'U', 'function': 'startdt-act'}) }}"}
      - expect: {fields: {function: testfr-con}}
      - expect: {fields: {function: startdt-con}}

  - id: interrogation
    title: Confirms a station interrogation, gives its data with the cause 20, and terminates it
    title_zh: 确认总召唤，以传送原因 20 上送数据，并结束总召唤
    clause: IEC 104 interrogation
    catches: [no-confirmation, no-termination, wrong-data-cause, wrong-data-address]
    steps:
      - use: start
      - use: interrogate
      - assert: {that: frames > 0, message: no data came with the cause 20 (interrogated); expected the station's points}

  - id: interrogation-complete
    title: Gives every point of the device file in a station interrogation
    title_zh: 总召唤时上送设备文件列出的所有信息对象
    clause: IEC 104 interrogation
    requires: {that: device.points, message: the device file lists no points}
    catches: omits-point
    steps:
      - use: start
      - use: interrogate
      - save: {missing: "{{ device.points | reject('in', reported) | list }}"}
      - assert: {that: not missing, message: "the interrogation left out {{ missing | length }} of the listed points, of which the first has the address {{ missing[0] }}"}

  - id: clock-synchronisation
    title: Confirms a clock synchronisation
    title_zh: 确认时钟同步命令
    clause: IEC 104 clock synchronisation
    requires: {that: device.clock_sync, message: the station takes no clock synchronisation}
    writes: true
    changes: the station's clock, which is set to this computer's time at `utc_offset` and left so
    catches: refuses-clock
    steps:
      - use: start
      - save:
          instant: "{{ now() }}"
          local: "{{ (instant | date('%y %m %d %H %M %S', device.utc_offset)) | findall('[0-9]+') | map('int') | list }}"
          time: {year: "{{ local[0] }}", month: "{{ local[1] }}", day: "{{ local[2] }}", hour: "{{ local[3] }}", minute: "{{ local[4] }}", milliseconds: "{{ local[5] * 1000 + (instant * 1000) | int % 1000 }}"}
      - {use: ask, with: {asdu: "{{ interrogation | merge({'type': 'C_CS_NA_1', 'objects': [{'address': 0, 'time': time}]}) }}"}}
      # The time in the confirmation may be the station's own, from before.
      - {use: mirrored, with: {change: {cause: confirmation, negative: false, objects: [{address: 0}]}}}

  - id: single-command
    title: Confirms a single command's selection and execution, and terminates it
    title_zh: 确认单点命令的选择和执行，并结束命令
    clause: IEC 104 commands
    requires:
      - &commanded {that: device.command_address, message: the device file names no command_address}
      - &restorable {that: at_rest is not none, message: "the device file gives no `command_restore`, the state to put the point back to"}
    writes: true
    changes: "{{ changes_the_point }}"
    catches: [executes-on-select, refuses-execute, no-termination]
    steps:
      - use: start
      - use: keep-point
      - when: device.select
        then: [{use: select}, {silence: {for: 200ms, match: {fields: {type: C_SC_NA_1}}}}]
      - use: execute
      - {use: mirrored-whole, with: {change: {cause: confirmation, negative: false}}}
      - when: device.command_termination
        use: mirrored
        with: {change: {cause: termination, negative: false, objects: ["{{ point }}"]}}
        else: {use: drain}

  - id: unselected-command-refused
    title: Refuses to execute a command that was not selected
    title_zh: 拒绝执行未经选择的命令
    clause: IEC 104 commands
    requires: [*commanded, *restorable, &selects {that: device.select, message: its commands are executed directly}]
    writes: true
    changes: "{{ changes_the_point }}"
    catches: executes-unselected
    steps:
      - use: start
      - use: keep-point
      - use: execute
      - {use: mirrored-whole, with: {change: {negative: true}}}
      - unchanged: true

  - id: selection-cancelled
    title: Confirms the deactivation of a selection, and then refuses to execute
    title_zh: 确认撤销选择，之后拒绝执行
    clause: IEC 104 commands
    level: should
    requires: [*commanded, *restorable, *selects]
    writes: true
    changes: "{{ changes_the_point }}"
    catches: keeps-selection
    steps:
      - use: start
      - use: keep-point
      - use: select
      - {use: ask, with: {asdu: "{{ request.fields | merge({'cause': 'deactivation'}) }}"}}
      - {use: mirrored-whole, with: {change: {cause: deactivation-confirmation, negative: false}}}
      - use: execute
      - {use: mirrored-whole, with: {change: {negative: true}}}
      - unchanged: true

  - id: "{{ item.cause }}-refused"
    title: Sends back an ASDU with {{ item.title }}, with the cause {{ item.number }}
    title_zh: 以传送原因 {{ item.number }} 镜像返回{{ item.zh }}的 ASDU
    clause: IEC 104 refusals
    for_each:
      - {cause: unknown-type, number: 44, title: an unknown type, zh: 类型标识未知, asdu: "{{ nonsense }}"}
      - {cause: unknown-cause, number: 45, title: an unknown cause, zh: 传送原因未知, asdu: "{{ refusable }}"}
      - cause: unknown-common-address
        number: 46
        title: an unknown common address
        zh: 公共地址未知
        asdu: "{{ interrogation | merge({'common_address': device.absent_common_address}) }}"
      - cause: unknown-object-address
        number: 47
        title: an unknown object address
        zh: 信息对象地址未知
        asdu: "{{ interrogation | merge({'objects': [{'address': device.absent_object_address, 'qualifier': 20}]}) }}"
    catches: "{{ ['silent-refusals', 'vague-refusals'] + (['hangs-on-unknown-cause'] if item.number == 45 else []) }}"
    steps:
      - use: start
      - {use: ask, with: {asdu: "{{ item.asdu }}"}}
      - {use: mirrored-whole, with: {change: {cause: "{{ item.cause }}"}}}
