# What a capture shows of a gateway's login and messages. In a run, cases provoke each of these.
format: 1

vars:
  client_id_form: ".+_[02]_[01]_[0-9]{10}"

rules:
  # A client id is the gateway's id and 15 characters more, of which the last 10 are the hour.
  - id: each-login-complete
    title: Every login has a client id of the right form, that id as its user name, and a password
    title_zh: 每次登录的 clientId 格式正确，Username 为其中的标识，且带有 Password
    clause: [gateway table 4-17 clientId, gateway table 4-17 Username]
    captures_only: true
    match: {fields: {type: connect}}
    assert:
      - that: frame.client_id | matches(client_id_form)
        message: "the client id {{ frame.client_id }} is not ID_K_S_YYYYMMDDHH, with K 0 or 2 and S 0 or 1"
      - {that: "frame.username | default('') == frame.client_id[:-15]", message: "the user name is not {{ frame.client_id[:-15] }}"}
      - {that: frame.password is defined, message: CONNECT has no password; table 4-17 demands one}

  # This only warns, since the clock of the capture may be the wrong one. One that is days off has not been set.
  - id: each-login-hour-in-utc
    title: Every login whose hour is checked has the hour in UTC
    title_zh: 校验时间戳的登录均使用 UTC 小时
    clause: gateway table 4-17 clientId
    level: should
    captures_only: true
    match: {fields: {type: connect}}
    when: >-
      frame.client_id | matches(client_id_form) and frame.client_id[-12] == '1'
      and (now() - 86400) | date('%Y%m%d%H') <= frame.client_id[-10:] <= (now() + 86400) | date('%Y%m%d%H')
    assert:
      that: (now() - 3000) | date('%Y%m%d%H') <= frame.client_id[-10:] <= (now() + 3000) | date('%Y%m%d%H')
      message: "the hour is {{ frame.client_id[-10:] }}; by the capture's clock it is {{ now() | date('%Y%m%d%H') }} in UTC"

  - id: each-password-signed
    title: Every password of the declared gateway is the HMAC-SHA256 of its secret
    title_zh: 所声明网关每次登录的 Password 均为 secret 的 HMAC-SHA256
    clause: gateway table 4-17 Password
    captures_only: true
    match: {fields: {type: connect}}
    # The capture that a run writes has its passwords masked.
    when: >-
      frame.password is defined and not frame.password | matches('(2A)+')
      and frame.client_id | matches(client_id_form) and frame.client_id[:-15] in [device.device_id, device.node_id]
    assert:
      that: >-
        frame.password in ([device.secret | hmac_sha256(frame.client_id[-10:]) | hex, device.secret | hmac_sha256(frame.client_id[-10:]) | upper | hex]
        if device.password_encoding == 'hex' else [device.secret | hmac_sha256(frame.client_id[-10:]) | bytes | base64 | hex])
      message: "the password is not the HMAC-SHA256 of the secret with the key {{ frame.client_id[-10:] }}, with `password_encoding: {{ device.password_encoding }}`"

  - id: each-topic-under-v1
    title: Publishes every message under app/gw/v1
    title_zh: 每条消息均发布在 app/gw/v1 之下
    clause: gateway table 4-15
    captures_only: true
    match: {fields: {type: publish}}
    assert: {that: "frame.topic[:10] == 'app/gw/v1/'", message: "the topic {{ frame.topic }} is not under app/gw/v1"}

  - id: each-info-its-own
    title: Marks every message on the info topic as its own
    title_zh: info 主题上的每条消息均标为本设备的数据
    clause: [gateway table 5-1, gateway table 5-2]
    captures_only: true
    match: {fields: {type: publish, topic: app/gw/v1/info}}
    assert:
      that: frame.payload[:8] == '00040001'
      message: "the header begins {{ frame.payload[:8] }}, not with the handling 4 (own data) and the device code 1 (this device)"

  - id: subscribes-in-each-session
    title: Has subscribed by the time that it pings in a new session
    title_zh: 在新会话中发送 PINGREQ 之前已订阅
    clause: gateway table 4-16
    captures_only: true
    match: {fields: {type: pingreq}}
    when: >-
      session.welcome and session.welcome.return_code == 0 and not session.welcome.session_present
      and frame.wire.start.earliest_ms - session.welcome.wire.end.latest_ms > device.response_timeout | ms
    assert: {that: session.has_subscribed, message: it has subscribed to nothing in a new session; expected its cmd and data topics}

  # A message that has waited in a queue is older than the login, but none is newer than the present.
  # Only a signature of kind 1 has an hour that is checked.
  - id: no-timestamp-ahead
    title: Stamps no message later than the hour of its login allows
    title_zh: 消息的时间戳不晚于按登录小时推算的当前时间
    clause: gateway header timestamp
    captures_only: true
    match: {fields: {type: publish}}
    when: frame.payload | length >= 32 and session.hello and session.hello.client_id | matches('.+_1_20[0-9]{2}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])([01][0-9]|2[0-3])')
    assert:
      that: >-
        frame.payload[16:32] | number - (session.hello.client_id[-10:] ~ '0000') | timestamp('%Y%m%d%H%M%S', 0) - 3600
        <= (frame.wire.end.latest_ms - session.hello.wire.start.earliest_ms + device.clock_tolerance | ms) / 1000
      message: "the timestamp {{ frame.payload[16:32] | number }} is in the future, by the UTC hour {{ session.hello.client_id[-10:] }} of its login"

  # Messages of one second may leave a queue slowly, or on either side of an outage.
  - id: timestamps-advance
    title: Does not keep one timestamp over three connections
    title_zh: 不在连续三个连接上使用同一时间戳
    clause: gateway header timestamp
    captures_only: true
    match: {fields: {type: publish, dup: false}}
    when: frame.payload | length >= 32 and session.hello
    assert:
      that: >-
        [session.hello.client_id, frame.payload[16:32]] != stamped | default(none) or connections < 3
        or frame.wire.start.earliest_ms - stamped_since <= device.clock_tolerance | ms
      message: "its messages keep the timestamp {{ frame.payload[16:32] | number }} for longer than clock_tolerance"
    save:
      is_same: "{{ [session.hello.client_id, frame.payload[16:32]] == stamped | default(none) }}"
      stamped_since: "{{ stamped_since if is_same else frame.wire.end.latest_ms }}"
      connections: "{{ connections + (frame.wire.connection != stamped_on) | int if is_same else 1 }}"
      stamped_on: "{{ frame.wire.connection }}"
      stamped: "{{ [session.hello.client_id, frame.payload[16:32]] }}"
