format: 1
suite: sdi12/sensor
title: SDI-12 version 1.4 sensor
title_zh: SDI-12 V1.4 传感器
protocol: sdi12
role: sensor
simulator: sdi12-sensor
clauses: clauses.yaml
readings: standby
include: [exchanges.yaml, asking.yaml, sensor/keeping.yaml, sensor/identity.yaml, sensor/measuring.yaml, sensor/metadata.yaml, sensor/ignoring.yaml, sensor/timing.yaml,
          sensor/observed.yaml]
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
  slack: "{{ 0 if link.exact else 0.02 + 4 * link.latency_ms + 30 * link.drift if link.pod else 0.5 + link.latency_ms }}"
  # The same for the idle line, which a program at the far end of a pseudo-terminal times by its own schedule.
  idle_slack: "{{ 0 if link.exact else 0.02 + 4 * link.latency_ms + 250 * link.drift if link.pod else 5 + 2 * link.latency_ms }}"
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
  - {name: data-after-abort, tolerates: keeps-data-after-abort, warns: [no-data-after-abort, command-aborts-concurrent]}
  # Its service request follows its announcement at once.
  - {name: done-at-once, device: {simulation: {measurement_time: 40ms}}, warns: [command-aborts-concurrent]}
  - name: a data sheet
    device:
      changes_address: true
      measurements: [{command: M, values: 9, seconds: 1}, {command: C1, values: 12}, {command: V, values: 1}, {command: R0, values: 2}]
  - {name: a neighbour at 1, device: {alone: false}, neighbour: {address: 1}}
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
  - use: choose-spare

rules:
  - id: well-formed
    title: Ends each answer with CR LF, and gets its parity and any CRC right
    title_zh: 每个响应以 CR LF 结束，奇偶校验和 CRC 正确
    clause: [SDI-12 4.1, SDI-12 4.4, SDI-12 4.4.12.1, SDI-12 4.4.12.2]
    clause_if:
      SDI-12 4.4.12.1: "frame.crc | default(none) or 'checksum' in frame.problems"
      SDI-12 4.4.12.2: "frame.crc | default(none) or 'checksum' in frame.problems"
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
  - id: answers-under-the-address
    title: Answers every command under the address that was asked
    title_zh: 每个响应均使用被请求的地址
    clause: SDI-12 4.3
    catches: wrong-address-in-answer
    on: answer
    # In a run, other cases judge an answer to another's command. An address alone may be a service request.
    when: >-
      (link.captured or request.address == device.address) and request.address != '?' and request.kind != 'change-address'
      and (frame.body | default(true) or request.kind == 'acknowledge')
    echoes: address

  - id: answer-length
    title: Puts at most 35 characters of values in an answer after M or V, and otherwise 75
    title_zh: M、V 命令的数据响应中数值不超过 35 个字符，其他不超过 75 个字符
    clause: [SDI-12 4.4, SDI-12 4.4.8]
    catches: long-data-answer
    when: last.sent is not none and (frame.seconds is defined or frame.values is defined) and frame.body is defined
    assert:
      that: frame.body | length <= 35 or (frame.body | length <= 75 and (last.sent.kind != 'data' or frame.address not in session.short_answers))
      message: "the values take {{ frame.body | length }} characters; the limit is 35 after M or V, and otherwise 75"
  - id: response-time
    title: Starts every answer 8.33 to 15 ms after the command
    title_zh: 每个响应均在命令结束后 8.33 ms 至 15 ms 内开始
    clause: [SDI-12 7.0 marking before answer, SDI-12 7.0]
    kind: timing
    cause: response time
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
