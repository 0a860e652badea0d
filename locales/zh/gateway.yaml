# The communication test specification for substation IoT devices.

# Fields
sensor id: 传感器 ID
packet type: 报文类型
parameters: 参量
fragment: 分片
file: 文件
content: 报文内容
handling: 数据处理方式
reserved: 预留字段
timestamp: 时间戳
count: 参量个数
version letter: 版本标签
version number: 版本号
manufacturer: 厂商代码
serial: 产品序列号
fragmented: 分片指示
length flag: 数据长度字段指示位
unit: SSEQ
piece: PSEQ
flag: FLAG
high priority: 高优先级
parameter: 参量
parameter type: 参量类型
parameter length: 参量长度
parameter value: 参量取值
file name: 文件名
file type: 文件类型
fragment flag: 分片的 FLAG
fragment unit: 分片的 SSEQ
type: 报文类型
type data: 报文类型 监测数据报文
type file: 报文类型 文件数据报文
alarm: 告警数据报文
data-response: 监测数据响应报文
alarm-response: 告警数据响应报文
file-response: 文件数据响应报文
fragment-response: 分片数据应答报文
whole: 未分片
first: 首个分片
next: 后续分片
last: 最后分片

# Frames
if its bytes are swapped, set `fragment_size_order`: 如其字节顺序颠倒，请设置 `fragment_size_order`
"the fragment's size is {size}, but it has {left} byte(s)": "分片的 SIZE 为{size}，实有{left}字节"
a fragment has a unit up to 63, a piece up to 127 and up to 65535 bytes: 分片的 SSEQ 最大为 63，PSEQ 最大为 127，数据最多 65535 字节
"fragment {a} of {b} is flagged {c}": "第{a}个分片（共{b}个）的 FLAG 为{c}"
"SSEQ changes from {a} to {b} within a unit": "同一业务数据单元内 SSEQ 由{a}变为{b}"
"PSEQ {a} follows PSEQ {b}; fragments must count up by 1": "PSEQ {b}之后是 PSEQ {a}；分片序号应逐个加 1"
give `sensor` or `payload`, not both: "`sensor` 和 `payload` 只能给出一个"
"{code} is {number}; its table ends at {a}": "{code}为{number}；相应表格最大只到{a}"
the payload is not of the type that the header names: 负载与协议头声明的协议类型不符
"the reserved field is {a}H": "预留字段为{a}H"
"parameter {code} {what}": "参量{code}{what}"
"parameter {code} is reserved: a vendor's own types begin at 15000": "参量类型{code}为预留：厂家自定义类型从 15000 开始"
"parameter {code} ({name}) has {length} byte(s), not {wanted}": "参量{code}（{name}）有{length}字节，应为{wanted}"
"parameter {code} ({name}) is {state}, not {least} to {most}": "参量{code}（{name}）为{state}，应为{least}～{most}"
"`value` does not fit its type; give `data`": "`value` 与其类型不符；请给出 `data`"
give `value` or `data`: 请给出 `value` 或 `data`
"`length_flag` cannot give the length of its data": "`length_flag` 无法表示其数据的长度"
a code is at most 16383: 参量类型最大为 16383
"the file type is {kind}H, not 01H to 0AH": "文件类型为{kind}H，应为 01H～0AH"
the file name is empty, or its unused bytes are not 0: 文件名为空，或其未用字节不为 0
a file name has at most 64 bytes: 文件名最多 64 字节
packet type 111 is not defined: 报文类型 111 未定义
ACK is neither 00 nor 11: ACK 既不是 00 也不是 11
a response has the status 00H or FFH, and no fragment: 响应报文的状态应为 00H 或 FFH，且不分片
a sensor frame needs `parameters`, `status`, `file`, `fragment` or `content`: 传感器报文需要 `parameters`、`status`、`file`、`fragment` 或 `content`
"a sensor frame counts at most 15 parameters, not {count}": "传感器报文最多有 15 个参量，不能是{count}个"
the frame ends before its CRC: 报文在 CRC 之前结束
the version letter is not 1 to 26: 版本标签不是 1～26
"{size} bytes are sent in one piece; the limit is 1400": "{size}字节未分片发送，上限为 1400 字节"
there is no fragment to reassemble: 没有可重组的分片
"the frame announces {length} bytes or more; the limit is {longest}": "报文声明的长度不小于{length}字节，上限为{longest}字节"
a sensor id has a version letter from a to z, a version number up to 63 and a serial up to 2097151: 传感器 ID 的版本标签为 a～z，版本号最大为 63，产品序列号最大为 2097151
"a multiple of {size}": "{size}的整数倍"

