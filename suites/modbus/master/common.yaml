# What a master must do in any framing. We play its slave, and answer whatever it asks.
format: 1
role: master
clauses: ../clauses.yaml
include: ../exchanges.yaml
readings: retries_on_error
unasked: allow

actions:
  poll: {summary: "Send any one request to the slave, with its retries", unprompted: 60s}

vars:
  retry_clause: Modbus SL 2.4.1
  timeout_ms: "{{ device.response_timeout | ms }}"
  tolerance_ms: "{{ device.timer_tolerance | ms }}"
  # By then a repeat has begun, if there is to be one.
  settled: "{{ 1.5 * timeout_ms + (device.retry_delay | ms) + tolerance_ms }}ms"
  # On TCP a repeat may have a new transaction id.
  request_fields: [address, function, start, quantity, value, values, write_start, and_mask, or_mask, sub_function, data,
                   records, access, object, body]
  pause: "{{ [2, 4 * (link.char_ms or 0)] | max }}ms"
  repeats: "{{ device.retries > 0 }}"

timeout: "{{ 2 * timeout_ms + (device.retry_delay | ms) + 500 }}ms"

fragments:
  # Saves the master's first transmission as `request`, and the fields of a normal answer as `reply`.
  take-request:
    - action: poll
    # A master that polls by itself may be in the middle of its retries: an answer makes the next request a first one.
    - when: not rig.simulated and 'poll' not in rig.actions
      then:
        - expect: {}
        - use: answer
        - action: poll
    - expect: {save: request}
    - save:
        reply: "{{ protocol.answer(request.fields) }}"
        envelope: "{{ {'address': request.address, 'transaction': request.transaction | default(none)} }}"

  answer:
    - {use: send-in-time, with: {fields: "{{ protocol.answer(frame.fields) }}"}}

  # with: fields. If we are too slow for its timeout, its repeat is not held against it.
  send-in-time:
    - send: {fields: "{{ fields }}", after: {min: "{{ pause }}", max: "{{ timeout_ms - tolerance_ms }}ms"}}

  not-repeated:
    - silence: "{{ settled }}"

  # The last thing sent was no answer, so the request must come again.
  repeated:
    - expect:
        fields: {address: "{{ request.address }}", function: "{{ request.function }}"}
        message: that was no valid answer, so the master must repeat its request
    - use: answer

rules:
  - id: requests-well-formed
    title: Every request is whole, with a right checksum and length
    title_zh: 每个请求帧完整，校验和长度正确
    clause: Modbus AP 4.1
    catches: [bad-checksum, wrong-length]
    valid: true

  - id: requests-in-range
    title: Every request keeps its address, function, quantities and values within their limits
    title_zh: 请求中的地址、功能码、数量和数值均不超限
    clause: [Modbus AP 4.1, Modbus AP 5]
    catches: [quantity-too-large, wrong-protocol, lower-case-hex]
    valid: [address, function, start, quantity, write_start, write_quantity, byte_count, value, protocol, lower_case]

