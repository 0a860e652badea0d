# One request that changes something, for each function that writes, so that a property can be tried with them all.
format: 1
include: common.yaml

vars:
  # Where a function may write: in a writable range, or else in a writable value.
  free_coils: "{{ coils.ranges | selectattr('writable') | list }}"
  free_ranges: "{{ holding.ranges | selectattr('writable') | list }}"
  free_values: "{{ device['values'] | selectattr('writable') | rejectattr('type', 'eq', 'u8') | list if holding.ranges else [] }}"
  free_blocks: "{{ (free_ranges + free_values) | list if 16 in functions else [] }}"
  free_words: >-
    {{ (free_ranges | selectattr('step', 'eq', 1) | list + free_values | selectattr('type', 'in', ['u16', 'i16']) | list) | list
    if 6 in functions or 16 in functions else [] }}
  free_files: "{{ device.files | selectattr('writable') | list if 20 in functions else [] }}"
  file_table: {bits: false, reader: read-file, restorer: write-file-back, file: "{{ free_files[0].number if free_files else none }}"}
  every_writer:
    - {function: 5, form: coil, table: "{{ coils }}", spots: "{{ free_coils }}"}
    - {function: 6, form: register, table: "{{ holding }}", spots: "{{ free_words }}"}
    - {function: 15, form: many, table: "{{ coils }}", spots: "{{ free_coils }}"}
    - {function: 16, form: many, table: "{{ holding }}", spots: "{{ free_blocks }}"}
    - {function: 21, form: file, table: "{{ file_table }}", spots: "{{ [{'start': 0, 'step': 1}] if free_files else [] }}"}
    - function: 22
      form: "{{ 'many' if device.dialect == 'qingzhi' else 'mask' }}"
      table: "{{ holding }}"
      spots: "{{ free_blocks if device.dialect == 'qingzhi' else free_words }}"
    - {function: 23, form: both, table: "{{ holding }}", spots: "{{ free_words }}"}
  writers: "{{ every_writer | selectattr('function', 'in', functions) | selectattr('spots') | list }}"

fragments:
  # with: writer. Keeps what is at its `spot`, as `keep-values` does, and saves the `request` that would change it.
  prepare-change:
    - save: {spot: "{{ writer.spots[0] }}"}
    - use: keep-values
      with: {table: "{{ writer.table }}", start: "{{ spot.start }}", quantity: "{{ spot.step if spot.step is defined else protocol.width(spot) }}"}
    - when: spot.step is not defined
      save:
        low: "{{ protocol.registers(spot, spot.min + (spot.max - spot.min) / 4) }}"
        new: "{{ low if low != old else protocol.registers(spot, spot.max) }}"
    - save:
        forms:
          coil: {start: "{{ spot.start }}", value: "{{ new[0] * 65280 }}"}
          register: {start: "{{ spot.start }}", value: "{{ new[0] }}"}
          many: {start: "{{ spot.start }}", values: "{{ new }}"}
          file: {records: [{reference: 6, file: "{{ file_table.file }}", record: 0, quantity: 1, values: "{{ new }}"}]}
          mask: {start: "{{ spot.start }}", and_mask: 0, or_mask: "{{ new[0] }}"}
          both: {start: "{{ spot.start }}", quantity: 1, write_start: "{{ spot.start }}", values: "{{ new }}"}
        request: "{{ forms[writer.form] | merge({'function': writer.function}) }}"

  # with: writer, after `prepare-change`. Saves `filling`, with the present values of `quantity` addresses after its spot.
  read-past-spot:
    - {use: read-filling, with: {table: "{{ writer.table }}", start: "{{ spot.start + new | length }}"}}

  # with: writer.
  unchanged:
    - use: read-kept
    - use: compare
      with: {wanted: "{{ old }}", base: "{{ undo.start }}", why: "{{ 'since that function {code}H must not be carried out' | words(code=writer.function | hex(1)) }}"}
    - save: {undo: null}
