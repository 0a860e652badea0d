# SL/T 812.1—2021.

# Fields
serial: 流水号
sent at: 发报时间
station: 遥测站地址
centre: 中心站地址
password: 传输密码
body: 报文正文
end: 报文结束符
elements: 信息元素
id: 标识符
packets: 包总数
packet: 序列号
mode: 传输模式
fcb: FCB
direction: 上下行标识
cause: 传送原因
class: 分类码
function name zh: 功能
class name: 测站类别
element: 信息元素
decimals: 小数位数
control: 控制命令
test: 试验
extension: 扩展
common address: 公共地址
objects: 信息体
object: 信息体
select: 选择
spare: 备用位
write a parameter: 修改基本配置表

# Frames
the body does not begin with a serial number and a time: 报文正文未以流水号和发报时间开始
the serial number is 0; a station's run from 1 to 65535: 流水号为 0；遥测站的流水号应为 1～65535
the time of sending: 发报时间
the body is no control command of table 25: 报文正文不是表 25 的控制命令
more follows the time of sending: 发报时间之后还有多余内容
the station's address does not follow the time of sending: 发报时间之后不是遥测站地址
the address is not followed by a count and that many bytes of version: 地址之后不是字节数和相应长度的版本信息
"no element can be read from `{start}` on; see the device keys data_length and observation_time": "从 `{start}` 起无法解析出信息元素；请查看设备文件的 data_length 和 observation_time"
no class follows the address; table 13 puts one there: 地址之后没有分类码；表 13 规定此处应有分类码
"{=a} precedes its observation time; the time must come first": "{a}位于其监测时间之前；监测时间应在前"
"`sent_at` is twelve digits, YYMMDDHHmmSS": "`sent_at` 应为十二位数字 YYMMDDHHmmSS"
only functions 52H, 53H and 54H take `control`: 只有功能码 52H、53H 和 54H 使用 `control`
"`version` is at most 255 bytes": "`version` 最多 255 字节"
these are split(fields, size), join(frames) and padded(elements): 可用的有 split(fields, size)、join(frames) 和 padded(elements)
"point {a}: `value` is a whole number from {least} to {most}": "信息体{a}：`value` 应为{least}～{most}的整数"
"point {a}: say `select`": "信息体{a}：请给出 `select`"
its spare bits are not 0: 其备用位不为 0
a double command is 1 or 2: 双命令状态应为 1 或 2
the time tag: 时间标签
"point {a}: {reason}": "信息体{a}：{reason}"
a command has up to 127 objects, a cause below 64 and a 5-byte address: 一条命令最多有 127 个信息体，传送原因小于 64，公共地址为 5 字节
"point {a} does not fit in three bytes": "信息体地址{a}无法用三个字节表示"
"element {=a}: {reason}": "信息元素{a}：{reason}"
"{=a} is {number}, longer than N({digits},{decimals})": "{a}为{number}，长于 N({digits},{decimals})"
"{=a} has {b} byte(s) of data, and takes {size}": "{a}的数据有{b}字节，应为{size}字节"
no date and time in BCD: 不是 BCD 码的日期时间
no number in BCD: 不是 BCD 码的数
not among the values that the standard gives it: 不在标准规定的取值范围内
"{=a} is {=b}, which is {what}": "{a}为{b}，{what}"
"`value` is no decimal number": "`value` 不是十进制数"
"`value` has more places than `decimals`": "`value` 的小数位数多于 `decimals`"
"`value` is not what `data` holds: give one of the two": "`value` 与 `data` 不一致：请只给出其中之一"
"`value` does not fit in `size`": "`value` 超出 `size` 的容量"
"`value` takes pairs of digits": "`value` 应为成对的数字"
give its bytes as `data`: 请用 `data` 给出其字节
"`{name}` is `{a}`, which is not hex": "`{name}` 为 `{a}`，不是十六进制"
"the frame starts with {=a}, and should with {=b}": "帧起始符为{a}，应为{b}"
"the body is opened by {opener}, and should be by STX or SYN": "正文起始符为{opener}，应为 STX 或 SYN"
"this is packet {packet} of {packets}": "序列号为{packet}，而包总数为{packets}"
"{end} is no end character of table 20": "{end}不是表 20 的报文结束符"
"the end character {end} is the other side's": "报文结束符{end}只能由对方使用"
"a frame of format I needs `{key}`": "格式 I 的帧需要 `{key}`"
"`packets` and `packet` go together, and are at most 4095": "`packets` 和 `packet` 应同时给出，且不大于 4095"
"a body of {a} bytes must be split": "{a}字节的报文正文应分包"
"{found} stands in place of {expected}": "应为{expected}之处是{found}"
"the mode is {mode}, and none of M1 to M5": "传输模式为{mode}，不是 M1～M5 之一"
"M{mode} needs DIV set": "M{mode}模式应置 DIV"
DIVS is 0, and counts down to 1: DIVS 为 0，应递减至 1
a frame of format II needs a `mode` below 16, and its `fcb` is below 4: 格式 II 的帧需要小于 16 的 `mode`，其 `fcb` 应小于 4
"`force.crc` takes {a} byte(s)": "`force.crc` 应为{a}字节"
the frame is marked as going the other way: 帧的上下行标识与传输方向相反
the centre address is 0; table 18 allows 1 to 255: 中心站地址为 0；表 18 规定为 1～255
"the station address {station} follows neither rule of 7.3.3.2.2": "遥测站地址{station}不符合 7.3.3.2.2 的任一编码规则"
"function {code}H is reserved in annex H": "功能码{code}H 在附录 H 中为保留"
"the length field says {stated}, and {actual} byte(s) came": "长度字段为{stated}，实收{actual}字节"
"`station` takes ten hex digits, and `password` four": "`station` 应为十位十六进制数字，`password` 应为四位"
no decimal number: 不是十进制数
not pairs of digits: 不是成对的数字
it needs `id` or `code`: 需要 `id` 或 `code`
"`class` is one ASCII character": "`class` 应为一个 ASCII 字符"
"this function has no such `code`: give its `id`": 该功能码没有这个 `code`：请给出其 `id`
"`id` is one byte, or FF and one more": "`id` 应为一个字节，或 FF 加一个字节"
the definition byte holds a size up to 31, and up to 7 decimals: 数据定义字节可表示的长度最大为 31，小数位数最多为 7
"a message has at most {most} packets": "一份报文最多有{most}包"
there are no packets to join: 没有可合并的数据包
"packet {a} of {count} is missing": "缺少第{a}包（共{count}包）"
"{what} is {=a}, which is no date and time in BCD": "{what}为{a}，不是 BCD 码的日期时间"

# explore
"the body has the address {a}": "报文正文中的地址为{a}"
of no station: 空（没有遥测站地址）
Begins each body with its own address: 每份报文正文以本站地址开始
Lays out each field of its answers as the standard has it: 响应报文的各字段符合标准规定
"the answer is from station {a}, to centre {b}": "响应的遥测站地址为{a}，中心站地址为{b}"
Puts the agreed addresses in every answer: 每个响应均带有约定的地址
Puts the present password in every answer: 每个响应均带有当前的传输密码
the answer has another password than the query: 响应的传输密码与查询不同
"FCB {fcb} was answered with FCB {a}": "对 FCB {fcb}的响应为 FCB {a}"
Returns the FCB of the frame that it answers: 响应时返回相应的 FCB 值
"two answers have the serial number {a}": "两个响应的流水号都是{a}"
Gives each message a new serial number: 每份报文使用新的流水号
"parameters {a} were asked for, and {b} came": "请求的参数为{a}，返回的是{b}"
Answers a read with the parameters that were asked for: 读取时返回指定的参数
"Changes nothing on a frame with {words}": "收到{words}的帧时不作任何改变"
Reads back each parameter as it was set: 各参数读回的值与设置的一致
"parameter {id}H is {a}; it was set to {right}": "参数{id}H 为{a}，而设置的是{right}"
Echoes what is written: 回送所写入的内容
"parameter {id}H was sent as {data}, and in the answer it is {a}": "参数{id}H 下发的是{data}，而响应中为{a}"
Gets the start, length, end and check of every frame right: 每帧的起始符、长度、结束符和校验码均正确
"Answers function {function}H": "响应功能码{function}H"
"no answer to function {function}H, sent {a} times": "功能码{function}H 发送{a}次均无响应"
Sends every frame of a long answer: 发送多帧响应的每一帧
"Discards a frame with {words}": "舍弃{words}的帧"
"answered function {function}H in a frame with {words}": "响应了{words}的功能码{function}H 报文"
this station answers no query, so there is nothing to explore: 该遥测站不响应查询，没有可探索的内容
that takes a `work_mode` in which it listens, and one of the functions 37H, 45H and 51H: 需要可接收命令的 `work_mode`，以及功能码 37H、45H 和 51H 之一
Keeps its password if the change is not confirmed: 修改未得到确认时保持原传输密码
Takes a new password once that is confirmed: 修改得到确认后使用新的传输密码
the password may be `spare_password`: 传输密码可能已是 `spare_password`
"parameter {id}H was {original}": "参数{id}H 原为{original}"
"parameter {id}H could not be read, so it was not written": "参数{id}H 无法读取，因此未写入"
a wrong password: 传输密码错误
another station's address: 地址不符
a wrong check: 校验码错误
a wrong start character: 起始符错误
a wrong end character: 结束符错误

