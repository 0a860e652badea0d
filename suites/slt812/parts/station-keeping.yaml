# Keeping what commands change in a station: its parameters, its address, its password and its clock.
format: 1

vars:
  changes_of:
    write: the `writable_parameters`
    station: the station's address, to `spare_station`
    password: the station's password, to `spare_password`
    clock: the station's clock, which is put back to within a few seconds
    reset: all that a factory reset clears, of which only the parameters of table F.1 are put back
  # Table F.1, but for the address and the password. Every station has the first list.
  basic_ids: ["01", "04", "05", "0C"]
  further_ids: ["06", "07", "08", "09", "0A", "0B", "0D", "0E", "0F", "10"]
  # By how many seconds two readings of one clock may differ.
  clock_play: "{{ [2 + 1.5 * limit / 1000, 60] | min }}"

fragments:
  # Saves as `held` the data of the parameter `id`, and keeps them.
  keep-parameter:
    - use: read-parameter
    - {when: not held, inconclusive: "parameter {{ id }}H could not be read, so it was not written"}
    - keep: {where: "parameter {{ id }}H", value: "{{ held }}", read: find-parameter, write: put-parameter-back, with: {id: "{{ id }}"}}
  find-parameter:
    - use: online
    - use: read-parameter
    - save: {found: "{{ held }}"}
  put-parameter-back:
    - use: online
    - {use: write-parameter, with: {data: "{{ kept }}"}}

  # Adds to `table` the data of those of the parameters `ids` that the station gives.
  read-table:
    - save: {asked: []}
    - {for_each: ids, as: id, steps: {save: {asked: "{{ asked + [{'id': id}] }}"}}}
    - {use: try, with: {function: 0x41, body: {elements: "{{ asked }}"}}}
    - when: answer is not none
      then:
        - {use: whole-message, with: {function: 0x41, opening: "{{ answer }}"}}
        - for_each: message.elements | selectattr('id', 'defined') | selectattr('id', 'in', ids) | selectattr('data', 'defined') | list
          as: element
          steps: {save: {table: "{{ table | merge({element.id: element.data}) }}"}}
  # with: needed, the parameters without which nothing may be reset.
  keep-table:
    - save: {table: {}}
    - {use: read-table, with: {ids: "{{ further_ids }}"}}
    - use: online
    - {use: read-table, with: {ids: "{{ (basic_ids + needed) | unique | list }}"}}
    - for_each: needed
      as: id
      steps:
        - assert: {that: id in table, message: "parameter {{ id }}H was asked for, and the answer holds it {{ 0 }} times"}
    - keep: {where: the basic configuration, value: "{{ table }}", read: find-table, write: put-table-back}
  find-table:
    - use: online
    - save: {table: {}}
    - {use: read-table, with: {ids: "{{ kept | list }}"}}
    - save: {found: "{{ table }}"}
  put-table-back:
    - use: online
    - save: {lost: []}
    - for_each: kept | list
      as: id
      steps:
        - when: found is none or found[id] | default(none) != kept[id]
          save: {lost: "{{ lost + [{'id': id, 'data': kept[id]}] }}"}
    - {use: query, with: {function: 0x40, body: {elements: "{{ lost }}"}}}

  # Saves `answer`, which is none if the station is not there or does not answer under `head`.
  try-head:
    - save: {answer: null, line: true}
    - when: link.medium in ['tcp', 'udp'] and not link.dials
      connect: {optional: true, timeout: "{{ device.response_timeout if reporting else device.report_interval }}", save: line}
    - {when: line is not none, use: try, with: {function: "{{ probe }}", body: {}}}
  # Saves whether the header's `field` `is_spare`, and leaves `head` as the station has it. The `spare` value is tried
  # first, since a faulty station takes both. One that is asleep shows its header in a report.
  find-head:
    - save: {usual: "{{ head }}", head: "{{ usual | merge({field: spare}) }}"}
    - use: try-head
    - save: {is_spare: "{{ answer is not none and answer[field] != usual[field] }}"}
    - {when: not is_spare, save: {head: "{{ usual }}"}}
    - {when: answer is none, use: try-head}
    - when: answer is none and reporting
      then:
        - use: get-report
        - save: {answer: "{{ report }}", is_spare: "{{ report[field] == spare }}"}
        - {when: is_spare, save: {head: "{{ usual | merge({field: spare}) }}"}}
    - assert: {that: answer is not none, message: the station answers under neither its own header nor the spare one}
    - {use: confirm, with: {to: "{{ answer }}"}}

  keep-address:
    - use: spare-station-is-free
    - keep: {where: the station's address, value: "{{ device.station }}", read: find-address, write: put-address-back}
  find-address:
    - {use: find-head, with: {field: station, spare: "{{ device.spare_station }}"}}
    - save: {found: "{{ head.station }}"}
  put-address-back:
    - when: found is not none
      then:
        - save: {head: "{{ head | merge({'station': found}) }}"}
        - {use: write-parameter, with: {id: "02", data: "{{ kept }}"}}

  # The journal gets the name of the key, and never the password.
  keep-password:
    - keep: {where: the station's password, value: password of the device file, read: find-password, write: put-password-back}
  find-password:
    - {use: find-head, with: {field: password, spare: "{{ device.spare_password }}"}}
    - save: {found: "{{ 'spare_password of the device file' if is_spare else kept }}"}
  put-password-back:
    - when: found is not none
      then:
        - save: {head: "{{ head | merge({'password': device.spare_password}) }}"}
        - {use: change-password, with: {new: "{{ device.password }}"}}
        - {use: confirm, with: {to: "{{ answer }}"}}

  # Saves as `lead` by how many seconds the station's clock is ahead of ours.
  read-lead:
    - {use: query, with: {function: "{{ probe }}", body: {}}}
    - save: {told: "{{ answer.sent_at | timestamp(stamp, device.utc_offset) }}"}
    - {when: told is none, inconclusive: the station gives no valid time to which its clock could be put back}
    - save: {lead: "{{ (told - now()) | round | int }}"}
  keep-clock:
    - use: online
    - use: read-lead
    - save: {first_lead: "{{ lead }}"}
    - use: read-lead
    - {when: (lead - first_lead) | abs > clock_play, inconclusive: "two answers in a row give different times, so the clock could not be put back"}
    - keep:
        where: the lead of the station's clock, in seconds
        # A clock that is right within the time that an answer may take is put back to ours.
        value: "{{ lead if lead | abs > 2 + limit / 1000 else 0 }}"
        read: find-clock
        write: put-clock-back
  find-clock:
    - use: online
    - use: read-lead
    - save: {found: "{{ kept if (lead - kept) | abs <= clock_play else lead }}"}
  put-clock-back:
    - use: online
    - {use: set-clock, with: {shift: "{{ kept }}"}}
