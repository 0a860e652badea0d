format: 1
suite: farm/terminal
title: Beidou farm terminal protocol V1.0.13, terminal
title_zh: 车载北斗作业终端数据直传协议 V1.0.13 终端
role: terminal
simulator: farm-terminal
readings: [length_counts, cached_period, timer_tolerance]
include: [frames.yaml, servers.yaml, measuring.yaml, terminal-captures.yaml]
links:
  auth: {url: "tcp-listen://", network: true}
  dispatch: {url: "tcp-listen://", network: true, required: true}
  data: {url: "tcp-listen://", network: true, required: true, announced: true}
  spare: {url: "tcp-listen://", network: true, announced: true}
actions:
  power-cycle: {summary: "Switch the terminal off and on, with the machine running on a straight course"}
  turn: {summary: Drive through a turn of ten seconds or more}
  lose-fix: {summary: Cover the satellite antenna}
  start-job: {summary: Start a job of the type `job_type`}
  stop-reports: {summary: "Stop the reports, and leave the terminal connected"}
  take-photo: {summary: Take a photo}
  switch-off: {summary: Switch the machine's engine off}
  sleep: {summary: Send the terminal to sleep}
timeout: "{{ (device.connect_timeout | ms) + 2 * (device.report_interval | ms) }}ms"
frame_timeout: 3s
quiet: 20ms
unasked: allow

applicability:
  - {when: false, declaration: "role: terminal", clause: [farm 7.3 refusal, farm 7.3 idle, farm 8 replies]}
  - {when: device.caches, declaration: "caches: false", clause: [farm 9.2.5, farm 9.2.9, farm 9.2.10, farm 9.2.11]}

vars:
  # The places of the CRC's bytes, which stand before the four of the tail.
  crc_bytes: [-6, -5]
  spoils_data_fields: [wrong-packet-type, heading-out-of-range, short-job-body, photo-packets-from-zero]

selftest:
  - {name: late-limit, device: {length_counts: escaped, report_interval: 30s, photo_interval: 10min, simulation: {late_by: 500ms}}}
  - {name: early-limit, device: {length_counts: unescaped, cached_period: at-least, simulation: {early_by: 500ms}}}
  - name: located
    device:
      longitude: -58.9312
      latitude: -34.6045
      iccid: "898604A1192270012345"
      positions: [{longitude: 116.397128, latitude: 39.916527}, {longitude: -70.6483, latitude: -33.4569}]
      quantities:
        - {name: voltage, values: [24, 12], tolerance: 0.3}
        - {name: heading, values: [90, 0], tolerance: 2}
        - {name: altitude, values: [-20.5, 1500], tolerance: 10}
  - {name: unchecked-crc, tolerates: accepts-bad-checksum, warns: [bad-checksum-ignored, damaged-address-ignored, damaged-reply-ignored]}

rules:
  - id: identity
    title: States its manufacturer, the terminal type 3AH and its number in every frame
    title_zh: 每条报文的终端生产企业、终端类型（3AH）和终端编号均正确
    clause: [farm 6.4, farm 6.5, farm 6.6]
    catches: [wrong-terminal-type, wrong-terminal-id]
    match: {}
    assert:
      - {that: frame.manufacturer == device.manufacturer, message: "the manufacturer is {{ frame.manufacturer }}, and the device file says {{ device.manufacturer }}"}
      - {that: frame.terminal_type == 58, message: "the terminal type is {{ frame.terminal_type | hex(1) }}H; it must be 3AH"}
      - {that: frame.terminal_id == device.terminal_id, message: "the number is {{ frame.terminal_id }}, and the device file says {{ device.terminal_id }}"}
  - id: right-server
    title: Sends the dispatch server and the data server only their own packet types
    title_zh: 只向分发服务器和通信服务器发送各自的数据包类型
    clause: farm 6.7
    catches: heartbeat-to-dispatch
    # In a capture, the traffic of any server stands on the first link.
    match: {where: frame.wire.link != 'auth'}
    assert:
      that: (frame.packet_type == 0x23) == (frame.wire.link == 'dispatch')
      message: "the packet type {{ frame.packet_type | hex(1) }}H came on the link `{{ frame.wire.link }}`; table 3 gives it to another server"
  - id: carries-token
    title: Carries a token that it was given in all but its registration
    title_zh: 除注册报文外，每条报文均携带所获得的 Token
    clause: farm 6.8
    catches: no-token
    match: {where: frame.wire.link != 'auth'}
    assert: {that: "frame.token is defined and frame.token in [tokens.usual, tokens.new, tokens.escaped]", message: the message has no token that we handed out}
  - id: sequence-counts-up
    title: Numbers each message to the data server one higher than the last
    title_zh: 发往通信服务器的报文包序号逐条加 1
    clause: farm 6.3
    catches: sequence-skips
    link: data
    match: {}
    # A message that is sent again may keep its number, and the count starts again around midnight.
    assert:
      that: >-
        last.received is none or highest is not defined or frame.sequence == highest + 1
        or (frame.sequence <= highest and frame.kind | default('') in ['iccid', 'heartbeat', 'photo-end', 'cached-photo-end', 'photo', 'cached-photo'])
        or (frame.sequence <= 1 and (now() + 8 * 3600 + 300) % 86400 < 600)
      message: "message {{ frame.sequence }} came after {{ highest | default(0) }}; each must be one higher than the last"
    save:
      highest: "{{ frame.sequence if last.received is none or frame.sequence <= 1 else [frame.sequence, highest | default(0)] | max }}"
  - id: keeps-alive
    title: Never leaves the data server without a message for more than 60 s
    title_zh: 与通信服务器之间无数据交互的时间不超过 60 s
    clause: farm 7.2
    kind: timing
    catches: [timers-just-late, slow-clock]
    link: data
    after: {max: 60s, tolerance: "{{ tolerance }}"}

cases:
  - id: sequence-starts-at-one
    title: Registers with message 1 after power-up, and asks for the data server with message 2
    title_zh: 上电后以包序号 1 发送注册报文，以包序号 2 获取通信服务器地址
    clause: [farm 6.3, farm 7.1.1]
    catches: [sequence-from-zero, sequence-skips]
    steps:
      - action: power-cycle
      # A terminal that was looking for its servers before it was switched off is served meanwhile.
      - expect: {link: auth, fields: {kind: register, sequence: 1}, message: the first message after power-up is a registration with the number 1}
      - use: admit
      - assert: {that: frame.sequence == 2, message: "message {{ frame.sequence }} came after 1; it must be 2"}
      - use: take-report

  - id: joins
    title: Registers, asks for the data server with its token, and reports there
    title_zh: 依次完成注册、携带 Token 获取通信服务器地址并上报数据
    clause: [farm 7.1.1, farm 7.1.2, farm 7.1.3, farm 9.1.1, farm 9.1.2]
    catches: [swapped-checksum, no-token, wrong-packet-type]
    steps:
      - use: registering
      - use: admit
      - use: take-report
      - assert: {that: frame.token is defined and frame.token == token, message: the report lacks the token}

  - id: refused-registration
    title: Does not go on when its registration is refused
    title_zh: 注册失败时不继续连接分发服务器
    clause: [farm 9.1.1, farm 7.1.1]
    catches: ignores-refusal
    steps:
      - use: registering
      - serve: {name: register, link: auth, match: {}, steps: &refuse {use: grant, with: {extra: {body: {result: 0}}}}}
      - serve: {name: dispatch, off: true}
      - *refuse
      - silence: {link: dispatch, for: 2s}
    finally:
      - use: serve-again
      # When it tries again is its own affair, but the next case should not take that for a power-up.
      - expect: {link: data, fields: {kind: report}, optional: true}

  # 6.11 defines the CRC, and does not say what a receiver does on a wrong one.
  - id: bad-checksum-ignored
    title: Does not act on a reply whose CRC is wrong
    title_zh: 不处理 CRC 错误的回复报文
    clause: farm 6.11
    level: should
    catches: [accepts-bad-checksum, checks-half-the-checksum]
    steps:
      - use: registering
      - serve: {name: register, link: auth, match: {}}
      - serve: {name: dispatch, off: true}
      - use: take-header
      - for_each: crc_bytes
        as: at
        steps: {send: {link: auth, hex: "{{ encode(header | merge(usual_grant)) }}", damage: {flip: "{{ at }}"}}}
      - silence: {link: dispatch, for: 2s}
      - use: serve-again
      - disconnect: {link: auth}
      - use: take-report

  - id: damaged-address-ignored
    title: Does not go to a data server that is named in a reply whose CRC is wrong
    title_zh: 不连接 CRC 错误的回复报文所给的通信服务器
    clause: [farm 6.11, farm 9.1.2]
    level: should
    catches: [accepts-bad-checksum, checks-half-the-checksum]
    steps:
      - use: registering
      - use: grant
      - expect: {link: dispatch, fields: {kind: dispatch}, message: the dispatch server is asked next}
      - serve: {name: dispatch, link: dispatch, match: {}}
      - use: take-header
      - for_each: crc_bytes
        as: at
        steps:
          - send:
              link: dispatch
              hex: "{{ encode(header | merge({'kind': 'dispatch-reply', 'body': {'address': links.data.address}})) }}"
              damage: {flip: "{{ at }}"}
      - silence: {link: data, for: 2s, match: {}}
      - use: serve-again
      - disconnect: {link: dispatch}
      - use: take-report

  - for_each:
      - {id: damaged-reply, what: whose CRC is wrong, zh: CRC 错误, clause: farm 6.11, catches: [accepts-bad-checksum, checks-half-the-checksum]}
      - {id: other-reply, what: to another type of message, zh: 回复类型不符, clause: farm 9.2.3, catches: takes-any-reply}
    id: "{{ item.id }}-ignored"
    title: "Sends its ICCID again after a reply {{ item.what }}"
    title_zh: "回复报文{{ item.zh }}时重发 ICCID"
    clause: ["{{ item.clause }}", farm 8 resend]
    level: should
    catches: "{{ item.catches }}"
    steps:
      - use: power-up
      - {use: take, with: {kind: iccid}}
      # As in `withhold`, an ICCID on another connection is tried once more.
      - repeat: 2
        until: index == 1 or repeated.wire.connection == original.wire.connection
        steps:
          - use: take-header
          - save: {reply: "{{ encode(header | merge({'kind': 'reply', 'body': {'reply_to': 1 if item.id == 'damaged-reply' else 2, 'result': 1}})) }}"}
          - when: item.id == 'damaged-reply'
            then: {for_each: crc_bytes, as: at, steps: {send: {link: data, hex: "{{ reply }}", damage: {flip: "{{ at }}"}}}}
            else: {send: {link: data, hex: "{{ reply }}"}}
          - use: take-repeat
      - use: confirm

  - id: split-frame
    title: Takes a reply that comes in several TCP segments
    title_zh: 能处理分多个 TCP 段到达的回复报文
    clause: [farm 5.1, farm 6.1]
    catches: no-reassembly
    steps:
      - use: registering
      - serve: {name: register, off: true}
      - use: take-header
      - send: {link: auth, hex: "{{ encode(header | merge(usual_grant)) }}", pause: [{at: 1, min: 50ms}, {at: 40, min: 50ms}, {at: 64, min: 50ms}]}
      - expect: {link: dispatch, fields: {kind: dispatch, token: "{{ token }}"}, message: the dispatch server is asked next with the token}
      - use: direct
    finally:
      - use: serve-again

  - id: unescapes
    title: Undoes the escapes in a token, and sends it back without them
    title_zh: 正确还原 Token 中的转义字符，并在报文头中原样发送
    clause: [farm 6.13, farm 6.8]
    catches: no-unescaping
    steps:
      - use: registering
      - serve: {name: register, off: true}
      - save: {token: "{{ tokens.escaped }}", asked: null}
      - for_each: length_readings
        as: reading
        steps:
          - when: asked is none
            then:
              - when: index > 0
                then: [disconnect: {link: auth}, use: latest-registration]
              - {use: grant, with: {extra: {length_counts: "{{ reading }}"}}}
              - expect: {link: dispatch, fields: {kind: dispatch}, optional: true, timeout: "{{ device.connect_timeout }}", save: asked}
      - assert: {that: asked is not none, message: the terminal did not take a token that has 40H and 7DH in it}
      - assert: {that: asked.token is defined and asked.token == token, message: the terminal sent another token than it was given}
      - use: direct
    finally:
      - save: {token: "{{ tokens.usual }}"}
      - use: serve-again

  - id: reports-iccid
    title: Reports its ICCID after power-up, and takes the reply
    title_zh: 上电连接通信服务器后上报 ICCID，收到回复后不再重发
    clause: [farm 9.2.1, farm 9.2.3]
    catches: "{{ ['no-iccid', 'ignores-answer'] + (['iccid-digits-swapped'] if device.iccid else []) }}"
    steps:
      - use: power-up
      - {use: take, with: {kind: iccid}}
      - use: confirm
      - assert:
          that: frame.body is defined and frame.body.iccid | matches('[0-9A-Za-z]{19,20}')
          message: the ICCID is not 19 or 20 digits or letters in ASCII
      - when: device.iccid
        assert:
          that: frame.body.iccid[:device.iccid | length] | upper == device.iccid | upper
          message: "the ICCID is {{ frame.body.iccid }}, and the device file says {{ device.iccid }}"
      - silence: {link: data, for: 4s, match: {fields: {kind: iccid}}}

  - id: terminal-information
    title: Reports its terminal information after power-up, and not on a later connection
    title_zh: 仅在开机时上报一次终端信息
    clause: farm 9.2.12
    catches: [no-terminal-info, repeats-terminal-info]
    steps:
      - use: power-up
      - {use: take, with: {kind: terminal-info}}
      - assert: {that: frame.body is defined and not frame.problems, message: the terminal information does not fit table 40}
      - note: "{{ frame.body.model }}, software {{ frame.body.software }}"
      - use: take-report
      - disconnect: {link: data}
      - expect: {link: data, fields: {kind: {one_of: [terminal-info, report]}}}
      - assert: {that: frame.kind == 'report', message: the terminal information came again after a reconnection}
      - silence: {link: data, for: 1s, match: {fields: {kind: terminal-info}}}

  - id: rejoins
    title: Gets a new token and asks for the data server again after losing its connection
    title_zh: 掉线后重新获取 Token 和通信服务器地址
    clause: [farm 7.1.1, farm 7.1.3]
    catches: [skips-registration, keeps-old-token]
    steps:
      - use: online
      - disconnect: {link: data}
      - use: take-registration
      - save: {token: "{{ tokens.new }}"}
      - use: admit
      - use: take-report
      - assert: {that: frame.token is defined and frame.token == token, message: the report lacks the new token}

  - id: follows-new-address
    title: Goes to another data server when the dispatch server names one
    title_zh: 分发服务器给出新地址时连接新的通信服务器
    clause: farm 7.1.3 address
    catches: keeps-old-address
    steps:
      - use: online
      - save: {server: spare}
      - disconnect: {link: data}
      - use: take-registration
      - use: admit
      - expect: {link: spare, event: any, message: the terminal must go to the data server that was named last}
    finally:
      - save: {server: data}
      - disconnect: {link: spare}
      - expect: {link: data, fields: {kind: report}, optional: true}

  - id: sequence-carries-on
    title: Goes on counting its messages after losing its connection
    title_zh: 掉线重连后包序号继续递增
    clause: farm 6.3
    catches: sequence-restarts
    steps:
      - use: online
      - save: {before: "{{ frame }}"}
      - disconnect: {link: data}
      - use: take-registration
      - use: admit
      - use: take-report
      - when: (now() + 8 * 3600 + 300) % 86400 < 900
        inconclusive: "it is about midnight in Beijing, when the count starts again"
      - assert:
          that: before.sequence < registration.sequence and registration.sequence < frame.sequence
          message: >-
            after message {{ before.sequence }} it registered with {{ registration.sequence }} and reported with {{ frame.sequence }};
            only power-up and midnight start the count again

  - id: beijing-time
    title: Stamps its reports with Beijing time
    title_zh: 实时数据的采集时间采用北京时间
    clause: farm 9.2.4.1
    catches: utc-time
    steps:
      - use: online
      - when: frame.body.status | bit_and(1)
        skip: "the terminal has no fix, and so perhaps no time"
      - cause: "{{ 'frame range' if 'range' in frame.problems else none }}"
        assert:
          - {that: "'range' not in frame.problems", message: a field of the report is out of its range}
          - that: (frame.body.time | timestamp(beijing, 8) - now()) | abs <= 300
            message: "the report says {{ frame.body.time }}, and by this computer it is {{ now() | date(beijing, 8) }} in Beijing"

  - id: position
    title: Reports the position of its device file
    title_zh: 上报的位置与设备文件一致
    clause: farm 9.2.4.1
    requires: {that: device.longitude is not none and device.latitude is not none, message: the device file states no longitude and latitude}
    catches: position-in-minutes
    steps:
      - use: online
      - when: frame.body.status | bit_and(1) or frame.body.longitude is none or frame.body.latitude is none
        inconclusive: the terminal has no fix
      - save:
          east: "{{ frame.body.longitude / (-1000000 if frame.body.status | bit_and(4) else 1000000) }}"
          north: "{{ frame.body.latitude / (-1000000 if frame.body.status | bit_and(2) else 1000000) }}"
      # 0.02 degrees, about 2 km, leaves the machine room to drive.
      - assert:
          that: (east - device.longitude) | abs <= 0.02 and (north - device.latitude) | abs <= 0.02
          message: "it reports the position {{ east }}, {{ north }}, and the device file says {{ device.longitude }}, {{ device.latitude }}"

  - id: keeps-last-position
    title: Reports its last position, marked invalid, when it has no fix
    title_zh: 无法定位时发送最后一次有效位置并将定位状态置为无效
    clause: farm 9.2.4.1
    catches: zero-position-without-fix
    steps:
      - use: online
      - when: frame.body.status | bit_and(1)
        skip: the terminal has no fix to lose
      - action: lose-fix
      - repeat: 60
        until: frame.body.status | bit_and(1)
        steps: [save: {fixed: "{{ frame.body }}"}, use: take-report]
      # The last fix may be later than the last report: 0.01 degrees is more than a machine covers in between.
      - assert:
          that: >-
            frame.body.longitude is not none and frame.body.latitude is not none and
            (frame.body.longitude - fixed.longitude) | abs < 10000 and (frame.body.latitude - fixed.latitude) | abs < 10000
          message: "it was at {{ fixed.longitude }}, {{ fixed.latitude }} and now says {{ frame.body.longitude }}, {{ frame.body.latitude }}"

  - id: job-bodies
    title: Reports each of its job types with the body of that type's table
    title_zh: 各作业类型的信息体符合相应表格
    clause: [farm 9.2.4.2, farm 9.2.4.3]
    requires: {that: device.job_types, message: the device file lists no job_types}
    catches: short-job-body
    steps:
      - use: online
      - for_each: device.job_types
        as: code
        steps:
          - {action: start-job, with: {job_type: "{{ code }}"}}
          - repeat: 12
            until: frame.body.job is defined and frame.body.job.type == code
            steps: {use: take-report}
          - assert: {that: not frame.problems, message: "a field of the job {{ frame.body.job.name | words }} is out of its range"}
            cause: "{{ 'frame range' if 'range' in frame.problems else none }}"

  - id: job-totals
    title: Never counts the day's working time or distance down
    title_zh: 当日作业时长和当日作业里程不减小
    clause: farm 9.2.4.3
    # 46H has no table.
    requires: {that: "device.job_types | reject('eq', 0x46) | list", message: the device file lists no job_types}
    catches: distance-runs-backwards
    steps:
      - use: online
      - save: {code: "{{ device.job_types | reject('eq', 0x46) | first }}"}
      - {action: start-job, with: {job_type: "{{ code }}"}}
      - repeat: 12
        until: frame.body.job is defined and frame.body.job.type == code
        steps: {use: take-report}
      - repeat: 4
        steps:
          - save: {before: "{{ frame.body }}"}
          - use: take-report
          - when: frame.body.job is not defined or frame.body.job.type != code or frame.body.time[:10] != before.time[:10]
            inconclusive: the job or the day ended meanwhile
          - for_each: [minutes, distance]
            as: total
            steps:
              - when: before.job[total] is number and frame.body.job[total] is number
                assert:
                  that: frame.body.job[total] >= before.job[total]
                  message: "the day's working time or distance fell from {{ before.job[total] }} to {{ frame.body.job[total] }}"

  - id: resends
    title: Sends its ICCID again when no reply comes
    title_zh: ICCID 编号上报无回复时重发
    clause: farm 8 resend
    catches: [no-retries, restarts-without-resending]
    steps:
      - use: power-up
      - {use: take, with: {kind: iccid}}
      - use: withhold
      - use: confirm

  - id: sends-cached-reports
    title: Sends the reports of an outage as cached data
    title_zh: 通信恢复后以缓存数据报文补传中断期间的数据
    clause: farm 9.2.5
    requires: {that: device.caches, message: the terminal has no cache}
    catches: no-cache
    steps:
      - use: online
      - use: report-outage

  - id: outage-times
    title: Stamps cached reports with the time of collection
    title_zh: 缓存数据的采集时间为实际采集时刻
    clause: [farm 9.2.5, farm 9.2.4.1]
    requires: {that: device.caches, message: the terminal has no cache}
    catches: cache-restamped
    steps:
      - use: online
      - use: needs-time
      - use: collect-cache
      - save:
          earliest: "{{ cached | map(attribute='time') | select('>=', last_time) | min }}"
          outage_end: "{{ (last_time | timestamp(beijing, 8) + (outage | ms) // 1000 - 1) | date(beijing, 8) }}"
      - assert:
          that: earliest < outage_end
          message: "the outage lasted from {{ last_time }} to {{ outage_end }}, and the earliest cached report says {{ earliest }}"

  # 9.2.5 does not forbid a second copy.
  - id: outage-sent-once
    title: Sends each cached report once
    title_zh: 每条缓存数据只补传一次
    clause: farm 9.2.5
    level: should
    requires:
      - {that: device.caches, message: the terminal has no cache}
      - {that: report_ms >= 2000, message: two of its reports may have the same second}
    catches: cache-sent-twice
    steps:
      - use: online
      - use: needs-time
      - use: collect-cache
      - for_each: cached
        as: one
        steps:
          - assert: {that: "one not in cached[:index]", message: "the cached report of {{ one.time }} came more than once"}

  - id: photo-time
    title: Stamps its photos by the same clock as its reports
    title_zh: 照片的采集时间与实时数据的时间一致
    clause: farm 9.2.6
    catches: photo-utc-time
    steps:
      - use: online
      - use: needs-time
      - save: {offset: "{{ frame.body.time | timestamp(beijing, 8) - now() }}"}
      - use: begin-photo
      - save: {expected: "{{ now() + offset }}"}
      - use: rest-of-photo
      - {use: list-missing, with: {missing: []}}
      - assert:
          that: first.body.time >= (expected - 300) | date(beijing, 8) and first.body.time <= (expected + 300) | date(beijing, 8)
          message: "the photo says {{ first.body.time }}, and by the terminal's reports it is {{ expected | date(beijing, 8) }}"

  - id: sends-photo
    title: Sends a JPEG of at least 640 by 480 in numbered packets, and then its end
    title_zh: 分包上传不低于 640×480 的 JPG 照片，并发送上传结束报文
    clause: [farm 9.2.6, farm 9.2.7]
    catches: [small-photo, photo-packets-from-zero, no-escaping, photo-end-other-time]
    steps:
      - use: online
      - use: begin-photo
      - use: rest-of-photo
      - {use: list-missing, with: {missing: []}}
      - use: whole-picture

  - id: resends-photo-packets
    title: Sends again the packets of a photo that the platform lacks
    title_zh: 按补包列表重传照片数据包
    clause: farm 9.2.8
    catches: [ignores-resend-list, hangs-on-resend-list, resends-other-data]
    steps:
      - use: online
      - use: begin-photo
      - use: rest-of-photo
      - use: lose-packets

  - id: resends-photo-end
    title: Sends the end of a photo again when no reply comes
    title_zh: 照片上传结束报文无回复时重发
    clause: [farm 8 resend, farm 9.2.7]
    catches: no-retries
    steps:
      - use: online
      - use: begin-photo
      - use: rest-of-photo
      - use: withhold
      - {use: list-missing, with: {missing: []}}

  - id: whole-session
    title: Comes through power-up, an outage and a cached photo that loses packets
    title_zh: 完成上电、通信中断、缓存照片上传及补包的完整会话
    clause: [farm 7.1.3, farm 9.2.5, farm 9.2.9, farm 9.2.10, farm 9.2.11]
    requires: {that: device.caches, message: the terminal has no cache}
    catches: [no-cache, ignores-resend-list, small-photo]
    steps:
      - use: online
      - use: cut-off
      - wait: 1s
      - action: take-photo
      - expect: {link: data, fields: {kind: cached-photo}, timeout: "{{ after_outage }}", message: a photo of the outage is sent from the cache, save: first}
      - use: rest-of-photo
      - use: lose-packets
      - use: whole-picture
      - use: take-report

  - for_each:
      - {id: switch-off, what: the machine is switched off, zh: 农机熄火}
      - {id: sleep, what: it goes to sleep, zh: 进入休眠}
    id: "disconnects-on-{{ item.id }}"
    title: "Closes its connection when {{ item.what }}"
    title_zh: "{{ item.zh }}时主动断开连接"
    clause: farm 7.3 terminal
    catches: stays-connected
    steps:
      - use: power-up
      - use: take-report
      - connect: {link: data, connection: working}
      - when: item.id == 'sleep'
        then: {action: sleep}
        else: {action: switch-off}
      - expect: {link: data, connection: working, event: closed}

  - id: resend-time
    title: Waits 3 s for a reply before it sends again
    title_zh: 等待应答 3 s 超时后重发
    clause: farm 8 resend
    kind: timing
    catches: [timers-just-late, timers-just-early, slow-clock]
    steps:
      - use: power-up
      - {use: take, with: {kind: iccid}}
      - use: withhold
      - use: confirm
      - measure: {name: the wait for the reply, from: original, to: repeated, min: 3s, max: 3s, tolerance: "{{ tolerance }}"}

  - id: report-interval
    title: Reports every 5 s, or as its device file states
    title_zh: 按 5 s（或设备文件声明的）周期上报实时数据
    clause: farm 9.2.4
    kind: timing
    catches: [timers-just-late, timers-just-early, slow-clock]
    steps:
      - use: online
      # The first report may be sent as soon as there is a connection.
      - use: take-report
      - {use: time-reports, with: {period: "{{ device.report_interval }}", turning: false}}

  - id: time-advances
    title: Stamps its reports with a time that advances
    title_zh: 实时数据的采集时间随时间推进
    clause: farm 9.2.4.1
    kind: timing
    catches: frozen-time
    steps:
      - use: online
      - use: needs-time
      - save: {before: "{{ frame }}"}
      - wait: 20s
      - use: take-report
      - use: needs-time
      - save:
          passed: "{{ ((frame.wire.start.earliest_ms - before.wire.start.earliest_ms) / 1000) | round | int }}"
          advanced: "{{ frame.body.time | timestamp(beijing, 8) - before.body.time | timestamp(beijing, 8) }}"
      # The network may hold a report back for some seconds.
      - assert:
          that: (advanced - passed) | abs <= passed / 2
          message: "in {{ passed }} s the time of its reports went from {{ before.body.time }} to {{ frame.body.time }}"

  - id: turn-interval
    title: Reports every second in a turn
    title_zh: 转弯时每 1 s 上报一次
    clause: farm 9.2.4
    kind: timing
    catches: [ignores-turns, timers-just-late, timers-just-early]
    steps:
      - use: online
      - action: turn
      - save: {reports: 0}
      - repeat: 12
        until: reports == 12 or frame.wire.start.latest_ms - before.wire.end.latest_ms < 2500
        steps: [save: {before: "{{ frame }}", reports: "{{ reports + 1 }}"}, use: take-report]
      - {use: time-reports, with: {period: 1s, turning: true}}

  - id: heartbeat
    title: Sends a heartbeat after 60 s without traffic, and then every 60 s
    title_zh: 60 s 内无数据交互时发送心跳报文，周期为 60 s
    clause: [farm 7.2, farm 9.2.2]
    kind: timing
    catches: [no-heartbeat, timers-just-late, timers-just-early]
    steps:
      - use: online
      - action: stop-reports
      - repeat: 100
        until: frame.kind == 'heartbeat'
        steps:
          - save: {before: "{{ frame }}"}
          - expect: {link: data, fields: {kind: {one_of: [report, heartbeat]}}, timeout: 130s}
      - use: confirm
      - measure: {name: the silence before the heartbeat, from: before, to: frame, max: 60s, tolerance: "{{ tolerance }}"}
      - save: {before: "{{ frame }}"}
      - expect: {link: data, fields: {kind: heartbeat}, timeout: 130s}
      - use: confirm
      - measure: {name: the period of heartbeats, from: before, to: frame, min: 60s, max: 60s, tolerance: "{{ tolerance }}"}

  - id: resends-heartbeat
    title: Sends a heartbeat again after 3 s without a reply
    title_zh: 心跳报文 3 s 无回复时重发
    clause: [farm 8 resend, farm 9.2.2]
    kind: timing
    catches: [no-retries, timers-just-late, timers-just-early]
    steps:
      - use: online
      - action: stop-reports
      - expect: {link: data, fields: {kind: heartbeat}, timeout: 10min}
      - use: withhold
      - use: confirm
      - measure: {name: the wait for the reply, from: original, to: repeated, min: 3s, max: 3s, tolerance: "{{ tolerance }}"}

  - id: cached-period
    title: Sends cached reports with a period of at most 1 s
    title_zh: 缓存数据的发送周期不超过 1 s
    clause: farm 9.2.5
    kind: timing
    requires: {that: device.caches, message: the terminal has no cache}
    catches: "{{ 'timers-just-late' if device.cached_period == 'at-most' else 'timers-just-early' }}"
    steps:
      - use: online
      - use: report-outage
      - save: {before: "{{ frame }}"}
      - {use: take, with: {kind: cached-report}}
      - save: {past_limit: "{{ frame.wire.start.latest_ms - before.wire.end.earliest_ms - 1000 }}"}
      - when: (past_limit if device.cached_period == 'at-most' else -past_limit) > tolerance | ms
        note: "the period is right for a device file with `cached_period: {{ 'at-least' if device.cached_period == 'at-most' else 'at-most' }}`"
      - when: device.cached_period == 'at-most'
        then: {measure: {name: the period of cached reports, from: before, to: frame, max: 1s, tolerance: "{{ tolerance }}"}}
        else: {measure: {name: the period of cached reports, from: before, to: frame, min: 1s, tolerance: "{{ tolerance }}"}}

  - id: photo-interval
    title: Takes a photo every 10 minutes
    title_zh: 每 10 分钟采集一次照片
    clause: farm 9.2.6 interval
    kind: timing
    requires: {that: device.photo_interval, message: the device file states no photo_interval}
    catches: [timers-just-late, timers-just-early]
    steps:
      - use: online
      - expect: {link: data, fields: {kind: photo, body: {number: 1}}, timeout: 21min, save: before}
      - expect: {link: data, fields: {kind: photo, body: {number: 1, camera: "{{ before.body.camera }}"}}, timeout: 21min}
      - measure: {name: the period of photos, from: before, to: frame, min: 10min, max: 10min, tolerance: "{{ tolerance }}"}
