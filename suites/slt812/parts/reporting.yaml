# Playing the station: reporting, and answering what a centre asks whenever it likes.
format: 1
role: centre
links:
  main: tcp://

vars:
  # Test reports (30H) come first, because a centre keeps them apart from its real data (G.3.3).
  usual: "{{ [0x30, 0x32, 0x33, 0x34] | select('in', device.functions) | first | default(none) }}"
  addressable: "{{ usual is not none }}"
  probe: "{{ [0x37, 0x45, 0x51] | select('in', device.functions) | first | default(none) }}"
  provokable: "{{ addressable and probe is not none }}"
  address: {code: ST, value: "{{ device.station }}"}
  sender: "{{ address | merge({'class': device.class or 'H'}) }}"
  readings: [{code: PJ, value: "12.5"}, {code: Z, value: "3.80"}, {code: VT, value: "12.60"}]
  count: 0
  # Whether the connection is one that the centre has not yet ended with EOT.
  fresh: false

serve:
  # Only `keep-alive-unanswered` holds these against a centre.
  - name: keep-alives
    match: {fields: {function: 0x2F}}
  - name: confirmations
    match: {where: frame.function >= 0x37 and frame.end | default('') != 'enq' and frame.serial | default(0) != 0}
  - name: commands
    match: {where: "frame.control is undefined and (frame.end == 'enq' if format1 else frame.serial | default(1) == 0)"}
    steps:
      - {use: reply, with: {to: "{{ frame }}"}}

preparation: log-in

fragments:
  # A centre may hang up after EOT, so each exchange that follows one has a connection of its own.
  begin:
    - when: link.dials and not fresh
      then: [{disconnect: {}}, {connect: {new: true}}]
    - save: {fresh: true}
  # Saves a new `serial`, and the `observed` time.
  number:
    - save:
        count: "{{ count + 1 }}"
        serial: "{{ ((now() * 100) | int + count) % 32000 + 1 }}"
        observed: {code: TT, value: "{{ now() | date(stamp if device.observation_time == 'second' else stamp[:-2], device.utc_offset) }}"}
  draft:
    - use: number
    - use: compose
      with: {what: {function: "{{ usual }}", serial: "{{ serial }}", end: etx, mode: 2, elements: "{{ [sender, observed] + readings }}"}}
    - save: {sample: "{{ composed }}"}
  finish:
    - save: {fresh: "{{ answer.end | default('') == 'esc' }}"}
  # Takes the final confirmation of the message `sample`. Its lack has the cause `blame`, if that is given.
  confirmed:
    - expect: {fields: {function: "{{ sample.function }}"}, save: answer}
      cause: "{{ blame | default(none) }}"
    - use: finish
    - assert:
        - that: answer.serial | default(none) == sample.serial
          message: "message {{ sample.serial }} was confirmed as {{ answer.serial | default(none) }}; the serial number must be the same"
        - that: answer.end | default('eot') in ['eot', 'esc']
          message: "the confirmation ends in {{ answer.end | default('') | upper }}, and must end in EOT or ESC"
        - that: format1 or answer.mode == sample.mode
          message: "an exchange of mode M{{ sample.mode }} was confirmed as M{{ answer.mode | default(0) }}; the mode must stay"
        - that: format1 or answer.fcb == sample.fcb | default(3)
          message: "the confirmation has FCB {{ answer.fcb | default(0) }}; it must return that of the frame which it confirms"
  report:
    - use: begin
    - use: draft
    - save: {sample: "{{ sample | merge(change) }}"}
    - send: {fields: "{{ sample }}"}
    - use: confirmed
  keep-alive:
    - {use: put, with: {what: {function: 0x2F, serial: "{{ serial }}", end: etx, mode: 1}}}
  # Makes us known to the centre on a connection that stays open.
  log-in:
    - {use: report, with: {change: {}}}
    - when: link.dials and not fresh
      then: [{use: begin}, {use: keep-alive}]
  # Saves as `first` the command that an action brings.
  commanded:
    - expect:
        fields: {function: "{{ function }}"}
        where: frame.end == 'enq' if format1 else frame.serial | default(0) != serial
        message: "the centre must send its command {{ function | hex }}H"
        save: first
    - assert: {that: first.serial is defined, message: the command has no serial number and time; every body must begin with them}
  provoke:
    - use: log-in
    - {action: query, with: {function: "{{ probe }}"}}
    - {use: commanded, with: {function: "{{ probe }}"}}
  # Saves as `composed` what a station says to the command `to`.
  draft-reply:
    - use: number
    - save:
        parameters: {"01": "{{ device.centre | hex }}000000", "02": "{{ device.station }}", "03": "{{ head.password }}", "0C": "03"}
        said: "{{ [sender, observed] + readings if to.function in [0x37, 0x38, 0x3A] else [address] }}"
    - for_each: to.elements | selectattr('id', 'defined') | list if to.function in [0x40, 0x41, 0x49] else []
      as: asked
      steps:
        - when: asked.id != 'F1' and (asked.data is defined or asked.id in parameters)
          save:
            said: >-
              {{ ([address] if to.function == 0x49 else said)
              + [{'id': asked.id, 'data': asked.data if asked.data is defined else parameters[asked.id]}] }}
    - use: compose
      with:
        what:
          function: "{{ to.function }}"
          serial: "{{ serial }}"
          end: etx
          mode: 4
          fcb: "{{ to.fcb | default(none) }}"
          elements: "{{ said }}"
          version: "{{ 'wirecheck' if to.function == 0x45 else none }}"
  # Saves as `sample` a picture that takes four packets, and those as `packets`.
  draft-packets:
    - use: draft
    - save:
        # A grey JPEG of one pixel.
        jpeg: >-
          FFD8 FFDB004300 {{ '01' * 64 }} FFC0000B080001000101011100 FFC400140001 {{ '00' * 16 }}
          FFC400141001 {{ '00' * 16 }} FFDA0008010100003F00 3F FFD9
        sample: "{{ sample | merge({'function': 0x36, 'mode': mode, 'elements': [sender, observed, {'code': 'PIC', 'data': jpeg}]}) }}"
        packets: "{{ protocol.split(sample, 50) }}"
