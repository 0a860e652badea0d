# Whether a terminal's reports follow what the rig applies, for farm/terminal.
format: 1
actions:
  set-position: {summary: "Bring the terminal to `longitude` and `latitude`, and leave it standing"}
  set-value: {summary: Apply the `value` of the `quantity` to the terminal}

vars:
  # The reports of two minutes, in which a receiver finds its satellites again.
  settling: "{{ (120000 // report_ms + 2) | int }}"

fragments:
  # Brings the terminal to the `place`, and takes reports until one is from there.
  go-to:
    - {action: set-position, with: {longitude: "{{ place.longitude }}", latitude: "{{ place.latitude }}"}, await: true}
    - repeat: "{{ settling }}"
      until: is_there or index == settling - 1
      steps:
        - use: take-report
        - save:
            has_fix: "{{ not frame.body.status | bit_and(1) and frame.body.longitude is not none and frame.body.latitude is not none }}"
            east: "{{ (frame.body.longitude or 0) / (-1000000 if frame.body.status | bit_and(4) else 1000000) }}"
            north: "{{ (frame.body.latitude or 0) / (-1000000 if frame.body.status | bit_and(2) else 1000000) }}"
            is_there: "{{ has_fix and [(east - place.longitude) | abs, (north - place.latitude) | abs] | max <= device.position_tolerance }}"
    - {when: not has_fix, inconclusive: the terminal has no fix}
    - assert:
        that: is_there
        message: >-
          the terminal is at {{ place.longitude }}, {{ place.latitude }} and reports {{ east }}, {{ north }}; by `position_tolerance`
          it may be off by {{ device.position_tolerance }} degrees
      cause: wrong position
  # The case `position` looks for it there.
  go-home:
    - when: device.longitude is not none and device.latitude is not none and 'set-position' in rig.actions
      then:
        - {action: set-position, with: {longitude: "{{ device.longitude }}", latitude: "{{ device.latitude }}"}, await: true}
        - repeat: "{{ settling }}"
          until: is_home or index == settling - 1
          steps:
            - use: take-report
            - save: {is_home: "{{ ((frame.body.longitude or 0) / 1000000 - device.longitude | abs) | abs <= 0.02 and ((frame.body.latitude or 0) / 1000000 - device.latitude | abs) | abs <= 0.02 }}"}

  # Saves as `reading` the `quantity` of the report in `frame`, in its unit, and whether it `follows` the value `applied`.
  compare-reading:
    - save: {tenths: "{{ frame.body[quantity.name] }}", reading: null, follows: false}
    - when: tenths is not none
      then:
        # A negative altitude may be sent as a sign and a magnitude.
        - save: {reading: "{{ (tenths if tenths >= -99999 else -2147483648 - tenths) / 10 }}", error: "{{ (reading - applied) | abs }}"}
        - {when: quantity.name == 'heading' and error > 180, save: {error: "{{ 360 - error }}"}}
        # The last term makes up for binary fractions.
        - save: {follows: "{{ error <= quantity.tolerance + 0.000000001 }}"}

cases:
  - id: follows-position
    title: Reports each WGS84 position to which the rig brings it
    title_zh: 上报的位置与测试台给定的各 WGS84 位置一致
    clause: farm 9.2.4 datum
    requires: &movable {that: device.positions, message: "the device file names no `positions` that the rig can set"}
    catches: [frozen-position, shifted-datum, no-hemisphere, position-in-minutes]
    steps:
      - use: online
      - {for_each: device.positions, as: place, steps: {use: go-to}}
    finally: {use: go-home}

  - id: photo-follows-position
    title: Gives a photo the position at which it was taken
    title_zh: 照片的经纬度为拍摄时的位置
    clause: farm 9.2.6 position
    requires: *movable
    catches: photo-keeps-position
    steps:
      - use: online
      - for_each: device.positions[:2]
        as: place
        steps:
          - use: go-to
          - use: begin-photo
          - use: rest-of-photo
          - {use: list-missing, with: {missing: []}}
          - {when: first.body.longitude is none or first.body.latitude is none, inconclusive: the photo's position is marked invalid}
          # Table 37 has no hemispheres.
          - save: {east: "{{ first.body.longitude / 1000000 }}", north: "{{ first.body.latitude / 1000000 }}"}
          - assert:
              that: "[(east - place.longitude | abs) | abs, (north - place.latitude | abs) | abs] | max <= device.position_tolerance"
              message: "the photo was taken at {{ place.longitude }}, {{ place.latitude }} and says {{ east }}, {{ north }}"
    finally: {use: go-home}

  - id: follows-values
    title: Reports the speed, heading, altitude or voltage that the rig applies
    title_zh: 上报的速率、方向、海拔或电压与测试台施加的量一致
    clause: farm 9.2.4.1 values
    requires: {that: device.quantities, message: "the device file names no `quantities` that the rig can set"}
    catches: [frozen-values, whole-units]
    steps:
      - use: online
      - for_each: device.quantities
        as: quantity
        steps:
          - for_each: quantity['values']
            as: applied
            steps:
              - {action: set-value, with: {quantity: "{{ quantity.name }}", value: "{{ applied }}"}, await: true}
              - repeat: "{{ settling }}"
                until: follows or index == settling - 1
                steps: [use: take-report, use: compare-reading]
              - {when: not follows and quantity.name != 'voltage' and frame.body.status | bit_and(1), inconclusive: the terminal has no fix}
              - {when: reading is none, inconclusive: "the terminal marks its {{ quantity.name | words }} invalid"}
              - assert:
                  that: follows
                  message: >-
                    the {{ quantity.name | words }} was set to {{ applied }}, and the terminal reports {{ reading }}; it may be off by
                    {{ quantity.tolerance }}
