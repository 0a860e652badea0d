# We are the gateway's sensors on `main`, and its platform's broker on `platform`.
format: 1
suite: gateway/southbound
title: Substation IoT gateway, towards its sensors
title_zh: 变电站物联网网关南向接口
protocol: gateway-sensor
role: gateway
simulator: gateway-southbound
clauses: clauses.yaml
readings: [topic_order, fragment_size_order, first_fragment_number]
secrets: [device.secret]
include: [packet-types.yaml, playing.yaml, answering.yaml, forwarding.yaml, southbound-captures.yaml]
links:
  main: serial://?baud=115200&frame=8N1
  platform: {url: "tcp-listen://", protocol: mqtt, role: client, frame_timeout: "{{ device.response_timeout }}"}
timeout: "{{ device.response_timeout }}"
frame_timeout: 50ms
unasked: allow

selftest:
  - name: transparent
    links: {main: "udp://", platform: {url: "tcp-listen://?secure=true", protocol: mqtt, role: client}}
    device:
      handling: 3
      sensor_device_code: 0
      topic_order: prose
      fragment_size_order: high-first
      first_fragment_number: 0
      keeps_data_offline: true
  - {name: converts, device: {handling: 2, packet_types: [data, data-response]}}
  - {name: no-responses, links: {main: "udp://"}, device: {packet_types: [data, alarm]}}
  - {name: unpacks-files, links: {main: "tcp://"}, tolerates: unpacks-files}
  - {name: silent-on-error, links: {main: "udp://"}, tolerates: silent-on-error}

# A gateway may refuse its sensors while it has no platform.
setup:
  - when: links.platform.wired
    then:
      - connect: {link: platform, timeout: "{{ device.connect_timeout }}", optional: true}
      - wait: "{{ settle }}"

ready:
  - when: "'data-response' in device.packet_types"
    then: [{use: make}, {use: transmit}, {expect: {event: any}}]

rules:
  - id: crc
    title: Every frame for a sensor has a right CRC
    title_zh: 发给传感器的每帧 CRC 正确
    clause: gateway check
    catches: [swapped-checksum]
    link: main
    valid: [checksum]

  - id: response-form
    title: Every response has a status that its table defines
    title_zh: 响应报文的状态取值合法
    clause: gateway table 5-4
    catches: [status-one]
    link: main
    match: {fields: {type: {one_of: [data-response, alarm-response, file-response, fragment-response]}}}
    valid: [status]
