# Keeping a sensor's address: no address is used before it is known to be free, and the sensor is brought back.
format: 1

vars:
  changes_the_address: the sensor's address, for a few seconds
  # Whether a lost sensor may be looked for with ?!.
  may_query: false

fragments:
  # Saves whether `to` `is_free`. A sensor that answers every address gives its own, and nothing follows that.
  try-address:
    - {use: probe, with: {command: ""}}
    - save: {is_free: "{{ answer is none }}"}
    - when: answer is not none
      then:
        - expect: {event: any, optional: true, save: second_answer}
        - save: {is_free: "{{ answer.text[:1] == a and second_answer is none }}"}
        - wait: {for: 100ms, discard: true}

  # On a shared line whose device file names no spare address, takes the first digit that is free.
  choose-spare:
    - save: {is_free: "{{ device.alone or device.spare_address is not none }}"}
    - for_each: "['1', '2', '3', '4', '5', '6', '7', '8', '9', '0'] | reject('eq', a) | list"
      as: digit
      steps:
        - when: not is_free
          then:
            - {use: try-address, with: {to: "{{ digit }}"}}
            - {when: is_free, save: {spare: "{{ digit }}"}}

  # with: away, the addresses that the sensor may be given, the last of them first.
  keep-address:
    - for_each: away | select('matches', '[0-9A-Za-z]') | reject('eq', a) | list
      as: to
      steps:
        - use: try-address
        - when: not is_free
          skip: "something answers at address {{ to }}; the device file should say `alone: false`, and name a free `spare_address`"
    - keep:
        where: the sensor's address
        value: "{{ a }}"
        read: find-sensor
        write: move-sensor
        with: {away: "{{ away | reject('eq', a) | list }}", may_query: "{{ may_query }}"}

  # A sensor need not answer for a second after aAb! (4.4.4), and a faulty one may answer at two addresses.
  find-sensor:
    - {when: round == 0, wait: {for: 1001ms, discard: true}}
    - {use: probe, with: {to: "{{ kept }}", command: ""}}
    - save: {at_home: "{{ answer is not none }}", found: null}
    - {when: at_home, save: {found: "{{ answer.text[:1] if answer.text[:1] in away else kept }}"}}
    - for_each: away[:1] if at_home else away
      as: to
      steps:
        - when: found is none or found == kept
          then:
            - wait: {for: 20ms, discard: true}
            - {use: probe, with: {command: ""}}
            - {when: "answer is not none and answer.text[:1] == to", save: {found: "{{ to }}"}}
    - when: found is none and may_query
      then:
        - {use: probe, with: {to: "?", command: ""}}
        - {when: answer is not none, save: {found: "{{ answer.text[:1] }}"}}
    - wait: {for: 20ms, discard: true}
    - assert: {that: found is not none, message: the sensor answers neither at its own address nor at one that it was given}

  move-sensor:
    - when: found is not none
      then:
        - {use: probe, with: {to: "{{ found }}", command: "A{{ kept }}"}}
        - wait: {for: 1001ms, discard: true}
