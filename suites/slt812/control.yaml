format: 1
suite: slt812/control
title: "SL/T 812.1-2021 control station: select, check and execute"
title_zh: SL/T 812.1—2021 监控站：选择、返校、执行
simulator: slt812-control
include:
  - file: parts/link.yaml
    only: [well-formed, link-fields, addresses, valid-times, body-structure]
  - parts/serving.yaml
  - parts/control-values.yaml
  - parts/control-captures.yaml
readings: [crc, byte_order, long_length, setpoint_select]
device:
  functions: [0x2F, 0x32, 0x51, 0x52, 0x53, 0x54]

vars:
  codes: {single: 0x52, double: 0x53, setpoint: 0x54}
  kinds:
    - {kind: single, title: single point, title_zh: 单点遥控, clause: [SL/T 812.1 G.5.1, SL/T 812.1 7.5.3.2.5 a]}
    - {kind: double, title: double point, title_zh: 双点遥控, clause: [SL/T 812.1 G.5.1, SL/T 812.1 7.5.3.2.5 b]}
    - {kind: setpoint, title: setpoint, title_zh: 遥调, clause: [SL/T 812.1 G.5.2, SL/T 812.1 7.5.3.2.5 f]}
  # A real device has only the points that its file names.
  listed: "{{ device.points or (device.simulation.points if rig.simulated else []) }}"
  # A faulty station executes a selection, so a point gets no command unless the state that it has is known.
  named: "{{ listed | rejectattr('restore', 'none') | list }}"
  changes_selection: the selection of points, which is cancelled
  changes_points: the points that are marked `writable`, which are operated and then commanded to their `restore`
  operable: "{{ named | selectattr('writable') | list }}"
  switches: "{{ named | rejectattr('kind', 'eq', 'setpoint') | list }}"
  # A setpoint without a qualifier has no select that a station could not take for an execute.
  selectable: >-
    {{ named if device.setpoint_select == 'qualifier' else switches + operable | selectattr('kind', 'eq', 'setpoint') | list }}
  # The causes of 7.5.3.2.2.
  control: 6
  confirmed: 7
  cancel: 8
  cancelled: 9
  finished: 10
  # The point of the case, and whether anything was sent that could have moved it.
  point: null
  moved: false

selftest:
  - {name: ascii, device: {frame: ascii, multi_point: true, select_timeout: 30s, functions: [0x32, 0x52, 0x53]}}
  - name: a neighbour, and a point that is not writable
    device:
      points:
        - {address: 1, value: 1, restore: 0, writable: true}
        - {address: 2, kind: double, value: 1, restore: 2}
        - {address: 3, value: 0, restore: 1}
      multi_point: true
    neighbour: {station: "0012345679"}
    links: {main: "serial://?baud=9600&frame=8N1"}
  - name: format2-serial
    device: {frame: format2, setpoint_select: qualifier, simulation: {at_limit: late}}
    links: {main: "serial://?baud=9600&frame=8E1"}

