# The protocol of BeiDou terminals on farm machines (车载北斗作业终端数据直传协议).

# Fields
sequence: 包序号
manufacturer: 终端生产企业
terminal type: 终端类型
terminal id: 终端编号
packet type: 数据包类型
token: Token
kind: 报文类别
body: 数据域内容
data: 数据域
length: 数据域长度
result: 回复结果
reply to: 回复类型
total size: 照片大小
number: 包号
packets: 总包数
part: 照片数据
longitude: 经度
latitude: 纬度
camera: 摄像头编号
speed: 速度
heading: 方向
altitude: 海拔
satellites: 卫星数
hdop: 水平精度因子
vdop: 垂直精度因子
voltage: 电压
implement id: 机具识别码
job: 作业信息
width: 幅宽
minutes: 当日作业时长
distance: 当日作业里程
depth: 深度
row spacing: 行距
plant spacing: 株距
area: 面积
missed: 漏播数
doubled: 重播数
missed rate: 漏播率
doubled rate: 重播率
seeds: 播种数
blocked rows: 堵塞行
company: 企业
service: 服务
software: 软件版本
escape: 转义

# Frames
"`{name}` is {value}, which its table does not allow": "`{name}` 为{value}，不在相应表格允许的范围内"
"`{name}` is not GBK text": "`{name}` 不是 GBK 文本"
"table 13 has no job type {code}H": "表 13 中没有作业类型{code}H"
there are more than 65535: 超过 65535 个
"{number} does not fit {width} byte(s)": "{number}无法用{width}字节表示"
write it like 2025-01-07 08:30:00: 应形如 2025-01-07 08:30:00
"it is not GBK text of at most {width} bytes": "不是至多{width}字节的 GBK 文本"
it is a map with `type`: 应为带 `type` 的映射
"no tail (40 40 24 24) within {a} bytes of a head": "协议头之后{a}字节内没有协议尾（40 40 24 24）"
"`{a}` is not a number of 1 to 30 digits": "`{a}` 不是 1～30 位的数字"
give either `data`, or `body` and its `kind`: 请给出 `data`，或给出 `body` 及其 `kind`
give `kind` or `packet_type`: 请给出 `kind` 或 `packet_type`
"token: it has {a} characters, and takes {b}": "Token 有{a}个字符，应为{b}个"
the data field has more than 65535 bytes: 数据域超过 65535 字节
a frame begins with AA 55 and ends with 40 40 24 24: 报文应以 AA 55 开始、以 40 40 24 24 结束
"byte {at} of the data field is a bare {a}: 40 is sent as 7D 02, and 7D as 7D 01": "数据域第{at}字节是未转义的{a}：40 应发送为 7D 02，7D 应发送为 7D 01"
"the length is {length}; the data field has {a} bytes before escaping and {b} after": "数据域长度为{length}，而数据域转义前为{a}字节，转义后为{b}字节"
the terminal's number is not BCD: 终端编号不是 BCD 码
"table 3 has no packet type {a}H in this direction": "表 3 中该方向没有数据包类型{a}H"
the message has no token: 报文没有 Token
"the data field does not fit its table: {why}": "数据域与相应表格不符：{why}"

