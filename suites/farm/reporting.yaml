# How a terminal talks to a platform, for farm/platform.
format: 1

vars:
  identity: {manufacturer: "{{ device.manufacturer }}", terminal_type: 58, terminal_id: "{{ device.terminal_id }}"}
  # What `compose` takes, unless it is saved or `with` says otherwise.
  sequence: 0
  token: null
  body: {}
  extra: {}
  position: {longitude: 116397128, latitude: 39916527}
  basics: {status: 0, speed: 85, heading: 900, altitude: 435, satellites: 12, hdop: 9, vdop: 14, voltage: 138, implement_id: "12345"}

preparation: join

fragments:
  # Saves the next message, of `kind` and with `body`, as the hex `message`.
  compose:
    - save:
        sequence: "{{ sequence + 1 }}"
        message: "{{ encode(identity | merge({'sequence': sequence, 'kind': kind, 'token': token, 'body': body}) | merge(extra)) }}"
  say:
    - use: compose
    - send: {link: data, hex: "{{ message }}", save: said}

  send-registration:
    - disconnect: {link: auth}
    - connect: {link: auth, new: true}
    - {use: compose, with: {kind: register, token: null}}
    - send: {link: auth, hex: "{{ message }}"}
  register:
    - use: send-registration
    - expect: {link: auth, fields: {kind: register-reply, body: {result: 1}}, message: the terminal of the device file is registered, save: granted}
    - assert: {that: granted.body.token | length == 32, message: "the token has {{ granted.body.token | length }} bytes, and takes 32"}
    - save: {token: "{{ granted.body.token }}"}
  send-dispatch:
    - disconnect: {link: dispatch}
    - connect: {link: dispatch, new: true}
    - {use: compose, with: {kind: dispatch}}
    - send: {link: dispatch, hex: "{{ message }}"}
  dispatch:
    - use: send-dispatch
    - expect: {link: dispatch, fields: {kind: dispatch-reply}, save: directed}
    - assert:
        that: directed.body.address | matches('([0-9]{1,3}(\\.[0-9]{1,3}){3}|\\[[0-9A-Fa-f:.]+\\]):[0-9]{1,5}')
        message: "the data server is given as `{{ directed.body.address }}`, which is not IP:port"
  # The data server is dialled where the rig says, so that no answer can send us to another host.
  join:
    - use: register
    - use: dispatch
    - disconnect: {link: data}
    - connect: {link: data, new: true, connection: session}

  confirmed:
    - expect:
        link: data
        fields: {kind: reply, body: {reply_to: "{{ packet_type }}", result: 1}}
        message: the next thing that the platform sends is the reply to this message
  # Proves that the platform still serves us, and has sent nothing else.
  heartbeat:
    - {use: say, with: {kind: heartbeat, body: {}}}
    - {use: confirmed, with: {packet_type: 2}}

  # Saves as `mistaken` our token with another character at the place `at`.
  mistake-token:
    - save: {mistaken: "{{ token[:at] ~ ('0' if token[at] != '0' else '1') ~ token[at + 1:] }}"}
  # Sends a message in which `what` is wrong. The platform may say that it failed before it hangs up.
  dropped-for:
    - serve: {name: failure, link: data, match: {fields: {kind: reply, body: {result: 0}}}}
    - use: say
    - expect: {link: data, connection: session, event: closed, message: "a wrong {{ what | words }} ends the connection"}
      cause: "wrong {{ what }} accepted"

  # Saves the fields of a report without a job as `report`.
  fix:
    - save: {time: "{{ now() | date(beijing, 8) }}", report: "{{ basics | merge(position) | merge({'time': time}) }}"}

  # Composes the packet `number` of the hex `picture`, cut into `packets`.
  compose-packet:
    - save: {size: "{{ (picture | length) // 2 }}"}
    - use: compose
      with:
        body: >-
          {{ position | merge({'total_size': size, 'packets': packets, 'number': number, 'time': time, 'camera': camera,
          'part': picture[2 * (size * (number - 1) // packets):2 * (size * number // packets)]}) }}
  # Sends the packets `numbers`, and then the photo's end.
  send-packets:
    - for_each: numbers
      as: number
      steps: [{use: compose-packet}, {send: {link: data, hex: "{{ message }}", save: said}}]
    - {use: say, with: {kind: "{{ kind }}-end", body: {time: "{{ time }}", camera: "{{ camera }}"}}}
  lacks:
    - expect: {link: data, fields: {kind: "{{ kind }}-reply", body: {camera: "{{ camera }}"}}}
    - assert:
        that: frame.body.missing | sort == missing
        message: >-
          the platform asks for the packets {{ frame.body.missing | words if frame.body.missing else '(none)' | words }};
          it lacks {{ '{list} and more' | words(list=missing[:8] | words) if missing[8:] else missing | words if missing else none }}
  # Saves what `send-packets` needs. A platform knows a photo by its time, so each case's is `age` seconds old.
  photograph:
    - save: {picture: "{{ protocol.sample_photo(comment) }}", time: "{{ (now() - age) | date(beijing, 8) }}", camera: 1}
