format: 1
suite: gateway/northbound
title: Substation IoT gateway, towards its platform
title_zh: 变电站物联网网关北向接口
simulator: gateway
clauses: [clauses.yaml, ../mqtt/clauses.yaml]
readings: [password_encoding, topic_order, fragment_size_order]
secrets: [device.secret]

include:
  - file: ../mqtt/packets.yaml
    prefix: mqtt-
    # A gateway stays connected.
    skip: nothing-after-disconnect
    cite:
      well-formed: [gateway table 4-1, gateway table 4-4, gateway table 4-7, gateway table 4-9, gateway table 4-10]
      client-types-only: gateway table 4-2
      fixed-flags: gateway table 4-3
      strings-*: gateway table 4-11
      "*-flag*": gateway table 4-5
      requested-qos: gateway table 4-12
      at-least-one-filter: gateway table 4-12
  - {file: ../mqtt/opening.yaml, prefix: mqtt-, cite: {"*": gateway table 4-5}}
  - {file: ../mqtt/connection.yaml, prefix: mqtt-, only: "keep-alive*", cite: {"*": gateway table 4-5}}
  - {file: ../mqtt/sending.yaml, prefix: mqtt-, only: [resends-qos-1, publishes-qos-2], cite: {"*": gateway QoS}}
  - {file: ../mqtt/receiving.yaml, prefix: mqtt-, only: "receives-qos-?", cite: {"*": gateway QoS, receives-qos-1: gateway table 4-8, receives-qos-2: gateway table 4-8}}
  - northbound-captures.yaml

selftest:
  - name: declared
    links: {main: "tcp-listen://?secure=true"}
    device:
      node_id: node_7
      keep_alive: 30s
      topic_order: prose
      password_encoding: base64
      malformed_packets: true
      commands: [{name: declared, request: 7B7D, reply: 7B7D, writes: false}]
  - {name: own-topic, tolerates: unlisted-topic, warns: listed-topics}
  - {name: padded-lengths, tolerates: padded-length, warns: mqtt-shortest-length}

actions:
  publish-info: {summary: "Connect if need be, and publish the gateway's own information"}
  publish-warning: {summary: "Connect if need be, and publish a warning"}

vars:
  own: "app/gw/{{ device.device_id ~ '/v1' if device.topic_order == 'tables' else 'v1/' ~ device.device_id }}"
  topics: [app/gw/v1/data, app/gw/v1/info, app/gw/v1/warning]
  # A header that says "undefined", for an unknown device.
  probe: "{{ '00' * 16 }}"

fragments:
  # Saves the parts of the client id as `login`, and the id that they name as `identity`.
  logged-in:
    - use: join
    - wait: "{{ settle }}"
    - assert:
        that: hello.client_id | matches('.+_[02]_[01]_[0-9]{10}')
        message: "the client id {{ hello.client_id }} is not ID_K_S_YYYYMMDDHH, with K 0 or 2 and S 0 or 1"
    - save: {login: "{{ hello.client_id | split('_') | list }}"}
    - save: {identity: "{{ device.device_id if login[-3] == '0' else device.node_id }}"}

  # Answers subscriptions until one covers `topic`, and saves the highest QoS asked for it as `granted`.
  listens:
    - {use: join, with: {prompt: subscribe}}
    - repeat: 50
      until: granted is not none
      steps:
        - expect: {connection: client, fields: {type: subscribe}, message: "the gateway must subscribe to {{ topic }}"}
        - use: acknowledge
        - save: {granted: null}
        - for_each: frame.subscriptions | sort(attribute='qos')
          as: one
          steps: [{save: {granted: "{{ one.qos }}"}, when: "protocol.covers(one.filter, topic)"}]

  # Saves the timestamp of `message` as `stamp`.
  take-stamp:
    - assert: {that: message.payload | length >= 32, message: the message is shorter than its header}
    - save: {stamp: "{{ decode(message.payload, 'gateway', 'gateway').timestamp }}"}

  # Judges the timestamp of `message`.
  stamped:
    - use: take-stamp
    - assert:
        that: (stamp - now()) | abs <= (device.clock_tolerance | ms) / 1000
        message: "the timestamp is {{ stamp }}, and this computer's clock says {{ now() }}"