# Suites
"the header is {=a}, and was {=b}": "报文头为{a}，而上行报文为{b}"
"the reply is to the terminal {a} of the type {b}H and the manufacturer {c}": "回复报文的终端编号为{a}，终端类型为{b}H，终端生产企业为{c}"
"the platform's records of this terminal, to which reports and photos are added that cannot be taken back": "平台上该终端的记录（新增的数据和照片无法撤回）"
"the ICCID, model and software version that the platform holds for this terminal, which cannot be read or put back": "平台保存的该终端的 ICCID、型号和软件版本（无法读取，也无法恢复）"
the device file gives no absent_terminal_id: 设备文件未给出 absent_terminal_id
"the data server is at {=address}": "通信服务器的地址为{address}"
a message: 报文
a registration: 注册报文
a request for the data server: 获取通信服务器地址的报文
real-time reports: 实时数据上报报文
cached reports: 缓存数据上报报文
cached photo: 缓存照片
the platform did not take the packet that has escapes: 平台未接受含转义字符的数据包
"a wrong {wrong} ends the connection": "{wrong}错误时应断开连接"
the idle time before the drop: 断开连接前的空闲时间
the terminal of the device file is registered: 设备文件中的终端应注册成功
"the token has {token} bytes, and takes 32": "Token 有{token}字节，应为 32 字节"
"the data server is given as `{address}`, which is not IP:port": "通信服务器地址为 `{address}`，不是“IP 地址:端口号”的形式"
the next thing that the platform sends is the reply to this message: 平台接下来发送的应是对该报文的回复
"the platform asks for the packets {asked}; it lacks {lost}": "平台要求补传的包为{asked}；实际缺少的是{lost}"
"{list} and more": "{list}等"
"the terminal should now send a message of the kind {kind}": "终端此时应发送{kind}"
the report does not fit table 12 and the table of its job: 上报数据与表 12 及其作业类型的表格不符
a terminal registers first: 终端应首先注册
the dispatch server is asked next with the token: 随后应携带 Token 请求分发服务器
a photo must begin with its first packet: 照片应从第一包开始上传
the packet does not fit table 37: 数据包与表 37 不符
"the first packet has the number {number}; it must be 1": "第一包的序号为{number}；应为 1"
"packet {number} of the same photo was due, and packet {a} came": "应收到同一照片的第{number}包，实际收到第{a}包"
a photo ends with its time and camera: 照片上传结束报文应带有该照片的时间和摄像头编号
"the packets hold {a} bytes, and state {b}": "各包共含{a}字节，而声明为{b}字节"
the packets do not make a whole JPEG: 各包不能组成完整的 JPEG 图片
"the photo is {size}; it must be at least 640 by 480": "照片为{size}；应不低于 640×480"
"{width} by {height}": "{width}×{height}"
"packet {number} was asked for again": "已要求补传第{number}包"
a message that has no reply is sent again: 未收到回复的报文应重发
what was reported during the outage is sent from the cache: 通信中断期间的数据应以缓存数据补传
the machine was turning: 农机正在转弯
the period of reports: 上报周期
Switch the terminal off and on, with the machine running on a straight course: 在农机直线行驶时，将终端断电后重新上电
Drive through a turn of ten seconds or more: 驾驶农机转弯十秒以上
Cover the satellite antenna: 遮挡卫星天线
Start a job of the type `job_type`: 开始类型为 `job_type` 的作业
Stop the reports, and leave the terminal connected: 停止上报，并保持终端连接
Take a photo: 拍摄一张照片
Switch the machine's engine off: 使农机熄火
Send the terminal to sleep: 使终端进入休眠
"the manufacturer is {a}, and the device file says {b}": "终端生产企业为{a}，而设备文件为{b}"
"the terminal type is {a}H; it must be 3AH": "终端类型为{a}H；应为 3AH"
"the number is {a}, and the device file says {b}": "终端编号为{a}，而设备文件为{b}"
the message has no token that we handed out: 报文未携带测试方发放的 Token
"message {sequence} came after {highest}; each must be one higher than the last": "包序号{highest}之后是{sequence}；应逐条加 1"
the first message after power-up is a registration with the number 1: 上电后的第一条报文应是包序号为 1 的注册报文
"message {sequence} came after 1; it must be 2": "包序号 1 之后是{sequence}；应为 2"
the report lacks the token: 上报报文未携带 Token
the dispatch server is asked next: 随后应请求分发服务器
whose CRC is wrong: CRC 错误
to another type of message: 回复类型不符
the terminal did not take a token that has 40H and 7DH in it: 终端未接受含 40H 和 7DH 的 Token
the terminal sent another token than it was given: 终端发送的 Token 与所获得的不同
the ICCID is not 19 or 20 digits or letters in ASCII: ICCID 不是 19 或 20 位 ASCII 数字或字母
the terminal information does not fit table 40: 终端信息与表 40 不符
"{=model}, software {=software}": "{model}，软件版本{software}"
the terminal information came again after a reconnection: 重新连接后再次上报了终端信息
the report lacks the new token: 上报报文未携带新的 Token
the terminal has no fix, and so perhaps no time: 终端未定位，因此可能没有时间
a field of the report is out of its range: 上报数据中有字段超出范围
"the report says {time}, and by this computer it is {a} in Beijing": "上报的时间为{time}，而本机的北京时间为{a}"
the terminal has no fix to lose: 终端本来就未定位
"it was at {longitude}, {latitude} and now says {a}, {b}": "此前位置为{longitude}, {latitude}，现上报为{a}, {b}"
the device file lists no job_types: 设备文件未列出 job_types
"a field of the job {name} is out of its range": "作业类型{name}中有字段超出范围"
the terminal has no cache: 终端没有缓存
a photo of the outage is sent from the cache: 通信中断期间的照片应以缓存照片补传
the machine is switched off: 农机熄火
it goes to sleep: 进入休眠
the wait for the reply: 等待回复的时间
the silence before the heartbeat: 心跳报文之前的空闲时间
the period of heartbeats: 心跳周期
the period of cached reports: 缓存数据的发送周期
the device file states no photo_interval: 设备文件未声明 photo_interval
the period of photos: 照片采集周期

