# Punctuation, times, and the words of the judge and the engine. Its terms hold where a standard has none of its own.

# Punctuation
"{a}; {b}": "{a}；{b}"
"{a}: {b}": "{a}：{b}"
"{a}. {b}": "{a}。{b}"
"{a}, or {b}": "{a}，或{b}"
"{a}, {b}": "{a}，{b}"
"{a} or {b}": "{a}或{b}"
"{a}  or  {b}": "{a}  或  {b}"
"{a} and {b}": "{a}和{b}"
"{a} ({b})": "{a}（{b}）"
"({a})": "（{a}）"
"{a} ... ({count} in all)": "{a}…（共{count}项）"
"... ({count} in all)": "…（共{count}项）"
"({count} bytes)": "（{count}字节）"
"{=text} ... ({count} bytes)": "{text}…（{count}字节）"

# Times and counts
"{from} to {to} ns": "{from}～{to} ns"
"{from} to {to} µs": "{from}～{to} µs"
"{from} to {to} ms": "{from}～{to} ms"
"{from} to {to} s": "{from}～{to} s"
"{from} to {to} min": "{from}～{to} min"
"{from} to {to} {unit}": "{from}～{to} {unit}"
"at least {min}": "不小于{min}"
"at most {max}": "不大于{max}"
any time: 不限
once: 1 次
twice: 2 次
"{count} times": "{count}次"

# Values
none: 无
nothing: 无
set: "1"
clear: "0"
empty: 空
missing: 缺失
absent: 无
frame: 帧
break: 中断信号
stray: 多余字节
opened: 连接建立
closed: 连接关闭
connected: 连接建立
"{bytes} (stray)": "{bytes}（多余字节）"
(break): （中断信号）
(connected): （连接建立）
(closed): （连接关闭）
silence: 静默
frames: 帧
breaks: 中断信号
strays: 多余字节
"byte {offset}": "字节{offset}"
a parity error: 奇偶校验错误
a framing error: 帧格式错误（停止位）
a parity or framing error: 奇偶校验错误或帧格式错误

# Fields that several protocols have
address: 地址
function: 功能码
type: 类型
kind: 类别
code: 代码
data: 数据
value: 值
values: 数值
count: 个数
length: 长度
size: 长度
payload: 负载
body: 正文
checksum: 校验码
crc: CRC
lrc: LRC
fcs: FCS
version: 版本
password: 密码
command: 命令
id: 标识
name: 名称
status: 状态
time: 时间
parity: 奇偶校验
unreadable: 无法解析
number: 序号
unit: 单位
port: 端口
model: 型号
range: 取值范围
structure: 结构
characters: 字符
padding: 填充
object: 对象
objects: 对象
parameter: 参数

# Roles and kinds of link
master: 主站
slave: 从站
client: 客户端
server: 服务器
sensor: 传感器
recorder: 数据记录仪
station: 遥测站
centre: 中心站
terminal: 终端
platform: 平台
gateway: 网关
sender: 发送端
receiver: 接收端
host: 上位机
device: 被测设备
simulator: 模拟器
serial: 串行链路
pseudo-terminal: 伪终端
paced-pseudo-terminal: 按波特率传输的伪终端
unpaced-serial: 不按波特率传输的串口
tcp: TCP
udp: UDP

# Skips
"not-applicable: {why}": "不适用：{why}"
"rig-cannot: {why}": "测试台不具备条件：{why}"
"not-allowed: {why}": "未允许写入：{why}"
"not run, since {a}": "未执行，因为{a}"
it changes the device, which takes --allow-writes: 该用例会改变设备状态，须加 --allow-writes
a line on which characters take time: 字符传输占用时间的线路
a line with parity that we can spoil: 可注入奇偶校验错误的线路
a real break: 真实的中断信号
to see a break's edges, as a logic analyser does: 像逻辑分析仪那样观测中断信号的边沿
TLS or DTLS: TLS 或 DTLS
a logic analyser's capture: 逻辑分析仪的捕获文件
connections: 面向连接的链路
"it needs {what}, which this {a} link does not offer": "需要{what}，而本链路（{a}）不具备"
no stray bytes were seen: 未见多余字节
"the device sent no {a} that this rule concerns": "设备未发送与本规则有关的{a}"
"judged on {count} {what}": "已判定{count}个{what}"
"judged on {count} frames": "已判定{count}帧"
"(in {broken} of {count} {what})": "（{count}个{what}中有{broken}个）"
"{reason} (in {broken} of {count} frame)": "{reason}（{count}帧中有{broken}帧如此）"
"{reason} (in {broken} of {count} frames)": "{reason}（{count}帧中有{broken}帧如此）"
"{reason} (in {broken} of {count} {what})": "{reason}（{count}个{what}中有{broken}个如此）"
"it needs {what}, which this serial link does not offer": "需要{what}，而本链路（串行链路）不具备"

