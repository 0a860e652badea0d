# What a station does when the centre asks or tells it (M4, G.3).
format: 1

vars:
  writable: "{{ ['clock', 'password', 'station', 'factory-reset'] if rig.simulated else device.writable }}"
  parameters: "{{ device.writable_parameters or ([{'id': '0D', 'data': 'C003'}] if rig.simulated else []) }}"
  configurable: "{{ addressable and 0x40 in device.functions and 0x41 in device.functions }}"
  # Functions whose bodies the standard does not give. The first need none to ask with; the last change something.
  bare_queries: [0x39, 0x44, 0x46, 0x50]
  other_queries: [0x38, 0x3A, 0x43]
  other_commands: "{{ [0x42, 0x47, 0x4B, 0x4C, 0x4D, 0x4E, 0x4F] + device.functions | select('ge', 0xE0) | list }}"

fragments:
  # Saves as `held` the data of the parameter `id`.
  read-parameter:
    - {use: query, with: {function: 0x41, body: {elements: [{id: "{{ id }}"}]}}}
    - save: {found: "{{ answer.elements | selectattr('id', 'defined') | selectattr('id', 'eq', id) | list }}"}
    - assert: {that: found | length == 1, message: "parameter {{ id }}H was asked for, and the answer holds it {{ found | length }} times"}
    - save: {held: "{{ found[0].data | default('') }}"}
  write-parameter:
    - {use: query, with: {function: 0x40, body: {elements: [{id: "{{ id }}", data: "{{ data }}"}]}}}
  # Sets the clock `shift` seconds from ours, and saves its `error`. Beyond 5 min a clock is set twice (G.3.11): by the
  # command and our confirmation, which carries the same time, or by two commands.
  set-clock:
    - use: send-time
    - {when: error | abs > 300, use: send-time}
  send-time:
    - {use: query, with: {function: 0x4A, body: {}}}
    - {use: query, with: {function: "{{ probe }}", body: {}}}
    - save: {error: "{{ (answer.sent_at | timestamp(stamp, device.utc_offset) or 0) - now() - shift }}"}
  change-password:
    - use: ask
      with: {function: 0x49, body: {elements: [{id: "03", data: "{{ head.password }}"}, {id: "03", data: "{{ new }}"}]}}
  # This and the next are for a suite's own `finally`.
  # Saves `reached` if the station answers under the header's `spare` values, which stay in force only then.
  seek:
    - save: {usual: "{{ head | merge({'station': device.station, 'password': device.password}) }}", head: "{{ usual | merge(spare) }}"}
    - {use: try, with: {function: "{{ probe }}", body: {}}}
    - save: {reached: "{{ answer is not none }}"}
    - {when: reached, use: confirm, with: {to: "{{ answer }}"}}
    - {when: not reached, save: {head: "{{ usual }}"}}
  restore-password:
    - {use: seek, with: {spare: {password: "{{ device.spare_password }}"}}}
    - when: reached
      then:
        - {use: change-password, with: {new: "{{ device.password }}"}}
        - {use: confirm, with: {to: "{{ answer }}"}}

