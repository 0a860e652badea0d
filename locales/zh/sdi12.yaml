# SDI-12, in the terms of SL/T 812.1.

# Frames
seconds: 秒数
data type: 数据类型
"`{a}` is not an SDI-12 address: write one of 0-9, A-Z or a-z": "`{a}` 不是 SDI-12 地址：应为 0-9、A-Z 或 a-z 之一"
"three digits of seconds and a count: one digit after M or V, two after C, three after H": 三位秒数和数值个数：M 或 V 之后为一位，C 之后为两位，H 之后为三位
two digits of version, then 8, 6 and 3 characters and at most 13 more: 两位版本号，随后是 8、6、3 个字符，以及至多 13 个字符
"`,name,unit;` with any further fields, in at most 75 characters": "`,name,unit;` 及其他字段，至多 75 个字符"
lines of at most 75 characters: 每行至多 75 个字符
"`{value}` is no value: a sign, then 1 to 7 digits with at most one point": "`{value}` 不是数值：应为符号加 1～7 位数字，至多一个小数点"
"the answer does not end with {a}": "响应未以{a}结束"
<LF> ends an answer, and cannot stand inside one: <LF> 是响应的结束符，不能出现在响应中间
"`{text}` follows the address": "地址之后是 `{text}`"
the command does not end with `!`: 命令未以 `!` 结束
"`!` ends a command, and cannot stand inside one": "`!` 是命令的结束符，不能出现在命令中间"
"payload: more than 65535 bytes": payload：超过 65535 字节
a recorder sends `command`; a sensor sends `body`, or `data_type` and `payload`: 数据记录仪发送 `command`；传感器发送 `body`，或 `data_type` 和 `payload`
"the frame begins with {=byte}, which is no address (0-9, A-Z, a-z)": "帧以{byte}开始，它不是地址（0-9、A-Z、a-z）"
"the character {=byte} is not printable ASCII": "字符{byte}不是可打印的 ASCII 字符"
"`{name}` is unknown, or disagrees with the frame that {sources} make": "`{name}` 未知，或与{sources}生成的帧不一致"
"the data type is {data_type}; values have types 1 to 10": "数据类型为{data_type}；数值的类型应为 1～10"
"{a} bytes are no whole number of {width}-byte values": "{a}字节不是整数个{width}字节的数值"
"the payload has {size} bytes; the limit is {a}": "负载有{size}字节，上限为{a}字节"
with crc: 带 CRC
metadata: 元数据
vendor: 厂商
firmware: 固件版本
new address: 新地址
description: 描述

