# MQTT 3.1.1.

# Fields
type: 报文类型
packet id: 报文标识符
topic: 主题
qos: QoS
dup: DUP
retain: 保留标志
client id: 客户端标识
username: 用户名
keep alive: 保持连接时间
clean session: 清理会话
return code: 返回码
flags: 标志位
protocol name: 协议名
protocol level: 协议级别
session present: 当前会话标志
subscriptions: 订阅
subscription: 订阅
filter: 主题过滤器
filters: 主题过滤器
return codes: 返回码
will: 遗嘱
remaining length: 剩余长度
reserved flag: 保留标志位
null character: 空字符
payload: 有效载荷

# Packets
only the other side sends this type of packet: 该类型的报文只能由对方发送
the packet identifier is 0: 报文标识符为 0
both QoS bits are 1: QoS 的两位均为 1
DUP is 1 at QoS 0: QoS 0 的消息置了 DUP
a topic name holds a wildcard: 主题名含有通配符
a topic name is empty: 主题名为空
the will QoS is 3: 遗嘱 QoS 为 3
there is a password but no user name: 有密码而没有用户名
the client id is empty, and clean session is 0: 客户端标识为空，而清理会话标志为 0
there is no topic filter: 没有主题过滤器
a topic filter is empty or has a wildcard out of place: 主题过滤器为空，或通配符位置不正确
a requested QoS is not 0, 1 or 2: 请求的 QoS 不是 0、1 或 2
a return code is not 00H, 01H, 02H or 80H: 返回码不是 00H、01H、02H 或 80H
the packet ends inside its fixed header: 报文在固定报头中途结束
"packet type {number} is reserved": "报文类型{number}为保留值"
"the remaining length is {remaining}, but {a} byte(s) follow": "剩余长度为{remaining}，其后实有{a}字节"
"the flags of {kind} are {flags}, not {a}": "{kind}的标志位为{flags}，应为{a}"
"a remaining length of {remaining} takes {a} bytes": "剩余长度{remaining}只需{a}字节"
"`{name}` is not well-formed UTF-8 from its byte {a}": "`{name}` 自第{a}字节起不是合法的 UTF-8"
"`{name}` holds U+0000": "`{name}` 含有 U+0000"
"the acknowledge flags are {flags}": "连接确认标志为{flags}"
the reserved connect flag is 1: 连接标志的保留位为 1
the will flag is 0, but will QoS or will retain is not: 遗嘱标志为 0，而遗嘱 QoS 或遗嘱保留标志不为 0
"protocol level 5 is MQTT 5.0: set the client to MQTT 3.1.1": 协议级别 5 是 MQTT 5.0：请将客户端设为 MQTT 3.1.1
"`{name}` has {a} bytes; the most is 65535": "`{name}` 有{a}字节，最多为 65535 字节"
"`{name}` is {value}; its bits hold {most} at most": "`{name}` 为{value}；其位数最多只能表示{most}"
"this {a} needs `{name}`": "该{a}需要 `{name}`"
the remaining length goes on past its fourth byte: 剩余长度超过四个字节
"this is the start of a TLS handshake, not MQTT: give the rig's link a `tls` key": 这是 TLS 握手的开始，不是 MQTT：请为测试台的链路加上 `tls` 键
"the packet announces {remaining} bytes; the limit is {longest}": "报文声明{remaining}字节，上限为{longest}字节"

