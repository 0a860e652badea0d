format: 1
suite: farm/platform
title: Beidou farm terminal protocol V1.0.13, platform
title_zh: 车载北斗作业终端数据直传协议 V1.0.13 平台
role: platform
simulator: farm-platform
readings: [length_counts, timer_tolerance]
include: [frames.yaml, reporting.yaml, platform-captures.yaml]
links:
  auth: {url: "tcp://", network: true}
  dispatch: {url: "tcp://", network: true}
  data: {url: "tcp://", network: true}
timeout: "{{ device.response_timeout }}"
frame_timeout: 3s

applicability:
  - when: false
    declaration: "role: platform"
    clause: [farm 6.3, farm 6.3 midnight, farm 7.1.3 address, farm 7.2, farm 7.3 terminal, farm 9.2.4, farm 9.2.4 datum,
             farm 9.2.4.1 values, farm 9.2.6 interval, farm 9.2.6 position]

vars:
  spoils_data_fields: bad-result
  changes_records: the platform's records of this terminal, to which reports and photos are added that cannot be taken back
  changes_details: the ICCID, model and software version that the platform holds for this terminal, which cannot be read or put back
  job_types: [0x01, 0x07, 0x09, 0x0A, 0x0B, 0x0E, 0x12, 0x13, 0x14, 0x18, 0x1D, 0x24, 0x2B, 0x2C, 0x2D, 0x2E, 0x2F, 0x30, 0x33, 0x35, 0x42, 0x44, 0x45]

selftest:
  - {name: upper-limits, device: {length_counts: escaped, absent_terminal_id: 1, simulation: {answer_delay: 3s, drop_after: 92s}}}
  - {name: lower-limits, device: {length_counts: unescaped, simulation: {drop_after: 88s}}}
  - {name: blank-headers, tolerates: names-no-terminal, warns: names-the-terminal}
  - name: unchecked-crc
    tolerates: accepts-bad-checksum
    warns: [bad-checksum-not-confirmed, damaged-registration-not-confirmed, damaged-dispatch-not-confirmed, damaged-photo-packet-not-kept]

ready:
  - use: send-registration
  - expect: {link: auth, event: any}

rules:
  - id: repeats-header
    title: Answers registration and dispatch under the header of the request
    title_zh: 注册和分发的回复报文中，包序号至终端编号与上行报文相同
    clause: [farm 9.1.1, farm 9.1.2]
    catches: wrong-sequence
    match: {fields: {kind: {one_of: [register-reply, dispatch-reply]}}}
    when: last.sent is not none
    assert: {that: "frame.hex[4:48] == last.sent.hex[4:48]", message: "the header is {{ frame.hex[4:48] }}, and was {{ last.sent.hex[4:48] }}"}
  # Only 9.1.1 and 9.1.2 say that a reply repeats the header.
  - id: names-the-terminal
    title: Gives the terminal's manufacturer, type and number in each reply of the data server
    title_zh: 通信服务器的回复报文带有该终端的生产企业、类型和编号
    clause: [farm 6.4, farm 6.5, farm 6.6]
    level: should
    catches: names-no-terminal
    link: data
    match: {}
    # The terminal type of a refusal may be the wrong one that was refused.
    when: last.sent is not none and last.sent.terminal_type | default(0) == 58
    assert:
      that: "[frame.manufacturer, frame.terminal_type, frame.terminal_id] == [device.manufacturer, 58, device.terminal_id]"
      message: "the reply is to the terminal {{ frame.terminal_id }} of the type {{ frame.terminal_type | hex(1) }}H and the manufacturer {{ frame.manufacturer }}"
  - id: answers-in-time
    title: Replies within the 3 s after which a terminal sends again
    title_zh: 在终端判定超时的 3 s 内回复
    clause: farm 8 resend
    level: should
    kind: timing
    catches: [answers-late, answers-just-late]
    when: previous is not none and previous.wire.direction == 'sent'
    after: {max: 3s}