# Control stations
the station takes no commands in this work mode: 该工作模式下监控站不接收命令
"function {function}H is not claimed": "未声明支持功能码{function}H"
the function of no writable point is claimed: 可写信息体的功能码均未声明支持
the command must be answered: 应响应该命令
"the cause is {cause}{a}, and should be {causes}": "传送原因为{cause}{a}，应为{causes}"
negative: 否定确认
"the common address is {a}; it must be {station}": "公共地址为{a}；应为{station}"
the answer names other points than the command: 响应中的信息体与命令不同
the answer has other values than the command: 响应中的值与命令不同
it must be returned: 应原值返回
the point is not marked writable: 该信息体未标为可写
"the command was taken, with cause {a}; it must be refused": "命令被接受，传送原因为{a}；应予拒绝"
"FCB {fcb} was refused with FCB {a}; it must be returned": "对 FCB {fcb}的否定确认为 FCB {a}；应原值返回"
"no such point may be selected, or none has `restore`": "没有允许选择的此类信息体，或其均未给出 `restore`"
"no such point is marked writable and has `restore`": "没有标为可写且给出 `restore` 的此类信息体"
"no point has `restore`, the state that it is in and is put back to": "各信息体均未给出 `restore`（其当前状态，也是应恢复到的状态）"
"no double point is marked writable": "没有标为可写的双点信息体"
"the selection of point {address}": "信息体{address}的选择状态"
"the selection of points, which is cancelled": "信息体的选择状态（随后撤销）"
"the points that are marked `writable`, which are operated and then commanded to their `restore`": "标为 `writable` 的信息体（先动作，再控制到其 `restore`）"
no single or double point is marked writable: 没有标为可写的单点或双点信息体
the device file states no select_timeout: 设备文件未声明 select_timeout
it takes two single or double points that are marked writable: 需要两个标为可写的单点或双点信息体
the device file names no single or double point: 设备文件未给出单点或双点信息体
the station claims the other control functions too: 监控站也声明支持其他控制功能码
"the refusal has cause {a}, and should have {cause}": "否定确认的传送原因为{a}，宜为{cause}"
the station refused by silence: 监控站以不响应的方式拒绝
it takes `multi_point` and two single points: 需要 `multi_point` 和两个单点信息体
the device does not use format II: 设备不使用格式 II
no point may be selected: 没有允许选择的信息体

# Over MQTT and CoAP
the payload is empty; it must be a message body: 消息负载为空；应为报文正文
the body is too long for one frame: 报文正文过长，一帧容纳不下
the payload is no frame; see the device keys `payload` and `frame`: 消息负载不是报文帧；请查看设备文件的 `payload` 和 `frame`
"read as a {=payload} (see the device keys `payload` and `frame`), the payload is not as 7.3.3 wants it ({problems}); `wirecheck decode {carried} {framed}` says why": "按{payload}解析（见设备文件的 `payload` 和 `frame`），消息负载不符合 7.3.3（{problems}）；`wirecheck decode {carried} {framed}` 可给出原因"
"the body does not have the address {station}": "报文正文中没有地址{station}"
Connect if need be, and publish one report: 必要时先连接，然后发布一份报文
a new report must be published: 应发布一份新报文
"the station does not subscribe to {=topic}": "遥测站未订阅{topic}"
the station subscribes below QoS 2: 遥测站订阅的 QoS 低于 2
"the PUBLISH has QoS {qos}; a station must use QoS 1": "PUBLISH 的 QoS 为{qos}；遥测站应采用 QoS 1"
"the topic is {=topic}, not {centre}/{station}/ and two hex digits": "主题为{topic}，应为{centre}/{station}/ 加两位十六进制数字"
"CONNECT has no {item}; a station must give one": "CONNECT 没有{item}；遥测站应提供"
"the user name is not {=username}": "用户名不是{username}"
"the frame has the function {function}H, and the topic is {=topic}": "报文的功能码为{function}H，而主题为{topic}"
"both reports have the serial number {earlier}; a new one must have its own": "两份报文的流水号都是{earlier}；新报文应使用新的流水号"
the station subscribes to nothing: 遥测站未订阅任何主题
"it asks for QoS {granted}, to which a broker lowers the centre's QoS 2": "遥测站请求 QoS {granted}，代理会把中心站的 QoS 2 降为该等级"
the station takes no query (37H): 遥测站不接收查询（37H）
the answer must come under function 37H: 响应应使用功能码 37H
"it sent {seen}; two PUBRECs, one PUBCOMP and one answer are due": "发送了{seen}；应为两个 PUBREC、一个 PUBCOMP 和一个响应"

# Centres
Send the station a command of the function given: 向遥测站发送指定功能码的命令
Change the station's password to the one given: 把遥测站的传输密码改为指定值
Operate the station's point given: 操作监控站的指定信息体
a control command must come: 应收到控制命令
the first command is not a selection; a point must be selected before it is operated: 第一条命令不是选择命令；应先选择再执行
the function is not claimed: 未声明支持该功能码
"the serial number is {serial}; a centre's command must have 0": "流水号为{serial}；中心站发起的命令应为 0"
"the mode is M{mode}; a query must have M4": "传输模式为 M{mode}；查询应为 M4"
the command has no identifier; it must name what it concerns: 命令中没有标识符；应指明所涉及的内容
a parameter's value has the wrong length or form; it must be as table F.1 defines it: 参数值的长度或格式错误；应符合表 F.1 的定义
pictures (36H) are not claimed: 未声明支持图片报（36H）
format II has no ACK or NAK: 格式 II 没有 ACK 和 NAK
it takes 49H and a `writable` password: 需要 49H，且传输密码为 `writable`
the command does not hold the old password and then the new, as table G.24 has it: 命令未按表 G.24 依次给出旧密码和新密码
the passwords come under another identifier; table F.1 gives a password 03H: 传输密码使用了其他标识符；表 F.1 规定为 03H
parameter 03H was not asked for; the new password should be read back: 未查询参数 03H；宜读回新密码
neither 52H nor 53H is claimed: 52H 和 53H 均未声明支持
the execution must follow the check: 返校之后应发送执行命令
the second command does not execute what was selected: 第二条命令执行的不是所选择的内容
"the centre sent the cause {cause}; its commands must have 6 or 8, and be positive": "中心站发送的传送原因为{cause}；其命令应为 6 或 8，且为肯定"
the centre's next command is for another point; it must concern the one that was selected: 中心站的下一条命令针对其他信息体；应针对所选择的信息体
"packets {lost} are missing, and the answer ends in {end}; it must be NAK": "缺少第{lost}包，而应答以{end}结束；应为 NAK"
"packets {lost} are missing, and the NAK is for {packet}; it must be for one of them": "缺少第{lost}包，而 NAK 的序列号为{packet}；应为其中之一"
the confirmation does not carry the number of the last packet: 确认帧未带最后一包的序列号
no report is claimed: 未声明支持任何自报报文
format II has no ACK: 格式 II 没有 ACK
format II has no NAK: 格式 II 没有 NAK
the centre answered a message that lacks its last packet; it must ask for that, or say nothing: 中心站确认了缺少最后一包的报文；应要求重发该包，或不作应答
"message {serial} was confirmed as {a}; the serial number must be the same": "对流水号{serial}的确认中流水号为{a}；两者应相同"
"the confirmation ends in {end}, and must end in EOT or ESC": "确认帧以{end}结束，应以 EOT 或 ESC 结束"
"an exchange of mode M{mode} was confirmed as M{a}; the mode must stay": "M{mode}模式的通信以 M{a}模式确认；传输模式应保持不变"
"the confirmation has FCB {fcb}; it must return that of the frame which it confirms": "确认帧的 FCB 为{fcb}；应返回被确认帧的 FCB"
"the centre must send its command {function}H": "中心站应发送{function}H 命令"
the command has no serial number and time; every body must begin with them: 命令没有流水号和发报时间；报文正文均应以两者开始

