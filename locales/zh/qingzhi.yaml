# The Qingzhi meter's manual.

"address {a} can be read, and is not marked writable": "地址{a}可读，且未标为可写"
no value of a word or more is writable: 没有长度为一个字及以上的可写数据
as it was before the refused write: 即被拒绝的写请求之前的值

# Clauses
The protocol is Modbus RTU.: 通讯规约为 Modbus RTU。
A character has a start bit, eight data bits and a stop bit.: 每个字符含 1 个起始位、8 个数据位和 1 个停止位。
Words travel high byte first, and longs and floats high word first; byte data take one register.: 字数据高字节在前，长整数和浮点数高字在前；字节数据占一个寄存器。
03H asks for registers from a start address.: 03H 从起始地址开始读寄存器。
Its answer has a byte count and the registers.: 其回送数据含字节数和各寄存器的值。
A wrong start address or number of registers gets 83H and code 02H.: 起始地址或寄存器个数错误时回送 83H 和错误代码 02H。
06H writes one word, and is echoed.: 06H 写一个字，并原样回送。
16H or 10H writes a byte, an integer, a long or a float, and is answered with the address and number.: 16H 或 10H 写字节、整数、长整数或浮点数，并回送地址和寄存器个数。
A write with a wrong address or wrong data gets 96H, 90H or 86H and code 03H.: 写入的地址或数据错误时回送 96H、90H 或 86H 和错误代码 03H。
The baud rate is one of 300 to 9600.: 波特率为 300～9600 中的一档。
it is set on the meter; a run uses the rig's: 波特率在仪表上设定，测试时采用测试台的设置
A meter has one address.: 每台仪表有一个地址。
The functions are 03H, 06H, 10H and 16H.: 功能码为 03H、06H、10H 和 16H。
A CRC covers the frame from its first byte.: CRC 从帧的第一个字节算起。
Floats are IEEE 754 single precision.: 浮点数为 IEEE 754 单精度格式。
Connectors and cables.: 连接器和电缆。

# What the cases of a clause leave out
"What Modbus says of other functions and of broadcast writes.": "Modbus 对其他功能码和广播写的规定。"
"the manual does not say what a meter does on them": "规约未说明仪表对此如何处理"
"The character format is 8N1.": "字符格式为 8N1。"
"Where byte data stand in an answer that holds other registers too.": "字节数据与其他寄存器一起回送时的位置。"
"the manual does not say": "规约未作说明"
"A value that a setting does not take is refused.": "拒绝设置项不接受的数值。"
"the manual does not say which those are, and a meter that took one might be harmed": "规约未说明哪些数值不被接受，且仪表一旦接受可能受损"
"The address can be set from 1 to 247.": "地址可在 1～247 之间设定。"
"it is set on the meter; a run uses the device file's": "地址在仪表上设定，测试时采用设备文件中的地址"
"A CRC covers the frame from its first byte (annexes B and C).": "CRC 从帧的第一个字节算起（附录 B、附录 C）。"
"Subnormal numbers, infinities and NaN.": "次正规数、无穷大和非数。"
"no request makes a meter give them": "没有请求能使仪表回送这些值"
"Routines that convert numbers to bytes and back.": "数值与字节相互转换的例程。"
"they are examples for the host's program": "这些是供上位机程序参考的示例"
"it refused a read with the code {a}H; the manual gives 02H": "以错误代码{a}H 拒绝了读请求；手册规定为 02H"
