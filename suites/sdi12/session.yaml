# What has happened on the line, for the rules that judge a capture of either end.
#
#   asked      the command that waits for its answer
#   versions   address to version, of each sensor that has answered; 10 until it has identified itself
#   orders     address to the measurement that was announced there: `is_ready` once its data are due, and what has been read
#   holding    the announcement after which the recorder keeps the line free for a service request
format: 1

vars:
  starting: [measure, verify, concurrent, high-volume-ascii, high-volume-binary]
  # How far an announced second may be off, in ms.
  drift: 0.4

session:
  # Nobody knows what a sensor has made of a damaged frame.
  - match: {event: any}
    when: frame.problems or frame.address is not defined
    save: {asked: null, orders: null, holding: null, overdue: null, awake: null}

  - match: {event: break}
    when: session.holding and not session.broken_at
    save:
      broken_at: "{{ frame.wire.end if frame.wire.end.earliest_ms - frame.wire.start.latest_ms >= 12.4 else none }}"
      overdue: &overdue >-
        {{ session.holding.address if session.holding.seconds and not session.is_disturbed
        and frame.wire.start.earliest_ms - session.holding.end.latest_ms > session.holding.seconds * (1000 + drift) else session.overdue }}
      is_disturbed: true
  - match: {event: break}
    save:
      awake: >-
        {{ {'address': none, 'from_ms': frame.wire.end.latest_ms + 100.4}
        if frame.wire.end.earliest_ms - frame.wire.start.latest_ms >= 12.4 else none }}
      addressed: null
      quiet_since: "{{ frame.wire.end }}"

  # Commands.
  - match: {where: frame.command is defined and session.holding}
    save: {overdue: *overdue, was_disturbed: "{{ session.holding.address if session.is_disturbed and session.overdue is none else none }}", holding: null}
  - match: {where: frame.command is defined}
    save:
      asked: "{{ frame if not frame.problems else none }}"
      idle_ms: "{{ frame.wire.start.earliest_ms - session.quiet_since.latest_ms if session.quiet_since else none }}"
      follows_another: "{{ session.addressed not in [none, frame.address] and frame.address != '?' }}"
      addressed: "{{ frame.address if frame.address != '?' and frame.kind != 'change-address' else none }}"
      awake: >-
        {{ session.awake | merge({'address': frame.address}) if session.awake and session.awake.address in [none, frame.address]
        and frame.wire.start.latest_ms - session.quiet_since.earliest_ms <= 87.4 else none }}
  # Any of these may change the data, also where no answer is seen.
  - match: {where: "frame.command is defined and (frame.kind in ['extended', 'change-address'] or frame.address == '?')"}
    save: {orders: null, counts: null}
  - match: {fields: {kind: change-address}}
    save: {versions: null, awake: null, busy_until_ms: "{{ frame.wire.end.latest_ms + 1100 }}"}
  - match: {where: "frame.command is defined and (session.orders or {})[frame.address] | default(none)"}
    save:
      orders: >-
        {{ session.orders | merge({frame.address: none if frame.kind in starting and not frame.metadata
        else session.orders[frame.address] | merge({'is_ready': session.was_disturbed != frame.address
        and frame.wire.start.earliest_ms - session.orders[frame.address].end.latest_ms >= session.orders[frame.address].seconds * 1000}
        if session.orders[frame.address].is_ready is none else {})}) }}

  # Answers.
  - match: {where: frame.command is not defined}
    when: not frame.problems
    save:
      versions: "{{ (session.versions or {}) | merge({frame.address: frame.version | default((session.versions or {})[frame.address] | default(10))}) }}"
      awake: "{{ none if frame.seconds | default(0) else {'address': frame.address, 'from_ms': frame.wire.end.latest_ms + 8.73} }}"
      overdue: null
  - match: {where: "session.holding and frame.text == session.holding.address ~ '\\r\\n'"}
    when: not session.is_disturbed and (session.orders or {})[frame.address] | default(none) and session.holding.seconds
    save: {orders: "{{ session.orders | merge({frame.address: session.orders[frame.address] | merge({'is_ready': true})}) }}"}
  - match: {where: frame.command is not defined}
    save: {holding: null}
  - match: {where: frame.seconds is defined and session.asked}
    when: not frame.problems and session.asked.address == frame.address and session.asked.kind in starting
    save:
      holding: >-
        {{ {'address': frame.address, 'end': frame.wire.end, 'seconds': 0 if session.asked.metadata or not frame.count else frame.seconds,
        'announced': 0 if session.asked.metadata else frame.seconds} if session.asked.kind in ['measure', 'verify'] else none }}
      broken_at: null
      is_disturbed: false
      was_disturbed: null
      counts: >-
        {{ (session.counts or {}) | merge({frame.address ~ session.asked.kind ~ session.asked.number | default(0):
        {'text': session.asked.text, 'metadata': session.asked.metadata, 'count': frame.count, 'seconds': frame.seconds, 'end': frame.wire.end} }) }}
      orders: >-
        {{ session.orders if session.asked.metadata else (session.orders or {}) | merge({frame.address:
        {'end': frame.wire.end, 'seconds': frame.seconds, 'count': frame.count, 'is_ready': none, 'next': 0, 'got': 0, 'first': none,
        'with_crc': session.asked.with_crc or session.asked.kind == 'high-volume-ascii'} if frame.count else none}) }}
  - match: {where: frame.command is not defined and frame.values | default(none) and session.asked}
    when: >-
      session.asked.kind in ['data', 'binary-data'] and session.asked.address == frame.address
      and (session.orders or {})[frame.address] | default(none) and session.orders[frame.address].next == session.asked.number
    save:
      orders: >-
        {{ session.orders | merge({frame.address: session.orders[frame.address] | merge({'next': session.asked.number + 1,
        'got': session.orders[frame.address].got + frame.values | length,
        'first': session.orders[frame.address].first or frame.body | default(none)})}) }}
  - match: {where: frame.command is not defined}
    save: {asked: null}

  - match: {event: any}
    save: {quiet_since: "{{ frame.wire.end }}"}

  # The tries at the last command, until it has a valid answer. They are counted only once an answer has been seen.
  - match: {where: frame.command is defined and session.versions}
    when: >-
      not session.tries or session.tries.text != frame.text
      or frame.wire.start.earliest_ms - session.tries.end.latest_ms > device.give_up_after | default('500ms') | ms
    save: {tries: "{{ {'text': frame.text, 'address': frame.address, 'kind': frame.kind, 'run': 0, 'sequences': 0, 'woken': none, 'is_late': false, 'all': 0, 'is_silent': true} }}"}
  - match: {where: frame.command is defined and session.tries and frame.wire.break}
    save: {tries: "{{ session.tries | merge({'run': 0, 'woken': frame.wire.break.end | default(none) or frame.wire.break.wire.end}) }}"}
  - match: {where: frame.command is defined and session.tries}
    save:
      tries: >-
        {{ session.tries | merge({'run': session.tries.run + 1, 'all': session.tries.all + 1, 'end': frame.wire.end,
        'sequences': session.tries.sequences + (1 if session.tries.run == 2 else 0),
        'is_late': session.tries.is_late or (session.tries.woken is not none and frame.wire.start.latest_ms - session.tries.woken.earliest_ms >= 99.6)}) }}
  - match: {event: any}
    when: frame.command is not defined and session.tries
    save:
      tries: >-
        {{ session.tries | merge({'is_silent': false}) if frame.problems or frame.address | default(none) != session.tries.address
        or (frame.wire.gap is not none and frame.wire.gap.earliest_ms > 8.73 and frame.lines is not defined) else none }}
