# What a capture shows of a sensor's packets. In a run, cases provoke each of these.
#
# A tap on a radio link misses frames, so what rests on the frame before counts only when it recurs.
format: 1

rules:
  - id: no-responses
    title: Does not send one response after another, which only a gateway may
    title_zh: 不连续发送只有网关才可发送的响应报文
    clause: gateway table 5-6
    captures_only: true
    match: {}
    # Otherwise the two ends may have been taken for one another.
    when: last.sent is none or last.sent.type | default('') | string is endingwith('-response')
    assert:
      that: frame.type | string is not endingwith('-response') or not follows_one | default(false)
      message: "it sends responses, which only a gateway does; if these are the gateway's frames, say so with `--channel`"
    save: {follows_one: "{{ frame.type | string is endingwith('-response') }}"}

  - id: alarms-in-order
    title: Orders the parameters of an alarm as in the data packet that has the same ones
    title_zh: 告警报文的参量顺序与含相同参量的监测数据一致
    clause: gateway table 5-9
    captures_only: true
    match: {fields: {type: {one_of: [data, alarm]}, fragmented: false}}
    when: frame.parameters is defined
    assert:
      that: >-
        [frame.sensor_id, frame.parameters | map(attribute='code') | sort] != earlier_set | default(none) or frame.type == earlier_type
        or frame.parameters | map(attribute='code') | list == earlier_order
      message: "an alarm and a report have the types {{ earlier_order | join(', ') }} in different orders; they must be the same"
    save:
      earlier_type: "{{ frame.type }}"
      earlier_order: "{{ frame.parameters | map(attribute='code') | list }}"
      earlier_set: "{{ [frame.sensor_id, earlier_order | sort] }}"

  - id: each-file-sound
    title: Every file in one frame has a defined type, begins as that type does, and has a name padded with 0
    title_zh: 每个单帧文件的类型合法且与内容相符，文件名以 0 补齐
    clause: gateway table 5-13
    captures_only: true
    match: {fields: {type: file, fragmented: false}}
    valid: [file_type, file_name]
    assert:
      that: frame.file is undefined or file_marks[frame.file.type | string] | default('') in frame.file.data[:2048]
      message: "the file has the type {{ frame.file.type }} of table 5-13, and does not begin as such a file does"

  - id: fragments-continue
    title: Follows an accepted fragment with the next PSEQ of the same SSEQ, not flagged as the first
    title_zh: 分片被确认后，下一分片 SSEQ 不变、PSEQ 加 1，且不标为首片
    clause: gateway table 5-15
    captures_only: true
    match: {fields: {fragmented: true, type: {one_of: [data, alarm, file]}}}
    when: session.open and frame.fragment is defined and [frame.sensor_id, frame.type, frame.fragment.high_priority] == session.stream and frame.hex != session.open.hex
    assert:
      that: >-
        misses | default(0) < 2 or (frame.fragment.flag in ['next', 'last']
        and [frame.fragment.unit, frame.fragment.piece] == [session.open.fragment.unit, session.open.fragment.piece + 1])
      message: >-
        SSEQ {{ session.open.fragment.unit }}, PSEQ {{ session.open.fragment.piece }} is followed by SSEQ {{ frame.fragment.unit }},
        PSEQ {{ frame.fragment.piece }}, flagged {{ frame.fragment.flag | words }}; expected the next fragment of the unit
    save:
      misses: >-
        {{ 0 if frame.fragment.flag == 'next' and [frame.fragment.unit, frame.fragment.piece] == [session.open.fragment.unit, session.open.fragment.piece + 1]
           else misses | default(0) + (frame.fragment.flag != 'last' or frame.fragment.piece != session.open.fragment.piece + 1 or frame.fragment.unit != session.open.fragment.unit) | int }}

  - id: units-renumbered
    title: Does not follow an accepted unit with another of the same SSEQ
    title_zh: 业务数据单元被确认后，下一单元不沿用其 SSEQ
    clause: gateway table 5-15
    level: should
    captures_only: true
    match: {fields: {fragmented: true, type: {one_of: [data, alarm, file]}}}
    when: session.done and frame.fragment is defined and frame.fragment.flag == 'first' and [frame.sensor_id, frame.type, frame.fragment.high_priority] == session.stream
    assert:
      that: frame.fragment.unit != session.done.fragment.unit or reuses | default(0) < 2
      message: "both units have SSEQ {{ frame.fragment.unit }}; each should have its own"
    save: {reuses: "{{ reuses | default(0) + 1 if frame.fragment.unit == session.done.fragment.unit else 0 }}"}

# The last fragment, once it is accepted, is `open` if its unit goes on, and otherwise `done`.
session:
  - from: device
    match: {fields: {fragmented: true, type: {one_of: [data, alarm, file]}}}
    when: frame.fragment is defined
    save: {sent: "{{ frame }}", stream: "{{ [frame.sensor_id, frame.type, frame.fragment.high_priority] }}", open: null, done: null}
  - from: peer
    match: {fields: {type: fragment-response}}
    when: >-
      session.sent and frame.fragment is defined and frame.fragment.flag == 'right'
      and [frame.sensor_id, frame.fragment.unit, frame.fragment.piece] == [session.sent.sensor_id, session.sent.fragment.unit, session.sent.fragment.piece]
    save:
      open: "{{ session.sent if session.sent.fragment.flag in ['first', 'next'] else none }}"
      done: "{{ session.sent if session.sent.fragment.flag == 'last' else none }}"
