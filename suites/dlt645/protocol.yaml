# The frame of DL/T 645-2007, and of the edition of 1997, which has other functions.
# Bytes go lowest first, and are shown highest first.
format: 1
protocol: dlt645

frame:
  order: low-first
  roles: [master, meter]
  parts:
    wake: {preamble: FE, default: 4}
    start: {mark: 68}
    address: {type: bytes, size: 6, reversed: true}
    restart: {mark: 68}
    request_control:
      role: master
      bits:
        direction: {width: 1, mark: 0}
        error: flag
        more: flag
        function: &function
          width: 5
          names:
            broadcast-time: 0x08
            read: 0x11
            read-more: 0x12
            read-address: 0x13
            write: 0x14
            write-address: 0x15
            freeze: 0x16
            change-rate: 0x17
            change-password: 0x18
            clear-demand: 0x19
            clear-meter: 0x1A
            clear-events: 0x1B
            read-1997: 0x01
            read-more-1997: 0x02
            write-1997: 0x04
            write-address-1997: 0x0A
            change-rate-1997: 0x0C
            change-password-1997: 0x0F
            clear-demand-1997: 0x10
    answer_control:
      role: meter
      bits: {direction: {width: 1, mark: 1}, error: flag, more: flag, function: *function}
    length: {type: u8, counts: request..answer}
    request:
      role: master
      add: 33
      switch: function
      cases:
        # YYMMDDhhmmss
        broadcast-time: {time: {type: bcd, size: 6}}
        read: {item: &item {type: bytes, size: 4, reversed: true}, data: &data {type: bytes, reversed: true}}
        read-more: {item: *item, sequence: u8}
        read-1997, read-more-1997: &of-1997 {item: {type: bytes, size: 2, reversed: true}, data: *data}
        write-1997: {item: {type: bytes, size: 2, reversed: true}, password: {type: bytes, size: 4, secret: true}, data: *data}
        write:
          item: *item
          # PA P0 P1 P2: the level first.
          password: {type: bytes, size: 4, secret: true}
          operator: {type: bytes, size: 4, reversed: true}
          data: *data
      else: {data: *data}
    answer:
      role: meter
      add: 33
      switch: error
      cases:
        true:
          error_word:
            bits:
              reserved: flag
              too_many_tariffs: flag
              too_many_periods: flag
              too_many_zones: flag
              rate_fixed: flag
              unauthorised: flag
              no_data: flag
              other_error: flag
          data: *data
        false:
          normal:
            switch: function
            cases:
              read: {item: *item, data: *data}
              read-more: {item: *item, data: *data, sequence: u8}
              read-1997, read-more-1997: *of-1997
            else: {data: *data}
    checksum: {checksum: sum-8}
    end: {mark: 16}
