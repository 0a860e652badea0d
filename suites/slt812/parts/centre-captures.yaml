# What a capture shows of a centre. In a run, cases provoke each of these and judge it.
#
# A centre's repeat looks like a new command, so its repeats are not counted.
format: 1
include: exchanges.yaml

session:
  - {match: {event: opened}, save: {heard: 0, packets: 0}}
  # The undamaged frames and packets that have come, and that no confirmation has used up.
  - from: peer
    when: session.heard is not none
    match: {}
    save:
      heard: "{{ session.heard + 1 }}"
      packets: "{{ session.packets + (1 if frame.packet is defined else 0) }}"
  - from: device
    match: {fields: {end: {one_of: [eot, esc]}}}
    when: session.confirmed != [frame.station, frame.function, frame.serial | default(none)]
    save:
      heard: "{{ session.heard and session.heard - 1 }}"
      confirmed: "{{ [frame.station, frame.function, frame.serial | default(none)] }}"

  # How often it has asked for one frame or packet, with nothing undamaged in between.
  - from: device
    match: {fields: {end: nak}}
    save:
      denials: "{{ session.denials + 1 if session.denied == [frame.station, frame.function, frame.packet | default(none)] else 1 }}"
      denied: "{{ [frame.station, frame.function, frame.packet | default(none)] }}"
  - {from: peer, match: {}, save: {denied: null}}
  - {from: device, match: {fields: {end: {one_of: [enq, ack, eot, esc]}}}, save: {denied: null}}

rules:
  - id: each-confirmed-under-its-serial
    title: Confirms each report under its serial number
    title_zh: 每份报文均以其流水号确认
    clause: SL/T 812.1 7.3.3.3.1 confirmation
    captures_only: true
    on: answer
    when: request.packets is undefined and request.mode | default(2) == 2 and frame.function == request.function
    echoes: serial

  - id: confirms-only-sound-reports
    title: Confirms only reports that it has received undamaged
    title_zh: 只确认完好收到的报文
    clause: [SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 6.3.2.4 b]
    captures_only: true
    match: &confirmation {fields: {end: {one_of: [eot, esc]}}}
    # On a serial line, a frame may be damaged at the tap alone. A second confirmation may release the station.
    when: >-
      link.medium == 'tcp' and session.heard is not none and frame.function in range(0x30, 0x37)
      and session.confirmed != [frame.station, frame.function, frame.serial | default(none)]
    assert:
      that: session.heard > 0
      message: "it confirmed a report of function {{ frame.function | hex }}H, though no undamaged one was waiting for that"

  - id: each-confirmation-ends-rightly
    title: Answers no last frame with ACK, and ends no message after ETB
    title_zh: 对最后一帧不回答 ACK，对 ETB 结束的帧不回答 EOT 或 ESC
    clause: SL/T 812.1 7.3.4.2.3
    captures_only: true
    match: {fields: {end: {one_of: [ack, eot, esc]}}}
    # Only a message's first frame has its serial number, and so only there is it certain what is answered.
    when: >-
      frame.packets is undefined and previous is not none and previous.wire.direction == 'sent' and not previous.problems
      and previous.packets is undefined and previous.end in ['etx', 'etb'] and frame.serial is defined and frame.function != 0x2F
      and [frame.station, frame.function, frame.serial] == [previous.station, previous.function, previous.serial | default(none)]
    assert:
      that: (frame.end == 'ack') == (previous.end == 'etb')
      message: "it answered {{ previous.end | upper }} with {{ frame.end | upper }}; ETB takes ACK, and ETX takes EOT or ESC"

  - id: each-message-confirmed-whole
    title: Confirms numbered packets only all together, and when all have come
    title_zh: 只在收齐全部数据包后一并确认
    clause: SL/T 812.1 6.3.2.4 c
    captures_only: true
    match: {fields: {end: {one_of: [ack, eot, esc]}}}
    when: frame.packets is defined
    assert:
      - {that: frame.end != 'ack', message: "it answered packet {{ frame.packet }} with ACK; packets are confirmed once, with EOT or ESC"}
      - that: link.medium != 'tcp' or not session.packets or session.packets >= frame.packets
        message: "it confirmed {{ frame.packets }} packets, and only {{ session.packets }} had come"

  - id: each-denied-at-most-twice
    title: Asks for no frame or packet more often than the standard allows
    title_zh: 对每一帧或数据包要求重发的次数均不超过标准的规定
    clause: SL/T 812.1 6.3.3.3
    captures_only: true
    match: {fields: {end: nak}}
    when: session.denied == [frame.station, frame.function, frame.packet | default(none)]
    assert: {that: session.denials < device.most_repeats, message: "it asked for the same frame more than {{ device.most_repeats }} times"}

  - id: each-damaged-later-frame-denied
    title: Answers every damaged later frame of an answer with NAK
    title_zh: 响应的第 2 帧及以后各帧出错时均回答 NAK
    clause: SL/T 812.1 6.3.2.4 d
    captures_only: true
    match: {where: frame.function >= 0x37 and frame.end is defined}
    # On a serial line, a frame may be damaged at the tap alone.
    when: >-
      link.medium == 'tcp' and last.received is not none and not last.received.problems and last.received.end == 'ack'
      and previous.wire.direction == 'sent' and previous.problems == ['checksum']
      and [frame.station, frame.function] == [last.received.station, last.received.function]
      and [frame.station, frame.function] == [previous.station, previous.function]
    assert: {that: frame.end == 'nak', message: "it followed a damaged frame of an answer with {{ frame.end | upper }}; that must be NAK"}

  - id: no-keep-alive-answered
    title: Answers no keep-alive
    title_zh: 对链路维持报均不应答
    clause: SL/T 812.1 G.3.2
    level: "{{ annex_level }}"
    captures_only: true
    match: {}
    assert: {that: frame.function != 0x2F, message: it sent a frame of function 2FH; a keep-alive gets no answer}

  - id: no-unconfirmed-report-answered
    title: Answers no report of mode M1
    title_zh: 对 M1 模式的自报报文均不应答
    clause: SL/T 812.1 6.3.2.4 a
    captures_only: true
    match: {where: "frame.function in range(0x30, 0x37) and frame.serial | default(0)"}
    when: last.sent is not none and not last.sent.problems and (last.sent.end == 'eot' if format1 else last.sent.mode == 1)
    assert:
      that: "[frame.station, frame.function, frame.serial] != [last.sent.station, last.sent.function, last.sent.serial | default(none)]"
      message: "it confirmed the report with the serial number {{ frame.serial }}, which is of mode M1 and gets no answer"

  - id: each-command-numbered-zero
    title: Gives every command the serial number 0
    title_zh: 每条命令的流水号均为 0
    clause: SL/T 812.1 7.3.3.3.1 command
    captures_only: true
    match: {fields: {end: enq}}
    when: frame.serial is defined and frame.function in range(0x36, 0x52)
    assert: {that: frame.serial == 0, message: "the serial number is {{ frame.serial }}; a centre's command must have 0"}

  - id: each-password-change-has-both
    title: Sends the old and the new password whenever it changes one
    title_zh: 每次修改传输密码时均发送旧密码和新密码
    clause: SL/T 812.1 G.3.10
    level: "{{ annex_level }}"
    captures_only: true
    match: {fields: {function: 0x49, end: enq}}
    assert: {that: frame.elements | length == 2, message: "the command does not hold the old password and then the new, as table G.24 has it"}
