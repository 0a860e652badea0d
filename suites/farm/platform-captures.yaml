# What a capture shows of a platform. In a run, cases provoke each of these and judge it.
#
# A capture does not say which server a connection is to, so these rules go by the kinds of its frames.
format: 1

# The most replies that the terminal's undamaged messages may still get.
session:
  - {match: {event: opened}, save: {owed: 0}}
  - from: peer
    match: {fields: {kind: {one_of: [register, dispatch, iccid, heartbeat, photo-end, cached-photo-end]}}}
    when: session.owed is not none
    save: {owed: "{{ session.owed + 1 }}"}
  - {from: device, match: {}, when: session.owed, save: {owed: "{{ session.owed - 1 }}"}}

  # The latest tokens that the terminal was given, on whichever connection.
  - from: peer
    match: {where: frame.kind is defined}
    when: not frame.problems and not session.is_named
    carry: {by: "[frame.manufacturer, frame.terminal_id]", names: [tokens]}
    save: {is_named: true}
  - from: device
    match: {fields: {kind: register-reply}}
    when: not frame.problems and frame.body.token is defined
    save: {tokens: "{{ ((session.tokens or []) + [frame.body.token])[-16:] | list }}"}

  # The photo whose packets are coming, and those of them that have not come whole on this connection.
  - from: peer
    match: {fields: {kind: {one_of: [photo, cached-photo]}}}
    when: session.owed is not none and not frame.problems and frame.body.packets <= 512
    save:
      photo: "{{ [frame.kind, frame.body.time, frame.body.camera] }}"
      lacking: >-
        {{ (session.lacking if session.photo == [frame.kind, frame.body.time, frame.body.camera] else range(1, frame.body.packets + 1))
        | reject('eq', frame.body.number) | list }}

  # The first message of a type that the standard does not have.
  - from: peer
    match: {event: any}
    when: not session.unknown and 'packet_type' in frame.problems and 'checksum' not in frame.problems
    save: {unknown: "{{ frame }}"}

