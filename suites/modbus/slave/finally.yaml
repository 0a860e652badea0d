# For suites that include ours and put values back in `finally`. No built-in case does; they use keeping.yaml.
format: 1

fragments:
  # with: table, start, quantity. Saves their values as `old`, others for each as `new`, and what `restore` needs.
  # A table may name a `reader` and a `restorer`, the fragments to use in place of `read` and `write-back`.
  keep:
    - use: "{{ table.reader | default('read') }}"
    - save:
        old: "{{ values }}"
        new: "{{ protocol.changed(values, table.bits) }}"
        undo: {table: "{{ table }}", start: "{{ start }}", values: "{{ values }}"}

  restore:
    - when: undo is not none
      then:
        - use: read-kept
        - when: values != undo['values']
          then:
            - use: "{{ undo.table.restorer | default('write-back') }}"
            - use: read-kept
            - assert:
                that: values == undo['values']
                message: "the values from address {{ undo.start }} could not be put back: they were {{ undo['values'] | join(', ') }}"
        - save: {undo: null}

  write-back:
    - when: undo.table.many in functions
      then:
        - use: ask
          with: {request: {function: "{{ undo.table.many }}", start: "{{ undo.start }}", values: "{{ undo['values'] }}"}}
      else:
        - for_each: undo['values']
          as: kept
          steps:
            - when: kept != values[index]
              use: ask
              with:
                request:
                  function: "{{ undo.table.one }}"
                  start: "{{ undo.start + index }}"
                  value: "{{ kept * 65280 if undo.table.bits else kept }}"

  write-file-back:
    - use: ask
      with:
        request:
          function: 21
          records: [{reference: 6, file: "{{ undo.table.file }}", record: "{{ undo.start }}", values: "{{ undo['values'] }}"}]

  restore-value:
    - when: old is defined
      then:
        - use: read-value
        - {when: values != old, use: write-value, with: {function: "{{ 16 if 16 in functions else 6 }}", data: "{{ old }}"}}

  # with: start. Saves `present`: what is at that address, or 0 if it cannot be read.
  peek:
    - {use: ask, with: {request: {function: "{{ item.table.read }}", start: "{{ start }}", quantity: 1}}}
    - save: {present: "{{ 0 if answer.exception is defined else answer['values'][0] }}"}
