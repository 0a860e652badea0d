# What a slave on a serial line must ignore or leave unanswered, tried with each function, address and position.
format: 1
include: ignored.yaml

vars:
  half_checks: [checks-low-half-of-checksum, checks-high-half-of-checksum]
  # `reads` and `writes` are the faults that the two cases catch. A frame that is `for_all` may be taken by any slave.
  reasons_to_ignore:
    - id: other-address
      cause: answers for another slave
      what: that is meant for another slave
      zh: 发给其他从站
      clause: [Modbus SL 2.1, Modbus SL 2.4.2]
      ways: [{fields: {address: "{{ device.absent_address }}"}}]
      spare_address: "{{ device.absent_address }}"
      reads: [accepts-any-address, refuses-for-other-address]
      writes: [accepts-any-address, writes-coil-for-other-address, writes-registers-for-other-address]
    - id: reserved-address
      # As `answers-in-range` names an answer from such an address.
      cause: frame address
      what: to the reserved address 248
      zh: 发往保留地址 248
      clause: [Modbus SL 2.2, Modbus SL 2.4.2]
      ways: [{fields: {address: 248}}]
      # Some vendors make it an address that each of their slaves takes.
      for_all: true
      reads: [answers-address-248]
      writes: [answers-address-248]
    - id: bad-checksum
      cause: answers despite checksum
      what: with either half of its checksum wrong
      zh: 校验码高位或低位有误
      clause: [Modbus SL 2.4.2, Modbus SL 2.6.2]
      ways: [{flip: "{{ checksum.halves[0] }}"}, {flip: "{{ checksum.halves[1] }}"}]
      reads: "{{ half_checks }}"
      writes: "{{ half_checks }}"
    - id: damaged-broadcast
      cause: answers despite checksum
      what: that is broadcast with a wrong checksum
      zh: 校验有误且以广播发送
      clause: [Modbus SL 2.4.2, Modbus SL 2.6.2]
      ways: [{fields: {address: 0}, flip: 1}]
      for_all: true
      reads: []
      writes: [accepts-bad-checksum]
    - id: bad-parity
      cause: answers despite parity
      what: with a parity error
      zh: 有奇偶校验错误
      clause: [Modbus SL 2.4.2, Modbus SL 2.6.1]
      needs: [parity]
      ways: [{damage: {parity: -3}}]
      reads: [accepts-bad-parity]
      writes: [accepts-bad-parity]
    - id: truncated
      # In RTU only its CRC shows that a frame is unfinished.
      cause: "{{ 'answers despite checksum' if checksum.field == 'crc' else 'unfinished frame served' }}"
      what: that stops before its last character
      zh: 缺少最后一个字符
      clause: [Modbus SL 2.4.2]
      ways: [{damage: {truncate: -1}}]
      reads: [accepts-unfinished-frame]
      writes: [accepts-unfinished-frame]

