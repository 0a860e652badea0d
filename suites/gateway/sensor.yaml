# The specification defines the answers but not what a sensor does on them, so those cases are `should`.
format: 1
suite: gateway/sensor
title: Substation IoT sensor, towards its gateway
title_zh: 变电站物联网传感器
protocol: gateway-sensor
role: sensor
simulator: gateway-sensor
clauses: clauses.yaml
include: [packet-types.yaml, exchanges.yaml, sensor-captures.yaml]
readings: [fragment_size_order, fragment_limit_counts, fragment_response_flagged]
links:
  main: serial://?baud=115200&frame=8N1
timeout: "{{ device.response_timeout }}"
frame_timeout: 50ms
unasked: allow

actions:
  report: {summary: Send one data packet, unprompted: "{{ device.report_interval }}"}
  send-alarm: {summary: Send one alarm}
  send-small-file: {summary: Send a file that needs no fragments}
  send-large-file: {summary: Send a file of more than 1400 bytes}
  send-waveform: {summary: Send a data packet of more than 1400 bytes}

selftest:
  - name: declared
    links: {main: "udp-listen://"}
    device:
      sensor_id: {manufacturer: 3009, version_letter: a, version_number: 1, serial: 103012}
      parameters: [180, 7, 15000]
      retries: 3
      fragment_size_order: high-first
      fragment_limit_counts: frame
      fragment_response_flagged: true
  - name: plausible
    device:
      parameters: [1, 38, 2]
      plausible: [{parameter: 38, min: -40, max: 85}, {parameter: 2, min: 0, max: 100}]
  - {name: reports-only, device: {packet_types: [data]}}
  - name: every-second
    device: {report_interval: 1s, response_timeout: 300ms, retries: 2, simulation: {unprompted: true}}

vars:
  # A frame gives its problems by their codes, and a reassembled unit in words.
  kind: data
  accept: true
  # What a PDF, a JPEG and a PNG have at their start, by their types in table 5-13.
  file_marks: {"4": "255044462D", "6": FFD8FF, "7": "89504E47"}
  patience: "{{ (device.response_timeout | ms) * 1.5 }}ms"

# Whatever else the sensor sends meanwhile is accepted.
serve:
  - name: routine
    match: {fields: {type: {one_of: [data, alarm, file]}}}
    steps: [{use: answer, with: {accept: true}}]

fragments:
  # Saves the answer to `frame` as `reply`: one that accepts it, or refuses it.
  compose:
    - save: {reply: {sensor_id: "{{ frame.sensor_id }}", count: "{{ frame.count }}"}}
    - when: not frame.fragmented
      save: {reply: "{{ reply | merge({'type': frame.type ~ '-response', 'status': 255 if accept else 0}) }}"}
    - when: frame.fragmented
      save:
        reply: >-
          {{ reply | merge({'type': 'fragment-response', 'fragmented': device.fragment_response_flagged,
             'fragment': frame.fragment | merge({'flag': 'right' if accept else 'wrong', 'data': none})}) }}

  answer:
    - use: compose
    - send: {fields: "{{ reply }}"}

  # Accepts whatever the sensor is still repeating, so that the next frame is a first attempt.
  settle: [{wait: "{{ patience }}"}]

  prompt:
    - action: "{{ what if what == 'report' else 'send-' ~ what }}"
    - expect: {fields: {type: "{{ kind }}"}, save: first}
      cause: "{{ kind }} not sent"

  # Accepts `frame` and any further fragments of its unit, and saves all of it as `whole`.
  finish:
    - use: answer
    - save: {whole: "{{ frame }}", pieces: ["{{ frame.hex }}"]}
    - when: frame.fragmented
      then:
        - when: frame.fragment.flag in ['first', 'next']
          repeat: 20000
          until: frame.fragment.flag == 'last'
          steps:
            - expect: {fields: {type: "{{ kind }}", fragmented: true}, message: a unit must go on to its last fragment}
            - use: answer
            - {save: {pieces: "{{ pieces + [frame.hex] }}"}, when: frame.hex not in pieces}
        - save: {whole: "{{ protocol.reassemble(pieces) }}"}

  received: [{use: prompt}, {use: finish}]

  # Answers with the `flaw`: a wrong byte of the CRC, or the name of a field that is another's. The frame must come again.
  not-taken:
    - use: settle
    - use: prompt
    - use: compose
    - when: flaw in first.sensor_id
      save: {reply: "{{ reply | merge({'sensor_id': first.sensor_id | merge({flaw: first.sensor_id[flaw] | bit_xor(2)})}) }}"}
    - when: flaw in ['unit', 'piece']
      then:
        - {when: not first.fragmented, then: [{use: finish}, {skip: the file was not in fragments}]}
        - save: {reply: "{{ reply | merge({'fragment': reply.fragment | merge({flaw: reply.fragment[flaw] | bit_xor(2)})}) }}"}
    - when: flaw == 'type'
      save: {reply: "{{ reply | merge({'type': 'alarm-response' if kind == 'data' else 'data-response', 'fragmented': false, 'fragment': none, 'status': 255}) }}"}
    - when: flaw in ['crc-low', 'crc-high']
      then: {send: {fields: "{{ reply }}", damage: {flip: "{{ -1 if flaw == 'crc-low' else -2 }}"}}}
      else: {send: {fields: "{{ reply }}"}}
    - expect: {hex: "{{ first.hex }}", timeout: "{{ patience }}", message: "the frame should come again after an answer whose {{ 'CRC' if 'crc' in flaw else flaw | replace('_', ' ') | words }} is wrong"}
    - use: finish

