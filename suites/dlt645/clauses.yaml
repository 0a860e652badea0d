# Written from public implementations, without the standard's text. A requirement is cited by its topic unless they agree on its number.
format: 1
standard: DL/T 645-2007 多功能电能表通信协议
clauses:
  - {id: DL/T 645 physical layer, summary: The infrared and RS-485 interfaces., summary_zh: 红外和 RS-485 接口。, untested: physical layer, untested_zh: 物理层}
  - {id: DL/T 645 frame, summary: "A frame is 68H, the address, 68H, a control code, a length, data, a checksum and 16H.", summary_zh: 帧由 68H、地址域、68H、控制码、长度、数据域、校验码和 16H 组成。}
  - {id: DL/T 645 address, summary: "Each meter has an address of 12 BCD digits, sent low byte first, and answers only to that.", summary_zh: 每块表有 12 位 BCD 码地址，低字节在前，只应答本表地址。}
  - {id: DL/T 645 wildcards, summary: In a read the high bytes of the address may be AAH; the answer has the whole address., summary_zh: 读表时地址高位可补 AAH（缩位寻址），应答帧返回实际地址。}
  - {id: DL/T 645 broadcast address, summary: "999999999999H is for broadcast commands only, which are not answered.", summary_zh: 999999999999H 只用于广播命令，广播命令不应答。}
  - {id: DL/T 645 control code, summary: "The control code has the direction, an error bit, a bit for more frames, and the function.", summary_zh: 控制码含传送方向、异常标志、后续帧标志和功能码。}
  - {id: DL/T 645 length, summary: The data field of a read has at most 200 bytes., summary_zh: 读数据时数据域不超过 200 字节。}
  - {id: DL/T 645 data field, summary: "33H is added to each byte of the data field, and values go low byte first.", summary_zh: 数据域按字节加 33H，数据项低字节在前。}
  - {id: DL/T 645 checksum, summary: A frame whose sum is wrong is dropped without an answer., summary_zh: 校验码错误的帧予以放弃，不予应答。}
  - {id: DL/T 645 parity, summary: A frame with a byte whose parity is not even is dropped without an answer., summary_zh: 字节偶校验错误的帧予以放弃，不予应答。}
  - {id: DL/T 645 wake-up, summary: The master sends four bytes FEH before a frame to wake the receiver., summary_zh: 主站在帧前发送 4 个 FEH 以唤醒接收方。}
  - {id: DL/T 645 5.3.3 delay, summary: An answer begins from 20 to 500 ms after the request., summary_zh: 响应延时为 20 ms 至 500 ms。}
  - {id: DL/T 645 5.3.3 gap, summary: The pause between two bytes is at most 500 ms., summary_zh: 字节之间停顿时间不超过 500 ms。}
  - {id: DL/T 645 read, summary: 11H is answered by 91H with the data identifier and the value., summary_zh: 读数据 11H 以 91H 应答，含数据标识和数据。}
  - {id: DL/T 645 follow-up, summary: "B1H says that more follows; 12H asks for it, and B2H or 92H gives it with the frame's number.", summary_zh: B1H 表示有后续数据；12H 读后续数据，以 B2H 或 92H 应答并带帧序号。}
  - {id: DL/T 645 read address, summary: 13H to the address of six AAH is answered by 93H with the meter's address., summary_zh: 向 6 个 AAH 的地址发送 13H，以 93H 返回通信地址。}
  - {id: DL/T 645 write, summary: "14H carries the data identifier, a password, an operator's code and the value; 94H without data confirms it.", summary_zh: 写数据 14H 含数据标识、密码、操作者代码和数据，以无数据域的 94H 确认。}
  - {id: DL/T 645 error answer, summary: What cannot be done is answered with the error bit and one error word., summary_zh: 无法执行的命令以异常标志和一个错误信息字应答。}
  - {id: DL/T 645 error word, summary: "Bit 1 of the error word is no requested data, and bit 2 a wrong password.", summary_zh: 错误信息字 Bit1 为无请求数据，Bit2 为密码错/未授权。}
  - {id: DL/T 645 broadcast time, summary: "08H to the broadcast address sets the clock, and is not answered.", summary_zh: 向广播地址发送 08H 校准时钟，不应答。}
  - id: DL/T 645 other commands
    summary: Writing the address, freezing, changing the rate or a password, and clearing.
    summary_zh: 写通信地址、冻结、更改通信速率、修改密码和各项清零。
    untested: not covered by this suite
    untested_zh: 本套件未涵盖
