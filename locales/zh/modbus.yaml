# Modbus, in the terms of GB/T 19582.

# Fields
transaction: 事务标识
transaction id: 事务标识
protocol id: 协议标识
unit id: 单元标识
start: 起始地址
quantity: 数量
byte count: 字节数
exception: 异常码
coils: 线圈
registers: 寄存器
register: 寄存器
coil: 线圈
event: 事件
and mask: 与屏蔽码
or mask: 或屏蔽码
write start: 写起始地址
write quantity: 写数量
sub function: 子功能码
event count: 事件计数
message count: 报文计数
records: 记录
record: 记录
reference: 参考类型
file: 文件号
fifo count: FIFO 计数
mei type: MEI 类型
access: 读设备标识码
conformity: 一致性等级
more follows: 后续标志
next object: 下一对象
object count: 对象个数
byte: 字节
protocol: 协议标识

# Functions and exceptions
read coils: 读线圈
read discrete inputs: 读离散量输入
read holding registers: 读保持寄存器
read input registers: 读输入寄存器
write single coil: 写单个线圈
write single register: 写单个寄存器
read exception status: 读异常状态
diagnostics: 诊断
get comm event counter: 获得通信事件计数器
get comm event log: 获得通信事件记录
write multiple coils: 写多个线圈
write multiple registers: 写多个寄存器
report server ID: 报告从站标识
read file record: 读文件记录
write file record: 写文件记录
mask write register: 屏蔽写寄存器
read/write multiple registers: 读/写多个寄存器
read FIFO queue: 读 FIFO 队列
encapsulated interface transport: 封装接口传输
illegal function: 非法功能
illegal data address: 非法数据地址
illegal data value: 非法数据值
server device failure: 从站设备故障
acknowledge: 确认
server device busy: 从站设备忙
memory parity error: 存储奇偶性差错
gateway path unavailable: 网关路径不可用
gateway target device failed to respond: 网关目标设备响应失败
"exception {exception}": "异常码{exception}"
"a request for function {function}": "功能码{function}的请求"
an answer: 响应
"an answer to function {function}": "功能码{function}的响应"
"a normal answer to function {function}": "功能码{function}的正常响应"
with 1 byte of data: 带 1 字节数据
"with {count} bytes of data": "带{count}字节数据"

# Frames
the frame does not begin with `:`: 帧未以 `:` 开始
the frame does not end with CR LF: 帧未以 CR LF 结束
"`{a}` is not a hex digit": "`{a}` 不是十六进制数字"
the hex digits are 0-9 and A-F, not a-f: 十六进制数字应为 0-9 和 A-F，不能用 a-f
"{a} byte(s) are too few for an address, a function and an LRC": "{a}字节不足以容纳地址、功能码和 LRC"
the frame has no function code: 帧中没有功能码
"function {code}H: {misfit}": "功能码{code}H：{misfit}"
no slave has the broadcast address 0: 从站不能使用广播地址 0
a broadcast must be a write: 广播必须是写请求
"the address {address} is reserved: slaves have 1 to {a}": "地址{address}为保留地址：从站地址为 1～{a}"
"the exception code {code}H is not defined": "异常码{code}H 未定义"
"{function}H is not the function code of a request": "{function}H 不是请求的功能码"
"the quantity is {quantity}, outside 1 to {most}": "数量为{quantity}，超出 1～{most}"
"{quantity} items from {start} reach past address 65535": "从{start}起的{quantity}个数据越过了地址 65535"
"the byte count is {count}, and a quantity of {quantity} takes {right}": "字节数为{count}，而数量{quantity}需要{right}字节"
"a coil is written with 0000H or FF00H, not {value}H": "写线圈的值应为 0000H 或 FF00H，不能是{value}H"
"the PDU has {size} bytes; the most is {a}": "PDU 有{size}字节，最多为{a}字节"
"force: expected a map of fields": force：应为各字段的映射
computed field: 计算字段
"{count} addresses from {start} are not a range within 0 to 65535": "从{start}起的{count}个地址不在 0～65535 之内"
"the range from {start} needs a step of 1 to 8 that divides its count": "从{start}起的区段，其步长应为 1～8 且能整除其个数"
"the ranges from {start} and from {a} overlap": "从{start}起和从{a}起的两个区段重叠"
"`{name}` announces {size} byte(s), and {left} follow": "`{name}` 声明{size}字节，其后实有{left}字节"
"{left} byte(s) are no whole number of registers": "{left}字节不是整数个寄存器"
"the fields overrun their count by {a}": "各字段比其计数多出{a}"
"{a} byte(s) are too few for an address, a function and a CRC": "{a}字节不足以容纳地址、功能码和 CRC"
"the length is {check}, and {follow} byte(s) follow it": "长度域为{check}，其后实有{follow}字节"
"the protocol id is {protocol}, and Modbus's is 0": "协议标识为{protocol}，Modbus 应为 0"
"the MBAP length is {length}, outside 2 to {a}": "MBAP 长度为{length}，超出 2～{a}"
"`{name}` would be {count}, which does not fit {a} byte(s)": "`{name}` 将为{count}，无法用{a}字节表示"
"{=name}: expected maps of fields": "{name}：应为各字段的映射"

