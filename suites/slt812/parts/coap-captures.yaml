# What a capture shows of a CoAP station. In a run, cases provoke each of these and judge it.
#
# A datagram may be lost on either side of the tap, so no rule here rests on an answer or a retransmission being absent.
format: 1
include: coap-exchanges.yaml

session:
  # Its last confirmable request, how often that was retransmitted, and whether the server has been silent since.
  # A copy that follows within 100 ms is the network's.
  - from: device
    match: {fields: {type: con}}
    when: >-
      frame.code in methods and (session.request is none or frame.hex != session.request.hex
      or frame.wire.start.earliest_ms - session.request.wire.end.latest_ms > 100)
    save:
      repeats: >-
        {{ session.repeats + 1 if session.request and frame.hex == session.request.hex
        and frame.wire.start.earliest_ms - session.request.wire.end.latest_ms < 247000 else 0 }}
      is_outstanding: "{{ session.repeats == 0 or session.is_outstanding }}"
      request: "{{ frame }}"
  # The latest ids of the server's messages that may be answered, and of those that may not.
  - from: peer
    match: {event: any}
    save: {is_outstanding: false}
  - from: peer
    match: {event: any}
    when: frame.message_id is defined and frame.version == 1 and frame.type in ['con', 'non']
    save: {answerable: "{{ (session.answerable or [])[-31:] + [frame.message_id] }}"}
  - from: peer
    match: {event: any}
    when: frame.message_id is defined and (frame.version != 1 or frame.type in ['ack', 'rst'])
    save: {unanswerable: "{{ (session.unanswerable or [])[-3:] + [frame.message_id] }}"}

rules:
  - id: each-report-a-body
    title: Puts a message body in every report
    title_zh: 每份上报的负载均为报文正文
    clause: SL/T 812.1 7.4.1.3
    captures_only: true
    match: {fields: {code: {one_of: [post, put]}}}
    # The function is not known, so only what every body begins with is judged: a serial number and a time.
    when: >-
      device.payload == 'body' and frame.path[:1] not in [['rd'], ['bs'], ['dp']]
      and not frame.options | selectattr('number', '==', 27) | list and device.frame != 'format2'
    assert:
      that: >-
        frame.payload | matches('[0-9A-F]{4}[0-9]{12}.*' if device.frame == 'hex' else '.{8}(3[0-9]){12}.*')
        and (frame.payload[4:16] if device.frame == 'hex' else frame.payload[8:32] | text) | timestamp('%y%m%d%H%M%S') is not none
      message: the payload does not begin with a serial number and a time of sending; see the device keys `payload` and `frame`

  - id: each-request-its-own-id
    title: Gives every new request another message id than the one before
    title_zh: 每个新请求的消息 ID 均与前一个不同
    clause: CoAP 4.4
    captures_only: true
    match: &confirmable {fields: {type: con}}
    # 247 s is EXCHANGE_LIFETIME.
    when: >-
      frame.code in methods and session.request and frame.hex != session.request.hex
      and frame.wire.start.latest_ms - session.request.wire.end.earliest_ms < 247000
    assert:
      that: frame.message_id != session.request.message_id
      message: "both requests have the message id {{ frame.message_id }}; a new one must have its own"

  - id: each-request-waits-its-turn
    title: Sends no new request while the first timeout of another is running
    title_zh: 前一请求的首次超时未到时不发送新请求
    clause: [CoAP 4.7, CoAP 4.2 retransmission]
    captures_only: true
    match: *confirmable
    when: frame.code in methods and session.is_outstanding and last.sent is not none and frame.message_id != session.request.message_id
    assert:
      - that: frame.wire.start.latest_ms - session.request.wire.end.earliest_ms >= 0.75 * (device.ack_timeout | ms)
        message: "it sent the request {{ frame.message_id }} while {{ session.request.message_id }} had no acknowledgement; only one may be outstanding"
      - that: >-
          not frame.payload or not device.retries or session.repeats
          or [frame.token, frame.path, frame.payload] != [session.request.token, session.request.path, session.request.payload]
          or frame.wire.start.earliest_ms - session.request.wire.end.latest_ms > greatest + slack
        message: "it retransmitted the request {{ session.request.message_id }} as {{ frame.message_id }}; the message id must stay"

  - id: each-timeout-doubled
    title: Waits for ACK_TIMEOUT at least, and twice as long with each retransmission
    title_zh: 至少等待 ACK_TIMEOUT，且每次重传后等待时间加倍
    clause: CoAP 4.2 timeout
    kind: timing
    captures_only: true
    match: *confirmable
    when: &retransmission >-
      session.request and frame.hex == session.request.hex and 100 < frame.wire.start.earliest_ms - session.request.wire.end.latest_ms < 247000
    lost_line: false
    after: {min: "{{ (device.ack_timeout | ms) * 2 ** ([session.repeats, 8] | min) }}ms", tolerance: "{{ slack * 2 ** ([session.repeats, 8] | min) }}ms", since: session.request, name: the timeout}

  - id: each-first-timeout-in-range
    title: Keeps every first timeout within ACK_TIMEOUT times ACK_RANDOM_FACTOR
    title_zh: 首次超时均不超过 ACK_TIMEOUT 与 ACK_RANDOM_FACTOR 之积
    clause: CoAP 4.2 timeout
    kind: timing
    captures_only: true
    match: *confirmable
    # A longer wait may be a later one, if datagrams were lost.
    when: >-
      session.request and frame.hex == session.request.hex and session.repeats == 0
      and 100 < frame.wire.start.latest_ms - session.request.wire.end.earliest_ms < 2 * (least - slack)
    after: {max: "{{ (device.ack_timeout | ms) * device.ack_random_factor }}ms", tolerance: "{{ slack }}ms", since: session.request, name: the first timeout}

  - id: each-retransmitted-within-count
    title: Retransmits no request more than MAX_RETRANSMIT times
    title_zh: 每个请求的重传次数均不超过 MAX_RETRANSMIT
    clause: CoAP 4.2 retransmission
    captures_only: true
    match: *confirmable
    when: *retransmission
    lost_line: false
    assert: {that: session.repeats < device.retries, message: "it retransmitted the request {{ frame.message_id }} more than {{ device.retries }} times"}

  - id: each-response-echoes-token
    title: Gives every response in an acknowledgement the token of its request
    title_zh: 确认中附带的每个响应均带有请求的令牌
    clause: CoAP 5.3.2
    captures_only: true
    on: answer
    match: {fields: {type: ack}}
    when: frame.message_id == request.message_id and request.code in methods and frame.code != 'empty'
    echoes: token

  - id: answers-only-what-may-be
    title: Answers no acknowledgement, no reset and no message of another version
    title_zh: 不应答确认、复位消息和其他版本的消息
    clause: [CoAP 4.2 rejection, CoAP 3]
    captures_only: true
    match: {fields: {type: {one_of: [ack, rst]}}}
    assert:
      that: frame.message_id in (session.answerable or []) or frame.message_id not in (session.unanswerable or [])
      message: "it answered the message {{ frame.message_id }}, which is an acknowledgement, a reset or of another version; that must be ignored"
