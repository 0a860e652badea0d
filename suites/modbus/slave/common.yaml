# What every case for a Modbus slave builds on: the device's tables, and the ways to ask it something.
format: 1
role: slave
clauses: ../clauses.yaml
include: [answering.yaml, keeping.yaml, finally.yaml]

vars:
  # A device file without functions and tables describes the simulator. Of a real device it says nothing.
  known: "{{ rig.simulated or not device.example }}"
  functions: "{{ device.functions if known else [] }}"
  header: {address: "{{ device.address }}"}
  unlisted: "{{ device.unlisted | default('refused') }}"
  # The exception codes for a bad quantity and a bad address, in a read and in a write.
  codes: {read_quantity: 3, read_address: 2, write_quantity: 3, write_address: 2}
  coils:
    read: 1
    one: 5
    many: 15
    bits: true
    ranges: "{{ protocol.survey(device.coils, unlisted) if 1 in functions else [] }}"
  holding:
    read: 3
    one: 6
    many: 16
    bits: false
    ranges: "{{ protocol.survey(device.holding_registers, unlisted) if 3 in functions else [] }}"
  discrete:
    read: 2
    bits: true
    ranges: "{{ protocol.survey(device.discrete_inputs, unlisted) if 2 in functions else [] }}"
  inputs:
    read: 4
    bits: false
    ranges: "{{ protocol.survey(device.input_registers, unlisted) if 4 in functions else [] }}"
  readable: "{{ [holding, inputs, coils, discrete] | selectattr('ranges') | list }}"
  # A harmless request. Without a table to read, an exception is as good an answer as any.
  probe:
    function: "{{ readable[0].read if readable else 3 }}"
    start: "{{ readable[0].ranges[0].start if readable else 0 }}"
    quantity: "{{ readable[0].ranges[0].step if readable else 1 }}"
  probe_request: "{{ header | merge(probe) }}"
  probe_answer: "{{ header | merge({'function': probe.function}) | merge({'exception': none} if readable else {}) }}"
  undo: null
  # Whether it is known to be the only slave on its line.
  alone: "{{ device.alone or (not device.shares_its_line and (rig.simulated or link.exact)) }}"
  # What the cases that write may change.
  changed:
    writable: the coils, registers and file records that the device file marks writable; they are put back
    beyond: >-
      addresses past the writable ones, if the slave obeys a write that it must refuse; they are sent the values that
      they have, and one that cannot be read is sent any value and cannot be put back
    broadcast: "the same addresses of any other slave on the line, if `alone: true` is wrong; those are not put back"
    unassigned: whatever a function of the vendor's does, if it has a code that is neither assigned, user-defined nor listed in `functions`
    counters: the diagnostic counters and the event counter, which are cleared and cannot be put back
    listening: the listen-only mode, which is ended by a restart of the slave's port
  # A sound request for each function that changes nothing, and then for those of them that the device has.
  sound_queries:
    - "{{ {'function': 1, 'start': coils.ranges[0].start, 'quantity': coils.ranges[0].step} if coils.ranges else none }}"
    - "{{ {'function': 2, 'start': discrete.ranges[0].start, 'quantity': discrete.ranges[0].step} if discrete.ranges else none }}"
    - "{{ {'function': 3, 'start': holding.ranges[0].start, 'quantity': holding.ranges[0].step} if holding.ranges else none }}"
    - "{{ {'function': 4, 'start': inputs.ranges[0].start, 'quantity': inputs.ranges[0].step} if inputs.ranges else none }}"
    - {function: 7}
    - {function: 8, sub_function: 0, data: A537}
    - {function: 11}
    - {function: 12}
    - {function: 17}
    - >-
      {{ {'function': 20, 'records': [{'reference': 6, 'file': device.files[0].number, 'record': 0, 'quantity': 1}]}
      if 20 in functions and device.files else none }}
    - "{{ {'function': 24, 'start': device.fifos[0]} if 24 in functions and device.fifos else none }}"
    - {function: 43, mei_type: 14, access: 1, object: 0}
  queries: "{{ sound_queries | select | selectattr('function', 'in', functions) | list or [probe] }}"
  # One for each reason to refuse a request: its function, its address, its quantity.
  refusable:
    - {function: "{{ device.absent_function }}", body: "00000001"}
    - "{{ probe | merge({'start': 65535, 'quantity': 2}) }}"
    - "{{ probe | merge({'quantity': 0}) }}"

# Patience, so that a late answer fails the rule on the response time and no other case.
timeout: &patience "{{ 2 * (device.response_timeout | ms) + 100 }}ms"

ready:
  - send: {fields: "{{ probe_request }}"}
  - expect: {event: any}

