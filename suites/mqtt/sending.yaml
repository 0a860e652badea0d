# An MQTT client as the sender of messages.
format: 1
include: broker.yaml

fragments:
  # Saves the identifiers of two or three messages at `qos` as `ids`, all unacknowledged.
  several-in-flight:
    - {use: published-at-qos, with: {count: 3}}
    - save: {ids: ["{{ message.packet_id }}"]}
    - repeat: 2
      until: next is none or index == 1
      steps:
        - expect: {connection: client, fields: {type: publish, qos: "{{ qos }}", dup: false}, optional: true, save: next}
        - {save: {ids: "{{ ids + [next.packet_id] }}"}, when: next is not none}
    - when: ids | length < 2
      then:
        - {use: acknowledge, with: {frame: "{{ message }}"}}
        - skip: the client sent no second message while the first was unacknowledged

  # Only MQTT 5 demands the shortest remaining length, so a longer one is left to the rule that warns of it.
  sound:
    - save: {wrong: "{{ packet.problems | reject('eq', 'remaining_length') | list }}"}
    - assert: {that: not wrong, message: "the {{ packet.type | upper }} has a value that MQTT forbids, in its {{ wrong | map('replace', 'no_', '') | map('replace', '_', ' ') | words }}"}
      cause: "frame {{ wrong | first | default('') }}"

  needs-kept-session:
    - when: hello.clean_session
      then: [{use: acknowledge}, {skip: the client asks for a clean session}]

  pubrel-follows:
    - expect: {connection: client, fields: {type: pubrel}}
    - assert: {that: frame.packet_id == id, message: "PUBREL has the identifier {{ frame.packet_id }}, not {{ id }}"}

