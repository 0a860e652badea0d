format: 1
suite: modbus-tcp/master
title: Modbus TCP master (client)
title_zh: Modbus TCP 主站（客户端）
protocol: modbus-tcp
simulator: modbus-tcp-master
links: {main: {url: "tcp-listen://", network: true}}
include: [../modbus/master/common.yaml, ../modbus/framings.yaml]

vars:
  modbus_framing: tcp
  retry_clause: Modbus TCP 4.4.1.4

selftest:
  - {name: asks again when refused, tolerates: retries-exception, warns: [exception-not-retried]}
  - {name: at the first limit, device: {simulation: {response_timeout: 480ms}}}
  - {name: at the last limit, device: {simulation: {response_timeout: 520ms}}}

cases:
  - for_each:
      - {id: transaction, field: transaction, bit: 16384, byte: high, zh: 事务标识高字节}
      - {id: transaction-low-byte, field: transaction, bit: 64, byte: low, zh: 事务标识低字节}
      - {id: protocol, field: protocol, bit: 16384, byte: high, zh: 协议标识高字节}
      - {id: protocol-low-byte, field: protocol, bit: 64, byte: low, zh: 协议标识低字节}
    id: other-{{ item.id }}-ignored
    title: Takes an answer for none when the {{ item.byte }} byte of its {{ item.field }} id is another
    title_zh: 把{{ item.zh }}不符的响应视为无响应
    clause: [Modbus TCP 3.1.3, Modbus TCP 4.4.1.3]
    requires: &repeats {that: repeats, message: only a repeat shows that an answer was not taken}
    catches: "{{ ['accepts-any-' ~ item.field] + (['checks-high-bytes-of-ids'] if item.byte == 'low' else []) }}"
    steps:
      - use: take-request
      - send: {fields: "{{ reply | merge({item.field: request.fields[item.field] | bit_xor(item.bit)}) }}"}
      - {use: repeated, cause: "other {{ item.field }} accepted"}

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
        until: {that: again is not none, message: no request came in two polls after the connection was closed; it must connect again}
        steps:
          - action: poll
          - expect: {optional: true, save: again}
      - use: answer
