# Which packet acknowledges which, and what a capture shows of that. In a run, cases provoke each of these.
format: 1

exchanges:
  - request: {fields: {type: connect}}
    answer: {fields: {type: connack}}
    refusal: {where: frame.return_code != 0}
    timeout: &timeout "{{ device.response_timeout }}"
  - {request: {fields: {type: pingreq}}, answer: {fields: {type: pingresp}}, overlap: true, timeout: *timeout}
  - request: {fields: {type: {one_of: [subscribe, unsubscribe]}}}
    answer: {fields: {type: {one_of: [suback, unsuback]}}}
    key: packet_id
    overlap: true
    refusal: {where: "128 in frame.return_codes | default([])"}
    timeout: *timeout
  - asker: [client, server]
    request: {fields: {type: publish, qos: {one_of: [1, 2]}}}
    answer: {fields: {type: {one_of: [puback, pubrec]}}}
    key: packet_id
    overlap: true
    timeout: *timeout
  - {asker: [client, server], request: {fields: {type: pubrel}}, answer: {fields: {type: pubcomp}}, key: packet_id, overlap: true, timeout: *timeout}

session:
  - from: device
    match: {fields: {type: connect}}
    save: {keep_alive: "{{ frame.keep_alive }}", hello: "{{ frame }}", deliveries: 0}
  - from: device
    save: {own_last: "{{ frame.wire.end }}"}
  - {from: peer, match: {fields: {type: connack}}, save: {welcome: "{{ frame }}"}}
  - {from: device, match: {fields: {type: subscribe}}, save: {has_subscribed: true}}
  - from: peer
    match: {fields: {type: publish}}
    save: {delivered: "{{ frame }}", deliveries: "{{ (session.deliveries or 0) + (0 if frame.dup else 1) }}", topics_since: []}
  # The topics on which the client has published since that, unless they are many or the time for an answer is over.
  - from: device
    when: session.topics_since is not none and frame.wire.start.earliest_ms - session.delivered.wire.end.latest_ms > device.response_timeout | ms
    save: {topics_since: null}
  - from: device
    match: {fields: {type: publish}}
    when: session.topics_since is not none and frame.topic not in session.topics_since
    save: {topics_since: "{{ session.topics_since + [frame.topic] if session.topics_since | length < 16 else none }}"}

  # The identifiers of the client's messages, oldest first: those that wait for PUBACK or PUBREC, and for PUBREL.
  # `new_id` is that of its latest first attempt.
  - from: device
    match: {fields: {type: publish, qos: {one_of: [1, 2]}}}
    save:
      in_flight: "{{ ((session.in_flight or []) + [frame.packet_id])[-64:] | list }}"
      new_id: "{{ none if frame.dup else frame.packet_id }}"
  - from: peer
    match: {fields: {type: pubrec}}
    when: frame.packet_id in (session.in_flight or [])
    save: {to_release: "{{ ((session.to_release or []) + [frame.packet_id])[:64] | list }}", received_at: "{{ frame.wire.start }}"}
  - from: peer
    match: {fields: {type: {one_of: [puback, pubrec]}}}
    save: {in_flight: "{{ (session.in_flight or []) | reject('eq', frame.packet_id) | list }}"}
  - from: device
    match: {fields: {type: pubrel}}
    save:
      to_release: "{{ session.to_release[1:] | list if session.to_release and session.to_release[0] == frame.packet_id else [] }}"
      released: "{{ ((session.released or []) + [frame.packet_id])[-64:] | list }}"

  # Those of the server's messages, by the acknowledgement that they wait for.
  - from: peer
    match: {fields: {type: publish, qos: 1, dup: false}}
    when: not frame.problems
    save: {puback: "{{ ((session.puback or []) + [frame.packet_id])[-64:] | list }}"}
  - from: peer
    match: {fields: {type: publish, qos: 2, dup: false}}
    when: not frame.problems
    save: {pubrec: "{{ ((session.pubrec or []) + [frame.packet_id])[-64:] | list }}"}
  - from: device
    match: {fields: {type: puback}}
    when: frame.packet_id in (session.puback or [])
    save: {puback: "{{ session.puback[1:] | list if session.puback[0] == frame.packet_id else [] }}"}
  - from: device
    match: {fields: {type: pubrec}}
    when: frame.packet_id in (session.pubrec or [])
    save: {pubrec: "{{ session.pubrec[1:] | list if session.pubrec[0] == frame.packet_id else [] }}"}

  # From connection to connection: the identifiers of the client's messages that are not yet acknowledged in full, oldest
  # first, and those of them that have had PUBREC, or PUBREL too. `owed` is what it has yet to resend on this connection.
  - from: device
    match: {fields: {type: connect}}
    carry: {by: frame.client_id, names: [unfinished, past_pubrec, past_pubrel]}
    save:
      unfinished: &kept "{{ [] if frame.clean_session else session.unfinished or [] }}"
      past_pubrec: "{{ [] if frame.clean_session else session.past_pubrec or [] }}"
      past_pubrel: "{{ [] if frame.clean_session else session.past_pubrel or [] }}"
      owed: *kept
      resumed_at: null
  - from: peer
    match: {fields: {type: connack, return_code: 0}}
    save: {resumed_at: "{{ frame.wire.end if frame.session_present else none }}"}
  - from: peer
    match: {fields: {type: connack, return_code: 0, session_present: false}}
    save: {unfinished: [], past_pubrec: [], past_pubrel: [], owed: []}
  - from: device
    match: {fields: {type: publish, qos: {one_of: [1, 2]}}}
    when: frame.packet_id not in (session.unfinished or [])
    save: {unfinished: "{{ ((session.unfinished or []) + [frame.packet_id])[-64:] | list }}"}
  - from: peer
    match: {fields: {type: pubrec}}
    save: {past_pubrec: "{{ ((session.past_pubrec or []) + [frame.packet_id])[-64:] | list }}"}
  - from: device
    match: {fields: {type: pubrel}}
    save: {past_pubrel: "{{ ((session.past_pubrel or []) + [frame.packet_id])[-64:] | list }}"}
  - match: {fields: {type: {one_of: [publish, pubrel, puback, pubrec, pubcomp]}}}
    when: session.owed and frame.packet_id is defined and (frame.type in ['publish', 'pubrel']) == (frame.wire.direction == 'received')
    save: {owed: "{{ session.owed | reject('eq', frame.packet_id) | list }}"}
  - from: peer
    match: {fields: {type: {one_of: [puback, pubcomp]}}}
    save:
      unfinished: "{{ (session.unfinished or []) | reject('eq', frame.packet_id) | list }}"
      past_pubrec: "{{ (session.past_pubrec or []) | reject('eq', frame.packet_id) | list }}"
      past_pubrel: "{{ (session.past_pubrel or []) | reject('eq', frame.packet_id) | list }}"

