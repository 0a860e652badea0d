# How a recorder talks to a sensor, for sdi12/sensor and the suites that build on it.
format: 1

vars:
  # What `ask` takes, unless `with` says otherwise.
  to: "{{ device.address }}"
  shape: '(?s).+'
  meaning: the answer must have the form that this command calls for
  may_lack: false
  wakes_at_once: false
  # A sensor may miss whatever comes within 100 ms of the break, and sleeps after 100 ms of marking (7.2).
  sequence:
    - {wake: true, patience: 65ms}
    - {wake: false, patience: 65ms}
    - {wake: false, patience: "{{ device.response_timeout }}"}
  tries: "{{ sequence + sequence + sequence }}"

fragments:
  # One of the tries, `attempt`, at sending `to` and `command`.
  transmit:
    - when: attempt.wake
      break: {min: 15ms, save: waking}
    - send: {text: "{{ to }}{{ command }}!", after: 10ms, save: this_try}

  # A try counts against the sensor only if it certainly came after its time to wake and before its time to sleep.
  weigh-try:
    - save:
        idle_from: "{{ waking if attempt.wake or tried == 1 else last_try }}"
        kept_awake: "{{ (attempt.wake or tried == 1 or kept_awake) and this_try.wire.start.latest_ms - idle_from.wire.end.earliest_ms < 99.6 }}"
        had_chance: "{{ had_chance or (kept_awake and (wakes_at_once or this_try.wire.start.earliest_ms - waking.wire.end.latest_ms >= 100.4)) }}"
        last_try: "{{ this_try }}"

  # Sends `command` until it is answered, and saves `answer`, which must fit `shape`. `misshapen` names the cause if it does not.
  ask:
    - save: {answer: null, tried: 0, had_chance: false}
    - repeat: "{{ tries | length }}"
      until: answer is not none or tried == tries | length
      steps:
        - save: {attempt: "{{ tries[tried] }}", tried: "{{ tried + 1 }}"}
        - use: transmit
        - one_of:
            - expect: {regex: "{{ shape }}", message: "{{ meaning }}", save: answer}
            - silence: "{{ attempt.patience }}"
              then: {use: weigh-try}
          cause: "{{ misshapen | default(none) }}"
    - when: answer is none and not had_chance
      inconclusive: the rig could not place any try at which the sensor had to be awake; a link with less latency would
    - assert:
        that: answer is not none or may_lack
        message: "no answer to {{ to ~ command }}! in {{ tried }} tries, with breaks; a sensor must answer within 15 ms"

  # A few tries that take anything for an answer, and saves it or none.
  probe:
    - save: {answer: null}
    - for_each: tries[:4]
      as: attempt
      steps:
        - when: answer is none
          then:
            - use: transmit
            - expect: {event: any, optional: true, timeout: "{{ attempt.patience }}", save: answer}

  # Proves that the sensor answers, and leaves it awake.
  acknowledge:
    - use: ask
      with: {command: "", shape: '{{ to }}\r\n', meaning: a! must be answered with the address alone, misshapen: frame body}

  # One sequence of tries of which none may be answered.
  unanswered:
    - for_each: sequence
      as: attempt
      steps:
        - use: transmit
        - silence: "{{ attempt.patience }}"
          cause: "{{ 'answers for another sensor' if to != device.address else none }}"

  read-order:
    - save:
        order: "{{ decode((to ~ command ~ '!') | hex, 'sdi12', 'recorder') }}"
        digits: "{{ {'measure': 1, 'verify': 1, 'concurrent': 2}[order.kind] | default(3) }}"

  # Sends the measurement `command`, and saves its announcement as `started` and its meaning as `order`.
  start:
    - use: read-order
    - use: ask
      with:
        shape: '{{ to }}[0-9]{3}[0-9]{{ "{" ~ digits ~ "}" }}\r\n'
        meaning: "{{ 'the answer must be the address, three digits of seconds and {n} of count' | words(n=digits) }}"
    - save: {started: "{{ answer }}"}

  # The same for a case about something else: `started` is none if the sensor does not announce the measurement.
  try-start:
    - use: read-order
    - {use: ask, with: {may_lack: true}}
    - save: {started: "{{ answer if answer is not none and answer.seconds is defined and not answer.problems else none }}"}

  # Waits for the data of `started`, as 4.4.5 and 4.4.7 say.
  await-data:
    - when: started.seconds > 0 and digits == 1
      expect:
        text: "{{ to }}\r\n"
        timeout: "{{ 1000 * started.seconds + (device.response_timeout | ms) }}ms"
        message: a measurement that takes time must end with a service request
        save: request
    - when: started.seconds > 0 and digits > 1
      silence: "{{ 1000 * started.seconds + 0.4 }}ms"

  # Sends `command`, whose answer holds values as `order` asked for them.
  read-values:
    - use: ask
      with:
        shape: '{{ to }}([+-][0-9.]+)*{{ "[@-O][@-\\x7F]{2}" if order.with_crc else "" }}\r\n'
        meaning: >-
          {{ 'the answer must be the address and signed values, {crc}'
          | words(crc=('and end in three CRC characters' if order.with_crc else 'without a CRC') | words) }}
        misshapen: "malformed data answer{{ ' with CRC' if order.with_crc else '' }}"
    - save: {limit: "{{ 35 if order.kind in ['measure', 'verify'] else 75 }}"}
    - assert:
        - that: "'values' not in answer.problems"
          message: "it gives {{ answer.body }}; each value must have 1 to 7 digits and at most one point"
        - that: answer.body | length <= limit
          message: "the values take {{ answer.body | length }} characters; the limit is {{ limit }}"

  read-packet:
    - use: ask
      with: {shape: '(?s){{ to }}.[\x00-\x03].{3,}', meaning: the answer must be a binary packet}
    - assert:
        that: not answer.problems
        message: "a payload of {{ answer.size }} bytes and type {{ answer.data_type }} is not allowed"

  # Reads the values that `started` announced, and saves how many answers they took as `groups_read`. After a count
  # of 0 nothing is read: the standard does not say whether the data of the measurement before are gone.
  collect:
    - save: {collected: 0, groups_read: 0, most_groups: "{{ 1000 if digits == 3 else 10 }}"}
    - when: started.count > 0
      repeat: 1000
      until: collected >= started.count or not answer.values or groups_read == most_groups
      steps:
        - when: order.kind == 'high-volume-binary'
          then: {use: read-packet, with: {command: "DB{{ groups_read }}"}}
          else: {use: read-values, with: {command: "D{{ groups_read }}"}}
        - save: {collected: "{{ collected + (answer.values | length) }}", groups_read: "{{ groups_read + 1 }}"}
    - assert:
        that: collected == started.count
        message: "{{ order.text }} announced {{ started.count }} value(s), and the data commands gave {{ collected }}"

  measurement:
    - use: start
    - use: await-data
    - use: collect

  # Starts a measurement that there is time to interrupt.
  start-slow:
    - use: start
    - when: started.seconds == 0
      skip: "{{ order.text }} takes no time"

  no-data:
    - use: ask
      with:
        command: D0
        shape: '{{ to }}{{ "[@-O][@-\\x7F]{2}" if order is defined and order.with_crc else "" }}\r\n'
        meaning: >-
          {{ ('unless the measurement was over already, which cannot be seen from outside, it was aborted, and aD0! should be
          answered with the address alone' ~ (' and a CRC' if order is defined and order.with_crc else '')) | words }}

  # Measures with `command`, and saves the answer to aD0! as `first`.
  hold-data:
    - use: measurement
    - {use: read-values, with: {command: D0}}
    - save: {first: "{{ answer.body }}"}

  # with: since, what has happened after `hold-data`.
  data-unchanged:
    - {use: read-values, with: {command: D0}}
    - assert: {that: answer.body == first, message: "aD0! gave `{{ first }}`, and `{{ answer.body }}` after {{ since }}; the data must be kept"}

  # with: commands, and the fragment to run `meanwhile` after each of those measurements has started. That saves
  # `judged` if it could show anything.
  with-each:
    - save: {judged: false}
    - for_each: commands
      as: command
      steps:
        - use: try-start
        - {when: started is not none, use: "{{ meanwhile }}"}
    - when: not judged
      skip: "{{ unjudged }}"

  # The same for the measurements that take time.
  during-each:
    - {use: with-each, with: {meanwhile: if-slow, if_slow: "{{ meanwhile }}", unjudged: no measurement takes long enough}}

  if-slow:
    - {when: "started.seconds > 0 and command in ['HA', 'HB']", save: {high_volume_was_slow: true}}
    - {when: started.seconds > 0, use: "{{ if_slow }}"}
