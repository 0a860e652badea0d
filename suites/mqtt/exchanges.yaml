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
    save: {keep_alive: "{{ frame.keep_alive }}"}
  - from: device
    save: {own_last: "{{ frame.wire.end }}"}

rules:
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
