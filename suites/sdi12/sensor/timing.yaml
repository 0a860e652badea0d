# The limits of clause 7.
format: 1

fragments:
  time-request:
    - use: await-data
    - measure: {name: the time to the end of the service request, from: started, to: request.wire.end, max: "{{ started.seconds }}s", tolerance: 0.4ms}
    - save: {judged: true}

cases:
  - id: answers-in-time
    title: Starts its answer within 15 ms
    title_zh: 在 15 ms 内开始响应
    clause: SDI-12 7.0
    kind: timing
    catches: [answers-late, answers-just-late]
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}I!", after: {min: 10ms, max: 87ms}}
      - expect:
          event: any
          after: {max: 15ms, tolerance: 0.4ms}
        cause: response time

  - id: marks-before-answering
    title: Leaves 8.33 ms of marking before its answer
    title_zh: 响应前保持 8.33 ms 传号
    clause: SDI-12 7.0 marking before answer
    kind: timing
    catches: [answers-early, answers-just-early]
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}I!", after: {min: 10ms, max: 87ms}}
      - expect:
          event: any
          after: {min: 8.33ms, tolerance: 0.4ms}
        cause: response time

  - id: service-request-in-time
    title: Ends its service request within the time that it announced
    title_zh: 在所声明的时间内发送完服务请求
    clause: SDI-12 4.4.6
    kind: timing
    catches: [measures-late, measures-just-late, no-service-request]
    steps:
      - {use: during-each, with: {commands: "{{ ['M', 'V'] + (['MC'] if version >= 13 else []) }}", meanwhile: time-request}}

  - id: accepts-character-gaps
    title: Takes a command with 1.66 ms between its characters
    title_zh: 接受字符间隔为 1.66 ms 的命令
    clause: SDI-12 7.0 character gap
    kind: timing
    needs: paced
    catches: intolerant-of-gaps
    steps:
      - use: acknowledge
      - save: {gap: "{{ [1.66 - slack, 1] | max }}ms"}
      - send:
          text: "{{ a }}I!"
          after: {min: 10ms, max: 87ms}
          pause: [{at: 1, aim: "{{ gap }}", max: 1.66ms}, {at: 2, aim: "{{ gap }}", max: 1.66ms}]
      - expect: {fields: {address: "{{ a }}"}}

  - id: wakes-on-break
    title: Wakes on a break of 12 ms
    title_zh: 可被 12 ms 的中断信号唤醒
    clause: SDI-12 7.0 break detection
    kind: timing
    needs: break
    catches: needs-long-break
    steps:
      - wait: 150ms
      # The tolerance is the sensor's. A break that came out much longer would prove nothing.
      - break: {min: 12.4ms, max: "{{ 12.4 + 4 * slack }}ms", save: waking}
      - {use: ask, with: {command: "", tries: "{{ [sequence[1], sequence[1], sequence[2]] }}"}}

  - id: short-spacing-is-no-break
    title: Does not wake on spacing shorter than 6.5 ms
    title_zh: 短于 6.5 ms 的空号不被当作中断信号
    clause: SDI-12 7.0 break detection
    kind: timing
    needs: break
    catches: wakes-on-short-spacing
    steps:
      - wait: 150ms
      - {use: probe, with: {command: "", tries: "{{ sequence[2:] }}"}}
      - when: answer is not none
        skip: the sensor answers without any break
      # The second time, nothing but the idle line has sent it to standby.
      - repeat: 2
        steps:
          - break: {aim: "{{ [6.099 - slack, 4] | max }}ms", max: 6.099ms}
          - {use: unanswered, with: {command: "", sequence: "{{ [sequence[1], sequence[1], sequence[2]] }}"}}
          - use: acknowledge
          - wait: 150ms

  - id: waits-for-marking
    title: Looks for its address only after 8.33 ms of marking
    title_zh: 检测到 8.33 ms 传号后才查找地址
    clause: SDI-12 7.0 marking before address
    kind: timing
    needs: [paced, break]
    catches: [marking-just-short, answers-command-tail]
    steps:
      - use: acknowledge
      - break: 15ms
      - send: {text: "{{ a }}!", after: {aim: "{{ [7.929 - slack, 4] | max }}ms", max: 7.929ms}}
      - silence: "{{ device.response_timeout }}"
      - use: acknowledge

  - id: listens-after-marking
    title: Takes a command after 8.33 ms of marking
    title_zh: 传号持续 8.33 ms 后即可接收命令
    clause: [SDI-12 7.0 marking before address, SDI-12 7.0 release]
    # After a break a sensor may be deaf for 100 ms, so this follows its answer, where the standard is less plain.
    level: should
    kind: timing
    needs: paced
    catches: needs-long-marking
    steps:
      - use: acknowledge
      # Even in lock-step, the end of a bit-banged answer is known only as well as its bit rate.
      - send: {text: "{{ a }}!", after: {min: 8.73ms, max: "{{ 8.73 + [4 * slack, 0.1] | max }}ms"}}
      - expect: {text: "{{ a }}\r\n"}

  - id: wakes-in-time
    title: Hears a command that starts 100 ms after the break
    title_zh: 能接收中断信号结束 100 ms 后开始的命令
    clause: SDI-12 7.0 wake
    kind: timing
    catches: [wakes-late, wakes-just-late]
    steps:
      - wait: 150ms
      - break: {min: 15ms, save: waking}
      # This command need not be heard: it keeps the line from being idle for 100 ms.
      - send: {text: "{{ a }}!", after: {min: 25ms, max: 40ms}}
      - expect: {text: "{{ a }}\r\n", optional: true, timeout: 30ms, save: early}
      - when: early is none
        then:
          - send: {text: "{{ a }}!", after: {min: 100.4ms, max: "{{ 100.4 + idle_slack }}ms", since: waking}}
          - expect: {text: "{{ a }}\r\n"}

  - for_each:
      - {id: 87ms, idle: 87.4, level: must, clause: SDI-12 7.1, catches: [sleeps-early, sleeps-just-before-87ms]}
      - {id: 100ms, idle: 99.599, level: should, clause: SDI-12 7.0 standby, catches: [sleeps-early, sleeps-just-early]}
    id: "awake-for-{{ item.id }}"
    title: "Takes a command without a break until the line has been idle for {{ item.id | replace('ms', ' ms') }}"
    title_zh: "线路空闲未满 {{ item.id | replace('ms', ' ms') }} 时无需中断信号即可接收命令"
    clause: "{{ item.clause }}"
    level: "{{ item.level }}"
    kind: timing
    catches: "{{ item.catches }}"
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}!", after: {aim: "{{ [item.idle - idle_slack, 50] | max }}ms", max: "{{ item.idle }}ms"}}
      - {expect: {text: "{{ a }}\r\n"}, cause: sleeps too soon}

  - id: standby-when-idle
    title: Needs a break after 100 ms of marking
    title_zh: 传号持续 100 ms 后进入待机，须以中断信号唤醒
    clause: SDI-12 7.0 standby
    level: "{{ standby_level }}"
    kind: timing
    catches: [never-sleeps, sleeps-just-late]
    steps:
      - use: acknowledge
      - send: {text: "{{ a }}!", after: "{{ 100.4 + (idle_slack if link.paced else 6 * idle_slack) }}ms"}
      - {silence: "{{ device.response_timeout }}", cause: stays awake when idle}
      - use: acknowledge

  - id: standby-after-other-address
    title: Needs a break after a command for another sensor
    title_zh: 收到其他地址后进入待机，须以中断信号唤醒
    clause: SDI-12 7.0 standby
    level: "{{ standby_level }}"
    catches: awake-after-other-address
    steps:
      - use: acknowledge
      - send: {text: "{{ spare }}!"}
      - silence: 30ms
        cause: answers for another sensor
      - send: {text: "{{ a }}!"}
      - silence: "{{ device.response_timeout }}"
      - use: acknowledge