cases:
  - id: reserved-addresses-ignored
    title: Answers none of the reserved addresses, 248 to 255
    title_zh: 不响应 248～255 的保留地址
    clause: [Modbus SL 2.2, Modbus SL 2.4.2]
    catches: [answers-address-248, accepts-any-address]
    steps:
      - for_each: range(248, 256) | list
        as: address
        steps: [{use: ignores, with: {blame: frame address, request: "{{ probe }}", way: {fields: {address: "{{ address }}"}}}}]

  - id: similar-addresses-ignored
    title: Answers no address that is next to its own, or differs from it in one bit
    title_zh: 不响应与本站地址相邻或仅一位不同的地址
    clause: [Modbus SL 2.1, Modbus SL 2.4.2]
    requires: {that: device.alone or (alone and rig.simulated), message: "other slaves may have those addresses, unless the device file says `alone: true`"}
    cause: answers for another slave
    catches: [ignores-top-address-bit, ignores-address-bit-4]
    steps:
      - save: {similar: "{{ [1, 2, 4, 8, 16, 32, 64, 128] | map('bit_xor', device.address) | list + [device.address - 1, device.address + 1] }}"}
      - for_each: similar | unique | select('in', range(1, 256)) | list
        as: address
        steps: [{use: ignores, with: {request: "{{ probe }}", way: {fields: {address: "{{ address }}"}}}}]

  - id: bad-parity-anywhere-ignored
    title: Stays silent whichever character has a parity error
    title_zh: 任一字符有奇偶校验错误时均不响应
    clause: [Modbus SL 2.4.2, Modbus SL 2.6.1]
    needs: parity
    catches: [accepts-bad-parity, ignores-parity-of-first-character]
    steps:
      - for_each: range(frame_length) | list
        as: position
        steps: [{use: ignores, with: {request: "{{ probe }}", way: {damage: {parity: "{{ position }}"}}}}]

  - id: broadcast-reads-unanswered
    title: Answers no kind of read that is broadcast, not even to refuse it
    title_zh: 不响应任何广播的读请求，也不回送异常
    clause: [Modbus SL 2.1, Modbus SL 2.2]
    cause: broadcast answered
    catches: [answers-broadcast, answers-refused-broadcast]
    steps:
      # The function that this slave lacks might do something on another.
      - for_each: (queries + refusable[1:]) | list
        as: request
        steps: [{use: ignores, with: {way: {fields: {address: 0}}}}]

  - id: broadcast-refused-unanswered
    title: Neither answers nor carries out a broadcast that it would refuse, of any function
    title_zh: 对任何应被拒绝的广播请求，不响应也不执行
    clause: [Modbus SL 2.1, Modbus SL 2.2]
    requires: &alone {that: alone, message: "other slaves would take it too, unless the device file says `alone: true`"}
    writes: true
    changes: "{{ [changed.writable, changed.beyond, changed.broadcast] }}"
    catches: [answers-refused-broadcast, trusts-byte-count]
    steps:
      - {use: ignores, with: {request: "{{ refusable[0] }}", way: {fields: {address: 0}}, blame: broadcast answered}}
      - for_each: writers
        as: writer
        steps:
          - use: prepare-change
          # The surplus is what is there, up to the end of the last byte.
          - save: {filling: []}
          - when: writer.form in ['many', 'both']
            use: read-past-spot
            with: {quantity: "{{ 8 + (-(new | length)) % 8 if writer.table.bits else 8 }}"}
          - save:
              misfit: {quantity: "{{ new | length }}", values: "{{ new + filling }}"}
              flaws:
                coil: {value: 0x00FF}
                many: "{{ misfit }}"
                both: "{{ misfit | merge({'write_quantity': 1}) }}"
                file: {records: ["{{ forms.file.records[0] | merge({'reference': 5}) }}"]}
              flaw: "{{ flaws[writer.form] | default(none) }}"
          # Only their address can be wrong. Nothing is written to one that turns out to exist.
          - when: flaw is none and spot.hole_after | default(false)
            then:
              - {use: ask, with: {request: {function: 3, start: "{{ spot.end }}", quantity: 1}}}
              - {when: answer.exception is defined, save: {flaw: {start: "{{ spot.end }}"}}}
          - when: flaw is not none
            use: ignores
            with: {way: {fields: "{{ flaw | merge({'address': 0}) }}"}, blame: broadcast answered}
          - use: unchanged
            cause: "{{ {'coil': 'coil value', 'many': 'byte count', 'both': 'byte count', 'file': 'file reference'}[writer.form] | default('range edge') }}"

  - id: broadcast-write-file-record
    title: Acts on a broadcast of function 15H, and does not answer it
    title_zh: 执行功能码 15H 的广播且不响应
    clause: [Modbus SL 2.1, Modbus SL 2.2]
    requires: [{that: "writers | selectattr('form', 'eq', 'file') | list", message: it takes functions 20 and 21 and a writable file}, *alone]
    writes: true
    changes: "{{ [changed.writable, changed.broadcast] }}"
    catches: [answers-broadcast, ignores-broadcast]
    steps:
      - {use: prepare-change, with: {writer: "{{ writers | selectattr('form', 'eq', 'file') | first }}"}}
      - {use: ignores, with: {way: {fields: {address: 0}}, blame: broadcast answered}}
      - {use: holds, with: {wanted: "{{ new }}"}}

  - id: broadcast-read-write-unanswered
    title: Does not answer a broadcast of function 17H
    title_zh: 不响应功能码 17H 的广播
    clause: [Modbus SL 2.1, Modbus SL 2.2]
    requires: [{that: "writers | selectattr('form', 'eq', 'both') | list", message: it takes function 23 and a writable register}, *alone]
    writes: true
    changes: "{{ [changed.writable, changed.broadcast] }}"
    catches: answers-broadcast-read-write
    steps:
      - {use: prepare-change, with: {writer: "{{ writers | selectattr('form', 'eq', 'both') | first }}"}}
      - {use: ignores, with: {way: {fields: {address: 0}}, blame: broadcast answered}}
      # It is a write, which is to be made, and a read, which is no broadcast: either will do.
      - use: read-kept
      - assert: {that: "values in [old, new]", message: "the register now holds {{ values[0] }}; it must be {{ old[0] }}, as before, or {{ new[0] }}, as broadcast"}
