# What the controlling station does in every case: it counts, acknowledges, and confirms tests.
format: 1

vars:
  # So that the wrap can be proved in simulated time, a simulator may begin near it. A station begins at 0.
  first: "{{ device.simulation.first_number if rig.simulated else 0 }}"
  patience: "{{ device.response_timeout }}"
  interrogation: {type: C_IC_NA_1, cause: activation, common_address: "{{ device.common_address }}", objects: [{address: 0, qualifier: 20}]}
  data_cause: interrogated
  sought: "{{ device.points }}"
  # An ASDU on which no station acts.
  nonsense: {type: "{{ device.absent_type }}", count: 1, cause: activation, common_address: "{{ device.common_address }}", data: "00000000"}
  # One that a station refuses, and does not act on.
  refusable: "{{ interrogation | merge({'cause': 'spontaneous'}) }}"
  # The state that the commanded point has, and is put back to.
  at_rest: "{{ 1 - device.command_value if rig.simulated and device.command_restore is none else device.command_restore }}"
  # The command that the fragments give, unless a case names another.
  target: {type: C_SC_NA_1, address: "{{ device.command_address }}", value: "{{ device.command_value }}", restore: "{{ at_rest }}"}
  tagged_commands: "{{ device.other_commands | selectattr('type', 'in', ['C_SC_TA_1', 'C_DC_TA_1', 'C_SE_TA_1', 'C_SE_TB_1', 'C_SE_TC_1']) | list }}"
  double_commands: "{{ device.other_commands | selectattr('type', '==', 'C_DC_NA_1') | list }}"
  set_points: "{{ device.other_commands | selectattr('type', 'in', ['C_SE_NA_1', 'C_SE_NB_1', 'C_SE_NC_1']) | list }}"
  # How many seconds a command's time tag is ahead of our clock.
  tag_shift: 0
  time_format: "%02d-%02d-%02dT%02d:%02d:%02d"
  zone: "{{ 8 if rig.simulated and device.utc_offset is none else device.utc_offset }}"
  changes_the_clock: the station's clock, which is set to this computer's time at `utc_offset` and left so
  changes_other_points: the points of `other_commands`, which are operated and then commanded back
  changes_the_point: "the point {{ device.command_address }}, which is operated and then commanded back"
  # The causes of what a station sends of its own accord. 13 is that of a file, which it may announce at any time.
  unasked: [periodic, background, spontaneous, initialised, remote-command, local-command, 13]
  # How long an answer is waited for while frames are left unacknowledged, so that t1 does not end meanwhile.
  moment: "{{ [200, (device.t1 | ms - device.t2 | ms) / (2 * device.k + 6)] | min | round(3) }}ms"
  # Our send number, the station's next one, the last that we acknowledged, and the last that it acknowledged.
  sent: "{{ first }}"
  received: "{{ first }}"
  acknowledged: "{{ first }}"
  confirmed: "{{ first }}"
  withholding: false

actions:
  change-point: {summary: Change the state of the point at `event_address` once}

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

