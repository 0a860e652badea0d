# What the controlling station does in every case: it counts, acknowledges, and confirms tests.
format: 1

vars:
  # So that the wrap can be proved in simulated time, a simulator may begin near it. A station begins at 0.
  first: "{{ device.simulation.first_number if rig.simulated else 0 }}"
  patience: "{{ device.response_timeout }}"
  interrogation: {type: C_IC_NA_1, cause: activation, common_address: "{{ device.common_address }}", objects: [{address: 0, qualifier: 20}]}
  # An ASDU on which no station acts.
  nonsense: {type: "{{ device.absent_type }}", count: 1, cause: activation, common_address: "{{ device.common_address }}", data: "00000000"}
  # One that a station answers with exactly one frame, and does not act on.
  refusable: "{{ interrogation | merge({'cause': 'spontaneous'}) }}"
  command: {type: C_SC_NA_1, cause: activation, common_address: "{{ device.common_address }}"}
  point: {address: "{{ device.command_address }}", value: "{{ device.command_value }}", qualifier: 0, spare: 0}
  # The state that the commanded point has, and is put back to.
  at_rest: "{{ 1 - device.command_value if rig.simulated and device.command_restore is none else device.command_restore }}"
  changes_the_point: "the point {{ device.command_address }}, which is operated and then commanded back"
  # The causes of what a station sends of its own accord.
  unasked: [periodic, background, spontaneous, initialised, remote-command, local-command]
  # How long an answer is waited for while frames are left unacknowledged, so that t1 does not end meanwhile.
  moment: "{{ [200, (device.t1 | ms - device.t2 | ms) / (2 * device.k + 6)] | min | round(3) }}ms"
  # Our send number, the station's next one, the last that we acknowledged, and the last that it acknowledged.
  sent: "{{ first }}"
  received: "{{ first }}"
  acknowledged: "{{ first }}"
  confirmed: "{{ first }}"
  withholding: false

timeout: "{{ device.response_timeout }}"
frame_timeout: 2s

serve:
  - name: tests
    match: {fields: {function: testfr-act}}
    steps: {send: {fields: {format: U, function: testfr-con}}}
  - name: acknowledgements
    match: {fields: {format: S}}
    steps: {use: note-receive-number}
  - name: data
    match: {where: frame.format == 'I' and frame.cause in unasked}
    steps: {use: count}

preparation: start

