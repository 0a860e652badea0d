# What RTU and ASCII demand of a master.
format: 1
include: [common.yaml, waiting.yaml, ../bit-rate.yaml]

actions:
  broadcast: {summary: "Send one broadcast write, and then any request to the slave"}

fragments:
  answer-as-another:
    - use: take-request
    - send: {fields: "{{ reply | merge({'address': request.address % 247 + 1}) }}"}

  take-broadcast:
    - action: broadcast
    - expect: {fields: {address: 0}}

cases:
  - id: bad-checksum-ignored
    title: Takes an answer with a wrong checksum for none
    title_zh: 把校验错误的响应视为无响应
    clause: [Modbus SL 2.4.1, Modbus SL 2.6.2]
    requires: &strict {that: repeats and device.retries_on_error, message: only a repeat shows that an answer was not taken}
    catches: accepts-bad-checksum
    steps:
      - use: take-request
      - send: {fields: "{{ reply }}", damage: checksum}
      - {use: repeated, cause: bad checksum accepted}

  - for_each: [{id: high-half, exception: false}, {id: exception, exception: true}]
    id: bad-checksum-{{ item.id }}-ignored
    title: Takes an {{ 'exception' if item.exception else 'answer' }} for none when only the high half of its checksum is wrong
    title_zh: 把仅校验码高位有误的{{ '异常' if item.exception else '' }}响应视为无响应
    clause: [Modbus SL 2.4.1, Modbus SL 2.6.2]
    requires: *strict
    catches: [accepts-bad-checksum, checks-low-half-of-checksum]
    steps:
      - use: take-request
      - save:
          sound: "{{ envelope | merge({'function': request.function, 'exception': 2}) if item.exception else reply }}"
          is_rtu: "{{ request.crc is defined }}"
          right: "{{ decode(encode(sound), 'modbus-rtu' if is_rtu else 'modbus-ascii', 'slave') }}"
      - send: {fields: "{{ sound | merge({'force': {'crc': right.crc | bit_xor(256)} if is_rtu else {'lrc': right.lrc | bit_xor(16)} }) }}"}
      - {use: repeated, cause: bad checksum accepted}

  - id: bad-parity-ignored
    title: Takes an answer with a parity error for none
    title_zh: 把奇偶校验错误的响应视为无响应
    clause: [Modbus SL 2.4.1, Modbus SL 2.6.1]
    requires: *strict
    needs: parity
    catches: accepts-bad-parity
    steps:
      - use: take-request
      - send: {fields: "{{ reply }}", damage: {parity: 3}}
      - {use: repeated, cause: bad parity accepted}

  - for_each: [{id: first, at: 0, zh: 首}, {id: last, at: -1, zh: 末}]
    id: bad-parity-{{ item.id }}-ignored
    title: Takes an answer with a parity error in its {{ item.id }} character for none
    title_zh: 把{{ item.zh }}字符奇偶校验错误的响应视为无响应
    clause: [Modbus SL 2.4.1, Modbus SL 2.6.1]
    requires: *strict
    needs: parity
    catches: accepts-bad-parity
    steps:
      - use: take-request
      - send: {fields: "{{ reply }}", damage: {parity: "{{ item.at }}"}}
      - {use: repeated, cause: bad parity accepted}

  - id: other-address-ignored
    title: Takes another slave's answer for none
    title_zh: 把其他从站的响应视为无响应
    clause: Modbus SL 2.4.1
    requires: &repeats {that: repeats, message: only a repeat shows that an answer was not taken}
    catches: accepts-any-address
    steps:
      - use: answer-as-another
      - {use: repeated, cause: other address accepted}

  - id: similar-addresses-ignored
    title: Takes an answer for none whichever bit of its address is another
    title_zh: 响应的地址任一位不同时均视为无响应
    clause: Modbus SL 2.4.1
    requires: *repeats
    catches: [accepts-any-address, ignores-top-address-bit]
    steps:
      - for_each: [1, 2, 4, 8, 16, 32, 64, 128]
        as: bit
        steps:
          - use: take-request
          - send: {fields: "{{ reply | merge({'address': request.address | bit_xor(bit)}) }}"}
          - {use: repeated, cause: other address accepted}

  - id: other-address-exception-ignored
    title: Takes another slave's exception for none
    title_zh: 把其他从站的异常响应视为无响应
    clause: Modbus SL 2.4.1
    requires: *repeats
    catches: [accepts-any-address, accepts-other-exception]
    steps:
      - use: take-request
      - send: {fields: {address: "{{ request.address - 1 or 247 }}", function: "{{ request.function }}", exception: 2}}
      - {use: repeated, cause: other address accepted}

  - id: other-address-keeps-timeout
    title: Keeps its timeout running after another slave's answer
    title_zh: 收到其他从站的响应后继续等待至超时
    clause: Modbus SL 2.4.1
    kind: timing
    requires: *repeats
    cause: repeats too soon
    catches: other-answer-ends-wait
    steps:
      - use: answer-as-another
      - expect: {optional: true, save: again}
      - {when: again is none, skip: it does not repeat the request}
      - use: answer
      - measure: {name: the wait before the repeat, from: request, to: again, min: "{{ device.response_timeout }}", tolerance: "{{ device.timer_tolerance }}"}

  - id: one-request-at-a-time
    title: Sends no other request while one is open
    title_zh: 同一时刻只发起一个请求
    clause: Modbus SL 2.1
    catches: overlaps-requests
    steps:
      - use: take-request
      - silence: {for: "{{ (timeout_ms - tolerance_ms) / 2 }}ms", since: request}
      - send: {fields: "{{ reply }}"}

  - id: broadcast-not-retried
    title: Sends a broadcast once, and expects no answer
    title_zh: 广播只发送一次，不等待响应
    clause: [Modbus SL 2.1, Modbus SL 2.4.1]
    catches: retries-broadcast
    steps:
      - use: take-broadcast
      - expect: {fields: {address: "{{ device.address }}"}, timeout: "{{ (device.turnaround_delay | ms) + 2 * timeout_ms }}ms"}
      - use: answer

  - id: turnaround-delay
    title: Waits its stated turnaround delay after a broadcast
    title_zh: 广播之后等待声明的转换延时
    clause: Modbus SL 2.4.1
    kind: timing
    catches: [no-turnaround, turnaround-just-short]
    steps:
      - use: take-broadcast
      - expect:
          after: {min: "{{ device.turnaround_delay }}", tolerance: "{{ device.timer_tolerance }}"}
          timeout: "{{ (device.turnaround_delay | ms) + 2 * timeout_ms }}ms"
      - {when: frame.address != 0, use: answer}