preparation: [start, set-clock]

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
      cause: receive numbers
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
  # Takes the answer to an interrogation, whose data have the cause `data_cause`. Of the addresses `sought`, it saves those
  # that came as `reported`, and some of the others as `surplus`. `kinds` are the types that came.
  interrogated:
    - {use: mirrored-whole, with: {change: {cause: confirmation, negative: false}}}
    - save: {reported: [], surplus: [], kinds: [], frames: 0, has_unread: false, has_spare_bits: false, watched: null}
    - serve:
        name: interrogated
        match: {fields: {format: I, cause: "{{ data_cause }}"}}
        steps:
          - use: count
          - save: {frames: "{{ frames + 1 }}", kinds: "{{ kinds if frame.type in kinds else kinds + [frame.type] }}"}
          - assert:
              that: frame.common_address == device.common_address and not frame.negative and not frame.test
              message: "interrogated data have the common address {{ frame.common_address }}, or the negative or the test bit; expected {{ device.common_address }} and neither bit"
          - {when: frame.objects is not defined, save: {has_unread: true}}
          - {when: "frame.objects | default([]) | map(attribute='spare', default=0) | select | list", save: {has_spare_bits: true}}
          # A packed object holds the sixteen points from its address on.
          - when: sought and frame.type == 'M_PS_NA_1'
            then:
              - use: list-addresses
              - save: {width: "{{ 16 * frame.count if frame.sequence else 16 }}"}
              - for_each: "addresses[:1] if frame.sequence else addresses"
                steps: {save: {reported: "{{ (reported + sought | select('in', range(item, item + width)) | list) | list }}"}}
          - when: sought and frame.objects is defined and frame.type != 'M_PS_NA_1'
            then:
              - use: list-addresses
              - save:
                  reported: "{{ (reported + addresses | select('in', sought) | list) | list }}"
                  surplus: "{{ surplus or addresses | reject('in', sought) | list }}"
              - {for_each: addresses, steps: {when: item == device.event_address, save: {watched: "{{ frame.objects[index] }}"}}}
    - expect:
        fields: {format: I, type: "{{ request.type }}", cause: termination, negative: false, test: false, common_address: "{{ device.common_address }}", objects: "{{ request.objects }}"}
        timeout: "{{ device.interrogation_timeout }}"
    - use: count
    - serve: {name: interrogated, off: true}
  list-addresses:
    - save: {addresses: "{{ (range(frame.first_address, frame.first_address + frame.count) if frame.sequence else frame.objects | map(attribute='address')) | list }}"}
  interrogate:
    - {use: ask, with: {asdu: "{{ interrogation }}"}}
    - use: interrogated
  all-reported:
    - save: {missing: "{{ sought | reject('in', reported) | list }}"}
    - {when: missing and has_unread, inconclusive: "some of the listed points did not come, but they may be in data of a type that this suite cannot read"}
    - assert: {that: not missing, message: "the interrogation left out {{ missing | length }} of the listed points, of which the first has the address {{ missing[0] }}"}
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
  # Sends an interrogation on a connection that is stopped. Whether the station then closes it is for another case.
  unanswered:
    - serve: {name: data, off: true}
    - {use: ask, with: {asdu: "{{ interrogation }}"}}
    - silence: {for: "{{ patience }}", match: {fields: {format: I}}}
      cause: sends when stopped
  # Sends an ASDU, and takes the station's refusal as `refusal`.
  refused:
    - use: ask
    - {use: mirrored-whole, with: {change: {}}}
    - save: {refusal: "{{ frame }}"}
    - use: drain
  # Saves `instant` in the station's zone: as `clock`, from the year to the second, and as the `time` of a frame.
  read-clock:
    - save:
        clock: "{{ instant | date('%y %m %d %H %M %S', zone) | findall('[0-9]+') | map('int') | list }}"
        time: {year: "{{ clock[0] }}", month: "{{ clock[1] }}", day: "{{ clock[2] }}", hour: "{{ clock[3] }}", minute: "{{ clock[4] }}", milliseconds: "{{ clock[5] * 1000 + (instant * 1000) | int % 1000 }}"}
  set-clock:
    - {use: read-clock, with: {instant: "{{ now() }}"}}
    - {use: ask, with: {asdu: "{{ interrogation | merge({'type': 'C_CS_NA_1', 'objects': [{'address': 0, 'time': time}]}) }}"}}
    # The time in the confirmation may be the station's own, from before.
    - {use: mirrored, with: {change: {cause: confirmation, negative: false, objects: [{address: 0}]}}}
  # Has the point at event_address changed, and saves the object that reports it as `event`.
  change-point:
    - action: change-point
    - {use: await-event, with: {is_optional: false}}
  await-event:
    - expect:
        fields: {format: I, cause: {one_of: [spontaneous, local-command]}, common_address: "{{ device.common_address }}", negative: false, test: false}
        where: >-
          frame.objects is defined and device.event_address in
          (range(frame.first_address, frame.first_address + frame.count) if frame.sequence else frame.objects | map(attribute='address') | list)
        message: the station must report the change of the point by itself
        optional: "{{ is_optional }}"
        save: report
      cause: no event
    - when: report is not none
      then:
        - use: count
        - use: list-addresses
        - {for_each: addresses, steps: {when: item == device.event_address, save: {event: "{{ frame.objects[index] }}"}}}
  # Sends `target` with this value and select bit.
  command:
    - save: {order: {address: "{{ target.address }}", value: "{{ value }}", qualifier: 0, select: "{{ is_selection }}"}}
    - when: target.type in tagged_commands | map(attribute='type') | list
      then:
        - {use: read-clock, with: {instant: "{{ now() + tag_shift }}"}}
        - save: {order: "{{ order | merge({'time': time}) }}"}
    - {use: ask, with: {asdu: {type: "{{ target.type }}", cause: activation, common_address: "{{ device.common_address }}", objects: ["{{ order }}"]}}}
  # Expects the last command back. Its select bit and its time may be any, and a switch may take long.
  command-mirrored:
    - save: {order: {address: "{{ target.address }}", value: "{{ request.objects[0].value }}", qualifier: 0}}
    - {when: "request.objects[0].spare is defined", save: {order: "{{ order | merge({'spare': 0}) }}"}}
    - expect:
        fields: "{{ {'format': 'I', 'type': request.type} | merge(change) | merge({'common_address': request.common_address, 'test': false, 'sequence': false, 'objects': [order]}) }}"
        timeout: "{{ device.command_timeout }}"
    - use: count
  select:
    - {use: command, with: {value: "{{ target.value }}", is_selection: true}}
    - {use: mirrored-whole, with: {change: {cause: confirmation, negative: false}}}
  execute:
    - {use: command, with: {value: "{{ target.value }}", is_selection: false}}
  executed:
    - use: execute
    - expect:
        fields: {format: I, type: "{{ request.type }}", cause: confirmation, negative: false, objects: "{{ request.objects }}", common_address: "{{ request.common_address }}", test: false, sequence: false}
        timeout: "{{ device.command_timeout }}"
    - use: count
    - when: target.termination | default(device.command_termination)
      use: command-mirrored
      with: {change: {cause: termination, negative: false}}
      else: {use: drain}
  operate: [{use: keep-point}, {use: select-and-execute}]
  select-and-execute:
    - when: target.select | default(device.select)
      then: [{use: select}, {silence: {for: 200ms, match: {fields: {type: "{{ target.type }}"}}}}]
    - use: executed
  # The command back is judged too, since a single value cannot show a confirmation that always has the same.
  operate-both-ways:
    - use: operate
    - when: target.restore != target.value
      then:
        - use: start
        - {use: select-and-execute, with: {target: "{{ target | merge({'value': target.restore}) }}"}}
        - unchanged: true
  keep-point:
    - keep: {where: "the point {{ target.address }}", value: "{{ target.restore }}", write: put-point-back, with: {target: "{{ target }}"}}
  # On a connection of its own. Only the confirmations count, so that a station with other faults is put back too.
  put-point-back:
    - use: start
    - for_each: "[true, false] if target.select | default(device.select) else [false]"
      as: is_selection
      steps:
        - {use: command, with: {value: "{{ kept }}", tag_shift: 0}}
        - expect: {fields: {format: I, type: "{{ target.type }}"}, where: frame.cause != 'termination', skip_others: true, save: reply, timeout: "{{ device.command_timeout }}"}
        - save: {received: "{{ (reply.send + 1) % 32768 }}"}
        - use: acknowledge
        - assert: {that: reply.cause == 'confirmation' and not reply.negative, message: the station refused the command that puts the point back}
    - use: take-everything
    # So that the next case does not meet a switch that is still moving.
    - when: target.termination | default(device.command_termination)
      then:
        - expect: {fields: {format: I, type: "{{ target.type }}", cause: termination}, timeout: "{{ device.command_timeout }}", optional: true, save: reply}
        - {when: reply is not none, use: count}
    - wait: "{{ moment }}"

ready:
  - use: open
  - send: {fields: {format: U, function: testfr-act}}
  - expect: {event: any}
