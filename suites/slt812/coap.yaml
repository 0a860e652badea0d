format: 1
suite: slt812/coap
title: SL/T 812.1 station over CoAP
title_zh: SL/T 812.1 遥测站（CoAP）
protocol: coap
role: client
simulator: slt812-coap-station
clauses: [iot-clauses.yaml, coap-clauses.yaml]
readings: [payload, timer_tolerance, crc, data_length, byte_order, observation_time]
include: [iot-payload.yaml, parts/coap-captures.yaml]
links:
  main: {url: "udp-listen://", network: true}
timeout: "{{ device.response_timeout }}"
unasked: allow

selftest:
  - name: earliest
    links: {main: "udp-listen://?secure=true"}
    device: {endpoint: station-17, payload: frame, simulation: {first_retry_after: 1900ms}}
  - {name: latest, device: {frame: ascii, retries: 2, simulation: {first_retry_after: 3100ms}}}

actions:
  report: {summary: "Send one report (`count` of them at once, if the station can)", unprompted: "{{ device.report_interval }}"}
  register: {summary: Register with the LwM2M server}
  update: {summary: Update the registration}
  deregister: {summary: End the registration}

vars:
  least: "{{ device.ack_timeout | ms }}"
  greatest: "{{ least * device.ack_random_factor }}"
  slack: "{{ device.timer_tolerance | ms }}"
  # By then the first retransmission has come.
  patience: "{{ greatest + slack + (device.response_timeout | ms) }}ms"
  methods: [get, post, put, delete]
  location: [rd, wirecheck]
  count: 1

serve:
  - name: routine
    match: {where: frame.code in methods}
    steps: [{use: respond}]

# After this, the next request is a first transmission and not the rest of an earlier exchange.
setup:
  - use: reported
  - use: respond

fragments:
  # Answers the request `frame`, in the acknowledgement if it is confirmable.
  respond:
    - save: {registers: "{{ frame.path == ['rd'] and frame.code == 'post' }}"}
    - send:
        fields:
          type: "{{ 'ack' if frame.type == 'con' else 'non' }}"
          code: "{{ 'created' if registers else {'get': 'content', 'delete': 'deleted'}[frame.code] | default('changed') }}"
          message_id: "{{ frame.message_id }}"
          token: "{{ frame.token }}"
          location: "{{ location if registers else [] }}"

  reported:
    - {action: report, with: {count: "{{ count }}"}}
    - expect: {where: "frame.code in methods and frame.path[:1] not in [['rd'], ['bs']]", message: a report must come, save: request}

  # For the cases on reliability. They leave it to the rule to say that a request is not confirmable.
  confirmable:
    - use: reported
    - {when: request.type != 'con', then: [{use: respond}, {skip: the request is not confirmable}]}

  repeated:
    - expect: {hex: "{{ request.hex }}", timeout: "{{ patience }}", message: the request must be retransmitted unchanged}

  # Leaves the station waiting for a separate response, whose fields are `response`. Our message `id` is new.
  promised:
    - use: confirmable
    - send: {fields: {type: ack, message_id: "{{ request.message_id }}"}}
    - save: {id: "{{ (request.message_id * 3 + 812) % 65536 }}"}
    - save: {response: {type: con, code: changed, message_id: "{{ (id + 1) % 65536 }}", token: "{{ request.token }}"}}

  fulfilled:
    - send: {fields: "{{ response }}"}
    - expect: {fields: {type: ack, code: empty, message_id: "{{ response.message_id }}"}}
      cause: response not acknowledged

  # Ends the exchange, so that no retransmission reaches the next case.
  ended:
    - {use: respond, with: {frame: "{{ request }}"}, when: request is defined}

  # Saves a second request from the same endpoint as `second`.
  followed:
    - use: ended
    - expect:
        where: frame.code in methods and frame.hex != request.hex and frame.wire.connection == request.wire.connection
        optional: true
        timeout: "{{ patience }}"
        save: second
    - {skip: the station sent no second request from the same port, when: second is none}
    - use: respond

  registered:
    - action: register
    - expect: {fields: {code: post, path: [rd]}, save: request}
    - use: respond

