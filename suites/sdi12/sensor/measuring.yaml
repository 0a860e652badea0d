# Measurements, their data, and what aborts them.
format: 1

# Each is for `with-each` or `during-each`.
fragments:
  # A service request that was on its way before the sensor could know of the break proves nothing.
  break-off:
    - expect: &early {event: any, optional: true, timeout: 30ms, save: request}
    - when: request is none
      then: [{break: 15ms}, {expect: *early}]
    # On the one wire, the break may have garbled it.
    - wait: {for: 20ms, discard: true}
    - when: request is none
      then:
        - silence: {for: "{{ 1000 * started.seconds + 50 }}ms", since: started}
        - save: {judged: true}

  break-off-and-ask:
    - use: break-off
    - {when: request is none, use: no-data}

  disturb:
    - when: item.id == 'break'
      then: {break: 15ms}
      else: {use: unanswered, with: {to: "{{ spare }}", command: "{{ 'M' if command == 'C' else '' }}"}}
    - silence: {for: "{{ 1000 * started.seconds + 0.4 }}ms", since: started}
    - use: collect
    - save: {judged: true}

  # with: other, the command to send.
  talk-over:
    - {use: ask, with: {command: "{{ other }}"}}
    - assert:
        that: other != 'D0' or not answer.values
        message: "aD0! gave `{{ answer.body }}` during the measurement; that aborts it, so there should be no values"
    - silence: {for: "{{ 1000 * started.seconds + 50 }}ms", since: started}
    - use: no-data
    - save: {judged: true}

  read-twice:
    - use: await-data
    - {use: read-values, with: {command: D0}}
    - save: {first: "{{ answer.body }}", judged: true}
    - use: collect
    - wait: 150ms
    - use: acknowledge
    - {use: ask, with: {command: I}}
    - {when: version >= 12, use: ask, with: {command: R0, may_lack: true}}
    - {use: data-unchanged, with: {since: standby and commands that start no measurement}}
    - use: collect

  read-beyond:
    - use: await-data
    - use: collect
    - for_each: "[groups_read, 9] | unique | list if groups_read < 10 else []"
      as: group
      steps:
        - {use: read-values, with: {command: "D{{ group }}"}}
        - assert: {that: not answer.values, message: "aD{{ group }}! gave `{{ answer.body }}` when all values had been read; it should give none"}
        - save: {judged: true}

  listen-if-instant:
    - use: await-data
    - when: started.seconds == 0
      then: [{silence: "{{ device.response_timeout }}"}, {save: {judged: true}}]