# explore
"Answers the {=a} command as it calls for": "按{a}命令的要求响应"
the rig could not place any try at which the sensor had to be awake; a link with less latency would: 测试台未能在传感器必须处于唤醒状态的时段内完成任何一次发送；请使用延迟更小的链路
"no answer to {=text}, sent {count} times with breaks": "{text}带中断信号发送{count}次均无响应"
Ends each answer with CR LF, and gets its parity and any CRC right: 每个响应以 CR LF 结束，奇偶校验和 CRC 正确
"{=command} was answered with {answer}": "{command}的响应为{answer}"
"the sensor sent {a}": "传感器发送了{a}"
a command for another address: 发给其他地址的命令
a malformed command: 格式错误的命令
a command with a parity error: 有奇偶校验错误的命令
the address alone: 仅地址
the address and signed values: 地址和带符号的数值
the address and `,name,unit;`: 地址和 `,name,unit;`
the address, the version, 8 + 6 + 3 characters and at most 13 more: 地址、版本号、8 + 6 + 3 个字符，以及至多 13 个字符
"the address, 3 digits of seconds and {digits} of count": "地址、3 位秒数和{digits}位数值个数"
a binary packet: 二进制数据包
the address, printable characters and CR LF: 地址、可打印字符和 CR LF
with a CRC: 带 CRC
"aI{=order}! announces {a} value(s), and a{=b}! {count}": "aI{order}! 声明{a}个数值，而 a{b}! 声明{count}个"
Announces the count that its metadata give: 声明的数值个数与元数据一致
Ends a measurement with a service request, in time: 按时以服务请求结束测量
"none came within {patience}": "{patience}内未收到"
"it ended {over} or more too late": "结束时间至少晚了{over}"
Aborts a measurement on a break: 收到中断信号即中止测量
Sends nothing while it measures concurrently: 并发测量期间不发送任何内容
Sends packets whose size fits their type: 数据包的长度与其类型相符
Gives each value 1 to 7 digits and at most one point: 每个数值有 1～7 位数字，至多一个小数点
"the values are {=values}": "数值为{values}"
"the values take {a} characters; after a{=order}! the limit is {limit}": "数值占{a}个字符；a{order}! 之后的上限为{limit}个"
Keeps the values of one answer within their limit: 单个响应中的数值不超过长度上限
"a{=order}! announced {count} value(s), and the data commands gave {collected}": "a{order}! 声明{count}个数值，而数据命令返回了{collected}个"
Gives the values that it announces: 返回所声明数量的数值
Has no data after an aborted measurement: 测量中止后不返回数据
Has no data beyond the last value: 最后一个数值之后不再返回数据
"a{=a}! gave {=b}, and then {=c}": "a{a}! 先返回{b}，后返回{c}"
Keeps its data until the next measurement: 数据保留至下一次测量
"it gave {count} value(s)": "返回了{count}个数值"
Gives an answer without values a CRC only if one was asked for: 不带数值的响应仅在要求 CRC 时才带 CRC
"after a{=order}! it answered {=a}": "a{order}! 之后的响应为{a}"
Describes a value in at most 75 characters: 对一个数值的描述不超过 75 个字符
"it takes {length}": "实际为{length}"
"the address was {=a}, and may now be {=away}": "地址原为{a}，现在可能是{away}"