rules:
  - id: crc
    title: Every frame has a right CRC
    title_zh: 每帧 CRC 正确
    clause: gateway check
    catches: [swapped-checksum]
    valid: [checksum]

  - id: frame-length
    title: Every frame has the content that its count and lengths announce
    title_zh: 报文内容与参量个数及长度字段一致
    clause: [gateway table 5-4, gateway table 5-7, gateway table 5-10]
    clause_if: {gateway table 5-10: "frame.type | default('') == 'alarm'"}
    catches: [wrong-count]
    valid: [length]

  - id: sensor-id
    title: The sensor id has a version letter from a to z
    title_zh: 传感器 ID 的版本标签为 a 至 z
    clause: gateway table 5-5
    catches: [no-version-letter]
    valid: [sensor_id]

  - id: same-id
    title: Every frame has the sensor id of its device file
    title_zh: 每帧的传感器 ID 均与设备文件一致
    clause: gateway table 5-5
    requires: {that: device.sensor_id, message: the device file declares no sensor_id}
    catches: [wrong-id]
    match: {}
    assert: {that: frame.sensor_id == device.sensor_id, message: "the id is {{ frame.hex[:12] }}, of the manufacturer {{ frame.sensor_id.manufacturer }} and the serial {{ frame.sensor_id.serial }}; the device file gives another"}

  - id: parameters
    title: Every parameter has a defined type, and the length and values of that type
    title_zh: 参量的类型、长度和取值符合参量类型表
    clause: gateway parameter table
    catches: [reserved-parameter, wrong-parameter-length, undefined-state]
    match: {fields: {type: {one_of: [data, alarm]}, fragmented: false}}
    valid: [parameter_type, parameter_length, parameter_value]

  - id: at-most-1400-bytes
    title: Sends no more than 1400 bytes in one piece
    title_zh: 超过 1400 字节的数据分片传输
    clause: gateway fragment indicator
    catches: [never-fragments]
    valid: [size]

