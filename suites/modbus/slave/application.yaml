# Everything that the application protocol demands of a slave, in any framing.
format: 1
include: [reads.yaml, combined.yaml, values.yaml, diagnostics.yaml, records.yaml, malformed.yaml, functions.yaml]

vars:
  # Codes that are neither public, user-defined (AP 5) nor reserved (AP annex A).
  unassigned: "{{ [18, 19] + range(25, 41) | list + range(44, 64) | list + range(73, 90) | list + range(92, 100) | list + range(111, 125) | list }}"
  # Requests that change nothing, whichever of its functions the slave takes them for.
  harmless: "{{ queries + [{'function': 15, 'start': 0, 'values': []}, {'function': 16, 'start': 0, 'values': []}] }}"

cases:
  - for_each:
      - {id: bare, body: "", what: without, zh: 不带, faults: []}
      - {id: with-data, body: "00000001", what: with, zh: 带, faults: []}
      - {id: longest, body: "{{ '55' * 252 }}", what: with the most, zh: 带最长, faults: [ignores-longest-request]}
    id: unknown-function-{{ item.id }}
    title: Refuses a function that it lacks, {{ item.what }} data
    title_zh: 以异常码 01 拒绝{{ item.zh }}数据的未知功能码
    clause: [Modbus AP 4.5, Modbus AP 5, Modbus AP 7]
    catches: "{{ ['unknown-function-ignored', 'undefined-exception'] + item.faults }}"
    steps:
      # A slave that refuses the short one fails the longest over its length alone.
      - {when: item.id == 'longest', use: refused, with: {request: "{{ refusable[0] }}", code: 1}, cause: unknown function}
      - use: refused
        with: {request: {function: "{{ device.absent_function }}", body: "{{ item.body }}"}, code: 1}
        cause: "{{ 'longest request' if item.id == 'longest' else 'unknown function' }}"

  - for_each:
      - {function: 1, start: 0, quantity: 1}
      - {function: 2, start: 0, quantity: 1}
      - {function: 3, start: 0, quantity: 1}
      - {function: 4, start: 0, quantity: 1}
      - {function: 7}
      - {function: 8, sub_function: 0, data: A537}
      - {function: 11}
      - {function: 12}
      - {function: 17}
      - {function: 20, records: [{reference: 6, file: 1, record: 0, quantity: 1}]}
      - {function: 24, start: 0}
      - {function: 43, mei_type: 14, access: 1, object: 0}
    id: unlisted-function-{{ item.function | hex(1) | lower }}
    title: Does not leave function {{ item.function | hex(1) }}H unanswered, which its device file does not list
    title_zh: 对未声明的功能码 {{ item.function | hex(1) }}H 给出响应
    clause: [Modbus AP 4.5, Modbus AP 7]
    requires: {that: known and item.function not in functions, message: "the device file lists it, or lists no functions"}
    catches: unknown-function-ignored
    steps:
      - {use: ask, with: {request: "{{ item }}"}, cause: unknown function}
      - when: answer.exception is not defined or answer.exception != 1
        note: it does not refuse the function with exception 01, so `functions` could list it

  - id: similar-functions-not-served
    title: Takes no unassigned function code for one of its own that differs from it in one bit
    title_zh: 不把未分配的功能码当作与其仅一位不同的已有功能码
    clause: [Modbus AP 4.5, Modbus AP 5]
    requires: {that: readable, message: the device file lists nothing to read}
    writes: true
    changes: "{{ changed.unassigned }}"
    catches: [ignores-function-bit-0, ignores-function-bit-1, ignores-function-bit-2, ignores-function-bit-3,
              ignores-function-bit-4, ignores-function-bit-5, ignores-function-bit-6]
    steps:
      - for_each: [1, 2, 4, 8, 16, 32, 64]
        as: bit
        steps:
          - save:
              own: "{{ harmless | map(attribute='function') | select('in', functions) | list }}"
              similar: "{{ own | map('bit_xor', bit) | select('in', unassigned) | reject('in', functions) | list }}"
          - for_each: similar[:1]
            as: similar_code
            steps:
              - save:
                  model: "{{ harmless | selectattr('function', 'eq', similar_code | bit_xor(bit)) | first }}"
                  body: "{{ encode(model | merge({'address': 1}), 'modbus-rtu', 'master')[4:-4] }}"
              - {use: refused, with: {request: {function: "{{ similar_code }}", body: "{{ body }}"}, code: 1}, cause: unknown function}

  # A slave with few functions has no unassigned code beside them in the low bits. These codes change nothing.
  - id: similar-functions-not-read
    title: Serves no read under a function code that it lacks, and that differs from the read's in a low bit or in bit 7
    title_zh: 不把低位或第 7 位不同且未声明的功能码当作已有的读功能码执行
    clause: [Modbus AP 4.1, Modbus AP 4.5]
    requires: {that: readable, message: the device file lists nothing to read}
    cause: unknown function
    catches: [ignores-function-bit-0, ignores-function-bit-1, ignores-function-bit-2, ignores-function-bit-7]
    steps:
      - for_each: [1, 2, 4, 8, 128]
        as: bit
        steps:
          - save:
              codes: "{{ readable | map(attribute='read') | map('bit_xor', bit) | reject('in', functions) | list }}"
          - for_each: (codes | select('in', [0, 1, 2, 3, 7, 11, 129, 130, 131, 132]) | list)[:1]
            as: code
            steps:
              - save: {model: "{{ queries | selectattr('function', 'eq', code | bit_xor(bit)) | first }}"}
              - {use: served, with: {request: "{{ model }}", expected: {}}}
              - send: {fields: "{{ header | merge({'function': code, 'body': (model.start | hex(2)) ~ (model.quantity | hex(2))}) }}"}
              # Neither an exception nor a right answer to that code is as long as the answer to the read.
              - one_of:
                  - expect: {event: any}
                    then:
                      - assert:
                          - that: frame.bytes | length != answer.bytes | length
                            message: "it answered function {{ code | hex(1) }}H as if it were {{ model.function | hex(1) }}H; expected an exception or silence"
                          - that: code > 127 or frame.function | default(code) == code
                            message: "it refused function {{ frame.function | hex(1) }}H; the request was for {{ code | hex(1) }}H"
                      - silence: "{{ device.turnaround_delay }}"
                  - silence: "{{ device.response_timeout }}"
              - use: get-in-step
    finally: [{use: get-in-step}]

  - id: short-request
    title: Does not serve a read that lacks its last byte
    title_zh: 不执行缺少末字节的读请求
    clause: [Modbus AP 4.1, Modbus AP 7]
    cause: short request served
    catches: accepts-short-request
    steps:
      - send: {fields: "{{ header | merge({'function': probe.function, 'body': (probe.start | hex(2)) ~ '00'}) }}"}
      # A receiver that goes by the function code takes it for unfinished, and rightly says nothing.
      - use: not-served
      - use: recovers