cases:
  - id: registers
    title: Answers a registration with a token of 32 bytes
    title_zh: 注册成功时返回 32 字节的 Token
    clause: [farm 7.1.1, farm 9.1.1, farm 6.8]
    catches: [short-token, swapped-checksum]
    steps:
      - use: register

  - id: refuses-unknown-terminal
    title: Refuses a terminal that it does not know, without a token
    title_zh: 注册失败时回复码为 0 且不返回 Token
    clause: farm 9.1.1
    requires: {that: device.absent_terminal_id, message: the device file gives no absent_terminal_id}
    catches: registers-anyone
    steps:
      - {use: send-registration, with: {extra: {terminal_id: "{{ device.absent_terminal_id }}"}}}
      - expect: {link: auth, fields: {kind: register-reply, length: 1, body: {result: 0}}}

  - id: dispatches
    title: Gives the data server as IP:port
    title_zh: 以“IP 地址:端口号”返回通信服务器地址
    clause: [farm 7.1.2, farm 9.1.2]
    catches: bad-address
    steps:
      - use: register
      - use: dispatch
      - note: "the data server is at {{ directed.body.address }}"

  - id: dispatch-checks-token
    title: Gives no address to a terminal whose token is wrong, and drops it
    title_zh: 分发服务器在 Token 校验失败时断开连接
    clause: [farm 7.3 refusal, farm 6.8]
    catches: [accepts-any-token, checks-half-the-token]
    steps:
      - for_each: [31, 0]
        as: at
        steps:
          - use: register
          - use: mistake-token
          - {use: send-dispatch, with: {token: "{{ mistaken }}"}}
          - expect: {link: dispatch, event: closed, message: a wrong token ends the connection}
            cause: wrong token accepted

  - id: heartbeat
    title: Replies to a heartbeat
    title_zh: 回复心跳报文
    clause: [farm 9.2.2, farm 9.2.3, farm 8 replies, farm 7.1.3]
    catches: [wrong-reply-type, bad-result]
    steps:
      - use: join
      - use: heartbeat

  - id: iccid
    title: Replies to an ICCID
    title_zh: 回复 ICCID 编号上报
    clause: [farm 9.2.1, farm 9.2.3, farm 8 replies]
    writes: true
    changes: "{{ changes_details }}"
    catches: [wrong-reply-type, bad-result]
    steps:
      - use: join
      - {use: say, with: {kind: iccid, body: {iccid: "89860012345678901234"}}}
      - {use: confirmed, with: {packet_type: 1}}

  - id: split-and-joined-frames
    title: Takes a frame in several TCP segments, and two frames in one
    title_zh: 能处理分段到达的报文和粘连的报文
    clause: [farm 5.1, farm 6.1]
    catches: no-reassembly
    steps:
      - use: join
      - {use: compose, with: {kind: heartbeat}}
      - send: {link: data, hex: "{{ message }}", pause: [{at: 1, min: 50ms}, {at: 40, min: 50ms}, {at: 63, min: 50ms}]}
      - {use: confirmed, with: {packet_type: 2}}
      - {use: compose, with: {kind: heartbeat}}
      - save: {first: "{{ message }}"}
      - {use: compose, with: {kind: heartbeat}}
      - send: {link: data, hex: "{{ first }}{{ message }}"}
      - repeat: 2
        steps: {use: confirmed, with: {packet_type: 2}}

  # 6.11 defines the CRC, and does not say what a receiver does on a wrong one.
  - for_each:
      - {id: bad-checksum, link: data, kind: heartbeat, what: a message, zh: 报文}
      - {id: damaged-registration, link: auth, kind: register, what: a registration, zh: 注册报文}
      - {id: damaged-dispatch, link: dispatch, kind: dispatch, what: a request for the data server, zh: 获取通信服务器地址报文}
    id: "{{ item.id }}-not-confirmed"
    title: "Does not confirm {{ item.what }} whose CRC is wrong"
    title_zh: "不确认 CRC 错误的{{ item.zh }}"
    clause: farm 6.11
    level: should
    catches: [accepts-bad-checksum, checks-half-the-checksum]
    steps:
      # Each byte of the CRC, which stands before the four of the tail.
      - for_each: [-6, -5]
        as: at
        steps:
          - use: join
          - {use: compose, with: {kind: "{{ item.kind }}", token: "{{ none if item.kind == 'register' else token }}"}}
          # Silence, a failure and a closed connection all conform.
          - when: item.link == 'data'
            then:
              - send: {link: data, hex: "{{ message }}", damage: {flip: "{{ at }}"}}
              - silence: {link: data, for: "{{ device.response_timeout }}", match: {fields: {body: {result: 1}}}}
          - when: item.link == 'auth'
            then:
              - disconnect: {link: auth}
              - connect: {link: auth, new: true}
              - send: {link: auth, hex: "{{ message }}", damage: {flip: "{{ at }}"}}
              - silence: {link: auth, for: "{{ device.response_timeout }}", match: {fields: {body: {result: 1}}}}
          - when: item.link == 'dispatch'
            then:
              - disconnect: {link: dispatch}
              - connect: {link: dispatch, new: true}
              - send: {link: dispatch, hex: "{{ message }}", damage: {flip: "{{ at }}"}}
              - silence: {link: dispatch, for: "{{ device.response_timeout }}", match: {fields: {kind: dispatch-reply}}}
          - wait: {for: 1ms, discard: true}
      - use: join
      - use: heartbeat

  - id: damaged-photo-packet-not-kept
    title: Asks again for the packet of a photo whose CRC was wrong
    title_zh: CRC 错误的照片数据包被列入补包列表
    clause: [farm 6.11, farm 9.2.8]
    level: should
    writes: true
    changes: "{{ changes_records }}"
    catches: [accepts-bad-checksum, no-resend-list]
    steps:
      - use: join
      - {use: photograph, with: {comment: "", age: 3000}}
      - save: {kind: photo, packets: 3}
      - {use: compose-packet, with: {number: 2}}
      - send: {link: data, hex: "{{ message }}", damage: checksum}
      - expect: {link: data, connection: session, event: closed, optional: true, timeout: 1s, save: gone}
      - {when: gone is not none, use: join}
      - wait: {for: 1ms, discard: true}
      - {use: send-packets, with: {numbers: [1, 3]}}
      - {use: lacks, with: {missing: [2]}}

  - for_each:
      - {id: report, what: real-time reports, zh: 实时数据, clause: [farm 9.2.4.1, farm 9.2.4.2, farm 9.2.4.3, farm 8 replies]}
      - {id: cached-report, what: cached reports, zh: 缓存数据, clause: [farm 9.2.5, farm 6.7]}
    id: "takes-{{ item.id }}s"
    title: "Takes {{ item.what }} without a job and of every job type, and does not reply"
    title_zh: "接收不带及带各类作业信息体的{{ item.zh }}，且不应答"
    clause: "{{ item.clause }}"
    writes: true
    changes: "{{ changes_records }}"
    catches: [replies-to-data, drops-valid-data]
    steps:
      - use: join
      - use: fix
      - {use: say, with: {kind: "{{ item.id }}", body: "{{ report }}"}}
      - for_each: job_types
        as: code
        steps: {use: say, with: {kind: "{{ item.id }}", body: "{{ report | merge({'job': protocol.sample_job(code)}) }}"}}
      - use: heartbeat

  - id: takes-terminal-information
    title: Takes terminal information with GBK text, and does not reply
    title_zh: 接收含 GBK 文本的终端信息，且不应答
    clause: [farm 9.2.12, farm 5.2, farm 6.7]
    # Table 40 calls its strings ASCII, and table 1 calls all strings GBK.
    level: should
    writes: true
    changes: "{{ changes_details }}"
    catches: [replies-to-data, drops-valid-data]
    steps:
      - use: join
      - {use: say, with: {kind: terminal-info, body: {company: "{{ device.manufacturer }}", service: 0x59, software: v2.1.0, model: 北斗DT216}}}
      - use: heartbeat

  - for_each:
      - {id: photo, what: photo, zh: 实时照片, age: 0, clause: [farm 9.2.6, farm 9.2.7, farm 9.2.8], catches: [no-resend-list, replies-to-data]}
      - {id: cached-photo, what: cached photo, zh: 缓存照片, age: 600, clause: [farm 9.2.9, farm 9.2.10, farm 9.2.11], catches: [no-resend-list, wrong-photo-reply]}
    id: "{{ item.id }}-resend-list"
    title: "Lists the packets that it lacks of a {{ item.what }}, until it has them all"
    title_zh: "{{ item.zh }}上传结束后列出缺失的包，补齐后补包总数为 0"
    clause: "{{ item.clause }}"
    writes: true
    changes: "{{ changes_records }}"
    catches: "{{ item.catches }}"
    steps:
      - use: join
      - {use: photograph, with: {comment: "", age: "{{ item.age }}"}}
      - save: {kind: "{{ item.id }}", packets: 6}
      - {use: send-packets, with: {numbers: [2, 3, 5]}}
      - {use: lacks, with: {missing: [1, 4, 6]}}
      - {use: send-packets, with: {numbers: [1, 4, 6]}}
      - {use: lacks, with: {missing: []}}

  - id: unescapes
    title: Takes a photo that has 40H, 7DH and the tail mark in it
    title_zh: 正确还原照片数据中的转义字符
    clause: [farm 6.13, farm 6.9]
    writes: true
    changes: "{{ changes_records }}"
    catches: no-unescaping
    steps:
      - save: {kind: photo, packets: 3, whole: false}
      - for_each: length_readings
        as: reading
        steps:
          - when: not whole
            then:
              - use: join
              - {use: photograph, with: {comment: 404024247D7D027D01, age: "{{ 1200 + 600 * index }}"}}
              - {use: send-packets, with: {numbers: [3, 2, 1], extra: {length_counts: "{{ reading }}"}}}
              - expect: {link: data, fields: {kind: photo-reply}, optional: true, save: listed}
              - save: {whole: "{{ listed is not none and listed.body is defined and not listed.body.missing }}"}
      - assert: {that: whole, message: the platform did not take the packet that has escapes}

  - id: escapes
    title: Escapes the packet numbers 40H and 7DH in its list
    title_zh: 对补包列表中的 40H 和 7DH 进行转义
    clause: [farm 6.13, farm 9.2.8]
    writes: true
    changes: "{{ changes_records }}"
    catches: [no-escaping, no-resend-list]
    steps:
      - use: join
      - {use: photograph, with: {comment: "", age: 2400}}
      - save: {kind: photo, packets: 126, lost: "{{ range(60, 126) | list }}"}
      - {use: send-packets, with: {numbers: "{{ range(1, 60) | list + [126] }}"}}
      - {use: lacks, with: {missing: "{{ lost }}"}}

  - for_each:
      - {id: token, what: token, zh: Token 校验失败, catches: accepts-any-token, extra: {token: wirecheck0never0handed0this0out0}}
      - {id: packet-type, what: packet type, zh: 数据包类型错误, catches: keeps-bad-packet-type, extra: {packet_type: 0x77}}
      - {id: terminal-type, what: terminal type, zh: 终端类型错误, catches: accepts-bad-terminal-type, extra: {terminal_type: 0xEE}}
    id: "drops-on-bad-{{ item.id }}"
    title: "Drops the connection on a wrong {{ item.what }}"
    title_zh: "{{ item.zh }}时主动断开连接"
    clause: farm 7.3 refusal
    catches: "{{ item.catches }}"
    steps:
      - use: join
      - use: heartbeat
      - {use: dropped-for, with: {kind: heartbeat, extra: "{{ item.extra }}", what: "{{ item.what }}"}}

  - id: drops-on-nearly-right-token
    title: Drops the connection on a token that is wrong in its first or its last character
    title_zh: Token 仅首字符或末字符错误时也主动断开连接
    clause: [farm 7.3 refusal, farm 6.8]
    catches: [accepts-any-token, checks-half-the-token]
    steps:
      - for_each: [0, 31]
        as: at
        steps:
          - use: join
          - use: mistake-token
          - {use: dropped-for, with: {kind: heartbeat, extra: {token: "{{ mistaken }}"}, what: token}}

  - for_each: [iccid, report, cached-report, photo, photo-end, cached-photo, cached-photo-end, terminal-info]
    id: "checks-header-of-{{ item }}"
    title: "Drops the connection on a message of the kind {{ item }} whose token or terminal type is wrong"
    title_zh: "{{ item }} 报文的 Token 或终端类型错误时主动断开连接"
    clause: [farm 7.3 refusal, farm 6.8]
    # A platform that fails keeps the record.
    writes: true
    changes: "{{ changes_details if item in ['iccid', 'terminal-info'] else changes_records }}"
    catches: [checks-heartbeats-only, accepts-any-token, accepts-bad-terminal-type]
    steps:
      - use: fix
      - save:
          end: {time: "{{ time }}", camera: 1}
          packet: "{{ position | merge(end) | merge({'total_size': 4, 'packets': 2, 'number': 1, 'part': 'FFD8'}) }}"
          bodies:
            iccid: {iccid: "89860012345678901234"}
            report: "{{ report }}"
            photo: "{{ packet }}"
            photo-end: "{{ end }}"
            terminal-info: {company: "{{ device.manufacturer }}", service: 0x59, software: v2.1.0, model: DT216}
      - for_each: [{what: token, extra: {token: wirecheck0never0handed0this0out0}}, {what: terminal type, extra: {terminal_type: 0xEE}}]
        as: flaw
        steps:
          - use: join
          - use: dropped-for
            with: {kind: "{{ item }}", body: "{{ bodies[item | replace('cached-', '')] }}", extra: "{{ flaw.extra }}", what: "{{ flaw.what }}"}

  - for_each: [{id: auth, what: authentication, zh: 认证}, {id: dispatch, what: dispatch, zh: 分发}]
    id: "{{ item.id }}-checks-types"
    title: "The {{ item.what }} server drops the connection on a wrong packet type or terminal type"
    title_zh: "{{ item.zh }}服务器在数据包类型或终端类型错误时主动断开连接"
    clause: farm 7.3 refusal
    catches: [checks-heartbeats-only, accepts-bad-terminal-type]
    steps:
      - serve: {name: failure, link: auth, match: {fields: {body: {result: 0}}}}
      - for_each: [{packet_type: 0x77}, {terminal_type: 0xEE}]
        as: wrong
        steps:
          - when: item.id == 'auth'
            then:
              - {use: send-registration, with: {extra: "{{ wrong }}"}}
              - expect: {link: auth, event: closed, message: &wrong-type "a wrong {{ wrong | first | replace('_', ' ') | words }} ends the connection"}
                cause: &accepted "wrong {{ wrong | first }} accepted"
            else:
              - use: register
              - {use: send-dispatch, with: {extra: "{{ wrong }}"}}
              - expect: {link: dispatch, event: closed, message: *wrong-type}
                cause: *accepted

  - id: drops-idle-terminal
    title: Drops a terminal 90 s after its last message
    title_zh: 90 s 内未收到终端消息时主动断开连接
    clause: farm 7.3 idle
    kind: timing
    catches: [keeps-idle, drops-just-early, drops-just-late, ignores-activity]
    steps:
      - use: join
      # The 90 s must run from the message, and not from the connection.
      - wait: "{{ 2 * (device.timer_tolerance | ms) + 1000 }}ms"
      - use: heartbeat
      - expect:
          link: data
          connection: session
          event: closed
          after: {name: the idle time before the drop, since: said, min: 90s, max: 90s, tolerance: "{{ device.timer_tolerance }}"}
