# IEC 60870-5-104, in the terms of DL/T 634.5104.

# Fields and their values
control: 控制站
station: 被控站
format: 格式
function: 控制功能
type: 类型标识
cause: 传送原因
send: 发送序号
receive: 接收序号
negative: P/N 位
test: 试验位
sequence: SQ 位
originator: 源发地址
common address: 公共地址
first address: 首个信息对象地址
object: 信息对象
objects: 信息对象
qualifier: 限定词
select: 选择/执行位
spare: 备用位
startdt-act: STARTDT 生效
startdt-con: STARTDT 确认
stopdt-act: STOPDT 生效
stopdt-con: STOPDT 确认
testfr-act: TESTFR 生效
testfr-con: TESTFR 确认
periodic: 周期/循环
background: 背景扫描
spontaneous: 突发
initialised: 初始化
activation: 激活
confirmation: 激活确认
deactivation: 停止激活
deactivation-confirmation: 停止激活确认
termination: 激活终止
remote-command: 远方命令引起的返送信息
local-command: 当地命令引起的返送信息
interrogated: 响应站召唤
unknown-type: 未知的类型标识
unknown-cause: 未知的传送原因
unknown-common-address: 未知的公共地址
unknown-object-address: 未知的信息对象地址

# The suite
the delay of the acknowledgement (t2): 确认的延时（t2）
the idle time before the test (t3): 发送测试帧之前的空闲时间（t3）
the wait for an acknowledgement (t1): 等待 I 帧被确认的时间（t1）
the wait for the confirmation (t1): 等待测试帧被确认的时间（t1）
"interrogated data have the common address {a}, or the negative or the test bit; expected {b} and neither bit": "响应召唤的数据的公共地址为{a}，或带有否定位或试验位；公共地址应为{b}，且两位均为 0"
"its receive number is {a}; expected one from {b} to {c}": "其接收序号为{a}，应在{b}至{c}之间"
"its send number is {a}; expected {b}": "其发送序号为{a}，应为{b}"
"only {a} frames came in the time, so the station was not brought to its limit k": "限定时间内只收到{a}帧，未能使被控站达到上限 k"
the station never stops sending I frames; expected a pause: 被控站不停地发送 I 帧，应有间歇
a U frame has no function or several; expected exactly one: U 帧没有控制功能或有多个，应恰有一个
"after the wrap its receive number is {a}; expected {b}": "回绕之后其接收序号为{a}，应为{b}"
"it has left {a} I frames unacknowledged; w is {b}": "有{a}个 I 帧未被其确认，而 w 为{b}"
"it sent {a} I frames without an acknowledgement; k is {b}": "未得到确认即发送了{a}个 I 帧，而 k 为{b}"
it takes 32,768 exchanges, so a simulator only has it in a set-up that begins near the wrap: 该用例需要 32,768 次交互，模拟器只在从接近回绕处开始的配置下执行
its commands are executed directly: 其命令为直接执行
no data came with the cause 20 (interrogated); expected the station's points: 未收到传送原因为 20（响应站召唤）的数据，应上送被控站的信息对象
"the APDU has the length {a}; the most is 253": "APDU 的长度为{a}，最大为 253"
the device file lists no points: 设备文件未列出信息对象
"the device file gives no `command_restore`, the state to put the point back to": "设备文件未给出 `command_restore`（该点应恢复到的状态）"
"the point {address}": "信息对象{address}"
"the point {address}, which is operated and then commanded back": "信息对象{address}（先动作，再遥控恢复）"
"the station refused the command that puts the point back": "被测站拒绝了用于恢复该点的命令"
"the station's clock, which is set to this computer's time at `utc_offset` and left so": "被控站的时钟（按 `utc_offset` 设为本计算机的时间，不再恢复）"
"command_restore is 0 or 1": "command_restore 应为 0 或 1"
the device file names no command_address: 设备文件未给出 command_address
"the interrogation left out {a} of the listed points, of which the first has the address {b}": "总召唤遗漏了{a}个所列信息对象，其中第一个的地址为{b}"
"the refusal with the cause {a} is marked positive; expected the negative bit": "传送原因为“{a}”的拒绝报文标为肯定，P/N 位应为否定"
"the send number {a} follows {b}; expected the next one": "发送序号{b}之后为{a}，应依次加 1"
the station does not refuse an unknown cause, by which this case makes it count: 被控站不拒绝未知的传送原因，而本用例靠此使其计数
the station sent no I frame that could be left unacknowledged: 被控站未发送可暂不确认的 I 帧
the station takes no clock synchronisation: 被控站不支持时钟同步
the points of `other_commands`, which are operated and then commanded back: "`other_commands` 所列的信息对象（先动作，再遥控恢复）"
Change the state of the point at `event_address` once: 使 `event_address` 处的信息对象变位一次
some of the listed points did not come, but they may be in data of a type that this suite cannot read: 部分所列信息对象未上送，但可能在本套件无法解析的类型的数据中
the station must report the change of the point by itself: 被控站应主动上送该信息对象的变位
"interrogated data have the type {a}, which has a time tag; expected a type without one": "响应召唤的数据的类型标识为{a}，带有时标；应使用不带时标的类型"
the device file lists no interrogation_groups: 设备文件未列出 interrogation_groups
"the group {a} gave the point {b}; expected only those that the device file lists for it": "第{a}组上送了信息对象{b}，应只上送设备文件为该组列出的信息对象"
the device file lists no counters: 设备文件未列出 counters
"the counters came with the type {a}; expected integrated totals, type 15 or 37": "累计量以类型标识{a}上送，应为类型 15 或 37"
the device file names no event_address: 设备文件未给出 event_address
the point at event_address is not given as a single point: event_address 处的信息对象不是以单点信息上送的
the point is back in its old state already: 该信息对象已回到原来的状态
"the event has the state {a}, between interrogations that gave {b} and {c}; expected the new state": "事件中的状态为{a}，而前后两次总召唤分别为{b}和{c}；应为新的状态"
the device file gives no `utc_offset`, the zone of the station's clock: 设备文件未给出 `utc_offset`（被控站时钟的时区）
the station's events have no time tag: 被控站的事件不带时标
"the event is tagged {a}; expected {b} to {c}": "事件的时标为{a}，应在{b}至{c}之间"
the time of the event is marked invalid; expected a valid one: 事件的时标被标为无效，应为有效
other_commands lists no command of this kind: other_commands 未列出此类命令
the device file states no max_command_delay: 设备文件未给出 max_command_delay
command_value and command_restore are the same, so only one state is safe to command: command_value 与 command_restore 相同，只有一个状态可以安全遥控
"it sent the ASDU back as positive, with the cause {a}; expected the negative bit": "镜像返回的 ASDU 标为肯定，传送原因为“{a}”；P/N 位应为否定"
"the refusal has the cause {a}; expected {b}": "拒绝报文的传送原因为“{a}”，应为“{b}”"

