# Who a sensor is, and changing its address.
format: 1

vars:
  from: "{{ device.address }}"

fragments:
  # For a suite's own `finally`. with: from, an address at which the sensor may have ended up.
  bring-home:
    - wait: {for: 1001ms, discard: true}
    - {use: probe, with: {to: "{{ from }}", command: "A{{ a }}"}}
    - wait: {for: 1001ms, discard: true}

cases:
  - id: acknowledge
    title: Answers a! with its address
    title_zh: 以自身地址响应确认命令 a!
    clause: [SDI-12 4.4.1, SDI-12 4.3]
    catches: pads-acknowledgement
    steps:
      - use: acknowledge

  - id: address-query
    title: Answers ?! with its address
    title_zh: 以自身地址响应地址查询命令 ?!
    clause: SDI-12 4.4.3
    requires: {that: device.alone, message: other sensors share the line}
    catches: ignores-query
    steps:
      - {use: ask, with: {to: "?", command: "", shape: '{{ a }}\r\n', meaning: "?! must be answered with the address alone", misshapen: frame body}}

  - id: identify
    title: Answers aI! with its version, vendor, model and firmware, each at its full width
    title_zh: 以定长的协议版本、厂商、型号和固件版本响应识别命令 aI!
    clause: SDI-12 4.4.2
    catches: [short-identification, unprintable-character, no-carriage-return, bad-parity]
    steps:
      - use: ask
        with:
          command: I
          shape: '{{ a }}1[0-9][ -~]{17,30}\r\n'
          meaning: the answer must be the address, two digits of version, 8 + 6 + 3 characters and at most 13 more
      - note: "SDI-12 {{ answer.version / 10 }}, {{ answer.vendor | trim }} {{ answer.model | trim }} {{ answer.firmware }}"

  - id: change-address
    title: Answers at a new address, and there only, after aAb!
    title_zh: 执行更改地址命令 aAb! 后只响应新地址
    clause: SDI-12 4.4.4
    writes: true
    changes: "{{ changes_the_address }}"
    catches: [forgets-new-address, accepts-any-address]
    steps:
      - {use: keep-address, with: {away: ["{{ spare }}"]}}
      - use: ask
        with: {command: "A{{ spare }}", may_lack: true, shape: '[{{ a }}{{ spare }}]\r\n', meaning: the answer must be the new or the old address}
      - save: {confirmed: "{{ answer }}"}
      - wait: 1001ms
      - when: confirmed is none or confirmed.address == a
        then:
          - use: acknowledge
          - assert: {that: not device.changes_address, message: "it does not take the new address; the device file says that aAb! changes it"}
          - skip: the sensor's address cannot be changed by command
      - {use: acknowledge, with: {to: "{{ spare }}"}}
      - {use: unanswered, with: {command: ""}}
      - {use: acknowledge, with: {to: "{{ spare }}"}}

  - for_each:
      - {id: digits, addresses: ["9", "0"], level: must, zh: 数字, fault: forgets-new-address}
      # Only the digits must be supported.
      - {id: letters, addresses: [A, Z, a, z], level: should, zh: 字母, fault: refuses-letter-addresses}
    id: change-address-{{ item.id }}
    title: Takes the first and the last of the {{ item.id }} as its address
    title_zh: 可将地址更改为首末{{ item.zh }}
    clause: [SDI-12 4.3, SDI-12 4.4.4]
    level: "{{ item.level }}"
    requires: {that: device.alone, message: other sensors share the line}
    writes: true
    changes: "{{ changes_the_address }}"
    catches: "{{ item.fault }}"
    steps:
      - {use: keep-address, with: {away: "{{ item.addresses[::-1] | reject('eq', spare) | list + [spare] }}"}}
      - save: {next: "{{ spare }}"}
      - use: ask
        with: {command: "A{{ spare }}", may_lack: true, shape: '[{{ a }}{{ spare }}]\r\n', meaning: the answer must be the new or the old address}
      - {when: answer is none or answer.address == a, skip: the sensor's address cannot be changed by command}
      - for_each: item.addresses | reject('eq', spare) | list
        as: address
        steps:
          - wait: 1001ms
          - save: {here: "{{ next }}", next: "{{ address }}"}
          - {use: ask, with: {to: "{{ here }}", command: "A{{ next }}", shape: '{{ next }}\r\n', meaning: the answer must be the new address}}
      - wait: 1001ms
      - {use: acknowledge, with: {to: "{{ next }}"}}