# Suites
Connect if need be, and publish the gateway's own information: 必要时先连接，然后发布网关自身的信息
Connect if need be, and publish a warning: 必要时先连接，然后发布一条告警
"the client id {=client_id} is not ID_K_S_YYYYMMDDHH, with K 0 or 2 and S 0 or 1": "clientId {client_id}不是 ID_K_S_YYYYMMDDHH 的形式（K 为 0 或 2，S 为 0 或 1）"
"the gateway must subscribe to {=topic}": "网关应订阅{topic}"
the message is shorter than its header: 消息短于协议头
"the timestamp is {stamp}, and this computer's clock says {a}": "时间戳为{stamp}，而本机时钟为{a}"
"the reserved field is {a}; it must be 0000": "预留字段为{a}；应为 0000"
"the topic {=topic} is none of {=topics}": "主题{topic}不是{topics}之一"
"the header begins {a}; the tables end at 0005, 0003 and 000B": "协议头以{a}开始；各表格的最大值分别为 0005、0003 和 000B"
"the sensor frame's CRC, {a}, is not its CRC-16/MODBUS, high byte first": "传感器报文的 CRC 为{a}，不是高字节在前的 CRC-16/MODBUS"
"the sensor frame departs from the tables in its {a}; `wirecheck decode gateway` on the payload says how": "传感器报文的{a}与表格不符；对负载运行 `wirecheck decode gateway` 可查看详情"
the gateway logs in with a nodeId, and the device file has no node_id: 网关以 nodeId 登录，而设备文件没有 node_id
"the client id {=client_id} does not begin with {=identity}": "clientId {client_id}未以{identity}开头"
the client id is longer than 256 characters: clientId 超过 256 个字符
the signature is of kind 0, whose hour is not checked: 密码签名类型为 0，不校验时间戳
"the hour is {a}; in UTC it is {b}": "时间戳的小时为{a}；UTC 应为{b}"
"the user name is not {=identity}": "Username 不是{identity}"
"the password is not the HMAC-SHA256 of the secret with the key {a}, in hex": "Password 不是以{a}为密钥对 secret 计算的 HMAC-SHA256（十六进制）"
CONNECT has no password; table 4-17 demands one: CONNECT 没有 Password；表 4-17 要求提供
"the topic {=topic} is not under app/gw/v1": "主题{topic}不在 app/gw/v1 之下"
its information: 网关信息
a warning: 告警
"a message must come on the topic app/gw/v1/{=topic}": "应在主题 app/gw/v1/{topic}上收到消息"
"the header begins {a}, not with the handling 4 (own data) and the device code 1 (this device)": "协议头以{a}开始，而不是数据处理方式 4（本机数据）和设备代号 1（本设备）"
"the topic is {=topic}, not app/gw/v1/{=a}": "主题为{topic}，应为 app/gw/v1/{a}"
"it sends a malformed packet, so it takes `malformed_packets: true` in the device file": "该用例发送格式错误的报文，须在设备文件中写 `malformed_packets: true`"
the gateway does not stay connected: 网关不保持连接
"whatever the command {name} changes, which is not put back": "命令{name}所改变的内容（不恢复）"
the device file declares no commands: 设备文件未声明命令
the reply of the device file must come: 应收到设备文件给出的应答
Send one data packet: 发送一条监测数据报文
Send one alarm: 发送一条告警数据报文
Send a file that needs no fragments: 发送一个无需分片的文件
Send a file of more than 1400 bytes: 发送一个超过 1400 字节的文件
Send a data packet of more than 1400 bytes: 发送一条超过 1400 字节的监测数据报文
the file's type is not in table 5-13, which has 01 to 0A: 文件类型不在表 5-13（01～0A）中
the file's name is not padded with 0, as table 5-13 wants it: 文件名未按表 5-13 以 0 补齐
more than 1400 bytes came in one frame; they must travel in fragments: 一帧中超过 1400 字节；应分片传输
a unit must go on to its last fragment: 业务数据单元应发送至最后一个分片
the file was not in fragments: 文件未分片
"the frame should come again after an answer whose {a} is wrong": "应答的{a}错误时宜重发该帧"
the device file declares no sensor_id: 设备文件未声明 sensor_id
"the id is {a}, of the manufacturer {b} and the serial {serial}; the device file gives another": "传感器 ID 为{a}（厂商代码{b}，产品序列号{serial}），与设备文件不符"
the device file declares no parameters: 设备文件未声明参量
"it reports the types {codes}; the device file says {a}": "上报的参量类型为{codes}，而设备文件为{a}"
"the alarm has the types {alarmed}, and the report {reported}; they must be the same": "告警数据的参量类型为{alarmed}，监测数据为{reported}；两者应相同"
what the sensor sent was short enough for one frame: 传感器发送的数据较短，无需分片
the files were not in fragments: 各文件未分片
"both units have SSEQ {unit}; each should have its own": "两个业务数据单元的 SSEQ 都是{unit}；宜各不相同"
a repeat cannot be told from the next report: 无法区分重发和下一次上报
a refused frame should come again: 被应答失败的帧宜重发
the device file declares no retries: 设备文件未声明重发
with a wrong CRC: CRC 错误
to another sensor: 发给其他传感器
to another type of packet: 报文类型不符

