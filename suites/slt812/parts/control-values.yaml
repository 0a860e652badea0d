# What a control station says of a command must follow that command. A single value cannot show this.
format: 1

cases:
  - id: "{{ item.kind }}-follows-each-command"
    title: "Checks back and finishes two commands in turn for a {{ item.title }}, each with its own value"
    title_zh: "{{ item.title_zh }}先后两条命令的返校和结束报文均带各自的值"
    clause: "{{ item.clause + ['SL/T 812.1 6.5.2 b'] }}"
    requires:
      - {that: named or not listed, message: "no point has `restore`, the state that it is in and is put back to"}
      - {that: "item.kind in operable | map(attribute='kind')", message: "no such point is marked writable and has `restore`"}
    writes: true
    changes: ["{{ changes_selection }}", "{{ changes_points }}"]
    catches: [wrong-check-back, never-finishes]
    for_each: kinds
    steps:
      - {use: take-point, with: {among: "{{ operable | selectattr('kind', 'eq', item.kind) | list }}"}}
      - use: keep-point
      - {use: operate, with: {value: "{{ point.value }}"}}
      # Nothing forbids a station to say twice that it has finished.
      - wait: {for: 100ms, discard: true}
      - use: online
      - {use: operate, with: {value: "{{ point.restore }}"}}
      - unchanged: true
