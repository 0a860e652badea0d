# What the saboteur of `selftest --mutate` gets past the SL/T 812.1 suites, and why the standard allows it.
# Function codes are decimal here: 48 to 54 are the reports 30H to 36H, and 82 to 84 the control commands 52H to 54H.
format: 1
kinds: [function, control.cause, type, code]
survivors:
  - suites: slt812/coap
    mutants: ["coap type=con code=post: options*", "coap type=con code=post: query*"]
    because: The standard names no content format, and a registration needs no query but its endpoint name.
  - suites: slt812/coap
    mutants: ["coap type=con code=delete: message_id *", "coap type=con code=delete: token *"]
    because: The client chooses its message ids and tokens (RFC 7252, 4.4 and 5.3.1).
  - suites: slt812/coap
    mutants: ["coap type=ack *: repeated", "coap type=rst *: repeated", "coap type=con code=delete: repeated"]
    because: UDP may deliver any datagram twice (RFC 7252, 4.5).

  - suites: slt812/mqtt
    mutants: ["mqtt type=connect: keep_alive *", "mqtt type=connect: client_id *"]
    because: The standard demands a client id (7.4.2.1 a), and says nothing of its form or of the keep-alive.
  - suites: slt812/mqtt
    mutants: ["mqtt type=subscribe: dropped", "mqtt type=subscribe: subscriptions.last.filter *"]
    because: A station subscribes to what its work needs, which may be nothing (7.4.1.2 c).

  - suites: [slt812/station, slt812/centre]
    mutants: ["slt812-*: sent_at end-changed", "slt812-* function=74: sent_at start-changed"]
    because: The standard gives a clock no accuracy, and in 4AH the time is the one that is being set (7.3.3.3.2, G.3.11).
  - suites: [slt812/station, slt812/centre, slt812/control]
    mutants: "slt812-format2 *: tp flipped"
    because: The sender chooses the delay that it allows (7.3.4.3.8 c).
  - suites: [slt812/station, slt812/centre]
    mutants: ["slt812-* function=64: elements.*.decimals flipped", "slt812-* function=65: elements.*.decimals flipped",
              "slt812-* function=73: elements.*.decimals flipped"]
    because: The standard does not say what the count of decimals is in the definition of a parameter that is no number (table 12).

  - suites: slt812/station
    mutants: "slt812-*: elements lengthened"
    because: Nothing forbids a group to come twice.
  - suites: slt812/station
    mutants: ["slt812-* function=48: elements shortened", "slt812-* function=49: elements shortened", "slt812-* function=51: elements shortened", "slt812-* function=52: elements shortened",
              "slt812-* function=53: elements shortened", "slt812-* function=55: elements shortened", "slt812-* function=56: elements shortened",
              "slt812-* function=57: elements shortened",
              "slt812-* function=68: elements shortened", "slt812-* function=224: elements shortened",
              "slt812-*: elements.last.id end-changed"]
    because: >-
      The last element is the supply voltage, which only a timed report must have (G.3.4), or stands in a body that the standard
      does not give. A station chooses its other elements (7.3.3.3.8).
  - suites: slt812/station
    mutants: "slt812-*: elements.last.value *"
    because: Not tested. The bench does not know the true value of a measurement.
  - suites: slt812/station
    mutants: ["slt812-* function=70: elements.first.class removed", "slt812-* function=224: elements.first.class removed"]
    because: >-
      A status and a vendor's own function need not be monitoring data, and annex G gives no class to the answers that are
      none (tables G.17 to G.29).
  - suites: slt812/station
    mutants: ["slt812-* function=66: elements shortened", "slt812-* function=67: elements shortened",
              "slt812-* function=7?: elements shortened", "slt812-* function=80: elements shortened",
              "slt812-*: elements.first.id end-changed", "slt812-*: elements.last.size flipped",
              "slt812-hex function=49: elements.last.decimals *", "slt812-hex function=5?: elements.last.decimals *",
              "slt812-hex function=70: elements.last.decimals *", "slt812-hex function=224: elements.last.decimals *",
              "slt812-* function=54: data *", "slt812-* function=56: data *", "slt812-* function=56: end swapped"]
    because: The standard gives these functions no body, so we cannot tell which groups it must hold (annex G.3, annex H).
  - suites: slt812/station
    mutants: "slt812-* function=50: data end-changed"
    because: The last byte of this frame is part of a measurement that goes on in the next.
  - suites: slt812/station
    mutants: "slt812-* function=69: version *"
    because: The version is any text (G.3.6).
  - suites: slt812/station
    mutants: "slt812-format2 function=48: fcb flipped"
    because: Whoever begins an exchange chooses its first FCB (7.3.4.3.4 c).
  - suites: slt812/station
    mutants: "slt812-* in invalid-*-not-carried-out: damaged frame 2 made sound"
    because: This frame confirms a command that was discarded, so there is nothing that a sound one could set off.

  - suites: slt812/centre
    mutants: ["slt812-* function=6?: elements lengthened", "slt812-* function=64: elements.last.id end-changed",
              "slt812-* function=64: elements.last.data end-changed"]
    because: The operator chooses the parameters that are read or written, and their values.
  - suites: slt812/centre
    mutants: ["slt812-* function=65: elements.*.size flipped", "slt812-* function=72: elements*"]
    because: The standard gives neither the identifier that goes with 48H, nor the definition byte of one that has no data (G.3.8, G.3.9).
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
  - suites: [slt812/centre, slt812/control]
    mutants: ["*: control.sequence flipped", "*: control.extension flipped"]
    because: Tables 26 and 27 give these only a default, and with one point SQ changes nothing.

  - suites: slt812/control
    mutants: "slt812-* function=81: *"
    because: The query of the clock only finds the station here. `slt812/station` judges its answer.
  - suites: slt812/control
    mutants: ["*control.cause=4?: dropped", "*control.cause=4?: repeated", "*control.cause=4?: function flipped"]
    because: A station may refuse by silence (6.3.2.4 d), and a refusal that comes twice or under another function operates nothing.
  - suites: slt812/control
    mutants: ["*control.cause=4?: control.test flipped", "*control.cause=4?: control.negative flipped", "*control.cause=4?: control.objects*"]
    because: Of a refusal, the standard lays down only the cause (7.5.3.2.2) and the common address (7.5.3.2.3).
  - suites: slt812/control
    mutants: "*: control.objects.*.select flipped"
    because: Table G.31 has an answer repeat the point and its state, and says nothing of the S/E bit.
  - suites: slt812/control
    mutants: "*control.cause=10: repeated"
    because: Nothing forbids a station to say twice that a command has finished.