# Clauses
A packet has a type, flags and a remaining length of up to four bytes (固定报文头).: 固定报文头含数据包类型、标识位和至多四字节的剩余长度。
The packet types and their directions.: 数据包类型及其方向。
The flags have the values of the table.: 标识位取表中规定的值。
A packet with other flags closes the connection.: 收到标识位不符的数据包时关闭连接。
CONNECT names the protocol MQTT at level 4, with its flags and keep-alive.: CONNECT 含协议名 MQTT、协议级别 4、连接标志和保持连接时间。
PUBLISH has a topic name and a packet identifier.: PUBLISH 含主题名和报文标识符。
An acknowledgement has a packet identifier.: 确认报文含报文标识符。
The payload of CONNECT has the client id, will, user name and password.: CONNECT 的消息体含客户端标识、遗嘱、用户名和密码。
Strings are UTF-8 after a length of two bytes.: 字符串为 UTF-8 编码，前有两字节的长度。
SUBSCRIBE lists topics, each with a QoS.: SUBSCRIBE 列出各主题及其 QoS。
UNSUBSCRIBE lists topics.: UNSUBSCRIBE 列出各主题。
The forms of CONNACK and SUBACK.: CONNACK 和 SUBACK 的格式。
the platform sends them: 这些报文由平台发送
The connection is protected by TLS (安全).: 连接采用 TLS 保护。
Data, information and warnings are published under app/gw/v1 (发布主题).: 数据、信息和告警在 app/gw/v1 下的主题发布。
The gateway subscribes to its command and data topics (订阅主题).: 网关订阅其命令主题和数据主题。
Data from the platform is passed on to a sensor or terminal.: 平台下发的数据转发给传感器或终端。
that side of the gateway is a radio link which the specification does not define: 网关的该侧为无线链路，规范未作定义
The client id is the id, the kind of id, the kind of signature and the UTC hour (登录定义).: clientId 由设备标识、鉴权类型、密码签名类型和 UTC 小时时间戳组成。
The user name is the deviceId or nodeId.: Username 为 deviceId 或 nodeId。
The password is the HMAC-SHA256 of the secret, keyed with the hour.: Password 为以时间戳为密钥对 secret 计算的 HMAC-SHA256。
Messages are delivered as their QoS demands (可靠传输机制).: 消息按其 QoS 等级可靠传输。
A message begins with 16 bytes, high byte first, whose reserved field is 0 (协议说明).: 消息以 16 字节协议头开始，高位在前，预留字段为 0。
The timestamp is the time of sending, in seconds since 1970.: 时间戳为发送时刻自 1970 年起的秒数。
The ways of handling data (数据处理方式).: 数据处理方式。
The device codes; going up, the code is that of the source (设备代号ID).: 设备代号 ID；上行时表示源设备。
The payload types (协议类型).: 协议类型。
A sensor frame has an id, a count, a fragment indicator, a type, content and a check.: 传感器报文由传感器 ID、参量个数、分片指示、报文类型、报文内容和校验位组成。
The sensor id has a manufacturer, a version letter and number, and a serial.: 传感器 ID 由厂商代码、版本标签、版本号和产品序列号组成。
More than 1400 bytes travel in fragments (分片指示).: 数据大于 1400 字节时分片传输。
The data packet (监测数据报文).: 监测数据报文。
Each parameter has a type, a length flag, a length and data.: 每个参量含参量类型、数据长度字段指示位、数据长度和数据内容。
The response to a data packet.: 监测数据响应报文。
The alarm packet has the parameters of the data packet, in the same order (告警数据报文).: 告警数据报文的参量及其顺序与监测数据报文一致。
An alarm's parameters have the same form.: 告警数据的参量格式与监测数据相同。
The response to an alarm.: 告警数据响应报文。
The file packet (文件数据报文).: 文件数据报文。
A file has a type, a name of 64 bytes padded with 0, and data.: 文件含文件类型、以 0 补齐的 64 字节文件名和文件数据。
The response to a file.: 文件数据响应报文。
A fragment has FLAG, SSEQ, priority, PSEQ and SIZE.: 分片含 FLAG、SSEQ、优先级、PSEQ 和 SIZE。
The response to a fragment.: 分片数据应答报文。
That response says whether the fragment was received rightly.: 该应答表明分片是否正确接收。
The CRC-16 covers the whole frame before it (校验位).: CRC16 校验位覆盖其前的整个报文。
The types of parameter, with their lengths and values (参量类型表).: 参量类型表，及各参量的长度和取值。
Ethernet, 4G, 5G or NB-IoT carry TCP/IP (规约结构).: 以太网、4G、5G 或 NB-IoT 承载 TCP/IP。
physical and link layers: 属物理层和链路层
"parameter {code}: {why}": "参量{code}：{why}"