# What was seen, against what was expected
"expected {a}": "应为{a}"
expected silence: 应保持静默
"expected silence for {length}": "应在{length}内保持静默"
"expected nothing of the kind for {length}": "{length}内不应出现此类帧"
expected the connection to be closed: 应关闭连接
expected a connection: 应建立连接
expected a frame: 应收到一帧
expected a break: 应收到中断信号
expected no repeat: 不应重发
expected no change: 应保持不变
"expected it to be repeated {times}": "应重发{times}"
"expected it to be repeated at least {times}": "应至少重发{times}"
"received {a}": "收到{a}"
"received {a} after {b}": "{b}后收到{a}"
"received {a} after {b}; expected {wanted} for {length}": "{b}后收到{a}；{length}内应为{wanted}"
"received {a} after {b}; expected silence for {length}": "{b}后收到{a}；应在{length}内保持静默"
"received {a} after {b}; expected nothing of the kind for {length}": "{b}后收到{a}；{length}内不应出现此类帧"
"the {name} holds {what}": "{name}中是{what}"
"the frame has no {name}": "帧中没有{name}"
"the number of {name} is {a}; expected {b}": "{name}的个数为{a}，应为{b}"
"the {name} is {a}; expected {b}": "{name}为{a}，应为{b}"
"the {name} flag is {a}; expected {b}": "{name}为{a}，应为{b}"
"the {name} are {a}; expected {b}": "{name}为{a}，应为{b}"
"`fields` takes a map": "`fields` 应为映射"
"these fields make no frame: {error}": "这些字段无法组成一帧：{error}"
"a damaged frame: {a}": "损坏的帧：{a}"
"no {=a} frame: {error}": "不是{a}帧的数据：{error}"
"the suite cannot go on: {error}": "测试集无法继续：{error}"
a frame is longer than the limit of 1 MiB: 帧长超过 1 MiB 的上限
"where `{a}`": "满足 `{a}`"
the connection to be closed: 连接关闭
a connection: 建立连接
a break: 中断信号
a frame: 任意一帧
"byte {offset} is {=found}; expected {=wanted}": "字节{offset}为{found}，应为{wanted}"
"the frame has {a} bytes; expected {b}": "该帧有{a}字节，应为{b}字节"
"the frame is damaged: {a}": "帧已损坏：{a}"
this is not a saved event: 这不是已保存的事件
"{=self} has no calculation `{name}`": "{self}没有名为 `{name}` 的计算"
"byte {index} has {flaw}": "字节{index}有{flaw}"
"`{span}` has no length on a link without a baud rate": "链路没有波特率，无法确定 `{span}` 的时长"
add ?baud=9600 to the link's URL: 请在链路 URL 中加上 ?baud=9600
"{a} was {seen}; the limit is {window}": "{a}为{seen}，限值为{window}"
"The interval is {width} wide and straddles it": "测量区间宽{width}，跨越了限值"
the gap between bytes: 字节间隔
"the length of the {a}": "{a}的长度"
"{a} no. {b}": "第{b}个{a}"
"a {=protocol} frame ({a})": "{protocol}帧（{a}）"
"no {a}": "无{a}"
"a frame with {a}": "{a}的帧"
problem code: 问题代码
"the silence before the {a}": "{a}之前的空闲时间"
the length of a character: 字符的长度
the bit rate: 比特率
"`{a}` does not hold": "`{a}` 不成立"
"the {name} is {=found}, and should be {=right}": "{name}为{found}，应为{right}"
its bytes are swapped: 其字节顺序颠倒
"the frame ends inside `{name}`: it takes {count} byte(s), and {left} are left": "帧在 `{name}` 中途结束：该字段需要{count}字节，只剩{left}字节"
"{left} byte(s) follow the last field": "最后一个字段之后多出{left}字节"
"`{c}` does not fit a byte": "`{c}` 无法用一个字节表示"
"argument {a} of protocol.{=b}: {why}": "protocol.{b} 的第{a}个参数：{why}"
it is missing: 缺失
"role of {=a}": "{a}的角色"
"{a} no. {b} {c}": "第{b}个{a}的{c}"
"{reason} (in {broken} of {count} run)": "{reason}（{count}段多余字节中有{broken}段如此）"
"{reason} (in {broken} of {count} runs)": "{reason}（{count}段多余字节中有{broken}段如此）"

