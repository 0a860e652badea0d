# GJB 10895-2023.

"the FCS is {=found}, and should be {=right}": "FCS 为{found}，应为{right}"
"it is right for a device file with `{keys}`": "若设备文件写有 `{keys}`，则该值正确"
a frame begins with the head mark 8A and ends with the tail mark FB: 帧应以帧头标志 8A 开始、以帧尾标志 FB 结束
"the data part has a length of {a}: no coding gives 1 modulo 8": "数据部分的长度为{a}：编码结果的长度不可能模 8 余 1"
the frame is too short to hold an FCS: 帧过短，容纳不下 FCS
"byte {a} of the data part has bit 8 set": "数据部分第{a}字节的比特 8 不为 0"
the bits that fill up the last byte of the data part are not 0: 数据部分最后 1 字节末尾应为 0 的比特不为 0
"data: {a} bytes; the limit is {b}": "data：{a}字节，上限为{b}字节"
a receiver delivers the data of each sound frame, and nothing else: 接收端应提交每个正确帧的数据，且不提交其他内容
a false head mark: 虚假的帧头标志
a frame that lost its tail mark: 丢失帧尾标志的帧
a frame that lost its head mark: 丢失帧头标志的帧
frames too short for an FCS: 容纳不下 FCS 的短帧
Send its own data, as in service, until the case ends: 按正常工作方式发送自身的数据，直至用例结束
Send the hex `data` as one block: 把十六进制的 `data` 作为一个数据块发送
no sound frame carried the data: 没有正确的帧携带该数据
"{=hex} belongs to no frame": "{hex}不属于任何帧"
"time for {total} bytes of data": "发送{total}字节数据所用的时间"

# Clauses
The time between two characters need not be fixed.: 字符之间的时间间隔可以不固定。
The interface should be that of GB/T 6107, with eight data bits.: 接口宜符合 GB/T 6107，采用 8 个数据位。
What the source gives is framed and sent; what is received rightly goes to the sink.: 数据源的数据经组帧后发送；正确接收的数据提交给数据宿。
A frame is a head mark, a data part and a tail mark.: 数据帧由帧头标志、数据部分和帧尾标志组成。
The bits of a byte are sent from the highest.: 字节内的比特从最高位起传输。
a UART sends the lowest first and the rig is a UART: UART 从最低位起传输，而测试台使用的是 UART
Any bytes can be sent, and the marks never occur in the data part.: 可传输任意字节，帧头、帧尾标志不会出现在数据部分。
A frame can be found, checked and turned back into its data.: 数据帧可被提取、检查并恢复为发送数据。
Framing adds as little as it can.: 组帧应尽量减少传输开销。
A receiver finds frames by their marks.: 接收端利用帧头、帧尾标志提取数据帧。
A receiver decodes as A.2 what was coded as A.1.: 按 A.1 组帧的数据，接收端按 A.2 解帧。
A receiver detects errors of transmission.: 接收端能发现传输错误。
A frame that fails a check is discarded, and only sound ones are delivered.: 丢弃未通过检查的数据帧，只提交正确的帧。
The receiving end is at least as fast as the sending end.: 接收端的通信速率不小于发送端。
The link is at least a third faster than the source's average rate.: 链路速率比数据源的平均速率高三分之一以上。
The link between the two DCEs is at least as fast as the sender's port.: 两个 DCE 之间的通信速率不小于发送端接口的速率。
a property of the installation: 取决于实际安装
The FCS follows the data.: FCS 位于发送数据的尾部。
Each seven bytes are coded as eight with bit 8 clear.: 每七字节组编码为比特 8 均为 0 的八字节组。
The coded length follows formula A.1.: 编码后的长度符合公式（A.1）。
The head mark is 8A and the tail mark FB.: 帧头标志为 8A，帧尾标志为 FB。
A frame runs back from a tail mark to the nearest head mark; anything else is dropped.: 从帧尾标志回溯到最近的帧头标志为一帧；其他字节均丢弃。
A data part whose length is 1 modulo 8 is wrong.: 数据部分的长度模 8 余 1 时为错误。
Bit 8 of each byte, and the bits that fill up the last, are 0.: 每个字节的比特 8 及最后 1 字节末尾的填充比特均为 0。
Each eight bytes are decoded as seven.: 每八字节组解码为七字节组。
The decoded length follows formula A.3.: 解码后的长度符合公式（A.3）。
The FCS is computed again and compared.: 重新计算 FCS 并比较。
The FCS has the polynomial x^16 + x^12 + x^5 + 1 and starts from FFFF.: FCS 的生成多项式为 x^16 + x^12 + x^5 + 1，初值为 FFFF。
high bit: 最高位

# Blocks that come while a sender is busy
"two blocks {gap} apart did not come as two frames; raise `block_gap`": "间隔{gap}的两个数据块未组成两帧；请增大 `block_gap`"
each of three blocks should come in a frame: 三个数据块宜各组成一帧发送
"blocks of {a}, 2 and 3 bytes came as frames with {b}, {c} and {d}": "依次为{a}、2、3 字节的数据块，发出的帧依次含{b}、{c}、{d}字节"
"the longest frame was out before two more blocks had ended; lower `block_gap` or the baud rate": "最长的帧在后两个数据块结束前已发完；请减小 `block_gap` 或降低波特率"

# What is not tested
The source produces data, and the sink uses it, as the application needs.: 数据源按应用需要产生数据，数据宿按应用需要处理数据。
the standard leaves that to the application: 标准未规定，取决于具体应用
The coding and the check bytes cost as little as they can.: 尽量减少编码和校验字节带来的传输开销。
the standard sets no limit; the cases take annex A's, and look for stray bytes and doubled frames: 标准未给出限值；用例以附录 A 的开销为准，只检查多余字节和重复的帧
The port between the receiving DCE and the deframer is at least as fast as the sender's.: 接收端 DCE 与解帧处理模块之间的速率不小于发送端接口的速率。
