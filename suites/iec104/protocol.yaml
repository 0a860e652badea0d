# The APDU of IEC 60870-5-104: a cause of two octets, a common address of two, and object addresses of three.
format: 1
protocol: iec104

frame:
  order: low-first
  roles: [control, station]
  parts:
    start: {mark: 68}
    length: {type: u8, counts: format}
    format:
      cases:
        S:
          supervisory: {mark: 01 00}
          acknowledgement: &acknowledgement {bits: {receive: 15, receive_spare: {width: 1, mark: 0}}}
        U:
          control:
            bits:
              function:
                width: 6
                names: {startdt-act: 1, startdt-con: 2, stopdt-act: 4, stopdt-con: 8, testfr-act: 16, testfr-con: 32}
              unnumbered: {width: 2, mark: 3}
          unused: {mark: 00 00 00}
        I:
          number: {bits: {send: 15, numbered: {width: 1, mark: 0}}}
          acknowledgement: *acknowledgement
          type:
            type: u8
            names:
              {M_SP_NA_1: 1, M_DP_NA_1: 3, M_ST_NA_1: 5, M_BO_NA_1: 7, M_ME_NA_1: 9, M_ME_NB_1: 11, M_ME_NC_1: 13, M_IT_NA_1: 15,
               M_PS_NA_1: 20, M_ME_ND_1: 21, M_SP_TB_1: 30, M_DP_TB_1: 31, M_ST_TB_1: 32, M_BO_TB_1: 33, M_ME_TD_1: 34, M_ME_TE_1: 35, M_ME_TF_1: 36,
               M_IT_TB_1: 37, C_SC_NA_1: 45, C_DC_NA_1: 46, C_SE_NA_1: 48, C_SE_NB_1: 49, C_SE_NC_1: 50,
               C_SC_TA_1: 58, C_DC_TA_1: 59, C_SE_TA_1: 61, C_SE_TB_1: 62, C_SE_TC_1: 63,
               M_EI_NA_1: 70, C_IC_NA_1: 100, C_CI_NA_1: 101, C_RD_NA_1: 102, C_CS_NA_1: 103}
          structure: {bits: {sequence: flag, count: 7}}
          transmission:
            bits:
              test: flag
              negative: flag
              cause:
                width: 6
                names:
                  {periodic: 1, background: 2, spontaneous: 3, initialised: 4, request: 5, activation: 6, confirmation: 7,
                   deactivation: 8, deactivation-confirmation: 9, termination: 10, remote-command: 11, local-command: 12,
                   interrogated: 20, unknown-type: 44, unknown-cause: 45, unknown-common-address: 46, unknown-object-address: 47}
          originator: {type: u8, default: 0}
          common_address: u16
          body:
            switch: type
            cases:
              1, 3, 5, 7, 9, 11, 13, 15, 20, 21, 30, 31, 32, 33, 34, 35, 36, 37, 45, 46, 48, 49, 50, 58, 59, 61, 62, 63, 70, 100, 101, 102, 103:
                # In a sequence, the objects have this address and those after it.
                first_address: {type: u24, when: {sequence: true}}
                objects:
                  repeat: count
                  parts:
                    address: {type: u24, when: {sequence: false}}
                    element:
                      switch: type
                      cases:
                        M_SP_NA_1, M_SP_TB_1:
                          siq: {bits: {invalid: flag, not_topical: flag, substituted: flag, blocked: flag, spare: &three {width: 3, default: 0}, value: 1}}
                        M_DP_NA_1, M_DP_TB_1:
                          diq: {bits: {invalid: flag, not_topical: flag, substituted: flag, blocked: flag, spare: &two {width: 2, default: 0}, value: 2}}
                        M_ST_NA_1, M_ST_TB_1:
                          vti: {bits: {transient: flag, value: {width: 7, signed: true}}}
                          qds: &qds {bits: {invalid: flag, not_topical: flag, substituted: flag, blocked: flag, spare: *three, overflow: flag}}
                        M_BO_NA_1, M_BO_TB_1: {value: u32, qds: *qds}
                        M_ME_NA_1, M_ME_NB_1, M_ME_TD_1, M_ME_TE_1: {value: i16, qds: *qds}
                        M_ME_NC_1, M_ME_TF_1: {value: f32, qds: *qds}
                        M_PS_NA_1: {value: u16, changed: u16, qds: *qds}
                        M_ME_ND_1: {value: i16}
                        M_IT_NA_1, M_IT_TB_1: {value: i32, notation: {bits: {invalid: flag, adjusted: flag, carry: flag, reading: 5}}}
                        C_SC_NA_1, C_SC_TA_1:
                          sco: {bits: {select: flag, qualifier: &five {width: 5, default: 0}, spare: &one {width: 1, default: 0}, value: 1}}
                        C_DC_NA_1, C_DC_TA_1:
                          dco: {bits: {select: flag, qualifier: *five, value: 2}}
                        C_SE_NA_1, C_SE_NB_1, C_SE_TA_1, C_SE_TB_1:
                          value: i16
                          qos: &qos {bits: {select: flag, qualifier: {width: 7, default: 0}}}
                        C_SE_NC_1, C_SE_TC_1: {value: f32, qos: *qos}
                        M_EI_NA_1, C_IC_NA_1, C_CI_NA_1: {qualifier: u8}
                    # CP56Time2a
                    time:
                      when: {type: [30, 31, 32, 33, 34, 35, 36, 37, 58, 59, 61, 62, 63, 103]}
                      parts:
                        milliseconds: u16
                        minutes: {bits: {invalid: flag, substituted: flag, minute: 6}}
                        hours: {bits: {summer: flag, hour_spare: *two, hour: 5}}
                        days: {bits: {weekday: *three, day: 5}}
                        months: {bits: {month_spare: {width: 4, default: 0}, month: 4}}
                        years: {bits: {year_spare: *one, year: 7}}
            else: {data: bytes}
