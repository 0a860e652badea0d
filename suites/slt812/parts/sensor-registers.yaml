# What the standard adds to Modbus.
format: 1

vars:
  # Table 5.
  fields:
    - {name: hydrology, first: 0x0000, last: 0x0FFF}
    - {name: dam-safety, first: 0x1000, last: 0x2FFF}
    - {name: soil-conservation, first: 0x3000, last: 0x3FFF}
    - {name: water-supply, first: 0x4000, last: 0x4FFF}
    - {name: other, first: 0x5000, last: 0xFFFF}

cases:
  - id: registers-in-field
    title: Has its registers in the range of its own field of monitoring, and in no other's
    title_zh: 数据寄存器地址位于表 5 为本监测系统分配的范围内
    clause: SL/T 812.1 7.2.2.2.4
    requires: {that: holding.ranges or inputs.ranges, message: the device file gives no registers}
    catches: register-outside-field
    steps:
      - save:
          lowest: "{{ (holding.ranges + inputs.ranges) | map(attribute='start') | min }}"
          own: >-
            {{ fields | selectattr('name', 'eq', device.field) | first if device.field
            else fields | selectattr('last', 'ge', lowest) | first }}
      # Of each other field, we try the first register and any at which the device file begins a range.
      - for_each: "[holding, inputs] | selectattr('ranges') | list"
        as: table
        steps:
          - for_each: fields[:4] | rejectattr('name', 'eq', own.name) | list
            as: field
            steps:
              - for_each: >-
                  [field.first] + table.ranges | map(attribute='start') | select('gt', field.first) | select('le', field.last) | list
                as: start
                steps:
                  - {use: ask, with: {request: {function: "{{ table.read }}", start: "{{ start }}", quantity: 1}}}
                  - assert:
                      that: answer.exception is defined and answer.exception is not none
                      message: "a {{ own.name | words }} sensor has register {{ start | hex(2) }}H, in the range of {{ field.name | words }}"
