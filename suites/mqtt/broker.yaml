# The broker's part, for every suite whose device is an MQTT client.
format: 1
protocol: mqtt
role: client
links:
  main: {url: "tcp-listen://", network: true}
timeout: "{{ device.response_timeout }}"
frame_timeout: "{{ device.response_timeout }}"
unasked: allow

actions:
  publish:
    summary: Connect if need be, and publish once (`count` times at `qos`, if the client can choose)
    unprompted: "{{ device.report_interval }}"
  subscribe: {summary: "Connect if need be, subscribe, and stay connected"}
  unsubscribe: {summary: "Connect if need be, and unsubscribe"}
  disconnect: {summary: "Connect if need be, and then send DISCONNECT"}

vars:
  # Long enough for a client to act on a packet that needs no answer.
  settle: "{{ (device.response_timeout | ms) / 5 }}ms"
  # The payload of our own messages, which should mean nothing to the device.
  probe: "{{ 'wirecheck' | hex }}"
  # What the fragments ask for, unless a case says otherwise.
  prompt: publish
  qos: 1
  count: 1

serve:
  - &routine
    name: routine
    match: {fields: {type: {one_of: [publish, pubrel, subscribe, unsubscribe, pingreq, disconnect]}}}
    steps: [{use: acknowledge}]

# Finds out whether the client subscribes, and whether it stays connected: a close proves nothing of one that does not.
setup:
  - {use: dial, with: {prompt: subscribe}}
  # Any packet that can be read will do here; the cases and rules judge it.
  - one_of:
      - {expect: {connection: client}, then: []}
      - {expect: {connection: client, event: any, where: frame.type is defined, message: a client must open with a packet}, then: []}
  - send: {connection: client, fields: {type: connack}}
  - save: {subscribes: false, stays: true}
  - one_of:
      - expect: {connection: client, fields: {type: subscribe}}
        then: [{save: {subscribes: true}}, {use: acknowledge}]
      - expect: {connection: client, event: closed}
        then: [{save: {stays: false}}]
      - expect: {connection: client, where: "frame.type in ['connect', 'pingresp']", message: a client must subscribe or stay silent}
        then: []
      - {silence: "{{ device.response_timeout }}", then: []}
  - when: stays
    then:
      - expect: {connection: client, event: closed, optional: true, save: gone}
      - save: {stays: "{{ gone is none }}"}

preparation: join

fragments:
  # Answers `frame` as a broker does.
  acknowledge:
    - when: frame.type == 'publish' and frame.qos in [1, 2]
      send: {fields: {type: "{{ 'puback' if frame.qos == 1 else 'pubrec' }}", packet_id: "{{ frame.packet_id }}"}}
    - when: frame.type in ['pubrel', 'unsubscribe']
      send: {fields: {type: "{{ 'pubcomp' if frame.type == 'pubrel' else 'unsuback' }}", packet_id: "{{ frame.packet_id }}"}}
    - when: frame.type == 'subscribe'
      send:
        fields:
          type: suback
          packet_id: "{{ frame.packet_id }}"
          return_codes: "{{ frame.subscriptions | map(attribute='qos') | list }}"
    - {when: frame.type == 'pingreq', send: {fields: {type: pingresp}}}

  publish:
    - {action: publish, with: {qos: "{{ qos }}", count: "{{ count }}"}}

  # Without an action to subscribe, a client may still do so when it connects to publish.
  prompt:
    - when: prompt == 'subscribe' and (rig.simulated or 'subscribe' in rig.actions)
      then: [{action: subscribe}]
      else: [{use: publish, when: "prompt in ['publish', 'subscribe']"}]
    - {action: "{{ prompt }}", when: "prompt not in ['publish', 'subscribe']"}

  # Gets a new connection, called `client`. The wait lets the device see that the old one is gone.
  # Nothing is served meanwhile: a client may send packets right after CONNECT, and no answer may precede CONNACK.
  dial:
    - disconnect: {}
    - serve: {name: routine, off: true}
    - wait: "{{ (settle | ms) / 4 }}ms"
    - use: prompt
    - connect: {connection: client, timeout: "{{ device.connect_timeout }}"}
    - serve: *routine

  # Saves the CONNECT as `hello`, and leaves it unanswered.
  greet:
    - use: dial
    - expect: {connection: client, save: hello}
    - assert: {that: hello.type == 'connect', message: "the first packet is {{ hello.type | upper }}, not CONNECT"}
      cause: first packet not CONNECT

  join:
    - use: greet
    - send: {connection: client, fields: {type: connack}}

  # Drops the connection and accepts the next, with the session that the client had.
  rejoin:
    - disconnect: {}
    - serve: {name: routine, off: true}
    - connect: {connection: client, timeout: "{{ device.connect_timeout }}", optional: true, save: again}
    - serve: *routine
    - {skip: "the client did not connect again within connect_timeout, which MQTT does not demand", when: again is none}
    - expect: {connection: client, fields: {type: connect}}
    - {skip: the client came back with another session, when: "frame.clean_session != hello.clean_session or frame.client_id != hello.client_id"}
    - send: {connection: client, fields: {type: connack, session_present: "{{ not hello.clean_session }}"}}

  # Saves the next PUBLISH as `message`, unacknowledged. A resend at another QoS is left over from an earlier case.
  take-message:
    - expect:
        connection: client
        fields: {type: publish}
        where: not frame.dup or frame.qos in [0, qos]
        message: the client must publish a message
        timeout: "{{ [device.response_timeout | ms, 0 if rig.simulated or 'publish' in rig.actions else device.report_interval | ms] | max }}ms"
        save: message

  published:
    - use: join
    - use: take-message

  published-at-qos:
    - use: published
    - when: message.qos != qos
      then:
        - use: acknowledge
        - skip: "the client publishes at QoS {{ message.qos }}, not {{ qos }}"

  # Saves the SUBSCRIBE as `request`, unanswered, and a `topic` that it asks for at `qos` or above.
  requested:
    - {use: join, with: {prompt: subscribe}}
    - expect: {connection: client, fields: {type: subscribe}, save: request}
    - save: {wanted: "{{ request.subscriptions | selectattr('qos', '>=', qos) | list }}"}
    - {skip: "the client subscribes below QoS {{ qos }}", when: not wanted}
    - save: {topic: "{{ wanted[0].filter | replace('+', 'wirecheck') | replace('#', 'wirecheck') }}"}

  subscribed:
    - use: requested
    - use: acknowledge

  # Publishes to `topic` at `qos` as packet `id`; `extra` has any other fields.
  deliver:
    - send:
        connection: client
        fields: "{{ {'type': 'publish', 'qos': qos, 'topic': topic, 'packet_id': id, 'payload': probe} | merge(extra | default({})) }}"

  acknowledged:
    - expect: {connection: client, fields: {type: "{{ 'puback' if qos == 1 else 'pubrec' }}", packet_id: "{{ id }}"}}

  released:
    - when: qos == 2
      then:
        - send: {connection: client, fields: {type: pubrel, packet_id: "{{ id }}"}}
        - expect: {connection: client, fields: {type: pubcomp, packet_id: "{{ id }}"}}

  delivered: [{use: deliver}, {use: acknowledged}, {use: released}]
