# Keeping what a request may change, on a slave whose reads and writes may themselves be at fault.
#
# `at` is a span of one table: {bits, file, start, count, step}. `explore` and journals name `read-at` and `write-at`.
format: 1

preparation: [keep-values, keep-span, keep-reach, read-filling]

fragments:
  # with: table, start, quantity. Keeps their values and saves them as `old`, with others for each as `new`.
  # A careless write runs on to the next register, or the next byte of coils, so those are kept too if they are writable.
  keep-values:
    - use: find-home
    - save: {has_margin: "{{ home is not none and home.writable and device.dialect != 'qingzhi' }}"}
    - when: has_margin
      then:
        - save: {margin: "{{ 16 * home.step if table.bits else home.step if quantity + home.step < 125 else 0 }}"}
        - {use: keep-span, with: {quantity: "{{ [quantity + margin, home.end - start] | min }}", step: "{{ home.step }}"}}
      else:
        - {use: keep-span, with: {step: "{{ 1 if home is none else home.step if home.writable else quantity }}"}}
    - save:
        old: "{{ values[:quantity] | list }}"
        new: "{{ protocol.changed(old, table.bits) }}"
        undo: {table: "{{ table }}", start: "{{ start }}", values: "{{ old }}"}

  # with: table, start. Saves as `home` the range that has that address, or none.
  find-home:
    - save:
        homes: "{{ table.ranges | default([]) | selectattr('start', 'le', start) | selectattr('end', 'gt', start) | list }}"
        home: "{{ homes[0] if homes else none }}"

  # with: table, start, quantity, step, and their `home`. Keeps their values, and saves them as `values`.
  keep-span:
    # A slave that misplaces a read which begins inside a byte would give another address's value for the old one.
    - when: start % 8 and home is not none and home.count > home.step and device.dialect != 'qingzhi'
      then:
        - save: {compared: "{{ [home.count, 16 - 16 % home.step] | min }}"}
        - use: part-agrees
          with:
            range: {start: "{{ [start - (start - home.start) % home.step, home.end - compared] | min }}", step: "{{ home.step }}"}
            span: "{{ compared }}"
            offset: "{{ home.step }}"
    - use: "{{ table.reader | default('read') }}"
    - keep:
        where: >-
          {{ 'records {start} to {last} of file {file}' | words(start=start, last=start + quantity - 1, file=table.file)
          if table.file is defined else ('coils {start} to {last}' if table.bits else 'holding registers {start} to {last}')
          | words(start=start, last=start + quantity - 1) }}
        value: "{{ values }}"
        read: read-at
        write: write-at
        with:
          at:
            bits: "{{ table.bits }}"
            file: "{{ table.file | default(none) }}"
            start: "{{ start }}"
            count: "{{ quantity }}"
            step: "{{ step }}"

  # with: table, range, quantity. For a request at the start of a writable range that names more than it has data for:
  # a slave that trusts the quantity fills them with anything. Saves `is_fenced`, which says that it would come to
  # their end or to a missing address without leaving the range, and then keeps them.
  keep-reach:
    - save: {is_fenced: "{{ quantity <= range.count }}"}
    - when: not is_fenced and range.hole_after
      then:
        - {use: try-read, with: {start: "{{ range.end }}", quantity: "{{ range.step }}"}}
        - save: {is_fenced: "{{ values is none }}"}
    - when: is_fenced
      then:
        - save:
            home: "{{ range }}"
            reach: "{{ [range.count, quantity + (-quantity) % range.step] | min }}"
            piece: "{{ (1920 if table.bits else 120) // range.step * range.step }}"
        - repeat: "{{ (reach + piece - 1) // piece }}"
          steps:
            - use: keep-span
              with: {start: "{{ range.start + index * piece }}", quantity: "{{ [piece, reach - index * piece] | min }}", step: "{{ range.step }}"}

  # with: table, start, quantity. Saves their `values`, or none if the slave refuses to read them.
  try-read:
    - {use: ask, with: {request: {function: "{{ table.read }}", start: "{{ start }}", quantity: "{{ quantity }}"}}}
    - save: {values: "{{ none if answer.exception is defined else [answer.byte] if answer.byte is defined else answer['values'][:quantity] | list }}"}

  # with: table, start, quantity. Saves `filling`: what is at those addresses now, listed or not, and 0 for any that is
  # missing. A slave that wrongly takes it is left as it was. Address 0 follows 65535.
  read-filling:
    - save: {filling: []}
    - repeat: "{{ quantity }}"
      until: filling | length >= quantity
      steps:
        - save:
            next: "{{ (start + filling | length) % 65536 }}"
            lacking: "{{ quantity - filling | length }}"
            ahead: "{{ table.ranges | selectattr('end', 'gt', next) | list }}"
        - when: ahead and ahead[0].start <= next
          then: [{use: read-listed, with: {range: "{{ ahead[0] }}"}}]
          else: [{use: read-unlisted, with: {gap: "{{ [lacking, (ahead[0].start if ahead else 65536) - next] | min }}"}}]
        - save: {filling: "{{ (filling + values)[:quantity] | list }}"}

  # with: table, range, next, lacking. Reads whole steps, and saves the `values` from `next` on.
  read-listed:
    - save:
        lead: "{{ (next - range.start) % range.step }}"
        steps_wanted: "{{ (lead + lacking + range.step - 1) // range.step }}"
        steps_read: "{{ 1 if device.dialect == 'qingzhi' else [steps_wanted, (1920 if table.bits else 120) // range.step] | min }}"
    - {use: read, with: {start: "{{ next - lead }}", quantity: "{{ [steps_read * range.step, range.end - next + lead] | min }}"}}
    - save: {values: "{{ values[lead:] | list }}"}

  # with: table, next, gap. Saves as `values` as many from `next` on as the slave will give, or zeros for all the gap.
  read-unlisted:
    - {use: try-read, with: {start: "{{ next }}", quantity: 1}}
    # It may have a 32-bit value there, and refuse half of it.
    - when: values is none and not table.bits and next < 65535 and table.ranges | selectattr('step', 'gt', 1) | list
      use: try-read
      with: {start: "{{ next }}", quantity: 2}
    - save: {given: "{{ values }}"}
    - for_each: "[gap, 512, 64, 8] | select('le', gap) | list"
      as: attempt
      steps:
        - when: given and given | length < attempt
          then:
            - {use: try-read, with: {start: "{{ next }}", quantity: "{{ attempt }}"}}
            - save: {given: "{{ values or given }}"}
    - save: {values: "{{ given[:gap] | list if given else ([0] * gap) | list }}"}

  # with: table, start, quantity. Saves `values`.
  read-file:
    - use: served
      with:
        request: {function: 20, records: [{reference: 6, file: "{{ table.file }}", record: "{{ start }}", quantity: "{{ quantity }}"}]}
        expected: {records: [{length: "{{ 2 * quantity + 1 }}"}]}
    - save: {values: "{{ answer.records[0]['values'] }}"}

  # with: at. Saves what is `found` there.
  read-at:
    - {when: round > 0, use: get-in-step}
    - save: {table: "{{ coils if at.bits else holding }}", start: "{{ at.start }}", quantity: "{{ at.count }}", values: null}
    - {when: at.file is not none, use: read-file, with: {table: {file: "{{ at.file }}"}}}
    # From the start of a byte if that can be, where even a slave that misplaces reads shows what a write has changed.
    - when: values is none and start % 8 and quantity + start % 8 < (2000 if at.bits else 125) and device.dialect != 'qingzhi'
      then:
        - use: find-home
        - save: {lead: "{{ [start % 8, start - home.start] | min if home is not none and start % 8 % home.step == 0 else 0 }}"}
        - {when: lead, use: try-read, with: {start: "{{ start - lead }}", quantity: "{{ quantity + lead }}"}}
        - {when: values is not none, save: {values: "{{ values[lead:] | list }}"}}
    - {when: values is none, use: read}
    - save: {found: "{{ values }}"}

  # with: at. Writes what differs: first in long requests, then step by step, and last with function 05 or 06.
  # After one read that failed, nothing says that anything has changed.
  write-at:
    - when: found is not none or round > 0
      then:
        - save:
            table: "{{ coils if at.bits else holding }}"
            many: "{{ 21 if at.file is not none else 22 if device.dialect == 'qingzhi' and 16 not in functions else 15 if at.bits else 16 }}"
            has_single: "{{ at.file is none and at.step == 1 and table.one in functions }}"
            is_single: "{{ has_single and (round > 1 or many not in functions) }}"
            is_stepwise: "{{ is_single or (round > 0 and found is not none) }}"
            piece: "{{ at.step if is_stepwise else (1920 if at.bits else 120) // at.step * at.step }}"
        - for_each: kept | batch(piece) | list
          as: data
          steps:
            - when: found is none or found[index * piece:(index + 1) * piece] | list != data
              use: write-piece
              with: {start: "{{ at.start + index * piece }}"}

  # with: start, data, and the names of `write-at`. Whether it was written is for the next read to say.
  write-piece:
    - save: {request: {function: "{{ many }}", start: "{{ start }}", values: "{{ data }}"}}
    - when: at.file is not none
      save: {request: {function: 21, records: [{reference: 6, file: "{{ at.file }}", record: "{{ start }}", values: "{{ data }}"}]}}
    - when: is_single
      save: {request: {function: "{{ table.one }}", start: "{{ start }}", value: "{{ data[0] * 65280 if at.bits else data[0] }}"}}
    # A slave that takes the bits from the wrong end of their byte still gets this one right.
    - when: at.bits and not has_single and round > 1 and data | length == 1
      save: {request: "{{ request | merge({'quantity': 1, 'values': data * 8}) }}"}
    # Qingzhi 3.2.2: byte data are written as one byte.
    - when: >-
        device.dialect == 'qingzhi' and not is_single and not at.bits and at.count == 1
        and device['values'] | selectattr('type', 'eq', 'u8') | selectattr('start', 'eq', start) | list
      save: {request: {function: "{{ many }}", start: "{{ start }}", byte: "{{ data[0] % 256 }}"}}
    - use: ask