# The controlling station
Connect, start data transfer, and stay connected: 建立连接，启动数据传输，并保持连接
an idle connection must be tested after t3: 连接空闲 t3 后应发送测试帧
the device keeps sending requests, so the connection is not idle for t3: 设备不断发送请求，连接空闲不到 t3
it does not interrogate by itself: 设备不自动发起总召唤
"the interrogation has the cause {a}, or the negative or the test bit; expected an activation with neither bit": "总召唤的传送原因为“{a}”，或带有否定位或试验位；应为激活，且两位均为 0"
"the interrogation has the common address {a}; expected {b} or 65535": "总召唤的公共地址为{a}，应为{b}或 65535"
the interrogation is not that of the whole station; expected one object with the address 0 and the qualifier 20: 该召唤不是站召唤；应只有一个信息对象，地址为 0，限定词为 20
a frame must be acknowledged within t2: I 帧应在 t2 内得到确认
w is from 1 to 1000: w 为 1 至 1000

# The device file
utc_offset is from -14 to 14 hours: utc_offset 为 -14 至 14 小时
counters is a list of object addresses, as numbers: counters 为信息对象地址的列表，以数字表示
event_address is from 1 to 16777215, or 0 for none: event_address 为 1 至 16777215，没有则填 0
each of interrogation_groups has a `number` from 1 to 16, and a list of `points`: interrogation_groups 的每一项应有 1 至 16 的 `number` 和 `points` 列表
each of other_commands has the `type` of a double, set-point or time-tagged command, an `address`, a `value` and a `restore`: other_commands 的每一项应有 `type`（双点、设定值或带时标的命令）、`address`、`value` 和 `restore`
common_address is from 1 to 65534: common_address 为 1 至 65534
absent_common_address is from 1 to 65534, and not the station's: absent_common_address 为 1 至 65534，且不能是本站地址
absent_object_address is from 1 to 16777215: absent_object_address 为 1 至 16777215
absent_type is from 104 to 255: absent_type 为 104 至 255
command_address is from 1 to 16777215, or 0 for none: command_address 为 1 至 16777215，没有则填 0
command_value is 0 or 1: command_value 为 0 或 1
k is from 1 to 1000: k 为 1 至 1000
w is from 1 to k: w 为 1 至 k
t2 is shorter than t1: t2 应小于 t1
points is a list of object addresses, as numbers: points 为信息对象地址的列表，以数字表示
a single command's `value` and `restore` are 0 or 1: 单点命令的 `value` 和 `restore` 应为 0 或 1
a double command's `value` and `restore` are 1 or 2: 双点命令的 `value` 和 `restore` 应为 1 或 2
a normalised or scaled set point's `value` and `restore` are whole numbers from -32768 to 32767: 归一化值或标度化值设定值命令的 `value` 和 `restore` 应为 -32768 至 32767 的整数
its data are of no type that this suite can read: 其数据的类型本套件无法解析
an interrogated object has a spare bit set in its quality; expected them all to be 0: 响应召唤的信息对象的品质描述词中有备用位为 1；备用位应全为 0
"its receive number is {a}; the other end's frames bring it only to {b}": "其接收序号为{a}；按对方已发的帧至多应为{b}"
"its receive number is {a}, and was {b}; it must not go back": "其接收序号为{a}，此前为{b}；接收序号不应回退"
it sent an I frame while data transfer was stopped: 数据传输处于停止状态时发送了 I 帧
"it acknowledged the send number {a}, which never came; it must close the connection": "确认了从未收到的发送序号{a}；应关闭连接"
the delay of the acknowledgement after w frames: 收到 w 帧后的确认延时
"it confirmed STOPDT with {a} I frames unacknowledged": "尚有{a}个 I 帧未被确认即确认了 STOPDT"
it terminated an interrogation that it had not confirmed: 未确认召唤即发送了激活终止
"interrogated data have the common address {a}, which was not interrogated": "响应召唤的数据的公共地址为{a}，而该地址未被召唤"
it accepted an interrogation whose cause was not an activation; expected a refusal: 接受了传送原因不是激活的召唤，应予拒绝
"it refused a clock synchronisation; a station that takes none has `clock_sync: false`": "拒绝了时钟同步；不支持时钟同步的被控站应填 `clock_sync: false`"
"it has not interrogated the station since STARTDT; a device that does not has `interrogates: false`": "STARTDT 之后未发起召唤；不自动召唤的设备应填 `interrogates: false`"
"the interrogation has the object address {a} and the qualifier {b}; expected 0, and 20 to 36": "召唤的信息对象地址为{a}，限定词为{b}；应分别为 0 和 20 至 36"
the wait before the close (t1): 连接关闭之前的等待时间（t1）

# The fields of a time tag (CP56Time2a).
milliseconds: 毫秒
invalid: 无效
substituted: 被取代
minute: 分
summer: 夏时制
hour spare: 小时的备用位
hour: 时
weekday: 星期
day: 日
month spare: 月的备用位
month: 月
year spare: 年的备用位
year: 年
