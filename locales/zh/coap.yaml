# CoAP and LwM2M, as SL/T 812.1 uses them.

# Fields
message id: 消息 ID
token: 令牌
options: 选项
con: CON
non: NON
ack: ACK
rst: RST
get: GET
post: POST
put: PUT
delete: DELETE
code empty: 代码 0.00
location: 位置
path: 路径
query: 查询参数

# Messages
"`{text}` is no code: write a name like `post`, or digits like 2.04": "`{text}` 不是代码：请写 `post` 这样的名称，或 2.04 这样的数字"
"option {number} is not UTF-8": "选项{number}不是 UTF-8"
"this is a DTLS handshake, not CoAP: give the rig's link a `dtls` key": 这是 DTLS 握手，不是 CoAP：请为测试台的链路加上 `dtls` 键
the payload marker is followed by no payload: 负载标记之后没有负载
the version is not 1: 版本不是 1
the token is longer than 8 bytes: 令牌超过 8 字节
an empty message has bytes after its message id: 空消息的消息 ID 之后还有字节
this type of message cannot carry this code: 该类型的消息不能使用该代码
the code's class is reserved: 该代码的类别为保留值
the header holds a version up to 3 and a token of up to 15 bytes: 消息头中版本最大为 3，令牌最长为 15 字节
an option's delta or length is 15, which is reserved: 选项的增量或长度为保留值 15
an option's number is above 65535: 选项编号大于 65535
"{=name} has {length} bytes, not {least} to {most}": "{name}有{length}字节，应为{least}～{most}字节"
"{=name} occurs more than once": "{name}出现了不止一次"
"an option of {value} bytes is too long": "{value}字节的选项过长"

# Suite
Send one report (`count` of them at once, if the station can): 发送一份报文（如遥测站支持，则同时发送 `count` 份）
Register with the LwM2M server: 向 LwM2M 服务器注册
Update the registration: 更新注册
End the registration: 注销
a report must come: 应收到上报报文
the request is not confirmable: 该请求不是需要确认的（CON）消息
the request must be retransmitted unchanged: 请求应原样重传
the station sent no second request from the same port: 遥测站未从同一端口发送第二个请求
"the request's type is {type}; it must be CON": "请求的类型为{type}；应为 CON"
the report comes in blocks: 报文分块传输
the request has no payload; a report must carry a message body: 请求没有负载；上报应携带报文正文
the device file declares no retransmission: 设备文件未声明重传
the first timeout: 首次超时时间
the device file declares fewer than two retransmissions: 设备文件声明的重传少于两次
"timeout {a}": "第{a}次超时时间"
"it retransmitted {sent} time(s)": "重传了{sent}次"
a response in the acknowledgement: 附带响应的确认
an empty acknowledgement: 空确认
a reset: 复位消息
an acknowledgement: 确认消息
its answer holds no response: 其应答不含响应
"the token is `{token}`, and the request's was 574952": "令牌为 `{token}`，而请求的令牌为 574952"
an empty confirmable message: 需要确认的空消息
a code of a reserved class: 保留类别的代码
"a code of the reserved class {number}": "保留类别{number}的代码"
a token of nine bytes: 九字节的令牌
a payload marker without a payload: 其后没有负载的负载标记
a response with another token: 令牌不符的响应
a response whose token only begins as its own: 令牌只有开头相符的响应
a response with an unknown critical option: 带未知关键选项的响应
its token cannot be made longer: 其令牌无法再加长
only the retransmission was answered: 只有重传得到了应答
"both requests have the message id {a}; a new one must have its own": "两个请求的消息 ID 都是{a}；新请求应使用新的消息 ID"
the device file declares no LwM2M endpoint: 设备文件未声明 LwM2M 端点
"the query {=query} lacks ep={=endpoint}, which a registration must give": "查询参数{query}中没有注册所必需的 ep={endpoint}"
the lifetime is not a number of seconds: 生存期不是秒数
the payload lists no object; a registration must list them: 负载未列出对象；注册时应列出
a request under /rd must come: 应收到 /rd 之下的请求
"it went to /{=path}, not /{=location}": "请求发往 /{path}，应为 /{location}"

# Clauses
The message format; another version is ignored.: 消息格式；其他版本的消息应忽略。
The option format.: 选项格式。
An empty message has nothing after its message id.: 空消息在消息 ID 之后没有任何内容。
A confirmable message is retransmitted until it is acknowledged or reset, or the count runs out.: 需要确认的消息应重传，直至得到确认、被复位或达到重传次数。
The first timeout lies in its range, and each later one is twice the last.: 首次超时时间在规定范围内，此后每次加倍。
A confirmable message that cannot be processed is reset; a stray acknowledgement is ignored.: 无法处理的需要确认的消息以复位消息拒绝；无关的确认应忽略。
An empty confirmable message is a ping.: 需要确认的空消息用作探测。
A message id is not used again soon, and an acknowledgement must match it.: 消息 ID 短期内不重复使用，确认消息的 ID 应与之相符。
A duplicate is answered as the first was.: 对重复的消息给出与首次相同的应答。
A message should fit in one IP packet.: 一条消息宜容纳在一个 IP 包内。
it depends on the path: 取决于传输路径
There is one outstanding exchange with a server at a time.: 与同一服务器同时只有一次未完成的交互。
The transmission parameters.: 传输参数。
A response may come in the acknowledgement.: 响应可以附带在确认中。
A response may come by itself, later.: 响应可以稍后单独发送。
A token has up to 8 bytes.: 令牌最长为 8 字节。
A response with another token is rejected.: 令牌不符的响应应拒绝。
An unknown elective option is ignored, and a critical one rejects the response.: 忽略不认识的可选选项；含不认识的关键选项的响应应拒绝。
An option has the length of its definition.: 选项的长度符合其定义。
Only some options may be repeated.: 只有部分选项可以重复。
Responses may be cached.: 响应可以缓存。
a station's reports are not cached: 遥测站的上报不作缓存
Multicast.: 组播。
a station has one centre: 遥测站只有一个中心站
With a pre-shared key, TLS_PSK_WITH_AES_128_CCM_8 is implemented.: 使用预共享密钥时，应实现 TLS_PSK_WITH_AES_128_CCM_8。
the dtls case shows it only if the rig offers no other cipher: 只有测试台不提供其他密码套件时，dtls 用例才能体现
A client registers with POST /rd, its endpoint name and its objects.: 客户端以 POST /rd 注册，给出端点名称和对象列表。
It updates with POST at its location.: 客户端向其位置发送 POST 以更新注册。
It leaves with DELETE at its location.: 客户端向其位置发送 DELETE 以注销。
Reading, writing and observing resources.: 资源的读、写和观察。
SL/T 812.1 defines no objects: SL/T 812.1 未定义对象
"the payload does not begin with a serial number and a time of sending; see the device keys `payload` and `frame`": "负载不以流水号和发报时间开头；参见设备文件的 `payload` 和 `frame`"
"it sent the request {a} while {b} had no acknowledgement; only one may be outstanding": "请求{b}尚未得到确认即发送了请求{a}；同时只能有一个未完成的请求"
"it retransmitted the request {a} as {b}; the message id must stay": "请求{a}重传时消息 ID 变为{b}；消息 ID 应保持不变"
"the timeout": "超时时间"
"it retransmitted the request {a} more than {b} times": "请求{a}的重传超过{b}次"
"it answered the message {a}, which is an acknowledgement, a reset or of another version; that must be ignored": "应答了消息{a}，而该消息是确认、复位或其他版本的消息；应予忽略"
