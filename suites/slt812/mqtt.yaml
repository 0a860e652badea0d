format: 1
suite: slt812/mqtt
title: SL/T 812.1 station over MQTT
title_zh: SL/T 812.1 遥测站（MQTT）
simulator: slt812-mqtt-station
clauses: [iot-clauses.yaml, ../mqtt/clauses.yaml]
readings: [payload, centre_in_topic, crc, data_length, byte_order, observation_time]
secrets: [device.mqtt_password]

include:
  - iot-payload.yaml
  - parts/mqtt-captures.yaml
  - {file: ../mqtt/packets.yaml, prefix: mqtt-}
  - {file: ../mqtt/opening.yaml, prefix: mqtt-, only: [connects], cite: {"*": SL/T 812.1 6.4.2.1}}
  - {file: ../mqtt/sending.yaml, prefix: mqtt-, only: [resends-qos-1], cite: {"*": SL/T 812.1 5.2.2.3 QoS 1}}

selftest:
  - name: whole-frames
    links: {main: "tcp-listen://?secure=true"}
    device: {payload: frame, centre: 17, centre_in_topic: decimal, username: lab, mqtt_password: another-password}
  - {name: ascii, device: {frame: ascii}}
  - {name: format2, device: {frame: format2}}
  - {name: one-shot, device: {simulation: {one_shot: true}}}
  - {name: padded-lengths, tolerates: padded-length, warns: mqtt-shortest-length}

actions:
  report: {summary: "Connect if need be, and publish one report", unprompted: "{{ device.report_interval }}"}

vars:
  centre: "{{ device.centre | hex(1) if device.centre_in_topic == 'hex' else device.centre | string }}"
  # 7.4.1.2 does not say how a level is spelt, so letters may be in either case and leading zeros are free.
  uplink: "(?i)0*{{ centre[1:] if centre[0] == '0' else centre }}/{{ device.station }}/[0-9A-F]{2}"

fragments:
  publish:
    - action: "{{ 'publish' if 'publish' in rig.actions and 'report' not in rig.actions and not rig.simulated else 'report' }}"

  # Saves the next message that is no keep-alive (2FH) as `message`.
  take-report:
    - expect:
        fields: {type: publish}
        where: not frame.topic | matches('(?i).*/2F') and not frame.dup
        message: a new report must be published
        timeout: "{{ [device.response_timeout | ms, 0 if rig.simulated or 'publish' in rig.actions or 'report' in rig.actions else device.report_interval | ms] | max }}ms"
        save: message
    - use: acknowledge

  sound-message:
    - use: sound-report
      with:
        payload: "{{ message.payload }}"
        function: "{{ message.topic[-2:] | number if message.topic | matches('.*/[0-9A-Fa-f]{2}') else function }}"

  reported: [{use: join}, {use: take-report}]

  # Saves the `topic` of a query that the station has subscribed to, and the QoS that it asked for as `granted`.
  listens:
    - {use: join, with: {prompt: subscribe}}
    - save: {granted: null, topic: "{{ device.station }}/{{ centre }}/37"}
    - repeat: 50
      until: granted is not none
      steps:
        - expect: {connection: client, fields: {type: subscribe}, optional: true, save: request}
        - {skip: "the station does not subscribe to {{ topic }}", when: request is none}
        - use: acknowledge
        - for_each: request.subscriptions | sort(attribute='qos')
          steps: [{save: {granted: "{{ item.qos }}"}, when: "protocol.covers(item.filter, topic)"}]

  # Saves the payload of a query of real-time data as `probe`.
  query:
    - use: listens
    - {skip: the station subscribes below QoS 2, when: granted < 2}
    - save:
        qos: 2
        id: 0x0137
        time: "{{ now() | date('%y%m%d%H%M%S', 8) }}"
    # Table 14: the serial number 0, and the time of sending.
    - save: {probe: "0000{{ time }}"}
    - {save: {probe: "{{ probe | hex }}"}, when: device.frame == 'ascii'}
    - {save: {probe: "0000{{ time | bytes | reverse | list | hex }}"}, when: device.frame == 'format2' and device.byte_order == 'low-first'}
    - when: device.payload == 'frame'
      save: {probe: "{{ encode(addresses | merge({'function': 0x37, 'end': 'enq', 'mode': 4, 'data': probe}), carried, 'centre') }}"}

rules:
  - id: uplink-qos-1
    title: Publishes at QoS 1
    title_zh: 上行报文采用 QoS 1
    clause: SL/T 812.1 5.2.2.3 QoS 1
    catches: [publishes-qos0]
    match: {fields: {type: publish}}
    assert: {that: frame.qos == 1, message: "the PUBLISH has QoS {{ frame.qos }}; a station must use QoS 1"}

  - id: uplink-topic
    title: Its topic is the centre's address, its own, and the function code
    title_zh: 上行主题为 中心站地址/遥测站地址/功能码
    clause: SL/T 812.1 7.4.1.2 a
    catches: [topic-reversed]
    match: {fields: {type: publish}}
    assert: {that: frame.topic | matches(uplink), message: "the topic is {{ frame.topic }}, not {{ centre }}/{{ device.station }}/ and two hex digits"}

