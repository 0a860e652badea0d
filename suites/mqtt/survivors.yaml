# What `selftest --mutate` may change in an MQTT client's packets without any case noticing, and why.
format: 1
kinds: [type, qos]
survivors:
  - suites: &clients [mqtt/client, slt812/mqtt, gateway/northbound]
    mutants: "mqtt type=connect: clean_session flipped"
    because: The client chooses whether its session is kept (3.1.2.4).
  - suites: *clients
    mutants: ["mqtt type=*subscribe: packet_id flipped-high", "mqtt type=subscribe: packet_id stale"]
    because: Any identifier that is not 0 will do, and one that has been acknowledged is free again (2.3.1).
  - suites: &applications [slt812/mqtt, gateway/northbound]
    mutants: "mqtt type=publish*: packet_id flipped*"
    because: Any identifier that is not 0 and not in use will do (2.3.1).
  - suites: *clients
    mutants: "mqtt type=publish*: retain flipped"
    because: The publisher chooses whether a message is retained (3.3.1.3).
  - suites: *clients
    mutants: ["mqtt type=*subscribe: repeated", "mqtt type=subscribe: subscriptions lengthened"]
    because: A packet may be sent again with its identifier (MQTT-2.3.1-3), and a filter that is repeated replaces itself (3.8.4).
  - suites: *applications
    mutants: "mqtt type=subscribe: overtaken"
    because: A client may publish before it subscribes.
  - suites: [mqtt/client, slt812/mqtt]
    mutants: "mqtt type=disconnect: dropped"
    because: A client may close the connection without DISCONNECT; its will is then published (3.1.2.5).
  - suites: mqtt/client
    mutants: ["mqtt type=publish*: topic *", "mqtt type=publish*: payload *", "mqtt type=subscribe: dropped",
              "mqtt type=subscribe: subscriptions.last.filter *", "mqtt type=unsubscribe: filters*"]
    because: What a client publishes, and what it subscribes to, is the application's affair (1.2).
  - suites: mqtt/client
    mutants: ["mqtt type=publish qos=1: overtaken", "mqtt type=publish qos=2: overtaken", "mqtt type=pubrel: overtaken"]
    because: Of a client's packets, only the resends and the acknowledgements of one type have an order to keep (4.6).
  - suites: mqtt/client
    mutants: "mqtt type=pingreq: repeated"
    because: A client may send PINGREQ at any time (3.1.2.10).

  - suites: mqtt/client
    mutants: "mqtt type=publish qos=0: repeated"
    untested: That a message at QoS 0 is sent only once (4.3.1). It has no identifier, so a copy looks like a second message.
  - suites: *applications
    mutants: ["mqtt type=publish qos=1*: packet_id stale", "mqtt type=publish qos=1*: overtaken",
              "mqtt type=puback: overtaken", "mqtt type=pubrec: overtaken"]
    untested: The identifiers and the order of several packets in flight (2.3.1, 4.6). `mqtt/client` tests those.
