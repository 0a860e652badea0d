format: 1
standard: 车载北斗作业终端数据直传协议 V1.0.13
clauses:
  - {id: farm 5.1, summary: "The terminal is a TCP client of the platform, so frames are cut from a stream."}
  - {id: farm 5.1.1, summary: The first two servers are reached by name., untested: the terminal is pointed at the rig instead}
  - {id: farm 5.2, summary: Text is GBK.}
  - {id: farm 5.3, summary: Words are sent high byte first.}
  - {id: farm 6.1, summary: "A frame has the fields of table 2, between AA 55 (6.2) and 40 40 24 24 (6.12)."}
  - {id: farm 6.3, summary: Messages are numbered from 1 after power-up.}
  - {id: farm 6.3 midnight, summary: The number returns to zero at midnight., untested: "it takes a run across midnight, where a restart is allowed but not demanded"}
  - id: farm 6.4
    summary: "A frame carries the manufacturer's code."
    not_tested:
      - requirement: "No other manufacturer has that code."
        because: "it is a matter of administration"
  - {id: farm 6.5, summary: The terminal type is 3AH.}
  - id: farm 6.6
    summary: "The terminal's number is 15 bytes of BCD, padded in front."
    not_tested:
      - requirement: "The number comes from the national developers' platform."
        because: "it is a matter of administration"
  - id: farm 6.7
    summary: Each server has the packet types of table 3.
    not_tested:
      - requirement: "The authentication server is sent nothing but registrations."
        because: "no case does this yet"
  - {id: farm 6.8, summary: All that a terminal sends but its registration carries the token.}
  - {id: farm 6.9, summary: "The length counts the data field, whose content suits the packet type (6.10)."}
  - {id: farm 6.11, summary: "The CRC covers the frame from its head, before escaping."}
  - {id: farm 6.13, summary: 40H and 7DH are escaped in the data field.}
  - id: farm 7.1.1
    summary: "A terminal registers after power-up and after losing its connection."
    not_tested:
      - requirement: "It registers anew after a server has refused its call."
        because: "the bench can drop a connection, but cannot refuse one before it is made"
  - {id: farm 7.1.2, summary: It then asks the dispatch server for the data server.}
  - id: farm 7.1.3
    summary: "It reports there, and asks again after losing the connection."
    not_tested:
      - requirement: "It asks again after the data server has refused its call."
        because: "the bench can drop a connection, but cannot refuse one before it is made"
  - {id: farm 7.1.3 address, summary: It goes to the data server that was named last.}
  - {id: farm 7.2, summary: After 60 s without traffic it sends a heartbeat.}
  - {id: farm 7.3 refusal, summary: "The platform drops a connection on a wrong token, packet type or terminal type."}
  - {id: farm 7.3 idle, summary: The platform drops a connection after 90 s without a message.}
  - {id: farm 7.3 terminal, summary: The terminal disconnects when it sleeps or the machine is switched off.}
  - {id: farm 8 replies, summary: "Heartbeats, the ICCID and the end of a photo are answered; reports and packets of photos are not."}
  - {id: farm 8 resend, summary: A message is sent again after 3 s without its reply.}
  - {id: farm 9.1.1, summary: "A registration is answered under its own header, with a token of 32 bytes or a refusal."}
  - {id: farm 9.1.2, summary: "The dispatch server answers under the same header, with IP:port."}
  - {id: farm 9.2.1, summary: The ICCID is reported after each power-up.}
  - {id: farm 9.2.2, summary: A heartbeat has no data and a period of 60 s.}
  - {id: farm 9.2.3, summary: A reply names the packet type and a result.}
  - {id: farm 9.2.4, summary: "Reports come every 5 s by default, and every second in a turn."}
  - {id: farm 9.2.4 datum, summary: "A report gives the terminal's position, in WGS84."}
  - id: farm 9.2.4.1
    summary: "A report has the fields of table 12, in Beijing time; without a fix it repeats the last position."
    not_tested:
      - requirement: "The status bits for a turn, the kind of fix and working are true."
        because: "table 12 does not say when each is set, nor the order of a pair of bits"
      - requirement: "The satellites, the dilutions of precision and the implement's number are true."
        because: "the bench does not know the true values"
      - requirement: "A platform stores what is reported."
        because: "only the platform's replies are seen, and not its records"
  - {id: farm 9.2.4.1 values, summary: "The speed, heading, altitude and voltage are true, in tenths of their units."}
  - {id: farm 9.2.4.2, summary: The job type is one of table 13.}
  - id: farm 9.2.4.3
    summary: "Each job type has its body (tables 14 to 36)."
    not_tested:
      - requirement: "The widths, depths, areas, counts and totals are true."
        because: "the bench does not know the true values"
      - requirement: "The day's totals start again at midnight."
        because: "it takes a run across midnight"
      - requirement: "The body of the job type 46H."
        because: "the standard has no table for it"
  - {id: farm 9.2.5, summary: Cached reports have the same fields and a period of at most 1 s.}
  - id: farm 9.2.6
    summary: "A photo is a JPEG of at least 640 by 480, sent in packets numbered from 1."
    not_tested:
      - requirement: "Several cameras are numbered from 1 without a gap."
        because: "the cases take one camera's photo, whose number must be 1 or more"
  - {id: farm 9.2.6 interval, summary: "A photo is taken every 10 minutes."}
  - {id: farm 9.2.6 position, summary: "A photo has the position at which it was taken."}
  - {id: farm 9.2.7, summary: The end of a photo names its time and camera.}
  - {id: farm 9.2.8, summary: The reply lists the packets to send again.}
  - {id: farm 9.2.9, summary: Cached photos are sent likewise.}
  - {id: farm 9.2.10, summary: Their end is sent likewise.}
  - {id: farm 9.2.11, summary: It is answered likewise.}
  - id: farm 9.2.12
    summary: "Terminal information is reported once after power-up."
    not_tested:
      - requirement: "The company's code, the service, the version and the model are true."
        because: "only their form is judged; the result shows the model and the version"
      - requirement: "Their text is ASCII."
        because: "table 1 calls all text GBK, so both are accepted"
