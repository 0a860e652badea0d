# DL/T 645-2007, in the standard's own terms.

# Fields and their values
meter: 电能表
wake: 前导字节
error: 异常标志
more: 后续帧标志
item: 数据标识
sequence: 帧序号
operator: 操作者代码
other error: 其他错误位
no data: 无请求数据位
unauthorised: 密码错/未授权位
rate fixed: 通信速率不能更改位
too many zones: 年时区数超位
too many periods: 日时段数超位
too many tariffs: 费率数超位
reserved: 保留位
broadcast-time: 广播校时
read: 读数据
read-more: 读后续数据
read-address: 读通信地址
write: 写数据
write-address: 写通信地址
freeze: 冻结命令
change-rate: 更改通信速率
change-password: 修改密码
clear-demand: 最大需量清零
clear-meter: 电表清零
clear-events: 事件清零

# The suite
the delay of the answer (Td): 响应延时（Td）
the pause between two bytes (Tb): 字节之间停顿时间（Tb）
other meters share the line: 总线上还有其他电能表
the meter has no clock: 电能表没有时钟
the device file does not say that a broadcast sets its clock: 设备文件未声明广播校时会改变其时钟
the device file names no long_item: 设备文件未给出 long_item
the device file names no writable_item: 设备文件未给出 writable_item
"after the refusal the value is {=a}; expected {=b} as before": "拒绝之后数据为{a}，应仍为{b}"
"after the write the value is {=a}; expected {=b}": "写入之后数据为{a}，应为{b}"
"its clock moved by {a} s; the broadcast was 60 s ahead": "其时钟改变了{a} s，而广播的时间快 60 s"
"its date and time are {=a} and {=b}, which is no time to broadcast": "其日期和时间为{a}和{b}，不能用于广播校时"
the 255th follow-up frame still says that more follows; expected the last: 第 255 个后续帧仍表示有后续数据，应为最后一帧
"the answer has the address {=a}, but {=b} was asked": "应答帧的地址为{a}，而请求的地址为{b}"
"the answer has the address {=a}; expected the meter's own 12 digits": "应答帧的地址为{a}，应为电能表自身的 12 位通信地址"
"the data field has {a} bytes; the most is 200": "数据域有{a}个字节，最多为 200 个"
"the error answer has {a} bytes of data; expected the error word alone": "异常应答的数据域有{a}个字节，应只含错误信息字"
the error word has no bit set; expected a reason for the refusal: 错误信息字各位均为 0，应给出拒绝的原因
"the frames hold {a} bytes in all; the device file says {b}": "各帧共含{a}个字节，设备文件声明为{b}个"
the item has the spare value already, so no change could be seen: 该数据项已等于备用值，无法观察到变化
the long item came in one frame; name one of more than 196 bytes: 该长数据项在一帧内传完；请指定超过 196 字节的数据项
"the item {writable_item}": "数据项{writable_item}"
"the meter's count of wrong passwords, which rises by one": "电能表的密码错误次数（增加 1 次）"
"the meter's clock, which is put back to within 3 s; it may take no other broadcast that day": "电能表的时钟（恢复后误差不超过 3 s；当天可能不再接受广播校时）"
"the clock of the meter, which is left a minute ahead": "电能表的时钟（将保持快 1 分钟）"
"the lead of the meter's clock, in seconds": "电能表时钟的超前量（秒）"
"the item has {a} bytes, and `spare_value` has {b}, so nothing was written": "该数据项为{a}字节，而 `spare_value` 为{b}字节，因此未写入"
"the meter did not confirm the write, which is not repeated since a wrong password could lock it": "电能表未确认写数据；密码错误可能导致闭锁，因此不再重试"
"a request for the address was not answered by this meter alone, so nothing is broadcast": "读通信地址的应答并非只来自本电能表，因此不发送广播"
"the meter takes no second broadcast; if it takes one a day, say `broadcast_once_a_day`": "电能表不接受第二次广播校时；若每天只接受一次，请写明 `broadcast_once_a_day`"
"the meter takes one broadcast a day, so its clock is left a minute ahead": "电能表每天只接受一次广播校时，其时钟仍快 1 分钟"
the meter's clock is within ten minutes of midnight, when it must not be set: 电能表时钟处于零点前后 10 分钟内，此时不应校时
"the value has {a} bytes; the device file says {b}": "数据有{a}个字节，设备文件声明为{b}个"
"the value is {=a}; expected decimal digits in BCD": "数据为{a}，应为 BCD 码十进制数"
"it reads {=a}": "读数为{a}"
"Put the meter into its programming state, if it is not in it already": "按编程键使电能表进入编程状态（若尚未进入）"
"the meter refused the device file's password as unauthorised; check `password`, and say `programming_key: true` if it has such a key": "电能表以“密码错/未授权”拒绝了设备文件中的密码；请核对 `password`，若电能表有编程键，请写明 `programming_key: true`"

