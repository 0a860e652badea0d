# Which clauses bind which framing. The including suite names its own in `modbus_framing`.
format: 1

applicability:
  - when: modbus_framing == 'rtu'
    declaration: &protocol "protocol: modbus-{{ modbus_framing }}"
    clause: [Modbus SL 2.5.1, Modbus SL 2.5.1.1, Modbus SL 2.5.1.2]
  - {when: modbus_framing == 'ascii', declaration: *protocol, clause: [Modbus SL 2.5.2, Modbus SL 2.5.2.1, Modbus SL 2.5.2.2]}
  - when: modbus_framing != 'tcp'
    declaration: *protocol
    clause: [Modbus SL 2.1, Modbus SL 2.2, Modbus SL 2.3, Modbus SL 2.4.1, Modbus SL 2.4.2, Modbus SL 2.6.1, Modbus SL 2.6.2, Modbus SL 3.2,
             Modbus SL 3.3 to 3.6, Modbus SL 3.4.6, Modbus SL 6.1]
  - when: modbus_framing == 'tcp'
    declaration: *protocol
    clause: [Modbus TCP 3.1.2, Modbus TCP 3.1.3, Modbus TCP 4.2.1, Modbus TCP 4.2.2, Modbus TCP 4.2.3, Modbus TCP 4.3, Modbus TCP 4.4.1.2,
             Modbus TCP 4.4.1.3, Modbus TCP 4.4.1.4, Modbus TCP 4.4.2]
