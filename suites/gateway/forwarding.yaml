# What a gateway passes between its sensors and its platform. It takes both links.
# Tables 4-15 and 4-16 demand that data is forwarded. They say nothing of order or of doubles, so those are `should`.
format: 1

vars:
  data_topic: "app/gw/{{ device.device_id ~ '/v1' if device.topic_order == 'tables' else 'v1/' ~ device.device_id }}/data"
  # The frames that the gateway has taken from us, in hex.
  taken: []
  # What it may publish in the place of fragments: their packet's content, or their file.
  joined: ""
  may_refuse: false
  # The messages that it has published, and their payloads in a row without the headers.
  uploads: []
  uploaded: ""
  is_holding: false
  held: []
  # The highest QoS that it has asked for on its data topic.
  granted: -1
  published: 0
  destination: "{{ device.sensor_device_code }}"
  # We look every 50 ms for what is to be forwarded.
  looks: "{{ ((device.forward_timeout | ms) // 50 + 1) | int }}"

serve:
  - {link: platform, match: {fields: {type: connect}}, steps: {send: {fields: {type: connack}}}}
  - {link: platform, match: {fields: {type: pingreq}}, steps: {send: {fields: {type: pingresp}}}}
  - {link: platform, match: {fields: {type: pubrel}}, steps: {send: {fields: {type: pubcomp, packet_id: "{{ frame.packet_id }}"}}}}
  - {link: platform, match: {fields: {type: pubrec}}, steps: {send: {fields: {type: pubrel, packet_id: "{{ frame.packet_id }}"}}}}
  - {link: platform, match: {fields: {type: {one_of: [puback, pubcomp]}}}}
  - {link: platform, match: {fields: {type: subscribe}}, steps: {use: take-subscription}}
  - {link: platform, match: {fields: {type: publish}}, steps: {use: take-upload}}

preparation: [online]

