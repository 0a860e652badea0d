# What a capture can show of the vendor's error codes. In a run, cases provoke each error and judge it.
format: 1

rules:
  - id: bad-reads-get-02h
    title: Refuses every read of a wrong number of registers with code 02H
    title_zh: 寄存器个数错误的读请求均回送错误代码 02H
    clause: Qingzhi 3.1.3
    captures_only: true
    on: answer
    to: [quantity]
    when: request.function == 3 and frame.exception is defined
    assert: {that: frame.exception == 2, message: "it refused a read with the code {{ frame.exception | hex(1) }}H; the manual gives 02H"}
