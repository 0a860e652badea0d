# What `selftest --mutate` may change in the frames of an SL/T 812.1 device without any case noticing, and why.
# Function codes are decimal here: 48 to 54 are the reports 30H to 36H, and 82 to 84 the control commands 52H to 54H.
format: 1
kinds: [function, control.cause, type, code]
survivors:
  # MQTT and CoAP
  - suites: slt812/coap
    mutants: ["coap type=con code=post: query shortened", "coap type=con code=post: query reversed", "coap type=con code=post: options shortened"]
    because: The standard names no content format, and a registration needs no query but its endpoint name, in any place.
  - suites: slt812/coap
    mutants: ["coap type=con code=delete: message_id flipped*", "coap type=con code=delete: token *-changed",
              "coap type=con code=delete: token *ened", "coap type=con code=delete: token re*ed"]
    because: The client chooses its message ids and tokens (RFC 7252, 4.4 and 5.3.1).
  - suites: slt812/coap
    mutants: ["coap type=ack *: repeated", "coap type=rst *: repeated", "coap type=con code=delete: repeated"]
    because: UDP may deliver any datagram twice (RFC 7252, 4.5).
  - suites: slt812/coap
    mutants: ["coap type=con code=post: options.last.*", "coap type=con code=post: options stale", "coap type=con code=post: query.last *",
              "coap type=con code=post: query lengthened", "coap type=con code=post: query first-repeated",
              "coap type=con code=delete: token exchanged with payload"]
    untested: What the further options and queries of a request say, and that a deregistration has no payload.
  - suites: slt812/coap
    mutants: "coap type=ack code=not-found: token stale"
    untested: That a second refusal has the token of its own request (RFC 7252, 5.3.2).
  - suites: slt812/mqtt
    mutants: ["mqtt type=connect: keep_alive flipped*", "mqtt type=connect: client_id *-changed", "mqtt type=connect: client_id *ened"]
    because: The standard demands a client id (7.4.2.1 a), and says nothing of its form or of the keep-alive.
  - suites: slt812/mqtt
    mutants: ["mqtt type=subscribe: dropped", "mqtt type=subscribe: subscriptions.last.filter *"]
    because: A station subscribes to what its work needs, which may be nothing (7.4.1.2 c).

  # Both ends of the standard's own frames
  - suites: &ends [slt812/station, slt812/centre]
    mutants: "slt812-*: sent_at end-changed"
    because: Only a second differs, and the standard gives a clock no accuracy (7.3.3.3.2).
  - suites: [slt812/station, slt812/centre, slt812/control]
    mutants: "slt812-format2 *: tp flipped"
    because: The sender chooses the delay that it allows (7.3.4.3.8 c).
  - suites: *ends
    mutants: ["slt812-* function=64: elements.*.decimals flipped", "slt812-* function=65: elements.*.decimals flipped",
              "slt812-* function=73: elements.*.decimals flipped"]
    because: The standard does not say what the count of decimals is in the definition of a parameter that is no number (table 12).
  - suites: [slt812/centre, slt812/control]
    mutants: "*: control.sequence flipped"
    because: Table 26 gives SQ only a default, and with one point it changes nothing.
  - suites: [slt812/centre, slt812/control]
    mutants: "*: control.extension flipped"
    because: Table 27 lets this byte be given further meanings.
  - suites: *ends
    mutants: ["slt812-*: sent_at stale", "slt812-* function=74: sent_at start-changed"]
    untested: That the time of sending is current in these messages (7.3.3.3.2).
  - suites: *ends
    mutants: ["slt812-*: password stale", "slt812-* function=73: elements*stale"]
    untested: The password in these messages after it has been changed, and a second change of it (G.3.10).
  - suites: *ends
    mutants: "slt812-format2 *: fcb exchanged with tp"
    untested: That an exchange does not begin with FCB 0, which says that it has failed (7.3.4.3.4 c).

  # The station
  - suites: slt812/station
    mutants: ["slt812-* function=49: elements lengthened", "slt812-* function=48: elements lengthened",
              "slt812-* function=5?: elements lengthened", "slt812-* function=68: elements lengthened"]
    because: A measurement comes twice, and 7.3.3.3.8 does not forbid that.
  - suites: slt812/station
    mutants: ["slt812-* function=48: elements shortened", "slt812-* function=51: elements shortened",
              "slt812-* function=52: elements shortened", "slt812-* function=55: elements shortened",
              "slt812-* function=48: elements.last.id end-changed", "slt812-* function=51: elements.last.id end-changed",
              "slt812-* function=52: elements.last.id end-changed", "slt812-* function=55: elements.last.id end-changed"]
    because: The last element is the supply voltage, which only a timed report must have (G.3.4, G.3.5).
  - suites: slt812/station
    mutants: ["slt812-* function=224: elements*", "slt812-* function=69: version *"]
    because: What a function of the vendor's carries is the vendor's matter (annex H), and the version is any text (G.3.6).
  - suites: slt812/station
    mutants: "slt812-format2 function=48: fcb flipped"
    because: Whoever begins an exchange chooses its first FCB (7.3.4.3.4 c).
  - suites: slt812/station
    mutants: "slt812-* in invalid-*-not-carried-out: damaged frame 2 made sound"
    because: This frame confirms a command that was discarded, so there is nothing that a sound one could set off.
  - suites: slt812/station
    mutants: ["slt812-* function=4?: elements.last.value *", "slt812-* function=5?: elements.last.value *",
              "slt812-* function=68: elements.last.value flipped", "slt812-* function=50: elements*stale",
              "slt812-* function=55: elements stale", "slt812-* function=50: data end-changed"]
    untested: A measurement that is wrong or old, but plausible. The bench does not know the true one.
  - suites: slt812/station
    mutants: ["slt812-* function=48: elements first-repeated", "slt812-* function=51: elements first-repeated",
              "slt812-* function=52: elements first-repeated"]
    untested: That a test, extra or hourly report holds any measurement (annex H).
  - suites: slt812/station
    mutants: ["slt812-* function=49: elements shortened", "slt812-* function=49: elements reversed", "slt812-* function=49: elements.*",
              "slt812-* function=53: elements shortened", "slt812-* function=53: elements reversed", "slt812-* function=53: elements.*",
              "slt812-* function=57: elements shortened", "slt812-* function=57: elements reversed", "slt812-* function=57: elements.*",
              "slt812-* function=68: elements shortened", "slt812-* function=68: elements first-repeated", "slt812-* function=68: elements.*",
              "slt812-* function=56: elements stale", "slt812-* function=56: elements.*", "slt812-* function=58: elements.*",
              "slt812-* function=66: elements*", "slt812-* function=67: elements*", "slt812-* function=70: elements*",
              "slt812-* function=71: elements*", "slt812-* function=75: elements*", "slt812-* function=76: elements*",
              "slt812-* function=77: elements*", "slt812-* function=78: elements*", "slt812-* function=79: elements*",
              "slt812-* function=80: elements*"]
    untested: >-
      The groups in a body of which annex G gives no example. Table 13 gives it an address group too, and 7.3.3.3.6 a class
      beside that.
  - suites: slt812/station
    mutants: ["slt812-* function=54: data *", "slt812-* function=56: data *", "slt812-* function=56: end swapped"]
    untested: What the packets of a picture or of a period's data hold, and how the period's data end.
  - suites: slt812/station
    mutants: ["slt812-* function=64: elements lengthened", "slt812-* function=69: elements lengthened",
              "slt812-* function=72: elements lengthened", "slt812-* function=74: elements lengthened",
              "slt812-* function=81: elements lengthened"]
    untested: That an answer has no more groups than its table in annex G.
  - suites: slt812/station
    mutants: "slt812-*: serial stale"
    untested: That the serial number goes on in these messages (7.3.3.3.1).
  - suites: slt812/station
    mutants: ["slt812-* function=47: station stale", "slt812-format2 function=65: mode stale"]
    untested: The address in a keep-alive after it has been changed (G.3.12), and the mode in a report of the configuration (7.3.4.3.4 d).

  # The centre
  - suites: slt812/centre
    mutants: ["slt812-* function=6?: elements lengthened", "slt812-* function=65: elements reversed",
              "slt812-* function=65: elements first-repeated", "slt812-* function=64: elements stale",
              "slt812-* function=64: elements.last.id end-changed", "slt812-* function=64: elements.last.data end-changed"]
    because: The operator chooses the parameters that are read or written, and their values.
  - suites: slt812/centre
    mutants: ["slt812-* function=65: elements.*.size *", "slt812-* function=72: elements.last.*", "slt812-* function=72: elements lengthened"]
    because: The standard gives neither the identifier that goes with 48H, nor the definition byte of one that has no data (G.3.8, G.3.9).
  - suites: slt812/centre
    mutants: "slt812-* function=72: elements stale"
    because: The confirmation of 48H need not have the identifier, and so may (table G.22).
  - suites: slt812/centre
    mutants: ["slt812-* function=49: repeated", "slt812-* function=5?: repeated"]
    because: Only a message of several packets is said to be confirmed just once (6.3.2.4 c).
  - suites: slt812/centre
    mutants: ["slt812-hex in asks-at-most-twice: damaged frame ? made sound", "slt812-* in denies-at-most-twice: damaged frame ? made sound"]
    because: A centre may give up before its second NAK and end the exchange with EOT, which looks the same (6.3.2.4 c and d, table 20).
  - suites: slt812/centre
    mutants: ["*control.cause=8: dropped", "*control.cause=8: repeated", "*control.cause=8: end swapped",
              "*control.cause=8: control.objects.last.select flipped", "*: control.test flipped"]
    because: Nothing demands a cancellation, or lays down its S/E bit and end character, and the centre chooses the test bit (7.5.3.2.2).
  - suites: slt812/centre
    mutants: "slt812-*: overtaken"
    untested: That a centre ends one exchange before it begins the next (6.3.3.4 a).

  # The control station
  - suites: slt812/control
    mutants: "*control.cause=4?: dropped"
    because: A station may refuse by silence (6.3.2.4 d).
  - suites: slt812/control
    mutants: ["*control.cause=4?: control.negative flipped", "*control.cause=4?: control.objects*"]
    because: Of a refusal, the standard lays down only the cause (7.5.3.2.2) and the common address (7.5.3.2.3).
  - suites: slt812/control
    mutants: ["*: control.objects.*.select flipped", "*: control.objects.*.select stale"]
    because: Table G.31 has an answer repeat the point and its state, and says nothing of the S/E bit.
  - suites: slt812/control
    mutants: "slt812-* function=81: *"
    untested: The answer to the query of the clock, which only finds the station here. `slt812/station` judges it.
  - suites: slt812/control
    mutants: ["*control.cause=4?: repeated", "*control.cause=9: repeated", "*control.cause=10: repeated",
              "*control.cause=4?: function flipped", "*control.cause=4?: control.test flipped"]
    untested: That a refusal or the end of a command comes only once, and that a refusal has the command's function and test bit.
  - suites: slt812/control
    mutants: "*control.cause=7: overtaken"
    untested: That no confirmation of an execution follows its end (table G.31).
  - suites: slt812/control
    mutants: ["* function=84 control.cause=9: control.objects stale", "* function=84 control.cause=9: control.objects.last.value stale",
              "slt812-format2 function=82 control.cause=7: control.objects.last.address stale"]
    untested: The cancellation of a second setpoint value, and the check-back of a second single point.