cases:
  - for_each:
      - {id: measure, command: M, clause: [SDI-12 4.4.5, SDI-12 4.4.8, SDI-12 4.4.8.3], since: 10,
         catches: [wrong-value-count, no-service-request, long-value, unsigned-value, long-data-answer]}
      - {id: measure-crc, command: MC, clause: SDI-12 4.4.12, since: 13,
         catches: [bad-checksum, swapped-checksum, missing-crc]}
      - {id: concurrent, command: C, clause: [SDI-12 4.4.7, SDI-12 4.4.8], since: 12,
         catches: [wrong-value-count, service-request-after-concurrent, long-data-answer, measures-late]}
      - {id: concurrent-crc, command: CC, clause: SDI-12 4.4.12, since: 13,
         catches: [bad-checksum, swapped-checksum, missing-crc]}
    id: "{{ item.id }}"
    about: "{{ 'checksum' if 'crc' in item.id else [] }}"
    title: "Gives the values that it announces after a{{ item.command }}!"
    title_zh: "执行 a{{ item.command }}! 后返回所声明数量的数值"
    clause: "{{ item.clause }}"
    requires: {that: version >= item.since, message: the sensor states an older version}
    catches: "{{ item.catches }}"
    steps:
      - {use: measurement, with: {command: "{{ item.command }}"}}
      - assert: {that: started.count > 0, message: "a{{ item.command }}! must start a real measurement, and announced no values"}

  - for_each:
      - {id: additional-measure, letters: M, clause: SDI-12 4.4.9, since: 12, catches: [silent-when-unsupported, wrong-value-count]}
      - {id: additional-measure-crc, letters: MC, clause: [SDI-12 4.4.9, SDI-12 4.4.12], since: 13, catches: [silent-when-unsupported, bad-checksum]}
      - {id: additional-concurrent, letters: C, clause: SDI-12 4.4.10, since: 12, catches: [silent-when-unsupported, wrong-value-count]}
      - {id: additional-concurrent-crc, letters: CC, clause: [SDI-12 4.4.10, SDI-12 4.4.12], since: 13, catches: [silent-when-unsupported, bad-checksum]}
    id: "{{ item.id }}"
    about: "{{ 'checksum' if 'crc' in item.id else [] }}"
    title: "Answers each of a{{ item.letters }}1! to a{{ item.letters }}9!, and gives the values that it announces"
    title_zh: "响应 a{{ item.letters }}1! 至 a{{ item.letters }}9!，并返回所声明数量的数值"
    clause: "{{ item.clause }}"
    requires: {that: version >= item.since, message: the sensor states an older version}
    catches: "{{ item.catches }}"
    steps:
      - for_each: additional
        as: number
        steps: {use: measurement, with: {command: "{{ item.letters }}{{ number }}"}}

  - id: verify
    title: Gives the values that it announces after aV!
    title_zh: 执行验证命令 aV! 后返回所声明数量的数值
    clause: SDI-12 4.4.11
    catches: [wrong-value-count, long-value]
    steps:
      - {use: measurement, with: {command: V}}

  - for_each:
      - {id: continuous, letters: R, clause: SDI-12 4.4.8.1, since: 12, catches: [silent-when-unsupported, long-value]}
      - {id: continuous-crc, letters: RC, clause: [SDI-12 4.4.8.1, SDI-12 4.4.12], since: 13, catches: [missing-crc, bad-checksum]}
    id: "{{ item.id }}"
    about: "{{ 'checksum' if 'crc' in item.id else [] }}"
    title: "Answers each of a{{ item.letters }}0! to a{{ item.letters }}9!, with values or with none"
    title_zh: "响应连续测量命令 a{{ item.letters }}0! 至 a{{ item.letters }}9!，不支持时不带数值"
    clause: "{{ item.clause }}"
    requires: {that: version >= item.since, message: the sensor states an older version}
    catches: "{{ item.catches }}"
    steps:
      - save: {order: {kind: continuous, with_crc: "{{ item.letters == 'RC' }}"}}
      - repeat: 10
        steps: {use: read-values, with: {command: "{{ item.letters }}{{ index }}"}}

  - id: measurements-as-stated
    title: Has the measurements that its device file states
    title_zh: 各项测量与设备文件的声明一致
    clause: [SDI-12 4.4.5, SDI-12 4.4.8]
    requires: {that: device.measurements, message: the device file lists no measurements}
    catches: wrong-value-count
    steps:
      - for_each: device.measurements
        as: stated
        steps:
          - when: stated.command[0] == 'R'
            then:
              - {use: read-values, with: {command: "{{ stated.command }}", order: {kind: continuous, with_crc: false}}}
              - save: {count: "{{ answer.values | length }}"}
            else:
              - {use: start, with: {command: "{{ stated.command }}"}}
              - use: await-data
              - save: {count: "{{ started.count }}"}
              - assert:
                  that: stated.seconds is none or started.seconds <= stated.seconds
                  message: "a{{ stated.command }}! announces {{ started.seconds }} s; the device file states at most {{ stated.seconds }} s"
          - assert:
              that: count == stated.values
              message: "a{{ stated.command }}! has {{ count }} value(s); the device file states {{ stated.values }}"

  - id: crc-same-measurement
    title: Gives as many values with a CRC as without
    title_zh: 带 CRC 与不带 CRC 的测量返回相同数量的数值
    clause: SDI-12 4.4.12
    level: should
    requires: {that: version >= 13, message: the sensor states an older version}
    catches: crc-changes-measurement
    steps:
      - {use: measurement, with: {command: M}}
      - save: {plain: "{{ started.count }}"}
      - {use: measurement, with: {command: MC}}
      - assert: {that: started.count == plain, message: "aM! gives {{ plain }} value(s) and aMC! {{ started.count }}; they should be as many"}

  - id: data-kept
    title: Gives the same data again, also after standby and other commands, whichever measurement made them
    title_zh: 数据保留至下一次测量，待机或执行其他命令后仍可重复读取
    clause: [SDI-12 4.4.5, SDI-12 4.4.7]
    catches: [data-read-once, continuous-clears-data]
    steps:
      - use: with-each
        with:
          commands: "{{ ['M', 'V', 'C', 'MC', 'CC'][:2 + (version >= 12) + 2 * (version >= 13)] | list }}"
          meanwhile: read-twice
          unjudged: no measurement could be started

  - id: no-more-data
    title: Answers with its address alone when asked for data beyond the last value
    title_zh: 数值已全部返回后，对后续数据命令只返回地址
    clause: SDI-12 4.4.8
    level: should
    catches: [repeats-last-values, no-crc-without-values]
    steps:
      - use: with-each
        with:
          commands: "{{ ['M', 'V', 'C', 'MC'][:2 + (version >= 12) + (version >= 13)] | list }}"
          meanwhile: read-beyond
          unjudged: no measurement leaves a data command over

  - id: no-service-request-at-once
    title: Sends no service request after announcing 0 seconds
    title_zh: 声明测量时间为 0 秒时不发送服务请求
    clause: SDI-12 4.4.6
    catches: needless-service-request
    steps:
      - save: {judged: false}
      - for_each: "['V', 'M'] + (['MC'] if version >= 13 else []) + (['M1', 'M9'] if version >= 12 else [])"
        as: command
        steps:
          # An additional measurement may work a pump, so it is a last resort.
          - when: not (judged and command in ['M1', 'M9'])
            then: [{use: try-start}, {when: started is not none, use: listen-if-instant}]
      - when: not judged
        skip: every measurement that was tried takes time
      - use: acknowledge

  - id: break-aborts-measurement
    title: Aborts a measurement on a break, and sends no service request for it
    title_zh: 测量期间收到中断信号即中止测量，不再发送服务请求
    clause: SDI-12 4.4.5.1
    catches: [break-does-not-abort, break-does-not-abort-with-crc]
    steps:
      - {use: during-each, with: {commands: &held "{{ ['M', 'V'] + (['MC'] if version >= 13 else []) }}", meanwhile: break-off}}

  - id: no-data-after-abort
    title: Has no data after a break has aborted a measurement
    title_zh: 测量被中断信号中止后不返回数据
    clause: SDI-12 4.4.5.1
    level: should
    catches: [keeps-data-after-abort, no-crc-without-values]
    steps:
      - {use: during-each, with: {commands: *held, meanwhile: break-off-and-ask}}

  - for_each:
      - {id: break, what: a break, zh: 中断信号, catches: break-aborts-concurrent}
      - {id: other-address, what: a command for another sensor, zh: 发给其他传感器的命令,
         catches: [other-address-aborts-concurrent, break-aborts-concurrent, obeys-other-address]}
    id: "concurrent-survives-{{ item.id }}"
    title: "Goes on with each kind of concurrent measurement after {{ item.what }}"
    title_zh: "并发测量不因{{ item.zh }}而中止"
    clause: [SDI-12 4.4.7, SDI-12 5.3]
    clause_if: {SDI-12 5.3: "high_volume_was_slow is defined"}
    requires: {that: version >= 12, message: the sensor states an older version}
    catches: "{{ item.catches }}"
    steps:
      - use: during-each
        with: {commands: "{{ ['C', 'CC', 'HA', 'HB'][:1 + (version >= 13) + 2 * (version >= 14)] | list }}", meanwhile: disturb}

  - id: command-aborts-concurrent
    title: Aborts a concurrent measurement on a command for itself, and then has no data
    title_zh: 并发测量期间收到发给自己的命令即中止测量，此后不返回数据
    clause: [SDI-12 4.4.7.1, SDI-12 5.3]
    clause_if: {SDI-12 5.3: "high_volume_was_slow is defined"}
    level: should
    requires: {that: version >= 12, message: the sensor states an older version}
    catches: [command-does-not-abort, keeps-data-after-abort]
    steps:
      - use: during-each
        with: {commands: "{{ ['C', 'CC', 'HA'][:1 + (version >= 13) + (version >= 14)] | list }}", meanwhile: talk-over, other: ""}
      - for_each: [I, D0]
        as: other
        steps: [{use: during-each, with: {commands: [C], meanwhile: talk-over}}]

  - for_each:
      - {id: ascii, command: HA, what: with a CRC on each answer, zh: ASCII, clause: [SDI-12 5.1, SDI-12 5.3],
         catches: [wrong-value-count, missing-crc, long-data-answer]}
      - {id: binary, command: HB, what: in sound packets, zh: 二进制, clause: [SDI-12 5.2, SDI-12 5.2.1, SDI-12 5.3],
         catches: [wrong-value-count, swapped-checksum]}
    id: "high-volume-{{ item.id }}"
    title: "Gives the values that it announces after a{{ item.command }}!, {{ item.what }}"
    title_zh: "执行大容量{{ item.zh }}测量 a{{ item.command }}! 后返回所声明数量的数值"
    clause: "{{ item.clause }}"
    requires: {that: version >= 14, message: the sensor states an older version}
    catches: "{{ item.catches }}"
    steps:
      - {use: start, with: {command: "{{ item.command }}", may_lack: true}}
      - when: started is none or started.count == 0
        skip: the sensor has no such measurement
      - use: await-data
      - use: collect
      - when: item.id == 'binary' and groups_read < 1000
        then:
          - {use: read-packet, with: {command: "DB{{ groups_read }}"}}
          - assert:
              that: answer.size == 0 and answer.data_type == 0
              message: "the packet after the last has size {{ answer.size }} and type {{ answer.data_type }}; both must be 0"

  - id: high-volume-answered
    title: Answers the high-volume commands, if only to announce no values
    title_zh: 响应大容量测量命令，不支持时声明数值个数为 0
    clause: SDI-12 5.4
    level: should
    requires: {that: version >= 14, message: the sensor states an older version}
    catches: silent-on-high-volume
    steps:
      - for_each: [HA, HB]
        as: command
        steps: [use: start, use: await-data]