# The device file
an address has 12 digits, and is not the broadcast address: 通信地址为 12 位数字，且不能是广播地址
absent_address has 12 digits, and is neither the meter's nor the broadcast address: absent_address 为 12 位数字，且不能是本表地址或广播地址
items has at least one entry, and each data identifier is 8 hex digits in capitals: items 至少有一项，每个数据标识为 8 位大写十六进制数
"{=key} is 8 hex digits in capitals": "{key}为 8 位大写十六进制数"
the size of an item is from 1 to 196 bytes: 数据项的长度为 1 至 196 字节
"with writable_item goes a password of 8 digits: PA, P0, P1 and P2": 给出 writable_item 时须给出 8 位数字的密码：PA、P0、P1 和 P2
with writable_item goes a spare_value of 1 to 38 bytes, in hex digits in capitals: 给出 writable_item 时须给出 1 至 38 字节的 spare_value（大写十六进制）
simulation.clock is YYMMDDhhmmss: simulation.clock 的格式为 YYMMDDhhmmss
absent_item is 8 hex digits in capitals: absent_item 为 8 位大写十六进制数
long_item is 8 hex digits in capitals: long_item 为 8 位大写十六进制数
operator is 8 hex digits in capitals: operator 为 8 位大写十六进制数
writable_item is 8 hex digits in capitals: writable_item 为 8 位大写十六进制数
item is 8 hex digits in capitals: item 为 8 位大写十六进制数

# The master
"Read the item of the device file from the meter once, with any retries": "从电能表读一次设备文件所列的数据项（含重发）"
"it does not repeat an unanswered request, so the line does not show whether it takes an answer": "主站不重发未获应答的请求，因此无法从线路上判断它是否接受了应答"
"it sent 20 more requests; it must send only the one that it is told to, with its retries": "主站又发送了 20 个请求；应只发送所要求的请求及其重发"
"the request has the error bit set; that bit is for a meter's answer": "请求帧的异常标志为 1；该位只用于电能表的应答"
"the request says that more frames follow; expected a request in one frame": "请求帧表示有后续帧，应为单帧请求"
"the request has {a} wake-up bytes; expected four FEH": "请求帧有{a}个前导字节，应为 4 个 FEH"
"the request has the address {=a}; expected {=b}, or that with AA for its high bytes": "请求帧的地址为{a}，应为{b}（高位字节可为 AA）"
"the request is for the item {=a}; the device file says {=b}": "请求的数据标识为{a}，设备文件声明为{b}"
"the request has {a} bytes of data; a read has 4, or 5 or 10 for load records": "请求帧的数据域有{a}个字节；读数据应为 4 个，读负荷记录时为 5 个或 10 个"
the item has only one byte: 该数据项只有一个字节
the device file does not say that it asks again after a wrong answer: 设备文件未声明主站收到错误应答后会重发
"it asks any meter, so no address is wrong": "主站使用全 AA 地址，任何地址的应答都不算错"
"it takes `reads_follow_up` and an item of three bytes or more": "须声明 `reads_follow_up`，且数据项不少于 3 个字节"
it repeats a request so soon that it could collide with a slow answer: 主站重发过快，可能与较慢的应答发生冲突
without wake-up bytes: 不带前导字节
after four wake-up bytes: 带 4 个前导字节
with a pause of 400 ms between two bytes: 字节之间停顿 400 ms
that has 68H among its data: 数据域中含 68H
whose checksum is 16H: 校验码为 16H
with a wrong checksum: 校验码错误
from another meter: 来自其他电能表
with another data identifier: 数据标识不符
frames of the earlier edition DL/T 645-1997: 旧版 DL/T 645-1997 的帧
"the value of {a} has {b} bytes, which is not the size of that item": "数据标识{a}的数值有{b}个字节，与该数据项的长度不符"
"it gives the address {a} in a frame from {b}; they must be the same": "地址域为{b}的帧给出的通信地址为{a}；两者应一致"
"it answered a request whose marks or direction bit are wrong; it should stay silent": "应答了起始符、结束符或传送方向位错误的请求；宜保持静默"