# Readings and content
"the password is not the HMAC-SHA256 of the secret with the key {a}, in Base64": "Password 不是以{a}为密钥对 secret 计算的 HMAC-SHA256（Base64）"
"the password is the right HMAC in another encoding; it is right for a device file with `password_encoding: {a}`": "Password 的 HMAC 正确，但编码不同；设备文件写 `password_encoding: {a}` 时即为正确"
"a message has the timestamp {a}, and one that is sent 5 s or more later has {b}": "一条消息的时间戳为{a}，至少 5 s 后发送的消息的时间戳为{b}"
the device file declares no plausible values: 设备文件未声明 plausible
the device file does not list parameter 1: 设备文件未列出参量 1
"the report has no parameter {a}": "监测数据报文中没有参量{a}"
"parameter {a} is {b}, and the device file calls {c} to {d} plausible": "参量{a}的值为{b}，设备文件给出的合理范围为{c}至{d}"
"parameter {a} is {b}, which no sensor measures; a float is sent low byte first": "参量{a}的数据为{b}，不可能是测量值；浮点数应低字节在前"
"the acquisition time is {a} in one report, and {b} in a later one": "前一条报文的数据采集时间为{a}，后一条为{b}"
"the file has the type {a} of table 5-13, and does not begin as such a file does": "文件类型为表 5-13 中的{a}，但文件开头与该类型不符"
the least plausible value is above the greatest: 合理值的下限大于上限
"the frame departs from the tables in its {a}": "报文的{a}不符合表格的规定"

