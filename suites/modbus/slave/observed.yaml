# What a capture can show of single functions and of malformed requests. In a run, cases provoke each of these and judge it.
#
# None of them evaluates an expression for a sound read of registers.
format: 1

vars:
  # The fewest bytes of data that a request has.
  least_data: {"1": 4, "2": 4, "3": 4, "4": 4, "5": 4, "6": 4, "8": 2, "15": 5, "16": 5, "22": 5, "23": 9, "24": 2}

rules:
  - id: answers-serve-no-short-request
    title: Serves no request that is too short for its function, or longer than the limit
    title_zh: 不执行短于功能码要求或超过长度上限的请求
    clause: [Modbus AP 4.1, Modbus AP 7]
    captures_only: true
    on: answer
    to: [length]
    when: &arrived_whole >-
      request.problems | unique | list == ['length'] and request.body is defined and frame.function == request.function
      and (not is_tcp or request.length == request.bytes | length - 6)
    assert:
      that: frame.exception is defined or request.body | length // 2 in range(least_data[request.function | string] | default(0), 253)
      message: &served "it answered function {{ frame.function | hex(1) }}H normally; a malformed request must get an exception or no answer"

  - id: answers-serve-no-other-length
    title: Serves no request that has bytes left over, or a false byte count
    title_zh: 不执行带有多余字节或字节数不实的请求
    clause: [Modbus AP 4.1, Modbus AP 7]
    level: should
    captures_only: true
    on: answer
    to: [length]
    when: *arrived_whole
    assert:
      that: frame.exception is defined or request.body | length // 2 not in range(least_data[request.function | string] | default(0), 253)
      message: *served

  - id: answers-name-bad-addresses
    title: Refuses every request that runs past address 65535 with the code for a bad address
    title_zh: 以地址错误的异常码拒绝超出地址 65535 的请求
    clause: [Modbus AP 4.4, Modbus AP 7]
    captures_only: true
    on: answer
    to: [start, write_start]
    # It may also lack the function, or be busy.
    when: frame.exception | default(none) in [2, 3] and not request.problems | reject('in', ['start', 'write_start']) | list
    assert:
      that: frame.exception == (codes.read_address if request.function < 5 else codes.write_address)
      message: "it refused a request that runs past address 65535 with exception {{ frame.exception | hex(1) }}; expected the code for a bad address"

  # The figure of each function checks the quantity first, and figure 9 the address.
  - id: answers-name-bad-quantities
    title: Refuses every request whose quantity or byte count is out of range with the code for a bad value
    title_zh: 以数据值错误的异常码拒绝数量或字节数超出范围的请求
    clause: [Modbus AP 4.5, Modbus AP 7]
    level: should
    captures_only: true
    on: answer
    to: [quantity, write_quantity, byte_count]
    when: frame.exception | default(none) in [2, 3] and 'length' not in request.problems
    assert:
      that: frame.exception == (codes.read_quantity if request.function < 5 else codes.write_quantity)
      message: "it refused a request whose quantity or byte count is out of range with exception {{ frame.exception | hex(1) }}; expected the code for a bad value"

  - id: bits-always-padded
    title: Pads the last byte of every read of bits with zeros
    title_zh: 每次读位的响应均以 0 填充末字节
    clause: [Modbus AP 6.1, Modbus AP 6.2]
    clause_if: {Modbus AP 6.1: frame.function == 1, Modbus AP 6.2: frame.function == 2}
    captures_only: true
    on: answer
    match: {fields: {function: {one_of: [1, 2]}}}
    when: request.function == frame.function and frame.byte_count | default(none) == (request.quantity + 7) // 8
    # The log may lack a request for more bits.
    lost_line: true
    assert:
      that: frame['values'][request.quantity:] | sum == 0
      message: "the bits after the {{ request.quantity }} that were asked for are {{ frame['values'][request.quantity:] | join }}; they must all be 0"

  - id: diagnostics-always-right
    title: Echoes query data, gives each counter as one word, and does not confirm listen-only mode
    title_zh: 原样返回询问数据，各计数器以一个字返回，且不确认只听模式
    clause: Modbus AP 6.8
    captures_only: true
    on: answer
    match: {fields: {function: 8}}
    when: frame.exception is not defined and request.sub_function | default(none) == frame.sub_function
    assert:
      - that: frame.sub_function != 0 or frame.data == request.data
        message: "it returns the data {{ frame.data }}; the request had {{ request.data }}"
      - that: frame.sub_function not in range(11, 19) or frame.data | length == 4
        message: "it returns the data {{ frame.data }}; they must be one word"
      - that: frame.sub_function not in range(11, 19) or request.data == '0000'
        message: "it served a request for a counter whose data are {{ request.data }}; it must refuse all but 0000"
      - {that: frame.sub_function != 4, message: it answered the request to listen only; it must stay silent}

  - id: message-counts-advance
    title: Gives a new count of messages each time that it is asked
    title_zh: 每次询问时报文计数均有变化
    clause: [Modbus AP 6.8, Modbus SL 6.1]
    captures_only: true
    on: answer
    match: {fields: {function: 8}}
    when: frame.exception is not defined
    # Each request counts itself. In a longer time, the slave may have been restarted.
    assert:
      that: >-
        frame.sub_function not in [11, 14] or told is not defined or frame.data == 'FFFF'
        or [told.sub_function, told.data] != [frame.sub_function, frame.data]
        or frame.wire.start.latest_ms - told.at > 1000
      message: "its count of messages is {{ frame.data | number }} twice running; each request must raise it"
    save: {told: "{{ {'sub_function': frame.sub_function, 'data': frame.data, 'at': frame.wire.end.earliest_ms} }}"}

  - id: event-logs-in-bounds
    title: Gives at most 64 events in every log
    title_zh: 每份事件记录不超过 64 个事件
    clause: Modbus AP 6.10
    captures_only: true
    on: answer
    match: {fields: {function: 12}}
    when: frame.exception is not defined
    assert: {that: frame.byte_count <= 70, message: "the log has {{ frame.byte_count - 6 }} events; the most is 64"}

  - id: server-ids-have-indicator
    title: Puts a run indicator of 00H or FFH in every report of its id
    title_zh: 每次报告从站标识均带有 00H 或 FFH 的运行指示
    clause: Modbus AP 6.13
    captures_only: true
    on: answer
    match: {fields: {function: 17}}
    when: frame.exception is not defined
    assert:
      that: frame.data | matches((device.server_id or '(..)*') ~ '(00|FF).*')
      message: "it reports {{ frame.data }}; that must be {{ device.server_id or 'an id' | words }} followed by 00 or FF"

  - id: file-references-checked
    title: Refuses every file record whose reference type is not 6
    title_zh: 拒绝引用类型不为 6 的文件记录
    clause: [Modbus AP 6.14, Modbus AP 6.15]
    clause_if: {Modbus AP 6.14: frame.function == 20, Modbus AP 6.15: frame.function == 21}
    captures_only: true
    on: answer
    to: any
    match: {fields: {function: {one_of: [20, 21]}}}
    when: request.records | default([]) | rejectattr('reference', 'eq', 6) | list
    assert: {that: frame.exception is defined, message: it served a file record whose reference type is not 6; it must send an exception}

  - id: identifications-right
    title: Has the three basic objects in every identification, and refuses an access code outside 1 to 4
    title_zh: 设备标识均包含三个基本对象，并拒绝 1 至 4 以外的访问码
    clause: Modbus AP 6.21
    captures_only: true
    on: answer
    to: any
    match: {fields: {function: 43}}
    when: frame.objects is defined and request.access is defined
    assert:
      - that: request.access in [1, 2, 3, 4]
        message: "it served the access code {{ request.access }}; it must refuse all but 1 to 4"
      - that: >-
          request.access == 4 or request.object != 0 or frame.more_follows
          or frame.objects | map(attribute='id') | select('lt', 3) | unique | list | length == 3
        message: its identification lacks one of the objects 0, 1 and 2; all three are mandatory
