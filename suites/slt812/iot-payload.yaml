# The payload of a station's MQTT and CoAP messages.
format: 1

vars:
  carried: "slt812-{{ device.frame }}"
  addresses: {centre: "{{ device.centre }}", station: "{{ device.station }}", password: "{{ device.password }}", mode: 2}
  # A CoAP message names no function, so its payload is read as a timed report.
  function: 0x32

fragments:
  # Judges `payload` as a report of `function`, and saves it as `body`. A bare body is put in a frame to be read.
  sound-report:
    - assert: {that: payload, message: the payload is empty; it must be a message body}
    - save: {framed: "{{ payload }}"}
    - when: device.payload == 'body'
      then:
        - {skip: the body is too long for one frame, when: "payload | length > 2 * (240 if device.frame == 'format2' else 4095)"}
        - save: {framed: "{{ encode(addresses | merge({'function': function, 'end': 'etx', 'data': payload}), carried, 'station') }}"}
    - save: {body: "{{ decode(framed, carried, 'station') }}"}
    - assert: {that: body is not none, message: "the payload is no frame; see the device keys `payload` and `frame`"}
    - assert:
        that: not body.problems
        message: >-
          read as a {{ device.payload }} (see the device keys `payload` and `frame`), the payload is not as 7.3.3 wants it
          ({{ body.problems | words }}); `wirecheck decode {{ carried }} {{ framed }}` says why
    - assert:
        that: device.station in body.elements | selectattr('code', 'defined') | selectattr('code', '==', 'ST') | map(attribute='value')
        message: "the body does not have the address {{ device.station }}"
