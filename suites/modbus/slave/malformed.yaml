# Sound frames whose requests have the wrong length for their function.
format: 1
include: changes.yaml

vars:
  is_ascii: "{{ encode(probe_request) | length == 34 }}"
  wrong_lengths:
    - {id: short, what: lacks its last byte, zh: 缺少末字节, keep: -6, more: "", level: must, fault: accepts-short-request}
    # AP 7 has a code for a wrong length, but no state diagram looks for bytes that are left over.
    - {id: long, what: has a byte too many, zh: 多出一个字节, keep: -4, more: "00", level: should, fault: accepts-long-request}

fragments:
  # with: request. Sends it as `item` says.
  send-wrong-length:
    - save: {body: "{{ encode(request | merge({'address': 1}), 'modbus-rtu', 'master')[4:item.keep] ~ item.more }}"}
    - send: {fields: "{{ header | merge({'function': request.function, 'body': body}) }}"}
    # A receiver that goes by the function code does not find the frame's end, and rightly says nothing.
    - {use: not-served, with: {is_framed: true}}
    - use: get-in-step

  # with: writer. Saves as `more` the byte that would follow its data, as it is now.
  read-next-byte:
    - when: writer.table.bits
      then:
        - {use: read-past-spot, with: {quantity: "{{ 8 + (-(new | length)) % 8 }}"}}
        # Packed as in the answer to a read, after its address, function and byte count.
        - save: {more: "{{ encode({'address': 1, 'function': 1, 'values': filling[-8:]}, 'modbus-rtu', 'slave')[6:8] }}"}
      else:
        - {use: read-past-spot, with: {quantity: 1}}
        - save: {more: "{{ (filling[0] // 256) | hex(1) }}"}

  # Sends function 08 with the byte 00 alone. A slave that reads on takes the checksum, or what the last request has left,
  # for the rest of the sub-function. That must not be one which restarts, silences or clears it.
  send-half-sub-function:
    - save:
        stump: {address: "{{ device.address }}", function: 8, body: "00"}
        following: ["{{ encode(stump, 'modbus-rtu', 'master')[6:8] | number }}", "{{ (504 - device.address) % 256 }}"]
    - when: not following | select('in', [1, 3, 4, 10, 20]) | list
      then:
        - send: {fields: "{{ header | merge(request) }}"}
        - expect: {event: any, optional: true}
        - use: send-wrong-length

  # with: writer, after `prepare-change`, and `body`, a byte or none. A slave that reads on takes the checksum for the
  # rest of the address, and then zeros or what the last request has left. Saves `is_harmless`: each such address is
  # the one that is kept, or is missing.
  check-bare-write:
    - save: {is_harmless: true}
    # Functions 15H and 17H have their address further on, where the last request has left the one that is kept.
    - when: writer.form not in ['file', 'both']
      then:
        - save:
            stump: "{{ encode(header | merge({'function': writer.function, 'body': body})) }}"
            arrived: "{{ body if header.transaction is defined else (stump | text | trim)[5:] if is_ascii else stump[4:] }}"
        - for_each: ["0000", "{{ spot.start | hex(2) }}"]
          as: left_over
          steps:
            - save: {target: "{{ (arrived ~ left_over[arrived | length:])[:4] | number }}"}
            - when: target != spot.start
              then:
                - {use: find-home, with: {table: "{{ writer.table }}", start: "{{ target }}"}}
                - {use: try-read, with: {table: "{{ writer.table }}", start: "{{ target }}", quantity: 1}}
                - save: {is_harmless: "{{ is_harmless and home is none and values is none }}"}

