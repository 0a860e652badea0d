# How the three servers treat a terminal, for farm/terminal.
format: 1

vars:
  tokens: {usual: wirecheck0token0usual00000000001, new: wirecheck0token0new0000000000002, escaped: "wirecheck@token}escaped@@$$00003"}
  token: "{{ tokens.usual }}"
  # Further fields for the reply of `grant`.
  extra: {}
  # The link whose address `direct` hands out.
  server: data
  report_ms: "{{ device.report_interval | ms }}"
  tolerance: "{{ device.timer_tolerance }}"
  outage: "{{ [3 * report_ms + 1000, 4000] | max }}ms"
  after_outage: "{{ (outage | ms) + 2 * (device.connect_timeout | ms) }}ms"
  usual_grant: {kind: register-reply, body: {result: 1, token: "{{ tokens.usual }}"}}

serve:
  - {name: data, link: data, match: {}}
  - {name: register, link: auth, match: {fields: {kind: register}}, steps: {use: grant}}
  - {name: dispatch, link: dispatch, match: {fields: {kind: dispatch}}, steps: {use: direct}}
  - {name: confirm, link: data, match: {fields: {kind: {one_of: [iccid, heartbeat]}}}, steps: {use: confirm}}
  - name: photo-end
    link: data
    match: {fields: {kind: {one_of: [photo-end, cached-photo-end]}}}
    steps: {use: list-missing, with: {missing: []}}

