# Which messages get a reply (farm 8).
format: 1

exchanges:
  - request: {fields: {kind: {one_of: [register, dispatch, iccid, heartbeat, photo-end, cached-photo-end]}}}
    answer: {fields: {kind: {one_of: [register-reply, dispatch-reply, reply, photo-reply, cached-photo-reply]}}}
    overlap: true
    fits: frame.body.reply_to == request.packet_type if frame.kind == 'reply' else frame.kind == request.kind | replace('-end', '') ~ '-reply'
    refusal: {where: "frame.kind in ['register-reply', 'reply'] and frame.body.result | default(1) != 1"}
    timeout: 3s
