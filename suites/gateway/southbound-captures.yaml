# What a capture shows of a gateway's responses to its sensors. In a run, cases provoke each of these and judge it.
#
# A radio link loses frames on either side of the tap, so these rules judge only a response that directly follows its frame.
format: 1
include: exchanges.yaml

rules:
  - id: each-response-fits
    title: Gives each response the type that its packet calls for, and a fragment's SSEQ and PSEQ
    title_zh: 每个响应的报文类型与原报文相符，分片应答的 SSEQ 和 PSEQ 与分片一致
    clause: [gateway table 5-4, gateway table 5-17]
    clause_if: {gateway table 5-17: request.fragmented}
    captures_only: true
    on: answer
    when: &follows >-
      previous.hex == request.hex and frame.sensor_id == request.sensor_id
      and frame.wire.start.latest_ms - request.wire.end.earliest_ms < device.response_timeout | ms
    assert:
      - that: frame.type == ('fragment-response' if request.fragmented else request.type ~ '-response')
        message: "it answered a packet of the type {{ request.type | words }} with {{ frame.type | words }}"
      - that: >-
          not request.fragmented or frame.fragment.flag != 'right'
          or [frame.fragment.unit, frame.fragment.piece] == [request.fragment.unit, request.fragment.piece]
        message: a sound fragment must be acknowledged as right, with its SSEQ and PSEQ

  - id: each-priority-answered
    title: Acknowledges every fragment at the fragment's priority
    title_zh: 每个分片应答的 Priority 均与分片一致
    clause: gateway table 5-17
    level: should
    captures_only: true
    on: answer
    match: {fields: {type: fragment-response}, where: request.fragmented}
    when: *follows
    assert: {that: frame.fragment.high_priority == request.fragment.high_priority, message: the acknowledgement has another priority than its fragment}

  # The next two only warn: a frame may be damaged or lost at the tap alone.
  - id: no-damaged-packet-accepted
    title: Answers no frame with success if its CRC is wrong
    title_zh: 对 CRC 错误的报文均不响应成功
    clause: gateway check
    level: should
    captures_only: true
    match: &response {fields: {type: {one_of: [data-response, alarm-response, file-response]}, status: 255}}
    when: previous is not none and previous.wire.direction == 'sent' and previous.sensor_id | default(none) == frame.sensor_id
    assert: {that: "'checksum' not in previous.problems", message: "a frame with {{ 'a wrong CRC' | words }} got a response that does not say failure"}

  - id: each-packet-answered-once
    title: Gives no response twice in a row
    title_zh: 不连续两次发送同一响应
    clause: gateway table 5-4
    level: should
    captures_only: true
    on: unasked
    match: *response
    when: previous is not none and last.sent is not none and not last.sent.problems
    assert: {that: previous.hex != frame.hex, message: it answered although no request was waiting for an answer}