# explore
an exception: 异常响应
a normal answer: 正常响应
"Refuses or ignores {a}": "拒绝或忽略{a}"
serves a valid request: 能响应有效的请求
serves or refuses a request of which the device file says nothing: 能响应或拒绝设备文件未提及的请求
refuses a wrong quantity, count or value: 拒绝错误的数量、字节数或数值
refuses a missing address: 拒绝不存在的地址
is refused, since the device lacks it: 因设备不支持而被拒绝
"Function {function}H {behaviour}": "功能码{function}H {behaviour}"
Sends every answer whole, with a right checksum and length: 每个响应帧完整，校验和长度正确
"Repeats the request's {name} in its answer": "响应中的{name}与请求相同"
"the answer has the {name} {found}, and the request had {right}": "响应的{name}为{found}，而请求为{right}"
"answered with {a}": "响应为{a}"
"an exception has one byte, not {a}": "异常响应应只有一个字节，实际为{a}个"
answered normally: 给出了正常响应
"the answer has the data {=a}, not {=b}": "响应的数据为{a}，应为{b}"
"the answer's data do not begin with {=a}, as the request's do": "响应的数据未像请求那样以{a}开头"
the record's reference type is not 6: 记录的参考类型不是 6
the answer's lengths do not fit one record: 响应中的各长度与一条记录不符
the byte count is not the number of bytes that follow it: 字节数与其后的实际字节数不符
"the answer has {a} byte(s) of values; a quantity of {quantity} takes {b}": "响应含{a}字节数值，而数量{quantity}需要{b}字节"
the last byte is not padded with zeros: 末字节的剩余位未补零
a request to another slave: 发给其他从站的请求
a request to an address above 247: 发给 247 以上地址的请求
a broadcast: 广播
a damaged frame: 损坏的帧
a frame with a parity error: 有奇偶校验错误的帧
a frame that is cut short: 不完整的帧
a request that is a byte short: 缺少一个字节的请求
a request with a byte too many: 多出一个字节的请求
a request with another protocol id: 协议标识不同的请求
a function code that differs from its own in one bit: 与已有功能码仅一位不同的功能码
"it answered as if the function were {function}H; expected an exception or silence": "设备按功能码 {function}H 作了响应；应返回异常响应或不响应"
"it answered function {code}H as if it were {function}H; expected an exception or silence": "设备把功能码 {code}H 当作 {function}H 作了响应；应返回异常响应或不响应"
Begins every answer within its stated response timeout: 每个响应均在声明的响应超时内开始
"the answer began after {delay} or more; the limit is {a}": "响应在{delay}或更久之后才开始，限值为{a}"
"Treats the request that follows {words} like any other": "{words}之后的请求照常处理"
The same request, sent again, was answered rightly: 重新发送同一请求后响应正确
"coil {address}": "线圈{address}"
"discrete input {address}": "离散量输入{address}"
"holding register {address}": "保持寄存器{address}"
"input register {address}": "输入寄存器{address}"
"record {address} of file {number}": "文件{number}的记录{address}"
exploring a slave takes a device file with a table that it can read: 探索从站需要设备文件，且其中有可读的数据区
name one with --device; `wirecheck probe` drafts it: 请用 --device 指定；`wirecheck probe` 可生成草稿
"{a} writable address(es) change by themselves, and are not judged: {b}": "{a}个可写地址的值会自行变化，未作判定：{b}"
"the range from {first} could not be read, so it was not written": "从{first}起的区段无法读取，因此未写入"
"from {a} on, the values were {b}": "从{a}起的原值为{b}"
"{a} reads {b}; it was written with {c}": "{a}读回为{b}，而写入的是{c}"
"Writes nothing on {a}": "收到{a}时不写入任何数据"
"Function {function}H writes nothing when it is refused": "功能码{function}H 被拒绝时不写入任何数据"
"Function {function}H writes only the addresses that it names": "功能码{function}H 只写入指定的地址"
"Acts on a broadcast of function {function}H": "执行功能码{function}H 的广播"
"Function {reader}H reads back what {function}H has written": "功能码{reader}H 能读回{function}H 写入的值"
"{a} has two values": "{a}有两个不同的值"
"{a} in a read of {quantity} from {start}": "{a}（从{start}起读{quantity}个时）"
"Function {function}H gives an address one value, however it is asked for": "无论如何读取，功能码{function}H 对同一地址给出同一个值"
"{a} is {b}, and {c}, every time": "{a}每次都是{b}和{c}"

