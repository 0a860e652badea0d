# Which clauses bind which bus of the sensor link.
format: 1

applicability:
  - when: device.bus != 'sdi12'
    declaration: &bus "bus: {{ device.bus }}"
    clause: [SL/T 812.1 6.2.3.1, SL/T 812.1 7.2.2.2.1, SL/T 812.1 7.2.2.2.2, SL/T 812.1 7.2.2.2.3, SL/T 812.1 7.2.2.2.4, SL/T 812.1 B]
  - when: device.bus in ['modbus-rtu', 'modbus-ascii']
    declaration: *bus
    clause: [SL/T 812.1 6.2.3.2 bus, SL/T 812.1 6.2.3.2 master, SL/T 812.1 6.2.3.2 silence, SL/T 812.1 6.2.3.2 h, SL/T 812.1 7.2.2.2.5]
  - {when: device.bus == 'modbus-rtu', declaration: *bus, clause: [SL/T 812.1 6.2.3.2 d, SL/T 812.1 7.2.2.4, SL/T 812.1 C]}
  - {when: device.bus == 'modbus-ascii', declaration: *bus, clause: [SL/T 812.1 6.2.3.2 g, SL/T 812.1 7.2.2.3]}
  - {when: device.bus == 'modbus-tcp', declaration: *bus, clause: [SL/T 812.1 6.2.3.3, SL/T 812.1 6.2.3.3 c, SL/T 812.1 7.2.2.5]}
  - when: device.bus == 'sdi12'
    declaration: *bus
    clause: [SL/T 812.1 6.2.4.1, SL/T 812.1 6.2.4.1 a, SL/T 812.1 6.2.4.1 b, SL/T 812.1 6.2.4.1 c, SL/T 812.1 6.2.4.1 d,
             SL/T 812.1 6.2.4.1 e, SL/T 812.1 6.2.4.1 f, SL/T 812.1 6.2.4.1 g, SL/T 812.1 6.2.4.1 h, SL/T 812.1 6.2.4.2,
             SL/T 812.1 6.2.4.3, SL/T 812.1 7.2.3.1, SL/T 812.1 7.2.3.2, SL/T 812.1 7.2.3.3, SL/T 812.1 7.2.3.4, SL/T 812.1 D]
