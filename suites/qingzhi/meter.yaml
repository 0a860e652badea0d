# The vendor's dialect of Modbus RTU. Reads, framing and timing are Modbus's cases; writes are its own.
format: 1
suite: qingzhi/meter
title: Qingzhi meter
title_zh: 青智仪表
simulator: qingzhi-meter
links: {main: "serial://?baud=9600&frame=8N1&duplex=half"}
device: {dialect: qingzhi}
readings: [byte_answer, t15_measures]
clauses: [clauses.yaml, ../modbus/clauses.yaml]

include:
  - observed.yaml
  - file: ../modbus-rtu/slave.yaml
    only: [read-holding-registers-*, value-*, frame-layout, answers-*, "*-ignored", "*-frames", line-is-biased,
           character-gap, accepts-*-gaps, hole-discarded, halves-not-joined, bit-rate, broadcast-reads-unanswered,
           "*-not-served", requests-answered]
    # One code serves for every bad read, so the order of the checks does not show; there is no parity; no address
    # is reserved; and the manual does not say how byte data look among other registers, or what other functions get.
    skip: ["*-check-order", bad-parity-*, bad-framing-ignored, counts-*, reserved-*, "*-consistent", false-byte-count-*,
           similar-functions-*, bare-writes-*]
    cite:
      read-*-first-and-last: [Qingzhi 3.1.1, Qingzhi 3.1.2]
      read-*-most: Qingzhi 3.1.2
      read-*-zero: Qingzhi 3.1.3
      read-*-too-many: Qingzhi 3.1.3
      read-*-outside: Qingzhi 3.1.3
      read-*-past-65535: Qingzhi 3.1.3
      value-*: [Qingzhi 2, Qingzhi annex A]
      value-*-written: Qingzhi 3.2.2
      frame-layout: [Qingzhi 1, Qingzhi 7]
      bad-checksum-*: Qingzhi 7
      other-address-*: Qingzhi 5
      similar-addresses-ignored: Qingzhi 5
      "*-writes-not-served": Qingzhi 3.2.3
      "*-frames": Qingzhi overview
      character-gap: Qingzhi overview

applicability:
  - {when: false, declaration: "dialect: qingzhi", clause: Modbus AP 6.16}
  - {when: not known or 6 in functions, declaration: &listed "functions: [{{ functions | join(', ') }}]", clause: Qingzhi 3.2.1}
  - {when: not known or 16 in functions or 22 in functions, declaration: *listed, clause: Qingzhi 3.2.2}
  - when: not typed or 'f32' in typed | map(attribute='type')
    declaration: "values: {{ typed | map(attribute='type') | unique | join(', ') }}"
    clause: Qingzhi annex A

vars:
  codes: {read_quantity: 2, read_address: 2, write_quantity: 3, write_address: 3}
  write_functions: "{{ [6, 16, 22] | select('in', functions) | list }}"
  missing: "{{ holding.ranges | selectattr('hole_after') | map(attribute='end') | list }}"
  word_settings: "{{ settings | rejectattr('type', 'eq', 'u8') | list }}"

selftest:
  - {name: a shared line, device: {alone: false}, neighbour: {address: 2}}
  - {name: a partial map, device: {unlisted: unknown}}
  - {name: one-byte answers, device: {byte_answer: byte}}
  - {name: at the first limits, device: {address: 255, simulation: {answer_delay: 3.5char, character_gap: 1.5char}}}
  - {name: at the last limit, device: {simulation: {answer_delay: 500ms}}}