cases:
  - id: publishes-qos-{{ item }}
    title: Publishes a message at QoS {{ item }}
    title_zh: 以 QoS {{ item }} 发布消息
    for_each: [0, 1]
    clause: "{{ ['MQTT-4.3.1-1', 'MQTT-4.3.2-1'][item] }}"
    catches: "{{ ['dup-at-qos0', 'wildcard-in-topic'][item] }}"
    steps:
      - {use: published-at-qos, with: {qos: "{{ item }}"}}
      - use: acknowledge
      - {use: sound, with: {packet: "{{ message }}"}}

  - id: publishes-qos-2
    title: Sends PUBREL for a message at QoS 2 when PUBREC has come, and not before
    title_zh: QoS 2 消息在收到 PUBREC 之后才发送 PUBREL
    clause: [MQTT-4.3.3-1, MQTT-2.3.1-6, MQTT-4.1.0-2]
    catches: [early-pubrel, wrong-pubrel-id]
    steps:
      - {use: published-at-qos, with: {qos: 2}}
      - silence: {for: "{{ settle }}", match: {fields: {type: pubrel, packet_id: "{{ message.packet_id }}"}}}
      - send: {connection: client, fields: {type: pubrec, packet_id: "{{ message.packet_id }}"}}
      - {use: pubrel-follows, with: {id: "{{ message.packet_id }}"}}
      - use: acknowledge

  - id: first-attempt-without-dup
    title: Does not set DUP on a message's first attempt
    title_zh: 首次发送的消息不置 DUP
    clause: [MQTT-4.3.2-1, MQTT-4.3.3-1]
    catches: [always-dup]
    steps:
      # The first message may be owed from an earlier connection; the one after it is new.
      - use: published
      - {skip: the client publishes at QoS 0, when: message.qos == 0}
      - use: acknowledge
      - when: message.dup
        then:
          - serve: {match: {fields: {type: connect}}, steps: [{send: {fields: {type: connack}}}]}
          - wait: "{{ settle }}"
          - use: publish
          - expect: {fields: {type: publish}}
          - use: acknowledge
          - assert: {that: not frame.dup, message: a new message has DUP set; only a resend may}

  - id: unused-packet-ids
    title: Gives each new message an identifier that is not in use
    title_zh: 每条新消息使用未被占用的报文标识符
    clause: [MQTT-2.3.1-2, MQTT-4.3.2-1]
    catches: [constant-packet-id]
    steps:
      - use: several-in-flight
      - {for_each: ids, steps: [{send: {connection: client, fields: {type: puback, packet_id: "{{ item }}"}}}]}
      - assert: {that: ids | unique | list | length == ids | length, message: "the messages in flight have the identifiers {{ ids | join(', ') }}; each must have its own"}

  - id: pubrel-order
    title: Sends PUBRELs in the order of their PUBRECs
    title_zh: 按 PUBREC 的顺序发送 PUBREL
    clause: MQTT-4.6.0-4
    catches: [pubrels-reversed]
    steps:
      - {use: several-in-flight, with: {qos: 2}}
      - {for_each: ids, steps: [{send: {connection: client, fields: {type: pubrec, packet_id: "{{ item }}"}}}]}
      - {for_each: ids, as: id, steps: [{use: pubrel-follows}, {use: acknowledge}]}

  - id: resends-qos-{{ item }}
    title: Resends an unacknowledged message at QoS {{ item }} on reconnecting, with its identifier and DUP
    title_zh: 重连后以原标识符并置 DUP 重发未确认的 QoS {{ item }} 消息
    for_each: [1, 2]
    clause: [MQTT-4.4.0-1, MQTT-3.3.1-1, MQTT-2.3.1-3, MQTT-3.1.2-4, MQTT-4.1.0-1]
    catches: [no-resend, resend-without-dup, resend-with-new-id]
    steps:
      - {use: published-at-qos, with: {qos: "{{ item }}"}}
      - use: needs-kept-session
      - use: rejoin
      - expect:
          connection: client
          fields: {type: publish, packet_id: "{{ message.packet_id }}"}
          message: the unacknowledged message must be resent with its identifier
        cause: not resent
      - use: acknowledge
      - assert:
          - {that: frame.dup, message: the resend does not have DUP set}
          - that: "[frame.topic, frame.qos, frame.payload] == [message.topic, message.qos, message.payload]"
            message: the resend is not the same message
      - wait: "{{ settle }}"

  - id: other-{{ item.answer }}-not-taken
    title: Keeps a message at QoS {{ item.qos }} unacknowledged after a {{ item.answer | upper }} with another identifier
    title_zh: 收到标识符不符的 {{ item.answer | upper }} 后，QoS {{ item.qos }} 消息仍视为未确认
    for_each: [{qos: 1, answer: puback, clause: MQTT-4.3.2-1}, {qos: 2, answer: pubrec, clause: MQTT-4.3.3-1}]
    clause: ["{{ item.clause }}", MQTT-4.4.0-1]
    catches: [checks-half-the-id, no-resend]
    steps:
      - {use: published-at-qos, with: {qos: "{{ item.qos }}"}}
      - use: needs-kept-session
      # Only the high byte differs, so that this is the identifier of no other message in flight.
      - send: {connection: client, fields: {type: "{{ item.answer }}", packet_id: "{{ message.packet_id | bit_xor(0x4000) or 0x8000 }}"}}
      - wait: "{{ settle }}"
      - use: rejoin
      - expect:
          connection: client
          fields: {type: publish, packet_id: "{{ message.packet_id }}"}
          message: a message must be resent until its own identifier is acknowledged
      - use: acknowledge
      - wait: "{{ settle }}"

  - id: resends-pubrel
    title: Resends PUBREL on reconnecting, and never the PUBLISH before it
    title_zh: 重连后重发 PUBREL，且不再重发 PUBLISH
    clause: [MQTT-4.4.0-1, MQTT-4.3.3-1]
    catches: [no-resend, publish-after-pubrel]
    steps:
      - {use: published-at-qos, with: {qos: 2}}
      - use: needs-kept-session
      - use: acknowledge
      - {use: pubrel-follows, with: {id: "{{ message.packet_id }}"}}
      - use: rejoin
      - expect:
          connection: client
          fields: {type: {one_of: [publish, pubrel]}, packet_id: "{{ message.packet_id }}"}
          message: the unacknowledged PUBREL must be resent
        cause: not resent
      - use: acknowledge
      - assert: {that: frame.type == 'pubrel', message: the PUBLISH was resent after its PUBREL}

  - id: resend-order
    title: Resends messages in the order in which it first sent them
    title_zh: 按原发送顺序重发消息
    clause: MQTT-4.6.0-1
    catches: [resends-reversed]
    steps:
      - use: several-in-flight
      - when: hello.clean_session
        then:
          - {for_each: ids, steps: [{send: {connection: client, fields: {type: puback, packet_id: "{{ item }}"}}}]}
          - skip: the client asks for a clean session
      - use: rejoin
      - for_each: ids
        steps:
          - expect: {connection: client, fields: {type: publish, packet_id: {one_of: "{{ ids }}"}}}
          - use: acknowledge
          - assert: {that: frame.packet_id == item, message: "message {{ frame.packet_id }} is resent before {{ item }}; resends must keep their order"}

  - id: "{{ item.id }}"
    title: "{{ item.title }}"
    title_zh: "{{ item.title_zh }}"
    clause: "{{ item.clause }}"
    catches: "{{ item.fault }}"
    for_each:
      - id: acknowledged-not-resent
        title: Does not resend a message that was acknowledged
        title_zh: 不重发已确认的消息
        clause: MQTT-4.3.2-1
        fault: resends-acknowledged
        clean: false
      - id: clean-session-starts-afresh
        title: Resends nothing of the last session in a clean one
        title_zh: 清理会话后不重发上一会话的消息
        clause: MQTT-3.1.2-6
        fault: keeps-clean-session
        clean: true
    steps:
      - use: published-at-qos
      - {use: acknowledge, when: not (item.clean and hello.clean_session)}
      - {skip: "the client's clean session flag is {{ hello.clean_session | int }}", when: hello.clean_session != item.clean}
      - {wait: "{{ settle }}", when: not item.clean}
      - use: rejoin
      - silence: {for: "{{ settle }}", match: {fields: {type: publish, dup: true, packet_id: "{{ message.packet_id }}"}}}

  - id: unsubscribes
    title: Sends a sound UNSUBSCRIBE
    title_zh: 发送正确的 UNSUBSCRIBE
    clause: [MQTT-3.10.1-1, MQTT-3.10.3-2]
    catches: [empty-unsubscribe]
    steps:
      - {use: join, with: {prompt: unsubscribe}}
      - expect: {connection: client, fields: {type: unsubscribe}}
      - use: acknowledge
      - {use: sound, with: {packet: "{{ frame }}"}}
