# Functions 05, 06, 0F and 10, and 16 and 17 as writes. Each case keeps what it is about to change.
format: 1
include: common.yaml

vars:
  open_coils: "{{ coils.ranges | selectattr('writable') | sort(attribute='count', reverse=true) }}"
  open_registers: "{{ holding.ranges | selectattr('writable') | sort(attribute='count', reverse=true) }}"
  lone_registers: "{{ open_registers | selectattr('step', 'eq', 1) | list }}"
  single_writes:
    - {id: write-coil, function: 5, table: "{{ coils }}", ranges: "{{ open_coils }}", clause: Modbus AP 6.5, noun: coils, zh: 线圈}
    - {id: write-register, function: 6, table: "{{ holding }}", ranges: "{{ lone_registers }}", clause: Modbus AP 6.6, noun: registers, zh: 寄存器}
  multiple_writes:
    - {id: write-coils, function: 15, most: 1968, table: "{{ coils }}", ranges: "{{ open_coils }}", clause: Modbus AP 6.11, noun: coils, zh: 线圈}
    - {id: write-registers, function: 16, most: 123, table: "{{ holding }}", ranges: "{{ open_registers }}", clause: Modbus AP 6.12, noun: registers, zh: 寄存器}
  # Functions 16 and 17 need another to put back what they change.
  restorable: "{{ lone_registers if 6 in functions or 16 in functions else [] }}"
  combined_writes:
    - {id: mask-write, function: 22, table: "{{ holding }}", ranges: "{{ restorable }}", clause: Modbus AP 6.16, noun: registers, zh: 寄存器}
    - {id: read-write, function: 23, most: 121, table: "{{ holding }}", ranges: "{{ restorable }}", clause: Modbus AP 6.17, noun: registers, zh: 寄存器}
  all_writes: "{{ (single_writes + multiple_writes + combined_writes) | list }}"
  block_writes: "{{ all_writes | selectattr('most', 'defined') | list }}"

fragments:
  # with: start, data. Saves the `request` that writes them with the case's function, and the fields `echoed`.
  compose:
    - when: item.most is defined
      then:
        - save:
            request: {function: "{{ item.function }}", start: "{{ start }}", values: "{{ data }}"}
            echoed: {start: "{{ start }}", quantity: "{{ data | length }}"}
        - when: item.function == 23
          save:
            request: "{{ request | merge({'write_start': start, 'start': item.ranges[0].start, 'quantity': 1}) }}"
            echoed: {byte_count: 2}
      else:
        - save:
            change: "{{ {'and_mask': 0, 'or_mask': data[0]} if item.function == 22 else {'value': data[0] * 65280 if item.table.bits else data[0]} }}"
            echoed: "{{ change | merge({'start': start}) }}"
            request: "{{ echoed | merge({'function': item.function}) }}"

  # with: start, quantity. Writes others than the present values, then the present ones again.
  write-both-ways:
    - {use: keep-values, with: {table: "{{ item.table }}"}}
    - for_each: "[new, old]"
      as: data
      steps:
        - use: compose
        - {use: served, with: {expected: "{{ echoed }}"}}
        - {use: holds, with: {wanted: "{{ data }}"}}
    - save: {undo: null}

  # Keeps up to 16 values at the start of the largest writable range, as `range`.
  keep-some:
    - save: {range: "{{ item.ranges[0] }}"}
    - use: keep-values
      with: {table: "{{ item.table }}", start: "{{ range.start }}", quantity: "{{ [range.count, 16 - 16 % range.step] | min }}"}

  # with: request, code.
  refused-and-unchanged:
    - use: refused
    - {use: holds, with: {wanted: "{{ old }}", blame: refused write made}}

  # with: range, and the addresses `inside` and `outside` of its edge. Writes outside, and across the edge.
  write-over-edge:
    # Nothing is written to an address that turns out to exist.
    - use: ask
      with: {request: {function: "{{ item.table.read }}", start: "{{ outside }}", quantity: "{{ range.step }}"}}
    - {when: answer.exception is not defined, skip: "address {{ outside }} can be read, and is not marked writable"}
    - {use: keep-values, with: {table: "{{ item.table }}", start: "{{ inside }}", quantity: "{{ range.step }}"}}
    - save: {code: "{{ codes.write_address }}"}
    - {use: compose, with: {start: "{{ outside }}", data: "{{ new }}"}}
    - use: refused-and-unchanged
    - when: item.most is defined
      then:
        - {use: compose, with: {start: "{{ [inside, outside] | min }}", data: "{{ new + new }}"}}
        - use: refused-and-unchanged