cases:
  - for_each: wrong_lengths
    id: "{{ item.id }}-reads-not-served"
    title: Serves no kind of read that {{ item.what }}
    title_zh: 不执行任何{{ item.zh }}的读请求
    clause: [Modbus AP 4.1, Modbus AP 7]
    level: "{{ item.level }}"
    cause: "{{ item.id }} request served"
    catches: "{{ item.fault }}"
    steps:
      # The data of function 08 may have any length, and four functions have no byte to lack.
      - for_each: "queries | rejectattr('function', 'in', [7, 8, 11, 12, 17] if item.id == 'short' else [8]) | list or [probe]"
        as: request
        independent: true
        steps: [{use: send-wrong-length}]
    finally: [{use: get-in-step}]

  - for_each: wrong_lengths
    id: "{{ item.id }}-writes-not-served"
    title: Carries out no kind of write that {{ item.what }}
    title_zh: 不执行任何{{ item.zh }}的写请求
    clause: [Modbus AP 4.1, Modbus AP 7]
    level: "{{ item.level }}"
    requires: {that: writers, message: the device file marks nothing writable}
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    cause: "{{ item.id }} request served"
    catches: "{{ item.fault }}"
    steps:
      - for_each: writers
        as: writer
        steps:
          - use: prepare-change
          - save: {more: "{{ item.more }}"}
          - {when: "more and writer.form in ['many', 'both']", use: read-next-byte}
          - {use: send-wrong-length, with: {item: "{{ item | merge({'more': more}) }}"}}
          - use: unchanged
    finally: [{use: get-in-step}]

  - id: bare-functions-not-served
    title: Serves no kind of read that needs data when it comes with none, or with one byte
    title_zh: 需要数据的读功能码不带数据或只带一个字节时不予执行
    clause: [Modbus AP 4.1, Modbus AP 7]
    cause: short request served
    catches: accepts-short-request
    steps:
      - for_each: queries | rejectattr('function', 'in', [7, 11, 12, 17]) | list or [probe]
        as: request
        independent: true
        steps:
          - for_each: [{keep: 4, more: ""}, {keep: 6, more: ""}]
            steps: [{use: "{{ 'send-half-sub-function' if request.function == 8 and item.keep == 6 else 'send-wrong-length' }}"}]
    finally: [{use: get-in-step}]

  - id: bare-writes-not-served
    title: Serves no kind of write that comes with no data, or with one byte
    title_zh: 写功能码不带数据或只带一个字节时不予执行
    clause: [Modbus AP 4.1, Modbus AP 7]
    requires: {that: writers, message: the device file marks nothing writable}
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    cause: short request served
    catches: serves-bare-read-write
    steps:
      - save: {tried: 0}
      - for_each: writers
        as: writer
        steps:
          - use: prepare-change
          - for_each: ["", "{{ '00' if writer.form in ['file', 'both'] else (spot.start // 256) | hex(1) }}"]
            as: body
            steps:
              - use: check-bare-write
              - when: is_harmless
                then:
                  # This leaves the kept address in the slave's buffer. An answer to 17H would overwrite it, so that one is refusable.
                  - send: {fields: "{{ header | merge(request) | merge({'quantity': 0} if writer.form == 'both' else {}) }}"}
                  - expect: {event: any, optional: true}
                  - send: {fields: "{{ header | merge({'function': writer.function, 'body': body}) }}"}
                  - {use: not-served, with: {is_framed: true}}
                  - use: get-in-step
                  - save: {tried: "{{ tried + 1 }}"}
                else:
                  - note: "function {{ writer.function | hex(1) }}H was not sent with {{ body | length // 2 }} byte(s), since it could reach an address that is not kept"
      - {when: tried == 0, skip: the request would reach addresses that are not marked writable}
    finally: [{use: get-in-step}]

  - id: false-byte-count-not-served
    title: Carries out no write whose data are right and whose byte count is not
    title_zh: 不执行数据正确而字节数错误的写请求
    clause: [Modbus AP 6.11, Modbus AP 6.12, Modbus AP 6.15, Modbus AP 6.17]
    clause_if:
      Modbus AP 6.11: "15 in writers | map(attribute='function')"
      Modbus AP 6.12: "16 in writers | map(attribute='function')"
      Modbus AP 6.15: "21 in writers | map(attribute='function')"
      Modbus AP 6.17: "23 in writers | map(attribute='function')"
    requires: {that: "writers | selectattr('form', 'in', ['many', 'both', 'file']) | list", message: no function with a byte count can write}
    writes: true
    changes: "{{ changed.writable }}"
    cause: byte count
    catches: ignores-byte-count
    steps:
      - for_each: writers | selectattr('form', 'in', ['many', 'both', 'file']) | list
        as: writer
        steps:
          - use: prepare-change
          - save: {right: "{{ decode(encode(request | merge({'address': 1}), 'modbus-rtu', 'master'), 'modbus-rtu', 'master').byte_count }}"}
          # A slave that trusts the larger count takes the checksum for data.
          - save: {is_fenced: "{{ writer.form == 'file' }}"}
          - when: not is_fenced and spot.step is defined
            use: keep-reach
            with: {table: "{{ writer.table }}", range: "{{ spot }}", quantity: "{{ 8 * right + 8 if writer.table.bits else right // 2 + 1 }}"}
          - for_each: "[right - 1, right + 1] if is_fenced else [right - 1]"
            as: count
            steps:
              - send: {fields: "{{ header | merge(request) | merge({'force': {'byte_count': count} }) }}"}
              - use: not-served
              - use: get-in-step
          - use: unchanged
    finally: [{use: get-in-step}]