cases:
  - id: "answers-{{ item.id }}"
    title: "Answers a query for {{ item.title }} ({{ item.function | hex }}H)"
    title_zh: "响应{{ item.title_zh }}查询（{{ item.function | hex }}H）"
    clause: ["{{ item.clause }}", SL/T 812.1 5.2.1.1 b, SL/T 812.1 6.3.2.4 d]
    requires: {that: addressable and item.function in device.functions, message: the function is not claimed}
    catches: "{{ item.faults }}"
    for_each:
      - {id: real-time, function: 0x37, title: its real-time data, title_zh: 实时数据, clause: SL/T 812.1 G.3.5,
         faults: [ignores-query, no-observation-time]}
      - {id: version, function: 0x45, title: its software version, title_zh: 软件版本, clause: SL/T 812.1 G.3.6,
         faults: [ignores-query, miscounts-version]}
      - {id: clock, function: 0x51, title: its clock, title_zh: 时钟, clause: SL/T 812.1 G.3.7, faults: [ignores-query, bad-time]}
    steps:
      - use: online
      - {use: ask, with: {function: "{{ item.function }}", body: {}}}
      - {use: whole-message, with: {function: "{{ item.function }}", opening: "{{ answer }}"}}
      - assert:
          that: message.elements[0].value == device.station
          message: "the body has the address {{ message.elements[0].value }}; it must be {{ device.station }}"
      - {use: not-repeated, with: {function: "{{ item.function }}"}}

  - id: serial-advances-in-answers
    title: Gives each answer to a query a later serial number
    title_zh: 每份查询响应报文的流水号依次递增
    clause: SL/T 812.1 7.3.3.3.1 range
    requires: {that: addressable, message: no function is claimed that it would answer}
    catches: [constant-serial, answers-keep-serial]
    steps:
      - use: online
      - save: {earlier: null}
      - for_each: "(([0x37] + ([0x38] if long_query else []) + [0x45, 0x51]) | select('in', device.functions) | list) * 3"
        as: asked
        steps:
          - {use: ask, with: {function: "{{ asked }}", body: "{{ {'data': long_query.data} if asked == 0x38 else {} }}"}}
          - {use: whole-message, with: {function: "{{ asked }}", opening: "{{ answer }}"}}
          - assert:
              that: earlier is none or 0 < (message.serial - earlier) % 65535 < 32768
              message: "the answer to {{ asked | hex }}H has the serial number {{ message.serial }}; it must be later than {{ earlier }}"
          - save: {earlier: "{{ message.serial }}"}

  - id: "answers-function-{{ item | hex | lower }}"
    title: "Answers function {{ item | hex }}H, of which only the frame and the common fields are judged"
    title_zh: "响应功能码 {{ item | hex }}H（只检查帧结构和公共字段）"
    clause: [SL/T 812.1 H, SL/T 812.1 6.3.2.4 d]
    requires:
      - {that: addressable and item in device.functions, message: the function is not claimed}
      - that: item in bare_queries or item in device.requests | map(attribute='function')
        message: the standard gives no body for it, and `requests` has none
    writes: item in other_commands
    changes: "whatever the request of function {{ item | hex }}H changes, which is not put back"
    catches: ignores-query
    for_each: bare_queries + other_queries + other_commands
    steps:
      - use: online
      - save: {request: "{{ device.requests | selectattr('function', 'eq', item) | first | default({'data': ''}) }}"}
      - {use: ask, with: {function: "{{ item }}", body: {data: "{{ request.data }}"}}}
      - {use: whole-message, with: {function: "{{ item }}", opening: "{{ answer }}"}}
      - {use: not-repeated, with: {function: "{{ item }}"}}
      - use: online

  - id: reads-configuration
    title: Answers a read of its basic configuration with the parameters that were asked for
    title_zh: 读取基本配置表时返回指定的参数
    clause: [SL/T 812.1 G.3.8, SL/T 812.1 F, SL/T 812.1 7.3.2.1]
    requires: {that: addressable and 0x41 in device.functions, message: the function is not claimed}
    catches: [omits-parameter, ignores-query, reads-other-parameters]
    steps:
      - use: online
      - {use: query, with: {function: 0x41, body: {elements: [{id: "01"}, {id: "02"}, {id: "0C"}]}}}
      - save: {given: "{{ answer.elements[1:] | selectattr('id', 'defined') | selectattr('id', 'in', ['01', '02', '0C']) | sort(attribute='id') | list }}"}
      - assert:
          - that: given | map(attribute='id') | list == ['01', '02', '0C']
            message: "parameters 01, 02 and 0C were asked for, and {{ given | map(attribute='id') | join(', ') }} came"
          - {that: "device.centre in given[0].value | default([])", message: "parameter 01H lacks the centre {{ device.centre }}; it must list the centres that the station reports to"}
          - {that: "given[1].data | default('') == device.station", message: "parameter 02H is {{ given[1].data | default('empty' | words) }}; it must be the address {{ device.station }}"}

  - id: writes-parameters
    title: Echoes each parameter that is written, and reads it back
    title_zh: 修改基本配置参数后回送该参数，且读回一致
    clause: [SL/T 812.1 G.3.12, SL/T 812.1 G.3.8, SL/T 812.1 F]
    requires: {that: configurable and parameters, message: "it takes 40H, 41H and `writable_parameters`"}
    writes: true
    changes: "{{ changes_of.write }}"
    catches: [forgets-changes, echoes-old-values]
    steps:
      - use: online
      - for_each: parameters
        as: parameter
        steps:
          - {use: keep-parameter, with: {id: "{{ parameter.id }}"}}
          - when: held == parameter.data
            inconclusive: "parameter {{ parameter.id }}H already has the value that the device file gives for it"
          - {use: write-parameter, with: {id: "{{ parameter.id }}", data: "{{ parameter.data }}"}}
          - assert: {that: "parameter.data in answer.elements | map(attribute='data', default='')", message: "the answer lacks parameter {{ parameter.id }}H; it must repeat what was written"}
          - {use: read-parameter, with: {id: "{{ parameter.id }}"}}
          - assert: {that: held == parameter.data, message: "{{ parameter.data }} was written, and {{ held }} read back"}

  - id: changes-address
    title: Keeps its old address until the exchange that changes it is over
    title_zh: 修改遥测站地址时，通信结束后才执行修改
    clause: SL/T 812.1 G.3.12 address
    level: "{{ annex_level }}"
    requires: {that: configurable and 'station' in writable, message: "it takes 40H, 41H and a `writable` station"}
    writes: true
    changes: "{{ changes_of.station }}"
    catches: [forgets-changes, accepts-any-address]
    steps:
      - use: online
      - use: keep-address
      - {use: write-parameter, with: {id: "02", data: "{{ device.spare_station }}"}}
      - assert:
          that: answer.station == device.station and answer.elements[0].value | default('') == device.station
          message: the answer already has the new address; the old one should hold until the exchange is over
      - {use: try, with: {function: "{{ probe }}", body: {}}}
      - assert: {that: answer is none, message: the old address is still answered; only the new one should be}
      - save: {head: "{{ head | merge({'station': device.spare_station}) }}"}
      - use: online
      - {use: query, with: {function: "{{ probe }}", body: {}}}

  - id: "sets-clock-{{ item.id }}"
    title: "Takes a time that is {{ item.title }} ahead of its own"
    title_zh: "校时时间与原时间相差 {{ item.title }} 时能正确校时"
    clause: [SL/T 812.1 G.3.11, SL/T 812.1 7.3.3.3.2]
    requires: {that: addressable and 0x4A in device.functions and 'clock' in writable, message: it takes 4AH and a `writable` clock}
    writes: true
    changes: "{{ changes_of.clock }}"
    catches: "{{ ['forgets-changes', 'keeps-date'] if item.id == 'date' else 'forgets-changes' }}"
    for_each: [{id: near, title: 3 min, seconds: 180}, {id: far, title: 1 h, seconds: 3600}, {id: date, title: 24 h, seconds: 86400}]
    steps:
      - use: keep-clock
      - save: {shift: "{{ lead + item.seconds }}"}
      - use: set-clock
      - assert:
          that: error | abs <= 2 + 3 * limit / 1000
          message: "the clock is then {{ error | round | int }} s from the time that was set"

  - id: changes-password
    title: Takes a new password, and then no longer the old one
    title_zh: 修改传输密码后使用新密码，不再接受旧密码
    clause: [SL/T 812.1 G.3.10, SL/T 812.1 7.3.4.2.5 change]
    requires: &password-writable
      that: addressable and 0x49 in device.functions and 'password' in writable
      message: it takes 49H and a `writable` password
    writes: true
    changes: "{{ changes_of.password }}"
    catches: [forgets-changes, accepts-any-password]
    steps:
      - use: online
      - use: keep-password
      - {use: change-password, with: {new: "{{ device.spare_password }}"}}
      - {use: confirm, with: {to: "{{ answer }}"}}
      - assert:
          that: answer.elements[1:] | map(attribute='data', default='') | list == [device.spare_password]
          message: the answer does not hold the new password alone; it must repeat it
      - {use: try, with: {function: "{{ probe }}", body: {}}}
      - assert: {that: answer is none, message: the old password is still taken; a frame that has it must be discarded}
      - save: {head: "{{ head | merge({'password': device.spare_password}) }}"}
      - use: online
      - {use: query, with: {function: "{{ probe }}", body: {}}}
      - when: 0x41 in device.functions
        then:
          - {use: read-parameter, with: {id: "03"}}
          - assert: {that: held == device.spare_password, message: parameter 03H reads back as another value; it must be the new password}

  - id: password-awaits-confirmation
    title: Keeps its password if the change is not confirmed
    title_zh: 未收到最终确认报文时不修改传输密码
    clause: SL/T 812.1 G.3.10
    level: "{{ annex_level }}"
    requires: *password-writable
    writes: true
    changes: "{{ changes_of.password }}"
    catches: [changes-unconfirmed, accepts-bad-checksum]
    steps:
      - use: online
      - use: keep-password
      - {use: change-password, with: {new: "{{ device.spare_password }}"}}
      # A confirmation that is not valid is none.
      - {use: draft-confirmation, with: {to: "{{ answer }}", end: esc, serial: "{{ answer.serial }}"}}
      - {for_each: [bad-checksum, bad-password], as: flaw, steps: {use: put-invalid, with: {fields: "{{ composed }}"}}}
      - wait: {for: "{{ past_retry }}", discard: true}
      - use: online
      - {use: query, with: {function: "{{ probe }}", body: {}}}

  - id: wrong-old-password-refused
    title: Keeps its password if the command to change it gives a wrong old one
    title_zh: 修改传输密码命令中的旧密码错误时不修改传输密码
    clause: SL/T 812.1 G.3.10
    # Table G.24 carries the old password, and no sentence says that it is checked.
    level: should
    requires: *password-writable
    writes: true
    changes: "{{ changes_of.password }}"
    catches: ignores-old-password
    steps:
      - use: online
      - use: keep-password
      - use: try
        with:
          function: 0x49
          body: {elements: [{id: "03", data: "{{ device.spare_password }}"}, {id: "03", data: "{{ device.spare_password }}"}]}
      - {when: answer is not none, use: confirm, with: {to: "{{ answer }}"}}
      - {use: find-head, with: {field: password, spare: "{{ device.spare_password }}"}}
      - assert: {that: not is_spare, message: "the station took the new password, though the command gave a wrong old one"}

  - id: restores-factory-settings
    title: Restores its factory settings, but only after the final confirmation
    title_zh: 收到最终确认报文后才恢复出厂设置
    clause: SL/T 812.1 G.3.9
    level: "{{ annex_level }}"
    requires: &resettable
      that: configurable and parameters and 0x48 in device.functions and 'factory-reset' in writable
      message: "it takes 40H, 41H, 48H, `writable_parameters` and a `writable` factory-reset"
    writes: true
    changes: "{{ changes_of.reset }}"
    catches: [changes-unconfirmed, forgets-changes]
    steps:
      - save: {marker: "{{ parameters[0] }}", reset: {elements: [{id: "{{ device.reset_id }}"}]}}
      - use: online
      - {use: keep-table, with: {needed: ["{{ marker.id }}"]}}
      - {use: write-parameter, with: {id: "{{ marker.id }}", data: "{{ marker.data }}"}}
      - {use: ask, with: {function: 0x48, body: "{{ reset }}"}}
      - wait: {for: "{{ past_retry }}", discard: true}
      - use: online
      - {use: read-parameter, with: {id: "{{ marker.id }}"}}
      - assert: {that: held == marker.data, message: "parameter {{ marker.id }}H was lost before any confirmation"}
      - {use: query, with: {function: 0x48, body: "{{ reset }}"}}
      - use: online
      - {use: read-parameter, with: {id: "{{ marker.id }}"}}
      - assert: {that: held != marker.data, message: "parameter {{ marker.id }}H is still as it was written; the reset should have undone that"}

  - id: reset-needs-identifier
    title: Does not restore its factory settings on a command without the identifier
    title_zh: 恢复出厂设置命令不带标识符时不予执行
    clause: SL/T 812.1 H
    requires: *resettable
    writes: true
    changes: "{{ changes_of.reset }}"
    catches: resets-without-identifier
    steps:
      - save: {marker: "{{ parameters[0] }}"}
      - use: online
      - {use: keep-table, with: {needed: ["{{ marker.id }}"]}}
      - {use: write-parameter, with: {id: "{{ marker.id }}", data: "{{ marker.data }}"}}
      - {use: read-parameter, with: {id: "{{ marker.id }}"}}
      - {when: held != marker.data, inconclusive: "parameter {{ marker.id }}H could not be written, so a reset would not show"}
      - {use: try, with: {function: 0x48, body: {}}}
      - {when: answer is not none, use: confirm, with: {to: "{{ answer }}"}}
      - use: online
      - {use: read-parameter, with: {id: "{{ marker.id }}"}}
      - assert: {that: held == marker.data, message: "parameter {{ marker.id }}H was reset by a command without an identifier; annex H demands one with 48H"}