# Suites
a measurement must begin with an M, V, C, R or H command: 测量应以 M、V、C、R 或 H 命令开始
the recorder reads continuous measurements, which are not announced: 数据记录仪读取的是连续测量值，其个数不作声明
values must be collected from aD0! upwards, until all that were announced are in: 应从 aD0! 起依次读取，直至收齐所声明的全部数值
the answer must have the form that this command calls for: 响应的格式应与该命令相符
"no answer to {=command}! in {tried} tries, with breaks; a sensor must answer within 15 ms": "{command}! 带中断信号发送{tried}次均无响应；传感器应在 15 ms 内响应"
a! must be answered with the address alone: a! 的响应应只含地址
"the answer must be the address, three digits of seconds and {digits} of count": "响应应为地址、三位秒数和{digits}位数值个数"
a measurement that takes time must end with a service request: 需要时间的测量应以服务请求结束
"the answer must be the address and signed values, {a}": "响应应为地址和带符号的数值，{a}"
and end in three CRC characters: 并以三个 CRC 字符结束
without a CRC: 不带 CRC
"it gives {=body}; each value must have 1 to 7 digits and at most one point": "返回了{body}；每个数值应有 1～7 位数字，至多一个小数点"
"the values take {body} characters; the limit is {limit}": "数值占{body}个字符，上限为{limit}个"
the answer must be a binary packet: 响应应为二进制数据包
"a payload of {size} bytes and type {data_type} is not allowed": "不允许长度为{size}字节、类型为{data_type}的负载"
"{=text} announced {count} value(s), and the data commands gave {collected}": "{text}声明{count}个数值，而数据命令返回了{collected}个"
"{=text} takes no time": "{text}不需要测量时间"
unless the measurement was over already, which cannot be seen from outside, it was aborted, and aD0! should be answered with the address alone: 除非测量已经结束（外部无法得知），测量已被中止，aD0! 的响应宜只含地址
unless the measurement was over already, which cannot be seen from outside, it was aborted, and aD0! should be answered with the address alone and a CRC: 除非测量已经结束（外部无法得知），测量已被中止，aD0! 的响应宜只含地址和 CRC
"aD0! gave `{first}`, and `{body}` after {since}; the data must be kept": "aD0! 先返回 `{first}`，{since}之后返回 `{body}`；数据应保持不变"
no measurement takes long enough: 没有耗时足够长的测量
Take one measurement: 进行一次测量
Send `command` to the sensor in transparent mode: 以透明模式向传感器发送 `command`
has a parity error: 有奇偶校验错误
has a parity error in its address: 的地址有奇偶校验错误
has a parity error in its LF: 的 LF 有奇偶校验错误
has a framing error: 有帧格式错误
is malformed: 格式错误
stops before its CR LF: 在 CR LF 之前中止
has another address: 地址不符
stalls for more than 8.33 ms: 停顿超过 8.33 ms
"the tries from break to break numbered {sizes}; a command and two retries are the least": "各中断信号之间的发送次数为{sizes}；至少应为一次命令加两次重发"
"it sent the bytes {=hex}; a command must be printable": "发送了字节{hex}；命令应由可打印字符组成"
"{=text} followed {=a} without a break; one must come before another address": "{a}之后未发中断信号就发送了{text}；寻址其他传感器前应先发送中断信号"
"the recorder measures with {=text}": "数据记录仪以{text}进行测量"
a break must come first, since a sensor in standby hears nothing else: 应先发送中断信号，因为待机的传感器不接收其他内容
the recorder's measurement has no service request: 数据记录仪所用的测量没有服务请求
a break came during the measurement, which aborts it; the recorder must wait for the service request: 测量期间发送了中断信号，这会中止测量；数据记录仪应等待服务请求
the data command had no break before it; after the wait it must have one: 数据命令之前没有中断信号；等待之后应先发送中断信号
the wait for the data: 读取数据前的等待时间
"the tries from break to break numbered {sizes}; three sequences of three are the least": "各中断信号之间的发送次数为{sizes}；至少应为三轮、每轮三次"
the device file states no number of retries: 设备文件未声明重发次数
the measurement command never followed a break: 测量命令之前从未出现中断信号
the time from the break to the last try: 从中断信号到最后一次发送的时间
after an invalid answer the command must come again: 响应无效时应重发命令
the recorder reads packets: 数据记录仪读取的是二进制数据包
a wrong CRC: CRC 错误
no CRC though it asked for one: 要求 CRC 而未带 CRC
"{=text} asks for no such CRC": "{text}不要求这种 CRC"
"{=text} asks for no CRC": "{text}不要求 CRC"
the retry must come after the answer has ended: 应在响应结束之后才重发
"{=text} asks for no CRC in characters": "{text}不要求字符形式的 CRC"
"the values take {body} characters; the limit is 35 after M or V, and otherwise 75": "数值占{body}个字符；M 或 V 之后的上限为 35 个，其他为 75 个"
other sensors share the line: 线路上还有其他传感器
?! must be answered with the address alone: ?! 的响应应只含地址
the answer must be the address, two digits of version, 8 + 6 + 3 characters and at most 13 more: 响应应为地址、两位版本号、8 + 6 + 3 个字符，以及至多 13 个字符
"SDI-12 {version}, {=identity}": "SDI-12 {version}，{identity}"
the answer must be the new or the old address: 响应应为新地址或原地址
"the sensor's address": "传感器的地址"
"the sensor's address, for a few seconds": "传感器的地址（持续数秒）"
"something answers at address {to}; the device file should say `alone: false`, and name a free `spare_address`": "地址{to}上有设备响应；设备文件宜写明 `alone: false`，并给出空闲的 `spare_address`"
"something answers at address {address}, so the sensor was not moved there": "地址{address}上有设备响应，因此未将传感器改到该地址"
"the sensor answers neither at its own address nor at one that it was given": "传感器在其自身地址和曾下发的地址上均无响应"
the sensor's address cannot be changed by command: 该传感器的地址不能用命令更改
the answer must be the new address: 响应应为新地址
is meant for another sensor: 发给其他传感器
"it answers {=a}A{=item}! with {=text}; it should give its old address, or no answer": "对{a}A{item}! 响应了{text}；宜返回原地址或不响应"
malformed commands: 格式错误的命令
commands with parity errors: 有奇偶校验错误的命令
standby and commands that start no measurement: 待机和执行不启动测量的命令
"aD{group}! gave `{body}` when all values had been read; it should give none": "数值已全部读完后，aD{group}! 仍返回 `{body}`；不宜再返回数值"
the sensor states an older version: 传感器声明的协议版本较低
"a{=command}! must start a real measurement, and announced no values": "a{command}! 应启动实际的测量，却声明没有数值"
"aM! gives {plain} value(s) and aMC! {count}; they should be as many": "aM! 返回{plain}个数值，而 aMC! 返回{count}个；两者宜相同"
no measurement could be started: 未能启动任何测量
no measurement leaves a data command over: 所有测量都用完了全部数据命令
every measurement that was tried takes time: 所尝试的测量都需要时间
a command for another sensor: 发给其他传感器的命令
with a CRC on each answer: 每个响应均带 CRC
in sound packets: 以正确的数据包返回
the sensor has no such measurement: 传感器没有这种测量
"the packet after the last has size {size} and type {data_type}; both must be 0": "最后一包之后的数据包长度为{size}、类型为{data_type}；两者均应为 0"
"a{=subject}! announces {real} value(s), and aI{=a}! {count}; they must be the same": "a{subject}! 声明{real}个数值，而 aI{a}! 声明{count}个；两者应相同"
"a{=subject}! announces {seconds} s, and aI{=a}! {stated} s; they should be the same": "a{subject}! 声明{seconds} s，而 aI{a}! 声明{stated} s；两者宜相同"
"a{=subject}! has {count} value(s): each must be described as `,name,unit;`, and no other": "a{subject}! 有{count}个数值：每个都应以 `,name,unit;` 描述，且不应有多余的描述"
"the description has {body} characters; the most is 75": "描述有{body}个字符，最多为 75 个"
the device file lists no extended_commands: 设备文件未列出 extended_commands
the time to the end of the service request: 至服务请求结束的时间
the sensor answers without any break: 传感器无需中断信号也会响应