rules:
  - id: well-formed
    title: Every message has a sound header and token
    title_zh: 消息头和令牌格式正确
    clause: [CoAP 3, CoAP 4.1, CoAP 5.3.1]
    catches: [long-token, token-in-empty]
    valid: [version, token, empty, code]

  - id: options
    title: Every message can be read, and its options have the lengths and repeats that they may have
    title_zh: 选项的编码、长度和重复次数正确
    clause: [CoAP 3.1, CoAP 5.4.3, CoAP 5.4.5]
    catches: [bad-option]
    valid: [options, unreadable]

  - id: requests-confirmable
    title: Every request is confirmable
    title_zh: 请求均采用需要确认的（CON）消息
    clause: SL/T 812.1 5.2.2.3 CON
    catches: [non-confirmable]
    match: {where: frame.code in methods}
    assert: {that: frame.type == 'con', message: "the request's type is {{ frame.type | upper }}; it must be CON"}

cases:
  - id: report-payload
    title: A report's payload is a message body with its own address
    title_zh: 消息负载为含本站地址的报文正文
    clause: [SL/T 812.1 7.4.1.3, SL/T 812.1 7.4.1.2 d, SL/T 812.1 6.4.2.1, SL/T 812.1 6.4.2.2]
    about: setup
    catches: [json-payload, wrong-station]
    steps:
      - use: reported
      - use: respond
      - {skip: the report comes in blocks, when: "request.options | selectattr('number', '==', 27) | list"}
      - {use: sound-report, with: {payload: "{{ request.payload }}"}}

  - id: dtls
    title: Reports over DTLS with a pre-shared key
    title_zh: 通过预共享密钥的 DTLS 上报
    clause: SL/T 812.1 7.4.2.2
    level: should
    needs: secure
    catches: [empty-report]
    steps:
      - use: reported
      - use: respond
      - assert: {that: request.payload, message: the request has no payload; a report must carry a message body}

  - id: retries-unchanged
    title: Retransmits a request that has no acknowledgement, with the same message id and token
    title_zh: 未获确认的请求以相同的消息 ID 和令牌重传
    clause: CoAP 4.2 retransmission
    requires: &retransmits {that: device.retries > 0, message: the device file declares no retransmission}
    catches: [no-retries, new-id-on-retransmission]
    steps:
      - use: confirmable
      - serve: {name: routine, match: {}}
      - use: repeated
    finally: [{use: ended}]

  - id: first-timeout
    title: Retransmits first between ACK_TIMEOUT and that times ACK_RANDOM_FACTOR
    title_zh: 首次重传时间在 ACK_TIMEOUT 至其 ACK_RANDOM_FACTOR 倍之间
    clause: [CoAP 4.2 timeout, CoAP 4.8]
    kind: timing
    requires: *retransmits
    catches: [retries-early, retries-just-early, retries-just-late]
    steps:
      - use: confirmable
      - expect:
          hex: "{{ request.hex }}"
          after: {name: the first timeout, min: "{{ least }}ms", max: "{{ greatest }}ms", tolerance: "{{ slack }}ms"}
    finally: [{use: ended}]

  - id: back-off
    title: Doubles its timeout with each retransmission
    title_zh: 每次重传后超时时间加倍
    clause: CoAP 4.2 timeout
    kind: timing
    requires: {that: device.retries > 1, message: the device file declares fewer than two retransmissions}
    catches: [no-back-off]
    steps:
      - use: confirmable
      - use: repeated
      - save: {before: "{{ request.wire }}", last: "{{ frame }}"}
      - repeat: "{{ device.retries - 1 }}"
        steps:
          # Twice the last interval carries twice its error, and this one has its own.
          - expect:
              hex: "{{ request.hex }}"
              after:
                name: timeout {{ index + 2 }}
                min: "{{ [2 * (last.wire.start.earliest_ms - before.end.latest_ms), 0] | max | round(3) }}ms"
                max: "{{ (2 * (last.wire.start.latest_ms - before.end.earliest_ms)) | round(3) }}ms"
                tolerance: "{{ 3 * slack }}ms"
          - save: {before: "{{ last.wire }}", last: "{{ frame }}"}
    finally: [{use: ended}]

  - id: retry-count
    title: Retransmits MAX_RETRANSMIT times, and then gives up
    title_zh: 重传 MAX_RETRANSMIT 次后放弃
    clause: [CoAP 4.2 retransmission, CoAP 4.8]
    catches: [one-retry-too-many]
    steps:
      - use: confirmable
      - serve: {name: routine, match: {}}
      # A sender may give up sooner (4.2), so only too many is wrong.
      - retries:
          match: {hex: "{{ request.hex }}"}
          count: {min: 0, max: "{{ device.retries }}"}
          quiet: "{{ greatest * 2 ** device.retries + slack }}ms"
          save: sent
      - note: "it retransmitted {{ sent | length - 1 }} time(s)"
      # The station has given up, and is still there.
      - use: reported
    finally: [{use: ended}]

  - id: stops-on-{{ item.id }}
    title: Stops retransmitting on {{ item.what }}
    title_zh: 收到{{ item.zh }}后停止重传
    for_each:
      - {id: response, what: a response in the acknowledgement, zh: 附带响应的确认, type: ack, code: changed, clause: CoAP 5.2.1, fault: ignores-piggybacked}
      - {id: empty-ack, what: an empty acknowledgement, zh: 空确认, type: ack, code: empty, clause: CoAP 5.2.2, fault: ignores-empty-ack}
      - {id: reset, what: a reset, zh: 复位消息, type: rst, code: empty, clause: CoAP 4.4, fault: ignores-reset}
    clause: [CoAP 4.2 retransmission, "{{ item.clause }}"]
    catches: "{{ item.fault }}"
    steps:
      - use: confirmable
      - send:
          fields:
            type: "{{ item.type }}"
            code: "{{ item.code }}"
            message_id: "{{ request.message_id }}"
            token: "{{ '' if item.code == 'empty' else request.token }}"
      - silence: {for: "{{ greatest + slack }}ms", match: {hex: "{{ request.hex }}"}}
        cause: "repeats after {{ item.id }}"
      - when: item.id == 'empty-ack'
        send: {fields: {type: non, code: changed, message_id: "{{ (request.message_id * 3 + 812) % 65536 }}", token: "{{ request.token }}"}}

  - id: stray-{{ item.id }}-ignored
    title: Neither takes nor answers {{ item.what }} of another message id
    title_zh: 不接受也不应答消息 ID 不符的{{ item.zh }}
    for_each: [{id: ack, type: ack, what: an acknowledgement, zh: 确认}, {id: reset, type: rst, what: a reset, zh: 复位消息}]
    clause: [CoAP 4.4, CoAP 4.2 rejection]
    requires: *retransmits
    catches: [accepts-any-ack, checks-half-the-id, resets-stray-ack]
    steps:
      - use: confirmable
      - for_each: [0x0055, 0x5500]
        as: mask
        steps: {send: {fields: {type: "{{ item.type }}", message_id: "{{ request.message_id | bit_xor(mask) }}"}}}
      - use: repeated
    finally: [{use: ended}]

  - id: separate-response
    title: Acknowledges a separate response, and passes over an elective option that it does not know
    title_zh: 确认单独发送的响应，并忽略不认识的可选选项
    clause: [CoAP 5.2.2, CoAP 5.4.1]
    catches: [no-ack-of-response, rejects-elective-option]
    steps:
      - use: promised
      - {use: fulfilled, with: {response: "{{ response | merge({'options': [{'number': 65000}]}) }}"}}

  - id: duplicate-response
    title: Acknowledges a duplicate of a response again
    title_zh: 对重复的响应再次确认
    clause: CoAP 4.5
    level: should
    catches: [ignores-duplicates]
    steps: [{use: promised}, {use: fulfilled}, {use: fulfilled}]

  - id: duplicate-request
    title: Answers a duplicate of a request as it answered the first
    title_zh: 对重复的请求给出相同的应答
    clause: CoAP 4.5
    level: should
    catches: [ignores-duplicates]
    steps:
      - use: promised
      - save: {asked: {type: con, code: get, message_id: "{{ id }}", token: "5743", path: [wirecheck]}}
      - send: {fields: "{{ asked }}"}
      - expect: {fields: {type: {one_of: [ack, rst]}, message_id: "{{ id }}"}, save: answer}
        cause: request not acknowledged
      - send: {fields: "{{ asked }}"}
      - expect: {fields: {type: "{{ answer.type }}", message_id: "{{ id }}"}}
    finally: &fulfil [{send: {fields: "{{ response | merge({'type': 'non'}) }}"}, when: response is defined}]

  - id: response-echoes-token
    title: Gives the response in its acknowledgement the token of the request
    title_zh: 附带在确认中的响应带有请求的令牌
    clause: [CoAP 5.3.2, CoAP 5.2.1]
    catches: [forgets-token]
    steps:
      - use: promised
      - send: {fields: {type: con, code: get, message_id: "{{ id }}", token: "574952", path: [wirecheck]}}
      - expect: {fields: {type: {one_of: [ack, rst]}, message_id: "{{ id }}"}, save: answer}
        cause: request not acknowledged
      - {skip: its answer holds no response, when: answer.code == 'empty'}
      - assert: {that: answer.token == '574952', message: "the token is `{{ answer.token }}`, and the request's was 574952"}
    finally: *fulfil

  - id: resets-{{ item.id }}
    title: Answers {{ item.what }} with a reset
    title_zh: 以复位消息拒绝{{ item.zh }}
    for_each:
      - {id: ping, what: an empty confirmable message, zh: 空的 CON 消息, code: "00", token: none, tail: "", clause: CoAP 4.3, fault: never-resets}
      - {id: reserved-class, what: a code of a reserved class, zh: 保留类别的代码, code: "20", token: none, tail: "", clause: CoAP 3, fault: never-resets}
      - {id: reserved-class-6, what: a code of the reserved class 6, zh: 保留类别 6 的代码, code: "C0", token: none, tail: "", clause: CoAP 3, fault: never-resets}
      - {id: reserved-class-7, what: a code of the reserved class 7, zh: 保留类别 7 的代码, code: "E0", token: none, tail: "", clause: CoAP 3, fault: never-resets}
      - {id: long-token, what: a token of nine bytes, zh: 令牌长 9 字节的消息, code: "44", token: long, tail: "", clause: CoAP 3, fault: never-resets}
      - {id: format-error, what: a payload marker without a payload, zh: 有负载标记而无负载的消息, code: "44", token: own, tail: FF, clause: CoAP 3, fault: [never-resets, hangs-on-format-error]}
      - {id: other-token, what: a response with another token, zh: 令牌不符的响应, code: "44", token: other, tail: "", clause: CoAP 5.3.2, fault: accepts-any-token}
      - {id: longer-token, what: a response whose token only begins as its own, zh: 令牌仅前缀相符的响应, code: "44", token: longer, tail: "", clause: CoAP 5.3.2, fault: accepts-token-prefix}
      # Option 65001, which is for experiments, with no value.
      - {id: critical-option, what: a response with an unknown critical option, zh: 含未知关键选项的响应, code: "44", token: own, tail: E0 FC DC, clause: CoAP 5.4.1, fault: accepts-critical-option}
    clause: [CoAP 4.2 rejection, "{{ item.clause }}"]
    cause: no reset
    catches: "{{ item.fault }}"
    steps:
      - use: promised
      - {skip: its token cannot be made longer, when: item.token == 'longer' and request.token | length == 16}
      - save:
          tokens: {none: "", own: "{{ request.token }}", other: "57495245", longer: "{{ request.token }}57", long: "{{ '57' * 9 }}"}
          token: "{{ tokens[item.token] }}"
      - send: {hex: "{{ (0x40 + token | length // 2) | hex(1) }} {{ item.code }} {{ id | hex(2) }} {{ token }} {{ item.tail }}", save: sent}
      - expect: {fields: {type: rst, message_id: "{{ id }}"}, optional: true, save: reset}
      # The message is confirmable, so it is retransmitted: a station may limit the rate of its resets.
      - when: reset is none
        then:
          - send: {hex: "{{ sent.hex }}"}
          - expect: {fields: {type: rst, message_id: "{{ id }}"}}
          - note: only the retransmission was answered
    finally: *fulfil

  - id: other-version-ignored
    title: Stays silent on a message of another version
    title_zh: 静默忽略其他版本的消息
    clause: CoAP 3
    catches: [answers-other-version]
    steps:
      - use: promised
      - for_each: [2, 0, 3]
        as: version
        steps: {send: {fields: {version: "{{ version }}", type: con, code: get, message_id: "{{ (id + 2 * index) % 65536 }}"}}}
      - silence: {for: "{{ device.response_timeout }}", match: {fields: {type: {one_of: [ack, rst]}}}}
      # It may have stopped waiting for the response by now, but either answer shows that it is there.
      - send: {fields: "{{ response }}"}
      - expect: {fields: {type: {one_of: [ack, rst]}, message_id: "{{ response.message_id }}"}}
        cause: response not acknowledged

  - id: new-message-id
    title: Gives the next request another message id
    title_zh: 新请求使用新的消息 ID
    clause: CoAP 4.4
    catches: [constant-message-id]
    steps:
      - {use: reported, with: {count: 2}}
      - use: followed
      - assert: {that: second.message_id != request.message_id, message: "both requests have the message id {{ request.message_id }}; a new one must have its own"}

  - id: one-outstanding
    title: Sends no second request while the first has no acknowledgement
    title_zh: 前一请求未获确认时不发送新的请求
    clause: CoAP 4.7
    catches: [two-outstanding]
    steps:
      - {use: confirmable, with: {count: 2}}
      - serve: {name: repeats, match: {hex: "{{ request.hex }}"}}
      - silence:
          for: "{{ least * 0.75 }}ms"
          match: {where: frame.code in methods and frame.hex != request.hex and frame.wire.connection == request.wire.connection}
      - use: followed

  - id: lwm2m-register
    title: Registers with its endpoint name and its objects
    title_zh: 以端点名称和对象列表向 LwM2M 服务器注册
    clause: [SL/T 812.1 5.2.1.2 b, LwM2M register]
    requires: &lwm2m {that: device.endpoint, message: the device file declares no LwM2M endpoint}
    catches: [no-endpoint-name]
    steps:
      - use: registered
      - assert:
          - {that: "'ep=' ~ device.endpoint in request.query", message: "the query {{ request.query | join('&') }} lacks ep={{ device.endpoint }}, which a registration must give"}
          - {that: "not request.query | join('&') | matches('(.*&)?lt=([0-9]*[^0-9&].*|&.*|)')", message: the lifetime is not a number of seconds}
          - {that: "request.payload | text | matches('(?s).*<[^>]*/[0-9]+>.*')", message: the payload lists no object; a registration must list them}

  - id: lwm2m-{{ item.action }}
    title: "{{ item.title }} at the location that it was given"
    title_zh: 在服务器分配的位置{{ item.zh }}
    for_each:
      - {action: update, code: post, title: Updates its registration, zh: 更新注册, clause: LwM2M update}
      - {action: deregister, code: delete, title: Ends its registration, zh: 注销, clause: LwM2M de-register}
    clause: [SL/T 812.1 5.2.1.2 b, "{{ item.clause }}"]
    requires: *lwm2m
    catches: [forgets-location]
    steps:
      - use: registered
      - wait: "{{ least / 10 }}ms"
      - action: "{{ item.action }}"
      - expect: {fields: {code: "{{ item.code }}"}, where: "frame.path[:1] == ['rd']", message: a request under /rd must come}
      - use: respond
      - assert: {that: frame.path == location, message: "it went to /{{ frame.path | join('/') }}, not /{{ location | join('/') }}"}
