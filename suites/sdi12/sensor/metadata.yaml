# The metadata commands, and the vendor's own.
format: 1

cases:
  - id: identify-measurement
    title: Answers aIM!, aIV!, aIC! and their like with the count that the measurement announces
    title_zh: 测量识别命令 aIM!、aIV!、aIC! 等返回与对应测量相同的数值个数
    clause: [SDI-12 6.1, SDI-12 6.3]
    requires: {that: version >= 14, message: the sensor states an older version}
    catches: no-metadata
    steps:
      - for_each: [M, MC, M1, MC9, V, C, CC1, C9, HA, HB]
        as: subject
        steps:
          - {use: start, with: {command: "{{ subject }}", may_lack: "{{ subject[0] == 'H' }}"}}
          - when: started is not none
            then:
              - use: await-data
              - save: {real: "{{ started.count }}"}
              - {use: start, with: {command: "I{{ subject }}"}}
              - assert:
                  that: started.count == real
                  message: "a{{ subject }}! announces {{ real }} value(s), and aI{{ subject }}! {{ started.count }}; they must be the same"

  - id: identify-measurement-time
    title: Answers aIM!, aIV! and aIC! with the time that the measurement announces
    title_zh: 测量识别命令返回与对应测量相同的测量时间
    clause: SDI-12 6.1
    # The answers are to be identical, but nothing says that a measurement always announces the same time.
    level: should
    requires: {that: version >= 14, message: the sensor states an older version}
    catches: metadata-without-time
    steps:
      - for_each: [M, V, C]
        as: subject
        steps:
          - {use: start, with: {command: "I{{ subject }}"}}
          - save: {stated: "{{ started.seconds }}"}
          - {use: start, with: {command: "{{ subject }}"}}
          - use: await-data
          - assert:
              that: started.seconds == stated
              message: "a{{ subject }}! announces {{ started.seconds }} s, and aI{{ subject }}! {{ stated }} s; they should be the same"

  - id: identify-measures-nothing
    title: Does not measure, or lose its data, on aIM! and its like
    title_zh: 执行 aIM! 等命令时不启动测量，也不丢失已有数据
    clause: [SDI-12 6.0, SDI-12 4.4.5]
    requires: {that: version >= 14, message: the sensor states an older version}
    catches: metadata-measures
    steps:
      - {use: hold-data, with: {command: M}}
      - save: {measured: "{{ order }}"}
      - {use: start, with: {command: IM}}
      - silence: "{{ 1000 * started.seconds + 50 }}ms"
      - save: {order: "{{ measured }}"}
      - {use: data-unchanged, with: {since: aIM!}}
      - for_each: [IMC, IV, IC, ICC, IM_001, ICC_001, IR0_001]
        as: command
        steps:
          - use: ask
          - {use: data-unchanged, with: {since: "a{{ command }}!"}}

  - id: identify-parameter
    title: Describes the values of a measurement with a name and a unit, and no value beyond them
    title_zh: 以名称和单位描述测量的各参数，参数序号无效时只返回地址
    clause: [SDI-12 6.2, SDI-12 6.3]
    requires: {that: version >= 14, message: the sensor states an older version}
    catches: [no-metadata, unterminated-description, missing-crc]
    steps:
      - for_each: [M, MC, V, C, CC, R0, RC0]
        as: subject
        steps:
          - when: subject[0] == 'R'
            then:
              - {use: read-values, with: {command: "{{ subject }}", order: {kind: continuous, with_crc: "{{ subject == 'RC0' }}"}}}
              - save: {count: "{{ answer.values | length }}"}
            else:
              - {use: start, with: {command: "I{{ subject }}"}}
              - save: {count: "{{ started.count }}"}
          - for_each: "[1, count, count + 1] | unique | select('in', range(1, 10 if subject[0] in 'MV' else 100)) | list"
            as: number
            steps:
              - use: ask
                with:
                  command: "I{{ subject }}_{{ ('00' ~ number)[-3:] }}"
                  shape: '{{ a }}{{ ",[^,;]*,[^;]*;" if number <= count else "" }}{{ "[@-O][@-\\x7F]{2}" if subject[1:2] == "C" else "" }}\r\n'
                  meaning: >-
                    {{ 'a{subject}! has {count} value(s): each must be described as `,name,unit;`, and no other'
                    | words(subject=subject, count=count) }}
              - assert: {that: answer.body | length <= 75, message: "the description has {{ answer.body | length }} characters; the most is 75"}

  - id: identify-parameter-out-of-range
    title: Describes no value under a number that no measurement of that kind can have
    title_zh: 参数序号超出该类测量的范围时不返回描述
    clause: SDI-12 6.2
    # The commands are listed only with the numbers that can occur, so silence is allowed too.
    level: should
    requires: {that: version >= 14, message: the sensor states an older version}
    catches: pads-acknowledgement
    steps:
      - for_each: [IM_000, IM_010, IM_011, IM_101, IM1_010, IC_101]
        as: command
        steps:
          - {use: ask, with: {may_lack: true, shape: '{{ a }}\r\n', meaning: "there is no such value, so the answer should be the address alone"}}
      - use: acknowledge

  - id: extended-commands
    title: Answers its extended commands with its address first and CR LF last
    title_zh: 扩展命令的响应以地址开始、以 CR LF 结束
    clause: [SDI-12 4.4.13, SDI-12 4.4.13.1]
    clause_if: {SDI-12 4.4.13.1: "had_lines is defined"}
    requires: {that: device.extended_commands, message: the device file lists no extended_commands}
    catches: wrong-address-in-answer
    steps:
      - for_each: device.extended_commands
        as: command
        steps:
          - {use: ask, with: {shape: '{{ a }}([ -\x7F]*\r\n|\x02([ -~]{0,75}\r\n)+\x03)'}}
          - {when: answer.lines is defined, save: {had_lines: true}}