# The link
"the station address is {station}; the device file says {a}": "遥测站地址为{station}，而设备文件为{a}"
"the centre address is {centre}; the device file says {a}": "中心站地址为{centre}，而设备文件为{a}"
the password is not that of the device file: 传输密码与设备文件不符
"the time of sending is {sent_at}; by the clock of the message before, it should be about {a}": "发报时间为{sent_at}；按上一份报文的时钟推算应约为{a}"
these bytes belong to no frame; the line should be idle between frames: 这些字节不属于任何帧；帧与帧之间线路应空闲
"the device's clock says {sent_at}; that must be a date and time": "设备时钟为{sent_at}；应为有效的日期时间"
no function is claimed that it would answer: 未声明支持任何需要响应的功能码
format II has no centre address: 格式 II 没有中心站地址
a frame without a valid answer must be repeated: 未得到有效响应的帧应重发
no function is claimed that it would repeat: 未声明支持任何需要重发的功能码
"FCB went {counts}; it must fall by 1 with each repeat": "FCB 依次为{counts}；每次重发应减 1"

# Sensors
the device file gives no registers: 设备文件未给出寄存器
"a {name} sensor has register {start}H, in the range of {a}": "{name}传感器使用了寄存器{start}H，它属于{a}的地址范围"
the sensor does not identify itself; aI! must give its version: 传感器未返回标识；aI! 应给出其版本
"its version is {a}; it must be 1.4 or later": "其版本为{a}；应为 1.4 及以上"
hydrology: 水文、水资源监测
dam-safety: 水利工程（大坝安全）监测
soil-conservation: 水土保持监测
water-supply: 城乡供水水务监测
other: 其他水利监测

# Stations
Send any one report that fits in a frame: 发送任一份单帧的自报报文
a report of one frame must come: 应收到单帧的自报报文
"function {function}H was not answered; a station must answer a valid command": "功能码{function}H 无响应；遥测站应响应有效的命令"
"the answer to {function}H has no serial number and time; every body must begin with them": "{function}H 的响应没有流水号和发报时间；报文正文均应以两者开始"
"the body of the answer to {function}H has another address than its header; both must be the station's": "{function}H 响应的正文与报头中的地址不同；两者都应是本站地址"
"the answer to {function}H is whole, and ends in ETB; that must only end a frame that has another behind it": "{function}H 的响应已完整，却以 ETB 结束；ETB 只用于后续还有报文的帧"
"parameter {id}H was asked for, and the answer holds it {found} times": "请求了参数{id}H，而响应中它出现{found}次"
"it must be {right}": "应为{right}"
"the answer to {asked}H has the serial number {serial}; it must be later than {earlier}": "{asked}H 响应的流水号为{serial}；应在{earlier}之后"
the standard gives no body for it, and `requests` has none: 标准未规定其报文正文，`requests` 中也未给出
"parameters 01, 02 and 0C were asked for, and {given} came": "请求的参数为 01、02 和 0C，返回的是{given}"
"parameter 01H lacks the centre {centre}; it must list the centres that the station reports to": "参数 01H 中没有中心站{centre}；应列出遥测站上报的各中心站"
"parameter 02H is {a}; it must be the address {station}": "参数 02H 为{a}；应为遥测站地址{station}"
it takes 40H, 41H and `writable_parameters`: 需要 40H、41H 和 `writable_parameters`
"parameter {id}H already has the value that the device file gives for it": "参数{id}H 已经是设备文件给出的值"
"the answer lacks parameter {id}H; it must repeat what was written": "响应中没有参数{id}H；应回送所写入的内容"
"{data} was written, and {held} read back": "写入{data}，读回为{held}"
it takes 40H, 41H and a `writable` station: 需要 40H、41H，且遥测站地址为 `writable`
the answer already has the new address; the old one should hold until the exchange is over: 响应已使用新地址；通信结束前宜仍使用原地址
the old address is still answered; only the new one should be: 原地址仍有响应；宜只响应新地址
it takes 4AH and a `writable` clock: 需要 4AH，且时钟为 `writable`
"the clock is then {error} s from the time that was set": "校时后时钟与所设时间相差{error} s"
the answer does not hold the new password alone; it must repeat it: 响应中不是只有新密码；应回送新密码
the old password is still taken; a frame that has it must be discarded: 旧密码仍被接受；带旧密码的帧应舍弃
parameter 03H reads back as another value; it must be the new password: 参数 03H 读回为其他值；应为新密码
it takes 40H, 41H, 48H, `writable_parameters` and a `writable` factory-reset: 需要 40H、41H、48H 和 `writable_parameters`，且 factory-reset 为 `writable`
"parameter {id}H was lost before any confirmation": "尚未确认，参数{id}H 就已丢失"
"parameter {id}H is still as it was written; the reset should have undone that": "参数{id}H 仍为写入的值；恢复出厂设置后宜被还原"
"the `writable_parameters`": "`writable_parameters` 所列的参数"
"the station's address, to `spare_station`": "遥测站地址（改为 `spare_station`）"
"the station's password, to `spare_password`": "遥测站的传输密码（改为 `spare_password`）"
"the password that the centre holds for the station, to `spare_password`": "中心站保存的该站传输密码（改为 `spare_password`）"
"the station's clock, which is put back to within a few seconds": "遥测站的时钟（恢复后误差为数秒）"
"all that a factory reset clears, of which only the parameters of table F.1 are put back": "恢复出厂设置所清除的全部内容（只恢复表 F.1 的参数）"
"the station's serial number, which is not put back": "遥测站的流水号（不恢复）"
"the parameter that the action `edit-parameter` changes at the station, which is not put back": "动作 `edit-parameter` 在遥测站上修改的参数（不恢复）"
"whatever the request of function {item}H changes, which is not put back": "功能码{item}H 的请求所改变的内容（不恢复）"
"parameter {id}H": "参数{id}H"
password of the device file: 设备文件中的 password
"two answers in a row give different times, so the clock could not be put back": "连续两次响应给出的时间不一致，无法据以恢复时钟"
"the basic configuration": "基本配置表"
"the station's address": "遥测站地址"
"the station's password": "遥测站的传输密码"
"the lead of the station's clock, in seconds": "遥测站时钟的超前量（秒）"
"the station answers under neither its own header nor the spare one": "遥测站对自身的和备用的地址或密码均无响应"
"the centre confirms a report under neither password": "使用两个传输密码的报文均未得到中心站确认"
"the station gives no valid time to which its clock could be put back": "遥测站未给出有效时间，无法据以恢复其时钟"
"a station answers at `spare_station`; name an address that none has": "`spare_station` 上有遥测站响应；请给出未被使用的地址"
"a station answers at `spare_station`, so no frame was sent to another address": "`spare_station` 上有遥测站响应，因此未向其他地址发送报文"
the station no longer answers under its own password: 遥测站不再响应其原有的传输密码
"the station did not answer the command to {title}, but carried it out": "遥测站未响应{title}命令，却执行了它"
the first frame of a long report must come: 应收到多帧自报的第一帧
the message did not come as numbered packets: 报文未以带序列号的数据包发送
pictures (36H) are not claimed in this mode: 该模式下未声明支持图片报（36H）
"packet {a} of {count} has the wrong number, mode or end character; packets must count up, and only the last ends the message": "第{a}包（共{count}包）的序列号、传输模式或结束符错误；序列号应递增，且只有最后一包结束报文"
"packet {packet} was asked for again, and another came; only that one must": "要求重发第{packet}包，收到的却是其他包；只应重发该包"
no confirmed report is claimed: 未声明支持需要确认的自报报文
and again after NAK: 收到 NAK 后再次重发
"`requests` has none for 38H": "`requests` 中没有 38H 的内容"
the message did not come frame by frame: 报文未逐帧发送
a NAK must bring the same frame again: 收到 NAK 后应重发同一帧
Send one report of the function given: 发送一份指定功能码的自报报文
Send a report as several frames, each to be confirmed (M2): 以多帧发送一份自报报文，逐帧确认（M2）
Send a report as numbered packets (M3), such as a picture: 以带序列号的数据包发送一份自报报文（M3），如图片
Set the serial number of the last message: 设置上一份报文的流水号
Change one parameter at the station itself, so that it reports the change (41H): 在遥测站现场修改一个参数，使其自报该修改（41H）
the station reports in M1, without confirmation: 遥测站以 M1 模式自报，不需要确认
after ESC a keep-alive must come: 收到 ESC 后应发送链路维持报
the station reports too often to be idle: 遥测站自报过于频繁，没有空闲时段
"a new message of function {function}H has the serial number {serial}; it should be later than {newest}": "功能码{function}H 的新报文流水号为{serial}；宜在{newest}之后"
"the class is {=a}; one that annex A lacks must be stated in the device file": "分类码为{a}；附录 A 中没有的分类码应在设备文件中声明"
"{=a} begins with a zero byte; a number should take as few bytes as it can": "{a}以零字节开始；数据宜采用最短有效数据位"
the work mode is not `report`: 工作模式不是 `report`
the report asks for a confirmation; in mode M1 it ends in EOT, or has M = 1: 自报报文要求确认；M1 模式下应以 EOT 结束，或 M = 1
"the report was of function {function}H": "自报报文的功能码为{function}H"
the timed report has no element VT (38H); table G.12 ends it with the supply voltage: 定时报中没有信息元素 VT（38H）；表 G.12 规定以电源电压结束
"serial number {serial} followed {earlier}; a new message must have a later one": "流水号{earlier}之后是{serial}；新报文的流水号应递增"
"the serial numbers went {serials}; 65535 must be followed by 1": "流水号依次为{serials}；65535 之后应为 1"
"the report holds {elements} parameters; one was changed": "自报报文含{elements}个参数，而只修改了一个"
it takes function 2FH and the ESC of format I: 需要功能码 2FH 和格式 I 的 ESC
"message {serial} was followed by keep-alives {beats}": "流水号{serial}的报文之后，链路维持报的流水号为{beats}"
the keep-alive ends in ETB, which announces more; it is a whole message: 链路维持报以表示还有后续的 ETB 结束；它是一份完整的报文
the first interval of keep-alives: 链路维持报的第一个间隔
the second interval of keep-alives: 链路维持报的第二个间隔
the interval of keep-alives: 链路维持报的间隔
it takes a query that is claimed and the ESC of format I: 需要已声明支持的查询和格式 I 的 ESC
the time online after ESC: 收到 ESC 后保持在线的时间
"{a} report(s) came meanwhile, and each one's ESC may have begun the time anew": "其间收到{a}份自报报文，每次回答的 ESC 都可能使计时重新开始"
our query went out too late to show that the station was still online: 测试方的查询发出过晚，无法表明遥测站仍在线
"the station no longer answers; after ESC it must stay online for {hold_time}": "遥测站不再响应；收到 ESC 后应保持在线{hold_time}"
only a station that reports with confirmation, and keeps alive, shows when it goes back: 只有自报需要确认且发送链路维持报的遥测站，才能体现何时退回原工作状态
the station reported meanwhile, and was given ESC again: 遥测站其间进行了自报，并再次收到 ESC
"the station still sends keep-alives; {hold_time} after ESC it must go back to its work mode": "遥测站仍在发送链路维持报；收到 ESC {hold_time}后应退回原工作状态"

