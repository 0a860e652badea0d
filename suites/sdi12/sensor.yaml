format: 1
suite: sdi12/sensor
title: SDI-12 version 1.4 sensor
title_zh: SDI-12 V1.4 传感器
protocol: sdi12
role: sensor
simulator: sdi12-sensor
clauses: clauses.yaml
readings: standby
include: asking.yaml
links:
  main: serial://?baud=1200&frame=7E1&duplex=half
timeout: "{{ device.response_timeout }}"
frame_timeout: 200ms
# A sensor may drive the line for 7.5 ms after its last stop bit.
turnaround: 10ms
quiet: 20ms

vars:
  a: "{{ device.address }}"
  spare: "{{ device.spare_address or ('2' if device.address == '1' else '1') }}"
  # How far, in ms, we keep from a limit so that the rig can show which side of it we were on.
  slack: "{{ 0 if rig.simulated else 0.5 + link.latency_ms }}"
  # The same for the idle line, which a program at the far end of a pseudo-terminal times by its own schedule.
  idle_slack: "{{ 0 if rig.simulated else 5 + 2 * link.latency_ms }}"
  standby_level: "{{ 'must' if device.standby == 'required' else 'should' }}"
  additional: [1, 2, 3, 4, 5, 6, 7, 8, 9]

selftest:
  - name: upper-limits
    device:
      address: z
      standby: required
      extended_commands: XHELP
      simulation:
        answer_delay: 15.4ms
        character_gap: 1.66ms
        shortest_break: 12.4ms
        marking: 8.73ms
        wake_time: 100.4ms
        standby_after: 100.4ms
        measurement_time: 1000.4ms
  - name: lower-limits
    device:
      address: 1
      simulation: {answer_delay: 7.93ms, tolerated_gap: 1.66ms, shortest_break: 6.1ms, marking: 7.93ms, standby_after: 99.6ms}
  - {name: no-high-volume, device: {simulation: {high_volume: false}}}
  - {name: version-1.2, device: {simulation: {version: 12}}}

ready:
  - {use: probe, with: {command: ""}}
  - when: answer is none
    expect: {event: any, timeout: 1ms}

setup:
  # A sensor that hears the first command after a break needs no quick retry, which a late answer would run into.
  - wait: {for: 150ms, discard: true}
  - {use: transmit, with: {command: "", attempt: {wake: true}}}
  - expect: {event: any, optional: true, save: prompt}
  - when: prompt is not none
    save: {wakes_at_once: true, tries: "{{ [{'wake': true, 'patience': device.response_timeout}] + tries }}"}
  - {use: probe, with: {command: I}}
  - save: {version: "{{ answer.version if answer is not none and answer.version is defined else 14 }}"}
  - wait: {for: 100ms, discard: true}