fragments:
  take-subscription:
    - send: {fields: {type: suback, packet_id: "{{ frame.packet_id }}", return_codes: "{{ frame.subscriptions | map(attribute='qos') | list }}"}}
    - for_each: frame.subscriptions
      as: one
      steps: {save: {granted: "{{ [granted, one.qos] | max }}"}, when: "protocol.covers(one.filter, data_topic)"}

  take-upload:
    # MQTT may resend a message, and then says so.
    - when: not frame.dup or frame.payload not in uploads | map(attribute='payload') | list
      save:
        uploads: "{{ uploads + [{'topic': frame.topic, 'payload': frame.payload}] }}"
        uploaded: "{{ uploaded ~ frame.payload[32:] }}"
    - when: frame.qos in [1, 2]
      then:
        - save: {receipt: {type: "{{ 'puback' if frame.qos == 1 else 'pubrec' }}", packet_id: "{{ frame.packet_id }}"}}
        - {when: is_holding, then: {save: {held: "{{ held + [receipt] }}"}}, else: {send: {fields: "{{ receipt }}"}}}

  # Gets a new connection, and lets the gateway subscribe and send what it had left.
  online:
    - disconnect: {link: platform}
    - expect: {link: platform, fields: {type: connect}, timeout: "{{ device.connect_timeout }}", message: the gateway must connect to its platform}
    - send: {link: platform, fields: {type: connack}}
    - wait: "{{ settle }}"

  # Sends `packet` for the gateway to forward. Other cases judge its response.
  offer:
    - use: transmit
    - use: let-finish
    - {skip: "the gateway did not accept a frame while it was busy or offline, as it may", when: is_refused and may_refuse}
    - {inconclusive: "the gateway did not accept a sound frame, and so need not forward it", when: is_refused}
    - save: {taken: "{{ taken + [sent.hex] }}"}

  offer-new: [{use: make}, {use: offer}]

  # All that is `taken` must reach the data topic. Saves the messages with something of it as `ours`.
  arrives:
    - repeat: "{{ looks }}"
      until:
        that: not missing or (joined and joined in uploaded)
        message: >-
          {{ missing | length }} of {{ taken | length }} frame(s) did not reach the platform unchanged within
          {{ device.forward_timeout }} (forward_timeout); the first begins {{ missing[0][:48] }}
      steps: [{wait: 50ms}, {save: {missing: "{{ taken | reject('in', uploaded) | list }}"}}]
    - save: {ours: []}
    - for_each: uploads
      as: upload
      steps:
        - when: mark in upload.payload[32:]
          then:
            - assert: {that: upload.topic == 'app/gw/v1/data', message: "a sensor's data came on the topic {{ upload.topic }}, not on app/gw/v1/data"}
            - save: {ours: "{{ ours + [upload.payload] }}"}

  # Saves as `joined` what the fragments of `packet` make.
  allow-joining:
    - save: {joined: "{{ packet.file.data if packet.type == 'file' else encode(packet)[14:-4] }}"}

  # Judges the header of `message`, whose handling is one of `handlings`.
  labelled:
    - assert: {that: message | length >= 32, message: the message is shorter than its header}
    - save: {header: "{{ decode(message[:32], 'gateway', 'gateway') }}"}
    - assert:
        - that: header.handling in handlings
          message: "the header has the handling {{ header.handling }}, and the device file has `handling: {{ device.handling }}`"
        - that: header.device_code == device.sensor_device_code
          message: "the header names the source {{ header.device_code }}, and the device file has `sensor_device_code: {{ device.sensor_device_code }}`"
        - that: header.payload_type == 3 or header.handling != 1
          message: "the header has the payload type {{ header.payload_type }}; that of a sensor frame is 3"
        - {that: header.reserved == 0, message: "the reserved field is {{ message[12:16] }}; it must be 0000"}
        - that: (header.timestamp - now()) | abs <= (device.clock_tolerance | ms) / 1000
          message: "the timestamp is {{ header.timestamp }}, and this computer's clock says {{ now() }}"

  # Ten packets, five from one sensor and five from another, while the platform acknowledges nothing.
  burst-up:
    - use: online
    - save: {is_holding: true}
    - repeat: 10
      steps: {use: offer-new, with: {sensor: "{{ device.sensor_ids[0 if index < 5 else -1] }}", may_refuse: true}}
    - save: {is_holding: false}
    - {for_each: held, as: receipt, steps: {send: {link: platform, fields: "{{ receipt }}"}}}
    - use: arrives

  # The gateway listens to its data topic, and has heard from the sensor.
  ready-to-pass-down:
    - use: online
    - repeat: "{{ looks }}"
      until: {that: granted >= 0, message: "the gateway must subscribe to {{ data_topic }}"}
      steps: {wait: 50ms}
    - use: offer-new

  # Saves as `order` a PUBLISH that gives the gateway `packet` for the `destination`.
  make-order:
    - save:
        published: "{{ published + 1 }}"
        header: {handling: "{{ device.handling }}", device_code: "{{ destination }}", payload_type: 3, timestamp: "{{ now() | int }}"}
        order:
          type: publish
          topic: "{{ data_topic }}"
          qos: "{{ [granted, 1] | min }}"
          packet_id: "{{ published }}"
          payload: "{{ encode(header, 'gateway', 'platform') }}{{ encode(packet) }}"

  publish: [{use: make-order}, {send: {link: platform, fields: "{{ order }}"}}]

  reaches-sensor:
    - expect: {link: main, hex: "{{ encode(packet) }}", timeout: "{{ device.forward_timeout }}", message: what follows the header must reach the sensor unchanged}
    - use: take-as-sensor
    - wait: "{{ device.frame_gap }}"

  # Five messages with no pause between them.
  burst-down:
    - use: ready-to-pass-down
    - save: {ordered: [], stream: ""}
    - repeat: 5
      steps:
        - {use: make, with: {length: 100}}
        - use: make-order
        - save: {ordered: "{{ ordered + [encode(packet)] }}", stream: "{{ stream ~ encode(order, 'mqtt', 'server') }}"}
    - send: {link: platform, hex: "{{ stream }}"}
    - repeat: "{{ 5 * looks }}"
      until: {that: not missing, message: "{{ missing | length }} of 5 messages in a row did not reach the sensor unchanged"}
      steps: [{wait: 50ms}, {save: {missing: "{{ ordered | reject('in', passed_down) | list }}"}}]