fragments:
  # Takes the first point of `among` as `point`, and gets the station online.
  choose:
    - {when: not listens, skip: the station takes no commands in this work mode}
    - save: {point: "{{ among | first }}", function: "{{ codes[point.kind] }}"}
    - when: function not in device.functions
      then:
        - save: {point: null}
        - skip: "function {{ function | hex }}H is not claimed"
    - use: online
  # The same for a case: the point is left with no selection.
  take-point:
    - use: choose
    - save: {chosen: "{{ point.restore }}"}
    - use: keep-selection
  keep-selection:
    - keep: {where: "the selection of point {{ point.address }}", value: cancelled, write: cancel-selection, with: {point: "{{ point }}"}}
  cancel-selection:
    - use: online
    - use: release
    - use: end-exchange
  keep-point:
    - keep: {where: "the point {{ point.address }}", value: "{{ point.restore }}", write: put-point-back, with: {point: "{{ point }}"}}
  # Only a refusal or another point stops this, so that a station with other faults is put back too.
  put-point-back:
    - use: online
    - use: release
    - for_each: [true, false]
      as: select
      steps:
        - wait: {for: 100ms, discard: true}
        - {use: draft, with: {cause: "{{ control }}", value: "{{ kept }}"}}
        - use: transmit
        - expect: {fields: {function: "{{ function }}"}, where: frame.control is defined, skip_others: true, save: answer}
        - assert:
            that: not answer.control.negative and answer.control.cause < 44 and answer.control.objects | map(attribute='address') | list == [point.address]
            message: the station refused the command that puts the point back
    - when: answer.control.cause != finished
      expect: {fields: {function: "{{ function }}"}, optional: true, skip_others: true}
  # Saves as `each_switch` a writable point of each kind of switch that is claimed, and chooses the first.
  choose-switch:
    - save:
        claimed: "{{ (['single'] if 0x52 in device.functions else []) + (['double'] if 0x53 in device.functions else []) }}"
        each_switch: "{{ operable | selectattr('kind', 'in', claimed) | unique(attribute='kind') | list }}"
    - {when: not each_switch, skip: the function of no writable point is claimed}
    - {use: choose, with: {among: "{{ each_switch }}"}}
  # Saves as `command` a body with this `cause`, `select` and `value`.
  draft:
    - save:
        flag: "{{ none if point.kind == 'setpoint' and device.setpoint_select == 'repeat' else select }}"
        command:
          cause: "{{ cause }}"
          common_address: "{{ device.station }}"
          objects: [{address: "{{ point.address }}", select: "{{ flag }}", value: "{{ value }}"}]
  transmit:
    - {use: put, with: {what: {function: "{{ function }}", end: enq, mode: 4, sent_at: null, control: "{{ command }}"}}}
  # Sends `command` with the `flaw`, and wants no answer.
  transmit-invalid:
    - {use: compose, with: {what: {function: "{{ function }}", end: enq, mode: 4, sent_at: null, control: "{{ command }}"}}}
    - {use: put-invalid, with: {fields: "{{ composed }}"}}
    - silence: {for: "{{ past_answer }}", match: {fields: {function: "{{ function }}"}}}
      cause: "{{ flaw }} accepted"
    - use: online
  # Takes the answer to `command`, which must have one of the `causes` and repeat its addresses and values.
  checked:
    - expect: {fields: {function: "{{ function }}"}, where: frame.control is defined, message: the command must be answered, save: answer}
      cause: "{{ stage ~ ' not reported' if stage is defined else none }}"
    - save: {said: "{{ answer.control }}"}
    - assert:
        - that: said.cause in causes and not said.negative and not said.test
          message: "the cause is {{ [said.cause, 'negative'] | words if said.negative else said.cause }}, and should be {{ causes | words(' or ') }}"
        - that: said.common_address == device.station
          message: "the common address is {{ said.common_address }}; it must be {{ device.station }}"
        - that: said.objects | map(attribute='address') | list == command.objects | map(attribute='address') | list
          message: the answer names other points than the command
        - that: said.objects | map(attribute='value') | list == sent.control.objects | map(attribute='value') | list
          message: the answer has other values than the command
        - that: format1 or answer.fcb == sent.fcb
          message: "FCB {{ sent.fcb | default(0) }} was answered with FCB {{ answer.fcb | default(0) }}; it must be returned"
  select:
    - {use: draft, with: {cause: "{{ control }}", select: true}}
    - save: {chosen: "{{ value }}", moved: "{{ moved or flag is none }}"}
    - use: transmit
    - {use: checked, with: {causes: ["{{ confirmed }}"]}}
  withdraw:
    - {use: draft, with: {cause: "{{ cancel }}", select: true, value: "{{ chosen | default(point.value if point.restore is none else point.restore) }}"}}
    - use: transmit
  # The only fragment that operates anything; cases give it points of `operable` alone.
  fire:
    - assert: {that: point.writable, message: the point is not marked writable}
    - {use: draft, with: {cause: "{{ control }}", select: false}}
    - save: {moved: true}
    - use: transmit
  operate:
    - use: select
    - use: fire
    - {use: checked, with: {causes: ["{{ confirmed }}", "{{ finished }}"]}}
    - {when: said.cause == confirmed, use: checked, with: {causes: ["{{ finished }}"], stage: finish}}
  # A station may refuse in words, or by silence (6.3.2.4 d). Saves the `refusal`, or none.
  refused:
    - expect: {fields: {function: "{{ function }}"}, optional: true, timeout: "{{ past_retry }}", save: refusal}
    - assert:
        that: refusal is none or refusal.control is undefined or refusal.control.negative or refusal.control.cause >= 44
        message: "the command was taken, with cause {{ refusal.control.cause if refusal else '' }}; it must be refused"
    # The refusal of an unknown common address may repeat it.
    - when: refusal is not none and refusal.control is defined
      assert:
        that: refusal.control.common_address in [device.station, command.common_address]
        message: "the common address is {{ refusal.control.common_address }}; it must be {{ device.station }}"
      cause: wrong common address in a refusal
    - when: refusal is not none and not format1
      assert: {that: refusal.fcb == sent.fcb, message: "FCB {{ sent.fcb }} was refused with FCB {{ refusal.fcb }}; it must be returned"}
  release:
    - save: {function: "{{ codes[point.kind] }}"}
    - wait: {for: 1ms, discard: true}
    - use: withdraw
    - expect: {fields: {function: "{{ function }}"}, where: frame.control is defined and frame.control.cause != finished, optional: true, skip_others: true}
  still-selects:
    - use: online
    - use: release
    - {use: select, with: {value: "{{ point.value if point.restore is none else point.restore }}"}}
  end-exchange:
    - when: format1
      then:
        - {use: draft, with: {cause: "{{ cancel }}", select: true, value: "{{ point.value if point.restore is none else point.restore }}"}}
        - {use: put, with: {what: {function: "{{ function }}", end: esc, sent_at: null, control: "{{ command }}"}}}
  # For a suite's own `finally`: leaves nothing selected, puts the point back, and lets the station end the exchange.
  tidy:
    - when: point is not none
      then:
        - use: release
        - when: moved and point.restore is not none
          use: operate
          with: {value: "{{ point.restore }}"}
        - use: end-exchange

