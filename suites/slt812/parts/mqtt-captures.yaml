# What a capture shows of a station over MQTT. In a run, cases provoke each of these.
format: 1

rules:
  - id: each-login-complete
    title: Gives a client id, a user name and a password in every CONNECT
    title_zh: 每个 CONNECT 均含客户标识、用户名和密码
    clause: SL/T 812.1 7.4.2.1 a
    captures_only: true
    match: {fields: {type: connect}}
    assert:
      - {that: frame.client_id | default(''), message: "CONNECT has no {{ 'client id' | words }}; a station must give one"}
      - {that: frame.username | default(''), message: "CONNECT has no {{ 'username' | words }}; a station must give one"}
      - {that: frame.password | default(''), message: "CONNECT has no {{ 'password' | words }}; a station must give one"}

  - id: each-subscription-at-qos-2
    title: Asks for QoS 2 whenever it subscribes to the centre's messages
    title_zh: 每次订阅中心站的下行报文均请求 QoS 2
    clause: SL/T 812.1 5.2.2.3 QoS 2
    captures_only: true
    match: {fields: {type: subscribe}}
    # Where filters overlap, the highest QoS holds.
    when: >-
      not frame.problems and not session.has_subscribed and frame.subscriptions
      and protocol.covers(frame.subscriptions[0].filter, device.station ~ '/' ~ centre ~ '/37')
    assert:
      that: 2 in frame.subscriptions | map(attribute='qos')
      message: "it asks for QoS {{ frame.subscriptions[0].qos }}, to which a broker lowers the centre's QoS 2"

  # Timed and extra reports, if they fit one frame. A bare body is put in a frame to be read.
  - id: each-report-sound
    title: Every report's payload is a message body with the address in its topic
    title_zh: 每条报告的负载均为报文正文，且测站地址与主题一致
    clause: SL/T 812.1 7.4.1.2 d
    captures_only: true
    match: {fields: {type: publish}}
    when: frame.topic | matches('[^/]+/[0-9A-Fa-f]+/3[23]') and frame.payload and frame.payload | length <= 2 * (240 if device.frame == 'format2' else 4095)
    assert:
      that: >-
        [decode(frame.payload if device.payload == 'frame' else encode(addresses | merge({'function': frame.topic[-2:] | number, 'end': 'etx', 'data': frame.payload}), 'slt812-' ~ device.frame, 'station'), carried, 'station')]
        | select | rejectattr('problems') | selectattr('elements', 'defined') | map(attribute='elements') | first | default([])
        | selectattr('code', 'defined') | selectattr('code', '==', 'ST') | map(attribute='value') | map('upper') | select('in', frame.topic | upper | split('/')) | list
      message: "the payload on {{ frame.topic }} is not a message body with that address; see the device keys `payload` and `frame`"

  - id: repeated-query-answered-once
    title: Answers once when the only query of a connection is delivered twice
    title_zh: 连接上唯一的查询重复送达时只应答一次
    clause: [SL/T 812.1 5.2.2.3 QoS 2, MQTT-4.3.3-2]
    captures_only: true
    match: {fields: {type: publish, dup: false}}
    when: >-
      frame.topic[-3:] == '/37' and session.welcome and not session.welcome.session_present
      and session.deliveries == 1 and session.delivered.qos == 2 and session.delivered.topic[-3:] == '/37'
    assert:
      that: not session.delivered.dup or answered_on | default(none) != frame.wire.connection
      message: it answered a query twice, which was delivered twice at QoS 2
    save: {answered_on: "{{ frame.wire.connection }}"}

  # These two only warn, since the query may have been one that the station must discard.
  - id: each-query-answered
    title: Answers every query of real-time data
    title_zh: 应答每个实时数据查询
    clause: SL/T 812.1 7.4.1.2 b
    level: should
    captures_only: true
    match: {}
    when: &queried >-
      session.topics_since is not none and session.delivered.topic[-3:] == '/37' and 0x37 in device.functions
      and frame.wire.start.earliest_ms - session.delivered.wire.end.latest_ms > device.response_timeout | ms
    assert: &answered
      that: (session.topics_since + [frame.topic | default('')]) | select('endingwith', '/37') | list
      message: "nothing was published under function 37H within {{ device.response_timeout }} of the query"

  - id: query-answered-before-the-close
    title: Has answered the last query of real-time data when its connection is closed
    title_zh: 连接关闭前已应答最后一个实时数据查询
    clause: SL/T 812.1 7.4.1.2 b
    level: should
    captures_only: true
    on: close
    when: *queried
    assert: *answered
