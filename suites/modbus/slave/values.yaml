# The numbers that a device file lays over registers.
format: 1
include: common.yaml

vars:
  typed: "{{ device['values'] if known else [] }}"
  settings: "{{ typed | selectattr('writable') | list }}"

fragments:
  # Reads the value `item`, and saves its registers as `values`.
  read-value:
    - use: read
      with: {table: "{{ inputs if item.table == 'input' else holding }}", start: "{{ item.start }}", quantity: "{{ protocol.width(item) }}"}

  # with: function, data. Writes the registers of the value `item`.
  write-value:
    - save: {place: {function: "{{ function }}", start: "{{ item.start }}"}}
    - when: function == 6
      then:
        - {use: served, with: {request: "{{ place | merge({'value': data[0] }) }}", expected: "{{ place | merge({'value': data[0] }) }}"}}
      else:
        - use: served
          with:
            request: "{{ place | merge({'byte': data[0] % 256} if item.type == 'u8' and device.dialect == 'qingzhi' else {'values': data}) }}"
            expected: "{{ place | merge({'quantity': data | length}) }}"

  # Keeps the registers of the setting `item` and saves them as `old`, with those of another number in its range as `new`.
  choose-value:
    - {use: keep-values, with: {table: "{{ holding }}", start: "{{ item.start }}", quantity: "{{ protocol.width(item) }}"}}
    - save:
        low: "{{ protocol.registers(item, item.min + (item.max - item.min) / 4) }}"
        new: "{{ low if low != old else protocol.registers(item, item.max) }}"

  # with: function.
  change-value:
    - use: choose-value
    - {use: write-value, with: {data: "{{ new }}"}}
    - use: read-value
    - assert:
        that: protocol.number(item, values) == protocol.number(item, new)
        message: "{{ protocol.number(item, new) }} was written, and it reads back as {{ protocol.number(item, values) }}"
      cause: written value not read back

cases:
  - for_each: typed
    id: value-{{ item.name }}
    title: "{{ item.name }} is a plausible {{ item.type }}"
    title_zh: "{{ item.name }} 是合理的 {{ item.type }} 数值"
    clause: Modbus AP 4.2
    catches: "{{ 'words-swapped' if protocol.width(item) > 1 else 'wrong-value-count' }}"
    steps:
      - use: read-value
      - save: {number: "{{ protocol.number(item, values) }}"}
      - assert:
          - {that: number is not none, message: "the registers {{ values | map('hex', 2) | join(' ') }} hold no finite number in the order {{ item.order }}"}
          - that: (item.min is none or number >= item.min) and (item.max is none or number <= item.max)
            message: >-
              the registers {{ values | map('hex', 2) | join(' ') }} in the order {{ item.order }} give {{ (number | round(4) ~ ' ' ~ item.unit) | trim }};
              it must be {{ 'at least {min}' | words(min=item.min | string) if item.min is not none and number < item.min
              else 'at most {max}' | words(max=item.max | string) }}
      - note: "{{ number }} {{ item.unit }}"

  - for_each: settings
    id: value-{{ item.name }}-written
    title: "{{ item.name }} reads back as it was written"
    title_zh: "{{ item.name }} 写入后可正确读回"
    clause: Modbus AP 4.2
    requires: {that: 16 in functions or (6 in functions and protocol.width(item) == 1), message: no listed function can write it}
    writes: true
    changes: "{{ changed.writable }}"
    catches: "{{ ['write-lost'] + (['byte-write-refused'] if item.type == 'u8' else []) }}"
    steps:
      - {use: change-value, with: {function: "{{ 16 if 16 in functions else 6 }}"}}
