format: 1
suite: iec104/station
title: IEC 60870-5-104 controlled station
title_zh: IEC 60870-5-104 被控站
include: [simulator.yaml, controlling.yaml, conversation.yaml, station-captures.yaml]
clauses: clauses.yaml

vars:
  is_station: true
  topics:
    {send_numbers: IEC 104 send numbers, receive_numbers: IEC 104 receive numbers, errors: IEC 104 sequence errors, start: IEC 104 STARTDT,
     test: IEC 104 TESTFR, w: IEC 104 w, t1: IEC 104 t1, t2: IEC 104 t2, t3: IEC 104 t3}

selftest:
  - name: everything, near the wrap
    device: {points: [100, 101, 4000], command_address: 24577, simulation: {first_number: 32764}}
  - name: small windows, direct commands and events
    device: {k: 3, w: 2, t1: 6s, t2: 2s, t3: 4s, command_address: 1, select: false, command_termination: false, simulation: {spontaneous_interval: 1700ms}}
  - name: groups, counters, events and other commands
    device:
      points: [100, 101, 102]
      interrogation_groups: [{number: 1, points: [100]}, {number: 16, points: [101, 102]}]
      counters: [25601, 25602]
      event_address: 102
      utc_offset: 5.5
      command_address: 24577
      select_timeout: 30s
      max_command_delay: 10s
      other_commands:
        - {type: C_DC_NA_1, address: 24578, value: 2, restore: 1}
        - {type: C_SE_NB_1, address: 25089, value: -300, restore: 0, select: false, termination: false}
        - {type: C_SE_NC_1, address: 25090, value: 49.9, restore: 50}
        - {type: C_SC_TA_1, address: 24579, value: 1, restore: 0}
  - {name: a slow switch, device: {command_address: 1, simulation: {switch_time: 8s}}}
  - {name: packed points, device: {points: [100, 101, 115]}, tolerates: packed-points}
  - {name: a file is announced, tolerates: announces-file}
  - {name: no select bit in a deactivation, device: {command_address: 1}, tolerates: deactivation-without-select-bit}
  - {name: refusals without the causes 44 to 47, tolerates: vague-refusals, warns: refusals-say-why}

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

  - id: never-past-k
    title: Never has more than k I frames unacknowledged
    title_zh: 未被确认的 I 帧从不超过 k 个
    clause: IEC 104 k
    cause: &past-k too many unacknowledged
    catches: exceeds-k
    when: frame.send is defined and session.own_acknowledged is not none
    # Only the first frame too many, so that one acknowledgement which a log has lost is one breach.
    assert:
      that: (frame.send - session.own_acknowledged) % 32768 != device.k
      message: "it sent {{ device.k + 1 }} I frames without an acknowledgement; k is {{ device.k }}"

  - id: refusals-negative
    title: Sets the negative bit in each refusal
    title_zh: 拒绝报文的 P/N 位为否定
    clause: IEC 104 refusals
    cause: &positive refusal not negative
    catches: positive-refusals
    match: {fields: {cause: {one_of: [44, 45, 46, 47]}}}
    assert: {that: frame.negative, message: "the refusal with the cause {{ frame.cause | words }} is marked positive; expected the negative bit"}

  - id: interrogated-untagged
    title: Gives interrogated data without a time tag
    title_zh: 响应召唤的数据不带时标
    clause: IEC 104 interrogation
    catches: time-tagged-interrogation
    # The causes 21 to 36 are those of the groups.
    match: {where: "frame.format == 'I' and (frame.cause == 'interrogated' or frame.cause in range(21, 37))"}
    assert:
      that: frame.type not in [2, 4, 6, 8, 10, 12, 14, 16, 17, 18, 19, 38, 39, 40] and not (frame.objects | default([]) | selectattr('time', 'defined') | list)
      message: "interrogated data have the type {{ frame.type }}, which has a time tag; expected a type without one"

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

  - id: "{{ item.id }}-when-stopped-closes"
    title: Closes a stopped connection on which an {{ item.format }} frame comes
    title_zh: 在停止状态的连接上收到 {{ item.format }} 帧时关闭连接
    clause: [IEC 104 STARTDT, IEC 104 STOPDT]
    for_each: [{id: i-frame, format: I}, {id: s-frame, format: S}]
    catches: "ignores-{{ item.id }}-when-stopped"
    steps:
      - for_each: [[], [startdt, stopdt]]
        as: functions
        steps:
          - use: open
          - {for_each: functions, as: function, steps: {use: control}}
          - {when: item.format == 'I', use: ask, with: {asdu: "{{ interrogation }}"}, else: {use: acknowledge}}
          - {expect: {event: closed, timeout: "{{ patience }}", skip_others: true}, cause: "stopped connection kept open after {{ item.id }}"}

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
      - {use: ask, with: {asdu: "{{ interrogation }}"}}
      - use: take-everything
      - expect: {fields: {format: I}, optional: true, save: answer}
      - {when: answer is none, inconclusive: the station sent no I frame that could be left unacknowledged}
      - use: count
      - send: {fields: {format: U, function: stopdt-act}}
      - silence: {for: "{{ [1000, device.t1 | ms / 4] | min }}ms", match: {fields: {function: stopdt-con}}}
        cause: stops before the acknowledgement
      - save: {withholding: false}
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
          # By its receive number, since a station may send several frames for one request.
          - expect: {fields: {format: I, type: C_IC_NA_1, receive: "{{ sent }}"}, optional: "{{ index == 0 }}", save: answer}
          - {when: answer is none, inconclusive: "the station does not refuse an unknown cause, by which this case makes it count"}
          - use: count
      - assert: {that: confirmed == sent, message: "after the wrap its receive number is {{ confirmed }}; expected {{ sent }}"}
      - use: drain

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
        cause: *past-k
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
        steps: {use: ask, with: {asdu: "{{ interrogation }}"}}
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
      - {use: ask, with: {asdu: "{{ interrogation }}"}}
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
      - use: all-reported

  - id: spare-bits-clear
    title: Leaves the spare bits of its interrogated data 0
    title_zh: 响应召唤的数据中备用位为 0
    clause: IEC 104 interrogation
    level: should
    catches: spare-bits-set
    steps:
      - use: start
      - use: interrogate
      - {when: not frames or has_unread, skip: its data are of no type that this suite can read}
      - assert: {that: not has_spare_bits, message: an interrogated object has a spare bit set in its quality; expected them all to be 0}

  - id: group-interrogation
    title: Answers a group interrogation with that group's points and cause
    title_zh: 以该组的信息对象和传送原因响应组召唤
    clause: IEC 104 group interrogation
    requires: {that: device.interrogation_groups, message: the device file lists no interrogation_groups}
    catches: [wrong-group-cause, gives-all-for-group]
    steps:
      - use: start
      - for_each: device.interrogation_groups
        as: group
        steps:
          - save: {data_cause: "{{ 20 + group.number }}", sought: "{{ group.points }}"}
          - {use: ask, with: {asdu: "{{ interrogation | merge({'objects': [{'address': 0, 'qualifier': 20 + group.number}]}) }}"}}
          - use: interrogated
          - use: all-reported
          - assert: {that: not surplus, message: "the group {{ group.number }} gave the point {{ surplus[0] }}; expected only those that the device file lists for it"}

  # The qualifier 5 reads all counters, and neither freezes nor resets one.
  - id: counter-interrogation
    title: Confirms a counter interrogation, gives its counters with the cause 37, and terminates it
    title_zh: 确认累计量召唤，以传送原因 37 上送累计量，并结束召唤
    clause: IEC 104 counter interrogation
    requires: {that: device.counters, message: the device file lists no counters}
    catches: [wrong-counter-cause, wrong-counter-type]
    steps:
      - use: start
      - save: {data_cause: 37, sought: "{{ device.counters }}"}
      - {use: ask, with: {asdu: "{{ interrogation | merge({'type': 'C_CI_NA_1', 'objects': [{'address': 0, 'qualifier': 5}]}) }}"}}
      - use: interrogated
      - use: all-reported
      - save: {others: "{{ kinds | reject('in', ['M_IT_NA_1', 'M_IT_TB_1']) | list }}"}
      - assert: {that: not others, message: "the counters came with the type {{ others[0] }}; expected integrated totals, type 15 or 37"}

  - id: event-reported
    title: Reports the change of a point by itself, with the new state
    title_zh: 信息对象变位时主动上送新的状态
    clause: IEC 104 events
    requires: &watched {that: device.event_address, message: the device file names no event_address}
    catches: [no-events, stale-events]
    steps:
      - use: start
      - save: {sought: ["{{ device.event_address }}"]}
      - use: interrogate
      - use: all-reported
      - {when: watched is none, skip: &not_single the point at event_address is not given as a single point}
      - save: {old: "{{ watched.value }}"}
      - use: change-point
      - {when: "report.type not in ['M_SP_NA_1', 'M_SP_TB_1']", skip: *not_single}
      - use: interrogate
      - use: all-reported
      - {when: watched is none, skip: *not_single}
      - {when: watched.value == old and event.value != old, inconclusive: the point is back in its old state already}
      - assert:
          that: event.value == watched.value and event.value != old
          message: "the event has the state {{ event.value }}, between interrogations that gave {{ old }} and {{ watched.value }}; expected the new state"

  - id: clock-synchronisation
    title: Confirms a clock synchronisation
    title_zh: 确认时钟同步命令
    clause: IEC 104 clock synchronisation
    about: set-clock
    requires:
      - {that: device.clock_sync, message: the station takes no clock synchronisation}
      - &zoned {that: zone is not none, message: "the device file gives no `utc_offset`, the zone of the station's clock"}
    writes: true
    changes: "{{ changes_the_clock }}"
    catches: refuses-clock
    steps: [{use: start}, {use: set-clock}]

  - id: event-time
    title: Tags an event with the time at which it happened
    title_zh: 事件的时标为其发生的时间
    clause: [IEC 104 events, IEC 104 clock synchronisation]
    requires: [*watched, *zoned]
    writes: device.clock_sync
    changes: "{{ changes_the_clock }}"
    catches: events-in-other-zone
    steps:
      - use: start
      # Events that it has kept come first.
      - use: interrogate
      - {when: device.clock_sync, use: set-clock}
      - {use: read-clock, with: {instant: "{{ now() - device.clock_tolerance | ms / 1000 }}"}}
      - save: {earliest: "{{ clock }}"}
      - use: change-point
      # A station may report a change twice, first without the time.
      - when: event.time is not defined
        use: await-event
        with: {is_optional: true}
      - {when: event.time is not defined, skip: the station's events have no time tag}
      - {use: read-clock, with: {instant: "{{ now() + device.clock_tolerance | ms / 1000 }}"}}
      - save: {tag: "{{ [event.time.year, event.time.month, event.time.day, event.time.hour, event.time.minute, event.time.milliseconds // 1000] }}"}
      - assert:
          - that: earliest <= tag and tag <= clock
            message: "the event is tagged {{ time_format | format(*tag) }}; expected {{ time_format | format(*earliest) }} to {{ time_format | format(*clock) }}"
          - {that: not event.time.invalid, message: the time of the event is marked invalid; expected a valid one}

  - id: single-command
    title: Confirms a single command's selection and execution, and terminates it
    title_zh: 确认单点命令的选择和执行，并结束命令
    clause: IEC 104 commands
    requires:
      - &commanded {that: device.command_address, message: the device file names no command_address}
      - &restorable {that: at_rest is not none, message: "the device file gives no `command_restore`, the state to put the point back to"}
    writes: true
    changes: "{{ changes_the_point }}"
    catches: [executes-on-select, refuses-execute, no-termination, confirms-first-value]
    steps: [{use: start}, {use: operate-both-ways}]

  - id: "{{ item.id }}-command"
    title: Confirms the selection and execution of each {{ item.id }} command, and terminates it
    title_zh: 确认各{{ item.zh }}的选择和执行，并结束命令
    clause: IEC 104 other commands
    for_each:
      - {id: double, zh: 双点命令, targets: "{{ double_commands }}"}
      - {id: set-point, zh: 设定值命令, targets: "{{ set_points }}"}
    requires: {that: item.targets, message: &unlisted other_commands lists no command of this kind}
    writes: true
    changes: "{{ changes_other_points }}"
    catches: [executes-on-select, no-termination, confirms-first-value]
    steps:
      - {for_each: item.targets, as: target, steps: [{use: start}, {use: operate-both-ways}, {put_back: true}]}

  - id: time-tagged-command
    title: Confirms the selection and execution of each time-tagged command, and terminates it
    title_zh: 确认各带时标命令的选择和执行，并结束命令
    clause: IEC 104 time-tagged commands
    requires: [&tagged {that: tagged_commands, message: *unlisted}, *zoned]
    writes: true
    changes: &clock_and_points ["{{ changes_other_points }}", "{{ changes_the_clock }}"]
    catches: [executes-on-select, no-termination, confirms-first-value]
    steps:
      - for_each: tagged_commands
        as: target
        steps: [{use: start}, {when: device.clock_sync, use: set-clock}, {use: operate-both-ways}, {put_back: true}]

  - id: "{{ item.id }}-command-ignored"
    title: Does not answer a command whose time tag is too far {{ item.title }}
    title_zh: 不响应时标{{ item.zh }}超过允许延时的命令
    clause: IEC 104 time-tagged commands
    for_each:
      - {id: late, title: in the past, zh: 滞后, sign: -1}
      - {id: future, title: in the future, zh: 超前, sign: 1}
    requires: [*tagged, *zoned, {that: device.max_command_delay | ms > 0, message: the device file states no max_command_delay}]
    writes: true
    changes: *clock_and_points
    catches: "obeys-{{ item.id }}-commands"
    steps:
      - use: start
      - {when: device.clock_sync, use: set-clock}
      - save: {target: "{{ tagged_commands[0] }}"}
      - use: keep-point
      - use: command
        with:
          value: "{{ target.value }}"
          is_selection: "{{ target.select | default(device.select) }}"
          tag_shift: "{{ item.sign * (device.max_command_delay | ms + device.clock_tolerance | ms + device.timer_tolerance | ms) / 1000 }}"
      - silence: {for: "{{ patience }}", match: {fields: {type: "{{ target.type }}"}}}
        cause: "{{ item.id }} command answered"
      - unchanged: true

  - id: forbidden-double-state-refused
    title: Refuses a double command with the state 0 or 3
    title_zh: 拒绝状态为 0 或 3 的双点命令
    clause: IEC 104 other commands
    requires: {that: double_commands, message: *unlisted}
    writes: true
    changes: "{{ changes_other_points }}"
    catches: accepts-any-double-state
    steps:
      - use: start
      - save: {target: "{{ double_commands[0] }}"}
      - use: keep-point
      - for_each: [0, 3]
        as: value
        steps:
          - {use: command, with: {is_selection: "{{ target.select | default(device.select) }}"}}
          - {use: mirrored-whole, with: {change: {negative: true}}, cause: forbidden state accepted}
      - unchanged: true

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
      - {use: command-mirrored, with: {change: {cause: deactivation-confirmation, negative: false}}}
      - use: execute
      - {use: mirrored-whole, with: {change: {negative: true}}}
      - unchanged: true

  - id: other-value-refused
    title: Refuses to execute another state than the one selected
    title_zh: 拒绝执行与所选状态不同的命令
    clause: IEC 104 commands
    requires: [*commanded, *restorable, *selects, {that: at_rest != device.command_value, message: "command_value and command_restore are the same, so only one state is safe to command"}]
    writes: true
    changes: "{{ changes_the_point }}"
    catches: executes-other-value
    steps:
      - use: start
      - use: keep-point
      - use: select
      - save: {selection: "{{ request.fields }}"}
      - {use: command, with: {value: "{{ at_rest }}", is_selection: false}}
      - {use: mirrored-whole, with: {change: {negative: true}}, cause: other state executed}
      - unchanged: true
      # The selection may still stand.
      - {use: ask, with: {asdu: "{{ selection | merge({'cause': 'deactivation'}) }}"}}
      - use: drain

  - id: selection-stands
    title: Executes a command just before its selection expires
    title_zh: 在选择即将超时之前仍执行命令
    clause: IEC 104 select timeout
    requires: &expiring [*commanded, *restorable, *selects, {that: device.select_timeout | ms > 0, message: the device file states no select_timeout}]
    writes: true
    changes: "{{ changes_the_point }}"
    catches: selection-expires-early
    steps:
      - use: start
      - use: keep-point
      - use: select
      - wait: "{{ [device.select_timeout | ms - device.timer_tolerance | ms - moment | ms, 0] | max }}ms"
      - use: executed

  - id: selection-expires
    title: Refuses to execute a command after its selection has expired
    title_zh: 选择超时之后拒绝执行命令
    clause: IEC 104 select timeout
    requires: *expiring
    writes: true
    changes: "{{ changes_the_point }}"
    catches: selection-never-expires
    steps:
      - use: start
      - use: keep-point
      - use: select
      # A station may say by itself that the selection is over.
      - serve: {name: expiry, match: {fields: {type: C_SC_NA_1}}, steps: {use: count}}
      - wait: "{{ device.select_timeout | ms + device.timer_tolerance | ms }}ms"
      - serve: {name: expiry, off: true}
      - use: execute
      - {use: mirrored-whole, with: {change: {cause: confirmation}}}
      # It may also confirm the command, and then terminate it negatively.
      - {when: not frame.negative, use: command-mirrored, with: {change: {cause: termination, negative: true}}, cause: expired selection executed}
      - unchanged: true

  - id: "{{ item.cause }}-refused"
    title: Sends back an ASDU with {{ item.title }}, with the negative bit
    title_zh: 以否定的 P/N 位镜像返回{{ item.zh }}的 ASDU
    clause: IEC 104 refusals
    for_each: &refusals
      - {cause: unknown-type, number: 44, title: an unknown type, zh: 类型标识未知, asdu: "{{ nonsense }}", faults: [closes-on-unknown-type]}
      - {cause: unknown-cause, number: 45, title: an unknown cause, zh: 传送原因未知, asdu: "{{ refusable }}", faults: [hangs-on-unknown-cause, obeys-any-cause]}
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
    catches: "{{ ['silent-refusals', 'positive-refusals'] + item.faults | default([]) }}"
    steps:
      - use: start
      - {use: refused, with: {asdu: "{{ item.asdu }}"}}
      - assert: {that: refusal.negative, message: "it sent the ASDU back as positive, with the cause {{ refusal.cause | words }}; expected the negative bit"}
        cause: *positive

  - id: refusals-say-why
    title: Gives each refusal its own cause, from 44 to 47
    title_zh: 以传送原因 44 至 47 说明拒绝的理由
    clause: IEC 104 refusals
    level: should
    catches: vague-refusals
    steps:
      - for_each: *refusals
        steps:
          - use: start
          - {use: refused, with: {asdu: "{{ item.asdu }}"}}
          - assert: {that: refusal.cause == item.cause, message: "the refusal has the cause {{ refusal.cause | words }}; expected {{ item.cause | words }}"}
