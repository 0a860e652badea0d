# How long a master on a serial line waits, as a capture shows it. In a run, cases withhold the answer and judge that.
format: 1

rules:
  - id: waits-for-each-answer
    title: Sends no request until the one before is answered or has timed out
    title_zh: 上一请求得到响应或超时之前不发送新的请求
    clause: Modbus SL 2.4.1
    kind: timing
    captures_only: true
    # A capture may have the master's wire alone.
    when: >-
      previous and previous.wire.direction == 'received' and last.sent is not none and not previous.problems
      and previous.address != 0 and previous.sub_function | default(none) != 4
    after: {min: "{{ device.response_timeout }}", tolerance: "{{ device.timer_tolerance }}", name: the wait for an answer}

  - id: waits-past-each-other-address
    title: Keeps its timeout running after every answer under another address
    title_zh: 收到其他地址的响应后均继续等待至超时
    clause: Modbus SL 2.4.1
    kind: timing
    captures_only: true
    when: >-
      last.sent_in_a_row == 1 and last.sent and last.received and last.sent.address != last.received.address and last.received.address != 0
      and not last.sent.problems and not last.received.problems
    after: {min: "{{ device.response_timeout }}", tolerance: "{{ device.timer_tolerance }}", since: last.received, name: the wait for an answer}

  - id: waits-after-each-broadcast
    title: Waits its stated turnaround delay after every broadcast
    title_zh: 每次广播后均等待声明的转换延时
    clause: Modbus SL 2.4.1
    kind: timing
    captures_only: true
    when: previous and previous.wire.direction == 'received' and not previous.problems and previous.address == 0
    lost_line: false
    after: {min: "{{ device.turnaround_delay }}", tolerance: "{{ device.timer_tolerance }}", name: the turnaround delay}