cases:
  - for_each: all_writes
    id: "{{ item.id }}-first-and-last"
    title: Function {{ item.function | hex(1) }}H writes the first and the last of each writable range of {{ item.noun }}
    title_zh: 功能码 {{ item.function | hex(1) }}H 可写入每段可写{{ item.zh }}的首地址和末地址
    clause: ["{{ item.clause }}", Modbus AP 4.2]
    requires: &writable
      - {that: item.function in functions, message: "the device file does not list function {{ item.function }}"}
      - {that: item.ranges, message: "the device file marks no {{ item.noun | words }} writable that this function can write"}
    writes: true
    changes: "{{ changed.writable }}"
    # The ends of a range must be reached, by the read that keeps them as by the write.
    about: [keep-values, keep-span]
    catches: [write-lost, last-address-refused]
    steps:
      - for_each: item.ranges
        as: range
        steps:
          - {use: write-both-ways, with: {start: "{{ range.start }}", quantity: "{{ range.step }}"}}
          - {use: write-both-ways, with: {start: "{{ range.last }}", quantity: "{{ range.step }}"}}
          - put_back: true

  - for_each: multiple_writes
    id: "{{ item.id }}-most"
    title: Writes {{ item.most }} {{ item.noun }} at once, or all of a smaller range
    title_zh: 可一次写入 {{ item.most }} 个{{ item.zh }}（不足时写入整段）
    clause: "{{ item.clause }}"
    requires: *writable
    writes: true
    changes: "{{ changed.writable }}"
    catches: [write-lost, quantity-limit-low]
    steps:
      - save: {range: "{{ item.ranges[0] }}"}
      - use: write-both-ways
        with: {start: "{{ range.start }}", quantity: "{{ [range.count, item.most - item.most % range.step] | min }}"}

  - for_each: all_writes
    id: "{{ item.id }}-leaves-neighbours"
    title: Function {{ item.function | hex(1) }}H changes the {{ item.noun }} that it names and no others
    title_zh: 功能码 {{ item.function | hex(1) }}H 只改变指定的{{ item.zh }}
    clause: "{{ item.clause }}"
    requires: *writable
    writes: true
    changes: "{{ changed.writable }}"
    catches: "{{ ['write-lost'] + (['bits-reversed'] if item.function == 15 else []) }}"
    steps:
      - use: keep-some
      - save:
          from: "{{ range.step if old | length > range.step else 0 }}"
          to: "{{ [from + (3 * range.step if item.most is defined else 1), old | length] | min }}"
      - {use: compose, with: {start: "{{ range.start + from }}", data: "{{ new[from:to] }}"}}
      - {use: served, with: {expected: "{{ echoed }}"}}
      - {use: holds, with: {wanted: "{{ (old[:from] + new[from:to] + old[to:]) | list }}"}}

  - for_each: all_writes
    id: "{{ item.id }}-any-value"
    title: Function {{ item.function | hex(1) }}H stores the extreme values of {{ item.noun }}, and the same one twice
    title_zh: 功能码 {{ item.function | hex(1) }}H 可写入{{ item.zh }}的极端值，也可重复写入同一值
    clause: ["{{ item.clause }}", Modbus AP 4.2]
    requires: *writable
    writes: true
    changes: "{{ changed.writable }}"
    catches: [write-lost, same-value-toggles]
    steps:
      - save: {range: "{{ item.ranges[0] }}", start: "{{ range.start }}"}
      - {use: keep-values, with: {table: "{{ item.table }}", quantity: "{{ range.step }}"}}
      # The last two are the characters that delimit an ASCII frame.
      - for_each: "[1, 1, 0, 0] if item.table.bits else [65535, 65535, 0, 32768, 32767, 255, 65280, 3338, 14906]"
        as: value
        steps:
          - {use: compose, with: {data: "{{ [value] * range.step }}"}}
          - {use: served, with: {expected: "{{ echoed }}"}}
          - {use: holds, with: {wanted: "{{ ([value] * range.step) | list }}"}}

  - for_each: block_writes
    id: "{{ item.id }}-any-alignment"
    title: Function {{ item.function | hex(1) }}H writes a pattern of {{ item.noun }} wherever it begins and ends
    title_zh: 功能码 {{ item.function | hex(1) }}H 在任意起止位置正确写入{{ item.zh }}
    clause: "{{ item.clause }}"
    requires: *writable
    writes: true
    changes: "{{ changed.writable }}"
    catches: "{{ ['write-lost', 'read-start-rounded'] + (['bits-reversed', 'bad-padding'] if item.table.bits else []) }}"
    steps:
      - save: {range: "{{ item.ranges[0] }}", table: "{{ item.table }}", unit: "{{ range.step }}"}
      - {use: keep-values, with: {start: "{{ range.start }}", quantity: "{{ [range.count, 24 - 24 % unit] | min }}"}}
      - save:
          wanted: "{{ old }}"
          pattern: "{{ [1, 1, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 0] if table.bits else protocol.changed([4660] * 24, false) }}"
      - for_each: [{at: 0, count: 2}, {at: 1, count: 7}, {at: 3, count: 8}, {at: 7, count: 9}, {at: 8, count: 16}, {at: 5, count: 17}]
        as: part
        steps:
          - save: {from: "{{ part.at * unit }}", to: "{{ [from + part.count * unit, old | length] | min }}", start: "{{ range.start + from }}"}
          - when: from < to
            for_each: "[pattern[:to - from] | list, protocol.changed(pattern[:to - from] | list, table.bits)]"
            as: data
            steps:
              - use: compose
              - {use: served, with: {expected: "{{ echoed }}"}}
              - save: {wanted: "{{ (wanted[:from] + data + wanted[to:]) | list }}"}
              - use: holds
              - {use: read, with: {quantity: "{{ data | length }}"}}
              - {use: compare, with: {wanted: "{{ data }}", base: "{{ start }}", why: as it was written}, cause: written value not read back}
              - assert:
                  that: answer['values'][to - from:] | sum == 0
                  message: "the bits after the {{ to - from }} that were asked for are {{ answer['values'][to - from:] | join }}; they must all be 0"

  - for_each: all_writes | rejectattr('function', 'eq', 22) | list
    id: "{{ item.id }}-outside"
    title: Function {{ item.function | hex(1) }}H refuses to write one beyond either end of a range of {{ item.noun }}, and writes nothing
    title_zh: 功能码 {{ item.function | hex(1) }}H 拒绝越界写{{ item.zh }}，且不写入任何数据
    clause: ["{{ item.clause }}", Modbus AP 7]
    requires: *writable
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    cause: range edge
    catches: >-
      {{ ['undefined-exception'] + (['partial-write'] if item.most is defined else [])
      + (['wrong-exception-for-read-write-outside'] if item.function == 23 else []) }}
    steps:
      - when: not (item.ranges | selectattr('hole_after') | list or item.ranges | selectattr('hole_before') | list)
        skip: no writable range is next to an address that is known to be missing
      - for_each: item.ranges | selectattr('hole_after') | list
        as: range
        steps: [{use: write-over-edge, with: {inside: "{{ range.last }}", outside: "{{ range.end }}"}}]
      - for_each: item.ranges | selectattr('hole_before') | list
        as: range
        steps: [{use: write-over-edge, with: {inside: "{{ range.start }}", outside: "{{ range.start - range.step }}"}}]

  - for_each: block_writes
    id: "{{ item.id }}-past-65535"
    title: Function {{ item.function | hex(1) }}H refuses a write that runs past address 65535, and writes nothing
    title_zh: 功能码 {{ item.function | hex(1) }}H 拒绝越过地址 65535 的写请求，且不写入任何数据
    clause: ["{{ item.clause }}", Modbus AP 4.4]
    requires: *writable
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    cause: address overflow
    catches: wrong-exception-past-65535
    steps:
      # A slave that wraps around writes addresses 65535 and 0, so they get their present values unless they are writable.
      - {use: read-filling, with: {table: "{{ item.table }}", start: 65535, quantity: 2}}
      - save: {range: "{{ item.ranges | sort(attribute='start') | first }}"}
      - {use: keep-values, with: {table: "{{ item.table }}", start: "{{ range.start }}", quantity: "{{ range.step }}"}}
      - {use: compose, with: {start: 65535, data: ["{{ filling[0] }}", "{{ new[0] if range.start == 0 else filling[1] }}"]}}
      - {use: refused-and-unchanged, with: {code: "{{ codes.write_address }}"}}

  - for_each: multiple_writes
    id: "{{ item.id }}-zero"
    title: Refuses to write 0 {{ item.noun }}
    title_zh: 拒绝写入 0 个{{ item.zh }}
    clause: ["{{ item.clause }}", Modbus AP 7]
    requires: *writable
    writes: true
    changes: "{{ changed.writable }}"
    cause: zero quantity
    catches: accepts-zero-quantity
    steps:
      - use: keep-some
      - {use: compose, with: {start: "{{ range.start }}", data: []}}
      - {use: refused-and-unchanged, with: {code: "{{ codes.write_quantity }}"}}

  - for_each: multiple_writes
    id: "{{ item.id }}-too-many"
    title: Refuses to write {{ item.most + 1 }} {{ item.noun }}
    title_zh: 拒绝写入 {{ item.most + 1 }} 个{{ item.zh }}
    clause: ["{{ item.clause }}", Modbus AP 4.5]
    requires: *writable
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    cause: quantity limit
    catches: "{{ 'quantity-unlimited' if item.table.bits else 'undefined-exception' }}"
    steps:
      - save: {range: "{{ item.ranges[0] }}", table: "{{ item.table }}"}
      - {use: keep-reach, with: {quantity: "{{ item.most + 1 }}"}}
      # The request has the present values, so that taking them changes nothing. But 124 registers do not fit a frame.
      - when: not (is_fenced or table.bits and range.hole_after)
        skip: the request would reach addresses that are not marked writable
      - {use: read-filling, with: {start: "{{ range.start }}", quantity: "{{ item.most + 1 if table.bits else item.most }}"}}
      - use: refused
        with:
          # Where the addresses are wrong too, either may be checked first.
          code: "{{ codes.write_quantity if item.most < range.count else {'one_of': [codes.write_address, codes.write_quantity]} }}"
          request:
            function: "{{ item.function }}"
            start: "{{ range.start }}"
            quantity: "{{ item.most + 1 }}"
            values: "{{ filling }}"

  - for_each: multiple_writes
    id: "{{ item.id }}-byte-count"
    title: Refuses a byte count that does not fit the quantity of {{ item.noun }}, and writes nothing
    title_zh: 拒绝字节数与{{ item.zh }}数量不符的写请求，且不写入任何数据
    clause: ["{{ item.clause }}", Modbus AP 7]
    requires: *writable
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    cause: byte count
    catches: [byte-count-unchecked, trusts-byte-count, trusts-quantity, wrong-exception-for-zero-byte-count, quantity-top-bit-lost]
    steps:
      - use: keep-some
      # The surplus is what is there, up to the end of the last byte.
      - save: {table: "{{ item.table }}", unit: "{{ 8 if table.bits else 1 }}"}
      - {use: read-filling, with: {start: "{{ range.start + new | length }}", quantity: "{{ unit + (-(new | length)) % unit }}"}}
      - for_each: "[new + filling, new[:-unit], []]"
        as: data
        steps:
          - use: refused-and-unchanged
            with:
              code: "{{ codes.write_quantity }}"
              request: {function: "{{ item.function }}", start: "{{ range.start }}", quantity: "{{ new | length }}", values: "{{ data }}"}
      # The byte count fits this quantity if its high byte, or the carry of doubling it, is lost. Its addresses are wrong too.
      - {when: range.hole_after, use: keep-reach, with: {quantity: "{{ new | length + 32768 }}"}}
      - when: range.hole_after and is_fenced
        use: refused-and-unchanged
        with:
          code: {one_of: ["{{ codes.write_address }}", "{{ codes.write_quantity }}"]}
          request: {function: "{{ item.function }}", start: "{{ range.start }}", quantity: "{{ new | length + 32768 }}", values: "{{ new }}"}

  - for_each: single_writes[:1]
    id: write-coil-bad-value
    title: Refuses a coil value other than 0000H and FF00H, and leaves the coil alone
    title_zh: 拒绝 0000H 和 FF00H 以外的线圈值，且不改变线圈
    clause: [Modbus AP 6.5, Modbus AP 7]
    requires: *writable
    writes: true
    changes: "{{ changed.writable }}"
    cause: coil value
    catches: coil-value-unchecked
    steps:
      - use: keep-some
      - for_each: [0x0001, 0x00FF, 0x0100, 0x7F00, 0xFE00, 0xFF01, 0xFFFF]
        as: value
        steps:
          - use: refused-and-unchanged
            with: {request: {function: 5, start: "{{ range.start }}", value: "{{ value }}"}, code: 3}
