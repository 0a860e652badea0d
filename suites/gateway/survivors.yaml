# What `selftest --mutate` may change in the frames of a gateway or its sensor without any case noticing, and why.
format: 1
kinds: [type, fragment.flag, topic]
inside: {of: mqtt, field: payload, protocol: gateway}
survivors:
  - suites: gateway/northbound
    mutants: "mqtt type=subscribe: packet_id flipped"
    because: Any identifier that is not 0 and not in use will do (MQTT 2.3.1).
  - suites: gateway/northbound
    mutants: "mqtt type=subscribe: subscriptions reversed"
    because: The filters of a SUBSCRIBE may come in any order (MQTT 3.8.4).
  - suites: gateway/northbound
    mutants: ["mqtt type=pingreq: repeated", "mqtt type=pubrel: repeated"]
    because: A client may send PINGREQ at any time (MQTT 3.1.2.10), and a PUBREL again until it has the PUBCOMP (MQTT 4.3.3).
  - suites: gateway/northbound
    mutants: "*: payload.timestamp flipped*"
    because: The specification gives the clock no accuracy, and these are within `clock_tolerance`.
  - suites: gateway/northbound
    mutants: "mqtt type=publish qos=2 *: topic start-changed"
    untested: The topic at QoS 2. `publish-topic` asks for QoS 1, and judges QoS 2 only on a gateway that then uses it.
  - suites: gateway/northbound
    mutants: ["mqtt type=publish qos=2 *: dup flipped", "mqtt type=publish*/info: dup flipped", "mqtt type=publish*/warning: dup flipped",
              "mqtt type=publish*/info: repeated", "mqtt type=publish*/warning: repeated", "mqtt type=puback: repeated"]
    untested: That DUP marks the resends of these messages and nothing else, and that a message is acknowledged once (MQTT 4.3).
  - suites: gateway/northbound
    mutants: ["*/data: payload.handling *", "*/data: payload.device_code *", "*: payload.payload_type flipped"]
    untested: That the labels are true of the sensor and the payload. The other value is in tables 5-1 to 5-3 too.
  - suites: gateway/northbound
    mutants: ["*/data: payload.sensor.sensor_id.*", "*/data: payload.sensor.parameters*"]
    untested: That the data are those of the sensor behind the gateway, which the platform cannot know.

  - suites: gateway/sensor
    mutants: "*: parameters.*.length_flag flipped"
    because: A length may take one, two or three bytes, or none for data of four (table 5-7).
  - suites: gateway/sensor
    mutants: ["gateway-sensor type=file*: count flipped", "gateway-sensor type=data fragment.flag=last: count flipped"]
    because: Tables 5-12 and 5-15 do not say what the count of parameters is in a file, or in a later fragment.
  - suites: gateway/sensor
    mutants: "*: fragment.high_priority flipped"
    because: The sensor chooses each fragment's priority (table 5-15).
  - suites: gateway/sensor
    mutants: "gateway-sensor type=* fragment.flag=*: repeated"
    because: The specification has no rule for resending, and PSEQ tells a repeated fragment from the next.
  - suites: gateway/sensor
    mutants: ["*: parameters.*.value flipped-high", "*: parameters.*.value stale", "* type=alarm: parameters stale",
              "*: parameters.*.length_flag exchanged with value"]
    untested: A measurement that is wrong or old, but plausible. The bench does not know the true one.
  - suites: gateway/sensor
    mutants: ["*: fragment.data *", "*: file.data *", "*: file.name *", "*: file.type flipped"]
    untested: What a file or a fragmented report holds, and that a file's name and type fit it.
  - suites: gateway/sensor
    mutants: ["* fragment.flag=last: sensor_id.manufacturer exchanged with serial", "* fragment.flag=last: fragment.unit stale"]
    untested: That the last fragment of each later message has the sensor's id and that message's number.

  - suites: gateway/southbound
    mutants: ["mqtt type=connect: *", "mqtt type=subscribe: repeated", "mqtt type=subscribe: packet_id *",
              "mqtt type=subscribe: subscriptions lengthened", "mqtt type=subscribe: subscriptions.first.filter *",
              "mqtt type=puback: *", "mqtt type=pubrec: repeated", "mqtt type=pubcomp: *",
              "mqtt type=publish*: dup flipped", "mqtt type=publish*: retain flipped", "mqtt type=publish*: qos exchanged with packet_id"]
    untested: The login, the command topic and MQTT's own flags and acknowledgements. `gateway/northbound` tests those.
  - suites: gateway/southbound
    mutants: ["mqtt type=subscribe: subscriptions reversed", "mqtt type=subscribe: overtaken"]
    because: The filters of a SUBSCRIBE may come in any order (MQTT 3.8.4), and a client may publish before it subscribes.
  - suites: gateway/southbound
    mutants: ["*/data: payload.timestamp stale", "*/data: payload.sensor.fragment.high_priority stale", "mqtt type=publish*/data: overtaken"]
    untested: A timestamp that stands still within `clock_tolerance`, the priority of a forwarded fragment, and the order of two messages published at once.
  - suites: gateway/southbound
    mutants: "*: payload.timestamp flipped*"
    because: The specification gives the clock no accuracy, and these are within `clock_tolerance`.
  - suites: gateway/southbound
    mutants: ["*/data: payload.payload start-changed", "*/data: payload.payload lengthened"]
    because: A transparent gateway leaves the radio's own header and trailer around the frame (table 5-1).
  - suites: gateway/southbound
    mutants: ["gateway-sensor type=*-response*: count flipped", "gateway-sensor type=*-response*: count stale"]
    because: Tables 5-8, 5-11, 5-14 and 5-16 do not say whether a response counts the parameters of the packet, or its own.
  - suites: gateway/southbound
    mutants: "gateway-sensor type=fragment-response*: fragmented flipped"
    because: Table 5-16 allows either value of the fragment indicator.
  - suites: gateway/southbound
    mutants: ["* fragment.flag=wrong: dropped", "* fragment.flag=wrong: fragment.unit flipped",
              "* fragment.flag=wrong: fragment.high_priority flipped", "* fragment.flag=wrong: fragment.piece flipped",
              "* fragment.flag=wrong: fragment.piece stale", "* fragment.flag=wrong: fragment.unit exchanged with piece"]
    because: Nothing demands an answer to a damaged fragment, and the gateway cannot trust the numbers in its head.