rules:
  - id: well-formed
    title: Ends each answer with CR LF, and gets its parity and any CRC right
    title_zh: 每个响应以 CR LF 结束，奇偶校验和 CRC 正确
    clause: [SDI-12 4.1, SDI-12 4.4, SDI-12 4.4.12.1, SDI-12 4.4.12.2]
    catches: [bad-parity, no-carriage-return, bad-checksum]
    valid: true
  - id: printable-characters
    title: Sends only printable characters
    title_zh: 只发送可打印字符
    clause: SDI-12 4.2
    catches: unprintable-character
    valid: [characters]
  - id: answer-syntax
    title: Gives each answer the form that its command calls for
    title_zh: 每个响应的格式与其命令相符
    clause: [SDI-12 4.4, SDI-12 4.4.8]
    catches: [short-identification, long-value, unsigned-value]
    valid: [body, values, size, data_type]
  - id: answer-length
    title: Puts at most 35 characters of values in an answer after M or V, and otherwise 75
    title_zh: M、V 命令的数据响应中数值不超过 35 个字符，其他不超过 75 个字符
    clause: [SDI-12 4.4, SDI-12 4.4.8]
    catches: long-data-answer
    when: last.sent is not none and (frame.seconds is defined or frame.values is defined) and frame.body is defined
    assert:
      that: >-
        frame.body | length <= 35 or (frame.body | length <= 75 and
        (last.sent.kind != 'data' or not (short_answers | default({}))[frame.address] | default(false)))
      message: "the values take {{ frame.body | length }} characters"
    save:
      short_answers: >-
        {{ short_answers | default({}) | merge({frame.address: last.sent.kind in ['measure', 'verify']}
        if frame.seconds is defined and not last.sent.metadata else {}) }}
  - id: response-time
    title: Starts every answer 8.33 to 15 ms after the command
    title_zh: 每个响应均在命令结束后 8.33 ms 至 15 ms 内开始
    clause: [SDI-12 7.0 marking before answer, SDI-12 7.0]
    kind: timing
    catches: [answers-late, answers-just-late, answers-early, answers-just-early]
    when: previous is not none and previous.command is defined
    after: {min: 8.33ms, max: 15ms, tolerance: 0.4ms}
  - id: character-gap
    title: Leaves at most 1.66 ms between the characters of an answer
    title_zh: 响应的字符间隔不超过 1.66 ms
    clause: SDI-12 7.0 character gap
    kind: timing
    catches: [long-character-gap, character-gap-just-long]
    # The lines of a longer text may be 150 ms apart (4.4.13.1).
    when: frame.lines is not defined
    gap: {max: 1.66ms}
  - id: bit-rate
    title: Sends at 1200 baud
    title_zh: 以 1200 bit/s 发送
    clause: SDI-12 4.1
    kind: timing
    needs: capture
    # The tolerance of 0.4 ms, on a character of 8.33 ms.
    bit_rate: 4.8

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
      - {use: ask, with: {to: "?", command: "", shape: '{{ a }}\r\n', meaning: "?! is answered with the address alone"}}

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
          meaning: the answer is the address, two digits of version, 8 + 6 + 3 characters and at most 13 more
      - note: "SDI-12 {{ answer.version / 10 }}, {{ answer.vendor | trim }} {{ answer.model | trim }} {{ answer.firmware }}"

  - id: change-address
    title: Answers at a new address, and there only, after aAb!
    title_zh: 执行更改地址命令 aAb! 后只响应新地址
    clause: SDI-12 4.4.4
    writes: true
    catches: [forgets-new-address, accepts-any-address]
    steps:
      - use: ask
        with: {command: "A{{ spare }}", may_lack: true, shape: '[{{ a }}{{ spare }}]\r\n', meaning: the answer is the new or the old address}
      - save: {confirmed: "{{ answer }}"}
      - wait: 1001ms
      - when: confirmed is none or confirmed.address == a
        then:
          - use: acknowledge
          - skip: the sensor's address cannot be changed by command
      - {use: acknowledge, with: {to: "{{ spare }}"}}
      - {use: unanswered, with: {command: ""}}
      - {use: acknowledge, with: {to: "{{ spare }}"}}
    finally:
      - wait: {for: "{{ '20ms' if confirmed is defined else '1001ms' }}", discard: true}
      - {use: probe, with: {to: "{{ spare }}", command: "A{{ a }}"}}
      - wait: {for: 1001ms, discard: true}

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
    title: "Answers each of a{{ item.letters }}0! to a{{ item.letters }}9!, with values or with none"
    title_zh: "响应连续测量命令 a{{ item.letters }}0! 至 a{{ item.letters }}9!，不支持时不带数值"
    clause: "{{ item.clause }}"
    requires: {that: version >= item.since, message: the sensor states an older version}
    catches: "{{ item.catches }}"
    steps:
      - save: {order: {kind: continuous, with_crc: "{{ item.letters == 'RC' }}"}}
      - repeat: 10
        steps: {use: read-values, with: {command: "{{ item.letters }}{{ index }}"}}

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
      - assert: {that: started.count == plain, message: "aM! gives {{ plain }} value(s) and aMC! {{ started.count }}"}

  - id: data-kept
    title: Gives the same data again, also after standby and another command
    title_zh: 数据保留至下一次测量，待机或执行其他命令后仍可重复读取
    clause: SDI-12 4.4.5
    catches: data-read-once
    steps:
      - {use: start, with: {command: M}}
      - use: await-data
      - {use: read-values, with: {command: D0}}
      - save: {first: "{{ answer.body }}"}
      - wait: 150ms
      - use: acknowledge
      - {use: read-values, with: {command: D0}}
      - assert: {that: answer.body == first, message: "aD0! gave `{{ first }}`, and then `{{ answer.body }}`"}

  - id: no-more-data
    title: Answers with its address alone when asked for data beyond the last value
    title_zh: 数值已全部返回后，对后续数据命令只返回地址
    clause: SDI-12 4.4.8
    level: should
    catches: repeats-last-values
    steps:
      - {use: measurement, with: {command: M}}
      - when: groups_read == 10
        skip: the values fill aD0! to aD9!
      - {use: ask, with: {command: "D{{ groups_read }}", shape: '{{ a }}\r\n', meaning: all the values have been read}}

  - id: no-service-request-at-once
    title: Sends no service request after announcing 0 seconds
    title_zh: 声明测量时间为 0 秒时不发送服务请求
    clause: SDI-12 4.4.6
    catches: needless-service-request
    steps:
      - save: {found: false}
      - for_each: "['V', 'M', 'M1', 'M9'] if version >= 12 else ['V', 'M']"
        as: command
        steps:
          - when: not found
            then:
              - use: start
              - use: await-data
              - save: {found: "{{ started.seconds == 0 }}"}
      - when: not found
        skip: every measurement that was tried takes time
      - silence: "{{ device.response_timeout }}"
      - use: acknowledge

  - id: break-aborts-measurement
    title: Aborts a measurement on a break, and then has no data
    title_zh: 测量期间收到中断信号即中止测量，此后不返回数据
    clause: SDI-12 4.4.5.1
    catches: break-does-not-abort
    steps:
      - {use: start-slow, with: {command: M}}
      - break: {min: 15ms, save: abort}
      # A service request that was on its way before the sensor could know of the break proves nothing.
      - expect: {text: "{{ a }}\r\n", optional: true, timeout: 30ms, save: request}
      - when: request is not none
        skip: the measurement was over before a break could abort it
      - silence: {for: "{{ 1000 * started.seconds + 50 }}ms", since: started}
      - use: no-data

  - for_each:
      - {id: break, what: a break, zh: 中断信号, catches: break-aborts-concurrent}
      - {id: other-address, what: a command for another sensor, zh: 发给其他传感器的命令, catches: [other-address-aborts-concurrent, break-aborts-concurrent]}
    id: "concurrent-survives-{{ item.id }}"
    title: "Goes on with a concurrent measurement after {{ item.what }}"
    title_zh: "并发测量不因{{ item.zh }}而中止"
    clause: SDI-12 4.4.7
    requires: {that: version >= 12, message: the sensor states an older version}
    catches: "{{ item.catches }}"
    steps:
      - {use: start-slow, with: {command: C}}
      - when: item.id == 'break'
        then: {break: 15ms}
        else: {use: unanswered, with: {to: "{{ spare }}", command: ""}}
      - silence: {for: "{{ 1000 * started.seconds + 0.4 }}ms", since: started}
      - use: collect

  - id: command-aborts-concurrent
    title: Aborts a concurrent measurement on a command for itself, and then has no data
    title_zh: 并发测量期间收到发给自己的命令即中止测量，此后不返回数据
    clause: SDI-12 4.4.7.1
    level: should
    requires: {that: version >= 12, message: the sensor states an older version}
    catches: command-does-not-abort
    steps:
      - {use: start-slow, with: {command: C}}
      - use: acknowledge
      - silence: {for: "{{ 1000 * started.seconds + 50 }}ms", since: started}
      - use: no-data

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
          - assert: {that: answer.size == 0 and answer.data_type == 0, message: the packet after the last is not the empty one}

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
                  message: "a{{ subject }}! announces {{ real }} value(s), and aI{{ subject }}! {{ started.count }}"

  - id: identify-measures-nothing
    title: Does not measure, or lose its data, on aIM!
    title_zh: 执行 aIM! 时不启动测量，也不丢失已有数据
    clause: [SDI-12 6.0, SDI-12 4.4.5]
    requires: {that: version >= 14, message: the sensor states an older version}
    catches: metadata-measures
    steps:
      - {use: measurement, with: {command: M}}
      - {use: read-values, with: {command: D0}}
      - save: {first: "{{ answer.body }}"}
      - {use: start, with: {command: IM}}
      - silence: "{{ 1000 * started.seconds + 50 }}ms"
      - {use: read-values, with: {command: D0}}
      - assert: {that: answer.body == first, message: "aD0! gave `{{ first }}` before aIM!, and `{{ answer.body }}` after"}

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
                  meaning: "a{{ subject }}! has {{ count }} value(s): each is described as `,name,unit;`, and no other is"
              - assert: {that: answer.body | length <= 75, message: the description is longer than 75 characters}

  - id: extended-commands
    title: Answers its extended commands with its address first and CR LF last
    title_zh: 扩展命令的响应以地址开始、以 CR LF 结束
    clause: [SDI-12 4.4.13, SDI-12 4.4.13.1]
    requires: {that: device.extended_commands, message: the device file lists no extended_commands}
    catches: wrong-address-in-answer
    steps:
      - for_each: device.extended_commands
        as: command
        steps:
          - {use: ask, with: {shape: '{{ a }}([ -\x7F]*\r\n|\x02([ -~]{0,75}\r\n)+\x03)'}}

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
      - for_each: [M10, D, A$]
        as: command
        steps: {use: unanswered}
      - use: acknowledge

  - id: bad-parity-ignored
    title: Stays silent on a command with a parity error
    title_zh: 不响应有奇偶校验错误的命令
    clause: SDI-12 4.1
    level: should
    needs: parity
    catches: accepts-bad-parity
    steps:
      - for_each: [0, 1, 2]
        as: position
        steps:
          - use: acknowledge
          - send: {text: "{{ a }}I!", damage: {parity: "{{ position }}"}}
          - silence: "{{ device.response_timeout }}"
      - use: acknowledge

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

  - id: answers-in-time
    title: Starts its answer within 15 ms
    title_zh: 在 15 ms 内开始响应
    clause: SDI-12 7.0
    kind: timing
    catches: [answers-late, answers-just-late]
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}I!", after: {min: 10ms, max: 87ms}}
      - expect:
          event: any
          after: {max: 15ms, tolerance: 0.4ms}

  - id: marks-before-answering
    title: Leaves 8.33 ms of marking before its answer
    title_zh: 响应前保持 8.33 ms 传号
    clause: SDI-12 7.0 marking before answer
    kind: timing
    catches: [answers-early, answers-just-early]
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}I!", after: {min: 10ms, max: 87ms}}
      - expect:
          event: any
          after: {min: 8.33ms, tolerance: 0.4ms}

  - id: service-request-in-time
    title: Ends its service request within the time that it announced
    title_zh: 在所声明的时间内发送完服务请求
    clause: SDI-12 4.4.6
    kind: timing
    catches: [measures-late, measures-just-late, no-service-request]
    steps:
      - {use: start-slow, with: {command: M}}
      - use: await-data
      - measure: {name: service request, from: started, to: request.wire.end, max: "{{ started.seconds }}s", tolerance: 0.4ms}

  - id: accepts-character-gaps
    title: Takes a command with 1.66 ms between its characters
    title_zh: 接受字符间隔为 1.66 ms 的命令
    clause: SDI-12 7.0 character gap
    kind: timing
    needs: paced
    catches: intolerant-of-gaps
    steps:
      - use: acknowledge
      - save: {gap: "{{ [1.66 - slack, 1] | max }}ms"}
      - send:
          text: "{{ a }}I!"
          after: {min: 10ms, max: 87ms}
          pause: [{at: 1, aim: "{{ gap }}", max: 1.66ms}, {at: 2, aim: "{{ gap }}", max: 1.66ms}]
      - expect: {fields: {address: "{{ a }}"}}

  - id: wakes-on-break
    title: Wakes on a break of 12 ms
    title_zh: 可被 12 ms 的中断信号唤醒
    clause: SDI-12 7.0 break detection
    kind: timing
    needs: break
    catches: needs-long-break
    steps:
      - wait: 150ms
      # The tolerance is the sensor's. A break that came out much longer would prove nothing.
      - break: {min: 12.4ms, max: "{{ 12.4 + 4 * slack }}ms", save: waking}
      - {use: ask, with: {command: "", tries: "{{ [sequence[1], sequence[1], sequence[2]] }}"}}

  - id: short-spacing-is-no-break
    title: Does not wake on spacing shorter than 6.5 ms
    title_zh: 短于 6.5 ms 的空号不被当作中断信号
    clause: SDI-12 7.0 break detection
    kind: timing
    needs: break
    catches: wakes-on-short-spacing
    steps:
      - wait: 150ms
      - {use: probe, with: {command: "", tries: "{{ sequence[2:] }}"}}
      - when: answer is not none
        skip: the sensor answers without any break
      - break: {aim: "{{ [6.099 - slack, 4] | max }}ms", max: 6.099ms}
      - {use: unanswered, with: {command: "", sequence: "{{ [sequence[1], sequence[1], sequence[2]] }}"}}
      - use: acknowledge

  - id: waits-for-marking
    title: Looks for its address only after 8.33 ms of marking
    title_zh: 检测到 8.33 ms 传号后才查找地址
    clause: SDI-12 7.0 marking before address
    kind: timing
    needs: [paced, break]
    catches: [marking-just-short, answers-command-tail]
    steps:
      - use: acknowledge
      - break: 15ms
      - send: {text: "{{ a }}!", after: {aim: "{{ [7.929 - slack, 4] | max }}ms", max: 7.929ms}}
      - silence: "{{ device.response_timeout }}"
      - use: acknowledge

  - id: listens-after-marking
    title: Takes a command after 8.33 ms of marking
    title_zh: 传号持续 8.33 ms 后即可接收命令
    clause: [SDI-12 7.0 marking before address, SDI-12 7.0 release]
    # After a break a sensor may be deaf for 100 ms, so this follows its answer, where the standard is less plain.
    level: should
    kind: timing
    needs: paced
    catches: needs-long-marking
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}!", after: {min: 8.73ms, max: "{{ 8.73 + 4 * slack }}ms"}}
      - expect: {text: "{{ a }}\r\n"}

  - id: wakes-in-time
    title: Hears a command that starts 100 ms after the break
    title_zh: 能接收中断信号结束 100 ms 后开始的命令
    clause: SDI-12 7.0 wake
    kind: timing
    catches: [wakes-late, wakes-just-late]
    steps:
      - wait: 150ms
      - break: {min: 15ms, save: waking}
      # This command need not be heard: it keeps the line from being idle for 100 ms.
      - send: {text: "{{ a }}!", after: {min: 25ms, max: 40ms}}
      - expect: {text: "{{ a }}\r\n", optional: true, timeout: 30ms, save: early}
      - when: early is none
        then:
          - send: {text: "{{ a }}!", after: {min: 100.4ms, max: "{{ 100.4 + idle_slack }}ms", since: waking}}
          - expect: {text: "{{ a }}\r\n"}

  - for_each:
      - {id: 87ms, idle: 87.4, level: must, clause: SDI-12 7.1, catches: [sleeps-early, sleeps-just-before-87ms]}
      - {id: 100ms, idle: 99.599, level: should, clause: SDI-12 7.0 standby, catches: [sleeps-early, sleeps-just-early]}
    id: "awake-for-{{ item.id }}"
    title: "Takes a command without a break until the line has been idle for {{ item.id | replace('ms', ' ms') }}"
    title_zh: "线路空闲未满 {{ item.id | replace('ms', ' ms') }} 时无需中断信号即可接收命令"
    clause: "{{ item.clause }}"
    level: "{{ item.level }}"
    kind: timing
    catches: "{{ item.catches }}"
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}!", after: {aim: "{{ [item.idle - idle_slack, 50] | max }}ms", max: "{{ item.idle }}ms"}}
      - expect: {text: "{{ a }}\r\n"}

  - id: standby-when-idle
    title: Needs a break after 100 ms of marking
    title_zh: 传号持续 100 ms 后进入待机，须以中断信号唤醒
    clause: SDI-12 7.0 standby
    level: "{{ standby_level }}"
    kind: timing
    catches: [never-sleeps, sleeps-just-late]
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}!", after: "{{ 100.4 + (idle_slack if link.paced else 6 * idle_slack) }}ms"}
      - silence: "{{ device.response_timeout }}"
      - use: acknowledge

  - id: standby-after-other-address
    title: Needs a break after a command for another sensor
    title_zh: 收到其他地址后进入待机，须以中断信号唤醒
    clause: SDI-12 7.0 standby
    level: "{{ standby_level }}"
    catches: awake-after-other-address
    steps:
      - use: acknowledge
      - send: {text: "{{ spare }}!"}
      - silence: 30ms
      - send: {text: "{{ a }}!"}
      - silence: "{{ device.response_timeout }}"
      - use: acknowledge
