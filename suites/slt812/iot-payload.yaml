# The payload of a station's MQTT and CoAP messages.
format: 1

vars:
  carried: "{{ 'slt812-body' if device.payload == 'body' else 'slt812-' ~ device.frame }}"

fragments:
  # Judges `payload` as a report by table 13, and saves it as `body`.
  sound-report:
    - save: {body: "{{ decode(payload, carried, 'station') }}"}
    - assert:
        that: body is not none
        message: "the payload is no message {{ device.payload }}; see the device keys `payload` and `frame`"
    - assert:
        that: not body.problems
        message: "the payload has these problems: {{ body.problems | join(', ') }}; `wirecheck decode {{ carried }}` explains them"
    - assert:
        that: device.station in body.elements | selectattr('code', 'defined') | selectattr('code', '==', 'ST') | map(attribute='value')
        message: "the body does not have the address {{ device.station }}"
