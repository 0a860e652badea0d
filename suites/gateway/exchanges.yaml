# Which of a gateway's frames responds to which of a sensor's.
format: 1

exchanges:
  - request: {fields: {type: {one_of: [data, alarm, file]}}}
    answer: {fields: {type: {one_of: [data-response, alarm-response, file-response, fragment-response]}}}
    key: sensor_id
    overlap: true
    refusal: {fields: {status: 0}}
    timeout: "{{ device.response_timeout }}"
