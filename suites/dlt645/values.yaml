# How energies (class 00) and variables (class 02) are coded: in BCD, and some with a sign in their highest bit.
format: 1

vars:
  # `items` is a regular expression over the data identifier. An FF in it asks for a block of such values.
  formats:
    - {items: "0000....", size: 4, decimals: 2, signed: true, unit: kWh}
    - {items: "00(01|02|15|16|29|2A|3D|3E)....", size: 4, decimals: 2, signed: false, unit: kWh}
    - {items: "00(03|04|17|18|2B|2C|3F|40)....", size: 4, decimals: 2, signed: true, unit: kvarh}
    - {items: "000[5-8]....", size: 4, decimals: 2, signed: false, unit: kvarh}
    - {items: "000[9A]....", size: 4, decimals: 2, signed: false, unit: kVAh}
    - {items: "0201..00", size: 2, decimals: 1, signed: false, unit: V}
    - {items: "0202..00|02800001", size: 3, decimals: 3, signed: true, unit: A}
    - {items: "0203..00|0280000[34]", size: 3, decimals: 4, signed: true, unit: kW}
    - {items: "0204..00|02800005", size: 3, decimals: 4, signed: true, unit: kvar}
    - {items: "0205..00|02800006", size: 3, decimals: 4, signed: true, unit: kVA}
    - {items: "0206..00", size: 2, decimals: 3, signed: true, unit: ""}
    - {items: "0207..00", size: 2, decimals: 1, signed: false, unit: "°"}
    - {items: "020[89AB]....", size: 2, decimals: 2, signed: false, unit: "%"}
    - {items: "02800002", size: 2, decimals: 2, signed: false, unit: Hz}
    - {items: "02800007", size: 2, decimals: 1, signed: true, unit: "°C"}
    - {items: "0280000[89]", size: 2, decimals: 2, signed: false, unit: V}

fragments:
  # Judges the value or the block in `frame`, and notes it as a display would show it.
  judge-value:
    - save: {coding: null}
    - for_each: formats
      as: row
      steps:
        - when: frame.item is matches(row['items']) and frame.data | length % (2 * row.size) == 0
          save: {coding: "{{ row }}"}
    - when: coding is not none
      use: judge-each-value
    # We do not know where the values of another block begin, so any of its bytes may have a sign.
    - when: coding is none and frame.item[:2] in ['00', '02']
      assert:
        that: "frame.data is matches('(.[0-9])*' if 255 in frame.item | bytes else '.[0-9]*')"
        message: "the value is {{ frame.data }}; expected decimal digits in BCD"

  judge-each-value:
    - save: {shown: []}
    # `data` is shown last byte first, so a block's first value is at its end.
    - for_each: frame.data | findall('..' * coding.size) | reverse | list
      as: value
      steps:
        - save:
            is_negative: "{{ coding.signed and value[0] >= '8' }}"
            digits: "{{ (value[:2] | number - 128) | hex(1) ~ value[2:] if is_negative else value }}"
        - assert: {that: "digits is matches('[0-9]+')", message: "the value is {{ value }}; expected decimal digits in BCD"}
        - save:
            figure: "{{ '-' if is_negative else '' }}{{ digits[:-coding.decimals] | int }}.{{ digits[-coding.decimals:] }}"
            shown: "{{ (shown + [(figure ~ ' ' ~ coding.unit) | trim]) | list }}"
    - note: "it reads {{ shown | join(', ') }}"