rules:
  # This only warns, since a token from before the capture may still be valid.
  - id: serves-only-its-own-tokens
    title: Serves a terminal that has registered only under a token that it was given
    title_zh: 已注册的终端须使用所下发的 Token 才予以服务
    clause: farm 7.3 refusal
    level: should
    captures_only: true
    on: answer
    when: session.tokens and session.owed == 1 and request.token is defined and frame.body is defined and frame.body.result | default(1) == 1
    assert: {that: request.token in session.tokens, message: it served a terminal under a token that the capture does not show it handing out}

  - id: each-message-replied-to
    title: Replies within 3 s to every message that takes a reply, or drops the connection
    title_zh: 对每条需应答的报文均在 3 s 内应答，或断开连接
    clause: farm 8 replies
    # A reply that would have come later is only a warning.
    level: should
    captures_only: true
    on: request

  - id: each-token-and-address-sound
    title: Hands out only tokens of 32 bytes, and addresses as IP:port
    title_zh: 下发的 Token 均为 32 字节，地址均为 IP:端口
    clause: [farm 9.1.1, farm 9.1.2]
    captures_only: true
    match: {fields: {kind: {one_of: [register-reply, dispatch-reply]}}}
    when: frame.body is defined
    assert:
      - that: frame.body.result | default(0) != 1 or frame.body.token | default('') | length == 32
        message: "the token has {{ frame.body.token | default('') | length }} bytes, and takes 32"
      - that: frame.kind != 'dispatch-reply' or frame.body.address | matches('([0-9]{1,3}(\\.[0-9]{1,3}){3}|\\[[0-9A-Fa-f:.]+\\]):[0-9]{1,5}')
        message: "the data server is given as `{{ frame.body.address }}`, which is not IP:port"

  - id: confirms-only-what-takes-a-reply
    title: Confirms only the types of message that take a reply
    title_zh: 只确认需要应答的报文类型
    clause: [farm 8 replies, farm 9.2.3]
    captures_only: true
    match: {fields: {kind: reply}}
    when: frame.body is defined and frame.body.result == 1
    # 9.2.7 points to this reply for the end of a photo.
    assert:
      that: frame.body.reply_to in [0x01, 0x02, 0x06, 0x08]
      message: "it confirmed the packet type {{ frame.body.reply_to | hex(1) }}H, which takes no reply"

  - id: each-photo-its-own-reply
    title: Answers the end of every live or cached photo with the packet type for that
    title_zh: 实时照片和缓存照片的结束报文均以各自的数据包类型应答
    clause: [farm 9.2.8, farm 9.2.11]
    captures_only: true
    on: answer
    match: {fields: {kind: {one_of: [photo-reply, cached-photo-reply]}}}
    when: session.owed == 1 and request.kind in ['photo-end', 'cached-photo-end']
    assert:
      that: frame.kind == request.kind | replace('-end', '-reply')
      message: "it answered the packet type {{ request.packet_type | hex(1) }}H with {{ frame.packet_type | hex(1) }}H; table 3 gives another"

  # This only warns, since the platform may have had packets on an earlier connection, or may have lost some itself.
  - id: each-list-as-the-packets-came
    title: Lists just those packets of a photo that have not come
    title_zh: 补传列表恰为照片中未收到的数据包
    clause: [farm 9.2.8, farm 9.2.11]
    clause_if: {farm 9.2.8: frame.kind == 'photo-reply', farm 9.2.11: frame.kind == 'cached-photo-reply'}
    level: should
    captures_only: true
    on: answer
    match: {fields: {kind: {one_of: [photo-reply, cached-photo-reply]}}}
    when: session.owed == 1 and not frame.problems and session.photo == [request.kind | replace('-end', ''), request.body.time, request.body.camera]
    assert:
      - that: frame.body.missing or not session.lacking
        message: "it asks for no packet of the photo, though packet {{ session.lacking[0] }} has not come"
      - that: not frame.body.missing | reject('in', session.lacking) | list
        message: "it asks again for packet {{ frame.body.missing | reject('in', session.lacking) | first }} of the photo, which has come whole"

  - id: each-reply-names-the-terminal
    title: Gives the terminal's manufacturer and number in every reply
    title_zh: 每条应答均带有终端的生产企业和编号
    clause: [farm 6.4, farm 6.6]
    level: should
    captures_only: true
    on: answer
    when: session.owed == 1 and request.terminal_type == 58
    echoes: [manufacturer, terminal_id]

  - id: serves-no-other-terminal-type
    title: Serves no terminal of another type than 3AH
    title_zh: 不为终端类型不是 3AH 的终端提供服务
    clause: farm 7.3 refusal
    captures_only: true
    on: answer
    to: any
    when: session.owed == 1 and frame.body is defined and frame.body.result | default(1) == 1
    assert: {that: request.terminal_type == 58, message: "it served a terminal of the type {{ request.terminal_type | hex(1) }}H; that must end the connection"}

  - id: confirms-no-damaged-message
    title: Confirms no message whose CRC is wrong
    title_zh: 不确认 CRC 错误的报文
    clause: farm 6.11
    level: should
    captures_only: true
    match: {}
    when: session.owed is not none and last.sent is not none and frame.body is defined and frame.body.result | default(1) == 1
    assert: {that: "session.owed > 0 or 'checksum' not in last.sent.problems", message: it confirmed a message whose CRC is wrong}

  # These two only warn, since a platform that has gone down looks the same.
  - id: no-unknown-type-tolerated
    title: Keeps no connection on which a packet type has come that table 3 does not have
    title_zh: 收到表 3 以外的数据包类型后不保持连接
    clause: farm 7.3 refusal
    level: should
    captures_only: true
    on: close
    when: session.unknown
    assert:
      # Where the terminal closes it as the time runs out, the platform has not.
      that: >-
        frame.wire.start.latest_ms - session.unknown.wire.end.earliest_ms < device.response_timeout | ms
        if frame.wire.direction == 'sent' else frame.wire.start.earliest_ms - session.unknown.wire.end.latest_ms <= device.response_timeout | ms
      message: "it kept the connection for {{ device.response_timeout }} after the packet type {{ session.unknown.packet_type | hex(1) }}H; it must drop it"

  - id: no-idle-terminal-kept
    title: Keeps no terminal for more than 90 s after its last message
    title_zh: 终端最后一条报文之后保持连接不超过 90 s
    clause: farm 7.3 idle
    level: should
    kind: timing
    captures_only: true
    on: close
    when: last.sent is not none and last.sent.kind | default('register') not in ['register', 'dispatch']
    after: {max: 90s, tolerance: "{{ device.timer_tolerance }}", since: last.sent, name: the idle time before the drop}