cases:
  - for_each: settings
    id: value-{{ item.name }}-written-with-16h
    title: "{{ item.name }} can be written with the vendor's function 16H"
    title_zh: "{{ item.name }} 可用功能码 16H 写入"
    clause: [Qingzhi 3.2.2, Qingzhi 6]
    requires: {that: 22 in functions, message: the device file does not list function 22}
    writes: true
    changes: "{{ changed.writable }}"
    catches: [standard-mask-write, write-lost]
    steps: [{use: change-value, with: {function: 22}}]

  - for_each: settings | selectattr('type', 'in', ['u16', 'i16']) | list
    id: value-{{ item.name }}-written-with-06h
    title: "{{ item.name }} can be written with function 06H, which is echoed"
    title_zh: "{{ item.name }} 可用功能码 06H 写入并原样回送"
    clause: [Qingzhi 3.2.1, Qingzhi 6]
    requires: {that: 6 in functions, message: the device file does not list function 6}
    writes: true
    changes: "{{ changed.writable }}"
    catches: write-lost
    steps: [{use: change-value, with: {function: 6}}]

  - for_each: typed | selectattr('type', 'eq', 'u8') | list
    id: value-{{ item.name }}-width
    title: "{{ item.name }} comes back as one byte or as one word, as the device file says"
    title_zh: "{{ item.name }} 按设备文件的声明以一个字节或一个字回送"
    clause: Qingzhi 2
    catches: wrong-value-count
    steps:
      - use: served
        with:
          request: {function: 3, start: "{{ item.start }}", quantity: 1}
          expected: {byte_count: {one_of: "{{ {'either': [1, 2], 'byte': [1], 'word': [2]}[device.byte_answer] }}"}}

  - for_each: write_functions
    id: write-{{ item | hex(1) | lower }}h-bad-address
    title: Function {{ item | hex(1) }}H refuses a missing address with code 03H
    title_zh: 功能码 {{ item | hex(1) }}H 地址错误时回送错误代码 03H
    clause: Qingzhi 3.2.3
    requires: {that: missing, message: no address is known to be missing}
    writes: true
    changes: "{{ changed.beyond }}"
    catches: standard-exceptions
    steps:
      # Nothing is written to an address that turns out to exist.
      - save: {step: "{{ (holding.ranges | selectattr('hole_after') | first).step }}"}
      - {use: ask, with: {request: {function: 3, start: "{{ missing[0] }}", quantity: "{{ step }}"}}}
      - {when: answer.exception is not defined, skip: "address {{ missing[0] }} can be read, and is not marked writable"}
      - use: refused
        with:
          request: "{{ {'function': item, 'start': missing[0]} | merge({'value': 0} if item == 6 else {'values': [0] * step}) }}"
          code: 3

  - for_each: write_functions | reject('eq', 6) | list
    as: code_point
    id: write-{{ code_point | hex(1) | lower }}h-bad-count
    title: Function {{ code_point | hex(1) }}H refuses a byte count that does not fit with code 03H, and writes nothing
    title_zh: 功能码 {{ code_point | hex(1) }}H 字节数错误时回送错误代码 03H，且不写入
    clause: Qingzhi 3.2.3
    requires: {that: word_settings, message: no value of a word or more is writable}
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    catches: [byte-count-unchecked, trusts-byte-count]
    steps:
      - save: {item: "{{ word_settings[0] }}"}
      - use: choose-value
      - {use: read-filling, with: {table: "{{ holding }}", start: "{{ item.start + new | length }}", quantity: 1}}
      - for_each: "[new + filling, []]"
        as: data
        steps:
          - use: refused
            with:
              request: {function: "{{ code_point }}", start: "{{ item.start }}", quantity: "{{ new | length }}", values: "{{ data }}"}
              code: 3
          - use: read-value
          - {use: compare, with: {wanted: "{{ old }}", base: "{{ item.start }}", why: as it was before the refused write}}

  - for_each: write_functions | reject('eq', 6) | list
    as: code_point
    id: write-{{ code_point | hex(1) | lower }}h-zero
    title: Function {{ code_point | hex(1) }}H refuses to write 0 registers with code 03H, and writes nothing
    title_zh: 功能码 {{ code_point | hex(1) }}H 寄存器个数为 0 时回送错误代码 03H，且不写入
    clause: [Qingzhi 3.2.2, Qingzhi 3.2.3]
    requires: {that: word_settings, message: no value of a word or more is writable}
    writes: true
    changes: "{{ changed.writable }}"
    catches: accepts-zero-quantity
    steps:
      - save: {item: "{{ word_settings[0] }}"}
      - use: choose-value
      - {use: refused, with: {request: {function: "{{ code_point }}", start: "{{ item.start }}", values: []}, code: 3}}
      - use: read-value
      - {use: compare, with: {wanted: "{{ old }}", base: "{{ item.start }}", why: as it was before the refused write}}
