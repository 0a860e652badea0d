# What goes wrong with ports, connections and a rig's programs.

# The operating system's commonest causes
"os error {number}": "系统错误{number}"
"{cause} (os error {number})": "{cause}（系统错误{number}）"
No such file or directory: 文件或目录不存在
No such device: 设备不存在
No such device or address: 设备或地址不存在
Permission denied: 权限不足
Device or resource busy: 设备或资源被占用
Input/output error: 输入输出错误
Is a directory: 这是一个目录
No space left on device: 磁盘空间不足
Broken pipe: 管道已断开
Connection refused: 连接被拒绝
Connection reset by peer: 连接被对方重置
connection timed out: 连接超时
Address already in use: 地址已被占用
Network is unreachable: 网络不可达
No route to host: 没有到主机的路由
Not a typewriter: 不是终端设备
"exit status: {code}": "退出码{code}"
"signal: {number}": "信号{number}"

# Ports and sockets
"the rig says `echo: true`, but what we sent did not come back: remove that key, or check the adapter": "测试台文件写有 `echo: true`，但发出的数据没有返回：请删除该键，或检查适配器"
it was closed: 已被关闭
Windows has none; use a virtual COM pair, with paced=false: Windows 没有伪终端；请使用虚拟串口对，并加 paced=false
its driver has lost bytes that came too fast for it: 数据到达过快，驱动程序丢失了字节
it took only a part of a write: 只写入了一部分
it takes no more bytes: 无法再写入字节
only a serial link has breaks: 只有串行链路才有中断信号
the rig lacks this link: 测试台没有该链路
the rig has no way to restart the device: 测试台无法重启设备
"the handshake was not finished within {a}": "握手未在{a}内完成"
stop the program that has that port, or choose another: 请停止占用该端口的程序，或另选端口
choose a port from 1024 up, or grant CAP_NET_BIND_SERVICE: 请选择 1024 及以上的端口，或授予 CAP_NET_BIND_SERVICE 权限
name an address of this machine: 请给出本机的地址
"cannot listen on {=a} ({error}): {b}": "无法在{a}上监听（{error}）：{b}"
"more than the limit of {a} connections are open on {=url}: check what is connecting": "{url}上打开的连接超过{a}个的上限：请检查是什么在连接"
forgotten for a newer peer: 已被较新的对端取代
no such connection: 没有该连接
"cannot connect to {=address} ({error}): check the address, and that the device is on and listening": "无法连接到{address}（{error}）：请检查地址，并确认设备已上电且正在监听"
check that the adapter is plugged in; `wirecheck ports` lists them: 请检查适配器是否已插好；`wirecheck ports` 可列出全部串口
join the group that owns it (often dialout), and log in again: 请加入该串口所属的用户组（通常是 dialout），然后重新登录
"it is in use or gone: close the other program that has it open": 串口被占用或已拔出：请关闭正在使用它的其他程序
check that it is a serial port, and that it can do this baud rate and frame: 请确认这是串口，且支持该波特率和字符格式
"cannot open {=a} ({error}): {b}": "无法打开{a}（{error}）：{b}"
"only `run` acquires a labgrid place: name the port's URL": 只有 `run` 会占用 labgrid 工位：请直接给出串口的 URL
a lockstep:// link is for `run` and `explore`: lockstep:// 链路只用于 `run` 和 `explore`
a rig's links are either all virtual:// or all real: 测试台的链路应全部为 virtual:// 或全部为真实链路
it is in use by another run: 正被另一次运行占用
check that the server runs, that RFC 2217 is on, and that nobody else has the port: 请确认服务器正在运行、已启用 RFC 2217，且端口未被他人占用
"cannot open the serial server {=a} ({error}): {b}": "无法打开串口服务器{a}（{error}）：{b}"
the name has no address: 该名称没有对应的地址
a serial server cannot send one character with the wrong parity: 串口服务器无法单独发送奇偶校验错误的字符
has suspended us and does not resume: 暂停了发送且不再恢复
does not answer RFC 2217 commands: 不响应 RFC 2217 命令
"the server {what}": "服务器{what}"
the server hung up: 服务器断开了连接
the server refuses RFC 2217: 服务器拒绝 RFC 2217
the server refuses binary data: 服务器拒绝二进制数据
"{error}, saying \"{=words}\"": "{error}，并返回“{words}”"
data bits: 数据位
stop bits: 停止位
baud rate: 波特率
"its port does not take the {what} of {a} {format}": "其串口不支持{a} {format}中的{what}"
"{=a} stopped working ({error}): check that it is still plugged in": "{a}已停止工作（{error}）：请检查它是否仍然插着"
the peer reads nothing: 对端不读取数据
"cannot make a pseudo-terminal at {=a} ({error}): name a free path": "无法在{a}创建伪终端（{error}）：请给出未被占用的路径"
a serial link has no connections: 串行链路没有连接
the simulator does not listen on that port: 模拟器未在该端口监听
"the simulator lets no time pass: check the device file for a time of zero": 模拟器的时间停滞不前：请检查设备文件中是否有为零的时间