# Clauses
The other parts of SL/T 812 cover both links and follow this part's coding (4.1, 4.2).: SL/T 812 的其他部分涵盖两类链路，并遵循本部分的编码规定（4.1、4.2）。
binds those who write the other parts: 约束的是其他部分的编写者
Video systems follow GB/T 28181.: 视频系统执行 GB/T 28181。
another standard's link: 属其他标准的链路
A system states how its data are kept secure, and may adapt the IoT protocols (4.5, 4.6).: 系统应明确数据安全措施，并可对物联网协议作适应性调整（4.5、4.6）。
system design: 属系统设计
Networks are end to end or flat, as in figures 1 to 7.: 组网结构为端对端或扁平化，见图 1～图 7。
A station reports by itself (自报式), and a centre confirms a sound report that asks for it.: 自报式：遥测站主动发送报文，中心站对要求确认的正确报文予以确认。
Alarms are reported before changes, conditions and timed reports.: 告警自报优先于变化自报、条件自报和定时自报。
the triggers are inside the station, and an alarm has no function code of its own: 触发条件在遥测站内部，且告警没有专用的功能码
A station answers the centre's queries and settings (查询/应答式).: 查询/应答式：遥测站响应中心站的查询和设置。
A centre's random queries come before its timed ones.: 中心站的随机查询优先于定时查询。
the two look the same on the link: 两者在链路上没有区别
Each link uses one of the protocols listed.: 各链路采用所列协议之一。
Sensors use RS-485, RS-232C, SDI-12, Ethernet or radio.: 传感器采用 RS-485、RS-232C、SDI-12、以太网或无线接口。
The terminal asks, and the sensor answers.: 遥测终端机发起查询，传感器响应。
A Modbus answer has the request's function code, or that plus 80H and an exception code.: Modbus 响应的功能码与请求相同，或加 80H 并带异常码。
All devices of a bus share one mode and baud rate, and there is one master.: 同一总线上的设备采用相同的模式和波特率，且只有一个主站。
installation: 属安装要求
The master has one Modbus exchange open at a time, and may repeat after a timeout.: 主站同一时刻只发起一次 Modbus 通信，超时后可以重发。
A sensor sends nothing unasked.: 传感器不主动发送数据。
RTU frames are parted by 3.5 characters, and one with a gap above 1.5 is discarded.: RTU 帧间隔为 3.5 个字符，帧内间隔超过 1.5 个字符的帧应舍弃。
An ASCII frame begins anew at each colon, ends in CR LF, and may have gaps of up to 1 s.: ASCII 帧每遇冒号重新开始，以 CR LF 结束，字符间隔最长为 1 s。
A sensor answers its own address, and not the broadcast address.: 传感器响应本机地址，不响应广播地址。
Modbus TCP answers on the connection that asked.: Modbus TCP 在发出请求的连接上响应。
The port should be 502.: 端口宜为 502。
the rig names the port: 端口由测试台指定
SDI-12 runs at 1200 bit/s in ASCII.: SDI-12 以 1200 bit/s 传输 ASCII 字符。
A break lasts at least 12 ms.: 中断信号至少持续 12 ms。
After a break, the line marks for 8.33 ms before an address.: 中断信号之后保持 8.33 ms 传号再发送地址。
An answer begins within 15 ms.: 响应在 15 ms 内开始。
A sensor can take a command within 100 ms of a break.: 传感器在中断信号之后 100 ms 内能接收命令。
The terminal releases the line within 7.5 ms.: 遥测终端机在 7.5 ms 内释放数据线。
a UART cannot tell a driven marking line from a released one: UART 无法区分被驱动的传号和已释放的线路
The sensor releases the line within 7.5 ms.: 传感器在 7.5 ms 内释放数据线。
Characters are at most 1.66 ms apart.: 字符间隔不超过 1.66 ms。
A sensor returns to standby after another address, or 100 ms of marking.: 传感器收到其他地址或传号持续 100 ms 后返回待机。
The terminal sends a break before a new address, and after 87 ms of marking.: 遥测终端机在寻址新地址之前及传号持续 87 ms 之后发送中断信号。
The terminal repeats a command that gets no valid answer, at the stated times.: 命令未得到有效响应时，遥测终端机按规定的时间重发。
Radio sensor networks use their own protocols (6.2.5, 7.2.4).: 无线传感网采用其自身的协议（6.2.5、7.2.4）。
radio layer: 属无线层
The channel and its interface suit the network and SL 61.: 信道及其接口符合组网要求和 SL 61。
The link protocol should run over the channel's transport protocol.: 链路协议宜运行在信道的传输协议之上。
Packets are sent in a row and confirmed once; lost ones are asked for by number.: 多包连续发送、一次确认；丢失的包按序列号要求重发。
The size and spacing of packets suit the channel.: 数据包的长度和间隔与信道相适应。
no figure is given: 标准未给出数值
"M1: a report is not confirmed.": M1：自报报文不需要确认。
"M2: a sound report is confirmed, an invalid one is not, and the station repeats twice at most.": M2：正确的自报报文予以确认，无效的不确认，遥测站最多重发 2 次。
A message of which a frame failed is sent again at the next communication.: 有帧发送失败的报文，在下次通信时重新发送。
the standard does not say when that is, nor how the message is known again: 标准未规定下次通信的时间，也未规定如何识别该报文
"M3: one confirmation for all packets, a NAK for each lost one, and two repeats at most.": M3：全部数据包一次确认，对每个丢失的包回答 NAK，最多重发 2 次。
"M4: a sound query is answered, an invalid one is not, and a damaged later frame gets NAK.": M4：正确的查询予以响应，无效的不响应，后续帧出错时回答 NAK。
"M5: an answer of several packets is treated as in M3.": M5：多包响应的处理同 M3。
There is no idle time between the bytes of a frame.: 帧内字节之间没有线路空闲间隔。
The line is idle between frames.: 帧与帧之间有线路空闲间隔。
The timeout and the idle time suit the channel (6.3.3.1 c, 6.3.3.2 a).: 超时时间和线路空闲间隔与信道相适应（6.3.3.1 c、6.3.3.2 a）。
"no figure is given: the device file states them": 标准未给出数值：由设备文件声明
No sound answer in time is a timeout.: 未按时收到正确的响应即为超时。
A receiver leaves a new link on which a bad frame comes.: 新建链路上收到错误帧时，接收端退出该链路。
leaving cannot be told from staying silent on a serial line; the silence is tested under 7.3.4.2.10 b: 在串行线路上无法区分退出和不响应；不响应已在 7.3.4.2.10 b 下测试
A centre waits for a report's later packets until it times out.: 中心站等待自报报文的后续数据包，直至超时。
A station goes on after ACK, and sends the frame again after NAK.: 遥测站收到 ACK 后继续发送，收到 NAK 后重发该帧。
The end that began repeats twice at most, and then gives up.: 发起端最多重发 2 次，随后放弃。
In half duplex, an exchange ends before the next begins.: 半双工信道上，一次通信结束后才开始下一次。
On a one-way channel, a station leaves when it has sent.: 单向信道上，遥测站发送完毕即退出。
The centre should say whether the communication ends.: 宜由中心站决定是否结束通信。
In full duplex, several exchanges may be open.: 全双工信道上可同时进行多次通信。
a permission, which the suites allow for: 该条为许可性规定，测试集已予考虑
IoT channels should use NB-IoT.: 物联网信道宜采用 NB-IoT。
Control stations have redundant channels.: 监控站应有冗余信道。
Control stations should report in M2 to M5.: 监控站宜以 M2～M5 模式上报。
a control station's reports are tested by slt812/station, under 6.3.2.4: 监控站的上报由 slt812/station 在 6.3.2.4 下测试
Control is by select, check and execute (选择-返校-执行).: 控制采用“选择－返校－执行”的方式。
Commands should pass through encryption devices.: 命令宜经加密装置传输。
separate equipment, outside the link under test: 属独立设备，不在被测链路之内
The protocol suits the channel and the system (7.1.1, 7.1.2, 7.2.1).: 通信规约与信道和系统相适应（7.1.1、7.1.2、7.2.1）。
A control station takes commands and passes them on.: 监控站接收命令并转发。
Only the body is split, and each packet is a whole frame.: 只拆分报文正文，每个数据包都是完整的帧。
Modbus data go high byte first.: Modbus 数据高字节在前。
A sensor's address is 1 to 247, and it heeds broadcasts.: 传感器地址为 1～247，并应接收广播。
Function codes are public (1 to 64) or the user's (65 to 72); exceptions have 128 and above.: 功能码分为公共（1～64）和用户定义（65～72）；异常响应为 128 及以上。
A sensor's registers lie in the range that table 5 gives its field.: 传感器的寄存器位于表 5 为其监测系统分配的范围内。
ASCII frames are checked by LRC and RTU frames by CRC.: ASCII 帧采用 LRC 校验，RTU 帧采用 CRC 校验。
Modbus ASCII is 7E1, with the frame of table 7.: Modbus ASCII 的字符格式为 7E1，帧结构见表 7。
Modbus RTU is 8E1, with the frame of table 9.: Modbus RTU 的字符格式为 8E1，帧结构见表 9。
Modbus TCP has the header of table 10, whose identifiers the sensor copies.: Modbus TCP 采用表 10 的报文头，传感器复制其中的标识符。
SDI-12 follows version 1.4 or later.: SDI-12 执行 1.4 及以上版本。
SDI-12 is 7E1.: SDI-12 的字符格式为 7E1。
SDI-12 characters are printable; a command ends in ! and an answer in CR LF.: SDI-12 使用可打印字符；命令以 ! 结束，响应以 CR LF 结束。
An SDI-12 address is a digit or a letter.: SDI-12 地址是一个数字或字母。
An element is an identifier of annex E or F, and its data.: 信息元素由附录 E 或附录 F 的标识符及其数据组成。
An identifier may be defined to lead its data with a channel number.: 标识符可定义为在数据之前带通道号。
left to the other parts of the standard: 由标准的其他部分规定
In ASCII, a space follows the identifier and the data.: ASCII 编码时，标识符和数据之后各跟一个空格。
In HEX/BCD, an identifier is a guide and a definition byte, with FF to extend it.: HEX/BCD 编码时，标识符由引导符和数据定义字节组成，以 FF 扩展。
Numbers are packed BCD, with FF for minus.: 数据采用压缩 BCD 码，负数以 FF 表示。
A number takes as few digits as it needs.: 数据采用最短有效数据位。
A body follows table 13 or 14, in the frame's coding.: 报文正文符合表 13 或表 14，编码方式与帧一致。
A station's address follows one of two rules.: 遥测站地址符合两种编码规则之一。
Addresses are unique, and 65535 is a broadcast under rule two.: 地址应唯一；按规则二，65535 为广播地址。
administration; no behaviour is given for a broadcast: 属管理要求；标准未规定收到广播时的行为
A station's serial numbers cycle from 1 to 65535.: 遥测站的流水号在 1～65535 之间循环。
A confirmation has the serial number of what it confirms.: 确认帧的流水号与被确认的报文相同。
What a centre begins has serial number 0.: 中心站发起的报文流水号为 0。
A repeat keeps its serial number.: 重发时流水号不变。
Only a message's first packet has the serial number.: 只有报文的第一包带流水号。
The time of sending comes from the clock, as YYMMDDHHmmSS.: 发报时间取自实时时钟，格式为 YYMMDDHHmmSS。
Serial number and time stand first, without spaces.: 流水号和发报时间位于最前，不带空格。
An address group leads each station's data.: 每个遥测站的数据以地址信息组开始。
The class is that of annex A.: 分类码符合附录 A。
Going up, the class follows the address.: 上行报文中，分类码紧跟在地址之后。
An observation time leads the data that it dates.: 监测时间位于其所对应的数据之前。
That time is the instant of a value, or the end of its period.: 监测时间是瞬时值的时刻或时段的末尾。
only the station knows when it measured: 只有遥测站自己知道测量的时刻
Elements follow their observation time, in any order.: 信息元素位于其监测时间之后，顺序不限。
A character has 8 data bits; format II adds even parity.: 每个字符有 8 个数据位；格式 II 另加偶校验。
Format I is all ASCII or all HEX/BCD, high byte first.: 格式 I 全部采用 ASCII 或全部采用 HEX/BCD 编码，高字节在前。
Format I frames follow tables 18 and 19.: 格式 I 的帧符合表 18 和表 19。
The control characters are those of table 20.: 控制字符符合表 20。
ESC keeps a station online for 10 min, after which it goes back to its work mode.: ESC 使遥测站保持在线 10 min，随后退回原工作状态。
Frames carry the agreed password, which the centre can change.: 帧带有约定的传输密码，中心站可以修改该密码。
Under the second rule, the password is a key from an agreed algorithm.: 按第二种规则，传输密码是由约定算法生成的密钥。
the algorithm is not public; such a password is tested as a fixed one: 算法不公开；这种密码按固定密码测试
The function code is one of annex H, in both formats (7.3.4.3.6).: 两种格式的功能码均符合附录 H（7.3.4.3.6）。
Four bits give the direction and twelve the length.: 高 4 位为上下行标识，其余 12 位为长度。
After SYN come the number of packets and the packet's own.: SYN 之后是包总数及序列号。
The check is a CRC-16, high byte first.: 校验码为 CRC16，高字节在前。
A frame with a wrong start, length, password, body start, end or check is discarded.: 起始符、长度、传输密码、正文起始符、结束符或校验码错误的帧应舍弃。
Format II is HEX/BCD, low byte first.: 格式 II 采用 HEX/BCD 编码，低字节在前。
Format II frames follow table 22.: 格式 II 的帧符合表 22。
L counts the control field, the address and the user data.: L 为控制域、地址域和用户数据的字节数。
DIR gives the direction.: DIR 表示传输方向。
DIV marks a split message, whose DIVS counts down to 1 and is returned.: DIV 表示报文被拆分，其 DIVS 递减至 1，并在应答中返回。
FCB counts down with each repeat, and is returned.: FCB 每次重发减 1，并在应答中返回。
M gives the link mode.: M 表示链路传输模式。
The address field is the station's address.: 地址域为遥测站地址。
AUX is the password and Tp.: AUX 由传输密码和时间标签 Tp 组成。
A message older than Tp is discarded, unless Tp is 0.: 超过允许传输延时时间的报文应舍弃，该时间为 0 时除外。
The check is a CRC-8.: 校验码为 CRC8。
A frame with a wrong start, length, check, password or end is discarded.: 起始符、长度、校验码、传输密码或结束符错误的帧应舍弃。
Inside a control station, Modbus or DL/T 634.5101 or 5104 should be used.: 监控站内部宜采用 Modbus、DL/T 634.5101 或 DL/T 634.5104。
not on this link: 不在本链路上
Commands travel in format I or II.: 命令以格式 I 或格式 II 传输。
A command's body follows table 25.: 控制命令的报文正文符合表 25。
The first byte counts the objects.: 第一个字节为信息体数量。
The cause says control, cancel, their confirmations, the end, or why not.: 传送原因表示控制、撤销、两者的确认、控制结束或拒绝的原因。
The common address is the station's.: 公共地址为监控站地址。
Three bytes address a point.: 信息体地址为三个字节。
A single command follows table 28.: 单点遥控命令符合表 28。
A double command follows table 29; its states 0 and 3 are not allowed.: 双点遥控命令符合表 29；状态 0 和 3 不允许使用。
Point states with quality bits follow tables 30 and 31 (c, d).: 带品质位的单点、双点信息符合表 30 和表 31（c、d）。
no function code is given that carries them: 标准未规定传输这些信息的功能码
A setpoint is an I16 or a short float (e, f).: 设定值为 I16 或短浮点数（e、f）。
An optional time tag is six BCD bytes.: 可选的时间标签为六字节 BCD 码。
Station classes.: 遥测站或监控站分类码。
The Modbus functions that water monitoring uses (informative).: 水利监测常用的 Modbus 功能码（资料性）。
The CRC-16 (informative).: CRC16 校验（资料性）。
The SDI-12 commands (informative).: SDI-12 命令（资料性）。
The identifiers of elements, and their longest definitions.: 信息元素标识符及其最长数据定义。
The parameters of the basic configuration.: 基本配置表的参数。
After ESC, an idle station sends keep-alives every 1 to 255 s with its last serial number; they get no answer.: 收到 ESC 后，空闲的遥测站每 1～255 s 发送一次链路维持报，沿用上一个流水号，无需应答。
The test report, 30H.: 测试报，30H。
The centre keeps test reports in a database of their own.: 中心站把测试报存入单独的数据库。
not seen on the link: 在链路上不可见
The timed report, 32H, with the supply voltage.: 定时报，32H，带电源电压。
The query for real-time data, 37H.: 查询实时数据，37H。
The query for the software version, 45H.: 查询软件版本，45H。
The query for the clock, 51H.: 查询时钟，51H。
Reading the basic configuration, 41H.: 读取基本配置表，41H。
A station reports the parameters that were changed on site, and only those.: 遥测站自报现场修改的参数，且只编报这些参数。
Factory settings, 48H, are restored after the final confirmation.: 恢复出厂设置，48H，在收到最终确认后执行。
The password, 49H, changes after the final confirmation, and the centre reads it back.: 修改传输密码，49H，在收到最终确认后生效，中心站随后读回比对。
Setting the clock, 4AH; beyond 5 min it takes the times of two frames.: 设置时钟，4AH；相差超过 5 min 时需要两帧的时间。
Writing the basic configuration, 40H.: 修改基本配置表，40H。
A new address holds only after the exchange.: 新地址在通信结束后才生效。
Single and double commands, 52H and 53H.: 单点、双点遥控命令，52H 和 53H。
The setpoint command, 54H.: 遥调命令，54H。
Function codes.: 功能码。
The centre should run an LwM2M server and a bootstrap server.: 中心站宜部署 LwM2M 服务器和引导服务器。
it binds the centre, whose part wirecheck plays: 该条约束中心站，而中心站由 wirecheck 扮演
The station is a client of the LwM2M server.: 遥测站是 LwM2M 服务器的客户端。
It gets the receiver's address from the bootstrap server.: 遥测站从引导服务器获取接收端地址。
the standard names no objects or security mode for bootstrapping: 标准未规定引导所用的对象和安全模式
The data centre mode (数据中心工作模式) uses the data centre's API or SDK.: 数据中心工作模式使用数据中心的 API 或 SDK。
that interface is the data centre's own: 该接口由数据中心自行规定
Over MQTT, a station publishes at QoS 1.: 采用 MQTT 时，遥测站以 QoS 1 发布。
Over MQTT, the centre's messages travel at QoS 2.: 采用 MQTT 时，中心站的消息以 QoS 2 传输。
Over CoAP, requests are confirmable.: 采用 CoAP 时，请求为需要确认的消息。
A station should use MQTT, or CoAP where power is scarce.: 遥测站宜采用 MQTT，供电受限时宜采用 CoAP。
In the data centre mode, addresses and elements map to the data centre's devices and parameters.: 数据中心工作模式下，地址和信息元素映射为数据中心的设备和参数。
A station's topic is centre/station/function.: 遥测站的主题为“中心站地址/遥测站地址/功能码”。
A centre's topic is station/centre/function.: 中心站的主题为“遥测站地址/中心站地址/功能码”。
Each subscribes to what its work needs.: 双方按业务需要订阅主题。
The payload is the message body of 7.3.3.: 消息负载为 7.3.3 的报文正文。
End to end, the payload is the message body too.: 端对端工作模式下，消息负载同样为报文正文。
MQTT is used with a client id, a user name and a password.: 使用 MQTT 时应提供客户标识、用户名和密码。
MQTT should be encrypted with certificates.: MQTT 宜采用证书加密。
CoAP should be encrypted with DTLS.: CoAP 宜采用 DTLS 加密。
A centre should query a data centre over HTTPS.: 中心站宜通过 HTTPS 查询数据中心。
it binds a centre towards a data centre: 该条约束的是中心站与数据中心之间的通信
"{=label} is `{text}`, which is {what}": "{label}为 `{text}`，{what}"
"a code of the reserved class 6": "保留类别 6 的代码"
"a code of the reserved class 7": "保留类别 7 的代码"
"FCB {a} was answered with FCB {b}; it must be returned": "对 FCB {a}的响应为 FCB {b}；应原值返回"
"CONNECT has no password; a station must give one": "CONNECT 没有密码；遥测站应提供"
"function 37H is not claimed": "未声明支持功能码 37H"
"the body has the address {a}; it must be {b}": "报文正文中的地址为{a}；应为{b}"
"the cause is {cause}, and should be {causes}": "传送原因为{cause}，应为{causes}"
"no case sends a time tag, or calls for one": 没有用例发送或要求信息体时标
"The latest observation time is recent, by the clock that gives the time of sending.": 最新的监测时间与发报时间取自同一时钟，且时间相近。
"the station answers only with the other CRC; it is right for a device file with `crc: {crc}`": "遥测站只按另一种 CRC 响应；设备文件设为 `crc: {crc}` 时即正确"
"the body has data of the station {station}, which is neither this one nor among its `relayed_stations`": "报文正文中的数据属于遥测站 {station}，既不是本站，也不在 `relayed_stations` 中"
"the device file states the class, and `own-class` judges it": "设备文件已声明分类码，由 `own-class` 判定"
"the class is {class}; in the message before, it was {earlier}": "分类码为 {class}；上一份报文中为 {earlier}"
"the first and the third keep-alive both have the time of sending {time}; it must be read from the clock": "第一次和第三次链路维持报的发报时间均为 {time}；应在发送时取自实时时钟"
the time of sending is no date and time: 发报时间不是有效的日期和时间
the message has no valid observation time: 报文中没有有效的监测时间
"the observation time is {observed}, which is later than the time of sending, {sent}": "监测时间为 {observed}，晚于发报时间 {sent}"
"the latest observation time is {observed}, and the time of sending {sent}; by `sampling_interval`, the station measures at least every {interval}": "最新的监测时间为 {observed}，发报时间为 {sent}；按 `sampling_interval`，遥测站至少每 {interval} 采集一次"
"the times of sending are {first} and {second}; the second is {error} s off a clock that kept running": "两次的发报时间为 {first} 和 {second}；后者与连续走时的时钟相差 {error} s"
"the device file names no `elements`": "设备文件未给出 `elements`"
"the real-time data lack {codes}; they must hold all the `elements` of the device file": "实时数据缺少 {codes}；应包含设备文件 `elements` 中的所有信息元素"
no element can be read from the request in the device file: 无法从设备文件给出的请求中解析出信息元素
"the answer lacks the element {id}H, which was asked for": "响应中缺少所查询的信息元素 {id}H"
"the station took the new password, though the command gave a wrong old one": 命令中的旧密码错误，遥测站却采用了新密码
"parameter {id}H could not be written, so a reset would not show": "参数 {id}H 未能写入，无法判断是否恢复了出厂设置"
"parameter {id}H was reset by a command without an identifier; annex H demands one with 48H": "不带标识符的命令使参数 {id}H 恢复了出厂设置；附录 H 规定 48H 应与标识符配合使用"

