# An MQTT client's CONNECT.
format: 1
include: broker.yaml

cases:
  - id: connects
    title: Opens with a CONNECT for MQTT at level 4
    title_zh: 以协议名 MQTT、协议级别 4 的 CONNECT 开始连接
    clause: [MQTT-3.1.0-1, MQTT-3.1.2-1, MQTT-3.1.2-2]
    about: setup
    catches: [ping-before-connect, old-protocol]
    steps:
      - use: dial
      - expect: {connection: client, event: any, save: hello}
      - send: {connection: client, fields: {type: connack}}
      - assert:
          that: "[hello.type, hello.protocol_name, hello.protocol_level] == ['connect', 'MQTT', 4]"
          message: the first packet is not a CONNECT with the protocol name MQTT and the level 4
        cause: "{{ none if hello.type | default('') == 'connect' else 'first packet not CONNECT' }}"
      - wait: "{{ settle }}"

  - id: declared-keep-alive
    title: Announces the keep-alive of its device file
    title_zh: CONNECT 中的保持连接时间与设备文件一致
    clause: MQTT 3.1.2.10
    requires: {that: device.keep_alive is not none, message: the device file declares no keep_alive}
    catches: [wrong-keep-alive]
    steps:
      - use: join
      - assert:
          that: hello.keep_alive * 1000 == device.keep_alive | ms
          message: "it announces {{ hello.keep_alive }} s, not {{ device.keep_alive }}"
      - wait: "{{ settle }}"
