format: 1
suite: modbus-tcp/slave
title: Modbus TCP slave (server)
title_zh: Modbus TCP 从站（服务器）
protocol: modbus-tcp
simulator: modbus-tcp-slave
links: {main: {url: "tcp://", network: true}}
include: [../modbus/slave/application.yaml, ../modbus/slave/framed.yaml, ../modbus/slave/ignored.yaml, ../modbus/framings.yaml]
quiet: 10ms

vars:
  modbus_framing: tcp
  header: {transaction: 1, protocol: 0, address: "{{ device.address }}"}
  reasons_to_ignore:
    - id: other-protocol
      what: with either byte of its protocol id not 0
      zh: 协议标识高位或低位不为 0
      clause: Modbus TCP 4.4.2
      ways: [{fields: {protocol: 0x0080}}, {fields: {protocol: 0x0100}}]
      reads: [accepts-any-protocol, checks-low-byte-of-protocol]
      writes: [accepts-any-protocol, checks-low-byte-of-protocol]

selftest:
  - name: the other choices
    device: {simulation: {other_choices: true}}
    warns: [read-coils-check-order, read-discrete-inputs-check-order, read-holding-registers-check-order, read-input-registers-check-order,
            identification-unknown-object]
  - {name: a partial map, device: {unlisted: unknown}}
  - {name: one function, device: {input_registers: [{start: 1, count: 4}]}}
  - {name: at the limit, device: {holding_registers: [{start: 1, count: 4}], simulation: {answer_delay: 500ms}}}

fragments:
  # with: ids, the fields of the header to change.
  echoes:
    - send: {fields: "{{ probe_request | merge(ids) }}"}
    - expect: {fields: "{{ probe_answer | merge(ids) }}"}

  # After bytes that a server cannot follow, only a new connection is sure to be in step.
  start-afresh:
    - disconnect: {}
    - wait: {for: "{{ device.turnaround_delay }}", discard: true}

  get-in-step: [{use: start-afresh}, {use: recovers}]

