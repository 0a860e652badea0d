# A vendor chooses which packet types to support (报文类型).
format: 1
applicability:
  - {when: "'data-response' in device.packet_types", clause: gateway table 5-8,
     declaration: &declared "packet_types: [{{ device.packet_types | join(', ') }}]"}
  - {when: "'alarm' in device.packet_types", clause: [gateway table 5-9, gateway table 5-10], declaration: *declared}
  - {when: "'alarm' in device.packet_types and 'alarm-response' in device.packet_types", clause: gateway table 5-11, declaration: *declared}
  - {when: "'file' in device.packet_types", clause: [gateway table 5-12, gateway table 5-13], declaration: *declared}
  - {when: "'file' in device.packet_types and 'file-response' in device.packet_types", clause: gateway table 5-14, declaration: *declared}
  - {when: "'fragment-response' in device.packet_types", clause: [gateway table 5-16, gateway table 5-17], declaration: *declared}