# What the rig applies, pictures and readings
"Apply the `value` of the `quantity` to the station's sensor": "向遥测站的传感器施加量 `quantity` 的值 `value`"
"the latest observation time is {observed}, and the time of sending {sent}; to have that judged, state `sampling_interval` in the device file": "最新的监测时间为{observed}，发报时间为{sent}；如需判定，请在设备文件中给出 `sampling_interval`"
"the message of function {function}H has no valid value of {name}": "功能码{function}H 的报文中没有{name}的有效数值"
"{name} was set to {applied}, and the station says {reading}; to have that judged, state `sampling_interval` in the device file": "{name}被设为{applied}，遥测站上报{reading}；如需判定，请在设备文件中给出 `sampling_interval`"
"{name} was set to {applied}, and the station says {reading}; it may be off by {tolerance}": "{name}被设为{applied}，遥测站上报{reading}；允许偏差为{tolerance}"
"no element PIC (F3H) can be read from the message": "无法从报文中读出图片信息 PIC（F3H）"
"the picture lacks the start (FFD8H) or the end (FFD9H) of a JPEG; table E.1 wants that format": "图片缺少 JPG 的起始标记（FFD8H）或结束标记（FFD9H）；表 E.1 规定为 JPG 格式"
"the device repeated the frame three times, and 6.3.3.3 a) allows two; it is right for a device file with `most_repeats: 3`": "设备重发了 3 次，而 6.3.3.3 a) 规定最多 2 次；设备文件设为 `most_repeats: 3` 时即正确"
"the centre answers only with the other CRC; it is right for a device file with `crc: {crc}`": "中心站只按另一种 CRC 响应；设备文件设为 `crc: {crc}` 时即正确"
"the device file names no `quantities` that the rig can set": "设备文件未给出测试台可设定的 `quantities`"
"`{name}` is no quantity that the protocol reports": "`{name}` 不是该协议上报的量"
"`{name}` needs two values that are more than twice its tolerance apart": "`{name}` 需要两个相差超过允许偏差两倍的值"

