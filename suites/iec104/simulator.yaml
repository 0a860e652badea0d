# The keys of a controlled station's device file, and a station that keeps to them.
format: 1
include: protocol.yaml
links: {main: {url: "tcp://", network: true}}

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
  interrogation_groups: []
  counters: []
  event_address: 0
  clock_sync: true
  utc_offset: null
  clock_tolerance: 2s
  command_address: 0
  command_value: 1
  command_restore: null
  select: true
  command_termination: true
  command_timeout: 30s
  select_timeout: 0s
  other_commands: []
  max_command_delay: 0s
  simulation: {first_number: 0, spontaneous_interval: 0s, switch_time: 0s}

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
    - {that: device.utc_offset is none or (device.utc_offset is number and device.utc_offset | abs <= 14), message: utc_offset is from -14 to 14 hours}
    - {that: "device.counters | reject('integer') | list == []", message: "counters is a list of object addresses, as numbers"}
    - {that: 0 <= device.event_address and device.event_address < 16777216, message: "event_address is from 1 to 16777215, or 0 for none"}
    - that: >-
        device.interrogation_groups | select('mapping') | selectattr('number', 'in', range(1, 17)) | selectattr('points', 'defined')
        | selectattr('points', 'sequence') | list
        == device.interrogation_groups
      message: "each of interrogation_groups has a `number` from 1 to 16, and a list of `points`"
    - that: >-
        device.other_commands | select('mapping') | selectattr('address', 'integer') | selectattr('value', 'number') | selectattr('restore', 'number')
        | selectattr('type', 'in', ['C_DC_NA_1', 'C_SE_NA_1', 'C_SE_NB_1', 'C_SE_NC_1', 'C_SC_TA_1', 'C_DC_TA_1', 'C_SE_TA_1', 'C_SE_TB_1', 'C_SE_TC_1']) | list
        == device.other_commands
      message: "each of other_commands has the `type` of a double, set-point or time-tagged command, an `address`, a `value` and a `restore`"
    # A `restore` that fits no frame would be found only when the point has moved.
    - that: >-
        device.other_commands | selectattr('type', 'in', ['C_SC_TA_1']) | list
        == device.other_commands | selectattr('type', 'in', ['C_SC_TA_1']) | selectattr('value', 'in', [0, 1]) | selectattr('restore', 'in', [0, 1]) | list
      message: "a single command's `value` and `restore` are 0 or 1"
    - that: >-
        device.other_commands | selectattr('type', 'in', ['C_DC_NA_1', 'C_DC_TA_1']) | list
        == device.other_commands | selectattr('type', 'in', ['C_DC_NA_1', 'C_DC_TA_1']) | selectattr('value', 'in', [1, 2]) | selectattr('restore', 'in', [1, 2]) | list
      message: "a double command's `value` and `restore` are 1 or 2"
    - that: >-
        device.other_commands | selectattr('type', 'in', ['C_SE_NA_1', 'C_SE_NB_1', 'C_SE_TA_1', 'C_SE_TB_1']) | list
        == device.other_commands | selectattr('type', 'in', ['C_SE_NA_1', 'C_SE_NB_1', 'C_SE_TA_1', 'C_SE_TB_1']) | selectattr('value', 'integer') | selectattr('restore', 'integer')
        | selectattr('value', '>=', -32768) | selectattr('restore', '>=', -32768)
        | selectattr('value', '<=', 32767) | selectattr('restore', '<=', 32767) | list
      message: "a normalised or scaled set point's `value` and `restore` are whole numbers from -32768 to 32767"

  vars:
    modulus: 32768
    first: "{{ device.simulation.first_number }}"
    points: "{{ device.points or [1, 2] }}"
    # What a fault changes in a refusal, and in the data of an interrogation.
    refusal_twist: {}
    data_twist: {}
    object_twist: {}
    group_twist: {}
    counter_twist: {}
    deactivation_twist: {}
    step: 1
    zone: "{{ 8 if device.utc_offset is none else device.utc_offset }}"
    event_zone: "{{ zone }}"
    single: {type: C_SC_NA_1, address: "{{ device.command_address }}"}
    commands: "{{ ([single] if device.command_address else []) + device.other_commands }}"
    system_types: "{{ ['C_IC_NA_1'] + (['C_CS_NA_1'] if device.clock_sync else []) + (['C_CI_NA_1'] if device.counters else []) }}"
    checks_cause: true
    reports_old_state: false
    double_states: [1, 2]
    selection_lasts: "{{ device.select_timeout | ms }}"
    # How many seconds a command's time tag may be behind the clock, and ahead of it.
    oldest_tag: "{{ device.max_command_delay | ms / 1000 }}"
    newest_tag: "{{ oldest_tag }}"
    t1_for_tests: "{{ device.t1 }}"

  state:
    position: "{{ 1 - device.command_value if device.command_restore is none else device.command_restore }}"
    # The addresses of those of other_commands that are not at their `restore`.
    moved: []
    # The state of the point at event_address.
    contact: 0

  actions:
    change-point: {save: {contact: "{{ 1 - contact }}"}}

  stored:
    other commanded points: "{{ moved }}"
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
      # The address and the value that were selected.
      selection: null
      # The termination of the command that is being carried out.
      termination: null
      reported_contact: null
    timers:
      selection: {save: {selected: false}}
      switched: {use: transmit, with: {asdu: "{{ termination }}"}}
      scan:
        - {when: mode == 'started' and contact != reported_contact, use: report-contact}
        - timer: {name: scan, after: 1s}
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
    # Saves `instant` as `clock`: year, month, day, hour, minute and second.
    read-clock:
      - save: {clock: "{{ instant | date('%y %m %d %H %M %S', hours) | findall('[0-9]+') | map('int') | list }}"}
    report-contact:
      - {use: read-clock, with: {instant: "{{ now() }}", hours: "{{ event_zone }}"}}
      - save:
          reported_contact: "{{ contact }}"
          time: {year: "{{ clock[0] }}", month: "{{ clock[1] }}", day: "{{ clock[2] }}", hour: "{{ clock[3] }}", minute: "{{ clock[4] }}", milliseconds: "{{ clock[5] * 1000 }}"}
          object: {address: "{{ device.event_address }}", value: "{{ 1 - contact if reports_old_state else contact }}", time: "{{ time }}"}
      - use: transmit
        with: {asdu: {type: M_SP_TB_1, cause: spontaneous, common_address: "{{ device.common_address }}", objects: ["{{ object }}"]}}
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
    accept: {use: mirror, with: {change: {cause: confirmation}}}
    decline: {use: mirror, with: {change: {cause: confirmation, negative: true}}}
    # Sends the objects at `addresses`, with these fields of the ASDU.
    give:
      - for_each: addresses | batch(20)
        as: some
        steps:
          - save: {objects: []}
          - for_each: some
            steps:
              - save: {object: {address: "{{ item }}", value: "{{ contact if item == device.event_address else item % 2 }}"}}
              - {when: header.type == 'M_PS_NA_1', save: {object: "{{ object | merge({'changed': 0}) }}"}}
              - {when: header.type == 'M_IT_NA_1', save: {object: "{{ object | merge({'reading': 0}) }}"}}
              - {when: header.type == 'M_SP_TB_1', save: {object: "{{ object | merge({'time': {'year': 26, 'month': 1, 'day': 1, 'hour': 0, 'minute': 0, 'milliseconds': 0} }) }}"}}
              - save: {objects: "{{ objects + [object | merge(object_twist)] }}"}
          - use: transmit
            with: {asdu: "{{ {'originator': frame.originator, 'common_address': device.common_address, 'objects': objects} | merge(header) }}"}
    give-data:
      - use: give
        with:
          addresses: "{{ points + ([device.event_address] if device.event_address and device.event_address not in points else []) }}"
          header: "{{ {'type': 'M_SP_NA_1', 'cause': 'interrogated'} | merge(data_twist) }}"
    give-group:
      - {use: give, with: {addresses: "{{ group.points }}", header: "{{ {'type': 'M_SP_NA_1', 'cause': 20 + group.number} | merge(group_twist) }}"}}
    give-counters:
      - {use: give, with: {addresses: "{{ device.counters }}", header: "{{ {'type': 'M_IT_NA_1', 'cause': 37} | merge(counter_twist) }}"}}
    C_IC_NA_1:
      - save: {asked: "{{ device.interrogation_groups | selectattr('number', '==', frame.objects[0].qualifier - 20) | list }}"}
      - {when: "frame.objects[0].qualifier == 20", then: [{use: accept}, {use: give-data}, {use: terminate}]}
      - {for_each: "asked[:1]", as: group, steps: [{use: accept}, {use: give-group}, {use: terminate}]}
      - {when: "frame.objects[0].qualifier != 20 and not asked", use: decline}
    C_CI_NA_1:
      - {when: "frame.objects[0].qualifier == 5", then: [{use: accept}, {use: give-counters}, {use: terminate}], else: {use: decline}}
    C_CS_NA_1: {use: accept}
    deselect:
      - use: mirror
        with: {change: {cause: deactivation-confirmation, negative: "{{ not selected }}", objects: ["{{ order | merge(deactivation_twist) }}"]}}
      - save: {selected: false}
    remember-selection: {save: {selection: "{{ [order.address, order.value] }}"}}
    select:
      - {when: needs_selection, use: accept, else: {use: decline}}
      - save: {selected: "{{ needs_selection }}"}
      - use: remember-selection
      - {when: selection_lasts > 0, timer: {name: selection, after: "{{ selection_lasts }}ms"}}
    operate:
      - when: frame.type == 'C_SC_NA_1'
        save: {position: "{{ order.value }}"}
        else:
          - save: {moved: "{{ moved | reject('==', order.address) | list }}"}
          - {when: (order.value - target.restore) | abs > 0.001, save: {moved: "{{ moved + [order.address] }}"}}
    finish:
      - when: device.simulation.switch_time | ms > 0
        then:
          - save: {termination: "{{ frame.fields | merge({'cause': 'termination'}) }}"}
          - timer: {name: switched, after: "{{ device.simulation.switch_time }}"}
        else: {use: terminate}
    execute:
      - when: not needs_selection or (selected and selection in [none, [order.address, order.value]])
        then:
          - use: accept
          - use: operate
          - {when: target.termination | default(device.command_termination), use: finish}
        else: {use: decline}
      - save: {selected: false}
    check-time-tag:
      - save: {tag: "{{ [order.time.year, order.time.month, order.time.day, order.time.hour, order.time.minute, order.time.milliseconds // 1000] }}"}
      - {use: read-clock, with: {instant: "{{ now() - oldest_tag }}", hours: "{{ zone }}"}}
      - {when: tag < clock, save: {reaction: ignore}}
      - {use: read-clock, with: {instant: "{{ now() + newest_tag }}", hours: "{{ zone }}"}}
      - {when: tag > clock, save: {reaction: ignore}}
    ignore: []
    command:
      - save:
          order: "{{ frame.objects[0] }}"
          target: "{{ of_this_type | selectattr('address', '==', order.address) | first }}"
          needs_selection: "{{ target.select | default(device.select) }}"
          reaction: "{{ 'select' if order.select else 'execute' }}"
      - {when: frame.cause == 'deactivation', save: {reaction: deselect}}
      - {when: "frame.type in ['C_DC_NA_1', 'C_DC_TA_1'] and order.value not in double_states", save: {reaction: decline}}
      - {when: order.time is defined and oldest_tag > 0, use: check-time-tag}
      - use: "{{ reaction }}"
    # Runs `command`, or the fragment that has the name of the ASDU's type, unless it is to be refused. The last refusal that fits holds.
    obey:
      - save:
          of_this_type: "{{ commands | selectattr('type', '==', frame.type) | list }}"
          known_causes: "{{ ['activation', 'deactivation'] if of_this_type else ['activation'] }}"
          known_addresses: "{{ of_this_type | map(attribute='address') | list if of_this_type else [0] }}"
          response: "{{ 'command' if of_this_type else frame.type }}"
      - when: of_this_type or frame.type in system_types
        then:
          - {when: "frame.count != 1 or frame.sequence or frame.objects[0].address not in known_addresses", save: {response: refuse-object-address}}
          - {when: checks_cause and frame.cause not in known_causes, save: {response: refuse-cause}}
          - {when: frame.common_address != device.common_address, save: {response: refuse-common-address}}
        else: {save: {response: refuse-type}}
      - use: "{{ response }}"
    greet: []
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
        - {when: device.event_address, then: [{save: {reported_contact: "{{ contact }}"}}, {timer: {name: scan, after: 1s}}]}
    - name: startdt
      match: {fields: {function: startdt-act}}
      steps: [{use: heard}, {save: {mode: started}}, {use: confirm, with: {function: startdt-con}}, {use: greet}]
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
    - name: acknowledged-when-stopped
      match: {where: frame.format == 'S' and mode == 'stopped'}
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
    spare-bits-set: {summary: Sets a spare bit in the quality of each interrogated point., vars: {object_twist: {spare: 4}}}
    confirms-first-value:
      summary: Confirms the command that puts a point back with the value of the command before it.
      fragments:
        accept:
          - save: {change: {cause: confirmation}}
          - when: order is defined
            save: {change: {cause: confirmation, objects: ["{{ order | merge({'value': target.value | default(device.command_value)}) }}"]}}
          - use: mirror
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
    closes-on-unknown-type: {summary: Closes the connection on a type that it does not know., fragments: {refuse-type: {disconnect: }}}
    obeys-any-cause: {summary: Takes every cause for an activation., vars: {checks_cause: false}}
    ignores-i-frame-when-stopped:
      summary: Keeps a stopped connection on which an I frame comes.
      serve: {name: not-started, match: {where: frame.format == 'I' and mode != 'started'}}
    ignores-s-frame-when-stopped: {summary: Keeps a stopped connection on which an S frame comes., serve: {name: acknowledged-when-stopped, off: true}}
    time-tagged-interrogation: {summary: Gives interrogated data with a time tag., vars: {data_twist: {type: M_SP_TB_1}}}
    wrong-group-cause: {summary: Gives a group's data the cause of a station interrogation., vars: {group_twist: {cause: interrogated}}}
    gives-all-for-group:
      summary: Answers a group interrogation with all its points.
      fragments: {give-group: {use: give, with: {addresses: "{{ points }}", header: {type: M_SP_NA_1, cause: "{{ 20 + group.number }}"}}}}
    wrong-counter-cause: {summary: Gives requested counters the cause spontaneous., vars: {counter_twist: {cause: spontaneous}}}
    wrong-counter-type: {summary: Gives requested counters as single points., vars: {counter_twist: {type: M_SP_NA_1}}}
    no-events: {summary: Does not report a change., fragments: {report-contact: []}}
    stale-events: {summary: Reports a change with the state from before it., vars: {reports_old_state: true}}
    events-in-other-zone: {summary: Tags its events one hour behind the clock that it was given., vars: {event_zone: "{{ zone - 1 }}"}}
    executes-other-value: {summary: Executes another value than the one selected., fragments: {remember-selection: []}}
    selection-never-expires: {summary: Keeps a selection for ever., vars: {selection_lasts: 0}}
    selection-expires-early: {summary: Drops a selection after half its time., vars: {selection_lasts: "{{ device.select_timeout | ms / 2 }}"}}
    accepts-any-double-state: {summary: Accepts the states 0 and 3 in a double command., vars: {double_states: [0, 1, 2, 3]}}
    obeys-late-commands: {summary: Obeys a command whose time tag is too old., vars: {oldest_tag: 86400, newest_tag: "{{ device.max_command_delay | ms / 1000 }}"}}
    obeys-future-commands: {summary: Obeys a command whose time tag is in the future., vars: {newest_tag: 86400}}
    # These are lawful.
    packed-points:
      summary: Gives the sixteen points from its first one on as one packed object, of type 20.
      fragments: {give-data: {use: give, with: {addresses: "{{ points[:1] }}", header: {type: M_PS_NA_1, cause: interrogated}}}}
    announces-file:
      summary: Says after STARTDT that a file is ready.
      fragments: {greet: {use: transmit, with: {asdu: {type: 120, count: 1, cause: 13, common_address: "{{ device.common_address }}", data: "010000010010000000"}}}}
    deactivation-without-select-bit: {summary: Clears the select bit when it confirms a deactivation., vars: {deactivation_twist: {select: false}}}
