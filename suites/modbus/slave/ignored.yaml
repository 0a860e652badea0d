# Each reason to ignore a frame, with each function. The including file lists the reasons as `reasons_to_ignore`:
# each has `ways` to spoil a request, which are `fields` to put in, `damage`, or the bits of the checksum to `flip`.
# Its `cause` names what is wrong with a slave that takes such a request.
format: 1
include: changes.yaml

vars:
  frame_length: "{{ encode(probe_request) | length // 2 }}"
  # On a serial line. `halves` is a bit in each byte of a CRC, or in each digit of an LRC.
  checksum: >-
    {{ {'protocol': 'modbus-rtu', 'field': 'crc', 'halves': [128, 32768]} if frame_length == 8
    else {'protocol': 'modbus-ascii', 'field': 'lrc', 'halves': [8, 128]} }}

fragments:
  # with: request, way, and the cause to `blame` for an answer.
  ignores:
    - save: {spoilt: "{{ header | merge(request) | merge(way.fields | default({})) }}"}
    - when: way.flip is defined
      save:
        right: "{{ decode(encode(spoilt), checksum.protocol, 'master').fields[checksum.field] }}"
        spoilt: "{{ spoilt | merge({'force': {checksum.field: right | bit_xor(way.flip)} }) }}"
    - save: {damage: "{{ way.damage | default({}) }}"}
    # An RTU frame that ends in 00 has a right CRC without that byte too, so more of it is cut off.
    - when: damage.truncate is defined
      save: {damage: {truncate: "{{ ('x' ~ encode(spoilt)) | trim('0') | length // 2 - 1 }}"}}
    - send: {fields: "{{ spoilt }}", damage: "{{ damage }}"}
    - silence: "{{ device.response_timeout }}"
      cause: "{{ blame | default(none) }}"
    - use: get-in-step

  # with: address.
  prove-free:
    - send: {fields: "{{ probe_request | merge({'address': address}) }}"}
    - expect: {event: any, optional: true, save: taken}
    - when: taken is not none
      inconclusive: "something answers at address {{ address }}, so nothing was written to it; `absent_address` must be one that no slave has"
    - use: get-in-step

cases:
  - for_each: reasons_to_ignore | selectattr('reads') | list
    id: "{{ item.id }}-reads-ignored"
    title: Answers no kind of read, sound or not, {{ item.what }}
    title_zh: 不响应任何{{ item.zh }}的读请求
    clause: "{{ item.clause }}"
    needs: "{{ item.needs | default([]) }}"
    catches: "{{ item.reads }}"
    steps:
      # The function that this slave lacks might do something on another.
      - for_each: (queries + (refusable[1:] if item.for_all is defined and not alone else refusable)) | list
        as: request
        independent: true
        steps:
          - {for_each: item.ways, as: way, steps: [{use: ignores, with: {blame: "{{ item.cause | default(none) }}"}}]}

  - for_each: reasons_to_ignore
    id: "{{ item.id }}-writes-ignored"
    title: Neither answers nor carries out any kind of write {{ item.what }}
    title_zh: 不响应也不执行任何{{ item.zh }}的写请求
    clause: "{{ item.clause }}"
    requires:
      - {that: writers, message: the device file marks nothing writable}
      - {that: alone or item.for_all is not defined, message: "other slaves would take it too, unless the device file says `alone: true`"}
    needs: "{{ item.needs | default([]) }}"
    writes: true
    changes: "{{ [changed.writable, changed.broadcast] if item.for_all is defined else changed.writable }}"
    catches: "{{ item.writes }}"
    steps:
      - {when: item.spare_address is defined and not alone, use: prove-free, with: {address: "{{ item.spare_address }}"}}
      - for_each: writers
        as: writer
        steps:
          - use: prepare-change
          - {for_each: item.ways, as: way, steps: [{use: ignores, with: {blame: "{{ item.cause | default(none) }}"}}]}
          - {use: unchanged, cause: "{{ item.cause | default(none) }}"}