# TLS and DTLS
"the identity `{a}` is not the link's": "身份标识 `{a}` 与链路的不符"
"DTLS failed ({error})": "DTLS 失败（{error}）"
"DTLS failed: the peer does not seem to speak DTLS": DTLS 失败：对端似乎未使用 DTLS
"link `{a}`, {=key}: {why}": "链路 `{a}` 的{key}：{why}"
its text: 其文本
"`{name}`: cannot read {origin} ({error})": "`{name}`：无法读取{origin}（{error}）"
"`{name}`: {origin} holds none in PEM form, without a passphrase": "`{name}`：{origin}中没有不带口令的 PEM 格式内容"
"`certificate` and `key` cannot be used together: {error}": "`certificate` 与 `key` 不配套：{error}"
"`{name}` is no server name": "`{name}` 不是服务器名称"
a link that listens needs `certificate` and `key`: 监听的链路需要 `certificate` 和 `key`
the peer does not seem to speak TLS: 对端似乎未使用 TLS
the peer refuses our certificate; give it the CA, and use a host that the certificate names: 对端拒绝测试方的证书；请向其提供 CA 证书，并使用证书中列出的主机名
the link's `ca` demands a client certificate: 链路的 `ca` 要求客户端证书
it takes TLS 1.2 or 1.3, with ECDHE and an AEAD cipher: 须使用 TLS 1.2 或 1.3，以及 ECDHE 和 AEAD 密码套件
"TLS failed ({error})": "TLS 失败（{error}）"

# Actions
"a case has started more than the limit of {a} programs": "一个用例启动的程序超过{a}个的上限"
"cannot run `{program}` for the action `{name}` ({error}): correct the rig": "无法为动作 `{name}` 运行 `{program}`（{error}）：请修改测试台文件"
"the program of the action `{name}` ended with {status}": "动作 `{name}` 的程序已结束，{status}"
"not held against the device: {reason}": "不计为设备的问题：{reason}"
then press Enter: 完成后按回车键
"OPERATOR at {=bench}: {text}": "请操作员在{bench}上操作：{text}"

