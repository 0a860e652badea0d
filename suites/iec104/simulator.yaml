# The keys of a controlled station's device file, and a station that keeps to them.
format: 1
include: protocol.yaml
links: {main: "tcp://"}

device:
  common_address: 1
  absent_common_address: 4321
  absent_object_address: 1193046
  absent_type: 119
  k: 12
  w: 8
  t1: 15s
  t2: 10s
  t3: 20s
  timer_tolerance: 1s
  response_timeout: 5s
  interrogation_timeout: 60s
  reconnect_delay: 100ms
  points: []
  clock_sync: true
  utc_offset: 0.0
  command_address: 0
  command_value: 1
  command_restore: null
  select: true
  command_termination: true
  simulation: {first_number: 0, spontaneous_interval: 0s}

simulator:
  requires:
    - {that: 1 <= device.common_address and device.common_address < 65535, message: common_address is from 1 to 65534}
    - {that: 1 <= device.absent_common_address and device.absent_common_address < 65535 and device.absent_common_address != device.common_address, message: "absent_common_address is from 1 to 65534, and not the station's"}
    - {that: 1 <= device.absent_object_address and device.absent_object_address < 16777216, message: absent_object_address is from 1 to 16777215}
    - {that: device.absent_type >= 104 and device.absent_type <= 255, message: absent_type is from 104 to 255}
    - {that: 1 <= device.k and device.k <= 1000, message: k is from 1 to 1000}
    - {that: 1 <= device.w and device.w <= device.k, message: w is from 1 to k}
    - {that: "'bit' not in device.t2 and 'char' not in device.t2 and device.t2 | ms < device.t1 | ms", message: t2 is shorter than t1}
    - {that: "device.points | reject('integer') | list == []", message: "points is a list of object addresses, as numbers"}
    - {that: 0 <= device.command_address and device.command_address < 16777216, message: "command_address is from 1 to 16777215, or 0 for none"}
    - {that: "device.command_value in [0, 1]", message: command_value is 0 or 1}
    - {that: "device.command_restore in [none, 0, 1]", message: command_restore is 0 or 1}

  vars:
    modulus: 32768
    first: "{{ device.simulation.first_number }}"
    points: "{{ device.points or [1, 2] }}"
    # What a fault changes in a refusal, and in the data of an interrogation.
    refusal_twist: {}
    data_twist: {}
    step: 1
    t1_for_tests: "{{ device.t1 }}"

  state:
    position: "{{ 1 - device.command_value if device.command_restore is none else device.command_restore }}"

  stored:
    commanded point: "{{ position | int }}"

  connection:
    state:
      # stopped, started or stopping
      mode: stopped
      sent: "{{ first }}"
      received: "{{ first }}"
      # When each frame that is not yet acknowledged was sent.
      pending: []
      unacknowledged: 0
      queue: []
      selected: false
    timers:
      t1: {disconnect: }
      test: {disconnect: }
      t2: {use: acknowledge}
      t3:
        - send: {fields: {format: U, function: testfr-act}}
        - timer: {name: test, after: "{{ t1_for_tests }}"}
      event:
        - {when: mode == 'started' and not queue, use: report}
        - timer: {name: event, after: "{{ device.simulation.spontaneous_interval }}"}

  fragments:
    heard:
      - timer: {name: t3, after: "{{ device.t3 }}"}
    confirm:
      - send: {fields: {format: U, function: "{{ function }}"}}
    acknowledge:
      - when: unacknowledged
        send: {fields: {format: S, receive: "{{ received }}"}}
      - save: {unacknowledged: 0}
      - timer: {name: t2, off: true}
    # Sends an ASDU, or keeps it until k allows that.
    transmit:
      - when: pending | length < device.k
        then:
          - send: {fields: "{{ asdu | merge({'format': 'I', 'send': sent, 'receive': received}) }}"}
          - {when: not pending, timer: {name: t1, after: "{{ device.t1 }}"}}
          - save: {sent: "{{ (sent + step) % modulus }}", pending: "{{ pending + [now()] }}", unacknowledged: 0}
          - timer: {name: t2, off: true}
        else:
          - {when: queue | length < 100, save: {queue: "{{ queue + [asdu] }}"}}
    report:
      - use: transmit
        with: {asdu: {type: M_SP_NA_1, cause: spontaneous, common_address: "{{ device.common_address }}", objects: {address: "{{ points[0] }}", value: 1}}}
    # Takes the receive number of a frame.
    acknowledged:
      - save: {left: "{{ (sent - frame.receive) % modulus }}"}
      - when: left < pending | length
        then:
          - save: {pending: "{{ pending[pending | length - left:] }}"}
          - when: pending
            timer: {name: t1, after: "{{ [device.t1 | ms - (now() - pending[0]) * 1000, 0] | max | round(3) }}ms"}
            else: {timer: {name: t1, off: true}}
          - when: queue and mode == 'started'
            then:
              - save: {waiting: "{{ queue }}", queue: []}
              - {for_each: waiting, as: asdu, steps: {use: transmit}}
    stop-when-acknowledged:
      - when: mode == 'stopping' and not pending
        then: [{save: {mode: stopped}}, {use: confirm, with: {function: stopdt-con}}]
    mirror:
      - {use: transmit, with: {asdu: "{{ frame.fields | merge(change) }}"}}
    refuse:
      - {use: mirror, with: {change: "{{ {'cause': cause, 'negative': true} | merge(refusal_twist) }}"}}
    refuse-type: {use: refuse, with: {cause: unknown-type}}
    refuse-cause: {use: refuse, with: {cause: unknown-cause}}
    refuse-common-address: {use: refuse, with: {cause: unknown-common-address}}
    refuse-object-address: {use: refuse, with: {cause: unknown-object-address}}
    terminate: {use: mirror, with: {change: {cause: termination}}}
    give-data:
      - for_each: points | batch(40)
        as: some
        steps:
          - save: {objects: []}
          - {for_each: some, steps: {save: {objects: "{{ objects + [{'address': item, 'value': item % 2}] }}"}}}
          - use: transmit
            with: {asdu: "{{ {'type': 'M_SP_NA_1', 'cause': 'interrogated', 'originator': frame.originator, 'common_address': device.common_address, 'objects': objects} | merge(data_twist) }}"}
    C_IC_NA_1:
      - {use: mirror, with: {change: {cause: confirmation, negative: "{{ frame.objects[0].qualifier != 20 }}"}}}
      - {when: "frame.objects[0].qualifier == 20", then: [{use: give-data}, {use: terminate}]}
    C_CS_NA_1: {use: mirror, with: {change: {cause: confirmation}}}
    deselect:
      - {use: mirror, with: {change: {cause: deactivation-confirmation, negative: "{{ not selected }}"}}}
      - save: {selected: false}
    select:
      - {use: mirror, with: {change: {cause: confirmation, negative: "{{ not device.select }}"}}}
      - save: {selected: "{{ device.select }}"}
    operate: {save: {position: "{{ frame.objects[0].value }}"}}
    execute:
      - {use: mirror, with: {change: {cause: confirmation, negative: "{{ selected != device.select }}"}}}
      - {when: selected == device.select, use: operate}
      - {when: selected == device.select and device.command_termination, use: terminate}
      - save: {selected: false}
    C_SC_NA_1:
      - use: "{{ 'deselect' if frame.cause == 'deactivation' else 'select' if frame.objects[0].select else 'execute' }}"
    # Runs the fragment that has the name of the ASDU's type, unless it is to be refused.
    obey:
      - use: >-
          {{ 'refuse-type' if not (frame.type == 'C_IC_NA_1' or frame.type == 'C_CS_NA_1' and device.clock_sync or frame.type == 'C_SC_NA_1' and device.command_address)
          else 'refuse-common-address' if frame.common_address != device.common_address
          else 'refuse-cause' if not (frame.cause == 'activation' or frame.cause == 'deactivation' and frame.type == 'C_SC_NA_1')
          else 'refuse-object-address' if frame.count != 1 or frame.sequence or frame.objects[0].address != (device.command_address if frame.type == 'C_SC_NA_1' else 0)
          else frame.type }}
    take:
      - use: heard
      - save: {received: "{{ (received + 1) % modulus }}", unacknowledged: "{{ unacknowledged + 1 }}"}
      - {when: unacknowledged == 1, timer: {name: t2, after: "{{ device.t2 }}"}}
      - use: acknowledged
      - use: obey
      - {when: unacknowledged >= device.w, use: acknowledge}

  serve:
    - name: damaged
      match: {event: any}
      steps: {disconnect: }
    - name: opened
      match: {event: opened}
      steps:
        - use: heard
        - {when: device.simulation.spontaneous_interval | ms > 0, timer: {name: event, after: "{{ device.simulation.spontaneous_interval }}"}}
    - name: startdt
      match: {fields: {function: startdt-act}}
      steps: [{use: heard}, {save: {mode: started}}, {use: confirm, with: {function: startdt-con}}]
    - name: stopdt
      match: {fields: {function: stopdt-act}}
      steps: [{use: heard}, {save: {mode: stopping, queue: []}}, {use: acknowledge}, {use: stop-when-acknowledged}]
    - name: testfr
      match: {fields: {function: testfr-act}}
      steps: [{use: heard}, {use: confirm, with: {function: testfr-con}}]
    - name: test-confirmed
      match: {fields: {function: testfr-con}}
      steps: [{use: heard}, {timer: {name: test, off: true}}]
    - name: supervisory
      match: {fields: {format: S}}
      steps: [{use: heard}, {use: acknowledged}, {use: stop-when-acknowledged}]
    - name: numbered
      match: {fields: {format: I}}
      steps: {use: take}
    - name: not-started
      match: {where: frame.format == 'I' and mode != 'started'}
      steps: {disconnect: }
    - name: wrong-send-number
      match: {where: frame.format == 'I' and frame.send != received}
      steps: {disconnect: }
    - name: wrong-receive-number
      match: {where: frame.format != 'U' and (sent - frame.receive) % modulus > pending | length}
      steps: {disconnect: }

  faults:
    no-startdt-con:
      summary: Starts without confirming STARTDT.
      serve: {name: startdt, match: {fields: {function: startdt-act}}, steps: {save: {mode: started}}}
    no-stopdt-con: {summary: Never confirms STOPDT., fragments: {stop-when-acknowledged: []}}
    stops-at-once:
      summary: Confirms STOPDT while its frames are unacknowledged.
      fragments: {stop-when-acknowledged: {when: mode == 'stopping', then: [{save: {mode: stopped}}, {use: confirm, with: {function: stopdt-con}}]}}
    no-testfr-con-when-started:
      summary: Confirms TESTFR only before STARTDT.
      serve: {match: {fields: {function: testfr-act}, where: mode == 'started'}}
    dirty-u-frames:
      summary: Sets a bit in the last octet of its U frames.
      fragments: {confirm: {send: {fields: {format: U, function: "{{ function }}", force: {unused: "000001"}}}}}
    starts-unasked: {summary: Takes a new connection as started., connection: {state: {mode: started}}}
    answers-when-stopped: {summary: Answers I frames whether it is started or not., serve: {name: not-started, off: true}}
    restart-resets-numbers:
      summary: Sets its send number back at each STARTDT.
      serve: {name: startdt, match: {fields: {function: startdt-act}}, steps: [{save: {mode: started, sent: "{{ first }}"}}, {use: confirm, with: {function: startdt-con}}]}
    numbers-from-one: {summary: Numbers its first I frame 1., connection: {state: {sent: "{{ first + 1 }}"}}, serve: {name: wrong-receive-number, off: true}}
    skips-numbers: {summary: Counts its I frames in steps of two., vars: {step: 2}, serve: {name: wrong-receive-number, off: true}}
    acknowledges-too-much:
      summary: Acknowledges one frame more than it has received.
      connection: {state: {received: "{{ first + 1 }}"}}
      serve: {name: wrong-send-number, off: true}
    wraps-early: {summary: Counts modulo 32767., vars: {modulus: 32767}}
    accepts-wrong-send-number: {summary: Does not check send numbers., serve: {name: wrong-send-number, off: true}}
    accepts-wrong-receive-number: {summary: Does not check receive numbers., serve: {name: wrong-receive-number, off: true}}
    exceeds-k: {summary: Sends one frame more than k without an acknowledgement., device: {k: 13}}
    stays-blocked:
      summary: Sends no I frame again once it has reached k.
      serve: {match: {fields: {format: S}, where: pending | length >= device.k}, steps: {timer: {name: t1, off: true}}}
      fragments: {acknowledged: []}
    exceeds-w: {summary: Does not acknowledge after w frames., device: {w: 1000}}
    t2-late: {summary: Acknowledges after 12 s., device: {t2: 12s}}
    t1-early: {summary: Waits only 13 s for an acknowledgement., device: {t1: 13s}}
    t1-late: {summary: Waits 17 s for an acknowledgement., device: {t1: 17s}}
    ignores-unconfirmed-test: {summary: Keeps a connection on which its TESTFR is not confirmed., connection: {timers: {test: []}}}
    misses-testfr-con: {summary: Closes the connection although its TESTFR was confirmed., serve: {name: test-confirmed, match: {fields: {function: testfr-con}}}}
    t3-early: {summary: Tests the connection after 18 s., device: {t3: 18s}}
    t3-late: {summary: Tests the connection after 22 s., device: {t3: 22s}}
    t3-not-restarted:
      summary: Counts t3 from the opening of the connection.
      serve: {name: testfr, match: {fields: {function: testfr-act}}, steps: {use: confirm, with: {function: testfr-con}}}
    needs-whole-segments: {summary: Gives up a frame that comes in two segments., frame_timeout: 1ms}
    no-confirmation: {summary: Does not confirm an interrogation., fragments: {C_IC_NA_1: [{use: give-data}, {use: terminate}]}}
    no-termination: {summary: Terminates neither an interrogation nor a command., fragments: {terminate: []}}
    wrong-data-cause: {summary: Gives interrogated data the cause spontaneous., vars: {data_twist: {cause: spontaneous}}}
    wrong-data-address: {summary: Gives interrogated data another common address., vars: {data_twist: {common_address: "{{ device.absent_common_address }}"}}}
    omits-point: {summary: Leaves its last point out of an interrogation., vars: {points: "{{ (device.points or [1, 2])[:-1] }}"}}
    refuses-clock: {summary: Confirms clock synchronisation negatively., fragments: {C_CS_NA_1: {use: mirror, with: {change: {cause: confirmation, negative: true}}}}}
    executes-on-select:
      summary: Executes and terminates a command that was only selected.
      fragments: {select: [{use: mirror, with: {change: {cause: confirmation}}}, {use: operate}, {use: terminate}, {save: {selected: true}}]}
    refuses-execute: {summary: Confirms every execution negatively., fragments: {execute: {use: mirror, with: {change: {cause: confirmation, negative: true}}}}}
    executes-unselected: {summary: Executes a command that was not selected., connection: {state: {selected: true}}}
    keeps-selection:
      summary: Confirms a deactivation and stays selected.
      fragments: {deselect: {use: mirror, with: {change: {cause: deactivation-confirmation}}}}
    silent-refusals: {summary: Does not answer what it cannot do., fragments: {refuse: []}}
    positive-refusals: {summary: Leaves the negative bit of a refusal clear., vars: {refusal_twist: {negative: false}}}
    vague-refusals: {summary: Refuses everything with a negative confirmation., vars: {refusal_twist: {cause: confirmation}}}
    hangs-on-unknown-cause: {summary: Stops for good on a cause that it does not know., fragments: {refuse-cause: {hang: true}}}
