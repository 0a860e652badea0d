# Functions 01 to 04.
format: 1
include: common.yaml

vars:
  reads:
    - {id: read-coils, table: "{{ coils }}", most: 2000, clause: Modbus AP 6.1, noun: coils, zh: 线圈}
    - {id: read-discrete-inputs, table: "{{ discrete }}", most: 2000, clause: Modbus AP 6.2, noun: discrete inputs, zh: 离散量输入}
    - {id: read-holding-registers, table: "{{ holding }}", most: 125, clause: Modbus AP 6.3, noun: holding registers, zh: 保持寄存器}
    - {id: read-input-registers, table: "{{ inputs }}", most: 125, clause: Modbus AP 6.4, noun: input registers, zh: 输入寄存器}

fragments:
  # with: start, quantity, code.
  read-refused:
    - use: refused
      with: {request: {function: "{{ item.table.read }}", start: "{{ start }}", quantity: "{{ quantity }}"}}

cases:
  - for_each: reads
    id: "{{ item.id }}-first-and-last"
    title: Reads the first and the last of each range of {{ item.noun }}
    title_zh: 可读取每段{{ item.zh }}的首地址和末地址
    clause: ["{{ item.clause }}", Modbus AP 4.4]
    requires: &readable {that: item.table.ranges, message: "the device file gives no {{ item.noun | words }} to read"}
    catches: [last-address-refused, wrong-value-count]
    steps:
      - for_each: item.table.ranges
        as: range
        steps:
          - use: read
            with: {table: "{{ item.table }}", start: "{{ range.start }}", quantity: "{{ range.step }}"}
          - use: read
            with: {table: "{{ item.table }}", start: "{{ range.last }}", quantity: "{{ range.step }}"}

  - for_each: reads
    id: "{{ item.id }}-most"
    title: Reads {{ item.most }} {{ item.noun }} at once, or all of a smaller range
    title_zh: 可一次读取 {{ item.most }} 个{{ item.zh }}（不足时读取整段）
    clause: "{{ item.clause }}"
    requires: *readable
    catches: [quantity-limit-low, wrong-value-count]
    steps:
      - save: {range: "{{ item.table.ranges | sort(attribute='count') | last }}"}
      - use: read
        with:
          table: "{{ item.table }}"
          start: "{{ range.start }}"
          quantity: "{{ [range.count, item.most - item.most % range.step] | min }}"

  - for_each: reads[:2]
    id: "{{ item.id }}-padding"
    title: Pads the last byte of a read of {{ item.noun }} with zeros
    title_zh: 读{{ item.zh }}时末字节的剩余位补零
    clause: "{{ item.clause }}"
    requires: *readable
    catches: bad-padding
    steps:
      - save: {range: "{{ item.table.ranges | sort(attribute='count') | last }}"}
      - for_each: "[1, 7, 8, 9, 16] | select('le', range.count) | list"
        as: quantity
        steps:
          - use: read
            with: {table: "{{ item.table }}", start: "{{ range.start }}"}
          - assert:
              that: answer['values'][quantity:] | sum == 0
              message: "the bits after the {{ quantity }} that were asked for are {{ answer['values'][quantity:] | join }}; they must all be 0"

  - for_each: reads
    id: "{{ item.id }}-consistent"
    title: Gives the same {{ item.noun }} wherever a read begins
    title_zh: 无论从何处开始读取，同一{{ item.zh }}的值一致
    clause: ["{{ item.clause }}", Modbus AP 4.4]
    requires: *readable
    catches: read-start-rounded
    steps:
      - save:
          range: "{{ item.table.ranges | sort(attribute='count') | last }}"
          table: "{{ item.table }}"
          span: "{{ [range.count, 24 - 24 % range.step] | min }}"
      - {when: span == range.step, skip: no range is long enough to be read in parts}
      - for_each: "[range.step, 3 * range.step, 8 * range.step, 13 * range.step] | select('lt', span) | list"
        as: offset
        steps: [{use: part-agrees}]

  - for_each: reads
    id: "{{ item.id }}-zero"
    title: Refuses to read 0 {{ item.noun }}
    title_zh: 拒绝读取 0 个{{ item.zh }}
    clause: ["{{ item.clause }}", Modbus AP 7]
    requires: *readable
    cause: zero quantity
    catches: accepts-zero-quantity
    steps:
      - use: read-refused
        with: {start: "{{ item.table.ranges[0].start }}", quantity: 0, code: "{{ codes.read_quantity }}"}

  - for_each: reads
    id: "{{ item.id }}-too-many"
    title: Refuses to read {{ item.most + 1 }} {{ item.noun }}, or more
    title_zh: 拒绝读取 {{ item.most + 1 }} 个及更多的{{ item.zh }}
    clause: ["{{ item.clause }}", Modbus AP 7]
    requires: *readable
    cause: quantity limit
    catches: "{{ ['undefined-exception', 'quantity-top-bit-lost'] + ([] if item.table.bits else ['quantity-unlimited']) }}"
    steps:
      - save: {range: "{{ item.table.ranges | sort(attribute='count') | last }}"}
      - for_each: "[item.most + 1, 256 + range.step, 2048 + range.step, 32768 + range.step, 65535] | select('gt', item.most) | list"
        as: quantity
        independent: true
        steps:
          # Where the addresses are wrong too, the order of the checks decides, and that is another case's question.
          - use: read-refused
            with:
              start: "{{ range.start }}"
              code: "{{ codes.read_quantity if quantity <= range.count else {'one_of': [codes.read_address, codes.read_quantity] | unique | list} }}"

  - for_each: reads
    id: "{{ item.id }}-outside"
    title: Refuses a read that leaves a range of {{ item.noun }} by one address
    title_zh: 拒绝超出{{ item.zh }}地址范围一个地址的读请求
    clause: ["{{ item.clause }}", Modbus AP 4.4, Modbus AP 7]
    requires:
      - *readable
      - that: item.table.ranges | selectattr('hole_after') | list or item.table.ranges | selectattr('hole_before') | list
        message: no address is known to be missing
    cause: range edge
    catches: "{{ ['range-off-by-one'] + (['range-starts-early'] if item.table.read == 3 else []) }}"
    steps:
      - save: {code: "{{ codes.read_address }}"}
      - for_each: item.table.ranges | selectattr('hole_after') | list
        as: range
        steps:
          - {use: read-refused, with: {start: "{{ range.end }}", quantity: "{{ range.step }}"}}
          - {use: read-refused, with: {start: "{{ range.last }}", quantity: "{{ 2 * range.step }}"}}
      - for_each: item.table.ranges | selectattr('hole_before') | list
        as: range
        steps:
          - {use: read-refused, with: {start: "{{ range.start - range.step }}", quantity: "{{ range.step }}"}}
          - {use: read-refused, with: {start: "{{ range.start - range.step }}", quantity: "{{ 2 * range.step }}"}}

  - for_each: reads
    id: "{{ item.id }}-past-65535"
    title: Refuses a read of {{ item.noun }} that runs past address 65535
    title_zh: 拒绝越过地址 65535 的{{ item.zh }}读请求
    clause: ["{{ item.clause }}", Modbus AP 4.4]
    requires: *readable
    cause: address overflow
    catches: "{{ ['undefined-exception', 'hangs-past-last-address'] + (['address-wraps'] if item.table.read == 3 else []) }}"
    steps:
      - {use: read-refused, with: {start: 65535, quantity: 2, code: "{{ codes.read_address }}"}}

  - for_each: reads
    id: "{{ item.id }}-check-order"
    title: Checks the quantity of {{ item.noun }} before their address
    title_zh: 读{{ item.zh }}时先检查数量再检查地址
    clause: ["{{ item.clause }}", Modbus AP 4.5]
    # The figure of each function checks the quantity first, and figure 9 the address.
    level: should
    requires: *readable
    cause: order of checks
    catches: [address-checked-first, quantity-unlimited]
    steps:
      - {use: read-refused, with: {start: 65535, quantity: 0, code: "{{ codes.read_quantity }}"}}
      # It has just checked a quantity first, so what fails here is the limit.
      - {use: read-refused, with: {start: 65535, quantity: "{{ item.most + 1 }}", code: "{{ codes.read_quantity }}"}, cause: quantity limit}
