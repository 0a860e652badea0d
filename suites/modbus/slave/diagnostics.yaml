# Functions 07, 08, 0B, 0C and 11. They are meant for serial lines, and are tested wherever a device file lists them.
format: 1
include: common.yaml

vars:
  diagnostics: "{{ device.diagnostics if 8 in functions else [] }}"
  # Any slave that has a table refuses this.
  bad_request: "{{ probe | merge({'start': 65535, 'quantity': 2}) }}"

fragments:
  # with: sub_function. Saves `count`.
  read-counter:
    - use: served
      with: {request: {function: 8, sub_function: "{{ sub_function }}", data: "0000"}, expected: {sub_function: "{{ sub_function }}"}}
    - assert: {that: answer.data | length == 4, message: "it returns the data {{ answer.data }}; they must be one word"}
      cause: diagnostic word length
    - save: {count: "{{ answer.data | number }}"}

  # with: sub_function, data.
  echoed:
    - save: {expected: {function: 8, sub_function: "{{ sub_function }}", data: "{{ data }}"}}
    - {use: served, with: {request: "{{ expected }}"}}

  read-events:
    - {use: served, with: {request: {function: 11}, expected: {status: {one_of: [0, 0xFFFF]}}}}

  # with: of, `events` or `messages`. Saves `count`.
  read-count:
    - when: of == 'events'
      then: [{use: read-events}, {save: {count: "{{ answer.event_count }}"}}]
      else: [{use: read-counter, with: {sub_function: 11}}]

  restart:
    - send: {fields: "{{ header | merge({'function': 8, 'sub_function': 1, 'data': '0000'}) }}"}
    - wait: {for: "{{ device.response_timeout }}", discard: true}

  # Saves as `found` whether it only listens. Any answer, right or wrong, says that it does not.
  read-listen-only:
    - save: {found: true}
    - repeat: 3
      steps:
        - when: found
          then:
            - send: {fields: "{{ probe_request }}"}
            - expect: {event: any, optional: true, save: heard}
            - save: {found: "{{ heard is none }}"}

