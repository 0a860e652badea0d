# What `analyze` says of captures and logs.

"{a} frames with another {key}, not judged: {b}": "另有{a}帧的{key}不同，未判定：{b}"
"no known {key}": "{key}未知"
"any other {key}": "其他{key}"
"That rests on the default of `{key}`: state it with --set or --device": "该结论基于 `{key}` 的默认值：请用 --set 或 --device 指定"
"break of {a}": "中断信号{a}"
"connection {a}": "连接{a}"
"line {number}": "第{number}行"
"read as a text log, it has no sound {=name} frame: line {line} has {=bytes}, where {why}; see its bytes with --protocol raw --list": "按文本日志读取，其中没有正确的{name}帧：第{line}行为{bytes}，{why}；可用 --protocol raw --list 查看其字节"
"it is not a capture, and read as a text log, none of its first {a} lines holds a {=name} frame": "这不是捕获文件；按文本日志读取，前{a}行中也没有{name}帧"
"a text log in {a}": "{a}格式的文本日志"
hex: 十六进制
text: 文本
each line after a counter: 每行以计数开头
with CR LF supplied, and so not judged: CR LF 为自动补上，因此不作判定
"sent by the {sent} and received from the {received}": "发送方为{sent}，接收的数据来自{received}"
each frame's sender told from its shape and its turn: 各帧的发送方根据其格式和先后推断
without times: 无时间
"with times to {step}": "时间精确到{step}"
"{frames} frames in {taken} of {lines} lines; {a} passed over": "{lines}行中的{taken}行含有{frames}帧；跳过{a}行"
frames joined from several lines: 由多行拼接而成的帧
damaged frames without a direction, whose sender is inferred: 没有方向标记的损坏帧，其发送方为推断所得
places where the stamps go back or are missing, across which nothing is timed: 时间戳倒退或缺失之处，跨越这些位置不计时
"lines from line {first} on that hold bytes but do not look like traffic, not judged": "自第{first}行起含有字节但不像通信数据的行，未判定"
frames that the start or end of the log may have cut, not judged: 可能被日志首尾截断的帧，未判定
frames that are as likely a new request as a late answer, not judged: 无法区分是新请求还是迟到响应的帧，未判定
a log does not show breaks: 日志不显示中断信号
a log does not show the times of single characters: 日志不显示单个字符的时间
the log has no time stamps: 日志没有时间戳
a log does not show where a connection begins: 日志不显示连接从何处开始
"the log's times are uncertain by {a}, which is more than the limit": "日志时间的不确定度为{a}，大于限值"
"cannot analyse {=place}: {error}": "无法分析{place}：{error}"
standard input: 标准输入
"no suite has rules for this role of {=a}": "没有测试集包含{a}中该角色的规则"
name one with --suite, or see the frames with --list: 请用 --suite 指定，或用 --list 查看各帧
"as captured in {=a}": "捕获于{a}"
Everything in the capture is judged: 捕获文件中的全部内容均已判定
The capture can be read to its end: 捕获文件可完整读取
"cannot write: {error}": "无法写入：{error}"
"nothing in it looks like the protocol: it has {a}; name the server's with --port": "其中没有像该协议的通信：只有{a}；请用 --port 指定服务器端口"
"its packets are of the link type {link}, and not Ethernet, Linux cooked, loopback or raw IP": "其数据包的链路类型为{link}，不是以太网、Linux cooked、环回或原始 IP"
"none of its {a} packets has data to or from port {port}": "其{a}个数据包中没有进出端口{port}的数据"
"none of its {a} packets has TCP or UDP data": "其{a}个数据包中没有 TCP 或 UDP 数据"
"the suite {=suite} is for {=other}, not {=a}": "测试集{suite}适用于{other}，而不是{a}"
glitches, passed over: 毛刺，已忽略
damaged frames on a shared wire, whose sender is inferred: 共用线路上的损坏帧，其发送方为推断所得
frames that the start or end of the capture may have cut, not judged: 可能被捕获首尾截断的帧，未判定
"at {rate}, a bit of {baud} baud has {samples} samples, too few to tell the sender's errors from the analyser's; capture at {a} kHz or more": "采样率为{rate}时，{baud}波特的一个比特只有{samples}个采样点，不足以区分发送方的错误和分析仪的错误；请以{a} kHz 或更高的采样率捕获"
"{=a}, sampled at {b}": "{a}，采样率{b}"
the sample period: 采样周期
the step of the stamps, where they were taken: 时间戳在记录处的分辨率
the log has no stamps: 日志没有时间戳
a PC's stamps, as --latency has it: 计算机的时间戳，按 --latency 取值
"the file is cut short or damaged: {why}; only what comes before was read": "文件不完整或已损坏：{why}；只读取了此前的内容"
"read as {a}": "按{a}读取"
connections joined midway, whose first frame each way is judged by itself alone: 中途开始捕获的连接，其每个方向的第一帧只单独判定
places where the capture lacks packets: 捕获中缺少数据包之处
segments that go on with a frame begun before the capture, not judged: 捕获开始前已开始的帧的后续报文段，未判定
frames inside which the capture loses their connection, not judged: 捕获在帧中途丢失连接的帧，未判定
"it has no sound {=name} frame with {=flags}: {seen}; see its bytes with --protocol raw --list": "按{flags}读取，其中没有正确的{name}帧：{seen}；可用 --protocol raw --list 查看其字节"
give one --channel for a shared wire, or one for each role: 共用线路请给出一个 --channel，否则为每个角色各给一个
"no level changes on {=a}": "{a}上没有电平变化"
"no channel carries characters: at {rate}, {seen}; state --baud and --frame to judge it all the same": "没有通道含有字符：采样率{rate}，{seen}；如仍要判定，请给出 --baud 和 --frame"
"no channel carries characters with these settings: at {rate}, {seen}; state --baud and --frame to judge it all the same": "按这些参数，没有通道含有字符：采样率{rate}，{seen}；如仍要判定，请给出 --baud 和 --frame"
text logs, sigrok .sr, VCD, CSV of levels, Saleae's binary export, pcap and pcapng: 文本日志、sigrok .sr、VCD、电平 CSV、Saleae 二进制导出文件、pcap 和 pcapng
"it is compressed with gzip: unpack it first": 文件经 gzip 压缩：请先解压
"it is the table of a Saleae analyser: export the raw digital data as CSV": 这是 Saleae 分析器的结果表：请将原始数字数据导出为 CSV
the file is empty: 文件为空
"it is not a capture: it begins `{a}`, and the formats are {formats}": "这不是捕获文件：其开头为 `{a}`，支持的格式有{formats}"
it is longer than 1 MiB, which is the limit: 超过 1 MiB 的上限
hex without leading zeros: 省略前导零的十六进制
"`{found}` is not a level, 0 or 1: export raw digital data": "`{found}` 不是电平（0 或 1）：请导出原始数字数据"
"`{a}` is not a time": "`{a}` 不是时间"
"the row ends after {count} of {a} levels": "该行应有{a}个电平，只有{count}个"
the row ends before its time: 该行缺少时间
"it has more than {a} channels, which is the limit": "超过{a}个通道的上限"
"`{a}` is not a sample rate, like 24MHz": "`{a}` 不是采样率，应形如 24MHz"
the analyser lost samples: 分析仪丢失了采样
Saleae's export is cut short: Saleae 导出文件不完整
"it is Saleae's, but not the binary export of a digital channel in version 0 or 1: export the raw digital data as CSV": 这是 Saleae 文件，但不是版本 0 或 1 的数字通道二进制导出文件：请将原始数字数据导出为 CSV
"{seconds} s is not a later time": "{seconds} s 不晚于前一时间"
"its metadata has no `{key}`": "其元数据中没有 `{key}`"
it has no logic channels: 没有逻辑通道
its `unitsize` is not 1 to 8 bytes: 其 `unitsize` 不是 1～8 字节
its entries overlap, as those of a zip bomb do: 其条目相互重叠，疑为压缩炸弹
the end of the zip archive is missing: zip 文件缺少结尾
"{a} MiB in one chunk": "单个数据块{a} MiB"
"it unpacks to more than {limit}, which is the limit: is it a zip bomb?": "解压后超过{limit}的上限：是否为压缩炸弹？"
"its metadata unpacks to more than 64 KiB: is it a zip bomb?": 其元数据解压后超过 64 KiB：是否为压缩炸弹？
"its metadata is cut short or damaged: {error}": "其元数据不完整或已损坏：{error}"
it is a zip archive but no sigrok session; from Saleae Logic, export the raw digital data as CSV: 这是 zip 文件，但不是 sigrok 会话；如来自 Saleae Logic，请将原始数字数据导出为 CSV
it is a zip archive that is cut short before any sigrok metadata: 这是 zip 文件，但在 sigrok 元数据之前就已截断
"chunk {a} of the samples is missing": "缺少第{a}个采样数据块"
"chunk {number} is damaged: {error}": "第{number}个数据块已损坏：{error}"
"chunk {number} is not of the size that the archive states": "第{number}个数据块的大小与压缩包所述不符"
"its rows have no times: give --sample-rate": 各行没有时间：请给出 --sample-rate
"it leaves out the samples without a change: export it without `dedup`": 文件略去了无变化的采样：请在导出时关闭 `dedup`
time runs backwards: 时间倒退
it has no $timescale, so its times have no unit: 没有 $timescale，时间缺少单位
it declares no signal that is one bit wide: 未声明宽度为 1 比特的信号
"scopes are nested deeper than the limit of {deepest}": "作用域的嵌套超过{deepest}层的上限"
it ends before $enddefinitions, so it holds no levels: 文件在 $enddefinitions 之前结束，不含电平数据
"`{a}` is not a timescale, like 1 us": "`{a}` 不是时间刻度，应形如 1 us"
"`{a}` is not a later time": "`{a}` 不晚于前一时间"
the file ends inside a change of value: 文件在一次值变化的中途结束
"`{a}` is not a change of value": "`{a}` 不是值变化"
it is not a file; to read from a pipe, give `-`: 这不是文件；如要从管道读取，请给出 `-`
"it is cut short before the first packet: {why}": "文件在第一个数据包之前就已截断：{why}"
"after packet {packets}, {why}": "第{packets}个数据包之后，{why}"
"{a} port {b}": "{a}端口{b}"
the file ends inside a packet: 文件在数据包中途结束
"a record claims {length} bytes, and the limit is 16 MiB": "一条记录声称有{length}字节，上限为 16 MiB"
a block is shorter than its contents: 数据块短于其内容
the two lengths of a block differ: 数据块的两个长度不一致
a packet is of no interface: 数据包不属于任何接口
an interface has stamps too fine to count: 接口的时间戳过于精细，无法计数
inverted: 反相
"it is cut short before the first edge: {cut}": "文件在第一个边沿之前就已截断：{cut}"
"`{name}` looks like {settings}": "`{name}` 似为{settings}"
"`{name}` idles {level}, and its short pulses of {pulse} make no characters": "`{name}` 空闲时为{level}，其{pulse}的短脉冲不构成字符"
"`{name}` stays {level}": "`{name}` 始终为{level}"
high: 高电平
low: 低电平
"{rate} baud": "{rate}波特"
"cannot keep standard input in a temporary file: {error}": "无法把标准输入保存到临时文件：{error}"
a report would overwrite the capture; give it another name: 报告会覆盖捕获文件；请另取文件名
decimal: 十进制
"`{found}` is not a byte: export in hex": "`{found}` 不是一个字节：请以十六进制导出"
the row above has no data for a channel: 上一行中有通道没有数据
only a packet capture has the date: 只有网络抓包文件才带有日期
no frame of the log shows which role wrote it: 日志中没有任何一帧能表明它由哪一方记录
"{a}; not {b}, where no request is sound (see --port)": "{a}；不含{b}，其上没有一个正确的请求（见 --port）"
