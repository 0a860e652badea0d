# A line driver's enable pin
Switches its driver on before its first start bit: 在第一个起始位之前使能驱动器
Keeps its driver on until its last stop bit has ended: 驱动器保持使能至最后一个停止位结束
Switches its driver off before the other side may send: 在对方可以发送之前关闭驱动器
Switches its driver on only to send: 仅在发送时使能驱动器
Driver on: 驱动器使能
"had the driver on for {length} and sent nothing": "驱动器使能了{length}，但未发送数据"
"had the driver on for {length} and sent nothing, while the other side did": "驱动器使能了{length}且未发送数据，而此时对方正在发送"
"released the driver {early} before its last stop bit ended": "在最后一个停止位结束前{early}关闭了驱动器"
"released the driver {held} after its last stop bit ended; the limit is {limit}": "在最后一个停止位结束后{held}才关闭驱动器；限值为{limit}"
"still had the driver on {held} after its last stop bit ended; the limit is {limit}": "最后一个停止位结束{held}后驱动器仍处于使能状态；限值为{limit}"
"switched the driver on {late} after its first start bit began": "在第一个起始位开始后{late}才使能驱动器"
sent with the driver off, which nobody can hear: 发送时驱动器未使能，对方无法收到
the time from the driver's switching on to the first start bit: 驱动器使能至第一个起始位的时间
the time from the last stop bit to the driver's release: 最后一个停止位至驱动器关闭的时间
"the enable pin changes more than the limit of {limit} times": "使能引脚的跳变超过{limit}次的上限"
"the enable pin {name}, which is that of no role that is judged": "使能引脚{name}，它不属于任何被判定的角色"
"--enable takes a logic analyser's capture": "--enable 只用于逻辑分析仪的捕获文件"

# Emulators
by the emulator's clock, it would pass: 按仿真器的时钟，本可通过
"by the emulator's clock: {reason}": "按仿真器的时钟：{reason}"
"the emulator's times cannot be trusted: {why}": "仿真器的时间不可信：{why}"
"the emulator's instruction times leave {doubt} in doubt, which takes hardware to decide": "仿真器的指令时间有{doubt}的不确定度，须用硬件判定"
lock-step, exact but for the doubt that the program states; no hardware took part: 锁步运行，除程序声明的不确定度外时间是精确的；没有硬件参与
"the lock-step program `{name}` cannot go on: {why}": "锁步程序 `{name}` 无法继续：{why}"

# Connections
"floods its connections, past the limit of {count} lines or {size} MiB in a second": "在连接上发送过多数据，超过每秒{count}行或{size} MiB 的上限"
"holds more than the limit of {limit} connections open": "打开的连接超过{limit}个的上限"
"named the link {link}, which is not one of that kind among {names}": "使用了链路{link}，但{names}中没有这一类型的该链路"
"opened a connection on the link {link}, where wirecheck dials": "在链路{link}上发起了连接，而该链路应由 wirecheck 发起连接"
"opened the connection {number}, where its next number is an even one above {last}": "打开了连接{number}，而下一个编号应为大于{last}的偶数"
"said `tx`, but the rig gives it no serial link": "输出了 `tx`，但测试台没有给它串行链路"
"sent a segment longer than the limit of {limit} bytes": "发送的报文段超过{limit}字节的上限"
"used the connection {number}, which was never opened": "使用了从未打开的连接{number}"
"lets no time pass, and stops again and again with `at {said}`": "不让时间前进，反复以 `at {said}` 停止"
"it dials the port {port}, and no lockstep:// link of the rig has `port={port}`": "本用例要连接端口{port}，但测试台没有带 `port={port}` 的 lockstep:// 链路"
"`enable 0` or `enable 1`": "`enable 0` 或 `enable 1`"
a link and characters in hex, like `on meter tx 11 03`: 链路名和十六进制字符，如 `on meter tx 11 03`
a number and a link, like `open 2 main`: 编号和链路名，如 `open 2 main`
a number and bytes in hex, like `data 2 11 03`: 编号和十六进制字节，如 `data 2 11 03`
a number, like `close 2`: 编号，如 `close 2`
whole nanoseconds up to one second, like `doubt 20000`: 不超过一秒的整数纳秒，如 `doubt 20000`

# Lock-step rigs
a port, like 502: 端口号，如 502
program or wirecheck: program 或 wirecheck
tcp or udp: tcp 或 udp
"`port` and `dials` go with `transport`": "`port` 和 `dials` 须与 `transport` 一起使用"
"`transport`, `port` and `dials` go with lockstep://": "`transport`、`port` 和 `dials` 只用于 lockstep://"
a lockstep:// link has no TLS or DTLS: lockstep:// 链路不支持 TLS 或 DTLS
a rig with a lockstep:// link has no other kind, since it keeps its own time: lockstep:// 链路使用自己的时间，测试台不能再有其他类型的链路
add `dials=program` or `dials=wirecheck` to the URL: 请在 URL 中加上 `dials=program` 或 `dials=wirecheck`
give `command`, `env`, `startup` and `timeout` in one of them: 请只在其中一条链路中给出 `command`、`env`、`startup` 和 `timeout`
leave it out, or let the rig start the program on ordinary sockets, under `program`: 请删除该项，或用 `program` 让测试台在普通套接字上启动程序
the lockstep:// links of a rig lead to one program: 一个测试台的各条 lockstep:// 链路通向同一个程序
the suite's own link is serial, so it does not say who dials: 测试集自己的链路是串行的，未说明由哪一方发起连接
"would run without {library}, which `LD_PRELOAD` names and which is not there: build it, or correct the path": "将在没有{library}的情况下运行：`LD_PRELOAD` 指定的这个文件不存在，请先构建或更正路径"

# A rig's program on ordinary sockets
"the rig's program `{name}` {what}": "测试台的程序 `{name}`{what}"
the rig's program has: 测试台的程序
"did not listen at {address} within its `timeout` of {timeout}": "未在 `timeout` 规定的{timeout}内监听{address}"
"did not print `{text}` within its `timeout` of {timeout}": "未在 `timeout` 规定的{timeout}内输出 `{text}`"
"something listens at {address} before the rig's program is started: end it, or choose another port": "测试台的程序启动前已有其他程序监听{address}：请结束它，或改用其他端口"
"cannot make a temporary folder for the program: {error}": "无法为程序创建临时文件夹：{error}"
"`program` goes with ordinary ports and sockets; a lockstep:// link has its own `command`": "`program` 只用于普通端口和套接字；lockstep:// 链路有自己的 `command`"
"`program` needs a `command`": "`program` 需要 `command`"
"`ready` is the text that the program prints, and cannot be empty": "`ready` 是程序输出的文本，不能为空"
a rig with a `program` has no action `power-cycle`, since it restarts that: 有 `program` 的测试台不设 `power-cycle` 动作，因为它会重启该程序

# Runs in real time
"{duration}, in real time, if the device answers as promptly as the simulator": "{duration}（实际时间，假定设备响应与模拟器一样快）"
"now in the case {id}": "正在执行用例{id}"
