# We play the controlled station, and the device dials us.
format: 1
suite: iec104/control
title: IEC 60870-5-104 controlling station
title_zh: IEC 60870-5-104 控制站
include: [control-simulator.yaml, conversation.yaml, control-captures.yaml]
clauses: control-clauses.yaml

selftest:
  - {name: short timers, device: {w: 1, t1: 6s, t2: 2s, t3: 4s, common_address: 47}}
  - {name: no interrogation, device: {interrogates: false}}

actions:
  connect: {summary: "Connect, start data transfer, and stay connected", unprompted: "{{ device.connect_timeout }}"}

timeout: "{{ device.response_timeout }}"
frame_timeout: 2s
unasked: allow

vars:
  is_station: false
  topics:
    {send_numbers: IEC 104 control numbers, receive_numbers: IEC 104 control numbers, errors: IEC 104 control sequence errors,
     start: IEC 104 control STARTDT, test: IEC 104 control TESTFR, w: IEC 104 control w, t1: IEC 104 control t1, t2: IEC 104 control t2,
     t3: IEC 104 control t3}
  patience: "{{ device.response_timeout }}"
  # Of a point that the device lacks, so that none of its own is given a false state.
  event: {type: M_SP_NA_1, cause: spontaneous, common_address: "{{ device.common_address }}", objects: [{address: "{{ device.absent_object_address }}", value: 0}]}
  # Our send number, the device's next one, and the last of ours that it acknowledged.
  sent: 0
  received: 0
  confirmed: 0

serve:
  - name: tests
    match: {fields: {function: testfr-act}}
    steps: {send: {fields: {format: U, function: testfr-con}}}
  - name: acknowledgements
    match: {fields: {format: S}}
    steps: {use: note-receive-number}

preparation: [open, start]

fragments:
  # Takes a new connection, and its STARTDT as `startdt`.
  open:
    - disconnect:
    - action: connect
    - connect: {new: true, timeout: "{{ device.connect_timeout }}"}
    - save: {sent: 0, received: 0, confirmed: 0}
    - expect: {fields: {format: U, function: startdt-act}, save: startdt}
  confirm-start:
    - send: {fields: {format: U, function: startdt-con}}
    - serve: {name: requests, match: {fields: {format: I}}, steps: [{use: count}, {use: answer}]}
  start: [{use: open}, {use: confirm-start}]
  # Serves what the device asks after the start, and then restarts its t3 with a frame that is saved as `latest`.
  settle:
    - wait: "{{ [patience | ms, device.t3 | ms / 2] | min }}ms"
    - send: {fields: {format: S, receive: "{{ received }}"}, save: latest}
  tell:
    - send: {fields: "{{ asdu | merge({'format': 'I', 'send': sent, 'receive': received}) }}", save: told}
    - save: {sent: "{{ (sent + 1) % 32768 }}"}
  note-receive-number:
    - assert:
        that: (frame.receive - confirmed) % 32768 <= (sent - confirmed) % 32768
        message: "its receive number is {{ frame.receive }}; expected one from {{ confirmed }} to {{ sent }}"
      cause: receive numbers
    - save: {confirmed: "{{ frame.receive }}"}
  count:
    - assert: {that: frame.send == received, message: "its send number is {{ frame.send }}; expected {{ received }}"}
      cause: send numbers
    - use: note-receive-number
    - save: {received: "{{ (received + 1) % 32768 }}"}
  # As a station without points does. It takes no command.
  answer:
    - save: {reply: "{{ frame.fields | merge({'common_address': device.common_address} if frame.common_address == 65535 else {}) }}"}
    - when: "frame.type in ['C_IC_NA_1', 'C_CI_NA_1', 'C_CS_NA_1']"
      then:
        - {use: tell, with: {asdu: "{{ reply | merge({'cause': 'confirmation'}) }}"}}
        - {when: reply.type != 'C_CS_NA_1', use: tell, with: {asdu: "{{ reply | merge({'cause': 'termination'}) }}"}}
      else: {use: tell, with: {asdu: "{{ reply | merge({'cause': 'unknown-type', 'negative': true}) }}"}}
  # Leaves the device alone until it sends TESTFR, which is saved as `test` and not yet confirmed.
  await-test:
    - save: {test: null}
    - repeat: 3
      steps:
        - when: test is none or test.format == 'I'
          then:
            - use: settle
            - expect:
                where: frame.format == 'I' or (frame.format == 'U' and frame.function == 'testfr-act')
                timeout: "{{ device.t3 | ms + device.timer_tolerance | ms + patience | ms }}ms"
                message: an idle connection must be tested after t3
                save: test
            - {when: test.format == 'I', then: [{use: count}, {use: answer}]}
    - {when: test.format == 'I', inconclusive: "the device keeps sending requests, so the connection is not idle for t3"}
  # Expects the close t1 after the frame `unconfirmed`, and sends nothing meanwhile.
  closes-after-t1:
    - serve: {name: requests, match: {fields: {format: I}}}
    - serve: {name: tests, match: {fields: {format: U}}}
    - expect:
        event: closed
        after: {min: "{{ device.t1 }}", max: "{{ device.t1 }}", tolerance: "{{ device.timer_tolerance }}", since: unconfirmed, name: the wait for the confirmation (t1)}

