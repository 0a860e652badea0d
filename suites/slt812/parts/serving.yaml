# Playing the centre: confirming what a station reports whenever it likes, and getting it online.
format: 1
role: station
links:
  main: tcp-listen://
actions:
  report: {summary: Send any one report that fits in a frame, unprompted: "{{ device.report_interval }}"}

vars:
  # The functions with which a station may speak first.
  reports: [0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36]
  unbidden: "{{ reports + [0x41, 0x43, 0x4C, 0x4D, 0x4E] }}"
  reporting: "{{ reports[:6] | select('in', device.functions) | list | length > 0 }}"
  # The functions that carry monitoring data, and have no body in annex G.
  series: [0x31, 0x35, 0x36, 0x38, 0x39]
  # A query that changes nothing, to see that the station listens.
  probe: "{{ [0x51, 0x37, 0x45] | select('in', device.functions) | first | default(none) }}"
  # Format II has no ESC with which to keep a station listening.
  listens: "{{ device.work_mode == 'query' or (format1 and device.work_mode != 'report') }}"
  addressable: "{{ listens and probe is not none }}"
  provokable: "{{ reporting and device.work_mode != 'report' }}"
  # The frames of a message that is not yet whole, and how many reports have come in the middle of the case.
  pieces: []
  interruptions: 0

serve:
  - name: keep-alives
    match: {fields: {function: 0x2F}}
  - name: reports
    match: {where: frame.function in unbidden}
    steps:
      - {use: take, with: {piece: "{{ frame }}"}}
      - save: {interruptions: "{{ interruptions + 1 }}"}
  # In full duplex, a short report may come between the frames of a long message (6.3.3.5).
  - name: reports-in-between
    match: {where: "pieces and frame.function in unbidden and frame.function != decode(pieces[0]).function"}
    steps:
      - {use: confirm, with: {to: "{{ frame }}"}}

preparation: online

fragments:
  # Saves as `composed` the answer to the frame `to` that ends in `end`, for the message with this `serial`.
  draft-confirmation:
    - use: compose
      with:
        what:
          function: "{{ to.function }}"
          serial: "{{ serial }}"
          end: "{{ end }}"
          packets: "{{ to.packets | default(none) }}"
          packet: "{{ to.packets | default(none) }}"
          mode: "{{ to.mode | default(none) }}"
          fcb: "{{ to.fcb | default(none) }}"
          divs: "{{ to.divs | default(none) }}"
  # Sends that, unless the frame is of mode M1.
  acknowledge:
    - when: to.end | default('') != 'eot' and to.mode | default(0) != 1
      then:
        - use: draft-confirmation
        - send: {fields: "{{ composed }}", save: confirmation}
  # Confirms a message of one frame, and keeps the station online.
  confirm:
    - {use: acknowledge, with: {end: esc, serial: "{{ to.serial | default(0) }}"}}
  # Takes any frame, `piece`, as a centre would. After a message's last, `pieces` is empty and `message` is saved.
  take:
    - save: {pieces: "{{ pieces + [piece.hex] }}"}
    - when: piece.end | default('') != 'etb' and piece.divs | default(1) <= 1
      then:
        - save: {message: "{{ protocol.join(pieces) }}", pieces: []}
        - use: acknowledge
          with: {to: "{{ piece }}", end: esc, serial: "{{ message.serial | default(piece.serial | default(0)) }}"}
      else:
        - when: format1 and piece.packets is undefined
          use: acknowledge
          with: {to: "{{ piece }}", end: ack, serial: "{{ decode(pieces[0]).serial | default(0) }}"}

  # Saves as `report` the station's next report, and leaves it unconfirmed.
  get-report:
    - action: report
    - expect:
        where: frame.function in reports and frame.serial is defined and frame.end | default('') != 'etb'
        message: a report of one frame must come
        save: report
      cause: no report
  # Saves as `answer` what the station says to `function` with the fields `body`, or none. A query that crossed a
  # report is sent again, since a station need not attend to two exchanges at once (6.3.3.4 a).
  try:
    - repeat: 3
      until: answer is not none or interruptions == before or index == 2
      steps:
        - save: {before: "{{ interruptions }}"}
        - use: put
          with: {what: "{{ {'function': function, 'serial': 0, 'end': 'enq', 'mode': 4} | merge(body) }}"}
        - expect: {fields: {function: "{{ function }}"}, optional: true, save: answer}
  ask:
    - use: try
    - assert: {that: answer is not none, message: "function {{ function | hex }}H was not answered; a station must answer a valid command"}
    - assert:
        - that: answer.serial is defined or answer.divs is defined
          message: "the answer to {{ function | hex }}H has no serial number and time; every body must begin with them"
        - that: format1 or answer.fcb == sent.fcb
          message: "FCB {{ sent.fcb | default(0) }} was answered with FCB {{ answer.fcb | default(0) }}; it must be returned"
        - that: not answer.elements or answer.elements[0].code | default('') != 'ST' or answer.elements[0].value | default('') == answer.station
          message: "the body of the answer to {{ function | hex }}H has another address than its header; both must be the station's"
        - that: function not in [0x40, 0x48, 0x49, 0x4A] or answer.end | default('') != 'etb'
          message: "the answer to {{ function | hex }}H is whole, and ends in ETB; that must only end a frame that has another behind it"
  # The same, and confirms an answer of one frame.
  query:
    - use: ask
    - {use: confirm, with: {to: "{{ answer }}"}}

  # No command that changes something goes to `spare_station` if another station has it. One that answers every
  # address gives its own.
  spare-station-is-free:
    - {use: try, with: {function: "{{ probe }}", body: "{{ other_address }}"}}
    - when: answer is not none and answer.station != device.station
      skip: a station answers at `spare_station`; name an address that none has
    - use: online

  # A station with the other CRC discards all that we send. If it never reports, only a query with that CRC shows it.
  try-other-crc:
    - {use: compose, with: {what: {function: "{{ probe }}", serial: 0, end: enq}}}
    - send: {hex: "{{ protocol.with_other_crc(encode(composed)) }}"}
    - expect: {event: any, optional: true, save: heard}
    - assert:
        that: heard is none or 'checksum' not in heard.problems or protocol.with_other_crc(heard.hex) | bytes != heard.bytes
        message: "the station answers only with the other CRC; it is right for a device file with `crc: {{ 'forward' if device.crc == 'modbus' else 'modbus' }}`"
      cause: frame checksum

  # The station may have reconnected or gone to sleep since the last case. A report confirmed with ESC brings it back.
  online:
    - save: {answer: null, line: true}
    - when: link.medium in ['tcp', 'udp'] and not link.dials
      connect:
        optional: true
        timeout: "{{ device.response_timeout if reporting else device.report_interval }}"
        save: line
    - when: line is not none and probe is not none
      then:
        - {use: try, with: {function: "{{ probe }}", body: {}}}
        - {when: answer is not none, use: confirm, with: {to: "{{ answer }}"}}
        - {when: answer is none and format1 and not reporting, use: try-other-crc}
    - when: reporting and (line is none or (probe is not none and answer is none))
      then:
        - use: get-report
        - {use: confirm, with: {to: "{{ report }}"}}