cases:
  - id: polls-its-slave
    title: Sends its request to the stated slave
    title_zh: 向声明的从站地址发送请求
    clause: Modbus AP 4.1
    catches: wrong-address
    steps:
      - use: take-request
      - use: answer
      - assert: {that: request.address == device.address, message: "it asks slave {{ request.address }}; the device file says that it polls {{ device.address }}"}

  - id: answer-accepted
    title: Does not repeat a request that was answered
    title_zh: 收到正常响应后不重发
    clause: "{{ retry_clause }}"
    catches: ignores-answer
    steps:
      - use: take-request
      - use: answer
      - use: not-repeated

  - id: exception-not-retried
    title: Does not repeat a request that was refused with an exception
    title_zh: 收到异常响应后不重发
    clause: [Modbus AP 7, "{{ retry_clause }}"]
    # An exception is an answer, but nothing forbids asking again.
    level: should
    catches: retries-exception
    steps:
      - use: take-request
      - {use: send-in-time, with: {fields: "{{ envelope | merge({'function': request.function, 'exception': 2}) }}"}}
      - use: not-repeated

  - id: retry-count
    title: Repeats an unanswered request as often as it states, and then stops
    title_zh: 无响应时按声明的次数重发，随后停止
    clause: "{{ retry_clause }}"
    catches: [one-retry-too-few, one-retry-too-many]
    steps:
      - use: take-request
      - retries: {same: none, count: "{{ device.retries }}", quiet: "{{ settled }}"}

  - id: retries-unchanged
    title: Repeats the very same request
    title_zh: 重发的请求与原请求相同
    clause: "{{ retry_clause }}"
    requires: &repeats {that: repeats, message: a master without retries does not show it}
    catches: retry-differs
    steps:
      - use: take-request
      - retries: {same: "{{ request_fields }}", count: {min: 1}, quiet: "{{ settled }}"}

  - id: waits-its-timeout
    title: Waits its stated timeout before each repeat
    title_zh: 每次重发前等待声明的超时时间
    clause: "{{ retry_clause }}"
    kind: timing
    requires: *repeats
    cause: repeats too soon
    catches: [retries-early, retries-just-early]
    steps:
      - use: take-request
      - retries:
          same: none
          count: {min: 1}
          interval: {min: "{{ device.response_timeout }}", tolerance: "{{ device.timer_tolerance }}"}
          quiet: "{{ settled }}"

  - id: repeats-promptly
    title: Repeats a request when its stated timeout and retry delay are over
    title_zh: 声明的超时和重发延时结束后即重发
    clause: "{{ retry_clause }}"
    level: should
    kind: timing
    requires: *repeats
    catches: retries-just-late
    steps:
      - use: take-request
      - retries:
          same: none
          count: {min: 1}
          interval: {max: "{{ timeout_ms + (device.retry_delay | ms) }}ms", tolerance: "{{ device.timer_tolerance }}"}
          quiet: "{{ settled }}"

  - id: slow-answer-accepted
    title: Takes an answer that comes late, but within its timeout
    title_zh: 接受超时之前到达的较慢响应
    clause: "{{ retry_clause }}"
    kind: timing
    catches: [retries-early, ignores-answer]
    steps:
      - use: take-request
      # A master may want the whole answer within its timeout.
      - save: {latest: "{{ timeout_ms - tolerance_ms - (encode(reply) | length / 2 + 4) * (link.char_ms or 0) }}"}
      - {when: latest <= 0, skip: its timeout leaves no time for a slow answer}
      - silence: {for: "{{ 0.7 * latest }}ms", since: request}
      - send: {fields: "{{ reply }}", after: {aim: "{{ 0.8 * latest }}ms", max: "{{ latest }}ms", since: request}}
      - use: not-repeated

  - id: truncated-ignored
    title: Takes an answer that is cut short for none
    title_zh: 把不完整的响应视为无响应
    clause: "{{ retry_clause }}"
    requires: &strict {that: repeats and device.retries_on_error, message: only a repeat shows that an answer was not taken}
    catches: accepts-short-answer
    steps:
      - use: take-request
      - send: {fields: "{{ reply }}", damage: {truncate: "{{ encode(reply) | length // 2 - 3 }}"}}
      - {use: repeated, cause: short answer accepted}

  - id: other-function-ignored
    title: Takes an answer with another function code for none
    title_zh: 把功能码不符的响应视为无响应
    clause: [Modbus AP 4.1, "{{ retry_clause }}"]
    level: should
    requires: *strict
    catches: accepts-any-function
    steps:
      - use: take-request
      - send: {fields: "{{ envelope | merge({'function': 3 if request.function == 4 else 4, 'values': reply['values'] | default([0])}) }}"}
      - {use: repeated, cause: other function accepted}

  # Bit 7 makes it an exception, which `exception-not-retried` tries.
  - id: similar-functions-ignored
    title: Takes an answer for none whichever of the seven low bits of its function code is another
    title_zh: 响应的功能码低七位中任一位不同时均视为无响应
    clause: [Modbus AP 4.1, "{{ retry_clause }}"]
    level: should
    requires: *strict
    catches: [accepts-any-function, ignores-function-bit-6]
    steps:
      - for_each: [1, 2, 4, 8, 16, 32, 64]
        as: bit
        steps:
          - use: take-request
          - save: {body: "{{ encode(reply | merge({'transaction': none}), 'modbus-rtu', 'slave')[4:-4] }}"}
          - send: {fields: "{{ envelope | merge({'function': request.function | bit_xor(bit), 'body': body}) }}"}
          - {use: repeated, cause: other function accepted}

  - id: wrong-count-ignored
    title: Takes an answer with too many values for none
    title_zh: 把数据个数不符的响应视为无响应
    clause: [Modbus AP 4.1, "{{ retry_clause }}"]
    level: should
    requires: *strict
    catches: [accepts-wrong-count, hangs-on-long-answer]
    steps:
      - use: take-request
      - {when: request.function > 4 or reply.exception is defined or request.quantity > 117, skip: its request is no read that leaves room for more}
      - send: {fields: "{{ reply | merge({'values': reply['values'] + [0] * 8}) }}"}
      - {use: repeated, cause: wrong count accepted}

  - id: too-few-values-ignored
    title: Takes an answer with too few values for none
    title_zh: 把数据个数不足的响应视为无响应
    clause: [Modbus AP 4.1, "{{ retry_clause }}"]
    level: should
    requires: *strict
    catches: accepts-wrong-count
    steps:
      - use: take-request
      - {when: request.function > 4 or reply.exception is defined, then: [{use: answer}, {skip: its request is no sound read}]}
      - send: {fields: "{{ reply | merge({'values': reply['values'][:-8 if request.function < 3 else -1]}) }}"}
      - {use: repeated, cause: wrong count accepted}

  - id: other-function-exception-ignored
    title: Takes an exception to another function for none
    title_zh: 把功能码不符的异常响应视为无响应
    clause: [Modbus AP 7, "{{ retry_clause }}"]
    level: should
    requires: *strict
    catches: accepts-any-function
    steps:
      - use: take-request
      - send: {fields: "{{ envelope | merge({'function': 3 if request.function == 4 else 4, 'exception': 2}) }}"}
      - {use: repeated, cause: other function accepted}
