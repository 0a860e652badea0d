# How `gateway/southbound` plays the sensors: the frames that it makes, and the responses that it takes.
format: 1

vars:
  settle: "{{ (device.response_timeout | ms) / 5 }}ms"
  responses: [data-response, alarm-response, file-response, fragment-response]
  every_byte: "{{ range(256) | list | hex }}"
  # The kind of packet for the cases on fragments that need only one.
  long_kind: "{{ 'file' if 'file' in device.packet_types else 'data' }}"
  # What the fragments make, unless a case says otherwise.
  sensor: "{{ device.sensor_ids[0] }}"
  kind: data
  length: 0
  # With the 13 bytes around it, a fragment then has 1400, which is lawful however the limit is counted.
  piece_length: 1387
  high_priority: false
  # In every packet of one case, so that nothing of another case or run is taken for it.
  mark: ""
  made: 0
  passed_down: []

serve:
  - name: sensor
    link: main
    match: {fields: {type: {one_of: [data, alarm, file]}, fragmented: false}}
    steps: {use: take-as-sensor}

fragments:
  take-as-sensor:
    - save: {passed_down: "{{ passed_down + [frame.hex] }}"}
    - send: {fields: {sensor_id: "{{ frame.sensor_id }}", count: "{{ frame.count }}", type: "{{ frame.type }}-response", status: 255}}

  # Saves as `packet` one of this `kind` that differs from every other. Its frame has `length` bytes, or is short.
  make:
    - {save: {mark: "{{ ((now() * 1000) | int % 4294967296) | hex(4) }}"}, when: not mark}
    - save:
        made: "{{ made + 1 }}"
        filler: "{{ (mark ~ (made | hex(1)) ~ every_byte) * (length // 256 + 1) }}"
        packet: {sensor_id: "{{ sensor }}", type: "{{ kind }}"}
    - when: kind == 'file'
      then:
        - save:
            file: {type: 3, name: "wirecheck-{{ made }}.dat", data: "{{ filler[:2 * (length - 74 if length else 16)] }}"}
            packet: "{{ packet | merge({'count': 1, 'file': file}) }}"
      else:
        # A vendor's own number, a temperature, and for the length an image.
        - save: {parameters: [{code: 15000, data: "{{ mark }}"}, {code: 38, value: "{{ 20 + made / 4 }}"}]}
        - {save: {parameters: "{{ parameters + [{'code': 156, 'length_flag': 2, 'data': filler[:2 * (length - 25)]}] }}"}, when: length}
        - save: {packet: "{{ packet | merge({'count': parameters | length, 'parameters': parameters}) }}"}

  # Saves as `forms` data packets with each length flag, and with 1 to 15 parameters of one, two and four bytes.
  make-forms:
    - use: make
    - save: {forms: [], parameters: [{code: 15000, data: "{{ mark }}"}]}
    - for_each: [0, 1, 2, 3]
      as: flag
      steps: {save: {forms: "{{ forms + [packet | merge({'count': 1, 'parameters': [parameters[0] | merge({'length_flag': flag})]})] }}"}}
    - for_each: [2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 38, 15]
      as: code
      steps:
        - save:
            parameters: "{{ parameters + [{'code': code, 'value': 1}] }}"
            forms: "{{ forms + [packet | merge({'count': parameters | length, 'parameters': parameters})] }}"

  # Saves as `pieces` the fragments of a new packet, with the SSEQ `unit`.
  make-fragments:
    - use: make
    - save:
        content: "{{ encode(packet)[14:-4] }}"
        starts: "{{ range(0, content | length, 2 * piece_length) | list }}"
        pieces: []
    - for_each: starts
      as: start
      steps:
        - save:
            fragment:
              flag: "{{ 'whole' if starts | length == 1 else 'first' if index == 0 else 'last' if start == starts[-1] else 'next' }}"
              unit: "{{ unit }}"
              high_priority: "{{ high_priority }}"
              piece: "{{ device.first_fragment_number + index }}"
              data: "{{ content[start:start + 2 * piece_length] }}"
            pieces: "{{ pieces + [{'sensor_id': sensor, 'count': packet.count, 'type': kind, 'fragmented': true, 'fragment': fragment}] }}"

  # Sends `packet`, saved as `sent`, and saves the type of the response to it as `response`.
  transmit:
    - send: {link: main, fields: "{{ packet }}", save: sent}
    - save: {response: "{{ 'fragment' if sent.fragmented else sent.type }}-response"}

  # Sends `packet`, which the gateway must accept.
  accepted:
    - use: transmit
    - when: sent.fragmented
      then:
        - expect:
            fields:
              sensor_id: "{{ sent.sensor_id }}"
              type: fragment-response
              fragment: {flag: right, unit: "{{ sent.fragment.unit }}", piece: "{{ sent.fragment.piece }}"}
            message: a sound fragment must be acknowledged as right, with its SSEQ and PSEQ
      else:
        - expect:
            fields: {sensor_id: "{{ sent.sensor_id }}", type: "{{ response }}", fragmented: false, status: 255}
            message: a sound packet must get the response of its type, with the sensor's id and FFH

  # Saves the next response as `answer`, if one comes, and whether it says failure as `is_refused`.
  take-answer:
    - expect: {link: main, fields: {type: {one_of: "{{ responses }}"}}, optional: true, save: answer}
    - save: {is_refused: false}
    - when: answer is not none
      save: {is_refused: "{{ answer.fragment.flag == 'wrong' if answer.type == 'fragment-response' else answer.status == 0 }}"}

  # Lets the gateway finish with a frame, whatever it answers. A response that is missing counts as a refusal.
  let-finish:
    - when: response in device.packet_types
      then: [{use: take-answer}, {save: {is_refused: "{{ is_refused or answer is none }}"}}]
      else: [{wait: "{{ device.frame_gap }}"}, {save: {is_refused: false}}]
