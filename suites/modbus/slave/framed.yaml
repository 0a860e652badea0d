# In ASCII and on TCP a frame's end is marked, so a request of the wrong length arrives whole and can be refused.
format: 1
include: malformed.yaml

fragments:
  # with: request, and a row of `wrong_lengths` as `item`.
  refuses-wrong-length:
    - {use: send-wrong-length, cause: "{{ item.id }} request served"}
    - cause: wrong length not refused
      assert:
        - that: refusal is not none
          message: "function {{ request.function | hex(1) }}H with the wrong length got no answer; expected exception 03 (illegal data value)"
        - that: refusal == 3
          message: "function {{ request.function | hex(1) }}H with the wrong length got exception {{ (refusal or 0) | hex(1) }}; expected exception 03 (illegal data value)"

# AP 7 gives exception 03 to a wrong length, but no state diagram checks the length. So these only warn.
cases:
  - id: wrong-length-reads-refused
    title: Refuses each kind of read that has the wrong length with exception 03
    title_zh: 以异常码 03 拒绝长度错误的各种读请求
    clause: Modbus AP 7
    level: should
    requires: {that: readable, message: the device file lists nothing to read}
    catches: wrong-length-ignored
    steps:
      # The data of function 08 may have any length, and four functions have no byte to lack.
      - for_each: queries | rejectattr('function', 'eq', 8) | list
        as: request
        steps:
          - use: refuses-wrong-length
            with: {item: "{{ wrong_lengths[1] if request.function in [7, 11, 12, 17] else wrong_lengths[0] }}"}
    finally: [{use: get-in-step}]

  - id: wrong-length-writes-refused
    title: Refuses each kind of write that lacks its last byte with exception 03
    title_zh: 以异常码 03 拒绝缺少末字节的各种写请求
    clause: Modbus AP 7
    level: should
    requires: {that: writers, message: the device file marks nothing writable}
    writes: true
    changes: "{{ changed.writable }}"
    catches: wrong-length-ignored
    steps:
      - for_each: writers
        as: writer
        steps:
          - use: prepare-change
          - {use: refuses-wrong-length, with: {item: "{{ wrong_lengths[0] }}"}}
    finally: [{use: get-in-step}]