# Suites
Connect if need be, and publish once (`count` times at `qos`, if the client can choose): 必要时先连接，然后发布一次（如客户端可以选择，则以 `qos` 发布 `count` 次）
Connect if need be, subscribe, and stay connected: 必要时先连接，然后订阅并保持连接
Connect if need be, and unsubscribe: 必要时先连接，然后取消订阅
Connect if need be, and then send DISCONNECT: 必要时先连接，然后发送 DISCONNECT
a client must open with a packet: 客户端连接后应首先发送报文
a client must subscribe or stay silent: 客户端应订阅或保持静默
"the first packet is {type}, not CONNECT": "第一个报文是{type}，而不是 CONNECT"
the client did not connect again within connect_timeout, which MQTT does not demand: 客户端未在 connect_timeout 内重新连接，MQTT 对此不作要求
the client came back with another session: 客户端以另一个会话重新连接
the client must publish a message: 客户端应发布一条消息
"the client publishes at QoS {qos}, not {a}": "客户端以 QoS {qos}而不是 QoS {a}发布"
"the client subscribes below QoS {qos}": "客户端订阅的 QoS 低于{qos}"
the client closed before the packet was sent: 报文发出之前客户端已关闭连接
a client must close the connection on a malformed packet: 客户端收到格式错误的报文时应关闭连接
the client has switched its keep-alive off: 客户端关闭了保持连接功能
"a keep-alive of {a} s is more than longest_wait": "保持连接时间{a} s 大于 longest_wait"
some packet must come within the keep-alive: 保持连接时间内应至少发送一个报文
the client closed its connection within the keep-alive: 客户端在保持连接时间内关闭了连接
the time between its packets: 报文之间的时间间隔
the client does not stay connected: 客户端不保持连接
the client does not subscribe and stay connected: 客户端不订阅并保持连接
a client must close the connection after DISCONNECT: 客户端发送 DISCONNECT 后应关闭连接
the client closes without DISCONNECT: 客户端不发送 DISCONNECT 就关闭连接
the client sent no DISCONNECT: 客户端未发送 DISCONNECT
"a {type} with wrong flags": "标志位错误的{type}"
"an {type} with wrong flags": "标志位错误的{type}"
a PUBLISH at QoS 3: QoS 为 3 的 PUBLISH
DUP at QoS 0: QoS 0 时置 DUP
a topic that is not UTF-8: 不是 UTF-8 的主题
a topic with U+D800: 含 U+D800 的主题
a topic with U+0000: 含 U+0000 的主题
a topic name with a wildcard: 含通配符的主题名
a topic name with a single-level wildcard: 含单层通配符的主题名
an empty topic name: 空主题名
the packet identifier 0: 报文标识符 0
the packet identifier 0 at QoS 2: QoS 2 时的报文标识符 0
"the reserved type {number}": "保留的报文类型{number}"
a SUBSCRIBE from the server: 服务端发来的 SUBSCRIBE
a remaining length of five bytes: 五字节的剩余长度
a topic longer than its packet: 长于报文的主题
the device file declares no give_up_after: 设备文件未声明 give_up_after
the client sent no PINGREQ: 客户端未发送 PINGREQ
the device file declares no login: 设备文件未声明登录信息
"the {item} is {=a}; the device file says {=b}": "{item}为{a}，而设备文件为{b}"
"the {item} is missing; the device file says {=declared}": "缺少{item}，而设备文件为{declared}"
the password is not the declared one: 密码与声明的不符
the first packet is not a CONNECT with the protocol name MQTT and the level 4: 第一个报文不是协议名为 MQTT、协议级别为 4 的 CONNECT
the device file declares no keep_alive: 设备文件未声明 keep_alive
"it announces {a} s, not {b}": "声明的时间为{a} s，应为{b}"
"{type} comes before CONNECT": "{type}先于 CONNECT 发送"
CONNECT is not the connection's first packet: CONNECT 不是该连接的第一个报文
"{type} follows DISCONNECT": "DISCONNECT 之后又发送了{type}"
the client asks for a clean session: 客户端请求清理会话
the client sent no second message while the first was unacknowledged: 第一条消息未确认期间，客户端未发送第二条消息
"the {type} has a value that MQTT forbids, in its {wrong}": "{type}的{wrong}取了 MQTT 禁止的值"
the client publishes at QoS 0: 客户端以 QoS 0 发布
a new message has DUP set; only a resend may: 新消息置了 DUP；只有重发才可以
"the messages in flight have the identifiers {ids}; each must have its own": "传输中的消息的报文标识符为{ids}；应各不相同"
the unacknowledged message must be resent with its identifier: 未确认的消息应以原报文标识符重发
the resend does not have DUP set: 重发的消息未置 DUP
the resend is not the same message: 重发的消息与原消息不同
a message must be resent until its own identifier is acknowledged: 消息应重发至其报文标识符得到确认为止
the unacknowledged PUBREL must be resent: 未确认的 PUBREL 应重发
the PUBLISH was resent after its PUBREL: 发送 PUBREL 之后又重发了 PUBLISH
"message {packet_id} is resent before {item}; resends must keep their order": "消息{packet_id}先于{item}重发；重发应保持原顺序"
"the client's clean session flag is {a}": "客户端的清理会话标志为{a}"
"{type} has the identifier {packet_id}, not {id}": "{type}的报文标识符为{packet_id}，应为{id}"

