# What a capture shows of a terminal. In a run, cases provoke each of these and judge it.
#
# A capture does not say which server a connection is to, so these rules go by the kinds of its frames.
format: 1

vars:
  joining: [register, dispatch]

session:
  - {match: {event: opened}, save: {is_new: true, knows_start: true}}
  - from: device
    match: {event: any}
    when: frame.problems
    save: {highest: null, awaited: null}
  - from: device
    match: {where: frame.kind is defined}
    save:
      is_new: false
      server: "{{ session.server or (frame.kind if frame.kind in joining else 'data') }}"
      highest: "{{ frame.sequence if frame.sequence <= 1 else [frame.sequence, session.highest or 0] | max }}"

  # The token that the terminal was given last, on whichever connection, and whether it began this one with another.
  - from: device
    match: {where: frame.kind is defined}
    when: not frame.problems and not session.is_named
    carry: {by: "[frame.manufacturer, frame.terminal_id]", names: [token]}
    save: {is_named: true, has_old_token: "{{ session.knows_start and session.token and frame.token | default(session.token) != session.token }}"}
  - from: peer
    match: {fields: {kind: register-reply}}
    save: {token: "{{ frame.body.token | default(none) if not frame.problems else none }}"}

  # The message that waits for its reply, whether that is its first copy, and whether a reply came that does not count.
  - from: device
    match: {}
    when: session.awaited and frame.wire.start.earliest_ms - session.awaited.wire.end.latest_ms > 7000
    save: {is_first: false}
  - from: device
    match: {fields: {kind: {one_of: [iccid, heartbeat, photo-end, cached-photo-end]}}}
    save: {is_first: "{{ session.knows_start and not session.awaited }}", awaited: "{{ frame }}", is_misled: false}
  - from: peer
    match: {event: any}
    when: session.awaited
    save:
      is_misled: >-
        {{ 'checksum' in frame.problems or (not frame.problems and frame.kind == 'reply' and frame.body.reply_to != session.awaited.packet_type) }}
      awaited: "{{ session.awaited if session.is_misled else none }}"

  # The last report, the one before, and the first that had its time.
  - from: device
    match: {fields: {kind: report}}
    when: not frame.problems
    save:
      dated: "{{ session.dated if session.report and session.report.body.time == frame.body.time and not frame.body.status | bit_and(1) else frame }}"
      turning: "{{ (session.turning or 0) + 1 if frame.body.status | bit_and(8) else 0 }}"
      report: "{{ frame }}"
  - {from: device, match: {fields: {kind: cached-report}}, when: not frame.problems, save: {cached: "{{ frame.body }}"}}

  # The times of the latest photos, the last packet of one, and whether the platform has asked for packets again.
  - from: device
    match: {fields: {kind: {one_of: [photo, cached-photo]}}}
    when: not frame.problems and frame.body.number == frame.body.packets
    save: {photo_times: "{{ (session.photo_times or [])[-15:] + [frame.body.time] }}", last_packet: "{{ frame.body }}", missing: null}
  - from: peer
    match: {fields: {kind: {one_of: [photo-reply, cached-photo-reply]}}}
    when: not frame.problems
    save: {missing: "{{ frame.body.missing }}", listed: "{{ frame.wire.end if frame.body.missing else none }}"}
  - from: device
    match: {event: any}
    when: >-
      session.listed and (frame.problems or 'photo' in frame.kind
      or frame.wire.start.earliest_ms - session.listed.latest_ms > device.connect_timeout | ms)
    save: {listed: null}

