# Commands that a station must discard. Silence does not show that it has, so what each would change is read back.
format: 1

vars:
  marker: "{{ parameters[0] if parameters else {'id': '', 'data': ''} }}"
  changes:
    - {id: write, function: 0x40, title: write a parameter, title_zh: 修改基本配置表, elements: ["{{ marker }}"],
       possible: "{{ configurable and parameters }}", lacking: "it takes 40H, 41H and `writable_parameters`"}
    - {id: password, function: 0x49, title: change the password, title_zh: 修改传输密码,
       elements: [{id: "03", data: "{{ device.password }}"}, {id: "03", data: "{{ device.spare_password }}"}],
       possible: "{{ 'password' in writable }}", lacking: it takes 49H and a `writable` password}
    - {id: clock, function: 0x4A, title: set the clock, title_zh: 设置时钟, elements: [],
       possible: "{{ 'clock' in writable }}", lacking: it takes 4AH and a `writable` clock}
    - {id: reset, function: 0x48, title: restore factory settings, title_zh: 恢复出厂设置, elements: [{id: "{{ device.reset_id }}"}],
       possible: "{{ configurable and parameters and 'factory-reset' in writable }}",
       lacking: "it takes 40H, 41H, 48H, `writable_parameters` and a `writable` factory-reset"}

fragments:
  # Saves as `state` what the command `item` would change. A clock's is its lead on ours, in seconds.
  read-state:
    - use: online
    - when: item.id in ['write', 'reset']
      then: [{use: read-parameter, with: {id: "{{ marker.id }}"}}, {save: {state: "{{ held }}"}}]
      else:
        - {use: try, with: {function: "{{ probe }}", body: {}}}
        - assert: {that: answer is not none, message: the station no longer answers under its own password}
        - {use: confirm, with: {to: "{{ answer }}"}}
        - save: {state: "{{ (answer.sent_at | timestamp(stamp, device.utc_offset) or 0) - now() if item.id == 'clock' else 0 }}"}
  # Sends the command `item` and its final confirmation with each of the flaws `tried`, and reads back after each.
  not-carried-out:
    - use: online
    - {when: "'other-address' in tried", use: spare-station-is-free}
    - {when: item.id == 'write', use: keep-parameter, with: {id: "{{ marker.id }}"}}
    - {when: item.id == 'password', use: keep-password}
    - {when: item.id == 'clock', use: keep-clock}
    - {when: item.id == 'reset', use: keep-table, with: {needed: ["{{ marker.id }}"]}}
    - {when: item.id == 'reset', use: write-parameter, with: {id: "{{ marker.id }}", data: "{{ marker.data }}"}}
    - use: read-state
    - save: {start: "{{ state }}"}
    - when: item.id == 'write' and start == marker.data
      inconclusive: "parameter {{ marker.id }}H already has the value that the device file gives for it"
    - for_each: tried
      as: flaw
      steps:
        - use: compose
          with:
            shift: "{{ start + 3600 if item.id == 'clock' else 0 }}"
            what: {function: "{{ item.function }}", serial: 0, end: enq, mode: 4, elements: "{{ item.elements }}"}
        - {use: put-invalid, with: {fields: "{{ composed }}"}}
        - silence: {for: "{{ past_answer }}", match: {fields: {function: "{{ item.function }}"}}}
          cause: "{{ flaw }} accepted"
        - {use: put-invalid, with: {fields: "{{ composed | merge({'serial': 1, 'end': 'esc', 'elements': []}) }}"}}
        - wait: "{{ past_answer }}"
        # A station that has taken the new password is not heard under its own.
        - {use: read-state, cause: "{{ 'invalid command carried out' if item.id == 'password' else none }}"}
        - cause: invalid command carried out
          assert:
            that: "(state - start) | abs < 1800 if item.id == 'clock' else state == start"
            message: "the station did not answer the command to {{ item.title }}, but carried it out"
  # For a suite that has it in `finally`: `not-carried-out` keeps what it may change.
  put-back: []

cases:
  - id: "invalid-{{ item.id }}-not-carried-out"
    title: "Neither answers nor carries out a command to {{ item.title }} whose check or password is wrong"
    title_zh: "不响应也不执行校验码或传输密码错误的{{ item.title_zh }}命令"
    clause: &discarding [SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 7.3.4.3.9 b, SL/T 812.1 6.3.2.4 d]
    requires: &claimed {that: addressable and item.function in device.functions and item.possible, message: "{{ item.lacking }}"}
    writes: true
    changes: "{{ changes_of[item.id] }}"
    catches: [obeys-invalid-commands, checks-password-of-one-function]
    for_each: changes
    steps: {use: not-carried-out, with: {tried: [bad-checksum, bad-password]}}

  - id: "foreign-{{ item.id }}-not-carried-out"
    title: "Neither answers nor carries out a command to {{ item.title }} that is meant for another station"
    title_zh: "不响应也不执行发给其他遥测站的{{ item.title_zh }}命令"
    clause: *discarding
    level: should
    requires: *claimed
    writes: true
    changes: "{{ changes_of[item.id] }}"
    catches: [obeys-invalid-commands, accepts-any-address]
    for_each: changes
    steps: {use: not-carried-out, with: {tried: [other-address]}}
