# What a station's messages say: times that are current, the elements that were asked for, and true values.
format: 1
actions:
  set-value: {summary: Apply the `value` of the `quantity` to the station's sensor}

vars:
  # Where a message with data comes from.
  sources:
    - {id: report, title: a report, title_zh: 自报报文, possible: "{{ reporting }}", lacking: no report is claimed}
    - {id: real-time, title: its real-time data, title_zh: 实时数据, lacking: the function is not claimed,
       possible: "{{ addressable and 0x37 in device.functions }}"}
  # In seconds: an observation time is rounded, and measuring and dialling take time.
  observation_play: 300
  # In seconds: a time of sending is cut to the second, and a repeat may keep that of the first transmission.
  sending_play: "{{ 2 + (device.most_repeats + 1) * (limit + slack) / 1000 }}"
  measured: "{{ device.elements or (['PJ', 'Z', 'AI'] if rig.simulated else []) }}"

fragments:
  # Saves as `taken` a message from the source `item`, and confirms it.
  take-data:
    - when: item.id == 'report'
      then: {use: take-report}
      else: {use: take-real-time}
  take-report:
    - use: get-report
    - {use: confirm, with: {to: "{{ report }}"}}
    - save: {taken: "{{ report }}"}
  take-real-time:
    - use: online
    - {use: ask, with: {function: 0x37, body: {}}}
    - {use: whole-message, with: {function: 0x37, opening: "{{ answer }}"}}
    - save: {taken: "{{ message }}"}
  # Saves as `sent_time` the time of sending of `taken`, in seconds.
  read-sent-time:
    - save: {sent_time: "{{ taken.sent_at | timestamp(stamp, device.utc_offset) }}"}
    - {when: sent_time is none, inconclusive: the time of sending is no date and time}
  # Saves as `reading` the latest value of the `quantity` that `taken` gives for this station, or none.
  find-reading:
    - save: {reading: null, read_at: "", owner: null, dated: ""}
    - for_each: taken.elements | selectattr('code', 'defined') | selectattr('value', 'defined') | list
      as: element
      steps:
        - {when: element.code == 'ST', save: {owner: "{{ element.value }}"}}
        - {when: element.code == 'TT', save: {dated: "{{ element.value }}"}}
        - when: element.code == quantity.name and element.value is number and owner == device.station and dated >= read_at
          save: {reading: "{{ element.value }}", read_at: "{{ dated }}"}
  # Takes a message, and saves whether it `follows` the value `applied`. The last term makes up for binary fractions.
  compare-reading:
    - use: take-data
    - use: find-reading
    - save: {follows: "{{ reading is not none and (reading - applied) | abs <= quantity.tolerance + 0.000000001 }}"}

cases:
  - id: "{{ item.id }}-observed-recently"
    title: "Dates {{ item.title }} with an observation time that is recent by its own clock"
    title_zh: "{{ item.title_zh }}的监测时间与发报时间相符"
    clause: SL/T 812.1 7.3.3.3.7 c
    requires: {that: item.possible, message: "{{ item.lacking }}"}
    catches: >-
      {{ ['observed-too-late'] + (['observed-too-early'] if device.sampling_interval else [])
      + (['stale-observation-time'] if device.sampling_interval and item.id == 'real-time' else []) }}
    for_each: sources
    steps:
      - save: {oldest: "{{ ((device.sampling_interval or '60min') | ms) / 1000 + observation_play }}"}
      # A station may first send what it could not deliver earlier (6.3.2.4 b).
      - repeat: 3
        until: age <= oldest or index == 2
        steps:
          - use: take-data
          - when: item.id == 'report' and taken.function not in [0x30, 0x32, 0x33, 0x34]
            skip: {reason: "the report was of function {{ taken.function | hex }}H", cause: rig-cannot}
          - use: read-sent-time
          - save:
              times: "{{ taken.elements | selectattr('code', 'defined') | selectattr('code', 'eq', 'TT') | map(attribute='value', default='') | list }}"
              latest: "{{ times | max if times else '' }}"
              observed: "{{ (latest ~ '00')[:12] | timestamp(stamp, device.utc_offset) }}"
          - {when: observed is none, inconclusive: the message has no valid observation time}
          - save: {age: "{{ sent_time - observed }}"}
      - when: age > oldest and not device.sampling_interval
        inconclusive: >-
          the latest observation time is {{ latest }}, and the time of sending {{ taken.sent_at }}; to have that judged, state
          `sampling_interval` in the device file
      - cause: observation time is not current
        assert:
          - that: age >= -observation_play
            message: "the observation time is {{ latest }}, which is later than the time of sending, {{ taken.sent_at }}"
          - that: age <= oldest
            message: >-
              the latest observation time is {{ latest }}, and the time of sending {{ taken.sent_at }}; by `sampling_interval`, the station
              measures at least every {{ device.sampling_interval }}

  - id: "{{ item.id }}-follows-values"
    title: "Gives the values that the rig applies in {{ item.title }}"
    title_zh: "{{ item.title_zh }}中的数值与测试台施加的量一致"
    clause: SL/T 812.1 E values
    requires:
      - {that: item.possible, message: "{{ item.lacking }}"}
      - {that: device.quantities, message: "the device file names no `quantities` that the rig can set"}
    catches: [frozen-value, value-ten-times, drops-sign]
    for_each: sources
    steps:
      - for_each: device.quantities
        as: quantity
        steps:
          - for_each: quantity['values']
            as: applied
            steps:
              - {action: set-value, with: {quantity: "{{ quantity.name }}", value: "{{ applied }}"}, await: true}
              - use: compare-reading
              - {when: not follows and device.sampling_interval, wait: "{{ device.sampling_interval }}"}
              # Measuring takes time, and a station may first send what it could not deliver earlier.
              - repeat: 3
                when: not follows
                until: follows or index == 2
                steps: [{wait: "{{ 5 * limit }}ms"}, {use: compare-reading}]
              - when: reading is none
                inconclusive: "the message of function {{ taken.function | hex }}H has no valid value of {{ quantity.name }}"
              - when: not follows and not device.sampling_interval
                inconclusive: >-
                  {{ quantity.name }} was set to {{ applied }}, and the station says {{ reading }}; to have that judged, state
                  `sampling_interval` in the device file
              - assert:
                  that: follows
                  message: "{{ quantity.name }} was set to {{ applied }}, and the station says {{ reading }}; it may be off by {{ quantity.tolerance }}"
                cause: wrong measured value

  - id: report-time-advances
    title: Reads its clock anew for each report
    title_zh: 自报报文的发报时间在发送时取自实时时钟
    clause: SL/T 812.1 7.3.3.3.2
    kind: timing
    requires: {that: reporting, message: no report is claimed}
    catches: stale-send-time
    steps:
      - save: {leads: [], stamps: []}
      - repeat: 2
        steps:
          - {when: index == 1, wait: "{{ (2 * sending_play + 2) | int }}s"}
          - use: take-report
          - use: read-sent-time
          - save: {leads: "{{ leads + [sent_time - now()] }}", stamps: "{{ stamps + [taken.sent_at] }}"}
      # A station may have put its clock right by our confirmation.
      - assert:
          that: (leads[1] - leads[0]) | abs <= sending_play or leads[1] | abs <= sending_play
          message: "the times of sending are {{ stamps[0] }} and {{ stamps[1] }}; the second is {{ (leads[1] - leads[0]) | round | int }} s off a clock that kept running"
        cause: time of sending is stale

  - id: real-time-complete
    title: Answers a query for real-time data with every element that it measures
    title_zh: 实时数据响应包含本站监测的所有信息元素
    clause: SL/T 812.1 G.3.5
    requires:
      - {that: addressable and 0x37 in device.functions, message: the function is not claimed}
      - {that: measured, message: "the device file names no `elements`"}
    catches: omits-elements
    steps:
      - use: take-real-time
      - save: {lacking: "{{ measured | reject('in', taken.elements | map(attribute='code', default='') | list) | list }}"}
      - assert: {that: not lacking, message: "the real-time data lack {{ lacking | join(', ') }}; they must hold all the `elements` of the device file"}

  - id: answers-named-elements
    title: Answers a query for named elements (3AH) with those elements
    title_zh: 查询指定信息元素（3AH）时返回所指定的信息元素
    clause: [SL/T 812.1 H, SL/T 812.1 5.2.1.1 b]
    requires:
      - {that: addressable and 0x3A in device.functions, message: the function is not claimed}
      - {that: "0x3A in device.requests | map(attribute='function')", message: "the standard gives no body for it, and `requests` has none"}
    catches: answers-other-element
    steps:
      - use: online
      - {use: ask, with: {function: 0x3A, body: {data: "{{ (device.requests | selectattr('function', 'eq', 0x3A) | first).data }}"}}}
      # These three guides lead an address, a time and a time step, and name no measurement.
      - save: {named: "{{ sent.elements | selectattr('id', 'defined') | map(attribute='id') | reject('in', ['F0', 'F1', '04']) | list }}"}
      - {use: whole-message, with: {function: 0x3A, opening: "{{ answer }}"}}
      - {when: not named, skip: no element can be read from the request in the device file}
      - save: {lacking: "{{ named | reject('in', message.elements | map(attribute='id', default='') | list) | list }}"}
      - assert: {that: not lacking, message: "the answer lacks the element {{ lacking | join('H, ') }}H, which was asked for"}