fragments:
  # Saves, as `header`, the fields that a reply to `frame` repeats.
  take-header:
    - save:
        header:
          sequence: "{{ frame.sequence }}"
          manufacturer: "{{ frame.manufacturer }}"
          terminal_type: "{{ frame.terminal_type }}"
          terminal_id: "{{ frame.terminal_id }}"
  grant:
    - use: take-header
    - send:
        link: auth
        hex: "{{ encode(header | merge({'kind': 'register-reply', 'body': {'result': 1, 'token': token}}) | merge(extra)) }}"
  direct:
    - use: take-header
    - send:
        link: dispatch
        hex: "{{ encode(header | merge({'kind': 'dispatch-reply', 'body': {'address': links[server].address}})) }}"
  confirm:
    - use: take-header
    - send: {link: data, hex: "{{ encode(header | merge({'kind': 'reply', 'body': {'reply_to': frame.packet_type, 'result': 1}})) }}"}
  list-missing:
    - use: take-header
    - send:
        link: data
        hex: >-
          {{ encode(header | merge({'kind': frame.kind | replace('-end', '-reply'),
          'body': {'missing': missing, 'camera': frame.body.camera if frame.body is defined else 1}})) }}

  # Takes the next message of `kind` from the data server's link.
  take:
    - expect: {link: data, fields: {kind: "{{ kind }}"}, message: "the terminal should now send a message of the kind {{ kind | words }}"}
  take-report:
    - {use: take, with: {kind: report}}
    - assert: {that: frame.body is defined, message: the report does not fit table 12 and the table of its job}
  take-registration:
    - expect: {link: auth, fields: {kind: register}, message: a terminal registers first, save: registration}
  # Sees the terminal from its registration, which is `frame`, to the data server.
  admit:
    - use: grant
    - expect: {link: dispatch, fields: {kind: dispatch, token: "{{ token }}"}, message: the dispatch server is asked next with the token}
    - use: direct
  power-up:
    - action: power-cycle
    - use: take-registration
    - use: admit
  # Ends with a report, after a power cycle where the rig has one: the terminal may be a program that it starts.
  online:
    - when: "'power-cycle' in rig.actions"
      use: power-up
    - use: take-report
  # Ends with a registration that is still to be answered.
  registering:
    - when: "'power-cycle' in rig.actions"
      then: {action: power-cycle}
      else: [use: take-report, disconnect: {link: data}]
    - use: take-registration
  cut-off:
    - disconnect: {link: auth, refuse: "{{ outage }}"}
    - disconnect: {link: dispatch, refuse: "{{ outage }}"}
    - disconnect: {link: data, refuse: "{{ outage }}"}

  # Has a photo taken, and saves its first packet as `first`.
  begin-photo:
    - when: "'take-photo' in rig.actions or not device.photo_interval"
      action: take-photo
    - expect:
        link: data
        fields: {kind: photo}
        where: frame.body is not defined or frame.body.number <= 1
        message: a photo must begin with its first packet
        timeout: "{{ (device.connect_timeout | ms) + ((device.photo_interval | ms) if device.photo_interval else 0) }}ms"
        save: first
  # Takes the rest of the photo that began with `first`, and saves its `parts` and its `end`, still to be answered.
  rest-of-photo:
    - assert: {that: first.body is defined, message: the packet does not fit table 37}
    - assert: {that: first.body.number == 1, message: "the first packet has the number {{ first.body.number }}; it must be 1"}
    - save: {parts: "{{ [first.body.part] }}"}
    - for_each: range(2, first.body.packets + 1) | list
      as: number
      steps:
        - expect: {link: data, fields: {kind: "{{ first.kind }}", body: {camera: "{{ first.body.camera }}"}}}
        - assert:
            that: "frame.body == first.body | merge({'number': number, 'part': frame.body.part})"
            message: "packet {{ number }} of the same photo was due, and packet {{ frame.body.number }} came"
        - save: {parts: "{{ parts + [frame.body.part] }}"}
    - expect:
        link: data
        fields: {kind: "{{ first.kind }}-end", body: {time: "{{ first.body.time }}", camera: "{{ first.body.camera }}"}}
        message: a photo ends with its time and camera
        save: end
  # Judges the picture that the `parts` make.
  whole-picture:
    - save: {picture: "{{ parts | join }}", size: "{{ protocol.photo_size(picture) }}"}
    - assert:
        - that: picture | length == 2 * first.body.total_size
          message: "the packets hold {{ (picture | length) // 2 }} bytes, and state {{ first.body.total_size }}"
        - {that: size is not none, message: the packets do not make a whole JPEG}
        - {that: size | max >= 640 and size | min >= 480, message: "the photo is {{ size | words(' by ') }}; it must be at least 640 by 480"}
  # Answers the `end` of a photo by asking for its first and last packets again.
  lose-packets:
    - save: {lost: "{{ [1, parts | length] | unique | list }}"}
    - {use: list-missing, with: {missing: "{{ lost }}"}}
    - for_each: lost
      as: number
      steps:
        - expect:
            link: data
            fields: {kind: "{{ first.kind }}", body: {number: "{{ number }}", part: "{{ parts[number - 1] }}", time: "{{ first.body.time }}"}}
            message: "packet {{ number }} was asked for again"

  # Leaves a message of `kind` unanswered, and saves it as `original` and its repeat as `repeated`.
  # The same message on another connection may be the first of a power-up that took effect late, so it is left unanswered too.
  withhold:
    - use: take-repeat
    - {use: take-repeat, when: repeated.wire.connection != original.wire.connection}
  take-repeat:
    - save: {original: "{{ frame }}"}
    - expect:
        link: data
        fields: {kind: "{{ original.kind }}"}
        where: frame.body == original.body
        timeout: 10s
        message: a message that has no reply is sent again
        save: repeated

  serve-again:
    - serve:
        - {name: register, link: auth, match: {fields: {kind: register}}, steps: {use: grant}}
        - {name: dispatch, link: dispatch, match: {fields: {kind: dispatch}}, steps: {use: direct}}
  # Drops the registrations that have piled up, and takes the next.
  latest-registration:
    - wait: {for: 1ms, discard: true}
    - use: take-registration

  # Refuses the terminal for a while, and takes the first cached report of that time.
  report-outage:
    - save: {last_time: "{{ frame.body.time }}"}
    - use: cut-off
    - expect:
        link: data
        fields: {kind: cached-report}
        where: frame.body is defined and frame.body.time >= last_time
        timeout: "{{ after_outage }}"
        message: what was reported during the outage is sent from the cache

  # Saves the bodies of the cached reports that follow an outage as `cached`.
  collect-cache:
    - use: report-outage
    - save: {cached: ["{{ frame.body }}"]}
    - repeat: 100
      until: next is none or index == 99
      steps:
        - expect: {link: data, fields: {kind: cached-report}, optional: true, timeout: 10s, save: next}
        - {save: {cached: "{{ cached + [next.body] }}"}, when: next is not none and next.body is defined}
  # Ends the case unless the report in `frame` has a time that can be judged.
  needs-time:
    - when: frame.body.status | bit_and(1)
      skip: "the terminal has no fix, and so perhaps no time"
    - {assert: {that: "'range' not in frame.problems", message: a field of the report is out of its range}, cause: frame range}

  # Times the three reports that follow `frame`.
  time-reports:
    - repeat: 3
      steps:
        - save: {before: "{{ frame }}"}
        - use: take-report
        - when: not turning and (frame.body.status | bit_or(before.body.status) | bit_and(8))
          inconclusive: the machine was turning
        - measure: {name: the period of reports, from: before, to: frame, min: "{{ period }}", max: "{{ period }}", tolerance: "{{ tolerance }}"}
