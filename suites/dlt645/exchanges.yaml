# Which answer belongs to which request.
format: 1

exchanges:
  - key: [address, function]
    fits: >-
      frame.function == request.function and frame.item | default(none) in [none, request.item | default(none)]
      and (frame.address is matches(request.address | replace('AA', '..')) or (request.address == '9' * 12 and request.function != 'broadcast-time'))
    # A request with wildcards names no one meter, and a broadcast is not answered.
    due: "'AA' not in request.address and request.address != '9' * 12"
    refusal: {fields: {error: true}}
    timeout: 500ms
    station: address

out_of_scope:
  - match: {fields: {function: {one_of: [read-1997, read-more-1997, write-1997, write-address-1997, change-rate-1997, change-password-1997, clear-demand-1997]}}}
    summary: frames of the earlier edition DL/T 645-1997
