# The cases that both ends share. Each suite has its own `carry`, which sees the hex `data` through the device.
format: 1
protocol: gjb10895
clauses: clauses.yaml
readings: [fcs, fcs_order]
timeout: "{{ (device.response_timeout | ms) + 2 * device.longest_data * (link.char_ms or 0) }}ms"

vars:
  # Its first n bytes make data of any length up to 21, in which no two bytes are alike.
  pattern: F1E2D3C4B5A69788796A5B4C3D2E1F0FFE5AA5C381
  every_byte: "{{ range(256) | list | hex }}"
  longest: "{{ (every_byte * (device.longest_data // 256 + 1))[:2 * device.longest_data] }}"

cases:
  - id: annex-c-data
    title: Carries the data of annex C
    title_zh: 正确传输附录 C 的示例数据
    clause: [GJB 10895 5.2, GJB 10895 A.1.2, GJB 10895 B]
    catches: "{{ spoils_any }}"
    steps:
      - {use: carry, with: {data: "040011F80000000C010270E4A800007160"}}

  - for_each: [0, 1, 2, 3, 4, 5, 6]
    as: rest
    id: "length-{{ rest }}-modulo-7"
    title: "Carries data whose length is {{ rest }} modulo 7"
    title_zh: "正确传输长度模 7 余 {{ rest }} 的数据"
    clause: "{{ coding_clauses }}"
    catches: "{{ spoils_any + (spoils_whole_groups if rest == 5 else spoils_last_group) }}"
    steps:
      - for_each: range(rest or 7, 22, 7) | list
        as: length
        steps: {use: carry, with: {data: "{{ pattern[:2 * length] }}"}}

  - id: any-bytes
    title: Carries every value of a byte, the two marks among them
    title_zh: 正确传输任意字节，包括与帧头、帧尾标志相同的字节
    clause: GJB 10895 5.3.2 a
    catches: "{{ spoils_marks }}"
    steps:
      - {use: carry, with: {data: 8AFB8A8AFBFB8AFB}}
      - repeat: 16
        steps: {use: carry, with: {data: "{{ every_byte[32 * index:32 * index + 32] }}"}}

  - id: same-data-twice
    title: Carries a block that is the same as the one before
    title_zh: 正确传输与上一次相同的数据
    clause: GJB 10895 5.2
    catches: drops-repeated-block
    steps:
      - repeat: 2
        steps: {use: carry, with: {data: "{{ pattern[2:18] }}"}}

  - id: longest-data
    title: Carries the longest data that its vendor states
    title_zh: 正确传输厂商声明的最大长度数据
    clause: GJB 10895 5.2
    catches: "{{ spoils_long }}"
    steps:
      - {use: carry, with: {data: "{{ longest }}"}}
