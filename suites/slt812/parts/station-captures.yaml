# What a capture shows of a station. In a run, cases provoke each of these and judge it.
format: 1
include: exchanges.yaml

session:
  - {match: {event: opened}, save: {owed: {}, denied: []}}

  # Its last report of one frame, how often that has gone out, and when. Any frame of the centre's ends the count.
  - from: device
    match: {where: "frame.function in range(0x30, 0x37) and frame.serial | default(0) and frame.packets is undefined"}
    save:
      repeats: "{{ session.repeats + 1 if session.report == [frame.station, frame.function, frame.serial] else 0 }}"
      report: "{{ [frame.station, frame.function, frame.serial] }}"
      sent: "{{ frame.wire.end }}"
  - {from: peer, match: {event: any}, save: {report: null}}

  # A report that has gone out once, and that nothing has followed which could have stopped its repeat.
  - from: peer
    match: {event: any}
    when: >-
      session.unrepeated and (frame.problems or frame.function == session.unrepeated.function
      or frame.wire.start.earliest_ms - session.unrepeated.wire.end.latest_ms <= limit + slack)
    save: {unrepeated: null}
  - from: device
    match: {event: any}
    when: frame.function | default(0) != 0x2F
    save:
      unrepeated: >-
        {{ frame if not frame.problems and frame.function in range(0x30, 0x36) and frame.end | default('') == 'etx'
        and frame.serial is defined and session.owed is not none and session.repeats == 0
        and [frame.function, frame.serial] not in session.reported | default([], true) else none }}
      reported: "{{ (session.reported or [])[-7:] + [[frame.function | default(0), frame.serial | default(0)]] }}"

  # `owed` is the most answers of each function that the centre may be waiting for. `ignored` counts the commands that have had none.
  - from: peer
    match: {fields: {end: {one_of: [enq, ack, nak]}}}
    when: session.owed is not none
    save: {owed: "{{ session.owed | merge({frame.function | hex: session.owed[frame.function | hex] | default(0) + 1}) }}"}
  - from: peer
    match: {fields: {end: enq}}
    when: >-
      [frame.centre, frame.station, frame.password] == [device.centre, device.station, device.password] and not frame.problems
      and frame.function in [0x37, 0x45, 0x51] and frame.function in device.functions
    save: {ignored: "{{ (session.ignored or 0) + 1 }}", asked: "{{ frame.wire.end }}"}
  - from: device
    match: {event: any}
    when: frame.problems or frame.function >= 0x37
    save: {ignored: 0}
  - from: device
    match: {where: frame.function >= 0x37 and frame.function not in also_reports and frame.packets is undefined}
    when: session.answered != [frame.function, frame.serial | default(none)]
    save:
      owed: "{{ session.owed and session.owed | merge({frame.function | hex: [session.owed[frame.function | hex] | default(0) - 1, 0] | max}) }}"
      answered: "{{ [frame.function, frame.serial | default(none)] }}"

  # The packets that the centre has asked for again.
  - from: peer
    match: {where: frame.packet is defined}
    save: {denied: "{{ (session.denied or [])[-63:] + [frame.packet] if frame.end == 'nak' else [] }}"}

  # Of a picture in HEX/BCD whose packets have come in order: the last packet, and whether a JPEG's end has come.
  - from: device
    match: {fields: {function: 0x36}}
    when: frame.packet is defined and frame.data is defined
    save:
      has_end: "{{ (frame.packet > 1 and session.has_end) or 'FFD9' in (session.piece.data[-2:] if session.piece else '') ~ frame.data }}"
      piece: >-
        {{ frame if ('F3F3FFD8' in frame.data if frame.packet == 1
        else session.piece and [session.piece.station, session.piece.packet + 1] == [frame.station, frame.packet]) else none }}

  # How many confirmed commands in a row have set its clock alike, and how far ahead of the capture's, in seconds.
  - {from: device, match: {fields: {function: 0x4A}}, save: {clock_answer: "{{ [frame.station, frame.password, frame.serial | default(0)] }}"}}
  - from: peer
    match: {fields: {function: 0x4A, end: enq}}
    when: not frame.problems
    save: {wanted_lead: "{{ frame.sent_at | timestamp(stamp) - frame.wire.end.latest_ms / 1000 }}", clock_set: null}
  - from: peer
    match: {fields: {function: 0x4A, end: {one_of: [eot, esc]}}}
    when: session.wanted_lead is not none and session.clock_answer == [frame.station, frame.password, frame.serial | default(0)]
    save:
      is_set_twice: "{{ session.set_lead is not none and session.set_station == frame.station and (session.wanted_lead - session.set_lead) | abs < 60 }}"
      set_lead: "{{ session.wanted_lead }}"
      set_station: "{{ frame.station }}"
      clock_set: "{{ frame.wire.end }}"
      clock_answer: null
  # Only the first time that it tells is judged, so that one line which a log has lost is one breach.
  - {from: device, match: {fields: {function: 0x51}}, save: {clock_set: null}}

  # The ESC since which it has been silent, and the keep-alives that it has sent in a row.
  - {from: peer, match: {fields: {end: esc}}, save: {held: "{{ session.held or frame }}"}}
  - {from: peer, match: {fields: {end: eot}}, save: {held: null}}
  - from: device
    match: {event: any}
    save:
      held: null
      beats: "{{ (session.beats or [])[-1:] + [frame] if not frame.problems and frame.function == 0x2F else [] }}"

  # A new password that it must not use: `unconfirmed` until the final confirmation, and `refused` after a wrong old one.
  # What was read of its parameters last, and whether a reset without an identifier has come since.
  - from: device
    match: {where: not session.is_named and frame.station is defined}
    carry: {by: frame.station, names: [unconfirmed, refused, last_read, is_blankly_reset]}
    save: {is_named: true}
  - from: peer
    match: {fields: {function: {one_of: [0x40, 0x48, 0x49]}, end: enq}}
    when: frame.function != 0x48 or frame.elements | default(frame.data is defined)
    save: {unconfirmed: null, refused: null, last_read: null, is_blankly_reset: null}
  - from: peer
    match: {fields: {function: 0x49, end: enq}}
    when: not frame.problems and frame.elements | default([]) | length == 2 and frame.elements[1].data | default(frame.password) != frame.password
    save:
      unconfirmed: "{{ frame }}"
      refused: "{{ frame if frame.elements[0].data | default(frame.password) != frame.password else none }}"
  - from: peer
    match: {fields: {function: 0x49, end: {one_of: [eot, esc]}}}
    when: session.unconfirmed and frame.password == session.unconfirmed.password
    save: {unconfirmed: null}
  # Its first use is the breach, so that one line which a log has lost is one breach.
  - from: device
    match: {where: (session.unconfirmed or session.refused) and frame.function != 0x49}
    when: frame.password == (session.unconfirmed or session.refused).elements[1].data
    save: {unconfirmed: null, refused: null}
  - from: peer
    match: {fields: {function: 0x48, end: enq}}
    when: not frame.elements | default(frame.data is defined)
    save: {is_blankly_reset: true}
  - from: device
    match: {fields: {function: 0x41}}
    when: not frame.problems and frame.elements is defined
    save: {last_read: "{{ frame }}", is_blankly_reset: null}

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

  - id: each-unconfirmed-repeated
    title: Repeats each report that is not confirmed, under its serial number
    title_zh: 未得到确认的报文均以原流水号重发
    clause: [SL/T 812.1 6.3.2.4 b, SL/T 812.1 7.3.3.3.1 repeat]
    captures_only: true
    match: {}
    # On other links, the repeat may have been lost.
    when: >-
      link.medium == 'tcp' and session.unrepeated and last.sent is not none and frame.station == session.unrepeated.station
      and [frame.function, frame.serial | default(0)] != [session.unrepeated.function, session.unrepeated.serial]
    assert:
      - that: frame.wire.start.earliest_ms - session.unrepeated.wire.end.latest_ms <= 2 * (device.response_timeout | ms) + slack
        message: "the report with the serial number {{ session.unrepeated.serial }} got no confirmation, and was not repeated"
      - that: >-
          [frame.function, frame.elements] != [session.unrepeated.function, session.unrepeated.elements]
          or (frame.wire.start.earliest_ms - session.unrepeated.wire.end.latest_ms - device.response_timeout | ms) | abs > slack
        message: "the report with the serial number {{ session.unrepeated.serial }} was repeated as {{ frame.serial }}; a repeat must keep its number"

  - id: answers-only-sound-commands
    title: Answers only commands that it has received undamaged
    title_zh: 只响应完好收到的命令
    clause: [SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 6.3.2.4 d]
    captures_only: true
    match: {where: "frame.function in range(0x37, 0x52) and frame.function not in also_reports and frame.packets is undefined"}
    # On a serial line, a frame may be damaged at the tap alone.
    when: >-
      format1 and link.medium == 'tcp' and session.owed is not none and last.sent is not none
      and frame.serial is defined and session.answered != [frame.function, frame.serial]
    assert:
      that: session.owed[frame.function | hex] | default(0) > 0
      message: "it sent an answer of function {{ frame.function | hex }}H, though no undamaged command was waiting for one"

  - id: queries-answered
    title: Does not leave a query and all its repeats unanswered while it is online
    title_zh: 在线时不会对查询及其全部重发均不响应
    clause: SL/T 812.1 6.3.2.4 d
    captures_only: true
    match: {where: frame.function < 0x37}
    # That it is heard again on the connection shows that the queries reached it.
    when: >-
      link.medium == 'tcp' and session.asked and frame.wire.start.earliest_ms - session.asked.latest_ms > limit
      and [frame.centre, frame.station, frame.password] == [device.centre, device.station, device.password]
    assert:
      that: device.work_mode != 'query' or session.ignored <= device.most_repeats
      message: "it has left {{ session.ignored }} queries in a row unanswered; a station must answer a valid command"

  - id: each-packet-ends-rightly
    title: Ends every packet but the last in ETB
    title_zh: 除最后一包外，每个数据包均以 ETB 结束
    clause: SL/T 812.1 7.3.4.2.3
    captures_only: true
    # One that is sent again stands alone.
    when: frame.packet is defined and frame.packet < frame.packets and session.denied == []
    assert: {that: frame.end == 'etb', message: "packet {{ frame.packet }} of {{ frame.packets }} ends in {{ frame.end | upper }}; only the last ends the message"}

  - id: each-denied-packet-resent
    title: Follows each NAK with the packet that it asks for
    title_zh: 每次收到 NAK 后重发的均是所要求的数据包
    clause: SL/T 812.1 6.3.2.2
    captures_only: true
    # After its timeout, a station that has missed the NAK may send everything again.
    when: >-
      frame.packet is defined and session.denied and previous.end | default('') == 'nak' and last.received is not none
      and [last.received.station | default(''), last.received.packet | default(0)] == [frame.station, frame.packets]
      and frame.wire.start.latest_ms - last.received.wire.end.earliest_ms < limit - slack
    assert: {that: frame.packet in session.denied, message: "packet {{ previous.packet }} was asked for again, and another came; only that one must"}

  - id: keep-alives-follow-esc
    title: Sends keep-alives after every ESC
    title_zh: 每次收到 ESC 后均发送链路维持报
    clause: SL/T 812.1 G.3.2
    level: "{{ annex_level }}"
    kind: timing
    captures_only: true
    when: link.medium == 'tcp' and keeps_alive and beat < hold and session.held and session.held.station == frame.station
    after: {max: "{{ device.keep_alive or '255s' }}", tolerance: "{{ beat + beat_slack }}ms", since: session.held, name: the silence after ESC}

  - id: each-keep-alive-in-time
    title: "Keeps every interval of keep-alives at {{ 'what it states' if device.keep_alive else 'the recommended 40 s' }}"
    title_zh: "链路维持报的每个间隔均为{{ '声明的间隔' if device.keep_alive else '推荐的 40 s' }}"
    clause: SL/T 812.1 G.3.2
    level: "{{ 'must' if device.keep_alive else 'should' }}"
    kind: timing
    captures_only: true
    match: &keep-alive {fields: {function: 0x2F}}
    when: link.medium == 'tcp' and session.beats and previous.hex == session.beats[-1].hex and previous.station == frame.station
    after: {min: "{{ device.keep_alive or '40s' }}", max: "{{ device.keep_alive or '40s' }}", tolerance: "{{ beat_slack }}ms", name: the interval of keep-alives}

  - id: each-keep-alive-body
    title: Counts no serial numbers in its keep-alives, and reads its clock for each
    title_zh: 链路维持报的流水号不累加，发报时间取自实时时钟
    clause: SL/T 812.1 G.3.2
    level: "{{ annex_level }}"
    captures_only: true
    match: *keep-alive
    # Three are compared, since a message to another centre may take a number between two.
    when: not frame.problems and (session.beats or []) | selectattr('station', 'eq', frame.station) | list | length == 2
    assert:
      - that: "[session.beats[1].serial - session.beats[0].serial, frame.serial - session.beats[1].serial] != [1, 1]"
        message: "three keep-alives in a row count up to the serial number {{ frame.serial }}; each must have that of the last message"
      - that: frame.sent_at != session.beats[0].sent_at or frame.wire.start.earliest_ms - session.beats[0].wire.end.latest_ms < 10000
        message: "the first and the third keep-alive both have the time of sending {{ frame.sent_at }}; it must be read from the clock"

  - id: each-timed-report-has-voltage
    title: Puts its supply voltage in every timed report
    title_zh: 每份定时报均带有电源电压
    clause: SL/T 812.1 G.3.4
    level: "{{ annex_level }}"
    captures_only: true
    match: {fields: {function: 0x32}}
    when: &whole >-
      not frame.problems and frame.data is undefined and frame.end | default('') != 'etb' and frame.elements
      and frame.elements[0].code | default('') == 'ST'
    assert: {that: "'VT' in frame.elements | map(attribute='code', default='')", message: "the timed report has no element VT (38H); table G.12 ends it with the supply voltage"}

  - id: each-observed-before-sent
    title: Gives no observation time that is later than the time of sending
    title_zh: 监测时间均不晚于发报时间
    clause: SL/T 812.1 7.3.3.3.7 c
    captures_only: true
    # A triggered or hourly report may be dated with the end of a period that is still running.
    match: {fields: {function: {one_of: [0x30, 0x32, 0x37]}}}
    when: *whole
    assert:
      that: >-
        not frame.elements | selectattr('code', 'defined') | selectattr('code', 'eq', 'TT') | map(attribute='value', default='')
        | select('gt', (frame.sent_at | timestamp(stamp) + observation_play) | date(stamp)) | reject('startingwith', 'F') | list
      message: "an observation time is later than the time of sending, {{ frame.sent_at }}"

  - id: each-real-time-complete
    title: Puts every element that it measures in all its real-time data
    title_zh: 每份实时数据均包含本站监测的所有信息元素
    clause: SL/T 812.1 G.3.5
    captures_only: true
    requires: {that: device.elements, message: "the device file names no `elements`"}
    match: {fields: {function: 0x37}}
    when: *whole
    assert:
      that: not device.elements | reject('in', frame.elements | map(attribute='code', default='') | list) | list
      message: >-
        the real-time data lack {{ device.elements | reject('in', frame.elements | map(attribute='code', default='') | list) | join(', ') }};
        they must hold all the `elements` of the device file

  - id: each-read-gives-parameters
    title: Answers every read of its centres, address or work mode with them
    title_zh: 每次读取中心站地址、遥测站地址或工作方式时均返回相应参数
    clause: SL/T 812.1 G.3.8
    captures_only: true
    on: answer
    match: {fields: {function: 0x41}}
    # Every station has these three.
    when: >-
      [frame.station, frame.function, frame.password] == [request.station, request.function, request.password]
      and not frame.problems and frame.data is undefined and frame.end | default('') != 'etb'
    assert:
      that: >-
        not request.elements | map(attribute='id', default='') | select('in', ['01', '02', '0C'])
        | reject('in', frame.elements | map(attribute='id', default='') | list) | list
      message: >-
        parameters {{ request.elements | map(attribute='id', default='') | join(', ') }} were asked for,
        and {{ frame.elements[1:] | map(attribute='id', default='') | join(', ') }} came

  - id: each-read-gives-no-others
    title: Answers every read of parameters with those alone
    title_zh: 读取参数的应答仅包含指定的参数
    clause: SL/T 812.1 G.3.8
    level: should
    captures_only: true
    on: answer
    match: {fields: {function: 0x41}}
    when: &echoing >-
      [frame.station, frame.function, frame.password] == [request.station, request.function, request.password]
      and not frame.problems and frame.elements is defined and request.elements | default([]) and frame.end | default('') != 'etb'
    assert:
      that: not frame.elements[1:] | map(attribute='id', default='') | reject('in', request.elements | map(attribute='id', default='') | list) | list
      message: >-
        parameters {{ request.elements | map(attribute='id', default='') | join(', ') }} were asked for,
        and {{ frame.elements[1:] | map(attribute='id', default='') | join(', ') }} came

  # This only warns, since a station may refuse a value.
  - id: each-write-echoed
    title: Answers every write of its basic configuration with the new values
    title_zh: 修改基本配置的应答均带有新的参数值
    clause: SL/T 812.1 G.3.12
    level: should
    captures_only: true
    on: answer
    match: {fields: {function: 0x40}}
    when: *echoing
    assert:
      that: not request.elements | map(attribute='data', default='') | reject('in', frame.elements | map(attribute='data', default='') | list) | list
      message: >-
        {{ request.elements | map(attribute='data', default='') | join(', ') }} was written, and the answer has
        {{ frame.elements[1:] | map(attribute='data', default='') | join(', ') }}

  - id: no-password-unconfirmed
    title: Uses no new password before the final confirmation
    title_zh: 收到最终确认之前不使用新密码
    clause: SL/T 812.1 G.3.10
    level: "{{ annex_level }}"
    captures_only: true
    match: {where: session.unconfirmed and frame.function != 0x49}
    # On a serial line, the confirmation may be damaged at the tap alone.
    when: link.medium == 'tcp' and frame.station == session.unconfirmed.station
    assert:
      that: frame.password != session.unconfirmed.elements[1].data
      message: it uses the new password, though the change got no valid confirmation

  - id: no-password-after-a-wrong-one
    title: Uses no new password from a command that gave a wrong old one
    title_zh: 修改命令中的旧密码有误时不使用新密码
    clause: SL/T 812.1 G.3.10
    level: should
    captures_only: true
    match: {where: session.refused and frame.function != 0x49}
    when: frame.station == session.refused.station
    assert:
      that: frame.password != session.refused.elements[1].data
      message: the station took the new password, though the command gave a wrong old one

  - id: no-reset-without-identifier
    title: Keeps its parameters after every reset that lacks the identifier
    title_zh: 恢复出厂设置命令不带标识符时均保留参数
    clause: SL/T 812.1 H
    captures_only: true
    on: answer
    match: {fields: {function: 0x41}}
    # Over a longer time, somebody may have changed them on site.
    when: >-
      session.is_blankly_reset and session.last_read and frame.wire.start.latest_ms - session.last_read.wire.end.earliest_ms < 60000
      and not frame.problems and frame.station == session.last_read.station
      and frame.elements | default([]) | map(attribute='id', default='') | list == session.last_read.elements | map(attribute='id', default='') | list
    assert:
      that: frame.elements == session.last_read.elements
      message: its parameters have changed after a reset without an identifier; annex H demands one with 48H

  - id: each-clock-setting-taken
    title: Tells the time to which its clock has just been set twice
    title_zh: 连续两次校时后，时钟与所设时间一致
    clause: SL/T 812.1 G.3.11
    captures_only: true
    match: {fields: {function: 0x51}}
    when: >-
      not frame.problems and session.is_set_twice and session.clock_set and frame.station == session.set_station
      and frame.wire.start.latest_ms - session.clock_set.earliest_ms < 60000
    assert:
      that: (frame.sent_at | timestamp(stamp) - frame.wire.start.latest_ms / 1000 - session.set_lead) | abs <= 300
      message: "the clock is then {{ (frame.sent_at | timestamp(stamp) - frame.wire.start.latest_ms / 1000 - session.set_lead) | round | int }} s from the time that was set"

  - id: each-picture-whole
    title: Puts a class before every picture, and sends its JPEG to the end
    title_zh: 每份图片报文均带有分类码，且 JPG 数据完整
    clause: [SL/T 812.1 7.3.3.3.6, SL/T 812.1 E]
    captures_only: true
    match: {fields: {function: 0x36}}
    when: device.frame == 'hex' and frame.packet is defined and frame.data is defined
    lost_line: false
    assert:
      - that: frame.packet > 1 or not frame.data | matches('.{16}F1F1.{10}F0F0.*')
        message: no class follows the address; table 13 puts one there
      - that: >-
          frame.packet < frame.packets or not session.piece or [session.piece.station, session.piece.packet + 1] != [frame.station, frame.packet]
          or session.has_end or 'FFD9' in session.piece.data[-2:] ~ frame.data
        message: the picture lacks the start (FFD8H) or the end (FFD9H) of a JPEG; table E.1 wants that format
