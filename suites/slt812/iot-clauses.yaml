format: 1
standard: SL/T 812.1-2021
clauses:
  - {id: SL/T 812.1 5.2.1.2 a, summary: "The centre should run an LwM2M server and a bootstrap server.", untested: "it binds the centre, whose part wirecheck plays"}
  - {id: SL/T 812.1 5.2.1.2 b, summary: "The station is a client of the LwM2M server."}
  - {id: SL/T 812.1 5.2.1.2 b bootstrap, summary: "It gets the receiver's address from the bootstrap server.", untested: "the standard names no objects or security mode for bootstrapping"}
  - id: SL/T 812.1 5.2.2.1
    summary: "A system on IoT protocols should be flat."
    untested: "system design"
  - {id: SL/T 812.1 5.2.2.2, summary: "The data centre mode (数据中心工作模式) uses the data centre's API or SDK.", untested: "that interface is the data centre's own"}
  - id: SL/T 812.1 5.2.2.3 relay
    summary: "A communication centre only passes messages on."
    untested: "it binds the broker, whose part wirecheck plays"
  - {id: SL/T 812.1 5.2.2.3 QoS 1, summary: "Over MQTT, a station publishes at QoS 1."}
  - id: SL/T 812.1 5.2.2.3 QoS 2
    summary: "Over MQTT, the centre's messages travel at QoS 2."
    not_tested:
      - requirement: "The centre publishes at QoS 2."
        because: "it binds the centre, whose part wirecheck plays"
  - id: SL/T 812.1 5.2.2.3 CON
    summary: "Over CoAP, requests are confirmable."
    not_tested:
      - requirement: "The centre's requests are confirmable too."
        because: "it binds the centre, whose part wirecheck plays"
  - id: SL/T 812.1 6.4.2.1
    summary: "A station should use MQTT, or CoAP where power is scarce."
    not_tested:
      - requirement: "A centre should use MQTT too."
        because: "it binds the centre, whose part wirecheck plays"
  - {id: SL/T 812.1 6.4.2.2, summary: "End to end, a station should use CoAP or LwM2M."}
  - {id: SL/T 812.1 7.4.1.1, summary: "In the data centre mode, addresses and elements map to the data centre's devices and parameters.", untested: "that interface is the data centre's own"}
  - {id: SL/T 812.1 7.4.1.2 a, summary: "A station's topic is centre/station/function."}
  - id: SL/T 812.1 7.4.1.2 b
    summary: "A centre's topic is station/centre/function."
    not_tested:
      - requirement: "The centre publishes under that topic."
        because: "it binds the centre, whose part wirecheck plays"
  - {id: SL/T 812.1 7.4.1.2 c, summary: "Each subscribes to what its work needs."}
  - id: SL/T 812.1 7.4.1.2 d
    summary: "The payload is the message body of 7.3.3."
    not_tested:
      - requirement: "The payloads of other functions than reports and 37H."
        because: "no case does this yet"
  - {id: SL/T 812.1 7.4.1.3, summary: "End to end, the payload is the message body too."}
  - {id: SL/T 812.1 7.4.2.1 a, summary: "MQTT is used with a client id, a user name and a password."}
  - id: SL/T 812.1 7.4.2.1 b
    summary: "MQTT should be encrypted with certificates."
    not_tested:
      - requirement: "MQTT over WSS."
        because: "wirecheck does not speak WebSocket"
  - {id: SL/T 812.1 7.4.2.2, summary: "CoAP should be encrypted with DTLS."}
  - {id: SL/T 812.1 7.4.2.3, summary: "A centre should query a data centre over HTTPS.", untested: "it binds a centre towards a data centre"}