cases:
  - id: "{{ item.kind }}-forwarded"
    title: Publishes {{ item.what }} unchanged on the data topic, short or long
    title_zh: 将长短不一的{{ item.what_zh }}原样转发到 data 主题
    for_each: &kinds
      - {kind: data, what: a data packet, what_zh: 监测数据报文, clause: [gateway table 5-6, gateway table 5-7], unit: 11, faults: []}
      - {kind: alarm, what: an alarm, what_zh: 告警数据报文, clause: [gateway table 5-9, gateway table 5-10], unit: 12, faults: [alarms-as-warnings]}
      - {kind: file, what: a file, what_zh: 文件数据报文, clause: [gateway table 5-12, gateway table 5-13], unit: 13, faults: []}
    clause: "{{ ['gateway table 4-15 forwarding'] + item.clause }}"
    requires: &forwards-kind
      - &unchanged {that: device.handling != 2, message: "with `handling: 2` the gateway converts data to a protocol of its vendor's"}
      - {that: item.kind in device.packet_types, message: the device file leaves this out of packet_types}
    catches: "{{ ['strips-checksum', 'appends-zero', 'cuts-long-data', 'wrong-topic'] + item.faults }}"
    steps:
      - use: online
      - for_each: device.sensor_ids
        as: sensor
        steps:
          - for_each: [0, 400, 1400]
            as: length
            steps:
              - save: {taken: []}
              - {use: offer-new, with: {kind: "{{ item.kind }}"}}
              # Table 5-1 has a handling for the bare file.
              - {use: allow-joining, when: item.kind == 'file'}
              - use: arrives
              # Unless it is transparent, a gateway takes off all that is not the frame.
              - when: ours and ours[-1][:4] == '0001' and ours[-1][8:12] == '0003'
                assert: {that: "ours[-1][32:] == sent.hex", message: "the payload has {{ ours[-1] | length // 2 - 16 }} bytes, and the sensor's frame {{ sent.bytes | length }}; they must be the same"}

  - id: parameter-forms-forwarded
    title: Publishes 1 to 15 parameters unchanged, with lengths of every form
    title_zh: 原样转发 1 至 15 个参量及各种形式的数据长度字段
    clause: [gateway table 4-15 forwarding, gateway table 5-7]
    requires: *unchanged
    catches: strips-checksum
    steps:
      - use: online
      - use: make-forms
      - {for_each: forms, as: packet, steps: {use: offer}}
      - use: arrives

  - id: "{{ item.kind }}-labelled"
    title: Gives {{ item.what }} a header with its handling, its source and the time
    title_zh: 转发{{ item.what_zh }}时协议头的数据处理方式、设备代号和时间戳正确
    for_each: *kinds
    clause: [gateway header, gateway header timestamp, gateway table 5-1, gateway table 5-2, gateway table 5-3]
    requires: *forwards-kind
    catches: [wrong-handling, claims-sensor-data, reserved-set, local-timestamp]
    steps:
      - use: online
      - {use: offer-new, with: {kind: "{{ item.kind }}"}}
      - {use: allow-joining, when: item.kind == 'file'}
      - use: arrives
      - for_each: ours
        as: message
        steps: {use: labelled, with: {handlings: "{{ [device.handling] + ([5] if item.kind == 'file' else []) }}"}}

  - id: converted-data-labelled
    title: Publishes a message with the handling 2 after a data packet
    title_zh: 收到监测数据报文后以数据处理方式 2 发布消息
    clause: [gateway header, gateway header timestamp, gateway table 5-1, gateway table 5-2]
    requires: {that: device.handling == 2, message: the gateway does not convert data}
    catches: [wrong-handling, claims-sensor-data, wrong-topic]
    steps:
      - use: online
      - save: {uploads: []}
      - use: offer-new
      - repeat: "{{ looks }}"
        until: {that: converted, message: "no message with the handling 2 came on app/gw/v1/data within {{ device.forward_timeout }} (forward_timeout)"}
        steps:
          - wait: 50ms
          - save: {converted: "{{ uploads | selectattr('topic', 'eq', 'app/gw/v1/data') | map(attribute='payload') | select('startingwith', '0002') | list }}"}
      - {use: labelled, with: {message: "{{ converted[0] }}", handlings: [2]}}

  - id: "{{ item.kind }}-fragments-forwarded"
    title: Publishes all of {{ item.what }} that came in fragments, as those or joined
    title_zh: 完整转发分片传输的{{ item.what_zh }}（逐片或重组）
    for_each: *kinds
    clause: [gateway table 4-15 forwarding, gateway table 5-15]
    requires: *forwards-kind
    catches: [drops-last-fragment, cuts-long-data]
    steps:
      - use: online
      - {use: make-fragments, with: {kind: "{{ item.kind }}", length: 3000, unit: "{{ item.unit }}"}}
      - use: allow-joining
      - {for_each: pieces, as: packet, steps: {use: offer}}
      - use: arrives

  - id: repeated-fragment-forwarded
    title: Publishes a unit unchanged though one of its fragments came twice
    title_zh: 某分片重发时转发的数据不变
    clause: [gateway table 4-15 forwarding, gateway table 5-15]
    requires: *unchanged
    catches: joins-repeated-fragment
    steps:
      - use: online
      - {use: make-fragments, with: {kind: "{{ long_kind }}", length: 3000, unit: 14}}
      - use: allow-joining
      - {for_each: "pieces[:2]", as: packet, steps: {use: offer}}
      - {use: offer, with: {packet: "{{ pieces[1] }}", may_refuse: true}}
      - {use: offer, with: {packet: "{{ pieces[2] }}"}}
      - use: arrives

  - id: interleaved-fragments-forwarded
    title: Keeps apart the fragments of two sensors that send at once
    title_zh: 两个传感器的分片交错到达时不混淆
    clause: [gateway table 4-15 forwarding, gateway table 5-15]
    requires: [*unchanged, {that: device.sensor_ids | length > 1, message: the device file has only one of sensor_ids}]
    catches: mixes-units
    steps:
      - use: online
      - save: {units: []}
      - for_each: "device.sensor_ids[:2]"
        as: sensor
        steps:
          - {use: make-fragments, with: {kind: "{{ long_kind }}", length: 3000, unit: 15}}
          - use: allow-joining
          - save: {units: "{{ units + [{'pieces': pieces, 'joined': joined}] }}"}
      - for_each: [0, 1, 2]
        as: place
        steps: {for_each: units, as: one, steps: {use: offer, with: {packet: "{{ one.pieces[place] }}", may_refuse: true}}}
      - save: {both: "{{ taken }}"}
      - for_each: units
        as: one
        steps: {use: arrives, with: {taken: "{{ both[index::2] }}", joined: "{{ one.joined }}"}}

  - id: incomplete-unit-not-joined
    title: Does not join the fragments of a unit that lacks one
    title_zh: 缺少分片时不把其余分片拼接转发
    clause: [gateway table 4-15 forwarding, gateway table 5-15]
    requires: *unchanged
    catches: joins-across-gap
    steps:
      - use: online
      - {use: make-fragments, with: {kind: "{{ long_kind }}", length: 3000, unit: 16}}
      - {for_each: "[pieces[0], pieces[2]]", as: packet, steps: [{use: transmit}, {use: let-finish}]}
      - wait: "{{ device.forward_timeout }}"
      - use: offer-new
      - use: arrives
      - assert:
          that: "(pieces[0].fragment.data[-1000:] ~ pieces[2].fragment.data) not in uploaded"
          message: the first and the third fragment were published as one, though the second never came

  - id: damaged-data-not-forwarded
    title: Does not publish a frame with a wrong CRC as valid data
    title_zh: 不把 CRC 错误的报文作为有效数据转发
    clause: [gateway check, gateway table 5-1]
    requires: *unchanged
    catches: [accepts-bad-checksum, repairs-checksum]
    steps:
      - use: online
      - use: make
      - send: {fields: "{{ packet }}", damage: {flip: -3}, save: damaged}
      - {use: let-finish, with: {response: data-response}}
      - wait: "{{ device.forward_timeout }}"
      - use: offer-new
      - use: arrives
      # A transparent gateway passes on whatever it gets, and leaves the CRC to the platform.
      - for_each: ours
        as: message
        steps:
          - when: damaged.hex[:-4] in message
            assert:
              that: "message[:4] == '0003' and damaged.hex in message"
              message: "a frame with a wrong CRC was published; only the handling 3 (transparent) may do so, and with that CRC"

  - id: burst-forwarded
    title: Loses none of ten packets that come while the platform is slow to acknowledge
    title_zh: 平台迟迟不确认期间收到的 10 个报文无一丢失
    clause: gateway table 4-15 forwarding
    requires: *unchanged
    catches: drops-when-busy
    steps: {use: burst-up}

  - id: burst-forwarded-in-order
    title: Publishes each sensor's packets once and in their order
    title_zh: 各传感器的报文按顺序转发且只转发一次
    clause: gateway table 4-15 forwarding
    level: should
    requires: *unchanged
    catches: [forwards-twice, swaps-when-busy]
    steps:
      - use: burst-up
      - wait: "{{ device.forward_timeout }}"
      - save: {came: "{{ uploaded | findall(taken | join('|')) }}"}
      - assert: {that: came | length == 10, message: "10 packets were published as {{ came | length }}, and not as resends with DUP"}
      - for_each: taken
        as: one
        steps:
          - assert:
              that: "came | select('startingwith', one[:12]) | list == taken | select('startingwith', one[:12]) | list"
              message: "the packets of the sensor {{ one[:12] }} were published in another order than they came"

  - id: offline-data-forwarded
    title: Publishes what came while it had no connection, as its device file says
    title_zh: 按设备文件的声明补发断线期间收到的数据
    clause: gateway table 4-15 forwarding
    level: should
    requires: [*unchanged, {that: device.keeps_data_offline, message: "the device file does not say `keeps_data_offline: true`"}]
    catches: loses-data-offline
    steps:
      - use: online
      # Until the last packet is in, a new connection gets no CONNACK.
      - serve: {name: unanswered, link: platform, match: {fields: {type: connect}}}
      - disconnect: {link: platform}
      - wait: "{{ settle }}"
      - {repeat: 3, steps: {use: offer-new, with: {may_refuse: true}}}
      - serve: {name: unanswered, off: true}
      - use: online
      - use: arrives

  - id: passed-down
    title: Passes what the platform sends on its data topic to the sensor, unchanged and without the header
    title_zh: 将平台在 data 主题下发的数据去掉协议头后原样转发给传感器
    clause: [gateway table 4-16 forwarding, gateway table 4-16]
    requires: *unchanged
    about: checksum
    catches: [no-subscription, keeps-header, cuts-long-data]
    steps:
      - use: ready-to-pass-down
      # The control packet of the last annex, for a sensor of ours.
      - save: {packet: {sensor_id: "{{ sensor }}", type: data, parameters: [{code: 180, value: 2}]}}
      - use: publish
      - use: reaches-sensor
      - for_each: device.sensor_ids
        as: sensor
        steps:
          - use: offer-new
          - {for_each: [0, 400, 1400], as: length, steps: [{use: make}, {use: publish}, {use: reaches-sensor}]}

  - id: burst-passed-down
    title: Loses none of five messages that the platform sends in a row
    title_zh: 平台连续下发的 5 条消息无一丢失
    clause: gateway table 4-16 forwarding
    requires: *unchanged
    catches: drops-when-busy
    steps: {use: burst-down}

  - id: burst-passed-down-in-order
    title: Passes the platform's messages on once and in their order
    title_zh: 平台下发的消息按顺序转发且只转发一次
    clause: gateway table 4-16 forwarding
    level: should
    requires: *unchanged
    catches: [forwards-twice, swaps-when-busy]
    steps:
      - use: burst-down
      - wait: "{{ device.forward_timeout }}"
      - save: {came: "{{ passed_down | select('in', ordered) | list }}"}
      - assert:
          - {that: came | length == 5, message: "5 messages reached the sensor as {{ came | length }} frames"}
          - {that: came == ordered, message: the messages reached the sensor in another order than they were published}

  - id: qos-2-passed-down-once
    title: Passes a message at QoS 2 on once, though it is resent
    title_zh: QoS 2 消息重发时只向传感器转发一次
    clause: [gateway QoS, gateway table 4-16 forwarding]
    requires: *unchanged
    catches: forwards-twice
    steps:
      - use: ready-to-pass-down
      - {skip: the gateway subscribes to its data topic below QoS 2, when: granted < 2}
      - use: make
      - use: make-order
      - for_each: [false, true]
        as: dup
        steps:
          - send: {link: platform, fields: "{{ order | merge({'qos': 2, 'dup': dup}) }}"}
          - expect: {link: platform, fields: {type: pubrec, packet_id: "{{ published }}"}}
      - send: {link: platform, fields: {type: pubrel, packet_id: "{{ published }}"}}
      - wait: "{{ device.forward_timeout }}"
      - save: {times: "{{ passed_down | select('eq', encode(packet)) | list | length }}"}
      - assert: {that: times == 1, message: "a message at QoS 2 reached the sensor {{ times }} times; it must do so exactly once"}

  - id: own-message-not-passed-down
    title: Does not pass on a message whose device code names the gateway itself
    title_zh: 设备代号为本设备的消息不转发给传感器
    clause: gateway table 5-2
    level: should
    requires: {that: device.handling == 1, message: "only a gateway with `handling: 1` is known to read the header"}
    catches: ignores-destination
    steps:
      - use: ready-to-pass-down
      - use: make
      - {use: publish, with: {destination: 1}}
      - silence: {link: main, for: "{{ device.forward_timeout }}", match: {hex: "{{ encode(packet) }}"}}
      - use: make
      - use: publish
      - use: reaches-sensor
