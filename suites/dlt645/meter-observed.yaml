# What a capture can show of a meter's values and address. In a run, cases ask for each of these and judge it.
format: 1
include: values.yaml

vars:
  # Each is a regular expression over the data identifier.
  items_by_size:
    "2": "{{ formats | selectattr('size', 'eq', 2) | map(attribute='items') | join('|') }}"
    "3": "{{ formats | selectattr('size', 'eq', 3) | map(attribute='items') | join('|') }}"
    "4": "{{ formats | selectattr('size', 'eq', 4) | map(attribute='items') | join('|') }}"
  known_items: "{{ formats | map(attribute='items') | join('|') }}"
  signed_items: "{{ formats | selectattr('signed') | map(attribute='items') | join('|') }}"

rules:
  - id: values-well-coded
    title: Gives every single energy and variable in BCD, and in the size of its data identifier
    title_zh: 各单项电能量和变量均为 BCD 码，且长度与数据标识相符
    clause: [DL/T 645 read, DL/T 645 data field]
    captures_only: true
    match: {fields: {function: read, error: false, more: false}}
    # Meters fill a value that they do not measure with FFH or EEH.
    when: frame.item is matches(known_items) and 255 not in frame.item | bytes and frame.data is not matches('(FF)+|(EE)+')
    assert:
      - that: frame.item is matches(items_by_size[(frame.data | length // 2) | string] | default(''))
        message: "the value of {{ frame.item }} has {{ frame.data | length // 2 }} bytes, which is not the size of that item"
      - that: frame.data is matches('.[0-9]*' if frame.item is matches(signed_items) else '[0-9]*')
        message: "the value is {{ frame.data }}; expected decimal digits in BCD"

  - id: address-given-is-own
    title: Gives the address of its frame whenever it is asked for its address
    title_zh: 读通信地址时返回的地址与帧的地址域一致
    clause: DL/T 645 read address
    captures_only: true
    match: {fields: {function: read-address, error: false}}
    when: frame.address is matches('[0-9]{12}')
    assert: {that: frame.data == frame.address, message: "it gives the address {{ frame.data }} in a frame from {{ frame.address }}; they must be the same"}

  - id: answers-no-bad-marks
    title: Answers no request whose marks or direction bit are wrong
    title_zh: 不应答起始符、结束符或传送方向位错误的请求
    clause: [DL/T 645 frame, DL/T 645 control code]
    level: should
    captures_only: true
    on: answer
    to: [mark]
    # The log may lack the sound repeat that was answered.
    lost_line: true
    assert: {that: false, message: it answered a request whose marks or direction bit are wrong; it should stay silent}
