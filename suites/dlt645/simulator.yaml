# The keys of a meter's device file, and a meter that keeps to them.
format: 1
include: protocol.yaml
links: {main: "serial://?baud=2400&frame=8E1&duplex=half"}

device:
  address: "202607150431"
  absent_address: "987654321098"
  alone: true
  items: [{item: "00010000", size: 4}]
  absent_item: "0F7E7D7C"
  long_item: ""
  long_item_request: ""
  long_item_size: 0
  writable_item: ""
  spare_value: ""
  password: ""
  operator: "00000000"
  programming_key: false
  clock: true
  broadcast_sets_clock: false
  broadcast_once_a_day: false
  simulation: {answer_delay: 30ms, byte_gap: 0ms, wake: 4, clock: "260715120000"}

simulator:
  requires:
    - {that: "device.address is matches('[0-9]{12}') and device.address != '9' * 12", message: "an address has 12 digits, and is not the broadcast address"}
    - {that: "device.absent_address is matches('[0-9]{12}') and device.absent_address not in [device.address, '9' * 12]", message: "absent_address has 12 digits, and is neither the meter's nor the broadcast address"}
    - {that: "device.items and device.items | map(attribute='item') | reject('matches', '[0-9A-F]{8}') | list == []", message: "items has at least one entry, and each data identifier is 8 hex digits in capitals"}
    - {that: "device.items | map(attribute='size') | min > 0 and device.items | map(attribute='size') | max <= 196", message: "the size of an item is from 1 to 196 bytes"}
    - {that: "device.absent_item is matches('[0-9A-F]{8}')", message: absent_item is 8 hex digits in capitals}
    - {that: "device.long_item is matches('([0-9A-F]{8})?')", message: long_item is 8 hex digits in capitals}
    - {that: "device.writable_item is matches('([0-9A-F]{8})?')", message: writable_item is 8 hex digits in capitals}
    - {that: "not device.writable_item or device.password is matches('[0-9]{8}')", message: "with writable_item goes a password of 8 digits: PA, P0, P1 and P2"}
    - {that: "not device.writable_item or device.spare_value is matches('([0-9A-F]{2}){1,38}')", message: "with writable_item goes a spare_value of 1 to 38 bytes, in hex digits in capitals"}
    - {that: "device.operator is matches('[0-9A-F]{8}')", message: operator is 8 hex digits in capitals}
    - {that: "device.simulation.clock | timestamp('%y%m%d%H%M%S') is not none", message: simulation.clock is YYMMDDhhmmss}

  vars:
    broadcast: "999999999999"
    # Its address, with each number of high bytes left open.
    addresses: ["{{ device.address }}", "AA{{ device.address[2:] }}", "AAAA{{ device.address[4:] }}", "AAAAAA{{ device.address[6:] }}",
                "AAAAAAAA{{ device.address[8:] }}", "AAAAAAAAAA{{ device.address[10:] }}", AAAAAAAAAAAA]
    digits: "{{ '1234567890' * 40 }}"
    long_size: "{{ device.long_item_size or 450 }}"
    room: 195
    gap: "{{ device.simulation.byte_gap }}"
    damage: null
    # What a fault changes in every answer, in a refusal, and in a follow-up frame.
    twist: {}
    refusal_twist: {}
    follow_up_twist: {}

  state:
    is_programmable: "{{ not device.programming_key }}"
    written: "{{ device.spare_value | replace('0', 'x') | replace('1', '0') | replace('x', '1') if device.spare_value is matches('.*[01].*') else '0' * (device.spare_value | length) }}"
    clock_offset: "{{ (device.simulation.clock | timestamp('%y%m%d%H%M%S')) - now() }}"
    first_offset: "{{ (device.simulation.clock | timestamp('%y%m%d%H%M%S')) - now() }}"

  stored:
    writable item: "{{ written }}"
    # A broadcast gives whole seconds.
    clock's shift in seconds: "{{ (clock_offset - first_offset) | round if (clock_offset - first_offset) | abs > 3 else 0 }}"

  frame_timeout: 500ms

  actions:
    press-programming-key: {save: {is_programmable: true}}

  fragments:
    answer:
      - send:
          fields: "{{ {'wake': device.simulation.wake, 'address': device.address, 'function': frame.function} | merge(content) | merge(twist) }}"
          after: "{{ device.simulation.answer_delay }}"
          pause: {at: -3, aim: "{{ gap }}"}
          damage: "{{ damage }}"
    refuse:
      - {use: answer, with: {content: "{{ {'error': true, why: true} | merge(refusal_twist) }}"}}
    give:
      - {use: answer, with: {content: {item: "{{ frame.item }}", data: "{{ data }}"}}}
    give-part:
      - save: {left: "{{ long_size - part * room }}"}
      - when: left > 0
        use: answer
        with: {content: "{{ {'item': frame.item, 'data': digits[:2 * ([left, room] | min)], 'more': left > room} | merge(also) }}"}
        else: {use: refuse, with: {why: no_data}}
    write:
      - save: {written: "{{ frame.data }}"}
      - {use: answer, with: {content: {}}}
    set-clock:
      - save: {told: "{{ ('%012d' | format(frame.time)) | timestamp('%y%m%d%H%M%S') if frame.time is number else none }}"}
      - when: told is not none and (told - now() - clock_offset) | abs <= 300
        save: {clock_offset: "{{ told - now() }}"}
    # The answer of a meter that does not look at what is wrong with a request.
    answer-anyway:
      - {use: answer, with: {content: {function: read, item: "{{ device.items[0].item }}", data: "{{ digits[:2 * device.items[0].size] }}"}}}

  serve:
    - name: unknown-function
      steps: {use: refuse, with: {why: other_error}}
    - name: read
      match: {fields: {function: read}}
      steps:
        - save: {known: "{{ device.items | selectattr('item', 'eq', frame.item) | list }}"}
        - when: known
          use: give
          with: {data: "{{ digits[:2 * known[0].size] }}"}
          else: {use: refuse, with: {why: no_data}}
    - name: read-clock
      match: {fields: {function: read}, where: "device.clock and frame.item in ['04000101', '04000102']"}
      steps: {use: give, with: {data: "{{ (now() + clock_offset) | date('%y%m%d0%w' if frame.item == '04000101' else '%H%M%S') }}"}}
    - name: read-written
      match: {fields: {function: read}, where: frame.item == device.writable_item}
      steps: {use: give, with: {data: "{{ written }}"}}
    - name: read-long
      match: {fields: {function: read}, where: frame.item == device.long_item}
      steps: {use: give-part, with: {part: 0, also: {}}}
    - name: read-more
      match: {fields: {function: read-more}}
      steps:
        - when: frame.item == device.long_item and frame.sequence > 0
          use: give-part
          with: {part: "{{ frame.sequence }}", also: "{{ {'sequence': frame.sequence} | merge(follow_up_twist) }}"}
          else: {use: refuse, with: {why: no_data}}
    - name: read-address
      match: {fields: {function: read-address}}
      steps: {use: answer, with: {content: {data: "{{ device.address }}"}}}
    - name: write
      match: {fields: {function: write}, where: frame.item == device.writable_item and frame.address == device.address}
      steps: {use: write}
    - name: wrong-password
      match: {fields: {function: write}, where: frame.password != device.password}
      steps: {use: refuse, with: {why: unauthorised}}
    - name: not-programmable
      match: {fields: {function: write}, where: not is_programmable}
      steps: {use: refuse, with: {why: unauthorised}}
    - name: other-address
      match: {where: frame.address not in addresses}
    - name: broadcast-time
      match: {fields: {function: broadcast-time, address: "{{ broadcast }}"}}
      steps: {use: set-clock}

  faults:
    bad-checksum: {summary: Sends a wrong checksum., vars: {damage: checksum}}
    bad-end-mark: {summary: Ends its frames with 17H., vars: {twist: {force: {end: "17"}}}}
    direction-clear: {summary: Leaves the direction bit of its answers clear., vars: {twist: {force: {direction: 0}}}}
    answers-just-early: {summary: Answers 1 µs before 20 ms are over., device: {simulation: {answer_delay: 19.999ms}}}
    answers-just-late: {summary: Answers 1 µs after 500 ms are over., device: {simulation: {answer_delay: 500.001ms}}}
    byte-gap-just-long: {summary: Pauses for 1 µs more than 500 ms inside a frame., vars: {gap: 500.001ms}}
    wrong-address: {summary: Puts another address in its answers., vars: {twist: {address: "{{ device.absent_address }}"}}}
    long-frames: {summary: Puts 201 bytes in a follow-up frame's data field., vars: {room: 196}}
    not-bcd: {summary: Gives values that are not in BCD., vars: {digits: "{{ '12AB' * 100 }}"}}
    negative-values: {summary: "Gives -30 kW for each power and -300 A for each current, as it may.", vars: {digits: "{{ 'B00000' * 66 }}"}}
    signed-voltage:
      summary: Sets the highest bit of a voltage, which has no sign.
      serve: {match: {fields: {function: read, address: "{{ device.address }}"}, where: "frame.item[:4] == '0201'"}, steps: {use: give, with: {data: A200}}}
    wrong-item:
      summary: Answers every read under the data identifier 00FF0000.
      fragments: {give: {use: answer, with: {content: {item: "00FF0000", data: "{{ data }}"}}}}
    short-value:
      summary: Leaves the last byte of a value out.
      fragments: {give: {use: answer, with: {content: {item: "{{ frame.item }}", data: "{{ data[2:] }}"}}}}
    needs-wake-up:
      summary: Answers only after four wake-up bytes.
      serve: {match: {where: frame.wake < 4}}
    confused-by-wake-up:
      summary: Does not answer a read that has wake-up bytes.
      serve: {match: {where: "frame.wake > 0 and frame.function == 'read'"}}
    no-wildcards: {summary: Answers only its whole address., vars: {addresses: "{{ [device.address] }}"}}
    echoes-wildcards:
      summary: Answers with the address as it was asked.
      fragments: {give: {use: answer, with: {content: {address: "{{ frame.address }}", item: "{{ frame.item }}", data: "{{ data }}"}}}}
    any-wildcard-fits:
      summary: Answers every address that has a wildcard.
      serve: {name: other-address, match: {where: "frame.address != device.address and 'AA' not in frame.address"}}
    answers-any-address: {summary: Does not look at the address., serve: {name: other-address, off: true}}
    ignores-high-address:
      summary: Does not look at the highest byte of the address.
      serve: {name: other-address, match: {where: "frame.address not in addresses and frame.address[2:] != device.address[2:]"}}
    address-backwards:
      summary: Gives its address highest byte first when asked for it.
      serve: {name: read-address, match: {fields: {function: read-address}}, steps: {use: answer, with: {content: {data: "{{ (device.address | bytes)[::-1] | hex }}"}}}}
    accepts-bad-checksum:
      summary: Does not check the checksum.
      serve: {match: {event: any, where: "'checksum' in frame.problems"}, steps: {use: answer-anyway}}
    accepts-bad-parity:
      summary: Does not check the parity.
      serve: {match: {event: any, where: "'parity' in frame.problems"}, steps: {use: answer-anyway}}
    accepts-bad-marks:
      summary: Checks neither the second start mark, the direction bit nor the end mark.
      serve: {match: {event: any, where: "'mark' in frame.problems"}, steps: {use: answer-anyway}}
    impatient: {summary: Gives up a request after 100 ms without a byte., frame_timeout: 100ms}
    keeps-half-frames: {summary: Waits 5 s for the rest of a request., frame_timeout: 5s}
    silent-on-errors: {summary: Does not answer what it cannot do., fragments: {refuse: []}}
    vague-errors: {summary: Gives "other error" for every refusal., vars: {refusal_twist: {no_data: false, unauthorised: false, other_error: true}}}
    long-errors: {summary: Sends a second byte after the error word., vars: {refusal_twist: {data: "00"}}}
    hangs-on-unknown-item:
      summary: Stops for good when asked for an item that it lacks.
      serve: {match: {fields: {function: read, item: "{{ device.absent_item }}"}}, steps: {hang: true}}
    wrong-sequence: {summary: Numbers every follow-up frame 1., vars: {follow_up_twist: {sequence: 1}}}
    ends-early: {summary: Says of the first follow-up frame that it is the last., vars: {follow_up_twist: {more: false}}}
    answers-broadcast:
      summary: Answers a broadcast of the time.
      fragments: {set-clock: {use: answer, with: {content: {}}}}
    ignores-broadcast: {summary: Does not set its clock by a broadcast., fragments: {set-clock: []}}
    forgets-writes:
      summary: Confirms a write and keeps the old value.
      fragments: {write: {use: answer, with: {content: {}}}}
    accepts-any-password: {summary: Does not check the password., serve: {name: wrong-password, off: true}}
    writes-though-refused:
      summary: Refuses a wrong password and writes all the same.
      serve:
        name: wrong-password
        match: {fields: {function: write}, where: frame.password != device.password}
        steps: [{save: {written: "{{ frame.data }}"}}, {use: refuse, with: {why: unauthorised}}]