# Steps
"the rig has no action `{name}`": "测试台没有动作 `{name}`"
"the action `{name}` did not end within {a}: raise its `timeout` in the rig": "动作 `{name}` 未在{a}内结束：请在测试台文件中加大其 `timeout`"
the device may not be as it was, since `finally` stopped: "`finally` 中途停止，设备可能未恢复原状"
"the line never falls quiet: check the baud rate, the wiring and what else is sending": 线路始终不空闲：请检查波特率、接线，以及是否有其他设备在发送
"the device sent {a} byte(s) more than was asked for": "设备多发送了{a}字节"
nothing more: 不再发送任何内容
the rig could not place its own transmission: 测试台未能按时完成自身的发送
the link did not open: 链路未能打开
the calibration was interrupted: 校准被中断
"what we sent did not come back: join the adapter's transmit and receive lines": 发出的数据没有返回：请短接适配器的发送线和接收线
"other bytes came back than we sent: take the device off the line, and check the loopback": 返回的字节与发出的不同：请把设备从线路上断开，并检查环回接线
"the device did not connect to {=a} in time": "设备未及时连接到{a}"
the serial server reports no breaks: 串口服务器不报告中断信号
the delay before the frame: 帧之前的延时
"the delay before the {a} event": "{a}事件之前的延时"
the frame came on another connection: 该帧来自另一个连接
no answer: 无响应
only other traffic came: 只收到其他通信
nothing came: 未收到任何内容
the device closed the connection: 设备关闭了连接
"{nothing} within {waited}": "{waited}内{nothing}"
"{nothing} within {waited}, and a connection was lost": "{waited}内{nothing}，且有连接断开"
name the bench with --rig, like --rig serial:///dev/ttyUSB0?baud=9600: 请用 --rig 指定测试台，例如 --rig serial:///dev/ttyUSB0?baud=9600
there is neither a rig nor a simulator: 既没有测试台，也没有模拟器
the suite has other cases for the link as it turned out than as it was named: 链路的实际类型与所写的不同，测试集对两者有不同的用例
state `pty` in its URL: 请在其 URL 中写明 `pty`
"the serial server reports no breaks: this suite takes a local port": 串口服务器不报告中断信号：本测试集须使用本机串口
"nothing shows that the device was alive: give the suite `ready` steps, or end the case with an exchange": 无法证明设备仍在工作：请为测试集添加 `ready` 步骤，或让用例以一次交互结束
The bench lasts to the end of the suite: 测试台在测试集结束前保持可用
this replaces the verdict that the case had before the stop was found: 此结论取代发现设备停止之前该用例的结论
"bytes came a character time apart on this pseudo-terminal, where they should take no time: if an emulator or a real port is behind it, add `paced=true` to the link's URL, and otherwise `paced=false`": 该伪终端上的字节本应不占时间，却按字符时间间隔到达：如其后接有仿真器或真实串口，请在链路 URL 中加 `paced=true`，否则加 `paced=false`
"whole answers came sooner than this port could have carried them at its baud rate: if it is a virtual COM port or the device's own USB port, add `paced=false` to the link's URL": 整个响应的到达快于该串口按其波特率所能达到的速度：如为虚拟串口或设备自带的 USB 口，请在链路 URL 中加 `paced=false`
on the line as it was assumed, it would pass: 若线路与假定的一致，则为通过
"on the line as it was assumed: {a}": "若线路与假定的一致：{a}"
its bytes: 字节内容
"its {a}": "{a}字段"
"`retries` follows an `expect`, or names a frame with `of`": "`retries` 应跟在 `expect` 之后，或用 `of` 指定一帧"
no repeat: 不重发
"the device repeated the frame {times}": "设备将该帧重发了{times}"
"repeat {a} differs from the first transmission in {what}": "第{a}次重发的{what}与首次发送不同"
the time to the repeat: 重发间隔
"the device did not repeat the frame within {quiet}": "设备未在{quiet}内重发该帧"
"the device repeated the frame {a}, and then not for {quiet}": "设备将该帧重发了{a}，此后{quiet}内未再重发"
"the rig has no link `{a}`": "测试台没有链路 `{a}`"
"a frame of {count} bytes has no byte {index}": "{count}字节的帧中没有字节{index}"
this frame has no checksum to damage: 该帧没有可破坏的校验码
only the virtual line can send a framing error: 只有虚拟线路能发送帧格式错误
"`??` cannot be sent": "`??` 不能发送"
there is nothing to send: 没有可发送的内容
"{name} was {done}, and had to be {window}": "{name}为{done}，要求为{window}"
our wait before sending: 测试方发送前的等待时间
our pause inside the frame: 测试方的帧内停顿
"a {a} link cannot carry a break": "该链路（{a}）无法传输中断信号"
our break: 测试方的中断信号
"the adapter echoes what we send: add `echo: true` to the rig's link (or `echo: false`, if it is the device that does)": "适配器会回显发出的数据：请在测试台的链路中加 `echo: true`（如回显来自设备，则加 `echo: false`）"
"the serial server has reported no break: the device sends none, or the server passes none on, which only a local port can tell": 串口服务器未报告任何中断信号：可能是设备未发送，也可能是服务器不转发，只有用本机串口才能区分
the suite's setup failed: 测试集的准备步骤失败
the silence: 静默时间
nothing of the kind: 无此类帧
"silence for {length}": "静默{length}"
"steps, fragments and handlers are nested deeper than the limit of {deepest}": "步骤、片段和处理程序的嵌套超过{deepest}层的上限"
"more than the limit of {a} steps in a row sent and took nothing": "连续超过{a}个步骤既未发送也未接收，已达上限"
"`repeat` is past the limit of {a}": "`repeat` 超过{a}次的上限"
"`{a}` did not hold after {times} round(s)": "{times}轮之后 `{a}` 仍不成立"
no such event came: 未出现该事件
"a stray 00 came before a frame: the line floats when idle, so check its bias resistors": 帧前有一个多余的 00：线路空闲时悬空，请检查偏置电阻
"stray bytes came before a frame: {=a}": "帧前有多余字节：{a}"
"{a} frames or {b} MiB": "{a}帧或{b} MiB"
"the line is flooded, with frames coming faster than they can be served: check what the device is sending": 线路数据过多，帧的到达快于处理：请检查设备在发送什么
"more than the limit of {a} frames came while no time passed: give the device's answers a delay": "时间停滞期间收到的帧超过{a}帧的上限：请为设备的应答加上延时"
"the line is flooded, past the limit of {limit} that no step has taken: check the baud rate, the wiring and what else is sending": "线路数据过多，未被任何步骤接收的数据超过{limit}的上限：请检查波特率、接线，以及是否有其他设备在发送"

