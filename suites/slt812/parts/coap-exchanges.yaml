# Which CoAP message acknowledges which.
format: 1

exchanges:
  - asker: [client, server]
    request: {fields: {type: con}}
    answer: {fields: {type: {one_of: [ack, rst]}}}
    key: message_id
    overlap: true
    refusal: {fields: {type: rst}}
    timeout: "{{ device.response_timeout }}"
