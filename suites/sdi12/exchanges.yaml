# Which answer belongs to which command, and what rules remember of the line.
format: 1

driver: {release: 7.5ms, tolerance: 0.4ms, clause: SDI-12 7.0 release}

vars:
  # How far an announced second may be off, in ms.
  drift: 0.4

session: sdi12

exchanges:
  - key: address
    # An address alone is also a service request, which answers nothing.
    fits: frame.body | default(true) or request.kind in ['acknowledge', 'change-address', 'data', 'continuous']
    due: request.address != '?' and request.kind != 'change-address'
    # A recorder repeats a command within 87 ms.
    timeout: 87ms
    station: address
