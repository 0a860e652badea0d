# Functions 14, 15, 18 and 2B/0E.
format: 1
include: common.yaml

vars:
  files: "{{ device.files if 20 in functions else [] }}"
  open_files: "{{ files | selectattr('writable') | list if 21 in functions else [] }}"
  identify: {function: 43, mei_type: 14}

fragments:
  # with: file, record, quantity. Saves `place` and `values`.
  read-record:
    - save: {place: {reference: 6, file: "{{ file.number }}", record: "{{ record }}", quantity: "{{ quantity }}"}}
    - use: served
      with: {request: {function: 20, records: ["{{ place }}"]}, expected: {records: [{length: "{{ 2 * quantity + 1 }}", reference: 6}]}}
    - save: {values: "{{ answer.records[0]['values'] }}"}

  # with: file, record, quantity. As `read-record`; keeps them too, and saves them as `old` and others as `new`.
  keep-records:
    - use: read-record
    - use: keep-values
      with: {table: {bits: false, reader: read-file, file: "{{ file.number }}"}, start: "{{ record }}"}

  # with: data. Writes them at `place`.
  write-record:
    - save: {expected: {function: 21, records: ["{{ place | merge({'values': data}) }}"]}}
    - {use: served, with: {request: "{{ expected }}"}}

  # with: pointer. Saves how many registers are `queued`. Exception 03 says that they are more than 31.
  read-queue:
    - {use: ask, with: {request: {function: 24, start: "{{ pointer }}"}}}
    - assert:
        - {that: answer.exception | default(3) == 3, message: "it refuses the queue at {{ pointer }} with exception {{ answer.exception }}; it must give it, or 03 if it is too long"}
        - {that: answer.fifo_count | default(0) <= 31, message: "it gives {{ answer.fifo_count }} registers of the queue; the most is 31"}
    - save: {queued: "{{ answer.fifo_count | default(32) }}"}