cases:
  - id: reports
    title: Sends a data packet
    title_zh: 上报监测数据报文
    clause: gateway table 5-6
    catches: [sends-responses]
    steps: [{use: received, with: {what: report}}]

  - id: declared-id
    title: Has the sensor id of its device file
    title_zh: 传感器 ID 与设备文件一致
    clause: gateway table 5-5
    requires: {that: device.sensor_id, message: the device file declares no sensor_id}
    catches: [wrong-id]
    steps:
      - {use: received, with: {what: report}}
      - assert: {that: first.sensor_id == device.sensor_id, message: "the id is {{ first.hex[:12] }}, of the manufacturer {{ first.sensor_id.manufacturer }} and the serial {{ first.sensor_id.serial }}; the device file gives another"}

  - id: declared-parameters
    title: Reports the parameters of its device file
    title_zh: 上报的参量与设备文件一致
    clause: gateway table 5-7
    requires: {that: device.parameters, message: the device file declares no parameters}
    catches: [missing-parameter]
    steps:
      - {use: received, with: {what: report}}
      - save: {codes: "{{ whole.parameters | default([]) | map(attribute='code') | list }}"}
      - assert: {that: codes == device.parameters, message: "it reports the types {{ codes | join(', ') }}; the device file says {{ device.parameters | join(', ') }}"}

  - id: plausible-values
    title: Reports values that its device file calls plausible
    title_zh: 上报的参量值在设备文件给出的合理范围内
    clause: [gateway table 5-7, gateway parameter table]
    requires: {that: device.plausible, message: the device file declares no plausible values}
    catches: [reversed-floats, battery-above-full]
    steps:
      - {use: received, with: {what: report}}
      - for_each: device.plausible
        as: limits
        steps:
          - save: {found: "{{ whole.parameters | default([]) | selectattr('code', 'eq', limits.parameter) | list }}"}
          - {inconclusive: "the report has no parameter {{ limits.parameter }}", when: not found}
          - for_each: found
            as: one
            steps:
              # What is no number, such as NaN, has no value.
              - save: {value: "{{ one.value | default(none) }}"}
              - for_each: "value if value is sequence else [value]"
                as: sample
                steps:
                  - assert:
                      - that: sample is number and sample >= limits.min and sample <= limits.max
                        message: "parameter {{ one.code }} is {{ sample }}, and the device file calls {{ limits.min }} to {{ limits.max }} plausible"
                      # A round number with its bytes reversed is next to zero, and so within most ranges.
                      - that: sample == 0 or sample | abs > 1e-30
                        message: "parameter {{ one.code }} is {{ one.data }}, which no sensor measures; a float is sent low byte first"

  # The specification does not say how often a sensor measures.
  - id: acquisition-time-advances
    title: Gives a later report a later acquisition time
    title_zh: 数据采集时间随时间推进
    clause: gateway parameter table
    level: should
    kind: timing
    requires: {that: "1 in (device.parameters or [])", message: the device file does not list parameter 1}
    catches: [frozen-time]
    steps:
      - save: {times: []}
      - repeat: 2
        steps:
          - {wait: "{{ (device.report_interval | ms) + 1000 }}ms", when: index == 1}
          - {use: received, with: {what: report}}
          - save: {times: "{{ times + whole.parameters | default([]) | selectattr('code', 'eq', 1) | selectattr('value', 'number') | map(attribute='value') | list }}"}
      - {inconclusive: "the report has no parameter {{ 1 }}", when: times | length < 2}
      - assert: {that: "times[-1] > times[0]", message: "the acquisition time is {{ times[0] }} in one report, and {{ times[-1] }} in a later one"}

  - id: alarm
    title: An alarm has the parameters of a data packet, in the same order
    title_zh: 告警报文的参量个数和顺序与监测数据一致
    clause: [gateway table 5-9, gateway table 5-10]
    requires: {that: "'alarm' in device.packet_types", message: &undeclared the device file leaves this out of packet_types}
    catches: [alarm-as-data, alarm-reordered]
    steps:
      - {use: received, with: {what: alarm, kind: alarm}}
      - save: {alarmed: "{{ whole.parameters | default([]) | map(attribute='code') | list }}"}
      - {use: received, with: {what: report}}
      - save: {reported: "{{ whole.parameters | default([]) | map(attribute='code') | list }}"}
      - assert: {that: alarmed == reported, message: "the alarm has the types {{ alarmed | join(', ') }}, and the report {{ reported | join(', ') }}; they must be the same"}

  - id: "{{ item.what }}"
    title: "{{ item.title }}"
    title_zh: "{{ item.zh }}"
    clause: "{{ item.clause }}"
    requires: {that: item.kind in device.packet_types, message: *undeclared}
    catches: "{{ item.faults }}"
    for_each:
      - what: small-file
        kind: file
        title: A file has a defined type and a name padded with 0
        zh: 文件报文的类型合法，文件名以 0 补齐
        clause: [gateway table 5-12, gateway table 5-13]
        faults: [undefined-file-type, name-padded-with-spaces, mislabelled-file]
      - what: large-file
        kind: file
        title: A long file comes in numbered fragments that make a whole file
        zh: 大文件分片传输，分片可重组为完整文件
        clause: [gateway table 5-15, gateway table 5-13, gateway fragment indicator]
        faults: [never-fragments, all-fragments-first, skips-piece-numbers, unit-changes, undefined-file-type]
      - what: waveform
        kind: data
        title: Long data comes in numbered fragments that make whole parameters
        zh: 长监测数据分片传输，分片可重组为完整参量
        clause: [gateway table 5-15, gateway table 5-6]
        faults: [never-fragments, skips-piece-numbers]
    steps:
      - {use: received, with: {what: "{{ item.what }}", kind: "{{ item.kind }}"}}
      - when: first.fragmented
        assert: {that: not whole.problems, message: "{{ whole.problem_messages[0] | words }}"}
      - when: not first.fragmented
        assert: {that: not whole.problems, message: "the frame departs from the tables in its {{ whole.problems | map('replace', '_', ' ') | words }}"}
        cause: "frame {{ whole.problems | first | default('') }}"
      - when: whole.file is defined and whole.file.type | string in file_marks
        assert:
          that: "file_marks[whole.file.type | string] in whole.file.data[:2048]"
          message: "the file has the type {{ whole.file.type }} of table 5-13, and does not begin as such a file does"
      - {skip: what the sensor sent was short enough for one frame, when: item.what != 'small-file' and not first.fragmented}

  - id: new-unit-number
    title: Gives the next unit another SSEQ
    title_zh: 新的业务数据单元使用新的 SSEQ
    clause: gateway table 5-15
    level: should
    requires: {that: "'file' in device.packet_types", message: *undeclared}
    catches: [constant-unit]
    steps:
      - save: {what: large-file, kind: file}
      - use: received
      - save: {earlier: "{{ first }}"}
      - use: received
      - {skip: the files were not in fragments, when: not (earlier.fragmented and first.fragmented)}
      - assert: {that: first.fragment.unit != earlier.fragment.unit, message: "both units have SSEQ {{ first.fragment.unit }}; each should have its own"}

  - id: accepted-{{ item.name }}-not-repeated
    title: Does not repeat a{{ 'n' if item.name == 'alarm' else '' }} {{ item.name }} packet that was accepted
    title_zh: "{{ item.zh }}被确认成功后不再重发"
    for_each: &answers
      - {name: data, what: report, kind: data, zh: 监测数据, clause: [gateway table 5-8]}
      - {name: alarm, what: alarm, kind: alarm, zh: 告警数据, clause: [gateway table 5-11]}
      - {name: file, what: small-file, kind: file, zh: 文件数据, clause: [gateway table 5-14]}
      - {name: fragment, what: large-file, kind: file, zh: 分片, clause: [gateway table 5-16, gateway table 5-17]}
    clause: "{{ item.clause }}"
    level: should
    # A report that comes by itself may be the same as the last one.
    requires:
      - &supported {that: "item.kind in device.packet_types and (item.name ~ '-response') in device.packet_types", message: *undeclared}
      - &rare {that: "device.report_interval | ms > 2 * (patience | ms)", message: a repeat cannot be told from the next report}
    cause: repeats what was accepted
    catches: [ignores-answer]
    steps:
      - {use: prompt, with: {what: "{{ item.what }}", kind: "{{ item.kind }}"}}
      - use: answer
      - silence: {for: "{{ patience }}", match: {hex: "{{ first.hex }}"}}

  - id: refused-{{ item.name }}-repeated
    title: Repeats a{{ 'n' if item.name == 'alarm' else '' }} {{ item.name }} packet that was refused
    title_zh: "{{ item.zh }}被应答失败后重发"
    for_each: *answers
    clause: "{{ item.clause }}"
    level: should
    requires: [*supported, *rare]
    cause: refusal not heeded
    catches: [ignores-refusal, hangs-on-refusal]
    steps:
      - save: {kind: "{{ item.kind }}"}
      - use: settle
      - {use: prompt, with: {what: "{{ item.what }}"}}
      - {use: answer, with: {accept: false}}
      - expect: {hex: "{{ first.hex }}", timeout: "{{ patience }}", message: a refused frame should come again}
      - use: answer
      - wait: "{{ (patience | ms) / 4 }}ms"

  - id: unanswered-{{ item.name }}-repeated
    title: Repeats a {{ item.name }} packet that has no answer, as often as its device file says
    title_zh: "{{ item.zh }}无应答时按声明的次数重发"
    for_each:
      - {name: data, what: report, kind: data, zh: 监测数据, clause: gateway table 5-8}
      - {name: fragment, what: large-file, kind: file, zh: 分片, clause: gateway table 5-16}
    clause: "{{ item.clause }}"
    level: should
    requires: &repeats [*supported, *rare, &retries {that: device.retries, message: the device file declares no retries}]
    catches: [no-retries]
    steps:
      - use: settle
      - serve: {name: routine, match: {}}
      - {use: prompt, with: {what: "{{ item.what }}", kind: "{{ item.kind }}"}}
      - retries: {match: {hex: "{{ first.hex }}"}, count: "{{ device.retries }}", quiet: "{{ patience }}"}

  - id: "{{ item.id }}-ignored"
    title: Does not take an answer {{ item.what }}
    title_zh: 不接受{{ item.zh }}的应答
    for_each:
      - {id: bad-checksum, what: with a wrong CRC, zh: CRC 错误, clause: gateway check, flaws: [crc-low, crc-high],
         faults: [accepts-bad-checksum, checks-half-the-checksum]}
      - {id: other-sensor, what: to another sensor, zh: 发给其他传感器, clause: gateway table 5-5,
         flaws: [serial, manufacturer, version_number], faults: [accepts-any-id, checks-serial-only]}
      - {id: other-type, what: to another type of packet, zh: 报文类型不符, clause: gateway table 5-8, flaws: [type], faults: takes-any-answer}
    clause: "{{ item.clause }}"
    level: should
    requires: [{that: "'data-response' in device.packet_types", message: *undeclared}, *rare, *retries]
    catches: "{{ item.faults }}"
    steps:
      - {for_each: item.flaws, as: flaw, steps: {use: not-taken, with: {what: report}}}

  - id: invalid-{{ item.name }}-answer-ignored
    title: Does not take an answer to its {{ item.name }} packet that is damaged, or meant for another
    title_zh: "{{ item.zh }}的应答 CRC 错误或对象不符时不予接受"
    for_each:
      - {name: alarm, what: alarm, kind: alarm, zh: 告警数据, clause: gateway table 5-11, flaws: [type]}
      - {name: file, what: small-file, kind: file, zh: 文件数据, clause: gateway table 5-14, flaws: [type]}
      - {name: fragment, what: large-file, kind: file, zh: 分片, clause: gateway table 5-17, flaws: [unit, piece]}
    clause: ["{{ item.clause }}", gateway check]
    level: should
    requires: *repeats
    catches: [accepts-bad-checksum, accepts-any-id, takes-any-answer]
    steps:
      - for_each: "['crc-low', 'serial'] + item.flaws"
        as: flaw
        steps: {use: not-taken, with: {what: "{{ item.what }}", kind: "{{ item.kind }}"}}