cases:
  - id: credentials
    title: Logs in with a client id, a user name and a password
    title_zh: 登录时提供客户标识、用户名和密码
    clause: SL/T 812.1 7.4.2.1 a
    catches: [anonymous]
    steps:
      - use: join
      - wait: "{{ settle }}"
      - for_each: [client_id, username, password]
        steps: [{assert: {that: "hello[item] | default('') != ''", message: "CONNECT has no {{ item | replace('_', ' ') | words }}; a station must give one"}}]
      - assert:
          - {that: "device.username in [none, hello.username]", message: "the user name is not {{ device.username }}"}
          - {that: device.mqtt_password is none or hello.password == device.mqtt_password | hex, message: the password is not the declared one}

  - id: tls
    title: Sends its password and a report over TLS
    title_zh: 通过 TLS 发送密码并上报
    clause: SL/T 812.1 7.4.2.1 b
    level: should
    needs: secure
    catches: [anonymous]
    steps:
      - use: reported
      - assert: {that: hello.password is defined, message: CONNECT has no password; a station must give one}

  - id: report-payload
    title: A report's payload is a message body with its own address
    title_zh: 消息负载为含本站地址的报文正文
    clause: SL/T 812.1 7.4.1.2 d
    catches: [json-payload, wrong-station]
    steps:
      - use: reported
      - use: sound-message
      - when: device.payload == 'frame'
        assert:
          that: message.topic[-2:] | upper == body.function | hex(1)
          message: "the frame has the function {{ body.function | hex(1) }}H, and the topic is {{ message.topic }}"

  - id: serial-advances
    title: Gives the next report another serial number
    title_zh: 新的上行报文使用新的流水号
    clause: SL/T 812.1 7.4.1.2 d
    catches: [constant-serial]
    steps:
      - use: reported
      - use: sound-message
      - save: {earlier: "{{ body.serial }}"}
      - serve: {match: {fields: {type: connect}}, steps: [{send: {fields: {type: connack}}}]}
      - wait: "{{ settle }}"
      - use: publish
      - use: take-report
      - use: sound-message
      - assert: {that: body.serial != earlier, message: "both reports have the serial number {{ earlier }}; a new one must have its own"}

  - id: subscribes-at-qos-2
    title: Subscribes to the centre's messages at QoS 2
    title_zh: 以 QoS 2 订阅中心站的下行报文
    clause: [SL/T 812.1 5.2.2.3 QoS 2, SL/T 812.1 7.4.1.2 b, SL/T 812.1 7.4.1.2 c]
    requires: {that: subscribes, message: the station subscribes to nothing}
    catches: [subscribes-qos1]
    steps:
      - use: listens
      - assert: {that: granted == 2, message: "it asks for QoS {{ granted }}, to which a broker lowers the centre's QoS 2"}

  - id: answers-query
    title: Answers a query of real-time data that comes at QoS 2
    title_zh: 应答以 QoS 2 下发的实时数据查询
    clause: [SL/T 812.1 7.4.1.2 b, SL/T 812.1 7.4.1.2 d]
    requires: &queried {that: subscribes and stays and 0x37 in device.functions, message: the station takes no query (37H)}
    catches: [ignores-query]
    steps:
      - use: query
      - use: deliver
      - serve: {match: {fields: {type: pubcomp}}}
      - serve: {match: {fields: {type: pubrec}}, steps: [{send: {fields: {type: pubrel, packet_id: "{{ id }}"}}}]}
      - expect: {connection: client, fields: {type: publish}, where: "frame.topic[-3:] == '/37'", message: the answer must come under function 37H, save: message}
      - use: acknowledge
      - use: sound-message
      - wait: "{{ settle }}"

  - id: query-acted-on-once
    title: Completes QoS 2 and answers once when a query is delivered twice
    title_zh: QoS 2 查询重复送达时完成握手且只应答一次
    clause: [SL/T 812.1 5.2.2.3 QoS 2, MQTT-4.3.3-2]
    requires: *queried
    catches: [answers-twice, swapped-ack-id]
    steps:
      - use: query
      - use: deliver
      - {use: deliver, with: {extra: {dup: true}}}
      - send: {connection: client, fields: {type: pubrel, packet_id: "{{ id }}"}}
      - save: {seen: []}
      # The answer may come before PUBREC, or after PUBCOMP, or anywhere between.
      - repeat: 8
        until: next is none or index == 7
        steps:
          - expect:
              connection: client
              where: frame.type in ['pubrec', 'pubcomp'] or (frame.type == 'publish' and frame.topic[-3:] == '/37' and not frame.dup)
              optional: true
              save: next
          - when: next is not none and next.type != 'publish'
            assert: {that: next.packet_id == id, message: "{{ next.type | upper }} has the identifier {{ next.packet_id }}, not {{ id }}"}
          - {when: next is not none, then: [{use: acknowledge}, {save: {seen: "{{ seen + [next.type] }}"}}]}
      - assert:
          that: seen | sort | list == ['pubcomp', 'publish', 'pubrec', 'pubrec']
          message: "it sent {{ seen | join(', ') | upper }}; two PUBRECs, one PUBCOMP and one answer are due"