# Clauses
The terminal is a TCP client of the platform, so frames are cut from a stream.: 终端是平台的 TCP 客户端，报文从字节流中切分。
The first two servers are reached by name.: 认证服务器和分发服务器通过域名访问。
the terminal is pointed at the rig instead: 测试时终端改为连接测试台
Text is GBK.: 文本采用 GBK 编码。
Words are sent high byte first.: 字数据高字节在前。
A frame has the fields of table 2, between AA 55 (6.2) and 40 40 24 24 (6.12).: 报文由表 2 的字段组成，位于 AA 55（6.2）和 40 40 24 24（6.12）之间。
Messages are numbered from 1 after power-up.: 包序号上电后从 1 开始递增。
The number returns to zero at midnight.: 包序号每天零点归零。
it takes a run across midnight, where a restart is allowed but not demanded: 需要跨零点运行，且届时允许但不强制重新计数
A frame carries the manufacturer's code.: 报文带有终端生产企业代码。
The terminal type is 3AH.: 终端类型为 3AH。
The terminal's number is 15 bytes of BCD, padded in front.: 终端编号为 15 字节 BCD 码，不足位在前补 0。
Each server has the packet types of table 3.: 各服务器使用表 3 的数据包类型。
All that a terminal sends but its registration carries the token.: 除注册报文外，终端发送的报文均携带 Token。
The length counts the data field.: 数据域长度为数据域内容的字节数。
The CRC covers the frame from its head, before escaping.: CRC 从协议头算起，按转义前的数据计算。
40H and 7DH are escaped in the data field.: 数据域中的 40H 和 7DH 应转义。
A terminal registers after power-up and after losing its connection.: 终端上电后及掉线后进行注册。
It then asks the dispatch server for the data server.: 随后向分发服务器获取通信服务器地址。
It reports there, and asks again after losing the connection.: 终端向通信服务器上报数据，掉线后重新获取地址。
After 60 s without traffic it sends a heartbeat.: 60 s 内无数据交互时发送心跳报文。
The platform drops a connection on a wrong token, packet type or terminal type.: Token、数据包类型或终端类型错误时，平台主动断开连接。
The platform drops a connection after 90 s without a message.: 90 s 内未收到消息时，平台主动断开连接。
The terminal disconnects when it sleeps or the machine is switched off.: 终端休眠或农机熄火时，终端主动断开连接。
Heartbeats, the ICCID and the end of a photo are answered; reports and packets of photos are not.: 心跳报文、ICCID 编号上报和照片上传结束报文有回复；数据上报和照片数据包无回复。
A message is sent again after 3 s without its reply.: 3 s 内无回复时重发报文。
A registration is answered under its own header, with a token of 32 bytes or a refusal.: 注册回复报文的报文头与注册报文相同，返回 32 字节的 Token 或注册失败。
The dispatch server answers under the same header, with IP:port.: 分发服务器以相同的报文头回复“IP 地址:端口号”。
The ICCID is reported after each power-up.: 每次上电后上报 ICCID 编号。
A heartbeat has no data and a period of 60 s.: 心跳报文无数据域内容，周期为 60 s。
A reply names the packet type and a result.: 回复报文含回复类型和回复结果。
Reports come every 5 s by default, and every second in a turn.: 默认每 5 s 上报一次，转弯时每 1 s 上报一次。
Positions are in WGS84.: 位置信息采用 WGS84 坐标系。
it takes a surveyed position or a GNSS simulator: 需要已知坐标的测点或卫星信号模拟器
A report has the fields of table 12, in Beijing time; without a fix it repeats the last position.: 上报数据含表 12 的字段，采用北京时间；无法定位时发送最后一次有效位置。
The job type is one of table 13.: 作业类型为表 13 中的一种。
Each job type has its body (tables 14 to 36).: 各作业类型有相应的信息体（表 14～表 36）。
Cached reports have the same fields and a period of at most 1 s.: 缓存数据的字段与实时数据相同，发送周期不超过 1 s。
A photo is a JPEG of at least 640 by 480, taken every 10 minutes and sent in packets numbered from 1.: 照片为不低于 640×480 的 JPEG 图片，每 10 分钟采集一次，分包上传，包号从 1 开始。
The end of a photo names its time and camera.: 照片上传结束报文带有照片的时间和摄像头编号。
The reply lists the packets to send again.: 回复报文列出需要补传的包。
Cached photos are sent likewise.: 缓存照片的上传方式相同。
Their end is sent likewise.: 其上传结束报文的格式相同。
It is answered likewise.: 其回复报文的格式相同。
Terminal information is reported once after power-up.: 终端信息在开机后上报一次。