# A device that stops
never answered: 始终无响应
has stopped answering: 已停止响应
"we sent {a}": "测试方发送了{a}"
"the program {exit}": "程序{exit}"
"check the line settings ({character}), its address, and its `startup` time": "请检查线路参数（{character}）、设备地址及其 `startup` 时间"
"check its power, the wiring, the line settings ({character}) and its address": "请检查设备电源、接线、线路参数（{character}）和设备地址"
check its power, the network, and the addresses in the rig and the device file: 请检查设备电源、网络，以及测试台文件和设备文件中的地址
"the device {state}: {what} on {=url}; {advice}": "设备{state}：{what}（{url}）；{advice}"
the device never answered: 设备始终无响应
the device has stopped answering: 设备已停止响应
"a connection was lost ({cause})": "有连接断开（{cause}）"
"it was last heard after we sent {=answered}, and not from {=first} on": "设备最后一次响应是在测试方发送{answered}之后，自发送{first}起不再响应"
"it has been silent since we sent {=first}": "自测试方发送{first}起设备一直无响应"
"it was last heard after we sent {=answered}": "设备最后一次响应是在测试方发送{answered}之后"
we sent it nothing in this case: 本用例中测试方未向设备发送任何内容
"before that: {a}": "此前：{a}"
"It could not be brought back: {why}": "无法使其恢复：{why}"
"It did not come back within {a}; with a `power-cycle` action in the rig, a run goes on by itself": "设备未在{a}内恢复；若测试台有 `power-cycle` 动作，测试可自动继续"
"It did not come back within {a} of a power cycle": "断电重启后{a}内设备仍未恢复"
"the device has stopped answering: the suspect is the case {=a}, where {b}. {why_not}. To go on without that case, restart the device and run the same command with --skip {=c}": "设备已停止响应：疑似由用例{a}引起，其中{b}。{why_not}。如要跳过该用例继续，请重启设备，并在同一命令后加 --skip {c}"
"the device stopped: {a}. It came back {b}, and this case did not stop it again": "设备曾停止响应：{a}。设备{b}恢复，再次执行本用例未使其停止"
"stops the device: {a}. It came back {b}, and the same case stopped it again": "导致设备停止响应：{a}。设备{b}恢复，再次执行本用例又使其停止"
"{frames}, and the program {exit}": "{frames}，且程序{exit}"
The device has stopped answering. Switch it off and on: 设备已停止响应。请将其断电后重新上电
after a power cycle: 在断电重启后
by itself: 自行
after the operator was asked to restart it: 在提示操作员重启后
the run was interrupted: 测试被中断