cases:
  - id: transaction-echoed
    title: Copies the transaction id into its answer, with the right length
    title_zh: 响应复制事务标识，且长度正确
    clause: [Modbus TCP 3.1.2, Modbus TCP 3.1.3, Modbus TCP 4.4.2]
    catches: [transaction-not-echoed, wrong-length]
    steps:
      - for_each: [0, 0x00FF, 0x1234, 0xFF00, 0xFFFF]
        steps: [{use: echoes, with: {ids: {transaction: "{{ item }}"}}}]

  - id: header-always-echoed
    title: Copies the ids into its answer to every kind of read, and into its exceptions
    title_zh: 各种读请求的响应及异常响应均复制请求的标识
    clause: [Modbus TCP 3.1.3, Modbus TCP 4.4.2]
    catches: [transaction-not-echoed, exception-loses-transaction]
    steps:
      # The function that it lacks comes last, when its other exceptions have been seen to have the ids.
      - for_each: (queries + refusable[1:] + refusable[:1]) | list
        as: request
        steps:
          - use: ask
            with: {header: "{{ header | merge({'transaction': 42240 + index}) }}"}
            cause: "{{ 'unknown function' if request == refusable[0] else none }}"

  - for_each: [255, 0]
    id: unit-{{ item }}-echoed
    title: Answers unit id {{ item }}, which means the server itself, and copies it
    title_zh: 响应表示服务器自身的单元标识 {{ item }} 并复制该值
    clause: [Modbus TCP 3.1.3, Modbus TCP 4.4.1.2]
    level: should
    catches: unit-not-echoed
    steps:
      - {use: ask, with: {header: "{{ header | merge({'address': item}) }}", request: "{{ probe }}"}}
      - {use: ask, with: {header: "{{ header | merge({'address': item}) }}", request: "{{ refusable[1] }}"}}

  - id: other-protocol-ignored
    title: Discards a request whose protocol id is not 0
    title_zh: 丢弃协议标识不为 0 的请求
    clause: Modbus TCP 4.4.2
    catches: accepts-any-protocol
    steps:
      - send: {fields: "{{ probe_request | merge({'protocol': 1}) }}"}
      - silence: "{{ device.response_timeout }}"
      - use: start-afresh
      - use: answers

  - for_each:
      - {id: zero, length: 0, what: "0", zh: 为 0}
      - {id: short, length: 5, what: one too small, zh: 偏小}
      - {id: long, length: 7, what: one too large, zh: 偏大}
      - {id: high-byte, length: 0x0106, what: 256 too large, zh: 高字节有误}
      - {id: huge, length: 0xFFFF, what: "65535", zh: 为 65535}
    id: length-{{ item.id }}
    title: Does not serve a request whose length is {{ item.what }}
    title_zh: 不执行长度域{{ item.zh }}的请求
    clause: [Modbus TCP 3.1.3, Modbus TCP 4.4.2]
    catches: no-reassembly
    steps:
      - send: {fields: "{{ probe_request | merge({'force': {'length': item.length} }) }}"}
      # It may wait, refuse or hang up.
      - use: not-served
      - use: start-afresh
      - use: answers
    finally: [{disconnect: {}}]

  - id: length-of-writes
    title: Carries out no kind of write whose length is one too small or too large
    title_zh: 不执行任何长度域偏小或偏大的写请求
    clause: [Modbus TCP 3.1.3, Modbus TCP 4.4.2]
    requires: {that: writers, message: the device file marks nothing writable}
    writes: true
    changes: "{{ changed.writable }}"
    catches: no-reassembly
    steps:
      - for_each: writers
        as: writer
        steps:
          - use: prepare-change
          - for_each: [-1, 1]
            steps:
              - send: {fields: "{{ header | merge(request) | merge({'force': {'length': encode(header | merge(request)) | length // 2 - 6 + item} }) }}"}
              - use: not-served
              - use: get-in-step
          - use: unchanged
    finally: [{use: start-afresh}]

  - id: split-frame
    title: Answers a request that comes in two segments
    title_zh: 响应分成两个 TCP 报文段的请求
    clause: [Modbus TCP 3.1.2, Modbus TCP 4.4.2]
    catches: no-reassembly
    steps:
      - for_each: [1, 2, 4, 5, 6, 7, 8, 11]
        steps:
          - send: {fields: "{{ probe_request }}", pause: {at: "{{ item }}", min: 20ms}}
          - expect: {fields: "{{ probe_answer }}"}
    finally: [{disconnect: {}}]

  - id: two-in-one-segment
    title: Answers both of two requests in one segment
    title_zh: 响应同一 TCP 报文段中的两个请求
    clause: Modbus TCP 4.2.1
    level: should
    catches: no-reassembly
    steps:
      - send: {hex: "{{ encode(probe_request | merge({'transaction': 2})) ~ encode(probe_request | merge({'transaction': 3})) }}"}
      # In either order. A server that takes one request at a time may refuse the second as busy.
      - expect: {fields: {transaction: {one_of: [2, 3]}}}
      - expect: {fields: {transaction: "{{ 5 - frame.transaction }}"}}

  - id: several-connections
    title: Serves as many connections at once as it states, each with its own answers
    title_zh: 可同时服务声明数量的连接，响应互不混淆
    clause: Modbus TCP 4.2.1
    requires: {that: known and device.connections > 1, message: the device file states one connection}
    needs: connections
    catches: one-connection
    steps:
      - use: start-afresh
      - save: {numbers: "{{ range(device.connections) | list }}"}
      - for_each: numbers
        steps: [{connect: {connection: "client-{{ item }}", new: true}}]
      - for_each: numbers | reverse | list
        steps:
          - send: {fields: "{{ probe_request | merge({'transaction': item}) }}", connection: "client-{{ item }}"}
          - expect: {fields: "{{ probe_answer | merge({'transaction': item}) }}", connection: "client-{{ item }}"}
    finally:
      - for_each: range(device.connections) | list
        steps: [{disconnect: {connection: "client-{{ item }}"}}]

  - id: reconnects
    title: Serves a new connection after one that was closed, even in the middle of a request
    title_zh: 连接关闭（包括请求中途关闭）后可服务新的连接
    clause: Modbus TCP 4.2.2
    needs: connections
    catches: upset-by-disconnect
    steps:
      - use: answers
      - use: start-afresh
      - send: {fields: "{{ probe_request }}", damage: {truncate: 9}}
      - use: start-afresh
      - use: answers