# Towards the sensors
give 1 to 16 different ids: 请给出 1～16 个互不相同的 ID
"the suites need `data` among them": "测试集要求其中包含 `data`"
give 0 or 1: 请给出 0 或 1
give 1 (partly parsed), 2 (fully parsed) or 3 (transparent): 请给出 1（协议部分解析）、2（协议全部解析）或 3（透明代理）
give 0 (unknown), 2 (wireless) or 3 (NT500): 请给出 0（未知设备）、2（无线设备）或 3（NT500 设备）
the device file leaves this out of packet_types: 设备文件的 packet_types 不含该报文类型
a sound fragment must be acknowledged as right, with its SSEQ and PSEQ: 对正确的分片应应答接收正确，并带有其 SSEQ 和 PSEQ
a sound packet must get the response of its type, with the sensor's id and FFH: 对正确的报文应返回相应类型的响应报文，带有该传感器 ID 和 FFH
"a frame with {flaw} got a response that does not say failure": "对{flaw}的报文，响应的不是失败"
a wrong CRC: CRC 错误
its end missing: 不完整
fewer parameters than it counts: 参量少于参量个数
the undefined packet type 111: 报文类型为 111
the refusal is for another sensor or another type of packet: 失败响应的传感器 ID 或报文类型不符
the acknowledgement has another priority than its fragment: 分片应答的 Priority 与分片不一致
the gateway must connect to its platform: 网关应连接平台
the gateway did not accept a frame while it was busy or offline, as it may: 网关在忙碌或断线时未接受报文，规范允许这样做
the gateway did not accept a sound frame, and so need not forward it: 网关未接受正确的报文，因而不必转发
"{a} of {b} frame(s) did not reach the platform unchanged within {timeout} (forward_timeout); the first begins {=hex}": "有{a}帧（共{b}帧）未在{timeout}（forward_timeout）内原样到达平台；其中第一帧以{hex}开始"
"a sensor's data came on the topic {=topic}, not on app/gw/v1/data": "传感器数据发布在主题{topic}上，应为 app/gw/v1/data"
"the header has the handling {a}, and the device file has `handling: {b}`": "协议头的数据处理方式为{a}，而设备文件为 `handling: {b}`"
"the header names the source {a}, and the device file has `sensor_device_code: {b}`": "协议头的设备代号为{a}，而设备文件为 `sensor_device_code: {b}`"
"the header has the payload type {a}; that of a sensor frame is 3": "协议头的协议类型为{a}；传感器报文应为 3"
what follows the header must reach the sensor unchanged: 协议头之后的数据应原样到达传感器
"{a} of 5 messages in a row did not reach the sensor unchanged": "连续下发的 5 条消息中有{a}条未原样到达传感器"
"with `handling: 2` the gateway converts data to a protocol of its vendor's": "`handling: 2` 的网关把数据转换为厂商自定的协议"
"the payload has {a} bytes, and the sensor's frame {b}; they must be the same": "负载为{a}字节，传感器报文为{b}字节；两者应相同"
the gateway does not convert data: 网关不转换数据
"no message with the handling 2 came on app/gw/v1/data within {timeout} (forward_timeout)": "{timeout}（forward_timeout）内 app/gw/v1/data 上没有数据处理方式为 2 的消息"
the device file has only one of sensor_ids: 设备文件的 sensor_ids 只有一个
the first and the third fragment were published as one, though the second never came: 第二个分片未到达，第一、三个分片却被拼接发布
a frame with a wrong CRC was published; only the handling 3 (transparent) may do so, and with that CRC: CRC 错误的报文被发布；只有数据处理方式 3（透明代理）可以转发，且应保留原 CRC
"10 packets were published as {a}, and not as resends with DUP": "10 个报文被发布了{a}次，且不是带 DUP 的重发"
"the packets of the sensor {=id} were published in another order than they came": "传感器{id}的报文的发布顺序与到达顺序不同"
"the device file does not say `keeps_data_offline: true`": "设备文件未声明 `keeps_data_offline: true`"
"5 messages reached the sensor as {a} frames": "5 条消息到达传感器时为{a}帧"
the messages reached the sensor in another order than they were published: 消息到达传感器的顺序与下发顺序不同
"a message at QoS 2 reached the sensor {times} times; it must do so exactly once": "一条 QoS 2 消息到达传感器{times}次；应恰好一次"
"only a gateway with `handling: 1` is known to read the header": "只有 `handling: 1` 的网关才可确定会解析协议头"
the gateway subscribes to its data topic below QoS 2: 网关订阅 data 主题的 QoS 低于 2

