# The keys of a master's device file, and a master that keeps to them.
format: 1
include: protocol.yaml
links: {main: "serial://?baud=2400&frame=8E1&duplex=half"}

device:
  address: "202607150431"
  item: "00010000"
  size: 4
  response_timeout: 1s
  retries_on_error: false
  reads_follow_up: false

simulator:
  requires:
    - {that: "device.address is matches('[0-9]{12}') and device.address != '9' * 12", message: "an address has 12 digits, and is not the broadcast address"}
    - {that: "device.item is matches('[0-9A-F]{8}')", message: item is 8 hex digits in capitals}
    - {that: 1 <= device.size and device.size <= 196, message: "the size of an item is from 1 to 196 bytes"}

  vars:
    most_tries: 3
    patience: "{{ device.response_timeout }}"
    gap: 0ms
    damage: null
    # What a fault changes in every request, and in one for a follow-up frame.
    twist: {}
    follow_up_twist: {}

  # The request that has no answer yet, how often it was sent, and the number of the last follow-up frame.
  state: {request: null, tries: 0, sequence: 0}

  frame_timeout: 500ms

  start: {when: unattended, timer: {name: poll, after: 1s}}

  actions:
    poll: {use: read}

  timers:
    poll: [{use: read}, {timer: {name: poll, after: 10s}}]
    no-answer: {when: tries < most_tries, use: transmit, else: {save: {request: null}}}

  fragments:
    read:
      - save: {request: {function: read}, tries: 0, sequence: 0}
      - use: transmit
    transmit:
      - save: {tries: "{{ tries + 1 }}"}
      - send:
          fields: "{{ {'address': device.address, 'item': device.item} | merge(request) | merge(twist) }}"
          after: 30ms
          pause: {at: -3, aim: "{{ gap }}"}
          damage: "{{ damage }}"
      # The timer starts with the request, which may itself be slow.
      - timer: {name: no-answer, after: "{{ (patience | ms) + (gap | ms) }}ms"}
    accept:
      - save: {request: null}
      - timer: {name: no-answer, off: true}

  serve:
    - name: answer
      steps: {use: accept}
    - name: more
      match: {fields: {more: true}}
      steps:
        - save:
            sequence: "{{ sequence + 1 }}"
            request: "{{ {'function': 'read-more', 'sequence': sequence % 256} | merge(follow_up_twist) }}"
            tries: 0
        - use: transmit
    - name: other-item
      match: {where: "frame.item | default(device.item) != device.item"}
    - name: other-address
      match: {where: frame.address != device.address}
    - name: unasked
      match: {where: request is none}

  faults:
    bad-checksum: {summary: Sends a wrong checksum., vars: {damage: checksum}}
    bad-end-mark: {summary: Ends its frames with 17H., vars: {twist: {force: {end: "17"}}}}
    error-bit-set: {summary: Sets the error bit in its requests., vars: {twist: {error: true}}}
    no-wake-up: {summary: Sends no wake-up bytes., vars: {twist: {wake: 0}}}
    byte-gap-just-long: {summary: Pauses for 1 µs more than 500 ms inside a frame., vars: {gap: 500.001ms}}
    address-backwards: {summary: Sends the address highest byte first., vars: {twist: {address: "{{ (device.address | bytes)[::-1] | hex }}"}}}
    item-backwards: {summary: Sends the data identifier highest byte first., vars: {twist: {item: "{{ (device.item | bytes)[::-1] | hex }}"}}}
    impatient: {summary: Repeats a request before 500 ms are over., vars: {patience: 580ms}}
    intolerant-of-gaps: {summary: Gives up an answer after 100 ms without a byte., frame_timeout: 100ms}
    needs-wake-up:
      summary: Takes an answer only after wake-up bytes.
      serve: {match: {fields: {wake: 0}}}
    confused-by-wake-up:
      summary: Does not take an answer that has wake-up bytes.
      serve: {match: {where: frame.wake > 0}}
    ends-at-16:
      summary: Takes a checksum of 16H for the end mark.
      serve: {match: {fields: {checksum: "16"}}}
    restarts-at-68:
      summary: Takes a 68H in the data for the start of a frame.
      serve: {match: {where: "0x35 in frame.data | default('') | bytes"}}
    accepts-bad-checksum:
      summary: Does not check the checksum.
      serve: {match: {event: any, where: "'checksum' in frame.problems"}, steps: {use: accept}}
    accepts-bad-parity:
      summary: Does not check the parity.
      serve: {match: {event: any, where: "'parity' in frame.problems"}, steps: {use: accept}}
    accepts-any-address: {summary: Takes another meter's answer., serve: {name: other-address, off: true}}
    accepts-any-item: {summary: Takes the value of another item., serve: {name: other-item, off: true}}
    wrong-sequence: {summary: Asks for follow-up frame 1 each time., vars: {follow_up_twist: {sequence: 1}}}
    never-repeats: {summary: "Sends each request only once, as it may.", vars: {most_tries: 1}}