# Suites
only a repeat shows that an answer was not taken: 只有重发才能表明响应未被接受
"it answers {=text}; the hex digits must be 0-9 and A-F": "响应为{text}；十六进制数字应为 0-9 和 A-F"
has no colon: 没有冒号
ends with LF alone: 只以 LF 结束
has a digit left over: 多出一位数字
Send any request, and another as soon as the first is answered: 发送任一请求，收到响应后立即再发送一个
its t1.5 runs from one character's arrival to the next: 其 t1.5 按相邻字符的到达时刻计算
the fixed times hold above 19200 baud: 固定时间只适用于 19200 以上的波特率
no request came in two polls after the connection was closed; it must connect again: 连接关闭后两次轮询均未收到请求；应重新连接
with either byte of its protocol id not 0: 协议标识任一字节不为 0
one too small: 小 1
one too large: 大 1
256 too large: 大 256
the device file marks nothing writable: 设备文件未标出任何可写内容
"other slaves would take it too, unless the device file says `alone: true`": "其他从站也会接收该请求，除非设备文件写有 `alone: true`"
"something answers at address {address}, so nothing was written to it; `absent_address` must be one that no slave has": "地址{address}有响应，故未向其写入；`absent_address` 应为没有从站使用的地址"
"coils {start} to {last}": "线圈{start}～{last}"
"holding registers {start} to {last}": "保持寄存器{start}～{last}"
"records {start} to {last} of file {file}": "文件{file}的记录{start}～{last}"
the listen-only mode: 只听模式
the coils, registers and file records that the device file marks writable; they are put back: 设备文件标为可写的线圈、寄存器和文件记录；事后恢复
addresses past the writable ones, if the slave obeys a write that it must refuse; they are sent the values that they have, and one that cannot be read is sent any value and cannot be put back: 可写地址之外的地址（仅当从站执行了应拒绝的写请求时）；向其发送的是当前值，不可读的地址则发送任意值且无法恢复
"the same addresses of any other slave on the line, if `alone: true` is wrong; those are not put back": "线路上其他从站的相同地址（仅当 `alone: true` 不属实时）；不予恢复"
the diagnostic counters and the event counter, which are cleared and cannot be put back: 诊断计数器和事件计数器，将被清零且无法恢复
the listen-only mode, which is ended by a restart of the slave's port: 只听模式，事后通过重启从站通信端口退出
the device file states one connection: 设备文件声明只有一个连接
the gap between characters: 字符间隔
Send any one request to the slave, with its retries: 向从站发送任一请求（含重发）
that was no valid answer, so the master must repeat its request: 该响应无效，主站应重发请求
"it asks slave {address}; the device file says that it polls {a}": "主站请求的是从站{address}，而设备文件声明轮询{a}"
a master without retries does not show it: 不重发的主站无法体现该行为
its timeout leaves no time for a slow answer: 其超时时间容不下较慢的响应
its request is no read that leaves room for more: 其请求不是还可多带数据的读请求
its request is no sound read: 其请求不是正确的读请求
Send one broadcast write, and then any request to the slave: 发送一次广播写请求，再向从站发送任一请求
it does not repeat the request: 主站不重发请求
the wait before the repeat: 重发前的等待时间
the silence before the frame (t3.5): 帧前空闲时间（t3.5）
the silence inside the frame (t1.5): 帧内空闲时间（t1.5）
with the most: 带最大长度
the device file lists it, or lists no functions: 设备文件列出了该功能码，或未列出任何功能码
it does not refuse the function with exception 01, so `functions` could list it: 设备未以异常码 01 拒绝该功能码，可将其列入 `functions`
that is meant for another slave: 发给其他从站
to the reserved address 248: 发给保留地址 248
with either half of its checksum wrong: 校验码任一半有误
that is broadcast with a wrong checksum: 以错误校验码广播
with a parity error: 有奇偶校验错误
that stops before its last character: 缺少最后一个字符
"other slaves may have those addresses, unless the device file says `alone: true`": "这些地址可能属于其他从站，除非设备文件写有 `alone: true`"
it takes functions 20 and 21 and a writable file: 需要功能码 20、21 和一个可写的文件
it takes function 23 and a writable register: 需要功能码 23 和一个可写的寄存器
"the register now holds {a}; it must be {b}, as before, or {c}, as broadcast": "寄存器现为{a}；应为原值{b}或广播的值{c}"
"since that function {function}H must not be carried out": "因为该功能码{function}H 请求不应被执行"
it takes function 22 and a writable register: 需要功能码 22 和一个可写的寄存器
no writable range is next to an address that is known to be missing: 没有与已知不存在的地址相邻的可写区段
no writable range has three registers: 没有含三个寄存器的可写区段
as the same request wrote it: 即同一请求写入的值
a read of 0 registers: 读 0 个寄存器
a read of 126 registers: 读 126 个寄存器
a write of 0 registers: 写 0 个寄存器
a write of 122 registers: 写 122 个寄存器
a read of 32769 registers: 读 32769 个寄存器
a write of 32769 registers: 写 32769 个寄存器
more bytes than its quantity takes: 字节多于数量所需
a byte count that does not fit: 字节数不符
a read past address 65535: 读地址越过 65535
it did not answer three sound requests afterwards; it must answer them as before: 此后三个正确的请求均无响应；应照常响应
it answered normally; a malformed request must get an exception or no answer: 给出了正常响应；对格式错误的请求应返回异常或不响应
"it answered function {a}H normally; a malformed request must get an exception or no answer": "对功能码{a}H给出了正常响应；对格式错误的请求应返回异常或不响应"
"it refused function {function}H; the request was for {a}H": "拒绝的是功能码{function}H，而请求的是{a}H"
"address {a} reads as {b}; it must be {c}, {why}": "地址{a}读得{b}；应为{c}，{why}"
left out: 未返回
as it was before that request: 即该请求之前的值
after what was written: 即写入之后应有的值
"the values from address {start} could not be put back: they were {a}": "从地址{start}起的值未能恢复：原值为{a}"
the response time: 响应时间
"it returns the data {=data}; they must be one word": "返回的数据为{data}；应为一个字"
"the device file does not list function {function}": "设备文件未列出功能码{function}"
"`diagnostics` lists no counter": "`diagnostics` 未列出任何计数器"
messages on the bus: 总线报文
its exceptions: 异常响应
the messages to it: 发给本站的报文
"`diagnostics` does not list {a}": "`diagnostics` 未列出{a}"
"the count went from {before} to {count}; it must go up by {rise}": "计数由{before}变为{count}；应增加{rise}"
Clears its counters on request: 按请求清除计数器
Answers a restart of its port and clears its counters: 响应重启通信请求并清除计数器
"`diagnostics` must list {a} and {b}": "`diagnostics` 须列出{a}和{b}"
"it still counts {count} exceptions; the counter must be 0 again": "异常计数仍为{count}；计数器应归零"
"the counter of sub-function {a}H is {count} after clearing; it must be at most {most}": "清除后子功能码{a}H 的计数器为{count}；应不大于{most}"
"it still counts {a} events; the counter must start again at 0": "事件计数仍为{a}；计数器应从 0 重新开始"
"the log has {a} events; the most is 64": "事件记录有{a}个事件，最多为 64 个"
function 0BH: 功能码 0BH
"it takes function 0CH and {source}": "需要功能码 0CH 和{source}"
"the log counts {a} {id}; {source} had just given {before}, and they must agree": "事件记录中的{id}计数为{a}，而{source}刚给出{before}；两者应一致"
events: 事件
messages: 报文
"it reports {=data}; that must be {a} followed by 00 or FF": "报告的内容为{data}；应为{a}后跟 00 或 FF"
an id: 从站标识
lacks its last byte: 缺少末字节
has a byte too many: 多出一个字节
no function with a byte count can write: 没有可用的带字节数的写功能码
discrete inputs: 离散量输入
holding registers: 保持寄存器
input registers: 输入寄存器
"as in a read that begins at {start} and not at {a}": "即从{start}而不是从{a}开始读取时的值"
"the device file gives no {noun} to read": "设备文件未给出可读的{noun}"
"the bits after the {quantity} that were asked for are {a}; they must all be 0": "所请求的{quantity}位之后的各位为{a}；应全部为 0"
no range is long enough to be read in parts: 没有长到可分段读取的区段
no address is known to be missing: 没有已知不存在的地址
"it refuses the queue at {pointer} with exception {exception}; it must give it, or 03 if it is too long": "以异常码{exception}拒绝了地址{pointer}的队列；应返回该队列，队列过长时返回 03"
"it gives {a} registers of the queue; the most is 31": "返回了{a}个队列寄存器，最多为 31 个"
it takes function 20 and `files`: 需要功能码 20 和 `files`
as it was written to the file: 即写入文件的值
as the file had it before the refused write: 即被拒绝的写请求之前文件中的值
it takes function 24 and `fifos`: 需要功能码 24 和 `fifos`
the queue was empty when it was read again; a read must not clear it: 再次读取时队列为空；读取不应清空队列
Identifies itself by vendor, product code and revision: 以厂商名称、产品代码和版本号标识自身
Starts again at object 0 when asked for one that it lacks: 所请求的对象不存在时从对象 0 重新开始
it still says that more follows after three answers; there are only three basic objects: 三次响应之后仍表示还有后续；基本对象只有三个
"it gives the objects {ids}; they must be 0, 1 and 2": "返回的对象为{ids}；应为 0、1 和 2"
"it names {a} as the next object; when none follows, that must be 0": "给出的下一对象为{a}；没有后续时应为 0"
its conformity level offers no individual access: 其一致性等级不支持单个访问
"it sent {bytes} byte(s) outside any frame, beginning {=a}; a slave sends nothing but frames": "在帧之外发送了{bytes}字节，开头为{a}；从站只应发送报文帧"
a floating RS-485 line does this when a driver switches. Check the bench's bias resistors before blaming the device: 悬空的 RS-485 线路在驱动器切换时会出现此现象。归咎于设备之前，请先检查测试台的偏置电阻
"it takes function {function} and writable {noun}": "需要功能码{function}和可写的{noun}"
one that was cut short: 不完整的帧
frames with a wrong checksum: 校验错误的帧
the broadcasts that it did not answer: 未响应的广播
"{a} was written, and it reads back as {b}": "写入{a}，读回为{b}"
"the registers {values} hold no finite number in the order {=order}": "寄存器{values}按字节顺序{order}不是有限的数"
"the registers {values} in the order {=order} give {a}; it must be {b}": "寄存器{values}按字节顺序{order}得{a}；应为{b}"
no listed function can write it: 所列功能码均不能写入它
"address {outside} can be read, and is not marked writable": "地址{outside}可读，且未标为可写"
"the device file marks no {noun} writable that this function can write": "设备文件未标出该功能码可写的{noun}"
as it was written: 即写入的值
the request would reach addresses that are not marked writable: 该请求会涉及未标为可写的地址
response time: 响应时间

