# The silences of RTU, for slaves and masters alike (Modbus SL 2.5.1.1).
format: 1

vars:
  # RTU carried over TCP has no character time, and so no silences to judge.
  clocked: "{{ link.baud is not none }}"
  fast: "{{ clocked and link.baud > 19200 }}"
  # Above 19200 baud the fixed times are recommended, so a device may go by either: each limit is the looser one.
  t15: "{{ '750us' if fast and link.char_ms < 0.5 else '1.5char' }}"
  t35: "{{ '1.75ms' if fast and link.char_ms > 0.5 else '3.5char' }}"

turnaround: "{{ [2, 4 * (link.char_ms or 0)] | max }}ms"
# The other side may send after that silence.
driver: {release: "{{ t35 }}", clause: Modbus SL 2.1}

rules:
  - id: silence-before-frames
    title: Leaves 3.5 characters of silence before each frame
    title_zh: 每帧之前至少有 3.5 个字符的空闲
    clause: Modbus SL 2.5.1.1
    kind: timing
    catches: "{{ early_faults }}"
    when: clocked
    after: {min: "{{ t35 }}", name: the silence before the frame (t3.5)}

  - id: character-gap
    title: Leaves at most 1.5 characters of silence inside a frame
    title_zh: 帧内字符间隔不超过 1.5 个字符
    clause: Modbus SL 2.5.1.1
    kind: timing
    catches: "{{ gap_faults }}"
    when: clocked
    gap: {max: "{{ t15 }}", name: the silence inside the frame (t1.5)}