rules:
  - id: header
    title: Every message begins with a header of 16 bytes whose reserved field is 0
    title_zh: 每条消息以 16 字节协议头开始，预留字段为 0
    clause: gateway header
    catches: [reserved-set]
    match: &publish {fields: {type: publish}}
    assert:
      - {that: frame.payload | length >= 32, message: the message is shorter than its header}
      - {that: "frame.payload[12:16] == '0000'", message: "the reserved field is {{ frame.payload[12:16] }}; it must be 0000"}

  # The sentence above table 4-15 lets the last level be the vendor's own (自定义主题).
  - id: listed-topics
    title: Under app/gw/v1, publishes only to the topics data, info and warning
    title_zh: 在 app/gw/v1 下只向 data、info、warning 主题发布
    clause: gateway table 4-15
    level: should
    catches: [unlisted-topic]
    match: *publish
    when: frame.topic[:10] == 'app/gw/v1/'
    assert: {that: frame.topic in topics, message: "the topic {{ frame.topic }} is none of {{ topics | join(', ') }}"}

  - id: header-codes
    title: The header's handling, device code and payload type are in their tables
    title_zh: 协议头的数据处理方式、设备代号和协议类型取值合法
    clause: [gateway table 5-1, gateway table 5-2, gateway table 5-3]
    catches: [little-endian-header, unlisted-device]
    match: *publish
    when: frame.payload | length >= 32
    assert:
      that: decode(frame.payload, 'gateway', 'gateway').problems | select('in', ['handling', 'device_code', 'payload_type']) | list == []
      message: "the header begins {{ frame.payload[:12] }}; the tables end at 0005, 0003 and 000B"

  - id: payload-type
    title: A payload that is called JSON or ASCII is so
    title_zh: 声明为 JSON 或 ASCII 的负载与声明相符
    clause: gateway table 5-3
    catches: [broken-json]
    match: *publish
    when: frame.payload | length >= 32 and frame.payload[8:12] in ['0009', '000A']
    assert:
      that: "'payload' not in decode(frame.payload, 'gateway', 'gateway').problems"
      message: the payload is not of the type that the header names

  - id: sensor-crc
    title: Every sensor frame that it forwards has a right CRC
    title_zh: 转发的传感器报文 CRC 正确
    clause: gateway check
    catches: [bad-checksum]
    match: *publish
    when: &sensor-frame frame.payload | length >= 32 and frame.payload[8:12] == '0003'
    assert:
      that: "'checksum' not in decode(frame.payload, 'gateway', 'gateway').problems"
      message: "the sensor frame's CRC, {{ frame.payload[-4:] }}, is not its CRC-16/MODBUS, high byte first"

  - id: sensor-frames
    title: Every sensor frame that it forwards has the form of the tables
    title_zh: 转发的传感器报文格式符合规定
    clause: [gateway table 5-4, gateway table 5-5, gateway table 5-7, gateway parameter table]
    catches: [reserved-parameter]
    match: *publish
    when: *sensor-frame
    assert:
      that: decode(frame.payload, 'gateway', 'gateway').problems | reject('in', ['checksum', 'reserved', 'handling', 'device_code']) | list == []
      message: >-
        the sensor frame departs from the tables in its {{ decode(frame.payload, 'gateway', 'gateway').problems | map('replace', '_', ' ') | words }};
        `wirecheck decode gateway` on the payload says how