cases:
  - id: read-file-record
    title: Reads the first and the last records of each file, alone, together and 121 at once
    title_zh: 可读取每个文件的首末记录（单独、合并及一次 121 个）
    clause: Modbus AP 6.14
    requires: &files {that: files, message: it takes function 20 and `files`}
    catches: [wrong-value-count, last-address-refused]
    steps:
      - for_each: files
        as: file
        steps:
          - {use: read-record, with: {record: 0, quantity: "{{ [file.records, 121] | min }}"}}
          - {use: read-record, with: {record: "{{ file.records - 1 }}", quantity: 1}}
          # The values may change by themselves, so it is the lengths that show the order of the two.
          - save: {leading: "{{ [file.records, 2] | min }}"}
          - use: served
            with:
              request: {function: 20, records: ["{{ place | merge({'record': 0, 'quantity': leading}) }}", "{{ place }}"]}
              expected: {records: [{length: "{{ 2 * leading + 1 }}", reference: 6}, {length: 3, reference: 6}]}

  - id: read-file-record-refused
    title: Refuses a reference type other than 6, file 0, and a record past the end
    title_zh: 拒绝参考类型不为 6、文件号为 0 及越界的记录
    clause: [Modbus AP 6.14, Modbus AP 7]
    requires: *files
    catches: [file-record-unchecked, range-off-by-one]
    steps:
      - save: {sound: {reference: 6, file: "{{ files[0].number }}", record: 0, quantity: 1}}
      - for_each: "[{'reference': 5}, {'reference': 7}, {'file': 0}, {'record': files[0].records}, {'record': files[0].records - 1, 'quantity': 2}]"
        steps:
          - use: refused
            with: {request: {function: 20, records: ["{{ sound | merge(item) }}"]}, code: 2}
            cause: &misplaced "{{ 'file reference' if item.reference is defined or item.file is defined else 'range edge' }}"
          - {use: refused, with: {request: {function: 20, records: ["{{ sound }}", "{{ sound | merge(item) }}"]}, code: 2}, cause: *misplaced}

  - for_each: [{id: read, function: 20, clause: Modbus AP 6.14}, {id: write, function: 21, clause: Modbus AP 6.15}]
    id: "{{ item.id }}-file-record-byte-count"
    title: Refuses a file {{ item.id }} with a byte count of 0
    title_zh: 功能码 {{ item.function | hex(1) }}H 拒绝字节数为 0 的请求
    clause: ["{{ item.clause }}", Modbus AP 7]
    requires: {that: item.function in functions, message: "the device file does not list function {{ item.function }}"}
    writes: "{{ item.function == 21 }}"
    changes: "{{ changed.beyond if item.function == 21 else [] }}"
    cause: byte count
    catches: byte-count-unchecked
    steps:
      - {use: refused, with: {request: {function: "{{ item.function }}", records: []}, code: 3}}

  - id: write-file-record
    title: Echoes a write of a file's last records, and reads them back
    title_zh: 写文件记录原样响应，并可正确读回
    clause: Modbus AP 6.15
    requires: &open {that: open_files, message: it takes functions 20 and 21 and a writable file}
    writes: true
    changes: "{{ changed.writable }}"
    catches: write-lost
    steps:
      - save: {file: "{{ open_files[0] }}", quantity: "{{ [file.records, 121] | min }}", record: "{{ file.records - quantity }}"}
      - use: keep-records
      - {use: write-record, with: {data: "{{ new }}"}}
      - use: read-record
      - {use: compare, with: {wanted: "{{ new }}", base: "{{ record }}", why: as it was written to the file}, cause: written value not read back}
      # The longest echo fills its frame, so only a short one has room for a record too many.
      - {use: read-record, with: {record: "{{ record + quantity // 2 }}", quantity: 1}}
      - {use: write-record, with: {data: "{{ values }}"}}

  - id: write-file-record-refused
    title: Refuses a write with a reference type other than 6, to file 0 or past the end, and writes nothing
    title_zh: 拒绝参考类型不为 6、文件号为 0 或越界的写文件记录请求，且不写入任何数据
    clause: [Modbus AP 6.15, Modbus AP 7]
    requires: *open
    writes: true
    changes: "{{ [changed.writable, changed.beyond] }}"
    catches: file-record-unchecked
    steps:
      - save: {file: "{{ open_files[0] }}", record: "{{ file.records - 1 }}", quantity: 1}
      - use: keep-records
      - for_each: "[{'reference': 5}, {'reference': 7}, {'file': 0}, {'record': file.records}, {'quantity': 2}]"
        steps:
          - save: {wrong_place: "{{ place | merge(item) }}", data: "{{ (new * wrong_place.quantity) | list }}"}
          # A record that turns out to exist, and is not the kept one, is sent the value that it has.
          - when: item.reference is not defined
            then:
              - {use: ask, with: {request: {function: 20, records: ["{{ wrong_place }}"]}}}
              - when: answer.exception is not defined
                save: {data: "{{ ((new if item.quantity is defined else []) + answer.records[0]['values'][-1:]) | list }}"}
          - {use: refused, with: {request: {function: 21, records: ["{{ wrong_place | merge({'values': data}) }}"]}, code: 2}, cause: *misplaced}
          - use: read-record
          - {use: compare, with: {wanted: "{{ old }}", base: "{{ record }}", why: as the file had it before the refused write}, cause: refused write made}

  - id: read-fifo
    title: Gives at most 31 queued registers, and does not clear them
    title_zh: 返回至多 31 个队列寄存器，且读取不清空队列
    clause: Modbus AP 6.18
    requires: &queues {that: 24 in functions and device.fifos, message: it takes function 24 and `fifos`}
    catches: fifo-careless
    steps:
      - for_each: device.fifos
        steps:
          - {use: read-queue, with: {pointer: "{{ item }}"}}
          - save: {first: "{{ queued }}"}
          - {use: read-queue, with: {pointer: "{{ item }}"}}
          - assert: {that: first == 0 or queued > 0, message: the queue was empty when it was read again; a read must not clear it}

  - id: read-fifo-missing
    title: Refuses to read a queue that it lacks
    title_zh: 拒绝读取不存在的队列
    clause: [Modbus AP 6.18, Modbus AP 7]
    requires: [*queues, {that: "holding.ranges | selectattr('hole_after') | list", message: no address is known to be missing}]
    catches: fifo-careless
    steps:
      - save: {missing: "{{ holding.ranges | selectattr('hole_after') | map(attribute='end') | reject('in', device.fifos) | list }}"}
      - {when: not missing, skip: no address is known to be missing}
      - {use: refused, with: {request: {function: 24, start: "{{ missing[0] }}"}, code: 2}}

  - for_each:
      - {id: basic, object: 0, fault: identification-incomplete, what: "Identifies itself by vendor, product code and revision", zh: 设备标识包含厂商、产品代码和版本}
      - {id: unknown-object, object: 0x7F, fault: identification-unchecked, what: Starts again at object 0 when asked for one that it lacks, zh: 对象号未知时从对象 0 开始返回}
    id: identification-{{ item.id }}
    title: "{{ item.what }}"
    title_zh: "{{ item.zh }}"
    clause: [Modbus AP 6.19, Modbus AP 6.21]
    # The text has it start again, and figure 30 has it refuse.
    level: "{{ 'should' if item.object else 'must' }}"
    requires: &identifies {that: 43 in functions, message: the device file does not list function 43}
    catches: "{{ item.fault }}"
    steps:
      - save: {ids: [], object: "{{ item.object }}"}
      - repeat: 3
        until: {that: answer.more_follows == 0, message: it still says that more follows after three answers; there are only three basic objects}
        steps:
          - use: served
            with:
              request: "{{ identify | merge({'access': 1, 'object': object}) }}"
              expected: {access: 1, conformity: {one_of: [1, 2, 3, 0x81, 0x82, 0x83]}, more_follows: {one_of: [0, 0xFF]}}
          - save: {ids: "{{ (ids + answer.objects | map(attribute='id') | list) | list }}", object: "{{ answer.next_object }}"}
      - assert: {that: "ids == [0, 1, 2]", message: "it gives the objects {{ ids | words if ids else none }}; they must be 0, 1 and 2"}
        cause: "{{ 'unknown object' if item.object and 0 not in ids else none }}"
      - assert: {that: answer.next_object == 0, message: "it names {{ answer.next_object }} as the next object; when none follows, that must be 0"}

  - id: identification-one-object
    title: Gives one object on request, and refuses one that it lacks
    title_zh: 可单独读取一个对象，并拒绝不存在的对象
    clause: [Modbus AP 6.21, Modbus AP 7]
    requires: *identifies
    catches: [identification-incomplete, identification-unchecked]
    steps:
      - {use: served, with: {request: "{{ identify | merge({'access': 1, 'object': 0}) }}", expected: {}}}
      - {when: answer.conformity < 128, skip: its conformity level offers no individual access}
      - {use: served, with: {request: "{{ identify | merge({'access': 4, 'object': 2}) }}", expected: {access: 4, more_follows: 0, next_object: 0, objects: [{id: 2}]}}}
      # Objects 07H to 7FH are reserved.
      - {use: refused, with: {request: "{{ identify | merge({'access': 4, 'object': 127}) }}", code: 2}, cause: unknown object}

  - id: identification-bad-access
    title: Refuses an access code outside 1 to 4
    title_zh: 拒绝 1～4 以外的读设备标识码
    clause: [Modbus AP 6.21, Modbus AP 7]
    requires: *identifies
    catches: identification-unchecked
    steps:
      - for_each: [0, 5]
        steps:
          - {use: refused, with: {request: "{{ identify | merge({'access': item, 'object': 0}) }}", code: 3}}