# How sure a time is
the virtual line is exact: 虚拟线路的时间是精确的
"the latency bound is {a} ({b})": "延迟上界为{a}（{b}）"
a higher sample rate would decide it: 提高采样率即可判定
the program's bit rate is too unsteady to tell where its characters end: 程序的比特率不稳定，无法确定字符在何处结束
an emulator may pass a character on as it begins or as it ends; a lockstep:// link is exact: 仿真器可能在字符开始时也可能在结束时转发字符；lockstep:// 链路的时间是精确的
an idle machine, or --realtime, would narrow it: 使用空闲的计算机或加 --realtime 可缩小区间
a smaller `latency` in the rig, if the network keeps to it, would narrow it: 如网络能够保证，在测试台文件中减小 `latency` 可缩小区间
"`wirecheck calibrate` and a faster adapter narrow it, and `wirecheck analyze` decides it from a logic analyser": 运行 `wirecheck calibrate` 或换用更快的适配器可缩小区间，也可用 `wirecheck analyze` 根据逻辑分析仪的捕获文件判定
stated in the rig: 由测试台文件给出
that of the simulated adapter: 模拟适配器的延迟
lock-step is exact, and no hardware took part: 锁步运行的时间是精确的，没有硬件参与
a pseudo-terminal adds none: 伪终端不引入延迟
loopback adds none: 本机环回不引入延迟
assumed for an unmeasured network: 未经测量的网络的假定值
assumed for a serial server; the network is measured throughout: 串口服务器的假定值；网络延迟全程实测
assumed for an uncalibrated adapter: 未经校准的适配器的假定值

# Clauses
physical layer: 属物理层

# Whole forms of the messages above
"{what} on {=url}; {advice}": "{what}（{url}）；{advice}"
"the suspect is the case {=a}, where {b}. {why_not}. To go on without that case, restart the device and run the same command with --skip {=c}": "疑似由用例{a}引起，其中{b}。{why_not}。如要跳过该用例继续，请重启设备，并在同一命令后加 --skip {c}"
"the silence before the frame": "帧之前的空闲时间"
"the silence before the break": "中断信号之前的空闲时间"
"the silence before the stray": "多余字节之前的空闲时间"
"no. {=number}": "第{number}个"