# Kinds of message
"a frame with kind {kind}": "{kind}"
register: 注册报文
dispatch: 获取通信服务器地址报文
iccid: ICCID 编号上报
heartbeat: 心跳报文
report: 实时数据上报报文
cached-report: 缓存数据上报报文
photo: 实时照片数据上报报文
photo-end: 实时照片上传结束报文
cached-photo: 缓存照片数据上报报文
cached-photo-end: 缓存照片上传结束报文
terminal-info: 终端信息上报报文
register-reply: 注册回复报文
dispatch-reply: 获取通信服务器地址回复报文
reply: 回复报文
photo-reply: 实时照片上传结束回复报文
cached-photo-reply: 缓存照片上传结束回复报文
"a wrong token ends the connection": "Token 错误时应断开连接"
(none): （无）

# What reports say, and what carries on
It goes to the data server that was named last.: 终端连接最近一次获取的通信服务器。
the terminal must go to the data server that was named last: 终端应连接最近一次获取的通信服务器
"it is about midnight in Beijing, when the count starts again": 当前接近北京时间零点，包序号此时归零
"after message {a} it registered with {b} and reported with {c}; only power-up and midnight start the count again": "包序号{a}之后，注册报文的包序号为{b}，实时数据的包序号为{c}；只有上电和零点才重新计数"
the device file states no longitude and latitude: 设备文件未给出 longitude 和 latitude
the terminal has no fix: 终端未定位
"it reports the position {a}, {b}, and the device file says {c}, {d}": "上报的位置为{a}、{b}，设备文件为{c}、{d}"
the job or the day ended meanwhile: 测试期间作业已结束或日期已变更
"the day's working time or distance fell from {a} to {b}": "当日作业时长或里程由{a}减小为{b}"
"the outage lasted from {a} to {b}, and the earliest cached report says {c}": "通信中断自{a}至{b}，而最早的缓存数据的采集时间为{c}"
two of its reports may have the same second: 两条实时数据的采集时间可能为同一秒
"the cached report of {a} came more than once": "采集时间为{a}的缓存数据被重复发送"
"the photo says {a}, and by the terminal's reports it is {b}": "照片的采集时间为{a}，而按终端的实时数据应为{b}"
"in {a} s the time of its reports went from {b} to {c}": "经过{a} s，实时数据的采集时间由{b}变为{c}"
"give degrees from -{limit} to {limit}": "应为 -{limit} 至 {limit} 度"

# What the rig applies
"Bring the terminal to `longitude` and `latitude`, and leave it standing": "使终端位于 `longitude`、`latitude` 并保持静止"
"Apply the `value` of the `quantity` to the terminal": "向终端施加量 `quantity` 的值 `value`"
"the terminal is at {a}, {b} and reports {east}, {north}; by `position_tolerance` it may be off by {tolerance} degrees": "终端位于{a}, {b}，上报的位置为{east}, {north}；按 `position_tolerance`，允许偏差为{tolerance}度"
"the device file names no `positions` that the rig can set": "设备文件未给出测试台可设定的 `positions`"
"the photo's position is marked invalid": "照片的经纬度标为无效"
"the photo was taken at {a}, {b} and says {east}, {north}": "照片拍摄于{a}, {b}，其经纬度为{east}, {north}"
"the terminal marks its {name} invalid": "终端将{name}标为无效"
"the {name} was set to {applied}, and the terminal reports {reading}; it may be off by {tolerance}": "{name}被设为{applied}，终端上报{reading}；允许偏差为{tolerance}"
"the packet type {code}H came on the link `{link}`; table 3 gives it to another server": "数据包类型{code}H 出现在链路 `{link}` 上；按表 3，它应发往另一服务器"
"the ICCID is {seen}, and the device file says {stated}": "ICCID 为{seen}，设备文件中为{stated}"
"the period is right for a device file with `cached_period: {reading}`": "设备文件设为 `cached_period: {reading}` 时，该周期即正确"
"give degrees from 0 to 1": "应为 0～1 度"

