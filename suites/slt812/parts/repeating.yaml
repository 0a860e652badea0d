# How either end repeats what it began: a station a report, a centre a query.
#
# The including suite supplies `provokable` and these fragments: `provoke` saves such a frame as `first`, and
# `draft-reply` saves as `composed` the fields that answer the frame `to`.
format: 1

fragments:
  withhold:
    - use: provoke
    - retries:
        of: first
        match: {fields: {function: "{{ first.function }}", serial: "{{ first.serial }}"}}
        same: [station, elements]
        count: {min: 1, max: 3}
        quiet: "{{ past_retry }}"
        save: transmissions
    - assert:
        that: transmissions | length <= device.most_repeats + 1
        message: "the device repeated the frame three times, and 6.3.3.3 a) allows two; it is right for a device file with `most_repeats: 3`"
      cause: too many repeats
  repeated:
    - expect:
        fields: {function: "{{ first.function }}", serial: "{{ first.serial }}"}
        timeout: "{{ past_retry }}"
        message: a frame without a valid answer must be repeated
        save: again
  reply:
    - use: draft-reply
    - send: {fields: "{{ composed }}"}

cases:
  - id: repeats-at-most-twice
    title: "Repeats an unanswered frame with the same serial number, {{ 'twice' if device.most_repeats == 2 else 'three times' }} at most"
    title_zh: "收不到响应时以原流水号重发，最多重发 {{ device.most_repeats }} 次"
    clause: ["{{ repeat_clause }}", SL/T 812.1 6.3.3.3, SL/T 812.1 7.3.3.3.1 repeat]
    requires: {that: provokable, message: no function is claimed that it would repeat}
    catches: [no-retries, one-retry-too-many, renumbers-retry]
    steps:
      - use: withhold

  - id: repeats-after-timeout
    title: Repeats an unanswered frame when the system's timeout has run out
    title_zh: 超时等待时间到后重发
    clause: [SL/T 812.1 6.3.3.2 b, SL/T 812.1 6.3.3.3]
    kind: timing
    requires: {that: provokable, message: no function is claimed that it would repeat}
    catches: [retries-just-early, retries-just-late]
    steps:
      - use: provoke
      - {use: repeated, cause: too few repeats}
      - {use: reply, with: {to: "{{ again }}"}}
      - measure:
          name: the wait before the repeat
          from: first
          to: again
          min: "{{ device.response_timeout }}"
          max: "{{ device.response_timeout }}"
          tolerance: "{{ slack }}ms"

  - id: "repeats-after-{{ {'bad-checksum': 'damaged', 'other-address': 'foreign'}[item.id] | default(item.id) }}-answer"
    title: "Repeats a frame after an answer {{ item.title }}"
    title_zh: "响应帧{{ item.title_zh }}时按超时处理并重发"
    clause: [SL/T 812.1 6.3.3.2 b, SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 7.3.4.3.9 b]
    level: "{{ item.level }}"
    requires:
      - {that: provokable, message: no function is claimed that it would repeat}
      - {that: "item.id != 'other-address' or other_address", message: format II has no centre address}
    catches: ["{{ item.fault }}", no-retries]
    for_each: flaws
    steps:
      # First without any answer, which tells a device that never repeats from one that takes the invalid answer.
      - use: provoke
      - {use: repeated, cause: too few repeats}
      - {use: reply, with: {to: "{{ again }}"}}
      - use: provoke
      - {use: draft-reply, with: {to: "{{ first }}"}}
      - {use: put-invalid, with: {fields: "{{ composed }}", flaw: "{{ item.id }}"}}
      - {use: repeated, cause: "{{ item.id }} accepted"}
      - {use: reply, with: {to: "{{ again }}"}}

  - id: fcb-counts-down
    title: Counts FCB down with each repeat
    title_zh: 每次重发时 FCB 减 1
    clause: SL/T 812.1 7.3.4.3.4 c
    requires:
      - {that: provokable, message: no function is claimed that it would repeat}
      - {that: not format1, message: the device does not use format II}
    catches: keeps-fcb
    steps:
      - use: withhold
      - save: {counts: "{{ transmissions | map(attribute='fcb') | list }}"}
      - assert:
          that: counts == range(first.fcb, first.fcb - (counts | length), -1) | list
          message: "FCB went {{ counts | join(', ') }}; it must fall by 1 with each repeat"
