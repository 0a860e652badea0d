# Which answer belongs to which request, in any framing and for either role.
format: 1

vars:
  is_tcp: "{{ protocol.name == 'modbus-tcp' }}"

exchanges:
  - key: "{{ ['transaction'] if is_tcp else ['address', 'function'] }}"
    overlap: "{{ is_tcp }}"
    fits: >-
      frame.address == request.address and frame.function == request.function
      and (frame.start is not defined or [frame.start, frame.value | default(0), frame.quantity | default(0)]
      == [request.start | default(none), request.value | default(0), request.quantity | default(0)])
      and (frame.byte_count is not defined or request.quantity is not defined
      or frame.byte_count == ((request.quantity + 7) // 8 if request.function < 3 else 2 * request.quantity))
    # Neither a broadcast nor Force Listen Only Mode is answered.
    due: (is_tcp or request.address != 0) and not (request.function == 8 and request.sub_function | default(none) == 4)
    refusal: {where: frame.exception is defined}
    timeout: "{{ device.response_timeout }}"
    station: address