# What the cases of a clause leave out
"An alarm, a change of value or a condition sets a report off.": "告警、要素值变化或特定条件触发自报。"
"the thresholds are settings that this part does not define": "阈值属于本部分未定义的运行参数"
"All devices of a bus share one mode and baud rate, which should be 9600, and there is one master.": "总线上所有设备的传输模式和波特率相同（宜为 9600 bit/s），且只有一个主站。"
"A device waits 3.5 characters after it starts, before it sends.": "设备启动后先等待 3.5 个字节的空闲再发送。"
"it cannot be seen on the link": "在链路上无法观察"
"A terminal discards an answer with a gap above 1.5 characters.": "遥测终端机丢弃字节间隔大于 1.5 个字节的响应。"
"the terminal's cases send no such answer": "遥测终端机的用例不发送此类响应"
"A terminal takes a gap above 1 s for an error.": "遥测终端机将大于 1 s 的字节间隔视为错误。"
"No two sensors of a bus have the same address.": "同一总线上各传感器的地址唯一。"
"A terminal should close the connection when its task is done.": "通信任务结束时，遥测终端机宜关闭连接。"
"only the terminal knows when its task is done": "通信任务何时结束只有遥测终端机自己知道"
"The sensor's driver is off by then.": "此时传感器的驱动器已关闭。"
"In standby the sensor draws little power.": "待机时传感器处于低功耗状态。"
"the bench does not measure current": "测试台不测量电流"
"The terminal repeats after contention on the bus.": "发生总线竞争后遥测终端机重发。"
"a UART cannot bring contention about; the damaged answers that it causes are tested": "UART 无法制造总线竞争；由其引起的各类错误响应已测试"
"In format II, a lost packet is asked for again.": "格式Ⅱ中要求重发丢失的数据包。"
"The links follow figures 9 and 10, and control follows figure 11 (6.3.2.3, 6.5.2 b).": "传输链路符合图 9、图 10，遥控过程符合图 11（6.3.2.3、6.5.2 b）。"
"the cases were written from the text alone, without the figures": "用例只依据文字编写，未参照各图"
"A centre that misses a later frame asks anew twice at most.": "中心站未收到后续帧时最多重新发起 2 次。"
"only its first new query is awaited": "只等待其第一次重新发起"
"A centre has a packet of an answer sent again twice at most.": "中心站对响应的同一数据包最多要求重发 2 次。"
"that limit is tested for reports only, under 6.3.2.4 c": "该限制只对自报测试，见 6.3.2.4 c"
"How long the centre waits.": "中心站等待的时长。"
"the standard gives no figure for it": "标准未给出具体数值"
"A station leaves the exchange when no reply comes.": "收不到回复时遥测站超时退出。"
"After its last repeat, it waits for a new link.": "最后一次重发后，等待下次重新建立链路。"
"No new message begins while another awaits its confirmation.": "前一报文等待确认期间不发起新的通信。"
"6.3.3.5 allows that in full duplex, and the device file does not say which the channel is": "6.3.3.5 允许全双工信道这样做，而设备文件未说明信道类型"
"It leaves a suitable idle time before its next report.": "下一次发送前等待适合的空闲间隔。"
"The command reaches the station's main controller, and the plant moves.": "命令转发到主控系统且设备实际动作。"
"the station's own confirmation is all that the link shows": "链路上只能看到监控站自己的确认"
"No register at all lies in another field's range.": "没有任何寄存器位于其他监测系统的地址范围内。"
"only the first address of each range, and those that the device file names, are tried": "只尝试各范围的首地址和设备文件给出的地址"
"The character format is 7E1.": "字符格式为 7E1。"
"the rig sets the port, and a UART does not see every wrong character format": "串口参数由测试台设定，且 UART 不能发现所有错误的字符格式"
"The character format is 8E1.": "字符格式为 8E1。"
"An identifier that annexes E and F lack is defined by another part, and does not replace one of theirs.": "附录 E、F 之外的标识符由其他部分定义，且不取代已有标识符。"
"A channel address with an odd number of digits is filled up with A.": "位数为奇数的信道地址最高位用 A 补齐。"
"it is judged only if the station gives such an address": "仅在遥测站给出此类地址时判定"
"A body follows table 13 or 14, in the frame's coding (7.3.4.2.9, 7.3.4.3.7).": "报文正文符合表 13 或表 14，编码与帧结构一致（7.3.4.2.9、7.3.4.3.7）。"
"The bodies of the functions that annex G does not describe, beyond their first fields.": "附录 G 未描述的功能码的报文正文（起始各字段除外）。"
"the standard gives these functions no body": "标准未规定这些功能码的报文正文"
"The code of the field or region is the right one, by SL 502 or GB/T 2260.": "专业代码或行政区划代码符合 SL 502 或 GB/T 2260。"
"it is a matter of administration": "属于管理事项"
"The clock shows the true time.": "时钟与标准时间一致。"
"Values of different times each stand under their own.": "监测时间不同的数据分别编在各自的监测时间组之后。"
"The elements suit the function and the station's class.": "信息元素与功能码和测站分类码相符。"
"Format I has no parity bit, and format II an even one.": "格式Ⅰ无校验位，格式Ⅱ为偶校验。"
"Frames carry the agreed password.": "报文帧带有约定的传输密码。"
"The initial password is changed once the station has joined.": "入网后及时更改初始传输密码。"
"The centre can change the password.": "中心站能远程修改传输密码。"
"A body of up to 4095 bytes is taken.": "能接收长达 4095 字节的报文正文。"
"a system chooses its own packet size (6.3.2.2)": "分包长度由各系统自行确定（6.3.2.2）"
"A message of up to 4095 packets is taken.": "能接收多达 4095 包的报文。"
"no case does this yet": "尚无相应用例"
"A message of up to 255 packets is taken.": "能接收多达 255 包的报文。"
"A control command that is older than Tp is discarded.": "舍弃超过允许传输延时时间的控制命令。"
"the body of table 25 has no time of sending": "表 25 的报文正文没有发报时间"
"One kind of system uses only one of the formats.": "同一类监控系统只采用一种格式。"
"With SQ = 1, the objects share one address.": "SQ 为 1 时各信息体共用一个地址。"
"the standard describes only SQ = 0": "标准只描述了 SQ 为 0 的情况"
"The test bit, and a second byte other than 0.": "测试位，以及不为 0 的第 2 字节。"
"the standard does not say what a station does on them": "标准未规定监控站对此如何处理"
"A setpoint as an I16.": "以 I16 表示的设定值。"
"the one function for setpoints, 54H, carries a short float (G.5.2)": "唯一的遥调功能码 54H 采用短浮点数（G.5.2）"
"Station classes (4.3).": "遥测站或监控站分类码（4.3）。"
"The class suits what the station does.": "分类码与测站的实际类别相符。"
"it is held only to the device file's `class`": "只与设备文件的 `class` 比对"
"Function 06H with four bytes, and function 13H.": "4 字节的功能码 06H，以及功能码 13H。"
"they are not in the Modbus specification": "Modbus 规范中没有这些内容"
"Rain above 25.4 mm in 5 min is carried into the next period (note e).": "5 min 降水量超过 25.4 mm 时，多出的量计入下一时段（注 e）。"
"A time step of 0 is followed by DRP or DRZ data (note g).": "时间步长码为 0 时，其后为 DRP、DRZ 类数据（注 g）。"
"An element gives its quantity, in the unit of table E.1.": "信息元素的数值为相应的量，单位符合表 E.1。"
"The station has every parameter of table F.1.": "遥测站具有表 F.1 的全部参数。"
"only 01H, 02H, 03H, 0CH and the `writable_parameters` are demanded": "只要求 01H、02H、03H、0CH 和 `writable_parameters` 所列参数"
"It comes at the set interval, with the station's status and alarms.": "按设定的时间间隔报送，并带有工作状态和报警信息。"
"this part defines no parameter for the interval, and table G.12 has no status": "本部分未定义该间隔的参数，表 G.12 中也没有状态信息"
"Every parameter returns to its factory value.": "所有参数均恢复为出厂值。"
"the factory values are not known, so one written parameter is seen to change": "出厂值未知，只检查一个已写入的参数是否改变"
"Setting the clock, 4AH; beyond 5 min it is set twice.": "设置时钟（4AH）；时间差大于 5 min 时进行 2 次校时。"
"A new channel, work mode or choice of elements takes effect.": "新的信道、工作方式或监测要素设置生效。"
"a station that took them could be lost to the bench, so they are only read back": "这些设置生效后测试台可能与遥测站失去联系，因此只读回比对"
"Several points are operated by one command.": "一条命令执行多点遥控。"
"such a command is only selected and cancelled": "此类命令只做选择和撤销"
"Several setpoints go in one command.": "一条命令包含多个设定值。"
"47H needs an identifier.": "47H 应与标识符配合使用。"
"a station that obeyed would lose its stored data, which cannot be put back": "遥测站一旦执行即丢失固态存储数据，且无法恢复"
"What 31H, 35H, 38H, 39H, 42H, 43H, 46H, 47H and 4BH to 50H carry or do.": "31H、35H、38H、39H、42H、43H、46H、47H 和 4BH～50H 的内容和作用。"
"A system on IoT protocols should be flat.": "采用物联网通用协议的系统宜采用扁平化组网。"
"A communication centre only passes messages on.": "通信中心只负责转发报文。"
"it binds the broker, whose part wirecheck plays": "该条款约束通信中心，而通信中心由 wirecheck 扮演"
"The centre publishes at QoS 2.": "中心站以 QoS 2 发布。"
"The centre's requests are confirmable too.": "中心站的请求同样采用 CON 消息。"
"A centre should use MQTT too.": "中心站同样宜采用 MQTT。"
"End to end, a station should use CoAP or LwM2M.": "端对端组网时宜采用 CoAP 或 LwM2M。"
"The centre publishes under that topic.": "中心站按该主题发布。"
"The payloads of other functions than reports and 37H.": "自报和 37H 之外的功能码的消息负载。"
"MQTT over WSS.": "基于 WSS 的 MQTT。"
"wirecheck does not speak WebSocket": "wirecheck 不支持 WebSocket"
a series repeats its first identifiers, with their `size` and `decimals`: 序列须重复其开头的标识符，`size` 和 `decimals` 也须相同
"it sent the report with the serial number {a} more than {b} times": "流水号为{a}的报文发送超过{b}次"
"it confirmed a report of function {a}H, though no undamaged one was waiting for that": "确认了功能码为{a}H 的报文，但并无完好的报文在等待确认"
"it answered {a} with {b}; ETB takes ACK, and ETX takes EOT or ESC": "以{b}回答{a}；ETB 应回答 ACK，ETX 应回答 EOT 或 ESC"
"it answered packet {a} with ACK; packets are confirmed once, with EOT or ESC": "以 ACK 回答第{a}包；各数据包应以 EOT 或 ESC 一并确认"
"it confirmed {a} packets, and only {b} had come": "确认了{a}个数据包，而只收到{b}个"
"it asked for the same frame more than {a} times": "对同一帧要求重发超过{a}次"
"it followed a damaged frame of an answer with {a}; that must be NAK": "响应帧出错后回答了{a}；应回答 NAK"
"it sent a frame of function 2FH; a keep-alive gets no answer": "发送了功能码为 2FH 的帧；链路维持报不应答"
"it confirmed the report with the serial number {a}, which is of mode M1 and gets no answer": "确认了流水号为{a}的报文，而该报文属 M1 模式，不应答"
"the cause is {a}, which only a command has": "传送原因为{a}，只有命令才使用该原因"
"it answered a command of the cause {a} with 9, which confirms a cancellation": "以传送原因 9 响应传送原因为{a}的命令，而 9 表示撤销确认"
"it reported the end of a command that only selects; a selection must operate nothing": "对选择命令报告了执行结束；选择不应引起任何动作"
"it took a command to operate the point {a}, which was not selected for that state": "接受了对象{a}的执行命令，而该对象并未以该状态被选择"
"it answered a command whose check is wrong; that must be discarded": "响应了校验错误的命令；应予丢弃"
"it answered a frame that has another password than its answer; that must be discarded": "响应了传输密码与其响应不同的帧；应予丢弃"
"it answered a frame that has another address than its answer; that should be discarded": "响应了地址与其响应不同的帧；宜予丢弃"
"the report with the serial number {a} got no confirmation, and was not repeated": "流水号为{a}的报文未得到确认，也未重发"
"the report with the serial number {a} was repeated as {b}; a repeat must keep its number": "流水号为{a}的报文重发时流水号变为{b}；重发应保持原流水号"
"it sent an answer of function {a}H, though no undamaged command was waiting for one": "发送了功能码为{a}H 的响应，但并无完好的命令在等待响应"
"it has left {a} queries in a row unanswered; a station must answer a valid command": "连续{a}次查询均未响应；遥测站应响应有效的命令"
"packet {a} of {b} ends in {c}; only the last ends the message": "共{b}包中的第{a}包以{c}结束；只有最后一包才结束报文"
"the silence after ESC": "ESC 之后的静默时间"
"three keep-alives in a row count up to the serial number {a}; each must have that of the last message": "连续三份链路维持报的流水号累加至{a}；均应采用最后一份报文的流水号"
"an observation time is later than the time of sending, {a}": "有监测时间晚于发报时间{a}"
"nothing was published under function 37H within {=a} of the query": "查询之后{a}内未以功能码 37H 发布任何消息"
"{=a} was written, and the answer has {=b}": "写入的是{a}，而应答中为{b}"
"it uses the new password, though the change got no valid confirmation": "修改密码未得到有效确认，却已使用新密码"
"its parameters have changed after a reset without an identifier; annex H demands one with 48H": "不带标识符的恢复出厂设置命令之后参数发生了变化；附录 H 规定 48H 应带标识符"