# Further clauses, and what is not tested
RETAIN has the server keep a message.: RETAIN 表示服务器保留该消息。
the platform does that: 由平台实现
A PUBLISH may have no payload.: PUBLISH 可以不含消息体。
such a message has no header, and nothing says what a gateway does with it: 这样的消息没有协议头，规范未规定网关如何处理
The client id has at most 25 bytes.: 客户标识不超过 25 字节。
table 4-17 allows 256, and that limit is tested: 表 4-17 允许 256 字节，按该上限测试
Information and warnings describe the gateway.: 设备信息和告警信息的内容反映网关的情况。
the specification does not define their content: 规范未定义其内容
The data of terminals, such as NT500 and Modbus devices, is forwarded.: 转发 NT500、Modbus 等终端设备的数据。
the bench plays only sensors, since the specification does not give the frames of other terminals: 测试台只模拟传感器，规范未给出其他终端的报文格式
No two gateways have the same device id.: 每台网关的设备 ID 唯一。
a test has one sample: 一次测试只有一台样品
Data is passed on to terminals, such as NT500 and Modbus devices.: 向 NT500、Modbus 等终端设备转发数据。
Others are told when a connection is lost.: 连接异常断开时通知相关各方。
With the handling 2, the new protocol holds all of the data.: 数据处理方式为 2 时，新协议包含全部数据。
that protocol is the vendor's: 该协议由厂商自定
A payload that is called TCP, UDP, NT500, Modbus or serial data is so.: 声明为 TCP、UDP、NT500、Modbus 或串口数据的负载与声明相符。
No two sensors have the same id.: 传感器 ID 唯一。
A sensor answers a packet that it is sent.: 传感器对收到的报文作出响应。
the only such packet in the specification works a switch, and the sensor suite sends none: 规范中此类报文只有开关控制一例，传感器测试集不发送
Each parameter raises an alarm at its stored threshold.: 各参量按传感器保存的阈值产生告警。
the bench cannot set what a sensor measures: 测试台无法设定传感器的被测量
The other parameters of an alarm have their measured values.: 告警报文中未告警的参量按实际测量值发送。
A sensor's file that is no PDF, JPEG or PNG is of the type that it names.: 传感器发送的 PDF、JPEG、PNG 以外的文件与其文件类型相符。
those types have no single form to hold a file to: 这些类型没有可供比对的统一格式
A sensor sends an alarm of more than 1400 bytes in numbered fragments.: 传感器对超过 1400 字节的告警数据分片传输。
no action asks for one; an alarm that comes in fragments is only reassembled: 没有相应的动作；收到分片的告警数据时只作重组
A value is what was measured, in the table's unit.: 参量值为按表中单位表示的实测值。
"the bench cannot set what a sensor measures; `plausible` only bounds it": "测试台无法设定传感器的被测量；`plausible` 只限定其范围"
Each type of packet has its own form of variable header (可变报文头).: 各类数据包有各自形式的可变报文头。
Only some types of packet have a payload (消息体).: 只有部分类型的数据包含有消息体。
What sensors and terminals send is forwarded to the platform.: 将传感器或终端设备的数据转发给平台。
A client can also disconnect (交互机制).: 客户端还具备断开连接的功能。
A server takes connections and subscriptions, and passes messages on (交互机制).: 服务器端接受连接和订阅，并转发消息。
nothing in the specification makes a gateway disconnect: 规范没有要求网关断开连接的场合
nothing in the specification makes a gateway unsubscribe: 规范没有要求网关退订的场合
"the password is not the HMAC-SHA256 of the secret with the key {=a}, with `password_encoding: {b}`": "按 `password_encoding: {b}`，Password 不是以{a}为密钥对 secret 计算的 HMAC-SHA256"
it has subscribed to nothing in a new session; expected its cmd and data topics: 在新会话中未订阅任何主题，应订阅本设备的 cmd 和 data 主题
"the timestamp {a} is in the future, by the UTC hour {=b} of its login": "按登录时的 UTC 小时{b}推算，时间戳{a}晚于当前时间"
"its messages keep the timestamp {a} for longer than clock_tolerance": "消息的时间戳保持为{a}，持续时间超过 clock_tolerance"
"it sends responses, which only a gateway does; if these are the gateway's frames, say so with `--channel`": "发送了只有网关才发送的响应报文；若这些是网关的报文，请用 `--channel` 指明"
"an alarm and a report have the types {a} in different orders; they must be the same": "告警报文与监测数据中参量类型{a}的顺序不同，应一致"
"SSEQ {a}, PSEQ {b} is followed by SSEQ {c}, PSEQ {d}, flagged {e}; expected the next fragment of the unit": "SSEQ {a}、PSEQ {b}之后为 SSEQ {c}、PSEQ {d}，标志为{e}；应为该单元的下一分片"
"it answered a packet of the type {a} with {b}": "以{b}响应类型为{a}的报文"
"the hour is {=a}; by the capture's clock it is {=b} in UTC": "时间戳为{a}；按抓包时钟，UTC 时间为{b}"
