format: 1
suite: modbus-tcp/master
title: Modbus TCP master (client)
title_zh: Modbus TCP 主站（客户端）
protocol: modbus-tcp
simulator: modbus-tcp-master
links: {main: "tcp-listen://"}
include: ../modbus/master/common.yaml

vars:
  retry_clause: Modbus TCP 4.4.1.4

selftest:
  - {name: at the first limit, device: {simulation: {response_timeout: 480ms}}}
  - {name: at the last limit, device: {simulation: {response_timeout: 520ms}}}

cases:
  - for_each:
      - {id: transaction, zh: 事务标识}
      - {id: protocol, zh: 协议标识}
    id: other-{{ item.id }}-ignored
    title: Takes an answer with another {{ item.id }} id for none
    title_zh: 把{{ item.zh }}不符的响应视为无响应
    clause: [Modbus TCP 3.1.3, Modbus TCP 4.4.1.3]
    requires: &repeats {that: repeats, message: only a repeat shows that an answer was not taken}
    catches: accepts-any-{{ item.id }}
    steps:
      - use: take-request
      - send: {fields: "{{ reply | merge({item.id: request.fields[item.id] | bit_xor(16384)}) }}"}
      - use: repeated

  - id: split-frame
    title: Takes an answer that comes in two segments
    title_zh: 接受分成两个 TCP 报文段的响应
    clause: [Modbus TCP 3.1.2, Modbus TCP 4.4.1.3]
    requires: *repeats
    catches: no-reassembly
    steps:
      - use: take-request
      - send: {fields: "{{ reply }}", pause: {at: 7, min: 10ms, max: "{{ [timeout_ms / 2, 11] | max }}ms"}}
      - use: not-repeated

  - id: reconnects
    title: Connects again after the slave has closed the connection
    title_zh: 从站关闭连接后重新连接
    clause: Modbus TCP 4.2.2
    needs: connections
    catches: no-reconnect
    steps:
      - use: take-request
      - use: answer
      - wait: 20ms
      - disconnect: {}
      - wait: 20ms
      # It may learn of the close only when a request fails, so it gets a second poll.
      - repeat: 2
        until: again is not none
        steps:
          - action: poll
          - expect: {optional: true, save: again}
      - use: answer
