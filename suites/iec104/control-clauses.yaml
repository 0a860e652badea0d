# What is asked of the controlling station. Written without the standard's text, so each requirement is cited by its topic.
format: 1
standard: IEC 60870-5-104, the controlling station
standard_zh: IEC 60870-5-104 控制站
clauses:
  - {id: IEC 104 control APCI, summary: "An APDU is 68H, a length of at most 253, and a control field in the I, S or U format, in a TCP stream.", summary_zh: APDU 在 TCP 流中传输，由 68H、不超过 253 的长度和 I、S 或 U 格式的控制域组成。}
  - {id: IEC 104 control STARTDT, summary: "It sends STARTDT, and no I frame until that is confirmed.", summary_zh: 先发送 STARTDT，得到确认之前不发送 I 帧。}
  - {id: IEC 104 control TESTFR, summary: "Either end may send TESTFR, and the other confirms it.", summary_zh: 任一方均可发送 TESTFR，由对方确认。}
  - {id: IEC 104 control numbers, summary: Both sequence numbers begin at 0 on each connection., summary_zh: 每个连接的发送序号和接收序号均从 0 开始。}
  - {id: IEC 104 control sequence errors, summary: A wrong send or receive number closes the connection., summary_zh: 发送序号或接收序号错误时关闭连接。}
  - {id: IEC 104 control w, summary: A receiver acknowledges after w I frames at the latest., summary_zh: 接收方最迟在收到 w 个 I 帧后确认。}
  - {id: IEC 104 control t1, summary: "An I frame, a STARTDT or a test that is not confirmed within t1 closes the connection.", summary_zh: I 帧、STARTDT 或测试帧在 t1 内未被确认时关闭连接。}
  - {id: IEC 104 control t2, summary: "Without data to send, a receiver acknowledges within t2.", summary_zh: 无数据可发时，接收方在 t2 内确认。}
  - {id: IEC 104 control t3, summary: A test is sent when nothing has been received for t3., summary_zh: t3 内未收到任何帧时发送测试帧。}
  - {id: IEC 104 control interrogation, summary: A new connection is followed by a station interrogation., summary_zh: 建立连接后发起总召唤。}
  - id: IEC 104 control other functions
    summary: t0, k, the wrap of the numbers, STOPDT, commands, clock synchronisation, and what it makes of the data.
    summary_zh: t0、k、序号回绕、STOPDT、命令、时钟同步，以及对数据的处理。
    untested: not covered by this suite
    untested_zh: 本套件未涵盖
