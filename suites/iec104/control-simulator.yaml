# The keys of a controlling station's device file, and a controlling station that keeps to them.
format: 1
include: protocol.yaml
role: control
links: {main: {url: "tcp-listen://", network: true}}

device:
  common_address: 1
  absent_object_address: 1193046
  w: 8
  t1: 15s
  t2: 10s
  t3: 20s
  timer_tolerance: 1s
  response_timeout: 5s
  connect_timeout: 60s
  interrogates: true

simulator:
  requires:
    - {that: 1 <= device.common_address and device.common_address < 65535, message: common_address is from 1 to 65534}
    - {that: 1 <= device.absent_object_address and device.absent_object_address < 16777216, message: absent_object_address is from 1 to 16777215}
    - {that: 1 <= device.w and device.w <= 1000, message: w is from 1 to 1000}
    - {that: "'bit' not in device.t2 and 'char' not in device.t2 and device.t2 | ms < device.t1 | ms", message: t2 is shorter than t1}

  vars:
    qualifier: 20

  state: {sent: 0, received: 0, unacknowledged: 0, is_connected: false}

  start: {use: dial}
  actions: {connect: []}

  timers:
    dial: {use: dial}

  connection:
    timers:
      t1: {use: hang-up}
      test: {use: hang-up}
      t2: {use: acknowledge}
      t3:
        - send: {fields: {format: U, function: testfr-act}}
        - timer: {name: test, after: "{{ device.t1 }}"}

  fragments:
    dial:
      - {when: not is_connected, connect: }
      - timer: {name: dial, after: 2s}
    hang-up: [{disconnect: }, {save: {is_connected: false}}]
    heard: {timer: {name: t3, after: "{{ device.t3 }}"}}
    reset-numbers: {save: {sent: 0, received: 0, unacknowledged: 0}}
    ask-to-start:
      - send: {fields: {format: U, function: startdt-act}}
      - timer: {name: t1, after: "{{ device.t1 }}"}
    started: {when: device.interrogates, use: interrogate}
    interrogate:
      - send:
          fields:
            {format: I, send: "{{ sent }}", receive: "{{ received }}", type: C_IC_NA_1, cause: activation,
             common_address: "{{ device.common_address }}", objects: [{address: 0, qualifier: "{{ qualifier }}"}]}
      - save: {sent: "{{ (sent + 1) % 32768 }}"}
      - timer: {name: t1, after: "{{ device.t1 }}"}
    acknowledge:
      - {when: unacknowledged, send: {fields: {format: S, receive: "{{ received }}"}}}
      - save: {unacknowledged: 0}
      - timer: {name: t2, off: true}
    acknowledged:
      - use: heard
      - {when: frame.receive == sent, timer: {name: t1, off: true}}
    confirm-test: {send: {fields: {format: U, function: testfr-con}}}

  serve:
    - {name: damaged, match: {event: any}, steps: {use: hang-up}}
    - name: opened
      match: {event: opened}
      steps: [{save: {is_connected: true}}, {use: reset-numbers}, {use: heard}, {use: ask-to-start}]
    - {name: closed, match: {event: closed}, steps: {save: {is_connected: false}}}
    - name: started
      match: {fields: {function: startdt-con}}
      steps: [{use: heard}, {timer: {name: t1, off: true}}, {use: started}]
    - {name: testfr, match: {fields: {function: testfr-act}}, steps: [{use: heard}, {use: confirm-test}]}
    - {name: test-confirmed, match: {fields: {function: testfr-con}}, steps: [{use: heard}, {timer: {name: test, off: true}}]}
    - {name: supervisory, match: {fields: {format: S}}, steps: {use: acknowledged}}
    - name: numbered
      match: {fields: {format: I}}
      steps:
        - use: acknowledged
        - save: {received: "{{ (received + 1) % 32768 }}", unacknowledged: "{{ unacknowledged + 1 }}"}
        - {when: unacknowledged == 1, timer: {name: t2, after: "{{ device.t2 }}"}}
        - {when: unacknowledged >= device.w, use: acknowledge}
    - {name: wrong-send-number, match: {where: frame.format == 'I' and frame.send != received}, steps: {use: hang-up}}
    - {name: wrong-receive-number, match: {where: frame.format != 'U' and frame.receive > sent}, steps: {use: hang-up}}

  faults:
    no-startdt: {summary: Interrogates without STARTDT., fragments: {ask-to-start: {use: interrogate}}}
    interrogates-at-once:
      summary: Interrogates before its STARTDT is confirmed.
      fragments: {ask-to-start: [{send: {fields: {format: U, function: startdt-act}}}, {use: interrogate}], started: {timer: {name: t1, after: "{{ device.t1 }}"}}}
    no-testfr-con: {summary: Never confirms TESTFR., fragments: {confirm-test: []}}
    dirty-test-confirmation:
      summary: Sets a bit in the last octet of its TESTFR con.
      fragments: {confirm-test: {send: {fields: {format: U, function: testfr-con, force: {unused: "000001"}}}}}
    needs-whole-segments: {summary: Gives up a frame that comes in two segments., frame_timeout: 1ms}
    no-interrogation: {summary: Does not interrogate after the start., fragments: {started: []}}
    wrong-qualifier: {summary: Interrogates with the qualifier 0., vars: {qualifier: 0}}
    keeps-numbers:
      summary: Goes on with its send number on a new connection.
      fragments: {reset-numbers: {save: {received: 0, unacknowledged: 0}}}
    acknowledges-too-much:
      summary: Acknowledges one frame more than it has received.
      fragments:
        acknowledge:
          - {when: unacknowledged, send: {fields: {format: S, receive: "{{ (received + 1) % 32768 }}"}}}
          - save: {unacknowledged: 0}
          - timer: {name: t2, off: true}
    exceeds-w: {summary: Acknowledges only after 9 frames., device: {w: 9}}
    t2-late: {summary: Acknowledges after 12 s., device: {t2: 12s}}
    accepts-wrong-send-number: {summary: Does not check send numbers., serve: {name: wrong-send-number, off: true}}
    accepts-wrong-receive-number: {summary: Does not check receive numbers., serve: {name: wrong-receive-number, off: true}}
    t1-early: {summary: Waits only 13 s for a confirmation., device: {t1: 13s}}
    t1-late: {summary: Waits 17 s for a confirmation., device: {t1: 17s}}
    t3-early: {summary: Tests the connection after 18 s., device: {t3: 18s}}
    t3-late: {summary: Tests the connection after 22 s., device: {t3: 22s}}
    ignores-unconfirmed-test: {summary: Keeps a connection on which its TESTFR is not confirmed., connection: {timers: {test: []}}}