# Clauses
Strings are well-formed UTF-8; a packet with one that is not closes the connection.: 字符串为合法的 UTF-8；收到含非法字符串的报文时关闭连接。
No string holds U+0000; a packet with one closes the connection.: 字符串不含 U+0000；收到含该字符的报文时关闭连接。
A byte order mark in a string is kept.: 字符串中的字节顺序标记应保留。
what the client hands to its application is not on the wire: 客户端交给应用程序的内容在线路上不可见
Types 0 and 15 are reserved, and some types go one way only.: 报文类型 0 和 15 保留，部分类型只能单向发送。
Reserved flags have the values of the table.: 保留的标志位取表中规定的值。
Wrong flags close the connection.: 标志位错误时关闭连接。
The remaining length takes one to four bytes and counts the rest of the packet.: 剩余长度占一至四个字节，表示报文其余部分的字节数。
A packet identifier is not 0.: 报文标识符不为 0。
A new packet gets an identifier that is not in use.: 新报文使用未被占用的报文标识符。
A resend keeps its identifier.: 重发时使用原报文标识符。
PUBLISH at QoS 0 has no identifier.: QoS 0 的 PUBLISH 不含报文标识符。
on the wire an identifier there cannot be told from the payload: 在线路上无法把该处的标识符与有效载荷区分开
PUBACK, PUBREC and PUBREL have the identifier of their PUBLISH.: PUBACK、PUBREC 和 PUBREL 的报文标识符与对应的 PUBLISH 相同。
CONNECT is the first packet.: 第一个报文是 CONNECT。
CONNECT is sent once on a connection.: 每个连接只发送一次 CONNECT。
The protocol name is MQTT.: 协议名为 MQTT。
The protocol level is 4.: 协议级别为 4。
The reserved connect flag is 0.: 连接标志的保留位为 0。
With clean session 0, the session outlasts the connection.: 清理会话标志为 0 时，会话在连接断开后保留。
With clean session 1, nothing of the earlier session is used.: 清理会话标志为 1 时，不使用此前会话的任何状态。
With the will flag, the will's topic and message are present.: 置遗嘱标志时，应含遗嘱主题和遗嘱消息。
Without the will flag, there is no will.: 未置遗嘱标志时，不含遗嘱。
Without the will flag, will QoS is 0.: 未置遗嘱标志时，遗嘱 QoS 为 0。
Will QoS is not 3.: 遗嘱 QoS 不为 3。
Without the will flag, will retain is 0.: 未置遗嘱标志时，遗嘱保留标志为 0。
Without its flag, there is no user name.: 未置用户名标志时，不含用户名。
With its flag, there is a user name.: 置用户名标志时，应含用户名。
Without its flag, there is no password.: 未置密码标志时，不含密码。
With its flag, there is a password.: 置密码标志时，应含密码。
There is no password without a user name.: 没有用户名时不得有密码。
CONNECT states the keep-alive; a client should close when PINGREQ has no answer.: CONNECT 声明保持连接时间；PINGREQ 无响应时客户端宜关闭连接。
The client sends some packet within each keep-alive.: 客户端在每个保持连接周期内至少发送一个报文。
The payload of CONNECT has the client's id and credentials.: CONNECT 的有效载荷含客户端标识和登录凭据。
The fields of that payload come in the stated order.: 该有效载荷的各字段按规定的顺序排列。
The client id is present, and first.: 客户端标识必须存在，且位于最前。
The client id is a UTF-8 string.: 客户端标识是 UTF-8 字符串。
An empty client id goes with clean session 1.: 客户端标识为空时，清理会话标志应为 1。
The will topic is a UTF-8 string.: 遗嘱主题是 UTF-8 字符串。
The user name is a UTF-8 string.: 用户名是 UTF-8 字符串。
A client should close when CONNECT has no answer.: CONNECT 无响应时客户端宜关闭连接。
The return codes 1 to 5 refuse the connection.: 返回码 1～5 表示拒绝连接。
A resent PUBLISH has DUP set.: 重发的 PUBLISH 应置 DUP。
DUP is 0 at QoS 0.: QoS 0 时 DUP 为 0。
QoS is not 3; a PUBLISH with it closes the connection.: QoS 不为 3；收到这样的 PUBLISH 时关闭连接。
PUBLISH begins with its topic name, a UTF-8 string.: PUBLISH 以主题名开始，主题名是 UTF-8 字符串。
That name has no wildcard.: 该主题名不含通配符。
PUBLISH is answered as its QoS demands.: 按 PUBLISH 的 QoS 作出响应。
The flags of PUBREL are 0010.: PUBREL 的标志位为 0010。
The flags of SUBSCRIBE are 0010.: SUBSCRIBE 的标志位为 0010。
Its filters are UTF-8 strings.: 其主题过滤器是 UTF-8 字符串。
It has at least one filter.: 至少含一个主题过滤器。
A requested QoS is 0, 1 or 2.: 请求的 QoS 为 0、1 或 2。
A server may deliver messages before its SUBACK.: 服务端可以在 SUBACK 之前发送消息。
The flags of UNSUBSCRIBE are 0010.: UNSUBSCRIBE 的标志位为 0010。
The client closes the connection after DISCONNECT.: 客户端发送 DISCONNECT 后关闭连接。
It sends nothing after DISCONNECT.: 发送 DISCONNECT 后不再发送任何报文。
Session state is stored for as long as the session lasts.: 会话存续期间保存会话状态。
A session lasts at least as long as its connection.: 会话至少与其连接持续同样长的时间。
The transport is a stream of bytes, whatever its segments.: 传输层是字节流，与如何分段无关。
A message at QoS 0 is sent once, without DUP.: QoS 0 的消息只发送一次，不置 DUP。
The sender's part at QoS 1.: QoS 1 时发送者的职责。
The receiver's part at QoS 1.: QoS 1 时接收者的职责。
The sender's part at QoS 2.: QoS 2 时发送者的职责。
The receiver's part at QoS 2.: QoS 2 时接收者的职责。
With clean session 0, unacknowledged PUBLISH and PUBREL are resent on reconnecting.: 清理会话标志为 0 时，重连后重发未确认的 PUBLISH 和 PUBREL。
Every message is acknowledged, whether or not the client uses it.: 无论客户端是否使用，每条消息都应确认。
Resends keep their order.: 重发保持原顺序。
PUBACKs keep the order of their messages.: PUBACK 的顺序与对应消息相同。
PUBRECs keep the order of their messages.: PUBREC 的顺序与对应消息相同。
PUBRELs keep the order of their PUBRECs.: PUBREL 的顺序与对应的 PUBREC 相同。
Wildcards are for filters, not names.: 通配符只用于主题过滤器，不用于主题名。
A multi-level wildcard is a whole level, and the last.: 多层通配符占据整个层级，且位于最后。
A single-level wildcard is a whole level.: 单层通配符占据整个层级。
Names and filters are not empty.: 主题名和主题过滤器不为空。
They do not hold U+0000.: 两者均不含 U+0000。
They have at most 65535 bytes.: 两者均不超过 65535 字节。
the length field cannot say more: 长度字段无法表示更大的值
A protocol violation closes the connection.: 违反协议时关闭连接。
A transient error while handling a packet closes the connection.: 处理报文时发生瞬时错误则关闭连接。
such an error cannot be caused from the wire: 无法通过线路造成这种错误
Over WebSocket, packets travel in binary frames.: 使用 WebSocket 时，报文以二进制帧传输。
there is no WebSocket link: 没有 WebSocket 链路
Over WebSocket, packets need not be aligned with frames.: 使用 WebSocket 时，报文不必与帧对齐。
Over WebSocket, the client offers the subprotocol mqtt.: 使用 WebSocket 时，客户端提供子协议 mqtt。
"a PINGRESP with wrong flags": "标志位错误的 PINGRESP"
"a PUBREL with wrong flags": "标志位错误的 PUBREL"
"a PUBACK with wrong flags": "标志位错误的 PUBACK"
"a PUBREC with wrong flags": "标志位错误的 PUBREC"
"a PUBCOMP with wrong flags": "标志位错误的 PUBCOMP"
"a SUBACK with wrong flags": "标志位错误的 SUBACK"
"an UNSUBACK with wrong flags": "标志位错误的 UNSUBACK"
"the reserved type 0": "保留的报文类型 0"
"the reserved type 15": "保留的报文类型 15"
"PUBREL has the identifier {a}, not {b}": "PUBREL 的报文标识符为{a}，应为{b}"
"it acknowledged a PUBLISH at QoS {a} with {b}": "以{b}确认了 QoS {a} 的 PUBLISH"
the time between two packets: 相邻两个报文的间隔
"a PUBLISH without DUP has the identifier {a}, which is still unacknowledged": "未置 DUP 的 PUBLISH 使用了尚未被确认的报文标识符{a}"
"it sent PUBREL for the message {a} before its PUBREC": "未收到 PUBREC 即发送了消息{a}的 PUBREL"
"it sent {=a} for the message {b} before that for {c}; they must keep their order": "消息{b}的{a}先于消息{c}的发出；应保持顺序"
"the payload on {=a} is not a message body with that address; see the device keys `payload` and `frame`": "主题{a}上的负载不是含该地址的报文正文；参见设备文件的 `payload` 和 `frame`"
it answered a query twice, which was delivered twice at QoS 2: 对以 QoS 2 重复送达的查询应答了两次
"it sent the message {id} again after its PUBREL": "已发送 PUBREL 之后又重发了消息{id}"
"it resent the message {id} before an older one; they must keep their order": "消息{id}先于更早的消息重发；应保持原有顺序"
"it did not resend the message {id}, which an earlier connection had left unacknowledged": "未重发上一连接中未被确认的消息{id}"