rules:
  - id: frames-sound
    title: Sends only APDUs whose control field and length are right
    title_zh: 所发 APDU 的控制域和长度均正确
    clause: IEC 104 control APCI
    catches: dirty-test-confirmation
    valid: true
    assert:
      - {that: frame.length <= 253, message: "the APDU has the length {{ frame.length }}; the most is 253"}
      - {that: frame.format != 'U' or frame.function is string, message: a U frame has no function or several; expected exactly one}

cases:
  - id: sends-startdt
    title: Begins a connection with STARTDT
    title_zh: 建立连接后先发送 STARTDT
    clause: IEC 104 control STARTDT
    about: open
    catches: no-startdt
    steps: {use: open}

  - id: waits-for-startdt-con
    title: Sends no I frame until STARTDT is confirmed
    title_zh: STARTDT 得到确认之前不发送 I 帧
    clause: IEC 104 control STARTDT
    catches: interrogates-at-once
    steps:
      - use: open
      - silence: {for: "{{ [patience | ms, device.t1 | ms / 2] | min }}ms", match: {fields: {format: I}}}
        cause: sends when stopped

  - id: testfr-confirmed
    title: Confirms TESTFR within t1
    title_zh: 在 t1 内确认 TESTFR
    clause: IEC 104 control TESTFR
    catches: no-testfr-con
    steps:
      - use: start
      - send: {fields: {format: U, function: testfr-act}}
      - {expect: {fields: {function: testfr-con}, timeout: "{{ device.t1 }}"}, cause: &unconfirmed test not confirmed}

  - id: split-frames
    title: Takes an APDU that comes in two segments
    title_zh: 能接收分成两个报文段的 APDU
    clause: IEC 104 control APCI
    catches: needs-whole-segments
    steps:
      - use: start
      # In one piece first, so that a failure after it is over the segments.
      - send: {fields: {format: U, function: testfr-act}}
      - {expect: {fields: {function: testfr-con}, timeout: "{{ device.t1 }}"}, cause: *unconfirmed}
      # So that none of our answers falls between the segments.
      - use: settle
      - for_each: [1, 2, 5]
        steps:
          - send: {fields: {format: U, function: testfr-act}, pause: {at: "{{ item }}", aim: 50ms}}
          - expect: {fields: {function: testfr-con}, timeout: "{{ device.t1 }}"}
        cause: no reassembly

  - id: interrogates
    title: Interrogates the station on each new connection, and numbers its frames from zero
    title_zh: 每次建立连接后发起总召唤，序号从 0 开始
    clause: [IEC 104 control interrogation, IEC 104 control numbers]
    requires: &interrogates {that: device.interrogates, message: it does not interrogate by itself}
    catches: [no-interrogation, wrong-qualifier, keeps-numbers]
    steps:
      - repeat: 2
        steps:
          - use: start
          - expect: {fields: {format: I, type: C_IC_NA_1}, save: request}
          - use: count
          - assert:
              - that: request.cause == 'activation' and not request.negative and not request.test
                message: "the interrogation has the cause {{ request.cause | words }}, or the negative or the test bit; expected an activation with neither bit"
              - that: request.common_address in [device.common_address, 65535]
                message: "the interrogation has the common address {{ request.common_address }}; expected {{ device.common_address }} or 65535"
              - that: "request.objects == [{'address': 0, 'qualifier': 20}]"
                message: the interrogation is not that of the whole station; expected one object with the address 0 and the qualifier 20
          - use: answer

  - id: acknowledges-after-w
    title: Acknowledges after w frames at the latest
    title_zh: 最迟在收到 w 个 I 帧后给出确认
    clause: IEC 104 control w
    catches: exceeds-w
    steps:
      - use: start
      - use: settle
      - repeat: "{{ [device.w - (sent - confirmed) % 32768, 0] | max }}"
        steps: {use: tell, with: {asdu: "{{ event }}"}}
      - wait: "{{ [patience | ms, device.t2 | ms / 4] | min }}ms"
      - assert: {that: (sent - confirmed) % 32768 < device.w, message: "it has left {{ (sent - confirmed) % 32768 }} I frames unacknowledged; w is {{ device.w }}"}

  - id: acknowledges-within-t2
    title: Acknowledges a frame within t2
    title_zh: 在 t2 内给出确认
    clause: [IEC 104 control t2, IEC 104 control numbers]
    kind: timing
    catches: t2-late
    steps:
      - use: start
      - {use: tell, with: {asdu: "{{ event }}"}}
      - save: {oldest: "{{ told }}"}
      # Ours was the first frame, so any receive number but 0 acknowledges it.
      - expect:
          where: frame.format != 'U' and frame.receive > 0
          message: a frame must be acknowledged within t2
          after: {max: "{{ device.t2 }}", tolerance: "{{ device.timer_tolerance }}", since: oldest, name: the delay of the acknowledgement (t2)}
      - use: note-receive-number

  - id: wrong-send-number-closes
    title: Closes the connection when a send number is skipped
    title_zh: 发送序号不连续时关闭连接
    clause: IEC 104 control sequence errors
    catches: accepts-wrong-send-number
    steps:
      - use: start
      - use: settle
      - save: {sent: "{{ sent + 1 }}"}
      - {use: tell, with: {asdu: "{{ event }}"}}
      - {expect: {event: closed, skip_others: true}, cause: wrong send number accepted}

  - id: wrong-receive-number-closes
    title: Closes the connection when frames are acknowledged that it has not sent
    title_zh: 被确认的帧尚未发送时关闭连接
    clause: IEC 104 control sequence errors
    catches: accepts-wrong-receive-number
    steps:
      - use: start
      - use: settle
      - send: {fields: {format: S, receive: "{{ (received + 5000) % 32768 }}"}}
      - {expect: {event: closed, skip_others: true}, cause: wrong receive number accepted}

  - id: unconfirmed-startdt-closes
    title: Closes the connection when its STARTDT is not confirmed within t1
    title_zh: STARTDT 在 t1 内未被确认时关闭连接
    clause: [IEC 104 control t1, IEC 104 control STARTDT]
    kind: timing
    catches: [t1-early, t1-late]
    steps: [{use: open}, {use: closes-after-t1, with: {unconfirmed: "{{ startdt }}"}}]

  - id: closes-after-t1
    title: Closes the connection when an I frame is not acknowledged within t1
    title_zh: I 帧在 t1 内未被确认时关闭连接
    clause: IEC 104 control t1
    requires: *interrogates
    kind: timing
    catches: [t1-early, t1-late]
    steps:
      - use: start
      - expect: {fields: {format: I}, optional: true, save: oldest}
      - {when: oldest is none, inconclusive: the station sent no I frame that could be left unacknowledged}
      - {use: closes-after-t1, with: {unconfirmed: "{{ oldest }}"}}

  - id: tests-after-t3
    title: Sends TESTFR when t3 has passed since the last frame that it received
    title_zh: 自收到最后一帧起经过 t3 后发送 TESTFR
    clause: IEC 104 control t3
    kind: timing
    catches: [t3-early, t3-late]
    steps:
      - use: start
      - use: await-test
      - measure: {name: the idle time before the test (t3), from: latest, to: test, min: "{{ device.t3 }}", max: "{{ device.t3 }}", tolerance: "{{ device.timer_tolerance }}"}

  - id: unconfirmed-test-closes
    title: Closes the connection when its TESTFR is not confirmed within t1
    title_zh: TESTFR 在 t1 内未被确认时关闭连接
    clause: [IEC 104 control t1, IEC 104 control TESTFR]
    kind: timing
    catches: ignores-unconfirmed-test
    steps: [{use: start}, {use: await-test}, {use: closes-after-t1, with: {unconfirmed: "{{ test }}"}}]