rules:
  - id: control-bits
    title: Leaves the spare bits of a command 0, and uses only allowed states
    title_zh: 控制命令的备用位为 0，状态取值有效
    clause: [SL/T 812.1 7.5.3.2.5 a, SL/T 812.1 7.5.3.2.5 b]
    clause_if:
      SL/T 812.1 7.5.3.2.5 a: "frame.function == 0x52"
      SL/T 812.1 7.5.3.2.5 b: "frame.function == 0x53"
    catches: spare-bit-set
    match: {where: frame.control is defined and not frame.control.negative}
    valid: [control]

cases:
  - id: "{{ item.kind }}-selected-and-cancelled"
    title: "Checks a selected {{ item.title }} back without operating it, and confirms its cancellation"
    title_zh: "{{ item.title_zh }}选择后返校且不动作，撤销后给出撤销确认"
    clause: "{{ item.clause + ['SL/T 812.1 6.5.2 b', 'SL/T 812.1 7.5.3.2.2', 'SL/T 812.1 7.5.3.2.3', 'SL/T 812.1 7.5.3.2.4'] }}"
    requires:
      - &restorable {that: named or not listed, message: "no point has `restore`, the state that it is in and is put back to"}
      - {that: "item.kind in selectable | map(attribute='kind')", message: "no such point may be selected, or none has `restore`"}
    writes: true
    changes: ["{{ changes_selection }}", "{{ changes_points }}"]
    catches: [echoes-cause, wrong-check-back, wrong-common-address, executes-on-select, ignores-cancel]
    for_each: kinds
    steps:
      - {use: take-point, with: {among: "{{ selectable | selectattr('kind', 'eq', item.kind) | list }}"}}
      - {when: point.writable, use: keep-point}
      - for_each: "{'single': [0, 1], 'double': [1, 2]}[item.kind] | default([point.value]) if point.writable else [point.restore]"
        as: state
        steps:
          - {use: select, with: {value: "{{ state }}"}}
          - use: withdraw
          - {use: checked, with: {causes: ["{{ cancelled }}"], stage: cancellation}}
      - {when: point.writable, unchanged: true}

  - id: "{{ item.kind }}-executed"
    title: "Operates a {{ item.title }} that was selected, and says when it has finished"
    title_zh: "{{ item.title_zh }}经选择、返校后执行，并报告控制结束"
    clause: "{{ item.clause + ['SL/T 812.1 6.5.2 b', 'SL/T 812.1 7.1.3', 'SL/T 812.1 7.5.2'] }}"
    requires:
      - *restorable
      - {that: "item.kind in operable | map(attribute='kind')", message: "no such point is marked writable and has `restore`"}
    writes: true
    changes: ["{{ changes_selection }}", "{{ changes_points }}"]
    catches: never-finishes
    for_each: kinds
    steps:
      - {use: take-point, with: {among: "{{ operable | selectattr('kind', 'eq', item.kind) | list }}"}}
      - use: keep-point
      - {use: operate, with: {value: "{{ point.value }}"}}

  - id: "{{ item.id }}-not-executed"
    title: "Does not execute a command {{ item.title }}"
    title_zh: "不执行{{ item.title_zh }}的命令"
    clause: SL/T 812.1 6.5.2 b
    requires:
      - *restorable
      - {that: switches | selectattr('writable') | list, message: no single or double point is marked writable}
      - {that: item.id != 'expired' or device.select_timeout, message: the device file states no select_timeout}
    kind: "{{ 'timing' if item.id == 'expired' else 'function' }}"
    writes: true
    changes: ["{{ changes_selection }}", "{{ changes_points }}"]
    catches: "{{ item.fault }}"
    for_each:
      - {id: unselected, fault: [executes-unselected, double-needs-no-selection], title: that was not selected, title_zh: 未经选择}
      - {id: cancelled, fault: keeps-selection, title: whose selection was cancelled, title_zh: 选择已撤销}
      - {id: other-state, fault: executes-other-value, title: for the other state than was selected, title_zh: 状态与选择不符}
      - {id: expired, fault: selection-never-expires, title: whose selection has timed out, title_zh: 选择已超时}
    steps:
      - use: choose-switch
      - for_each: each_switch
        as: switch
        steps:
          - put_back: true
          - {use: take-point, with: {among: ["{{ switch }}"]}}
          - use: keep-point
          - when: item.id != 'unselected'
            use: select
            with: {value: "{{ (1 if point.kind == 'single' else 3) - point.value if item.id == 'other-state' else point.value }}"}
          - when: item.id == 'cancelled'
            then: [{use: withdraw}, {use: checked, with: {causes: ["{{ cancelled }}"], stage: cancellation}}]
          - when: item.id == 'expired'
            then: [{wait: "{{ (device.select_timeout | ms) + (device.timer_tolerance | ms) }}ms"}, {use: online}]
          - {use: fire, with: {value: "{{ point.value }}"}}
          - use: refused
          - unchanged: true
          - use: still-selects

  - id: other-point-not-executed
    title: Does not execute a command for another point than was selected
    title_zh: 不执行信息体地址与选择不符的命令
    clause: [SL/T 812.1 6.5.2 b, SL/T 812.1 7.5.3.2.4]
    requires:
      - *restorable
      - {that: switches | selectattr('writable') | list | length > 1, message: it takes two single or double points that are marked writable}
    writes: true
    changes: ["{{ changes_selection }}", "{{ changes_points }}"]
    catches: [executes-other-point, executes-unselected]
    steps:
      - save: {pair: "{{ (switches | selectattr('writable') | list)[:2] }}"}
      - {use: take-point, with: {among: "{{ pair }}"}}
      - use: keep-point
      - {use: select, with: {value: "{{ point.value }}"}}
      - save: {selected: "{{ point }}", point: "{{ pair[1] }}", function: "{{ codes[point.kind] }}"}
      - use: keep-point
      - {use: fire, with: {value: "{{ point.value }}"}}
      - use: refused
      - {repeat: 2, steps: {unchanged: true}}
      - save: {point: "{{ selected }}"}
      - use: still-selects

  - id: "{{ item.id }}-command-ignored"
    title: "Neither selects nor executes on a frame {{ item.title }}"
    title_zh: "{{ item.title_zh }}的选择命令和执行命令均被舍弃"
    clause: [SL/T 812.1 7.3.4.2.10 b, SL/T 812.1 7.3.4.3.9 b, SL/T 812.1 6.5.2 b]
    level: "{{ item.level }}"
    requires:
      - *restorable
      - {that: switches | selectattr('writable') | list, message: no single or double point is marked writable}
    writes: true
    changes: ["{{ changes_selection }}", "{{ changes_points }}"]
    catches: "{{ item.fault }}"
    for_each: flaws
    steps:
      - save: {flaw: "{{ item.id }}"}
      - use: choose-switch
      - {when: flaw == 'other-address' and probe is not none, use: spare-station-is-free}
      - for_each: each_switch
        as: switch
        steps:
          - put_back: true
          - {use: take-point, with: {among: ["{{ switch }}"]}}
          - use: keep-point
          # A sound execution shows whether the selection was taken in silence.
          - {use: draft, with: {cause: "{{ control }}", select: true, value: "{{ point.value }}"}}
          - use: transmit-invalid
          - {use: fire, with: {value: "{{ point.value }}"}}
          - use: refused
          - use: still-selects
          - {use: draft, with: {cause: "{{ control }}", select: false, value: "{{ point.value }}"}}
          - use: transmit-invalid

  - id: "{{ item.id }}-refused"
    title: "Refuses to select with {{ item.title }}"
    title_zh: "拒绝{{ item.title_zh }}的选择命令"
    clause: "{{ ['SL/T 812.1 7.5.3.2.2', item.clause] | unique | list }}"
    requires:
      - *restorable
      - {that: switches, message: the device file names no single or double point}
      - that: item.id != 'unknown-function' or 0x54 not in device.functions or 0x53 not in device.functions
        message: the station claims the other control functions too
      - {that: "item.state is undefined or 'double' in operable | map(attribute='kind')", message: no double point is marked writable}
    writes: true
    changes: ["{{ changes_selection }}", "{{ changes_points }}"]
    catches: "{{ ['confirms-anything', 'wrong-refusal', 'refuses-with-other-address'] + (['takes-state-zero'] if item.id == 'zero-state' else []) }}"
    for_each:
      - {id: unknown-function, cause: 44, title: a function that it lacks, title_zh: 功能码未知, clause: SL/T 812.1 7.5.3.2.2}
      - {id: unknown-cause, cause: 45, title: an unknown cause, title_zh: 传送原因未知, clause: SL/T 812.1 7.5.3.2.2}
      - {id: unknown-station, cause: 46, title: another common address, title_zh: 公共地址未知, clause: SL/T 812.1 7.5.3.2.3}
      - {id: unknown-point, cause: 47, title: a point that it lacks, title_zh: 信息体地址未知, clause: SL/T 812.1 7.5.3.2.4}
      - {id: forbidden-state, cause: 7, state: 3, title: a double state of 3, title_zh: 双命令状态为 3, clause: SL/T 812.1 7.5.3.2.5 b}
      - {id: zero-state, cause: 7, state: 0, title: a double state of 0, title_zh: 双命令状态为 0, clause: SL/T 812.1 7.5.3.2.5 b}
    steps:
      - use: take-point
        with: {among: "{{ operable | selectattr('kind', 'eq', 'double') | list if item.state is defined else switches }}"}
      - {when: item.state is defined, use: keep-point}
      - {use: draft, with: {cause: "{{ control }}", select: true, value: "{{ point.restore }}"}}
      - save:
          absent: {objects: [{address: "{{ device.absent_point }}", select: true, value: 1}]}
          changes:
            unknown-function: "{{ absent }}"
            unknown-cause: {cause: 63}
            unknown-station: {common_address: "{{ device.spare_station }}"}
            unknown-point: "{{ absent }}"
            forbidden-state: {objects: [{address: "{{ point.address }}", select: true, value: 3}]}
            zero-state: {objects: [{address: "{{ point.address }}", select: true, value: 0}]}
          command: "{{ command | merge(changes[item.id]) }}"
          function: "{{ [0x53, 0x54] | reject('in', device.functions) | first if item.id == 'unknown-function' else function }}"
      - use: transmit
      - use: refused
      - assert:
          that: refusal is none or refusal.control is undefined or refusal.control.cause in [item.cause, confirmed]
          message: "the refusal has cause {{ refusal.control.cause if refusal else '' }}, and should have {{ item.cause }}"
      - {when: refusal is none, note: the station refused by silence}
      - {when: item.state is defined, unchanged: true}
      - use: still-selects

  - id: several-points-selected
    title: Checks back every point of a command that has several
    title_zh: 多点遥控时返校全部信息体
    clause: [SL/T 812.1 7.5.3.2.1, SL/T 812.1 G.5.1]
    requires:
      - *restorable
      - that: device.multi_point and switches | selectattr('kind', 'eq', 'single') | list | length > 1
        message: it takes `multi_point` and two single points
    writes: true
    changes: "{{ changes_selection }}"
    catches: first-point-only
    steps:
      - save: {singles: "{{ switches | selectattr('kind', 'eq', 'single') | list }}"}
      - {use: take-point, with: {among: "{{ singles }}"}}
      - {use: keep-selection, with: {point: "{{ singles[1] }}"}}
      - for_each: [[6, 7], [8, 9]]
        as: pair
        steps:
          - {use: draft, with: {cause: "{{ pair[0] }}", select: true, value: "{{ point.restore }}"}}
          - save:
              second: {address: "{{ singles[1].address }}", select: true, value: "{{ singles[1].restore }}"}
              command: "{{ command | merge({'objects': command.objects + [second]}) }}"
          - use: transmit
          - {use: checked, with: {causes: ["{{ pair[1] }}"]}}

  - id: fcb-returned
    title: Returns the FCB of the command that it checks back
    title_zh: 返校时返回相应的 FCB 值
    clause: SL/T 812.1 7.3.4.3.4 c
    requires:
      - *restorable
      - {that: switches, message: the device file names no single or double point}
      - {that: not format1, message: the device does not use format II}
    writes: true
    changes: "{{ changes_selection }}"
    catches: forgets-fcb
    steps:
      - {use: take-point, with: {among: "{{ switches }}"}}
      - save: {head: "{{ head | merge({'fcb': 2}) }}"}
      - {use: select, with: {value: "{{ point.restore }}"}}

  - id: checks-back-in-time
    title: Checks a selection back within the system's timeout
    title_zh: 在规定的超时时间内返校
    clause: [SL/T 812.1 6.3.3.2 b, SL/T 812.1 6.5.2 b]
    kind: timing
    requires:
      - *restorable
      - {that: selectable, message: no point may be selected}
    writes: true
    changes: "{{ changes_selection }}"
    catches: checks-back-late
    steps:
      - {use: take-point, with: {among: "{{ selectable }}"}}
      - {use: select, with: {value: "{{ point.restore }}"}}
      - measure: {name: the response time, from: sent, to: answer, max: "{{ device.response_timeout }}"}
