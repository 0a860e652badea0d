format: 1
standard: Qingzhi meter communication protocol (青智仪表 Modbus RTU 通讯规约)
clauses:
  - {id: Qingzhi overview, summary: The protocol is Modbus RTU.}
  - {id: Qingzhi 1, summary: "A character has a start bit, eight data bits and a stop bit."}
  - {id: Qingzhi 2, summary: "Words travel high byte first, and longs and floats high word first; byte data take one register."}
  - {id: Qingzhi 3.1.1, summary: 03H asks for registers from a start address.}
  - {id: Qingzhi 3.1.2, summary: Its answer has a byte count and the registers.}
  - {id: Qingzhi 3.1.3, summary: A wrong start address or number of registers gets 83H and code 02H.}
  - {id: Qingzhi 3.2.1, summary: "06H writes one word, and is echoed."}
  - {id: Qingzhi 3.2.2, summary: "16H or 10H writes a byte, an integer, a long or a float, and is answered with the address and number."}
  - {id: Qingzhi 3.2.3, summary: "A write with a wrong address or wrong data gets 96H, 90H or 86H and code 03H."}
  - {id: Qingzhi 4, summary: The baud rate is one of 300 to 9600., untested: it is set on the meter; a run uses the rig's}
  - {id: Qingzhi 5, summary: A meter has one address.}
  - {id: Qingzhi 6, summary: "The functions are 03H, 06H, 10H and 16H."}
  - {id: Qingzhi 7, summary: A CRC covers the frame from its first byte.}
  - {id: Qingzhi annex A, summary: Floats are IEEE 754 single precision.}
  - {id: Qingzhi annex E, summary: Connectors and cables., untested: physical layer}
