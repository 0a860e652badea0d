# What a sensor must not act on.
format: 1

fragments:
  still-at-home:
    - wait: 1001ms
    - use: acknowledge
    - save: {at_home: true}

cases:
  - id: other-address-ignored
    title: Stays silent on commands for another address
    title_zh: 不响应发给其他地址的命令
    clause: SDI-12 4.3
    catches: accepts-any-address
    steps:
      - for_each: ["", I]
        as: command
        steps: {use: unanswered, with: {to: "{{ spare }}"}}
      - use: acknowledge

  - id: other-address-measurements-ignored
    title: Neither answers nor carries out any kind of measurement or data command for another address
    title_zh: 不响应也不执行发给其他地址的各类测量命令和数据命令
    clause: [SDI-12 4.3, SDI-12 4.4.5]
    catches: [accepts-any-address, obeys-other-address]
    steps:
      - {use: hold-data, with: {command: M}}
      - for_each: [M, MC, V, C, CC, HA, HB, D0, DB0, R0, RC0, IM, IM_001]
        as: command
        steps:
          - {use: unanswered, with: {to: "{{ spare }}"}}
          - {use: data-unchanged, with: {since: "{{ spare }}{{ command }}!"}, cause: answers for another sensor}

  - id: similar-addresses-ignored
    title: Answers no address that is next to its own, or differs from it in one bit
    title_zh: 不响应与本机地址相邻或仅一位不同的地址
    clause: SDI-12 4.3
    requires: {that: device.alone, message: other sensors share the line}
    catches: [accepts-any-address, ignores-top-address-bit]
    steps:
      - save: {similar: "{{ [1, 2, 4, 8, 16, 32, 64] | map('bit_xor', a | ord) | list + [(a | ord) - 1, (a | ord) + 1] }}"}
      - for_each: similar | unique | map('chr') | list
        as: to
        steps:
          - {when: "to | matches('[0-9A-Za-z]')", use: unanswered, with: {command: ""}}
      - use: acknowledge

  - for_each:
      - {id: other-address, what: is meant for another sensor, zh: 发给其他传感器, clause: SDI-12 4.3, level: must, needs: [], fault: obeys-other-address}
      - {id: bad-parity, what: has a parity error, zh: 有奇偶校验错误, clause: SDI-12 4.1, level: should, needs: [parity], fault: accepts-bad-parity}
    id: "{{ item.id }}-change-ignored"
    title: Keeps its address when the command to change it {{ item.what }}
    title_zh: 更改地址命令{{ item.zh }}时保持原地址
    clause: ["{{ item.clause }}", SDI-12 4.4.4]
    level: "{{ item.level }}"
    needs: "{{ item.needs }}"
    writes: true
    changes: "{{ changes_the_address }}"
    catches: "{{ item.fault }}"
    steps:
      - {use: keep-address, with: {away: ["{{ spare }}"]}}
      - when: item.id == 'other-address'
        then: {use: unanswered, with: {to: "{{ spare }}", command: "A{{ spare }}"}}
        else:
          - use: acknowledge
          - send: {text: "{{ a }}A{{ spare }}!", damage: {parity: 2}}
          - silence: "{{ device.response_timeout }}"
      - use: still-at-home

  - id: bad-new-address-ignored
    title: Keeps its address when it is told to take one that is no digit or letter
    title_zh: 新地址不是数字或字母时保持原地址
    clause: [SDI-12 4.3, SDI-12 4.4.4]
    level: should
    # A faulty sensor may take any address at all, another sensor's too.
    requires: {that: device.alone, message: other sensors share the line}
    writes: true
    changes: "{{ changes_the_address }}"
    catches: [takes-any-new-address, moves-on-bad-address]
    steps:
      - {use: try-address, with: {to: "?"}}
      - {when: not is_free, skip: other sensors share the line}
      - save: {bad_addresses: ["/", ":", "@", "[", "`", "{"]}
      - {use: keep-address, with: {away: "{{ [spare] + bad_addresses }}", may_query: true}}
      # The characters on either side of the digits and of the two alphabets, and two characters.
      - for_each: bad_addresses + [spare ~ 'X']
        steps:
          - use: acknowledge
          - send: {text: "{{ a }}A{{ item }}!"}
          - expect: {event: any, optional: true, save: confirmed}
          - assert:
              that: confirmed is none or confirmed.text == a ~ '\r\n'
              message: "it answers {{ a }}A{{ item }}! with {{ confirmed.text | trim }}; it should give its old address, or no answer"
          - {when: confirmed is not none, wait: 1001ms}
          - use: acknowledge

  - id: command-tail-ignored
    title: Stays silent on another sensor's command that ends in its own address
    title_zh: 其他传感器的命令以本机地址结尾时不响应
    clause: [SDI-12 4.3, SDI-12 7.0 marking before address]
    catches: answers-command-tail
    steps:
      - {use: unanswered, with: {to: "{{ spare }}", command: "{{ 'D' if a | matches('[0-9]') else 'X' }}{{ a }}"}}
      - use: acknowledge

  - id: bad-command-ignored
    title: Stays silent on a malformed command
    title_zh: 不响应格式错误的命令
    clause: SDI-12 4.4
    # Any command outside the basic set could be one of the vendor's.
    level: should
    catches: answers-unknown-command
    steps:
      - {use: hold-data, with: {command: M}}
      - for_each: [M10, C10, V1, D, R, R10, HA1, IR0, I0_001, IM-001, IM_x01, IM_0x1, IM_00x, IM_0011]
        as: command
        steps: {use: unanswered}
      - {use: data-unchanged, with: {since: malformed commands}}

  - id: overlong-command-ignored
    title: Stays silent on a command of 100 characters, and answers the next
    title_zh: 不响应长达 100 个字符的命令，随后仍正常响应
    clause: SDI-12 4.4
    level: should
    catches: [answers-unknown-command, hangs-on-long-command]
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}D{{ '0' * 97 }}!"}
      - silence: "{{ device.response_timeout }}"
      - use: acknowledge

  - id: bad-parity-ignored
    title: Stays silent on a command with a parity error
    title_zh: 不响应有奇偶校验错误的命令
    clause: SDI-12 4.1
    level: should
    needs: parity
    catches: accepts-bad-parity
    steps:
      - {use: hold-data, with: {command: M}}
      - for_each: [I, V, D0]
        as: command
        steps:
          - for_each: range(command | length + 2) | list
            as: position
            steps:
              - use: acknowledge
              - send: {text: "{{ a }}{{ command }}!", damage: {parity: "{{ position }}"}}
              - silence: "{{ device.response_timeout }}"
      - {use: data-unchanged, with: {since: commands with parity errors}}

  - id: break-restarts-command
    title: Forgets an unfinished command on a break
    title_zh: 收到中断信号后丢弃未完成的命令
    clause: [SDI-12 7.1, SDI-12 4.4]
    catches: keeps-partial-command
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}I"}
      - break: 15ms
      - send: {text: "!", after: 10ms}
      - silence: "{{ device.response_timeout }}"
      - use: acknowledge

  - id: marking-restarts-command
    title: Answers a retry that follows a command that was cut short
    title_zh: 命令不完整时，响应随后重发的命令
    clause: [SDI-12 7.0 marking before address, SDI-12 7.0 character gap]
    # A recorder retries without a break, but only the last of its sequences need succeed.
    level: should
    needs: paced
    catches: keeps-partial-command
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}I"}
      - send: {text: "{{ a }}!", after: {min: 30ms, max: 87ms}}
      - {expect: {text: "{{ a }}\r\n"}, cause: keeps an unfinished command}