# Lock-step programs
"({a} earlier bytes are left out)": "（略去此前的{a}字节）"
characters in hex with spaces between, like `tx 11 03`: 以空格分隔的十六进制字符，如 `tx 11 03`
whole nanoseconds, like `at 546875`: 整数纳秒，如 `at 546875`
whole nanoseconds and a level, like `edge 546875 0`: 整数纳秒和电平，如 `edge 546875 0`
the rig has no lockstep:// link: 测试台没有 lockstep:// 链路
it has no pipes: 没有管道
"ended with {status}": "已结束，{status}"
closed its output: 关闭了输出
the link has no baud rate: 链路没有波特率
"{exit} while it was starting": "在启动期间{exit}"
"cannot be run ({error}): correct `command`, where a program beside the rig is `./NAME`": "无法运行（{error}）：请修改 `command`，测试台文件旁的程序应写作 `./NAME`"
say `ready`: 输出 `ready`
did not begin with `ready characters` or `ready edges`: 未以 `ready characters` 或 `ready edges` 开始
"the lock-step program is at fault: `{a}` {what}": "锁步程序有误：`{a}`{what}"
"the last line that we ignored was {=a}": "最后一个被忽略的行是{a}"
"it reported {=summary} at {=source}": "程序在{source}报告了{summary}"
"the program reported a fault at {=source}, in {=frames}: {=summary}": "程序在{source}报告故障，调用栈为{frames}：{summary}"
"the program reported a fault at {=source}: {=summary}": "程序在{source}报告故障：{summary}"
Raises no alarm of its own: 程序自身不报告故障
"at the end of its input, the program {ending}": "输入结束时，程序{ending}"
Exits with status 0 at the end of the run: 运行结束时以状态 0 退出
"its log ends with {=a}": "其日志的末尾是{a}"
it must flush its output, and a slow one needs a longer `timeout` in the rig's link: 程序须及时刷新输出；程序较慢时请加大测试台链路的 `timeout`
"did not {awaited} within {a} of real time ({advice})": "在实际时间{a}内未{awaited}（{advice}）"
"printed a line longer than the limit of {a} KiB": "输出的一行超过{a} KiB 的上限"
"had not answered when {a}": "在{a}时尚未应答"
"printed more than the limit of {a} lines, and did not {awaited}": "输出超过{a}行的上限，仍未{awaited}"
"said {=a}, where the protocol has {form}": "输出了{a}，而协议规定为{form}"
answer `run` with `at`: 以 `at` 应答 `run`
said `ready` a second time: 再次输出了 `ready`
"floods the line, with more than the limit of {a} characters waiting to go out": "发送过多，等待发出的字符超过{a}个的上限"
"turned time back, with `at {said}` after `at {before}`": "使时间倒退：`at {before}` 之后输出了 `at {said}`"
"answered `run {asked}` with `at {said}`, which overshoots by more than {overshoot}": "以 `at {said}` 应答 `run {asked}`，超出量大于{overshoot}"
"lets no time pass, and stopped early more than {a} times within one character, last with `at {said}`": "使时间停滞，在一个字符内提前停止超过{a}次，最后一次为 `at {said}`"

# labgrid
"cannot run {=program} ({error}); install labgrid, or name it under `client`": "无法运行{program}（{error}）；请安装 labgrid，或在 `client` 中指定它"
labgrid-client did not finish in a minute: labgrid-client 未在一分钟内结束
"the labgrid place {=a} cannot be used: {error}": "无法使用 labgrid 工位{a}：{error}"
labgrid-client did not say which place that is: labgrid-client 未说明是哪个工位
"there is no place of that name or alias, only one called {=name}": "没有该名称或别名的工位，只有名为{name}的工位"
"`labgrid-client who` shows if it is held": "`labgrid-client who` 可显示它是否被占用"
"no serial port for {=url} ({error})": "{url}没有对应的串口（{error}）"
"its power switch does not work ({error})": "其电源开关不起作用（{error}）"
"run `labgrid-client -p {place} release`": "请运行 `labgrid-client -p {place} release`"
"warning: the place {=place} may still be held ({error}): {a}": "警告：工位{place}可能仍被占用（{error}）：{a}"
its exporter does not serve the port; see the exporter's log: 其 exporter 未提供该串口；请查看 exporter 的日志

# The forms of a lock-step program's lines
"`ready characters` or `ready edges`": "`ready characters` 或 `ready edges`"
"`line 0`, `line 1` or `line z`": "`line 0`、`line 1` 或 `line z`"
"cannot listen on {=a} ({error})": "无法在{a}上监听（{error}）"
"cannot connect to {=address} ({error})": "无法连接到{address}（{error}）"
check the address, and that the device is on and listening: 请检查地址，并确认设备已上电且正在监听
"cannot open {=a} ({error})": "无法打开{a}（{error}）"
"cannot open the serial server {=a} ({error})": "无法打开串口服务器{a}（{error}）"
"{=a} stopped working ({error})": "{a}已停止工作（{error}）"
check that it is still plugged in: 请检查它是否仍然插着