fragments:
  # with: request. Saves the answer, normal or not, as `answer`.
  ask:
    - send: {fields: "{{ header | merge(request) }}"}
    - expect: {fields: "{{ header | merge({'function': request.function}) }}", save: answer}

  # with: request, and the fields that are `expected` of its normal answer.
  served:
    - send: {fields: "{{ header | merge(request) }}"}
    - expect:
        fields: "{{ header | merge({'function': request.function, 'exception': none}) | merge(expected) }}"
        save: answer

  # with: request, and the exception `code` that it must get.
  refused:
    - send: {fields: "{{ header | merge(request) }}"}
    - expect: {fields: "{{ header | merge({'function': request.function, 'exception': code}) }}"}

  # with: table, start, quantity. Saves `values`.
  read:
    - save: {size: "{{ (quantity + 7) // 8 if table.bits else 2 * quantity }}"}
    - use: served
      with:
        request: {function: "{{ table.read }}", start: "{{ start }}", quantity: "{{ quantity }}"}
        expected: {byte_count: "{{ {'one_of': [1, 2]} if device.dialect == 'qingzhi' and size == 2 else size }}"}
    - save: {values: "{{ [answer.byte] if answer.byte is defined else answer['values'][:quantity] }}"}

  answers:
    - send: {fields: "{{ probe_request }}"}
    - expect: {fields: "{{ probe_answer }}"}

  # Proves that a silent device is still there. Whether it hears the very next request is another case's question.
  recovers:
    - repeat: 3
      until: {that: alive is not none, message: it did not answer three sound requests afterwards; it must answer them as before}
      steps:
        - send: {fields: "{{ probe_request }}", save: probed}
        - expect: {fields: "{{ probe_answer }}", optional: true, save: alive}
        # Another frame would end the next try at once, and the one after it would run into the slave's answer.
        - {when: alive is none, wait: {for: *patience, since: probed, discard: true}}

  # After bytes that it may not have been able to follow.
  get-in-step:
    - use: recovers

  # An exception will do, or silence. If there is a `request`, the exception must be to its function.
  # With `is_framed`, nothing hides whose request it is or where it ends, so one answer under its header is all that may come.
  # Saves the exception code as `refusal`, or none.
  not-served:
    - one_of:
        - expect: {fields: "{{ header if is_framed is defined else {} }}"}
          then:
            - assert:
                - that: frame.exception is defined
                  message: "it answered function {{ frame.function | hex(1) }}H normally; a malformed request must get an exception or no answer"
                - that: request is not defined or frame.function == request.function
                  message: "it refused function {{ frame.function | hex(1) }}H; the request was for {{ request.function | hex(1) }}H"
            - save: {refusal: "{{ frame.exception }}"}
            - {when: is_framed is defined, silence: "{{ device.turnaround_delay }}"}
        - {silence: "{{ device.response_timeout }}", then: [{save: {refusal: null}}]}

  stays-silent:
    - silence: "{{ device.response_timeout }}"
    - use: recovers

  # with: table, range, span, offset. Values may change by themselves, so a part counts as different only if it is so
  # three times, while the whole stays the same.
  part-agrees:
    - save: {agreed: false, rounds: 0, differences: 0, length: "{{ [span - offset, 9 * range.step] | min }}"}
    - repeat: 3
      until: agreed or rounds == 3
      steps:
        - {use: read, with: {start: "{{ range.start }}", quantity: "{{ span }}"}}
        - save: {whole: "{{ values }}", rounds: "{{ rounds + 1 }}"}
        - {use: read, with: {start: "{{ range.start + offset }}", quantity: "{{ length }}"}}
        - save: {part: "{{ values }}", agreed: "{{ values == whole[offset:offset + length] | list }}"}
        - when: not agreed
          then:
            - {use: read, with: {start: "{{ range.start }}", quantity: "{{ span }}"}}
            - {when: values == whole, save: {differences: "{{ differences + 1 }}"}}
    - when: differences == 3
      use: compare
      with:
        values: "{{ part }}"
        wanted: "{{ whole[offset:offset + length] | list }}"
        base: "{{ range.start + offset }}"
        why: "{{ 'as in a read that begins at {a} and not at {b}' | words(a=range.start, b=range.start + offset) }}"

  # Reads what `keep-values` has last saved as `old`, and saves `values`.
  read-kept:
    - use: "{{ undo.table.reader | default('read') }}"
      with: {table: "{{ undo.table }}", start: "{{ undo.start }}", quantity: "{{ undo['values'] | length }}"}

  # with: values, wanted, the address of the first as `base`, and `why` they are wanted.
  compare:
    - save: {wrong: "{{ protocol.difference(values | list, wanted | list) }}"}
    - assert:
        that: wrong is none
        message: "address {{ base + wrong }} reads as {{ values[wrong] | default('nothing' | words) }}; it must be {{ wanted[wrong] | default('left out' | words) }}, {{ why }}"

  # with: wanted, the values that what was kept must have now, and the cause to `blame` if no sound write went before.
  holds:
    - use: read-kept
    - use: compare
      with:
        base: "{{ undo.start }}"
        why: "{{ ('as it was before that request' if wanted == undo['values'] else 'after what was written') | words }}"
      cause: "{{ blame | default('written value not read back') }}"

rules:
  - id: answers-well-formed
    title: Every answer is whole, with a right checksum and length
    title_zh: 每个响应帧完整，校验和长度正确
    clause: Modbus AP 4.1
    catches: [bad-checksum, wrong-length, driver-off-early]
    # Nothing says how to refuse a function code that has bit 7. A slave that adds 80H to it sends no sound exception.
    when: last.sent.function | default(0) < 128
    lost_line: false
    valid: true

  - id: answers-in-range
    title: No answer has an address, an exception code or a character that is not defined
    title_zh: 响应中的地址、异常码和字符均符合规定
    clause: [Modbus AP 4.1, Modbus AP 7]
    catches: [undefined-exception, lower-case-hex]
    valid: [address, exception, protocol, lower_case]