fragments:
  open:
    - disconnect:
    - wait: {for: "{{ device.reconnect_delay }}", discard: true}
    - connect: {new: true}
    - save: {sent: "{{ first }}", received: "{{ first }}", acknowledged: "{{ first }}", confirmed: "{{ first }}"}
  # Sends the `act` of a function, whose `con` has t1 to come.
  control:
    - send: {fields: {format: U, function: "{{ function }}-act"}}
    - expect: {fields: {format: U, function: "{{ function }}-con"}, timeout: "{{ device.t1 }}"}
  start:
    - use: open
    - {use: control, with: {function: startdt}}
  ask:
    - send: {fields: "{{ asdu | merge({'format': 'I', 'send': sent, 'receive': acknowledged}) }}", save: request}
    - save: {sent: "{{ (sent + 1) % 32768 }}"}
  acknowledge:
    - save: {acknowledged: "{{ received }}"}
    - send: {fields: {format: S, receive: "{{ received }}"}}
  note-receive-number:
    - assert:
        that: (frame.receive - confirmed) % 32768 <= (sent - confirmed) % 32768
        message: "its receive number is {{ frame.receive }}; expected one from {{ confirmed }} to {{ sent }}"
    - save: {confirmed: "{{ frame.receive }}"}
  # Takes in the I frame that has just come.
  count:
    - assert: {that: frame.send == received, message: "its send number is {{ frame.send }}; expected {{ received }}"}
      # Where a case has a cause to `blame`, the answer to its interrogation shows that one.
      cause: "{{ blame if blame is defined and (frame.type == 'C_IC_NA_1' or frame.cause == 'interrogated') else 'send numbers' }}"
    - use: note-receive-number
    - save: {received: "{{ (received + 1) % 32768 }}"}
    - {when: not withholding, use: acknowledge}
  # Expects the last request back, with these fields changed.
  mirrored:
    - expect:
        fields: "{{ {'format': 'I', 'type': request.type} | merge(change) | merge({'common_address': request.common_address, 'test': false, 'sequence': false, 'count': 1}) }}"
    - use: count
  # The same for a request whose objects come back as they were.
  mirrored-whole:
    - {use: mirrored, with: {change: "{{ change | merge({'objects': request.objects} if request.objects is defined else {'data': request.data}) }}"}}
  # Makes the handler `data` take every I frame.
  take-everything:
    - serve: {name: data, match: {fields: {format: I}}, steps: {use: count}}
  # Takes the answer to an interrogation, and saves the addresses of its objects as `reported`.
  interrogated:
    - {use: mirrored-whole, with: {change: {cause: confirmation, negative: false}}}
    - save: {reported: [], frames: 0}
    - serve:
        name: interrogated
        match: {fields: {format: I, cause: interrogated}}
        steps:
          - use: count
          - save: {frames: "{{ frames + 1 }}"}
          - assert:
              that: frame.common_address == device.common_address and not frame.negative and not frame.test
              message: "interrogated data have the common address {{ frame.common_address }}, or the negative or the test bit; expected {{ device.common_address }} and neither bit"
          - when: device.points and frame.objects is defined
            save:
              addresses: "{{ range(frame.first_address, frame.first_address + frame.count) if frame.sequence else frame.objects | map(attribute='address') }}"
              reported: "{{ (reported + addresses | select('in', device.points) | list) | list }}"
    - expect:
        fields: {format: I, type: C_IC_NA_1, cause: termination, negative: false, test: false, common_address: "{{ device.common_address }}", objects: "{{ request.objects }}"}
        timeout: "{{ device.interrogation_timeout }}"
    - use: count
    - serve: {name: interrogated, off: true}
  interrogate:
    - {use: ask, with: {asdu: "{{ interrogation }}"}}
    - use: interrogated
  # Leaves k of the station's frames unacknowledged, or as many as k interrogations bring.
  fill-window:
    - save: {withholding: true}
    - use: take-everything
    - use: start
    - repeat: "{{ device.k }}"
      steps:
        - when: (received - acknowledged) % 32768 < device.k and (sent - confirmed) % 32768 < device.k
          then: [{use: ask, with: {asdu: "{{ interrogation }}"}}, {wait: "{{ moment }}"}]
    - when: (received - acknowledged) % 32768 < device.k
      inconclusive: "only {{ (received - acknowledged) % 32768 }} frames came in the time, so the station was not brought to its limit k"
  # Lets the station send all that it has kept, so that none of it reaches the next case.
  drain:
    - save: {withholding: false}
    - use: acknowledge
    - repeat: 10000
      until: {that: received == before, message: the station never stops sending I frames; expected a pause}
      steps:
        - save: {before: "{{ received }}"}
        - expect: {where: frame.format == 'I' and frame.cause not in unasked, timeout: 500ms, optional: true, save: late}
        - {when: late is not none, use: count, else: {save: {before: "{{ received }}"}}}
  closes:
    - use: take-everything
    - expect: {event: closed, timeout: "{{ patience }}"}
  # Sends an interrogation on a connection that is stopped. The station may close it, or stay silent.
  unanswered:
    - serve: {name: data, off: true}
    - {use: ask, with: {asdu: "{{ interrogation }}"}}
    - silence: {for: "{{ patience }}", match: {fields: {format: I}}}
  select:
    - {use: ask, with: {asdu: "{{ command | merge({'objects': [point | merge({'select': true})]}) }}"}}
    - {use: mirrored-whole, with: {change: {cause: confirmation, negative: false}}}
  execute:
    - {use: ask, with: {asdu: "{{ command | merge({'objects': [point | merge({'select': false})]}) }}"}}
  keep-point:
    - keep: {where: "the point {{ device.command_address }}", value: "{{ at_rest }}", write: put-point-back}
  # On a connection of its own. Only the confirmations count, so that a station with other faults is put back too.
  put-point-back:
    - use: start
    - for_each: "[true, false] if device.select else [false]"
      as: is_selection
      steps:
        - {use: ask, with: {asdu: "{{ command | merge({'objects': [point | merge({'value': kept, 'select': is_selection})]}) }}"}}
        - expect: {fields: {format: I, type: C_SC_NA_1}, where: frame.cause != 'termination', skip_others: true, save: reply}
        - save: {received: "{{ (reply.send + 1) % 32768 }}"}
        - use: acknowledge
        - assert: {that: reply.cause == 'confirmation' and not reply.negative, message: the station refused the command that puts the point back}
    - use: take-everything
    - wait: "{{ moment }}"

ready:
  - use: open
  - send: {fields: {format: U, function: testfr-act}}
  - expect: {event: any}