# Clauses
A PDU is a function code and data, 253 bytes at most; an answer repeats the function code.: PDU 由功能码和数据组成，最多 253 字节；响应的功能码与请求相同。
Addresses and data travel high byte first.: 地址和数据高字节在前。
Data lie in four tables, which may overlap.: 数据分为四个数据区，各区可以重叠。
it permits, and demands nothing: 该条只作许可，不提要求
Each table is addressed from 0 to 65535.: 每个数据区的地址为 0～65535。
A server checks the function, the values and the address, and always answers.: 服务器依次检查功能码、数值和地址，并总是给出响应。
"Function codes are 1 to 127: public, user-defined or reserved.": 功能码为 1～127，分为公共、用户定义和保留三类。
01 reads 1 to 2000 coils, padded with zeros.: 01 读 1～2000 个线圈，剩余位补零。
02 reads 1 to 2000 discrete inputs, padded with zeros.: 02 读 1～2000 个离散量输入，剩余位补零。
03 reads 1 to 125 holding registers.: 03 读 1～125 个保持寄存器。
04 reads 1 to 125 input registers.: 04 读 1～125 个输入寄存器。
05 writes a coil with 0000H or FF00H, and is echoed.: 05 以 0000H 或 FF00H 写一个线圈，并原样响应。
06 writes a register, and is echoed.: 06 写一个寄存器，并原样响应。
07 gives eight status bits.: 07 返回八个状态位。
08 echoes data, restarts the port, enters listen-only mode, and gives and clears counters.: 08 用于返回询问数据、重启通信、进入只听模式，以及读取和清除计数器。
The ASCII delimiter can be changed and the overrun flag cleared.: 可更改 ASCII 定界符，可清除超限标志。
the first can cut a device off, and no master can cause an overrun at will: 前者可能使设备失联，后者的超限无法由主站随意造成
0B gives a status and the count of completed requests.: 0B 返回状态和已完成请求的计数。
0C gives a status, two counts and up to 64 events.: 0C 返回状态、两个计数和至多 64 个事件。
0F writes 1 to 1968 coils.: 0F 写 1～1968 个线圈。
10 writes 1 to 123 registers.: 10 写 1～123 个寄存器。
11 gives the server's id and a run indicator.: 11 返回从站标识和运行指示。
14 reads file records of reference type 6.: 14 读参考类型为 6 的文件记录。
15 writes file records, and is echoed.: 15 写文件记录，并原样响应。
16 sets a register to (value AND and_mask) OR (or_mask AND NOT and_mask).: 16 将寄存器置为（当前值 AND 与屏蔽码）OR（或屏蔽码 AND NOT 与屏蔽码）。
17 writes 1 to 121 registers and then reads 1 to 125.: 17 先写 1～121 个寄存器，再读 1～125 个。
18 reads a queue of up to 31 registers without clearing it.: 18 读至多 31 个寄存器的队列，且不清空队列。
2B carries an interface that its MEI type names.: 2B 传输由 MEI 类型指定的接口。
2B/0D carries CANopen.: 2B/0D 传输 CANopen。
CiA defines its content: 其内容由 CiA 规定
2B/0E gives identification objects, of which 0 to 2 are mandatory.: 2B/0E 返回设备标识对象，其中 0～2 为必备。
An exception is the function code plus 80H and a defined code.: 异常响应由功能码加 80H 和一个已定义的异常码组成。
Failure, acknowledge, busy, memory parity and gateway errors have their codes.: 设备故障、确认、设备忙、存储奇偶性差错和网关错误各有其异常码。
no request can bring these states about: 无法通过请求造成这些状态
One master has one request open; a broadcast is a write, and is not answered.: 只有一个主站，同一时刻只有一个请求；广播必须是写请求，且不响应。
Slaves have the addresses 1 to 247, and all take 0.: 从站地址为 1～247，所有从站都接收地址 0。
A frame is an address, a PDU and a checksum.: 帧由地址、PDU 和校验码组成。
A master waits for its timeout, retries as it is set to, and pauses after a broadcast.: 主站等待至超时，按设定的次数重发，并在广播之后暂停。
A slave does not answer a damaged frame or another's.: 从站不响应损坏的帧和发给其他从站的帧。
An RTU frame is binary, of 256 bytes at most.: RTU 帧为二进制，最多 256 字节。
RTU frames are 3.5 characters apart and have no gap over 1.5; above 19200 baud, 1.75 ms and 750 µs.: RTU 帧间隔为 3.5 个字符，帧内间隔不超过 1.5 个字符；波特率高于 19200 时分别为 1.75 ms 和 750 µs。
The CRC travels low byte first.: CRC 低字节在前。
An ASCII frame has two upper-case hex digits for each byte.: ASCII 帧的每个字节用两位大写十六进制数字表示。
A colon starts an ASCII frame and CR LF ends it, with up to 1 s between characters.: ASCII 帧以冒号开始、以 CR LF 结束，字符间隔最长为 1 s。
The LRC is the two's complement of the sum.: LRC 是累加和的二进制补码。
A character's parity is checked.: 应检查字符的奇偶校验。
A frame's checksum is checked.: 应检查帧的校验码。
A sender keeps to its baud rate within 1 %.: 发送波特率的误差不超过 1 %。
Drivers, topology, termination, connectors and cables.: 驱动器、拓扑、终端电阻、连接器和电缆。
A line is biased if its devices need that.: 设备需要时应对线路加偏置。
The diagnostic counters count messages, errors and exceptions.: 诊断计数器统计报文、差错和异常。
The length delimits a frame however TCP splits it.: 无论 TCP 如何分段，均以长度域确定帧的边界。
The header has the transaction id, protocol id 0, the length and the unit id; a server copies the ids.: 报文头含事务标识、协议标识 0、长度和单元标识；服务器复制各标识。
A connection stays open, may carry several requests, and is one of several.: 连接保持打开，可传输多个请求，并可与其他连接并存。
Either end recovers from a lost connection.: 连接断开后双方均能恢复。
A server may admit only listed addresses.: 服务器可以只允许列表中的地址访问。
optional, and a rig has one address: 属可选项，且测试台只有一个地址
Socket options and IP parameters are set as advised.: 按建议设置套接字选项和 IP 参数。
they cannot be seen above TCP: 在 TCP 之上无法观测
A server that is addressed directly takes unit id FFH or 0.: 被直接寻址的服务器接受单元标识 FFH 或 0。
A client discards an answer with an unknown transaction id or another protocol id.: 客户端丢弃事务标识未知或协议标识不符的响应。
A client's timeout and retries are its own settings.: 客户端的超时和重发由其自行设定。
A server checks the header, discards another protocol's request, and builds its answer's header from the request's.: 服务器检查报文头，丢弃其他协议的请求，并按请求的报文头生成响应的报文头。
"the device file does not list function 7": "设备文件未列出功能码 7"
"the device file does not list function 8": "设备文件未列出功能码 8"
"`diagnostics` does not list 11": "`diagnostics` 未列出 11"
"`diagnostics` must list {a} and 13": "`diagnostics` 须列出{a}和 13"
"`diagnostics` must list 4 and 1": "`diagnostics` 须列出 4 和 1"
"the device file does not list function 11": "设备文件未列出功能码 11"
"the count went from {a} to {b}; it must go up by 1": "计数由{a}变为{b}；应增加 1"
"the device file does not list function 12": "设备文件未列出功能码 12"
"the device file does not list function 17": "设备文件未列出功能码 17"
"the device file does not list function 43": "设备文件未列出功能码 43"
"the device file does not list function 22": "设备文件未列出功能码 22"
"the device file does not list function 6": "设备文件未列出功能码 6"