rules:
  - id: each-server-its-own-messages
    title: Keeps each connection to the messages of one server
    title_zh: 每个连接上只发送属于同一服务器的报文
    clause: farm 6.7
    captures_only: true
    match: {where: frame.kind is defined}
    # One machine may be the first two servers.
    when: session.server is not none
    assert:
      that: (frame.kind in joining) == (session.server in joining)
      message: "it sent the packet type {{ frame.packet_type | hex(1) }}H on a connection that it began with those of another server"

  - id: each-connection-with-the-last-token
    title: Begins every connection with the token that it was given last
    title_zh: 每个连接均使用最近获得的 Token
    clause: [farm 6.8, farm 7.1.1]
    captures_only: true
    match: {where: frame.kind is defined}
    when: session.token and session.server == 'data'
    assert: {that: not session.has_old_token, message: the terminal sent another token than it was given}

  - id: each-numbered-one-higher
    title: Skips no number among the messages of a connection
    title_zh: 同一连接上的包序号不跳号
    clause: farm 6.3
    captures_only: true
    match: {where: frame.kind is defined and frame.kind not in joining}
    when: session.highest is not none
    assert:
      that: frame.sequence <= session.highest + 1
      message: "message {{ frame.sequence }} came after {{ session.highest }}; each must be one higher than the last"

  - id: never-silent-past-60-s
    title: Leaves no connection to the data server idle for more than 60 s
    title_zh: 与通信服务器的连接空闲不超过 60 s
    clause: farm 7.2
    kind: timing
    captures_only: true
    when: session.server == 'data'
    after: {max: 60s, tolerance: "{{ tolerance }}"}

  # This only warns, since a terminal that has lost its power looks the same.
  - id: alive-until-the-close
    title: Is not silent for more than 60 s when a connection to the data server is closed
    title_zh: 与通信服务器的连接关闭前，静默不超过 60 s
    clause: farm 7.2
    level: should
    kind: timing
    captures_only: true
    on: close
    when: session.server == 'data'
    after: {max: 60s, tolerance: "{{ tolerance }}"}

  - id: each-resent-after-3-s
    title: Waits 3 s for each reply before it sends again
    title_zh: 每次重发前均等待应答 3 s
    clause: farm 8 resend
    kind: timing
    captures_only: true
    match: {fields: {kind: {one_of: [iccid, heartbeat, photo-end, cached-photo-end]}}}
    when: session.awaited and [frame.kind, frame.body | default(none)] == [session.awaited.kind, session.awaited.body | default(none)]
    lost_line: false
    after: {min: 3s, tolerance: "{{ tolerance }}", since: session.awaited, name: the wait for the reply}

  - id: each-unanswered-resent
    title: Sends every message again that gets no reply
    title_zh: 未得到应答的报文均予以重发
    clause: farm 8 resend
    captures_only: true
    match: {}
    # A capture of one direction has no replies at all.
    when: session.awaited and session.is_first and not session.is_misled and last.sent is not none
    assert: &resent
      that: frame.wire.start.earliest_ms - session.awaited.wire.end.latest_ms <= 7000
      message: "message {{ session.awaited.sequence }} got no valid reply, and was not sent again within 7 s; it is due after 3 s"

  - id: each-wrong-reply-ignored
    title: Sends every message again whose reply is damaged, or is to another type
    title_zh: 应答报文错误或回复类型不符时均予以重发
    clause: [farm 8 resend, farm 6.11, farm 9.2.3]
    level: should
    captures_only: true
    match: {}
    when: session.awaited and session.is_first and session.is_misled
    assert: *resent

  # The next two follow the terminal that registered last, from connection to connection.
  - id: each-connection-registered
    title: Registers anew before each connection to the data server
    title_zh: 每次连接通信服务器之前均重新注册
    clause: farm 7.1.1
    captures_only: true
    match: {where: frame.kind is defined}
    when: frame.kind == 'register' or (session.is_new and frame.kind != 'dispatch' and frame.terminal_id == followed | default(none))
    assert:
      that: frame.kind == 'register' or has_registered
      message: it came back to the data server without registering again
    save: {followed: "{{ frame.terminal_id }}", has_registered: "{{ frame.kind == 'register' }}"}

  - id: information-once
    title: Reports its terminal information only once for each power-up
    title_zh: 每次开机只上报一次终端信息
    clause: farm 9.2.12
    captures_only: true
    match: {fields: {kind: {one_of: [register, terminal-info, report]}}}
    when: frame.kind == 'register' or frame.terminal_id == followed | default(none)
    # A power-up starts the count again. `stage` is 1 after the information, and 2 once a report has followed it.
    assert:
      that: frame.kind != 'terminal-info' or stage < 2 or frame.sequence <= number
      message: the terminal information came again after a reconnection
    save:
      stage: >-
        {{ 0 if frame.terminal_id != followed | default(none) or frame.sequence <= number
        else 1 if frame.kind == 'terminal-info' else 2 if frame.kind == 'report' and stage else stage }}
      followed: "{{ frame.terminal_id }}"
      number: "{{ frame.sequence }}"

  - id: each-report-follows-the-last
    title: Goes on from report to report with its time, its last position and the day's totals
    title_zh: 各实时数据的时间、最后有效位置和当日累计值前后连贯
    clause: [farm 9.2.4.1, farm 9.2.4.3]
    captures_only: true
    match: &report {fields: {kind: report}}
    when: not frame.problems and session.report and not session.report.body.status | bit_and(1)
    lost_line: false
    assert:
      - that: >-
          frame.body.status | bit_and(1) or frame.body.time != session.dated.body.time
          or frame.wire.start.earliest_ms - session.dated.wire.end.latest_ms < 15000
        message: "its reports have had the time {{ frame.body.time }} for more than 15 s"
      - that: not frame.body.status | bit_and(1) or frame.body.longitude or frame.body.latitude or not session.report.body.longitude
        message: "it was at {{ session.report.body.longitude }}, {{ session.report.body.latitude }} and now says {{ frame.body.longitude }}, {{ frame.body.latitude }}"
      # At midnight the totals start again, perhaps a moment after the date has changed.
      - that: >-
          frame.body.job is undefined or session.report.body.job is undefined or frame.body.job.type != session.report.body.job.type
          or frame.body.time[:10] != session.report.body.time[:10] or frame.body.time[11:] < '00:05'
          or frame.body.time <= session.report.body.time or frame.body.job.distance | default(none) is none
          or frame.body.job.distance >= session.report.body.job.distance | default(0, true)
        message: "the day's working time or distance fell from {{ session.report.body.job.distance }} to {{ frame.body.job.distance }}"

  - id: each-turn-reported-every-second
    title: Reports every second while its reports say that it is turning
    title_zh: 状态位表示转弯期间每秒上报一次
    clause: farm 9.2.4
    kind: timing
    captures_only: true
    match: *report
    # Two reports in a row may be of two turns.
    when: not frame.problems and frame.body.status | bit_and(8) and (session.turning or 0) >= 2
    assert:
      that: frame.body.time | timestamp(beijing) - session.report.body.time | timestamp(beijing) <= 2
      message: "in a turn it reported at {{ session.report.body.time }} and then at {{ frame.body.time }}; the period must be 1 s"

  - id: each-cached-report-once
    title: Sends no cached report twice in a row
    title_zh: 不连续重复发送同一条缓存数据
    clause: farm 9.2.5
    level: should
    captures_only: true
    match: {fields: {kind: cached-report}}
    when: not frame.problems and not frame.body.status | bit_and(9) and report_ms >= 2000
    lost_line: false
    assert: {that: frame.body != session.cached, message: "the cached report of {{ frame.body.time }} came more than once"}

  - id: each-photo-sound
    title: Gives every photo a size of at least 640 by 480, and the same data when a packet is asked for again
    title_zh: 每张照片的分辨率不低于 640×480，补包的数据与原包相同
    clause: [farm 9.2.6, farm 9.2.8]
    captures_only: true
    match: {fields: {kind: {one_of: [photo, cached-photo]}}}
    when: not frame.problems
    lost_line: false
    assert:
      - that: >-
          frame.body.number not in (session.missing or []) or session.last_packet is none
          or frame.body | merge({'part': session.last_packet.part}) != session.last_packet or frame.body == session.last_packet
        message: "packet {{ frame.body.number }} came again with other data"
      # The size is judged where the first packet holds it.
      - that: >-
          frame.body.number != 1 or ((protocol.photo_size(frame.body.part ~ 'FFD9') or [640]) | max >= 640
          and (protocol.photo_size(frame.body.part ~ 'FFD9') or [480]) | min >= 480)
        message: "the photo is {{ protocol.photo_size(frame.body.part ~ 'FFD9') | words(' by ') }}; it must be at least 640 by 480"

  - id: each-photo-by-the-reports-clock
    title: Stamps no live photo hours away from its reports
    title_zh: 实时照片的时间与实时数据的时间不相差数小时
    clause: farm 9.2.6
    captures_only: true
    match: {fields: {kind: photo}}
    when: >-
      not frame.problems and frame.body.number == 1 and session.report and not session.report.body.status | bit_and(1)
      and not session.missing and frame.wire.start.latest_ms - session.report.wire.end.earliest_ms < 60000
    lost_line: false
    assert:
      that: (frame.body.time | timestamp(beijing) - session.report.body.time | timestamp(beijing)) | abs < 7200
      message: "the photo says {{ frame.body.time }}, and by the terminal's reports it is {{ session.report.body.time }}"

  - id: each-photo-ends-with-its-time
    title: Names in the end of every photo the time of its packets
    title_zh: 每个照片上传结束报文的时间均与其数据包一致
    clause: farm 9.2.7
    captures_only: true
    match: {fields: {kind: {one_of: [photo-end, cached-photo-end]}}}
    when: >-
      not frame.problems and session.awaited is none and previous is not none and not previous.problems
      and previous.kind ~ '-end' == frame.kind and [previous.body.camera, previous.body.number] == [frame.body.camera, previous.body.packets]
    assert:
      that: frame.body.time in session.photo_times
      message: "the end of the photo says {{ frame.body.time }}, and its packets {{ previous.body.time }}"

  - id: each-listed-packet-resent
    title: Begins to send again whenever the platform lists packets of a photo
    title_zh: 每次收到补包要求后均补发照片数据包
    clause: farm 9.2.8
    captures_only: true
    match: *report
    # The standard sets no time, so it has as long as for a new connection.
    when: session.listed
    assert:
      that: frame.wire.start.earliest_ms - session.listed.latest_ms <= device.connect_timeout | ms
      message: "the platform asked for packets of a photo again, and none came within {{ device.connect_timeout }}"

  # This only warns, since the clock of the capture may be the wrong one. One that is days off has not been set.
  - id: each-report-in-beijing-time
    title: Stamps no live report hours away from Beijing time
    title_zh: 实时数据的时间均不与北京时间相差数小时
    clause: farm 9.2.4.1
    level: should
    captures_only: true
    match: *report
    when: not frame.problems and not frame.body.status | bit_and(1) and (frame.body.time | timestamp(beijing, 8) - now()) | abs < 86400
    assert:
      that: (frame.body.time | timestamp(beijing, 8) - now()) | abs < 3000
      message: "the report says {{ frame.body.time }}, and by the capture's clock it is {{ now() | date(beijing, 8) }} in Beijing"
