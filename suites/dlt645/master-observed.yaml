# How long a master waits, as a capture shows it. In a run, a case withholds the answer and judges that.
format: 1

rules:
  - id: waits-for-each-answer
    title: Leaves a meter 500 ms in which to begin each answer
    title_zh: 每次均为电能表留出 500 ms 的响应时间
    clause: DL/T 645 5.3.3 delay
    level: should
    kind: timing
    captures_only: true
    # A capture may have the master's wire alone.
    when: >-
      last.sent is not none and previous.wire.direction == 'received' and not previous.problems
      and previous.address | default('9' * 12) != '9' * 12
    after: {min: 500ms, name: the wait for an answer}
