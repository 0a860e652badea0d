# What holds for every answer of a slave, beside its request.
format: 1
include: [../exchanges.yaml, observed.yaml]

# Only a request to listen, and the restart that ends that, are remembered.
session:
  - from: peer
    match: {fields: {function: 8}}
    when: frame.sub_function | default(none) in [1, 3, 4]
    save: {may_be_deaf: "{{ frame.sub_function != 1 }}"}

rules:
  - id: answers-in-time
    title: Begins every answer within its stated response timeout
    title_zh: 每个响应都在声明的响应超时内开始
    clause: Modbus AP 4.5
    kind: timing
    catches: [answers-late, answers-just-late]
    on: answer
    to: any
    after: {max: "{{ device.response_timeout }}", name: the response time}

  - id: answers-echo-requests
    title: Repeats in every answer the function of the request, and what that wrote or named
    title_zh: 每个响应均重复请求的功能码及其写入或指明的内容
    clause: Modbus AP 4.1
    catches: [wrong-write-echo, transaction-not-echoed]
    on: answer
    to: &readable [flawless, quantity, write_quantity, value, start, write_start]
    echoes: [transaction, function, start, quantity, value, and_mask, or_mask, sub_function, mei_type]

  - id: answers-under-the-address
    title: Answers every request under the address that was asked
    title_zh: 每个响应均使用被请求的地址
    clause: Modbus AP 4.1
    catches: wrong-address-in-answers
    on: answer
    to: *readable
    # In a run, other cases judge an answer to another's request.
    when: link.captured or request.address == device.address
    echoes: address

  - id: answers-hold-what-was-asked
    title: Gives as many values as each read asks for
    title_zh: 每次读取返回的数据个数与请求一致
    clause: Modbus AP 4.1
    cause: wrong byte count
    catches: wrong-value-count
    on: answer
    when: frame.byte_count is defined and request.quantity is defined
    assert:
      that: >-
        frame.byte_count == ((request.quantity + 7) // 8 if request.function < 3 else 2 * request.quantity)
        or (frame.byte is defined and request.quantity == 1)
      message: "the byte count is {{ frame.byte_count }}; the quantity of {{ request.quantity }} that was asked for takes {{ (request.quantity + 7) // 8 if request.function < 3 else 2 * request.quantity }}"

  # In a run, cases provoke each of these and judge it.
  - id: requests-answered
    title: Answers every request that it has received whole
    title_zh: 对每个完整收到的请求均作出响应
    clause: Modbus AP 4.5
    captures_only: true
    on: request
    to: any
    # A slave may miss a request with a pause in it, or one that follows another frame closely. ASCII allows pauses, and
    # Qingzhi's manual does not say what other functions get.
    when: >-
      not session.may_be_deaf and not frame.problems | select('in', ['protocol', 'address', 'function', 'lower_case']) | list
      and (device.dialect != 'qingzhi' or frame.function in [3, 6, 16, 22])
      and (not link.paced or frame.wire.gap is none or (frame.wire.gap.earliest_ms <= (1000 if frame.lrc is defined else 0.5 * link.char_ms)
      and (previous is none or frame.wire.start.latest_ms - previous.wire.end.earliest_ms >= [3.5 * link.char_ms, 1.75] | max)))

  - id: answers-only-when-asked
    title: Answers each request once, and no broadcast
    title_zh: 每个请求只响应一次，且不响应广播
    clause: Modbus AP 4.1
    captures_only: true
    on: unasked
    assert: {that: false, message: it answered although no request was waiting for an answer}

  - id: answers-refuse-bad-values
    title: Refuses every request whose quantity, byte count or value is out of range
    title_zh: 拒绝数量、字节数或数值超出范围的请求
    clause: Modbus AP 4.5
    captures_only: true
    on: answer
    to: [quantity, write_quantity, byte_count, value, start, write_start]
    assert: {that: frame.exception is defined, message: "it served a request for function {{ request.function | hex(1) }}H that is out of range; it must send an exception"}