# Bare writes, wrong lengths and similar functions
"function {a}H was not sent with {b} byte(s), since it could reach an address that is not kept": "未发送带{b}个字节的功能码{a}H，因为它可能改动未保存的地址"
"function {a}H with the wrong length got no answer; expected exception 03 (illegal data value)": "长度错误的功能码{a}H 请求未得到响应，应为异常码 03（非法数据值）"
"function {a}H with the wrong length got exception {b}; expected exception 03 (illegal data value)": "长度错误的功能码{a}H 请求得到异常码{b}，应为异常码 03（非法数据值）"
the device file lists nothing to read: 设备文件未列出可读的地址
"whatever a function of the vendor's does, if it has a code that is neither assigned, user-defined nor listed in `functions`": "厂商自有功能所改动的内容（若其功能码既未分配、不属于用户自定义范围，也未列入 `functions`）"
"the byte count is {a}; the quantity of {b} that was asked for takes {c}": "字节数为{a}；所请求的数量{b}应占{c}字节"
"it served a request for function {a}H that is out of range; it must send an exception": "设备执行了超出范围的{a}H功能码请求；应返回异常响应"
the wait for an answer: 等待响应的时间
"the turnaround delay": "转换延时"
"it refused a request that runs past address 65535 with exception {a}; expected the code for a bad address": "以异常码{a}拒绝了超出地址 65535 的请求；应为表示地址错误的异常码"
"it returns the data {a}; the request had {b}": "返回的数据为{a}；请求中为{b}"
"it served a request for a counter whose data are {a}; it must refuse all but 0000": "执行了数据为{a}的计数器请求；除 0000 外均应拒绝"
"it answered the request to listen only; it must stay silent": "响应了进入只听模式的请求；应保持静默"
"its count of messages is {a} twice running; each request must raise it": "报文计数连续两次均为{a}；每个请求均应使其增加"
"it served a file record whose reference type is not 6; it must send an exception": "执行了引用类型不为 6 的文件记录请求；应返回异常响应"
"it served the access code {a}; it must refuse all but 1 to 4": "执行了访问码为{a}的请求；除 1 至 4 外均应拒绝"
"its identification lacks one of the objects 0, 1 and 2; all three are mandatory": "设备标识缺少对象 0、1、2 中的某一个；三者均为必备"
"it answered a request with {a} ms of silence inside it; that should be discarded": "响应了帧内空闲达{a} ms 的请求；宜予丢弃"
"it refused a request whose quantity or byte count is out of range with exception {a}; expected the code for a bad value": "以异常码{a}拒绝了数量或字节数超出范围的请求；应为表示数据值错误的异常码"
