# Which answer belongs to which command.
format: 1

exchanges:
  - key: address
    # An address alone is also a service request, which answers nothing.
    fits: frame.body | default(true) or request.kind in ['acknowledge', 'change-address', 'data', 'continuous']
    due: request.address != '?' and request.kind != 'change-address'
    # A recorder repeats a command within 87 ms.
    timeout: 87ms
    station: address