# What the cases of a clause leave out
"No other manufacturer has that code.": "该代码唯一。"
"The number comes from the national developers' platform.": "终端编号从全国农机购置补贴物联网开发者平台获取。"
"The length counts the data field, whose content suits the packet type (6.10).": "数据域长度为数据域的字节数，数据域内容与数据包类型相符（6.10）。"
"It registers anew after a server has refused its call.": "连接服务器失败后重新获取 Token。"
"the bench can drop a connection, but cannot refuse one before it is made": "测试台能断开连接，但不能在连接建立之前拒绝连接"
"It asks again after the data server has refused its call.": "连接通信服务器失败后重新请求分发服务器。"
"A report gives the terminal's position, in WGS84.": "实时数据给出终端的位置，采用 WGS84 坐标系。"
"The status bits for a turn, the kind of fix and working are true.": "转弯补偿、定位类别和作业状态各状态位与实际相符。"
"table 12 does not say when each is set, nor the order of a pair of bits": "表 12 未说明各位何时置位，也未说明两位的先后顺序"
"The satellites, the dilutions of precision and the implement's number are true.": "卫星数量、精度因子和机具识别器号与实际相符。"
"the bench does not know the true values": "测试台不知道真实值"
"A platform stores what is reported.": "平台保存上报的数据。"
"only the platform's replies are seen, and not its records": "只能看到平台的回复，看不到其记录"
"The speed, heading, altitude and voltage are true, in tenths of their units.": "速率、方向、海拔和电压与实际相符，数值扩大 10 倍。"
"The widths, depths, areas, counts and totals are true.": "幅宽、深度、面积、计数和累计值与实际相符。"
"The day's totals start again at midnight.": "当日累计值在零点重新开始。"
"it takes a run across midnight": "需要跨越零点的测试"
"The body of the job type 46H.": "作业类型 46H 的信息体。"
"the standard has no table for it": "标准中没有相应表格"
"A photo is a JPEG of at least 640 by 480, sent in packets numbered from 1.": "照片为不低于 640×480 的 JPG 图片，分包上传，包序号从 1 开始。"
"Several cameras are numbered from 1 without a gap.": "多个摄像头从 1 开始依次编号。"
"the cases take one camera's photo, whose number must be 1 or more": "用例只接收一个摄像头的照片，其编号应不小于 1"
"A photo is taken every 10 minutes.": "每 10 分钟采集一次照片。"
"A photo has the position at which it was taken.": "照片带有拍摄时的经纬度。"
"The company's code, the service, the version and the model are true.": "企业编码、独立服务标识、软件版本号和终端型号与实际相符。"
"only their form is judged; the result shows the model and the version": "只检查其格式；结果中列出型号和版本"
"Their text is ASCII.": "其文本为 ASCII 字符。"
"table 1 calls all text GBK, so both are accepted": "表 1 规定字符串为 GBK 编码，因此两者均接受"
"The authentication server is sent nothing but registrations.": "只向认证服务器发送注册报文。"
"it confirmed the packet type {a}H, which takes no reply": "确认了无需应答的数据包类型{a}H"
"it answered the packet type {a}H with {b}H; table 3 gives another": "以{b}H 应答数据包类型{a}H；与表 3 不符"
"it served a terminal of the type {a}H; that must end the connection": "为终端类型为{a}H 的终端提供了服务；应断开连接"
"it confirmed a message whose CRC is wrong": "确认了 CRC 错误的报文"
"it sent the packet type {a}H on a connection that it began with those of another server": "在属于另一服务器的连接上发送了数据包类型{a}H"
"message {a} got no valid reply, and was not sent again within 7 s; it is due after 3 s": "报文{a}未得到有效应答，7 s 内也未重发；应在 3 s 后重发"
"it came back to the data server without registering again": "未重新注册即再次连接通信服务器"
"its reports have had the time {a} for more than 15 s": "实时数据的时间超过 15 s 一直为{a}"
"in a turn it reported at {a} and then at {b}; the period must be 1 s": "转弯期间先后在{a}和{b}上报；周期应为 1 s"
"packet {a} came again with other data": "第{a}包重发时数据不同"
"the end of the photo says {a}, and its packets {b}": "照片上传结束报文的时间为{a}，而其数据包的时间为{b}"
"the platform asked for packets of a photo again, and none came within {a}": "平台要求补发照片数据包，但{a}内未收到任何数据包"
it served a terminal under a token that the capture does not show it handing out: 终端所用的 Token 在捕获中未见下发，平台却为其提供了服务
"the report says {=a}, and by the capture's clock it is {=b} in Beijing": "实时数据的时间为{a}，而按抓包时钟，北京时间为{b}"
"it asks for no packet of the photo, though packet {a} has not come": "照片的第{a}包未收到，却未要求补传任何数据包"
"it asks again for packet {a} of the photo, which has come whole": "要求补传照片的第{a}包，而该包已完整收到"
"it kept the connection for {=a} after the packet type {=b}H; it must drop it": "收到数据包类型{b}H 之后仍保持连接{a}；应断开连接"
