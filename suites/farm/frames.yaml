# What holds for the frames of both ends.
format: 1
include: exchanges.yaml
protocol: farm
clauses: clauses.yaml

vars:
  beijing: "%Y-%m-%d %H:%M:%S"
  # The readings of the length field to try, where ours has escapes.
  length_readings: "{{ ['unescaped', 'escaped'] if device.length_counts == 'either' else [device.length_counts] }}"

rules:
  - id: well-formed
    title: Sends frames with the right head, length, escapes, CRC and tail
    title_zh: 报文的协议头、数据域长度、转义、CRC 和协议尾均正确
    clause: [farm 6.1, farm 6.9, farm 6.11, farm 6.13]
    clause_if: {farm 6.13: "frame.length_counts is defined or frame.problems"}
    catches: [swapped-checksum, no-escaping]
    valid: true
  - id: data-fields
    title: Gives each data field the layout and the ranges of its table
    title_zh: 数据域的格式和取值范围符合相应表格
    clause: [farm 5.2, farm 5.3, farm 6.7]
    clause_if: {farm 5.2: "frame.kind | default('') in ['iccid', 'terminal-info']"}
    catches: "{{ spoils_data_fields }}"
    valid: [packet_type, data, range, job]
