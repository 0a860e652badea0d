# The one time limit of ASCII, for slaves and masters alike.
format: 1

# Longer than the longest silence that a frame may have in it.
frame_timeout: 1200ms
driver: {clause: Modbus SL 2.1}

rules:
  - id: character-gap
    title: Leaves at most 1 s between the characters of a frame
    title_zh: 帧内字符间隔不超过 1 s
    clause: Modbus SL 2.5.2.1
    kind: timing
    catches: "{{ gap_faults }}"
    gap: {max: 1s, name: the gap between characters}
