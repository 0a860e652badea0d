# What holds for every packet that an MQTT client sends.
format: 1
protocol: mqtt
role: client
include: exchanges.yaml

rules:
  - id: well-formed
    title: Every packet has the fields that its length and flags announce
    title_zh: 各报文的字段与剩余长度及标志位一致
    clause: [MQTT 2.2.3, MQTT-3.1.2-9, MQTT-3.1.2-18, MQTT-3.1.2-19, MQTT-3.1.2-20, MQTT-3.1.2-21, MQTT-3.1.3-1, MQTT-3.1.3-3]
    clause_if:
      MQTT-3.1.2-9: "frame.will is defined or frame.problems"
      MQTT-3.1.2-18: "frame.type == 'connect' and frame.username is undefined"
      MQTT-3.1.2-19: "frame.username is defined or frame.problems"
      MQTT-3.1.2-20: "frame.type == 'connect' and frame.password is undefined"
      MQTT-3.1.2-21: "frame.password is defined or frame.problems"
    catches: [credentials-missing]
    valid: true

  - id: shortest-length
    title: Writes the remaining length in the fewest bytes
    title_zh: 剩余长度使用最少的字节
    clause: [MQTT 2.2.3]
    level: should
    catches: [padded-length]
    valid: [remaining_length]

  - id: client-types-only
    title: Sends only the packet types of a client
    title_zh: 只发送客户端可用的报文类型
    clause: [MQTT 2.2.1]
    catches: [sends-pingresp]
    valid: [type]

  - id: fixed-flags
    title: Sets the fixed header's flags as the table says
    title_zh: 固定报头标志位符合规定
    clause: [MQTT-2.2.2-1, MQTT-3.6.1-1, MQTT-3.8.1-1, MQTT-3.10.1-1]
    clause_if:
      MQTT-3.6.1-1: "frame.type == 'pubrel'"
      MQTT-3.8.1-1: "frame.type == 'subscribe'"
      MQTT-3.10.1-1: "frame.type == 'unsubscribe'"
    catches: [wrong-flags]
    valid: [flags]

  - id: strings-utf-8
    title: Every string is well-formed UTF-8
    title_zh: 字符串均为合法的 UTF-8
    clause: [MQTT-1.5.3-1, MQTT-3.1.3-4, MQTT-3.1.3-10, MQTT-3.1.3-11, MQTT-3.3.2-1, MQTT-3.8.3-1, MQTT-3.10.3-1]
    clause_if:
      MQTT-3.1.3-10: "frame.will is defined"
      MQTT-3.1.3-11: "frame.username is defined"
      MQTT-3.3.2-1: "frame.type == 'publish'"
      MQTT-3.8.3-1: "frame.type == 'subscribe'"
      MQTT-3.10.3-1: "frame.type == 'unsubscribe'"
    catches: [topic-not-utf8]
    valid: [utf8]

  - id: strings-without-null
    title: No string holds U+0000
    title_zh: 字符串不含空字符
    clause: [MQTT-1.5.3-2, MQTT-4.7.3-2]
    catches: [nul-in-client-id]
    valid: [null_character]

  - id: packet-id-not-zero
    title: No packet identifier that it chooses is 0
    title_zh: 报文标识符不为 0
    clause: [MQTT-2.3.1-1]
    catches: [zero-packet-id]
    match: {fields: {type: {one_of: [publish, subscribe, unsubscribe]}}}
    valid: [packet_id]

  - id: reserved-connect-flag
    title: Keeps the reserved connect flag 0
    title_zh: 连接标志的保留位为 0
    clause: [MQTT-3.1.2-3]
    catches: [reserved-flag]
    match: {fields: {type: connect}}
    valid: [reserved_flag]

  - id: will-flags
    title: Keeps the will's QoS and retain flags true to the will flag
    title_zh: 遗嘱 QoS 与保留标志同遗嘱标志一致
    clause: [MQTT-3.1.2-11, MQTT-3.1.2-13, MQTT-3.1.2-14, MQTT-3.1.2-15]
    clause_if:
      MQTT-3.1.2-11: "frame.will is undefined"
      MQTT-3.1.2-13: "frame.will is undefined"
      MQTT-3.1.2-14: "frame.will is defined"
      MQTT-3.1.2-15: "frame.will is undefined"
    catches: [will-retain-alone, will-qos3]
    match: {fields: {type: connect}}
    valid: [will]

  - id: password-with-user-name
    title: Sends no password without a user name
    title_zh: 无用户名时不发送密码
    clause: [MQTT-3.1.2-22]
    catches: [password-alone]
    match: {fields: {type: connect}}
    valid: [username]

  - id: empty-client-id-is-clean
    title: Asks for a clean session if its client id is empty
    title_zh: 客户端标识为空时请求清理会话
    clause: [MQTT-3.1.3-7]
    clause_if: {MQTT-3.1.3-7: "frame.client_id == ''"}
    catches: [empty-client-id]
    match: {fields: {type: connect}}
    valid: [client_id]

  - id: no-qos-3
    title: Never sets both QoS bits
    title_zh: QoS 两位不同时为 1
    clause: [MQTT-3.3.1-4]
    catches: [qos3]
    match: {fields: {type: publish}}
    valid: [qos]

  - id: no-dup-at-qos-0
    title: Never sets DUP at QoS 0
    title_zh: QoS 0 消息不置 DUP
    clause: [MQTT-3.3.1-2, MQTT-4.3.1-1]
    clause_if:
      MQTT-3.3.1-2: "frame.qos == 0"
      MQTT-4.3.1-1: "frame.qos == 0"
    catches: [dup-at-qos0]
    match: {fields: {type: publish}}
    valid: [dup]

  - id: topic-names
    title: A topic name is not empty and has no wildcard
    title_zh: 主题名非空且不含通配符
    clause: [MQTT-3.3.2-2, MQTT-4.7.1-1, MQTT-4.7.3-1]
    clause_if: {MQTT-3.3.2-2: "frame.type == 'publish'"}
    catches: [wildcard-in-topic]
    match: {fields: {type: {one_of: [publish, connect]}}}
    valid: [topic]

  - id: topic-filters
    title: A topic filter is not empty and has its wildcards in place
    title_zh: 主题过滤器非空且通配符位置正确
    clause: [MQTT-4.7.1-2, MQTT-4.7.1-3, MQTT-4.7.3-1]
    catches: [bad-filter]
    match: {fields: {type: {one_of: [subscribe, unsubscribe]}}}
    valid: [filter]

  - id: at-least-one-filter
    title: SUBSCRIBE and UNSUBSCRIBE have at least one filter
    title_zh: 订阅与取消订阅至少含一个过滤器
    clause: [MQTT-3.8.3-3, MQTT-3.10.3-2]
    clause_if:
      MQTT-3.8.3-3: "frame.type == 'subscribe'"
      MQTT-3.10.3-2: "frame.type == 'unsubscribe'"
    catches: [empty-subscribe, empty-unsubscribe]
    match: {fields: {type: {one_of: [subscribe, unsubscribe]}}}
    valid: [no_filter]

  - id: requested-qos
    title: Requests QoS 0, 1 or 2, with the reserved bits 0
    title_zh: 请求的 QoS 为 0、1 或 2，保留位为 0
    clause: [MQTT-3.8.3-4]
    catches: [bad-requested-qos]
    match: {fields: {type: subscribe}}
    valid: [requested_qos]

  - id: connect-first-and-once
    title: Sends CONNECT first on each connection, and only then
    title_zh: 每个连接的第一个报文为 CONNECT，且只发送一次
    clause: [MQTT-3.1.0-1, MQTT-3.1.0-2]
    catches: [ping-before-connect, connects-twice]
    match: {}
    assert:
      - {that: frame.type == 'connect' or last.received is not none, message: "{{ frame.type | upper }} comes before CONNECT"}
      - {that: frame.type != 'connect' or last.received is none, message: CONNECT is not the connection's first packet}

  - id: nothing-after-disconnect
    title: Sends nothing after DISCONNECT
    title_zh: 发送 DISCONNECT 后不再发送报文
    clause: MQTT-3.14.4-2
    catches: [talks-after-disconnect]
    match: {}
    assert:
      that: last.received is none or last.received.type | default('') != 'disconnect'
      message: "{{ frame.type | upper }} follows DISCONNECT"