rules:
  - id: each-resend-as-it-was-left
    title: Resends the messages of a resumed session with DUP, in their order, and none after its PUBREL
    title_zh: 恢复会话后按原顺序重发消息并置 DUP，已发送 PUBREL 的消息不再重发
    clause: [MQTT-3.3.1-1, MQTT-4.6.0-1, MQTT-4.3.3-1]
    clause_if: {MQTT-4.6.0-1: session.owed | length > 1, MQTT-4.3.3-1: frame.qos == 2}
    captures_only: true
    match: {fields: {type: publish, qos: {one_of: [1, 2]}}}
    when: session.resumed_at and frame.packet_id in (session.owed or [])
    assert:
      - that: frame.packet_id not in session.past_pubrel
        message: "it sent the message {{ frame.packet_id }} again after its PUBREL"
      - that: frame.dup
        message: "a PUBLISH without DUP has the identifier {{ frame.packet_id }}, which is still unacknowledged"
      # A message whose PUBREC it has had goes on with PUBREL, in an order of its own.
      - that: frame.qos == 2 or frame.packet_id not in (session.owed | reject('in', session.past_pubrec) | list)[1:]
        message: "it resent the message {{ frame.packet_id }} before an older one; they must keep their order"

  # A client may wait for each acknowledgement before its next resend.
  - id: each-unfinished-resent
    title: Resends every unacknowledged message of a resumed session
    title_zh: 恢复会话后重发每条未被确认的消息
    clause: MQTT-4.4.0-1
    captures_only: true
    match: {}
    when: &has_had_time >-
      session.resumed_at and session.unfinished and not session.in_flight
      and frame.wire.start.earliest_ms - last.sent.wire.end.latest_ms > device.response_timeout | ms
    assert: &resent
      that: not session.owed
      message: "it did not resend the message {{ session.owed[0] }}, which an earlier connection had left unacknowledged"

  # This only warns, since a client that has lost its power looks the same.
  - id: unfinished-resent-before-the-close
    title: Has resent every unacknowledged message when a resumed session's connection is closed
    title_zh: 恢复会话的连接关闭前，已重发每条未被确认的消息
    clause: MQTT-4.4.0-1
    level: should
    captures_only: true
    on: close
    when: *has_had_time
    assert: *resent

  - id: requests-acknowledged
    title: Acknowledges every PUBLISH at QoS 1 or 2, and every PUBREL
    title_zh: 确认每个 QoS 1 或 2 的 PUBLISH 及每个 PUBREL
    clause: MQTT-3.3.4-1
    captures_only: true
    on: request

  - id: acknowledgements-fit
    title: Gives each acknowledgement the identifier of its packet, and the type that the QoS demands
    title_zh: 每个确认报文的标识符与原报文一致，类型与 QoS 相符
    clause: [MQTT-2.3.1-6, MQTT-3.3.4-1]
    captures_only: true
    on: answer
    echoes: packet_id
    assert:
      that: request.type == 'pubrel' or frame.type == ('puback' if request.qos == 1 else 'pubrec')
      message: "it acknowledged a PUBLISH at QoS {{ request.qos }} with {{ frame.type | upper }}"

  - id: each-within-keep-alive
    title: Sends each packet within the keep-alive of the one before
    title_zh: 相邻报文的间隔不超过保持连接时间
    clause: MQTT-3.1.2-23
    kind: timing
    captures_only: true
    when: session.keep_alive and frame.type != 'connect'
    after: {max: "{{ session.keep_alive }}s", tolerance: "{{ device.timer_tolerance }}", since: session.own_last, name: the time between two packets}

  # The next two only warn, since a client that has lost its power looks the same.
  - id: alive-until-the-close
    title: Is not silent for longer than its keep-alive when a connection is closed
    title_zh: 连接关闭前的静默时间不超过保持连接时间
    clause: MQTT-3.1.2-23
    level: should
    kind: timing
    captures_only: true
    on: close
    when: session.keep_alive and last.received.type | default('disconnect') != 'disconnect'
    after: {max: "{{ session.keep_alive }}s", tolerance: "{{ device.timer_tolerance }}", since: session.own_last}

  - id: each-disconnect-closes
    title: Closes the connection after every DISCONNECT
    title_zh: 每次发送 DISCONNECT 后均关闭连接
    clause: MQTT-3.14.4-1
    level: should
    captures_only: true
    on: close
    when: last.received is not none and last.received.type | default('') == 'disconnect'
    assert:
      that: frame.wire.start.earliest_ms - last.received.wire.end.latest_ms < device.response_timeout | ms
      message: a client must close the connection after DISCONNECT

  # A client may fall back to an older protocol once it has tried this one.
  - id: each-connect-at-level-4
    title: Asks for MQTT at level 4 before any other protocol
    title_zh: 首先以协议名 MQTT、协议级别 4 请求连接
    clause: [MQTT-3.1.2-1, MQTT-3.1.2-2]
    captures_only: true
    match: {fields: {type: connect}}
    assert:
      that: "[frame.protocol_name, frame.protocol_level] == ['MQTT', 4] or has_tried | default(false)"
      message: the first packet is not a CONNECT with the protocol name MQTT and the level 4
    save: {has_tried: "{{ has_tried | default(false) or frame.protocol_level == 4 }}"}

  - id: each-packet-id-unused
    title: Sends no new message under an identifier that is still unacknowledged
    title_zh: 新消息不使用尚未被确认的报文标识符
    clause: MQTT-2.3.1-2
    captures_only: true
    match: {fields: {type: publish, qos: {one_of: [1, 2]}, dup: false}}
    assert:
      that: frame.packet_id not in (session.in_flight or [])
      message: "a PUBLISH without DUP has the identifier {{ frame.packet_id }}, which is still unacknowledged"

  - id: each-pubrel-after-pubrec
    title: Sends each PUBREL after its PUBREC, and in their order
    title_zh: 每个 PUBREL 均在其 PUBREC 之后按顺序发送
    clause: [MQTT-4.3.3-1, MQTT-4.6.0-4]
    clause_if: {MQTT-4.6.0-4: "(session.to_release or []) | length > 1"}
    captures_only: true
    match: {fields: {type: pubrel}}
    when: frame.packet_id not in (session.released or [])
    assert:
      - that: frame.packet_id not in (session.in_flight or [])
        message: "it sent PUBREL for the message {{ frame.packet_id }} before its PUBREC"
      - that: frame.packet_id not in (session.to_release or [])[1:]
        message: "it sent {{ frame.type | upper }} for the message {{ frame.packet_id }} before that for {{ session.to_release[0] }}; they must keep their order"

  # What a client owes from an earlier connection comes on CONNACK, and may cross a PUBREC there.
  - id: each-pubrel-has-its-id
    title: Gives a PUBREL the identifier of its PUBREC
    title_zh: PUBREL 的标识符与 PUBREC 一致
    clause: MQTT-2.3.1-6
    captures_only: true
    match: {fields: {type: pubrel}}
    when: >-
      session.to_release == [session.new_id] and frame.packet_id not in (session.released or []) and session.welcome
      and session.received_at.earliest_ms - session.welcome.wire.end.latest_ms > device.timer_tolerance | ms
    assert: {that: frame.packet_id == session.new_id, message: "PUBREL has the identifier {{ frame.packet_id }}, not {{ session.new_id }}"}

  - id: acknowledgements-in-order
    title: Acknowledges messages in the order in which they came
    title_zh: 按消息到达的顺序确认
    clause: [MQTT-4.6.0-2, MQTT-4.6.0-3]
    clause_if:
      MQTT-4.6.0-2: frame.type == 'puback'
      MQTT-4.6.0-3: frame.type == 'pubrec'
    captures_only: true
    match: {fields: {type: {one_of: [puback, pubrec]}}}
    when: session.puback or session.pubrec
    assert:
      that: frame.packet_id not in (session[frame.type] or []) or frame.packet_id == session[frame.type][0]
      message: "it sent {{ frame.type | upper }} for the message {{ frame.packet_id }} before that for {{ session[frame.type][0] }}; they must keep their order"
