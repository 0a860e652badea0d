# Clauses 5.2.1.2, 5.2.2, 6.4.2 and 7.4 are in iot-clauses.yaml.
format: 1
standard: SL/T 812.1-2021
clauses:
  - id: SL/T 812.1 4.1
    summary: "The other parts of SL/T 812 cover both links and follow this part's coding (4.1, 4.2)."
    untested: "binds those who write the other parts"
  - id: SL/T 812.1 4.4
    summary: "Video systems follow GB/T 28181."
    untested: "another standard's link"
  - id: SL/T 812.1 4.5
    summary: "A system states how its data are kept secure, and may adapt the IoT protocols (4.5, 4.6)."
    untested: "system design"
  - id: SL/T 812.1 5.1
    summary: "Networks are end to end or flat, as in figures 1 to 7."
    untested: "system design"
  - id: SL/T 812.1 5.2.1.1 a
    summary: "A station reports by itself (自报式), and a centre confirms a sound report that asks for it."
    not_tested:
      - requirement: "An alarm, a change of value or a condition sets a report off."
        because: "the thresholds are settings that this part does not define"
  - id: SL/T 812.1 5.2.1.1 a priority
    summary: "Alarms are reported before changes, conditions and timed reports."
    untested: "the triggers are inside the station, and an alarm has no function code of its own"
  - {id: SL/T 812.1 5.2.1.1 b, summary: "A station answers the centre's queries and settings (查询/应答式)."}
  - id: SL/T 812.1 5.2.1.1 b priority
    summary: "A centre's random queries come before its timed ones."
    untested: "the two look the same on the link"
  - id: SL/T 812.1 6.1
    summary: "Each link uses one of the protocols listed."
    untested: "system design"
  - id: SL/T 812.1 6.2.1
    summary: "Sensors use RS-485, RS-232C, SDI-12, Ethernet or radio."
    untested: "physical layer"
  - {id: SL/T 812.1 6.2.2, summary: "The terminal asks, and the sensor answers."}
  - {id: SL/T 812.1 6.2.3.1, summary: "A Modbus answer has the request's function code, or that plus 80H and an exception code."}
  - id: SL/T 812.1 6.2.3.2 bus
    summary: "All devices of a bus share one mode and baud rate, which should be 9600, and there is one master."
    untested: "installation"
  - {id: SL/T 812.1 6.2.3.2 master, summary: "The master has one Modbus exchange open at a time, and may repeat after a timeout."}
  - {id: SL/T 812.1 6.2.3.2 silence, summary: "A sensor sends nothing unasked."}
  - id: SL/T 812.1 6.2.3.2 d
    summary: "RTU frames are parted by 3.5 characters, and one with a gap above 1.5 is discarded."
    not_tested:
      - requirement: "A device waits 3.5 characters after it starts, before it sends."
        because: "it cannot be seen on the link"
      - requirement: "A terminal discards an answer with a gap above 1.5 characters."
        because: "the terminal's cases send no such answer"
  - id: SL/T 812.1 6.2.3.2 g
    summary: "An ASCII frame begins anew at each colon, ends in CR LF, and may have gaps of up to 1 s."
    not_tested:
      - requirement: "A terminal takes a gap above 1 s for an error."
        because: "the terminal's cases send no such answer"
  - id: SL/T 812.1 6.2.3.2 h
    summary: "A sensor answers its own address, and not the broadcast address."
    not_tested:
      - requirement: "No two sensors of a bus have the same address."
        because: "installation"
  - id: SL/T 812.1 6.2.3.3
    summary: "Modbus TCP answers on the connection that asked."
    not_tested:
      - requirement: "A terminal should close the connection when its task is done."
        because: "only the terminal knows when its task is done"
  - id: SL/T 812.1 6.2.3.3 c
    summary: "The port should be 502."
    untested: "the rig names the port"
  - {id: SL/T 812.1 6.2.4.1, summary: "SDI-12 runs at 1200 bit/s in ASCII."}
  - {id: SL/T 812.1 6.2.4.1 a, summary: "A break lasts at least 12 ms."}
  - {id: SL/T 812.1 6.2.4.1 b, summary: "After a break, the line marks for 8.33 ms before an address."}
  - {id: SL/T 812.1 6.2.4.1 c, summary: "An answer begins within 15 ms."}
  - {id: SL/T 812.1 6.2.4.1 d, summary: "A sensor can take a command within 100 ms of a break."}
  - id: SL/T 812.1 6.2.4.1 e
    summary: "The terminal releases the line within 7.5 ms."
    untested: "a UART cannot tell a driven marking line from a released one"
  - id: SL/T 812.1 6.2.4.1 f
    summary: "The sensor releases the line within 7.5 ms."
    not_tested:
      - requirement: "The sensor's driver is off by then."
        because: "a UART cannot tell a driven marking line from a released one"
  - {id: SL/T 812.1 6.2.4.1 g, summary: "Characters are at most 1.66 ms apart."}
  - id: SL/T 812.1 6.2.4.1 h
    summary: "A sensor returns to standby after another address, or 100 ms of marking."
    not_tested:
      - requirement: "In standby the sensor draws little power."
        because: "the bench does not measure current"
  - {id: SL/T 812.1 6.2.4.2, summary: "The terminal sends a break before a new address, and after 87 ms of marking."}
  - id: SL/T 812.1 6.2.4.3
    summary: "The terminal repeats a command that gets no valid answer, at the stated times."
    not_tested:
      - requirement: "The terminal repeats after contention on the bus."
        because: "a UART cannot bring contention about; the damaged answers that it causes are tested"
  - id: SL/T 812.1 6.2.5
    summary: "Radio sensor networks use their own protocols (6.2.5, 7.2.4)."
    untested: "radio layer"
  - id: SL/T 812.1 6.3.1
    summary: "The channel and its interface suit the network and SL 61."
    untested: "physical layer"
  - {id: SL/T 812.1 6.3.2.1, summary: "The link protocol should run over the channel's transport protocol."}
  - id: SL/T 812.1 6.3.2.2
    summary: "Packets are sent in a row and confirmed once; lost ones are asked for by number."
    not_tested:
      - requirement: "In format II, a lost packet is asked for again."
        because: "format II has no NAK"
  - id: SL/T 812.1 6.3.2.2 size
    summary: "The size and spacing of packets suit the channel."
    untested: "no figure is given"
  - id: SL/T 812.1 6.3.2.3
    summary: "The links follow figures 9 and 10, and control follows figure 11 (6.3.2.3, 6.5.2 b)."
    untested: "the cases were written from the text alone, without the figures"
  - {id: SL/T 812.1 6.3.2.4 a, summary: "M1: a report is not confirmed."}
  - {id: SL/T 812.1 6.3.2.4 b, summary: "M2: a sound report is confirmed, an invalid one is not, and the station repeats twice at most."}
  - id: SL/T 812.1 6.3.2.4 b later
    summary: "A message of which a frame failed is sent again at the next communication."
    untested: "the standard does not say when that is, nor how the message is known again"
  - {id: SL/T 812.1 6.3.2.4 c, summary: "M3: one confirmation for all packets, a NAK for each lost one, and two repeats at most."}
  - id: SL/T 812.1 6.3.2.4 d
    summary: "M4: a sound query is answered, an invalid one is not, and a damaged later frame gets NAK."
    not_tested:
      - requirement: "A centre that misses a later frame asks anew twice at most."
        because: "only its first new query is awaited"
  - id: SL/T 812.1 6.3.2.4 e
    summary: "M5: an answer of several packets is treated as in M3."
    not_tested:
      - requirement: "A centre has a packet of an answer sent again twice at most."
        because: "that limit is tested for reports only, under 6.3.2.4 c"
  - {id: SL/T 812.1 6.3.3.1 a, summary: "There is no idle time between the bytes of a frame."}
  - {id: SL/T 812.1 6.3.3.1 b, summary: "The line is idle between frames."}
  - id: SL/T 812.1 6.3.3.2 a
    summary: "The timeout and the idle time suit the channel (6.3.3.1 c, 6.3.3.2 a)."
    untested: "no figure is given: the device file states them"
  - {id: SL/T 812.1 6.3.3.2 b, summary: "No sound answer in time is a timeout."}
  - id: SL/T 812.1 6.3.3.2 c
    summary: "A receiver leaves a new link on which a bad frame comes."
    untested: "leaving cannot be told from staying silent on a serial line; the silence is tested under 7.3.4.2.10 b"
  - id: SL/T 812.1 6.3.3.2 d
    summary: "A centre waits for a report's later packets until it times out."
    not_tested:
      - requirement: "How long the centre waits."
        because: "the standard gives no figure for it"
  - id: SL/T 812.1 6.3.3.2 e
    summary: "A station goes on after ACK, and sends the frame again after NAK."
    not_tested:
      - requirement: "A station leaves the exchange when no reply comes."
        because: "it cannot be seen on the link"
  - id: SL/T 812.1 6.3.3.3
    summary: "The end that began repeats twice at most, and then gives up."
    not_tested:
      - requirement: "After its last repeat, it waits for a new link."
        because: "the standard does not say when that is, nor how the message is known again"
  - id: SL/T 812.1 6.3.3.4 a
    summary: "In half duplex, an exchange ends before the next begins."
    not_tested:
      - requirement: "No new message begins while another awaits its confirmation."
        because: "6.3.3.5 allows that in full duplex, and the device file does not say which the channel is"
  - id: SL/T 812.1 6.3.3.4 b
    summary: "On a one-way channel, a station leaves when it has sent."
    not_tested:
      - requirement: "It leaves a suitable idle time before its next report."
        because: "the standard gives no figure for it"
  - {id: SL/T 812.1 6.3.3.4 c, summary: "The centre should say whether the communication ends."}
  - id: SL/T 812.1 6.3.3.5
    summary: "In full duplex, several exchanges may be open."
    untested: "a permission, which the suites allow for"
  - id: SL/T 812.1 6.4.1
    summary: "IoT channels should use NB-IoT."
    untested: "physical layer"
  - id: SL/T 812.1 6.5.1
    summary: "Control stations have redundant channels."
    untested: "physical layer"
  - id: SL/T 812.1 6.5.2 a
    summary: "Control stations should report in M2 to M5."
    untested: "a control station's reports are tested by slt812/station, under 6.3.2.4"
  - {id: SL/T 812.1 6.5.2 b, summary: "Control is by select, check and execute (选择-返校-执行)."}
  - id: SL/T 812.1 6.5.3
    summary: "Commands should pass through encryption devices."
    untested: "separate equipment, outside the link under test"
  - id: SL/T 812.1 7.1.1
    summary: "The protocol suits the channel and the system (7.1.1, 7.1.2, 7.2.1)."
    untested: "system design"
  - id: SL/T 812.1 7.1.3
    summary: "A control station takes commands and passes them on."
    not_tested:
      - requirement: "The command reaches the station's main controller, and the plant moves."
        because: "the station's own confirmation is all that the link shows"
  - {id: SL/T 812.1 7.1.4, summary: "Only the body is split, and each packet is a whole frame."}
  - {id: SL/T 812.1 7.2.2.2.1, summary: "Modbus data go high byte first."}
  - {id: SL/T 812.1 7.2.2.2.2, summary: "A sensor's address is 1 to 247, and it heeds broadcasts."}
  - {id: SL/T 812.1 7.2.2.2.3, summary: "Function codes are public (1 to 64) or the user's (65 to 72); exceptions have 128 and above."}
  - id: SL/T 812.1 7.2.2.2.4
    summary: "A sensor's registers lie in the range that table 5 gives its field."
    not_tested:
      - requirement: "No register at all lies in another field's range."
        because: "only the first address of each range, and those that the device file names, are tried"
  - {id: SL/T 812.1 7.2.2.2.5, summary: "ASCII frames are checked by LRC and RTU frames by CRC."}
  - id: SL/T 812.1 7.2.2.3
    summary: "Modbus ASCII is 7E1, with the frame of table 7."
    not_tested:
      - requirement: "The character format is 7E1."
        because: "the rig sets the port, and a UART does not see every wrong character format"
  - id: SL/T 812.1 7.2.2.4
    summary: "Modbus RTU is 8E1, with the frame of table 9."
    not_tested:
      - requirement: "The character format is 8E1."
        because: "the rig sets the port, and a UART does not see every wrong character format"
  - {id: SL/T 812.1 7.2.2.5, summary: "Modbus TCP has the header of table 10, whose identifiers the sensor copies."}
  - {id: SL/T 812.1 7.2.3.1, summary: "SDI-12 follows version 1.4 or later."}
  - {id: SL/T 812.1 7.2.3.2, summary: "SDI-12 is 7E1."}
  - {id: SL/T 812.1 7.2.3.3, summary: "SDI-12 characters are printable; a command ends in ! and an answer in CR LF."}
  - {id: SL/T 812.1 7.2.3.4, summary: "An SDI-12 address is a digit or a letter."}
  - id: SL/T 812.1 7.3.2.1
    summary: "An element is an identifier of annex E or F, and its data."
    not_tested:
      - requirement: "An identifier that annexes E and F lack is defined by another part, and does not replace one of theirs."
        because: "left to the other parts of the standard"
  - id: SL/T 812.1 7.3.2.1.3 channel
    summary: "An identifier may be defined to lead its data with a channel number."
    untested: "left to the other parts of the standard"
  - {id: SL/T 812.1 7.3.2.2, summary: "In ASCII, a space follows the identifier and the data."}
  - {id: SL/T 812.1 7.3.2.3.3, summary: "In HEX/BCD, an identifier is a guide and a definition byte, with FF to extend it."}
  - id: SL/T 812.1 7.3.2.3.4
    summary: "Numbers are packed BCD, with FF for minus."
    not_tested:
      - requirement: "A channel address with an odd number of digits is filled up with A."
        because: "it is judged only if the station gives such an address"
  - {id: SL/T 812.1 7.3.2.3.4 a, summary: "A number takes as few digits as it needs."}
  - id: SL/T 812.1 7.3.3.1
    summary: "A body follows table 13 or 14, in the frame's coding (7.3.4.2.9, 7.3.4.3.7)."
    not_tested:
      - requirement: "The bodies of the functions that annex G does not describe, beyond their first fields."
        because: "the standard gives these functions no body"
  - id: SL/T 812.1 7.3.3.2
    summary: "A station's address follows one of two rules."
    not_tested:
      - requirement: "The code of the field or region is the right one, by SL 502 or GB/T 2260."
        because: "it is a matter of administration"
  - id: SL/T 812.1 7.3.3.2 unique
    summary: "Addresses are unique, and 65535 is a broadcast under rule two."
    untested: "administration; no behaviour is given for a broadcast"
  - {id: SL/T 812.1 7.3.3.3.1 range, summary: "A station's serial numbers cycle from 1 to 65535."}
  - {id: SL/T 812.1 7.3.3.3.1 confirmation, summary: "A confirmation has the serial number of what it confirms."}
  - {id: SL/T 812.1 7.3.3.3.1 command, summary: "What a centre begins has serial number 0."}
  - {id: SL/T 812.1 7.3.3.3.1 repeat, summary: "A repeat keeps its serial number."}
  - {id: SL/T 812.1 7.3.3.3.1 packets, summary: "Only a message's first packet has the serial number."}
  - id: SL/T 812.1 7.3.3.3.2
    summary: "The time of sending comes from the clock, as YYMMDDHHmmSS."
    not_tested:
      - requirement: "The clock shows the true time."
        because: "the standard gives no figure for it"
  - {id: SL/T 812.1 7.3.3.3.3, summary: "Serial number and time stand first, without spaces."}
  - {id: SL/T 812.1 7.3.3.3.4, summary: "An address group leads each station's data."}
  - {id: SL/T 812.1 7.3.3.3.5, summary: "The class is that of annex A."}
  - {id: SL/T 812.1 7.3.3.3.6, summary: "Going up, the class follows the address."}
  - id: SL/T 812.1 7.3.3.3.7
    summary: "An observation time leads the data that it dates."
    not_tested:
      - requirement: "Values of different times each stand under their own."
        because: "only the station knows when it measured"
  - {id: SL/T 812.1 7.3.3.3.7 c, summary: "The latest observation time is recent, by the clock that gives the time of sending."}
  - id: SL/T 812.1 7.3.3.3.7 meaning
    summary: "That time is the instant of a value, or the end of its period."
    untested: "only the station knows when it measured"
  - id: SL/T 812.1 7.3.3.3.8
    summary: "Elements follow their observation time, in any order."
    not_tested:
      - requirement: "The elements suit the function and the station's class."
        because: "left to the other parts of the standard"
  - id: SL/T 812.1 7.3.4.1
    summary: "A character has 8 data bits; format II adds even parity."
    not_tested:
      - requirement: "Format I has no parity bit, and format II an even one."
        because: "the rig sets the port, and a UART does not see every wrong character format"
  - {id: SL/T 812.1 7.3.4.2.1, summary: "Format I is all ASCII or all HEX/BCD, high byte first."}
  - {id: SL/T 812.1 7.3.4.2.2, summary: "Format I frames follow tables 18 and 19."}
  - {id: SL/T 812.1 7.3.4.2.3, summary: "The control characters are those of table 20."}
  - {id: SL/T 812.1 7.3.4.2.3 ESC, summary: "ESC keeps a station online for 10 min, after which it goes back to its work mode."}
  - id: SL/T 812.1 7.3.4.2.5
    summary: "Frames carry the agreed password."
    not_tested:
      - requirement: "The initial password is changed once the station has joined."
        because: "it is a matter of administration"
  - {id: SL/T 812.1 7.3.4.2.5 change, summary: "The centre can change the password."}
  - id: SL/T 812.1 7.3.4.2.5 b
    summary: "Under the second rule, the password is a key from an agreed algorithm."
    untested: "the algorithm is not public; such a password is tested as a fixed one"
  - {id: SL/T 812.1 7.3.4.2.6, summary: "The function code is one of annex H, in both formats (7.3.4.3.6)."}
  - id: SL/T 812.1 7.3.4.2.7
    summary: "Four bits give the direction and twelve the length."
    not_tested:
      - requirement: "A body of up to 4095 bytes is taken."
        because: "a system chooses its own packet size (6.3.2.2)"
  - id: SL/T 812.1 7.3.4.2.8
    summary: "After SYN come the number of packets and the packet's own."
    not_tested:
      - requirement: "A message of up to 4095 packets is taken."
        because: "no case does this yet"
  - {id: SL/T 812.1 7.3.4.2.10 a, summary: "The check is a CRC-16, high byte first."}
  - {id: SL/T 812.1 7.3.4.2.10 b, summary: "A frame with a wrong start, length, password, body start, end or check is discarded."}
  - {id: SL/T 812.1 7.3.4.3.1, summary: "Format II is HEX/BCD, low byte first."}
  - {id: SL/T 812.1 7.3.4.3.2, summary: "Format II frames follow table 22."}
  - {id: SL/T 812.1 7.3.4.3.3, summary: "L counts the control field, the address and the user data."}
  - {id: SL/T 812.1 7.3.4.3.4 a, summary: "DIR gives the direction."}
  - id: SL/T 812.1 7.3.4.3.4 b
    summary: "DIV marks a split message, whose DIVS counts down to 1 and is returned."
    not_tested:
      - requirement: "A message of up to 255 packets is taken."
        because: "no case does this yet"
  - {id: SL/T 812.1 7.3.4.3.4 c, summary: "FCB counts down with each repeat, and is returned."}
  - {id: SL/T 812.1 7.3.4.3.4 d, summary: "M gives the link mode."}
  - {id: SL/T 812.1 7.3.4.3.5, summary: "The address field is the station's address."}
  - {id: SL/T 812.1 7.3.4.3.8 a, summary: "AUX is the password and Tp."}
  - id: SL/T 812.1 7.3.4.3.8 c
    summary: "A message older than Tp is discarded, unless Tp is 0."
    not_tested:
      - requirement: "A control command that is older than Tp is discarded."
        because: "the body of table 25 has no time of sending"
  - {id: SL/T 812.1 7.3.4.3.9 a, summary: "The check is a CRC-8."}
  - {id: SL/T 812.1 7.3.4.3.9 b, summary: "A frame with a wrong start, length, check, password or end is discarded."}
  - id: SL/T 812.1 7.5.1
    summary: "Inside a control station, Modbus or DL/T 634.5101 or 5104 should be used."
    untested: "not on this link"
  - id: SL/T 812.1 7.5.2
    summary: "Commands travel in format I or II."
    not_tested:
      - requirement: "One kind of system uses only one of the formats."
        because: "system design"
  - {id: SL/T 812.1 7.5.3.1, summary: "A command's body follows table 25."}
  - id: SL/T 812.1 7.5.3.2.1
    summary: "The first byte counts the objects."
    not_tested:
      - requirement: "With SQ = 1, the objects share one address."
        because: "the standard describes only SQ = 0"
  - id: SL/T 812.1 7.5.3.2.2
    summary: "The cause says control, cancel, their confirmations, the end, or why not."
    not_tested:
      - requirement: "The test bit, and a second byte other than 0."
        because: "the standard does not say what a station does on them"
  - {id: SL/T 812.1 7.5.3.2.3, summary: "The common address is the station's."}
  - {id: SL/T 812.1 7.5.3.2.4, summary: "Three bytes address a point."}
  - {id: SL/T 812.1 7.5.3.2.5 a, summary: "A single command follows table 28."}
  - {id: SL/T 812.1 7.5.3.2.5 b, summary: "A double command follows table 29; its states 0 and 3 are not allowed."}
  - id: SL/T 812.1 7.5.3.2.5 c
    summary: "Point states with quality bits follow tables 30 and 31 (c, d)."
    untested: "no function code is given that carries them"
  - id: SL/T 812.1 7.5.3.2.5 f
    summary: "A setpoint is an I16 or a short float (e, f)."
    not_tested:
      - requirement: "A setpoint as an I16."
        because: "the one function for setpoints, 54H, carries a short float (G.5.2)"
  - id: SL/T 812.1 7.5.3.2.6
    summary: "An optional time tag is six BCD bytes."
    untested: "no case sends a time tag, or calls for one"
  - id: SL/T 812.1 A
    summary: "Station classes (4.3)."
    not_tested:
      - requirement: "The class suits what the station does."
        because: "it is held only to the device file's `class`"
  - id: SL/T 812.1 B
    summary: "The Modbus functions that water monitoring uses (informative)."
    not_tested:
      - requirement: "Function 06H with four bytes, and function 13H."
        because: "they are not in the Modbus specification"
  - {id: SL/T 812.1 C, summary: "The CRC-16 (informative)."}
  - {id: SL/T 812.1 D, summary: "The SDI-12 commands (informative)."}
  - id: SL/T 812.1 E
    summary: "The identifiers of elements, and their longest definitions."
    not_tested:
      - requirement: "Rain above 25.4 mm in 5 min is carried into the next period (note e)."
        because: "no case does this yet"
      - requirement: "A time step of 0 is followed by DRP or DRZ data (note g)."
        because: "the standard gives these functions no body"
  - {id: SL/T 812.1 E values, summary: "An element gives its quantity, in the unit of table E.1."}
  - id: SL/T 812.1 F
    summary: "The parameters of the basic configuration."
    not_tested:
      - requirement: "The station has every parameter of table F.1."
        because: "only 01H, 02H, 03H, 0CH and the `writable_parameters` are demanded"
  - {id: SL/T 812.1 G.3.2, summary: "After ESC, an idle station sends keep-alives every 1 to 255 s with its last serial number; they get no answer."}
  - {id: SL/T 812.1 G.3.3, summary: "The test report, 30H."}
  - id: SL/T 812.1 G.3.3 storage
    summary: "The centre keeps test reports in a database of their own."
    untested: "not seen on the link"
  - id: SL/T 812.1 G.3.4
    summary: "The timed report, 32H, with the supply voltage."
    not_tested:
      - requirement: "It comes at the set interval, with the station's status and alarms."
        because: "this part defines no parameter for the interval, and table G.12 has no status"
  - {id: SL/T 812.1 G.3.5, summary: "The query for real-time data, 37H."}
  - {id: SL/T 812.1 G.3.6, summary: "The query for the software version, 45H."}
  - {id: SL/T 812.1 G.3.7, summary: "The query for the clock, 51H."}
  - {id: SL/T 812.1 G.3.8, summary: "Reading the basic configuration, 41H."}
  - {id: SL/T 812.1 G.3.8 self-report, summary: "A station reports the parameters that were changed on site, and only those."}
  - id: SL/T 812.1 G.3.9
    summary: "Factory settings, 48H, are restored after the final confirmation."
    not_tested:
      - requirement: "Every parameter returns to its factory value."
        because: "the factory values are not known, so one written parameter is seen to change"
  - {id: SL/T 812.1 G.3.10, summary: "The password, 49H, changes after the final confirmation, and the centre reads it back."}
  - {id: SL/T 812.1 G.3.11, summary: "Setting the clock, 4AH; beyond 5 min it is set twice."}
  - id: SL/T 812.1 G.3.12
    summary: "Writing the basic configuration, 40H."
    not_tested:
      - requirement: "A new channel, work mode or choice of elements takes effect."
        because: "a station that took them could be lost to the bench, so they are only read back"
  - {id: SL/T 812.1 G.3.12 address, summary: "A new address holds only after the exchange."}
  - id: SL/T 812.1 G.5.1
    summary: "Single and double commands, 52H and 53H."
    not_tested:
      - requirement: "Several points are operated by one command."
        because: "such a command is only selected and cancelled"
  - id: SL/T 812.1 G.5.2
    summary: "The setpoint command, 54H."
    not_tested:
      - requirement: "Several setpoints go in one command."
        because: "no case does this yet"
  - id: SL/T 812.1 H
    summary: "Function codes."
    not_tested:
      - requirement: "47H needs an identifier."
        because: "a station that obeyed would lose its stored data, which cannot be put back"
      - requirement: "What 31H, 35H, 38H, 39H, 42H, 43H, 46H, 47H and 4BH to 50H carry or do."
        because: "the standard gives these functions no body"