# Clauses
Voltage levels, slew rate and impedance of the data line.: 数据线的电平、转换速率和阻抗。
Grounding and transient protection.: 接地和瞬态保护。
The supply line gives 9.6 to 16 V.: 电源线提供 9.6～16 V。
1200 baud, seven data bits, even parity, one stop bit.: 1200 波特，7 个数据位，偶校验，1 个停止位。
Only printable ASCII is sent, but for CR LF, a CRC and binary packets.: 除 CR LF、CRC 和二进制数据包外，只发送可打印的 ASCII 字符。
Commands and answers begin with an address, and other sensors ignore them.: 命令和响应以地址开始，其他传感器不予理会。
A command ends with !, an answer with CR LF; values take at most 35 or 75 characters.: 命令以 ! 结束，响应以 CR LF 结束；数值至多占 35 或 75 个字符。
a! is answered with the address.: a! 以地址响应。
aI! gives version, vendor, model and firmware in fields of fixed width.: aI! 以定长字段返回协议版本、厂商、型号和固件版本。
?! is answered with the address.: ?! 以地址响应。
aAb! changes the address, where a sensor can.: 传感器支持时，aAb! 更改地址。
aM! announces a time and a count; the recorder waits; the data stay until the next measurement.: aM! 声明时间和数值个数；数据记录仪等待；数据保留至下一次测量。
A break aborts a measurement.: 中断信号使测量中止。
A service request ends a measurement within its time, unless that is 0; without one the recorder waits it out.: 测量时间不为 0 时，在该时间内以服务请求结束测量；未收到服务请求时数据记录仪等满该时间。
aC! measures without a service request, whatever other sensors are asked.: aC! 测量时不发送服务请求，也不受发给其他传感器的命令影响。
A command for the sensor aborts its concurrent measurement.: 发给本传感器的命令使其并发测量中止。
aD0! to aD9! give the values, each a sign and one to seven digits.: aD0! 至 aD9! 返回数值，每个数值由符号和 1～7 位数字组成。
aR0! to aR9! give values at once, or the address alone.: aR0! 至 aR9! 立即返回数值，或只返回地址。
Collection begins at aD0!, and no value is split between answers.: 从 aD0! 开始读取，一个数值不得分在两个响应中。
aM1! to aM9! are all answered.: aM1! 至 aM9! 均应响应。
aC1! to aC9! are all answered.: aC1! 至 aC9! 均应响应。
aV! runs like a measurement.: aV! 的过程与测量相同。
The CRC forms of the commands give the same values with a CRC.: 各命令的 CRC 形式返回相同的数值并带 CRC。
The CRC covers the answer from its address.: CRC 从响应的地址算起。
The CRC is sent as three characters, of which the last two can be DEL.: CRC 以三个字符发送，后两个可以是 DEL。
Extended commands and their answers are framed like the basic ones.: 扩展命令及其响应的帧格式与基本命令相同。
An answer of several lines stands between STX and ETX, at most 75 characters to a line.: 多行响应位于 STX 和 ETX 之间，每行至多 75 个字符。
Those lines are at most 150 ms apart.: 各行的间隔不超过 150 ms。
the gaps of such an answer are not judged: 不判定此类响应的间隔
A recorder passes any command on in its transparent mode.: 数据记录仪在透明模式下转发任何命令。
aHA! gives up to 999 values through aD0! to aD999!, always with a CRC.: aHA! 通过 aD0! 至 aD999! 返回至多 999 个数值，且总是带 CRC。
aHB! gives packets of at most 1000 bytes through aDB0! to aDB999!, and then empty ones.: aHB! 通过 aDB0! 至 aDB999! 返回至多 1000 字节的数据包，随后返回空包。
A packet's values are all of one of ten types.: 一个数据包中的数值同属十种类型之一。
High-volume measurements are concurrent.: 大容量测量是并发测量。
A sensor without high-volume measurements announces no values.: 不支持大容量测量的传感器声明数值个数为 0。
The metadata commands start no measurement.: 元数据命令不启动测量。
aIM! and its like answer as the measurement would.: aIM! 等命令的响应与对应的测量命令相同。
aIM_001! and its like describe one value.: aIM_001! 等命令描述一个数值。
A version 1.4 sensor has the metadata commands.: 1.4 版的传感器支持元数据命令。
An answer starts within 15 ms of the command.: 响应在命令之后 15 ms 内开始。
A recorder's break lasts at least 12 ms.: 数据记录仪的中断信号至少持续 12 ms。
Spacing over 12 ms is always a break, and under 6.5 ms never.: 超过 12 ms 的空号总是中断信号，短于 6.5 ms 的总不是。
8.33 ms of marking come between a break and an address.: 中断信号与地址之间有 8.33 ms 传号。
A sensor hears within 100 ms of a break.: 传感器在中断信号之后 100 ms 内能够接收。
A sensor marks for 8.33 ms before it answers.: 传感器响应前保持 8.33 ms 传号。
Each end leaves the line to the other within 7.5 ms of its last stop bit.: 双方均在最后一个停止位之后 7.5 ms 内释放数据线。
The driver is off after that.: 此后驱动器处于关断状态。
At most 1.66 ms of marking come between characters.: 字符之间的传号不超过 1.66 ms。
A sensor goes to standby after another address or 100 ms of marking.: 传感器收到其他地址或传号持续 100 ms 后进入待机。
A break comes before another sensor is addressed, and after 87 ms of marking.: 寻址其他传感器之前，以及传号持续 87 ms 之后，应先发送中断信号。
A recorder makes three sequences of a break and three tries, one of them over 100 ms after the break.: 数据记录仪执行三轮“中断信号加三次发送”，其中一次在中断信号 100 ms 之后。
A retry comes 16.67 to 87 ms after the command.: 重发在命令之后 16.67～87 ms 进行。
A recorder lets an invalid or stalled answer end, and then retries.: 数据记录仪等待无效或停顿的响应结束后再重发。
"`{command}` is no measurement: write M, M1 to M9, C, C1 to C9, V, or R0 to R9": "`{command}` 不是测量命令：应为 M、M1～M9、C、C1～C9、V 或 R0～R9"
"`{command}` can have at most {most} values and 999 seconds": "`{command}` 至多有{most}个数值，测量时间至多 999 秒"
the device file lists no measurements: 设备文件未列出 measurements
"a{command}! has {count} value(s); the device file states {values}": "a{command}! 有{count}个数值；设备文件声明为{values}个"
"a{command}! announces {a} s; the device file states at most {seconds} s": "a{command}! 声明测量时间为{a}秒；设备文件声明至多{seconds}秒"
"it does not take the new address; the device file says that aAb! changes it": "传感器未采用新地址；设备文件声明可用 aAb! 更改地址"
"aD0! gave `{body}` during the measurement; that aborts it, so there should be no values": "测量期间 aD0! 返回了 `{body}`；该命令会中止测量，因此不宜返回数值"
"there is no such value, so the answer should be the address alone": 没有这个数值，因此响应宜只含地址
"`{body}` follows the address; expected {wanted}": "地址之后是 `{body}`；应为{wanted}"
"`address` and `command`, `body` or `payload`": "`address` 和 `command`、`body` 或 `payload`"
"it asked for data before the {a} s that the sensor had announced, and without a service request": "在传感器声明的{a} s 之前即请求数据，且未收到服务请求"
"it sent {=a} before aD0! had given values; collection begins at aD0!": "aD0! 尚未给出数值即发送了{a}；取数应从 aD0! 开始"
"it read {a} of the {b} values that were announced, and began another measurement": "声明的{b}个数值只读取了{a}个，即开始另一次测量"
"it gave up {=a} with no valid answer; a command and two retries, with no break between, are the least": "未得到有效响应即放弃{a}；至少应发送一次命令和两次重试，其间不发中断信号"
"no try at {=a} came more than 100 ms after its break; a sensor may take that long to wake": "{a}的各次尝试均未晚于中断信号 100 ms；传感器唤醒可能需要这么长时间"
"it gave up {=a} after {b} sequence(s) of three tries; there should be three": "经{b}轮（每轮三次）尝试即放弃{a}；宜为三轮"
"it answered a command that has a parity error; it should stay silent": "响应了有奇偶校验错误的命令；宜保持静默"
"it answered a command that came less than 8.33 ms after the break; it must look for its address only after that marking": "响应了中断信号之后不足 8.33 ms 即开始的命令；应在该段标记状态之后才识别地址"
"it answered without a break after more than 100 ms of marking; it should have gone to standby": "标记状态超过 100 ms 后，未收到中断信号即作出响应；此时宜已进入待机"
"it answered without a break after a command for another sensor; it should have gone to standby": "发给其他传感器的命令之后，未收到中断信号即作出响应；此时宜已进入待机"
"it sent a service request although no measurement was taking time": "没有正在进行的测量，却发出了服务请求"
"its service request ended after the {a} s that it had announced": "服务请求结束时已超过其声明的{a} s"
"it sent a service request after a break; a break must abort the measurement": "收到中断信号后仍发出服务请求；中断信号应中止测量"
"the time that it had announced passed without a service request": "声明的时间已过，仍未发出服务请求"
"it announced {a} value(s), and the data commands gave {b}": "声明了{a}个数值，而取数命令给出了{b}个"
"aD0! gave `{=a}`, and then `{=b}` with no measurement between; the data must be kept": "aD0! 先给出 `{a}`，其间未再测量，随后却给出 `{b}`；数据应予保留"
"its answer lacks the CRC that was asked for": "响应中没有所请求的 CRC"
"it announces {=a} otherwise than {=b}; they should be the same": "对{a}的声明与对{b}的不同；两者宜一致"
"it answered a `!` that followed a break; a break must make it forget an unfinished command": "响应了紧跟中断信号的 `!`；收到中断信号后应丢弃未完成的命令"
"it confirmed a new address, did not answer there, and still answers at {=a}": "已确认新地址，却不在新地址响应，仍以地址{a}响应"
"aD{a}! gave `{=b}` after the measurement was aborted; unless that was over already, there should be no values": "测量中止后 aD{a}! 仍给出 `{b}`；除非测量已经完成，否则不宜给出数值"
