# For slaves and masters alike, on any serial line.
format: 1

rules:
  - id: bit-rate
    title: Keeps to its baud rate within 1 %
    title_zh: 发送波特率误差不超过 1 %
    clause: Modbus SL 3.2
    kind: timing
    needs: capture
    bit_rate: 1