cases:
  - id: exception-status
    title: Gives its exception status in one byte
    title_zh: 以一个字节返回异常状态
    clause: Modbus AP 6.7
    requires: {that: 7 in functions, message: the device file does not list function 7}
    catches: long-status
    steps:
      - {use: served, with: {request: {function: 7}, expected: {}}}

  - id: diagnostics-echo
    title: Returns the query data unchanged
    title_zh: 诊断功能原样返回询问数据
    clause: Modbus AP 6.8
    requires: {that: 0 in diagnostics, message: the device file does not list function 8}
    catches: diagnostic-data-altered
    steps:
      - {use: echoed, with: {sub_function: 0, data: A537}}

  - id: diagnostics-echo-longer
    title: Returns query data of two words, and of as many as fit a frame
    title_zh: 诊断功能原样返回两个字及最大长度的询问数据
    clause: Modbus AP 6.8
    requires: {that: 0 in diagnostics, message: the device file does not list function 8}
    catches: diagnostic-data-altered
    steps:
      - for_each: ["0000FFFF", "{{ '5AC3' * 125 }}"]
        as: data
        steps: [{use: echoed, with: {sub_function: 0}, cause: "{{ 'longest request' if index else none }}"}]

  - id: diagnostics-unknown
    title: Refuses a reserved diagnostic sub-function
    title_zh: 拒绝保留的诊断子功能码
    clause: [Modbus AP 6.8, Modbus AP 7]
    requires: {that: 8 in functions, message: the device file does not list function 8}
    catches: diagnostics-unchecked
    steps:
      # The state diagram gives 01; the specification's earlier editions, and many devices, 03.
      - for_each: [0x7FFF, 0x0100, 0x0009]
        steps: [{use: refused, with: {request: {function: 8, sub_function: "{{ item }}", data: "0000"}, code: {one_of: [1, 3]}}}]

  - id: diagnostics-words
    title: Returns one word for the diagnostic register and for each counter
    title_zh: 诊断寄存器和各计数器均返回一个字
    clause: Modbus AP 6.8
    requires: {that: "diagnostics | select('in', [2, 11, 12, 13, 14, 15, 16, 17, 18]) | list", message: "`diagnostics` lists no counter"}
    catches: diagnostic-data-altered
    steps:
      - for_each: diagnostics | select('in', [2, 11, 12, 13, 14, 15, 16, 17, 18]) | list
        as: sub_function
        steps: [{use: read-counter}]

  - id: diagnostics-bad-data
    title: Refuses a request for a counter whose data are not 0000H
    title_zh: 拒绝数据域不为 0000H 的计数器请求
    clause: [Modbus AP 6.8, Modbus AP 7]
    requires: {that: 11 in diagnostics, message: "`diagnostics` does not list 11"}
    catches: diagnostics-unchecked
    steps:
      - {use: refused, with: {request: {function: 8, sub_function: 11, data: "1234"}, code: 3}}

  - for_each:
      - {id: bus-messages, sub_function: 11, what: messages on the bus, zh: 总线报文, rise: 3}
      - {id: exceptions, sub_function: 13, what: its exceptions, zh: 异常响应, rise: 1}
      - {id: own-messages, sub_function: 14, what: the messages to it, zh: 本站报文, rise: 3}
    id: counts-{{ item.id }}
    title: Counts {{ item.what }}
    title_zh: 正确统计{{ item.zh }}数
    clause: [Modbus AP 6.8, Modbus SL 6.1]
    requires: {that: item.sub_function in diagnostics and readable, message: "`diagnostics` does not list {{ item.sub_function }}"}
    cause: counters
    catches: counters-stuck
    steps:
      - save: {sub_function: "{{ item.sub_function }}"}
      - use: read-counter
      - save: {before: "{{ count }}"}
      - use: answers
      - {use: ask, with: {request: "{{ bad_request }}"}}
      - save: {is_refused: "{{ answer.exception is defined }}"}
      - use: read-counter
      - assert: {that: (count + 65536 - before) % 65536 == item.rise, message: "the count went from {{ before }} to {{ count }}; it must go up by {{ item.rise }}"}
        cause: "{{ 'address overflow' if item.id == 'exceptions' and not is_refused else none }}"

  - for_each:
      - {id: clear-counters, sub_function: 10, what: Clears its counters on request, zh: 按请求清除计数器}
      - {id: restart, sub_function: 1, what: Answers a restart of its port and clears its counters, zh: 响应重启通信请求并清除计数器}
    id: diagnostics-{{ item.id }}
    title: "{{ item.what }}"
    title_zh: "{{ item.zh }}"
    clause: Modbus AP 6.8
    requires: {that: item.sub_function in diagnostics and 13 in diagnostics and readable, message: "`diagnostics` must list {{ item.sub_function }} and 13"}
    writes: true
    changes: "{{ changed.counters }}"
    catches: counters-stuck
    steps:
      - {use: ask, with: {request: "{{ bad_request }}"}}
      - {use: echoed, with: {sub_function: "{{ item.sub_function }}", data: "0000"}}
      # `recovers` passes over any other frame, so a second echo must be heard here.
      - silence: {for: "{{ device.turnaround_delay }}", match: {fields: {function: 8}}}
      - use: recovers
      - {use: read-counter, with: {sub_function: 13}}
      - assert: {that: count == 0, message: "it still counts {{ count }} exceptions; the counter must be 0 again"}
        cause: counters
      # A restart may swallow requests, which some of these would count.
      - when: item.sub_function == 10
        for_each: diagnostics | select('in', [11, 12, 14, 15, 16, 17, 18]) | list
        as: sub_function
        steps:
          - use: read-counter
          - save: {most: "{{ 16 if sub_function in [11, 14] else 0 }}"}
          - assert:
              that: count <= most
              message: "the counter of sub-function {{ sub_function | hex(1) }}H is {{ count }} after clearing; it must be at most {{ most }}"
            cause: counters
      - when: 11 in functions
        then:
          - use: read-events
          - assert: {that: answer.event_count <= 16, message: "it still counts {{ answer.event_count }} events; the counter must start again at 0"}
            cause: counters

  - id: listen-only
    title: Answers nothing in listen-only mode, until its port is restarted
    title_zh: 只听模式下不作响应，重启通信后恢复
    clause: Modbus AP 6.8
    requires: {that: 4 in diagnostics and 1 in diagnostics, message: "`diagnostics` must list 4 and 1"}
    writes: true
    changes: "{{ [changed.listening, changed.counters] }}"
    catches: listen-only-ignored
    steps:
      - keep: {where: the listen-only mode, value: false, read: read-listen-only, write: restart}
      - send: {fields: "{{ header | merge({'function': 8, 'sub_function': 4, 'data': '0000'}) }}"}
      - silence: "{{ device.response_timeout }}"
      - send: {fields: "{{ probe_request }}"}
      - silence: "{{ device.response_timeout }}"
      - use: restart
      - use: recovers

  - id: event-counter
    title: Counts a completed request as an event, but no exception and no fetch of the counter
    title_zh: 事件计数器只统计成功完成的请求
    clause: Modbus AP 6.9
    requires: {that: 11 in functions and readable, message: the device file does not list function 11}
    cause: counters
    catches: [counters-stuck, counts-exceptions]
    steps:
      - use: read-events
      - save: {before: "{{ answer.event_count }}"}
      - use: answers
      - {use: ask, with: {request: "{{ bad_request }}"}}
      - save: {is_refused: "{{ answer.exception is defined }}"}
      - use: read-events
      - assert:
          that: (answer.event_count + 65536 - before) % 65536 == 1
          message: "the count went from {{ before }} to {{ answer.event_count }}; it must go up by 1"
        cause: "{{ none if is_refused else 'address overflow' }}"

  - id: event-log
    title: Gives its status, its counts and at most 64 events
    title_zh: 事件记录包含状态、计数和至多 64 个事件
    clause: Modbus AP 6.10
    requires: {that: 12 in functions, message: the device file does not list function 12}
    catches: event-log-too-long
    steps:
      - {use: served, with: {request: {function: 12}, expected: {status: {one_of: [0, 0xFFFF]}}}}
      - assert: {that: answer.byte_count <= 70, message: "the log has {{ answer.byte_count - 6 }} events; the most is 64"}

  - for_each:
      - {id: events, field: event_count, source: function 0BH, has: "{{ 11 in functions }}", zh: 事件计数与功能码 0BH}
      - {id: messages, field: message_count, source: sub-function 0BH, has: "{{ 11 in diagnostics }}", zh: 报文计数与诊断子功能 0BH}
    id: event-log-{{ item.id }}
    title: Gives the same count of {{ item.id }} in its log as by {{ item.source }}
    title_zh: 事件记录中的{{ item.zh }} 一致
    clause: Modbus AP 6.10
    requires: {that: 12 in functions and item.has, message: "it takes function 0CH and {{ item.source }}"}
    catches: event-log-counts-swapped
    steps:
      # A refusal is a message and no event, so the two counts differ.
      - {repeat: 3, steps: [{use: ask, with: {request: "{{ bad_request }}"}}]}
      # The request for the log may count itself or not.
      - repeat: 4
        steps:
          - {use: read-count, with: {of: "{{ item.id }}"}}
          - save: {before: "{{ count }}"}
          - {use: served, with: {request: {function: 12}, expected: {}}}
          - assert:
              that: (answer.fields[item.field] + 65536 - before) % 65536 <= 1
              message: "the log counts {{ answer.fields[item.field] }} {{ item.id | words }}; {{ item.source }} had just given {{ before }}, and they must agree"
          - {when: index % 2, use: answers}

  - id: server-id
    title: Reports its id and a run indicator of 00H or FFH
    title_zh: 报告从站标识，运行指示为 00H 或 FFH
    clause: Modbus AP 6.13
    requires: {that: 17 in functions, message: the device file does not list function 17}
    catches: bad-run-indicator
    steps:
      - {use: served, with: {request: {function: 17}, expected: {}}}
      # The id's length is the device's own, so without `server_id` the indicator may be anywhere.
      - assert:
          that: answer.data | matches((device.server_id or '(..)*') ~ '(00|FF).*')
          message: "it reports {{ answer.data }}; that must be {{ device.server_id or 'an id' | words }} followed by 00 or FF"
