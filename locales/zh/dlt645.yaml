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