cases:
  - id: client-id
    title: Its client id is its id, the kind of id, the kind of signature and the hour
    title_zh: clientId 由设备标识、鉴权类型、密码签名类型和时间戳组成
    clause: gateway table 4-17 clientId
    catches: [bare-client-id]
    steps:
      - use: logged-in
      - assert:
          - {that: identity is not none, message: "the gateway logs in with a nodeId, and the device file has no node_id"}
          - {that: "login[:-3] | join('_') == identity", message: "the client id {{ hello.client_id }} does not begin with {{ identity }}"}
          - {that: hello.client_id | length <= 256, message: the client id is longer than 256 characters}

  - id: client-id-hour
    title: The hour in its client id is the present one in UTC
    title_zh: clientId 中的时间戳为当前 UTC 小时
    clause: gateway table 4-17 clientId
    catches: [local-hour]
    steps:
      - use: logged-in
      - {skip: "the signature is of kind 0, whose hour is not checked", when: "login[-2] == '0'"}
      - save: {slack: "{{ ((device.clock_tolerance | ms) / 1000) | int }}"}
      - assert:
          that: (now() - slack) | date('%Y%m%d%H', 0) <= login[-1] and login[-1] <= (now() + slack) | date('%Y%m%d%H', 0)
          message: "the hour is {{ login[-1] }}; in UTC it is {{ now() | date('%Y%m%d%H', 0) }}"

  - id: user-name
    title: Its user name is its deviceId or nodeId
    title_zh: Username 为 deviceId 或 nodeId
    clause: gateway table 4-17 Username
    catches: [wrong-username]
    steps:
      - use: logged-in
      - assert: {that: hello.username | default('') == identity, message: "the user name is not {{ identity }}"}
        cause: "{{ none if hello.username is defined else 'frame username' if hello.password is defined else 'no credentials' }}"

  - id: password
    title: Its password is the HMAC-SHA256 of its secret, keyed with the hour
    title_zh: Password 为以时间戳为密钥对 secret 计算的 HMAC-SHA256
    clause: gateway table 4-17 Password
    catches: [wrong-secret, swapped-hmac, no-password, other-password-encoding]
    steps:
      - use: logged-in
      - save:
          fits:
            hex: >-
              {{ hello.password | default('') in
                 [device.secret | hmac_sha256(login[-1]) | hex, device.secret | hmac_sha256(login[-1]) | upper | hex] }}
            base64: "{{ hello.password | default('') == device.secret | hmac_sha256(login[-1]) | bytes | base64 | hex }}"
          other: "{{ 'base64' if device.password_encoding == 'hex' else 'hex' }}"
      - assert:
          that: not fits[other]
          message: "the password is the right HMAC in another encoding; it is right for a device file with `password_encoding: {{ other }}`"
      - save: {is_right: "{{ fits[device.password_encoding] }}"}
      - when: device.password_encoding == 'hex'
        then: {assert: {that: is_right, message: "the password is not the HMAC-SHA256 of the secret with the key {{ login[-1] }}, in hex"}}
        else: {assert: {that: is_right, message: "the password is not the HMAC-SHA256 of the secret with the key {{ login[-1] }}, in Base64"}}
        cause: "{{ 'no credentials' if hello.username is undefined and hello.password is undefined else none }}"

  - id: tls
    title: Sends its password and a message over TLS
    title_zh: 通过 TLS 发送密码并发布消息
    clause: gateway security
    needs: secure
    catches: [no-password]
    steps:
      - use: published
      - use: acknowledge
      - assert: {that: hello.password is defined, message: CONNECT has no password; table 4-17 demands one}

  - id: publish-topic
    title: Publishes only to topics under app/gw/v1
    title_zh: 只向 app/gw/v1 下的主题发布
    clause: gateway table 4-15
    catches: [wrong-topic]
    steps:
      - use: published
      - repeat: 20
        until: message is none or index == 19
        steps:
          - use: acknowledge
          - assert: {that: "message.topic[:10] == 'app/gw/v1/'", message: "the topic {{ message.topic }} is not under app/gw/v1"}
          - expect: {connection: client, fields: {type: publish}, optional: true, timeout: "{{ settle }}", save: message}

  - id: timestamp
    title: Stamps a message with the time of sending, in seconds since 1970
    title_zh: 协议头时间戳为发送时刻自 1970 年起的秒数
    clause: [gateway header timestamp, gateway header]
    catches: [millisecond-timestamp, short-header, local-timestamp]
    steps:
      - use: published
      - use: acknowledge
      - use: stamped

  - id: timestamp-advances
    title: Stamps a later message with a later time
    title_zh: 协议头时间戳随时间推进
    clause: gateway header timestamp
    kind: timing
    catches: [frozen-timestamp]
    steps:
      - use: published
      - use: acknowledge
      - use: take-stamp
      - save: {earlier: "{{ stamp }}"}
      - serve: {match: {fields: {type: connect}}, steps: [{send: {fields: {type: connack}}}]}
      - wait: 5s
      - use: publish
      - expect: {fields: {type: publish}, where: not frame.dup or frame.qos == 0, message: the client must publish a message, save: message}
      - use: acknowledge
      - use: take-stamp
      - assert: {that: stamp > earlier, message: "a message has the timestamp {{ earlier }}, and one that is sent 5 s or more later has {{ stamp }}"}

  - id: "{{ item.topic }}-message"
    title: Publishes {{ item.what }} on the {{ item.topic }} topic, as its own
    title_zh: 在 {{ item.topic }} 主题上报{{ item.zh }}
    for_each: [{topic: info, what: its information, zh: 网关基本信息}, {topic: warning, what: a warning, zh: 网关告警信息}]
    clause: [gateway table 4-15, gateway table 5-1, gateway table 5-2]
    catches: [one-topic, wrong-source, wrong-topic, millisecond-timestamp]
    steps:
      - disconnect: {}
      - serve: {match: {fields: {type: connect}}, steps: [{send: {fields: {type: connack}}}]}
      - wait: "{{ settle }}"
      - action: publish-{{ item.topic }}
      - expect:
          fields: {type: publish}
          where: frame.topic | split('/') | last == item.topic
          message: "a message must come on the topic app/gw/v1/{{ item.topic }}"
          timeout: "{{ device.connect_timeout }}"
      - use: acknowledge
      - assert:
          that: frame.payload[:8] == '00040001'
          message: "the header begins {{ frame.payload[:8] }}, not with the handling 4 (own data) and the device code 1 (this device)"
      - assert: {that: frame.topic in topics, message: "the topic is {{ frame.topic }}, not app/gw/v1/{{ item.topic }}"}
      - {use: stamped, with: {message: "{{ frame }}"}}

  - id: subscribes-to-{{ item }}
    title: Subscribes to its {{ item }} topic
    title_zh: 订阅本设备的 {{ item }} 主题
    for_each: [cmd, data]
    clause: gateway table 4-16
    catches: [no-subscription, subscribes-once]
    steps: [{use: listens, with: {topic: "{{ own }}/{{ item }}"}}]

  - id: closes-on-wrong-flags
    title: Closes the connection on a packet with wrong flags
    title_zh: 收到标识位无效的数据包时关闭连接
    clause: [gateway table 4-3 receiver, MQTT-2.2.2-2]
    requires:
      - {that: device.malformed_packets, message: "it sends a malformed packet, so it takes `malformed_packets: true` in the device file"}
      - {that: stays, message: the gateway does not stay connected}
    catches: [accepts-bad-flags]
    steps:
      # PINGRESP, PUBACK and SUBACK, which a platform sends in service.
      - {for_each: [D1 00, 42 02 0001, 92 03 0001 00], as: packet, steps: {use: closes-on}}

  - id: command-{{ item.name }}
    title: Replies to the command {{ item.name }}
    title_zh: 应答命令 {{ item.name }}
    for_each: "device.commands or [{'name': 'declared', 'writes': false}]"
    clause: [gateway table 4-16, gateway table 4-15]
    requires: {that: device.commands, message: the device file declares no commands}
    writes: item.writes
    changes: "whatever the command {{ item.name }} changes, which is not put back"
    catches: [ignores-commands]
    steps:
      - save: {topic: "{{ own }}/cmd", id: 1}
      - use: listens
      - save:
          qos: "{{ [granted, 1] | min }}"
          header: {handling: 4, device_code: 1, payload_type: "{{ item.payload_type }}", timestamp: "{{ now() | int }}"}
      - serve: {match: {fields: {type: puback}}}
      - {use: deliver, with: {probe: "{{ encode(header, 'gateway', 'platform') }}{{ item.request }}"}}
      - expect:
          connection: client
          fields: {type: publish, topic: "app/gw/v1/{{ item.reply_topic }}"}
          where: frame.payload[32:32 + item.reply | length] == item.reply
          message: the reply of the device file must come
      - use: acknowledge
