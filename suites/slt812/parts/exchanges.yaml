# Which frame confirms or answers which, and what a capture shows of that. In a run, cases provoke each of these.
format: 1

exchanges:
  # A report, or the last of its packets. One in mode M1 gets no confirmation.
  - request:
      where: >-
        frame.function in range(0x30, 0x37) and frame.end | default('etx') == 'etx' and frame.mode | default(2) in [2, 3]
        and frame.divs | default(1) <= 1
    answer: {where: "frame.function in range(0x30, 0x37) and frame.end | default('') != 'enq' and frame.mode | default(2) != 4"}
    key: [station, function]
    overlap: true
    fits: frame.serial | default(none) == request.serial | default(none)
    refusal: {fields: {end: nak}}
    timeout: &timeout "{{ device.response_timeout }}"
    station: station
  # A centre's own frames have the serial number 0.
  - asker: centre
    request: {where: "frame.function >= 0x37 and (frame.end == 'enq' if frame.end is defined else frame.serial | default(none) == 0)"}
    answer: {where: frame.function >= 0x37}
    key: [station, function]
    overlap: true
    timeout: *timeout
    station: station

# A station's last report of one frame, how often it has gone out, and when. Any frame of the centre's ends the count.
session:
  - from: device
    match: {where: "frame.function in range(0x30, 0x37) and frame.serial | default(0) and frame.packets is undefined"}
    save:
      repeats: "{{ session.repeats + 1 if session.report == [frame.station, frame.function, frame.serial] else 0 }}"
      report: "{{ [frame.station, frame.function, frame.serial] }}"
      sent: "{{ frame.wire.end }}"
  - {from: peer, match: {event: any}, save: {report: null}}

rules:
  - id: each-repeated-at-most-twice
    title: Repeats no report more often than the standard allows
    title_zh: 每份报文的重发次数均不超过标准的规定
    clause: SL/T 812.1 6.3.3.3
    captures_only: true
    when: &repeat session.report == [frame.station, frame.function, frame.serial | default(0)]
    lost_line: false
    assert:
      that: session.repeats < device.most_repeats
      message: "it sent the report with the serial number {{ frame.serial }} more than {{ device.most_repeats + 1 }} times"

  - id: each-repeated-after-timeout
    title: Repeats each unanswered report when the system's timeout has run out
    title_zh: 每份未得到确认的报文均在系统超时后重发
    clause: SL/T 812.1 6.3.3.2 b
    kind: timing
    captures_only: true
    when: *repeat
    after: {min: "{{ device.response_timeout }}", max: "{{ device.response_timeout }}", tolerance: "{{ slack }}ms", since: session.sent, name: the wait before the repeat}

  - id: each-confirmed-under-its-serial
    title: Confirms each report under its serial number
    title_zh: 每份报文均以其流水号确认
    clause: SL/T 812.1 7.3.3.3.1 confirmation
    captures_only: true
    on: answer
    when: request.packets is undefined and request.mode | default(2) == 2 and frame.function == request.function
    echoes: serial
