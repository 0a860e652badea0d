# Functions 16 and 17, which read and write registers in one request.
format: 1
include: writes.yaml

vars:
  can_restore: "{{ restorable | length > 0 }}"
  # The missing addresses next to the largest writable range.
  beside_registers: >-
    {{ (([restorable[0].end] if restorable[0].hole_after else []) + ([restorable[0].start - 1] if restorable[0].hole_before else [])) | list
    if restorable else [] }}

fragments:
  # with: quantity, the most that is wanted. Keeps the start of the largest writable range, as `range`.
  keep-registers:
    - save: {range: "{{ lone_registers[0] }}"}
    - {use: keep-values, with: {table: "{{ holding }}", start: "{{ range.start }}", quantity: "{{ [range.count, quantity] | min }}"}}
    - save: {both: {function: 23, start: "{{ range.start }}", quantity: 1, write_start: "{{ range.start }}", values: "{{ new }}"}}

cases:
  - id: mask-write
    title: Applies the AND mask and then the OR mask to a register
    title_zh: 屏蔽写寄存器按与、或屏蔽码计算
    clause: Modbus AP 6.16
    requires: &masks {that: 22 in functions and can_restore, message: it takes function 22 and a writable register}
    writes: true
    changes: "{{ changed.writable }}"
    catches: [mask-write-wrong, write-lost]
    steps:
      - {use: keep-registers, with: {quantity: 1}}
      # The first sets the register to 0012H, and the second is the specification's example.
      - for_each: [{masks: {and_mask: 0, or_mask: 0x12}, result: 0x12}, {masks: {and_mask: 0xF2, or_mask: 0x25}, result: 0x17},
                   {masks: {and_mask: 0xFFFF, or_mask: 0xFFFF}, result: 0x17},
                   {masks: {and_mask: 0x0FF0, or_mask: 0xA5A5}, result: 0xA015}, {masks: {and_mask: 0x3F0F, or_mask: 0x0F00}, result: 0x2005}]
        as: row
        steps:
          - save: {expected: "{{ row.masks | merge({'function': 22, 'start': range.start}) }}"}
          - {use: served, with: {request: "{{ expected }}"}}
          - {use: holds, with: {wanted: ["{{ row.result }}"]}}

  - id: mask-write-outside
    title: Refuses a mask write one beyond either end of a range
    title_zh: 拒绝越界的屏蔽写
    clause: [Modbus AP 6.16, Modbus AP 7]
    requires: [*masks, &bounded {that: beside_registers, message: no writable range is next to an address that is known to be missing}]
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    cause: range edge
    catches: range-off-by-one
    steps:
      # These masks would leave a register as it is.
      - for_each: beside_registers
        steps: [{use: refused, with: {request: {function: 22, start: "{{ item }}", and_mask: 0xFFFF, or_mask: 0}, code: 2}}]

  - id: read-write-order
    title: Function 17H writes before it reads
    title_zh: 功能码 17H 先写后读
    clause: Modbus AP 6.17
    requires: &both {that: 23 in functions and can_restore, message: it takes function 23 and a writable register}
    writes: true
    changes: "{{ changed.writable }}"
    catches: [reads-before-writing, write-lost]
    steps:
      - {use: keep-registers, with: {quantity: 1}}
      - {use: served, with: {request: "{{ both }}", expected: {values: "{{ new }}"}}}
      - {use: holds, with: {wanted: "{{ new }}"}}

  - id: read-write-apart
    title: Function 17H reads at one address and writes at another
    title_zh: 功能码 17H 的读地址与写地址相互独立
    clause: Modbus AP 6.17
    requires: [*both, {that: "restorable[0].count > 2", message: no writable range has three registers}]
    writes: true
    changes: "{{ changed.writable }}"
    catches: [reads-at-write-address, write-lost]
    steps:
      - {use: keep-registers, with: {quantity: 3}}
      - save: {three: [0x1122, 0x3344, 0x5566]}
      - {use: served, with: {request: "{{ both | merge({'values': three}) }}", expected: {values: "{{ three[:1] }}"}}}
      - use: served
        with: {request: "{{ both | merge({'start': range.start + 1, 'quantity': 2, 'values': [30600]}) }}", expected: {values: "{{ three[1:] }}"}}
      - use: served
        with: {request: "{{ both | merge({'write_start': range.start + 1, 'values': [39338, 48076]}) }}", expected: {values: [30600]}}
      - {use: holds, with: {wanted: [30600, 39338, 48076]}}

  - id: read-write-read-beyond
    title: Function 17H refuses a read that leaves a range by one address, and writes nothing
    title_zh: 功能码 17H 拒绝超出地址范围一个地址的读，且不写入任何数据
    clause: [Modbus AP 6.17, Modbus AP 7]
    requires: [*both, *bounded]
    writes: true
    changes: "{{ changed.writable }}"
    cause: range edge
    catches: [partial-write, range-off-by-one]
    steps:
      - {use: keep-registers, with: {quantity: 1}}
      - for_each: beside_registers
        steps:
          - {use: refused-and-unchanged, with: {request: "{{ both | merge({'start': item}) }}", code: 2}}
          - {use: refused-and-unchanged, with: {request: "{{ both | merge({'start': [item, range.last] | min, 'quantity': 2}) }}", code: 2}}

  - id: read-write-most
    title: Function 17H reads 125 registers and writes 121, or all of a smaller range
    title_zh: 功能码 17H 可读 125 个、写 121 个寄存器（不足时为整段）
    clause: Modbus AP 6.17
    requires: *both
    writes: true
    changes: "{{ changed.writable }}"
    # The read that keeps the registers is one of the longest too.
    about: [keep-values, keep-span]
    catches: [quantity-limit-low, wrong-value-count]
    steps:
      - {use: keep-registers, with: {quantity: 121}}
      - save: {most: "{{ [range.count, 125] | min }}"}
      - {use: served, with: {request: "{{ both | merge({'quantity': most}) }}", expected: {byte_count: "{{ 2 * most }}"}}}
      - use: compare
        with: {values: "{{ answer['values'][:new | length] | list }}", wanted: "{{ new }}", base: "{{ range.start }}", why: as the same request wrote it}
        cause: written value not read back
      - {use: holds, with: {wanted: "{{ new }}"}}

  # `reach` is how many registers the request covers. Where the range has fewer, either error may be found first.
  - for_each:
      - {id: read-zero, cause: zero quantity, what: a read of 0 registers, zh: 读数量为 0, fields: {quantity: 0}, code: 3, fault: accepts-zero-quantity}
      - {id: read-too-many, cause: quantity limit, what: a read of 126 registers, zh: 读数量为 126, fields: {quantity: 126}, code: 3, reach: 126, fault: quantity-unlimited}
      - {id: write-zero, cause: zero quantity, what: a write of 0 registers, zh: 写数量为 0, fields: {values: []}, code: 3, fault: accepts-zero-quantity}
      - {id: write-too-many, cause: quantity limit, what: a write of 122 registers, zh: 写数量为 122, fields: {write_quantity: 122}, code: 3, reach: 122, fault: undefined-exception}
      - {id: read-far-too-many, cause: quantity limit, what: a read of 32769 registers, zh: 读数量为 32769, fields: {quantity: 32769}, code: 3, reach: 32769, fault: quantity-top-bit-lost}
      - {id: write-far-too-many, cause: quantity limit, what: a write of 32769 registers, zh: 写数量为 32769, fields: {write_quantity: 32769}, code: 3, reach: 32769, fault: quantity-top-bit-lost}
      - {id: surplus-bytes, cause: byte count, what: more bytes than its quantity takes, zh: 数据多于写数量, fields: {write_quantity: 1}, surplus: 1, code: 3, fault: [byte-count-unchecked, trusts-byte-count]}
      - {id: byte-count, cause: byte count, what: a byte count that does not fit, zh: 字节数不符, fields: {write_quantity: 1, values: []}, code: 3, fault: [byte-count-unchecked, wrong-exception-for-zero-byte-count]}
      - {id: read-outside, cause: address overflow, what: a read past address 65535, zh: 读地址越界, fields: {start: 65535, quantity: 2}, code: 2, fault: partial-write}
    id: read-write-{{ item.id }}
    title: Function 17H refuses {{ item.what }}, and writes nothing
    title_zh: 功能码 17H 拒绝{{ item.zh }}的请求，且不写入任何数据
    clause: [Modbus AP 6.17, Modbus AP 7]
    requires: *both
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    cause: "{{ item.cause }}"
    catches: "{{ item.fault }}"
    steps:
      - {use: keep-registers, with: {quantity: 1}}
      - when: item.fields.write_quantity | default(1) > 1
        then:
          - {use: keep-reach, with: {table: "{{ holding }}", quantity: "{{ item.fields.write_quantity }}"}}
          - {when: not is_fenced, skip: the request would reach addresses that are not marked writable}
      - when: item.surplus is defined
        then:
          - {use: read-filling, with: {table: "{{ holding }}", start: "{{ range.start + 1 }}", quantity: "{{ item.surplus }}"}}
          - save: {both: "{{ both | merge({'values': new + filling}) }}"}
      - use: refused-and-unchanged
        with: {request: "{{ both | merge(item.fields) }}", code: "{{ item.code if item.reach | default(1) <= range.count else {'one_of': [2, 3]} }}"}
