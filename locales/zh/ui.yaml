# The page of `wirecheck ui`, and the server behind it.

# The server
Open this address in a browser. Keep this window open; Ctrl-C ends it.: 请在浏览器中打开此地址。请勿关闭本窗口；按 Ctrl-C 结束。
"the port `{place}` is not there: plug the adapter in, and choose it again": "端口 `{place}` 不存在：请插好适配器后重新选择"
these are not the links of the suite: 这些链路与测试套件的不符
write a baud rate, like 9600: 请填写波特率，如 9600
write the address and the port, like 192.168.1.20:502: 请填写地址和端口，如 192.168.1.20:502
a device file cannot have the keys of a rig or a suite: 设备文件不能含有测试台文件或套件的键
only a file can take a value from the environment: 只有文件才能从环境变量取值
the form: 表单
"`{name}` is not a file of the folder": "`{name}` 不是本文件夹中的文件"
"`{name}` is another kind of file": "`{name}` 是另一类文件"
it leads outside the folder: 它指向本文件夹之外
the Host header does not name this server: Host 头不是本服务器
the Origin header does not name this page: Origin 头不是本页面
"the token is missing or wrong: open the whole address that `wirecheck ui` has printed": "令牌缺失或错误：请打开 `wirecheck ui` 显示的完整地址"
"the request lacks `{name}`": "请求缺少 `{name}`"
"cannot listen on port {port} ({=error}): name another with --port": "无法监听端口{port}（{error}）：请用 --port 另选一个"
"cannot make a random token: {=error}": "无法生成随机令牌：{error}"
"nothing is left to run of {=file}": "{file}已没有待执行的用例"
the simulator cannot be probed: 不能探测模拟器
there is no such case: 没有这个用例
there is no such page: 没有这个页面
wirecheck could not answer this request: wirecheck 无法处理该请求
"cannot start the command: {=error}": "无法启动命令：{error}"
"something is running: wait for it, or stop it": 有任务正在运行：请等待其结束，或将其停止
"the file is larger than the limit of {a} MiB; the command line has none": "文件超过上限{a} MiB；命令行没有此限制"
"the request is larger than the limit of {limit} MiB": "请求超过{limit} MiB 的上限"
"cannot find this program's own file: {error}": "找不到本程序的文件：{error}"
"cannot use the folder {folder}: {error}": "无法使用文件夹{folder}：{error}"
"invalid value '{value}' for '{flag}': {why}": "{flag} 的值 {value} 无效：{why}"

# The page. It also takes words from reports.yaml. `WORDS [CONTEXT]` holds only for that key of words.js or keys.js.
Steps: 步骤
Connect: 连接
"Device [step2]": 设备
Run: 测试
"Results [step4]": 结果
Folder: 工作文件夹
Next: 下一步
Back: 上一步
Close: 关闭
Cancel: 取消
As a command: 等效命令
"like {example}": "例如 {example}"
"{name}: {value}": "{name}：{value}"
"{count} more…": "还有 {count} 项…"
"wirecheck does not answer. If it was closed, start `wirecheck ui` again and open the new address. Saved files are in the folder.": wirecheck 没有响应。如果它已被关闭，请重新运行 wirecheck ui 并打开新的网址。已保存的文件仍在工作文件夹中。
"The file is larger than the limit of {limit} MiB. The command line takes larger ones.": "文件超过 {limit} MiB 的上限。更大的文件请使用命令行处理。"
Choose a suite, and connect the device: 选择测试套件并连接设备
What kind of device is it?: 被测设备是哪一类？
Suites in the folder: 工作文件夹中的测试套件
Built-in suites: 内置测试套件
How is it connected?: 设备如何连接？
Serial port: 串口
Network: 网络
Rig file: 测试台文件
Simulator: 模拟器
"Link “{name}”": "链路“{name}”"
Port: 串口
Choose a port…: 请选择串口…
Not connected: 未连接
Choose the port that the device is on.: 请选择设备所连接的串口。
No serial port was found. Plug the adapter in and look again, or try the simulator.: 未找到串口。请插入适配器后重新查找，或先试用模拟器。
Look for ports again: 重新查找串口
Baud rate: 波特率
Character format: 字符格式
Data bits, parity (None, Even, Odd), stop bits: 数据位、校验（N 无，E 偶，O 奇）、停止位
The adapter hears what it sends, as some two-wire RS-485 and SDI-12 adapters do: 适配器会收到自己发出的数据（部分两线制 RS-485 和 SDI-12 适配器有此回显）
Who connects: 连接方式
"TCP: we connect to the device": TCP：本机连接设备
"TCP: the device connects to us": TCP：设备连接本机
"UDP: we send to the device": UDP：本机发往设备
"UDP: the device sends to us": UDP：设备发往本机
Serial server (RFC 2217): 串口服务器（RFC 2217）
The device's address and port: 设备的地址和端口
This computer's address and port: 本机监听的地址和端口
"0.0.0.0 listens on every network card.": "0.0.0.0 表示在所有网卡上监听。"
Ask me when the device must be made to do something: 需要操作设备时提示我
"For example: “{example}”. Otherwise such a case waits for the device to act by itself, or is skipped.": "例如：“{example}”。不勾选时，此类用例等待设备自行动作，或不予执行。"
Choose a file…: 请选择文件…
Choose a rig file.: 请选择测试台文件。
The folder has no rig file.: 工作文件夹中没有测试台文件。
"A rig file describes a bench: its links, its prompts, and the programs that work the device.": 测试台文件描述链路、操作提示以及用于操作设备的程序。
No device is needed. The suite runs against wirecheck's own model, which shows how a test goes and says nothing of a real device.: 无需连接设备。测试套件在 wirecheck 自带的模拟设备上运行，可用于熟悉测试流程，结果不代表任何真实设备。
A fault to give it: 模拟故障
"None: it conforms": 无（设备符合标准）
Choose one to see what a failure looks like.: 选择一种故障，可查看不通过时的结果。
Describe the device: 描述被测设备
"Enter what the vendor's manual claims: the device is judged against it. An empty field keeps its default. ": 请按厂家说明书填写，测试将以此为判定依据。留空的项目使用默认值。
You can also drop a register table (Excel or CSV) here.: 也可以把寄存器表（Excel 或 CSV）拖到此处。
The simulator becomes whatever is described here, so the form may stay empty.: 模拟器按此处的描述运行，因此可以全部留空。
Device file: 设备文件
New (empty form): 新建（空白）
Save and go on: 保存并继续
"More settings ({count})": "更多设置（{count} 项）"
"default: {value}": "默认：{value}"
"from the environment variable {name}": "取自环境变量 {name}"
"+ Add a row": "+ 添加一行"
Remove: 删除
"Show all {count} rows": "显示全部 {count} 行"
Output: 输出
Working…: 正在进行…
Automatic: 自动识别
Probe the device…: 探测设备…
Probe the device: 探测设备
wirecheck asks the device what it has, and fills in the form. It only reads. Take any other master off the line first.: wirecheck 向设备查询并自动填写表单，只读不写。请先断开总线上的其他主站。
Its address, if you know it: 设备地址（如已知）
"unknown: try all": 未知，逐个尝试
An address is a whole number from 0 to 255.: 地址应为 0 至 255 的整数。
Look for registers for up to: 查找寄存器的最长时间
"{count} seconds": "{count} 秒"
Also search for the baud rate and the character format (up to ten minutes without the address): 同时搜索波特率和字符格式（地址未知时最长约十分钟）
Probe: 开始探测
"The device was found, and the form is filled in. Check it against the manual: a short search can miss a range, and reading cannot show what is writable.": 已找到设备并填入表单。请对照说明书核对：查找时间短可能漏掉部分地址段，只读探测也无法得知哪些地址可写。
Import a register table…: 导入寄存器表…
Import a register table: 导入寄存器表
Its first address is numbered: 表中地址的起始编号
Its addresses are in: 地址的进制
The slave to import: 要导入的从站
decimal: 十进制
hexadecimal: 十六进制
Rows that name no kind are: 未注明类别的行属于
holding registers: 保持寄存器
input registers: 输入寄存器
coils: 线圈
discrete inputs: 离散量输入
Import: 导入
The table is in the form. Check it, and enter the device's address.: 寄存器表已填入表单。请核对内容，并填写设备地址。
Analyse a capture or a log…: 分析捕获文件或日志…
Analyse a capture or a log: 分析捕获文件或日志
The traffic in the file is judged by the protocol's rules. No device is touched.: 按协议的逐帧规则判定文件中的通信，不涉及任何设备。
Protocol: 协议
Choose…: 请选择…
Choose the protocol.: 请选择协议。
Judge it against the device as described in step 2: 以第 2 步描述的设备为判定依据
Analyse: 开始分析
Check, and start the run: 确认并开始测试
"Go to step {step}": "返回第 {step} 步"
This run: 本次测试
Connection: 连接
"not described: the defaults hold": 未描述，使用默认值
No registers are described, so an example map is assumed, and a real device will fail cases by it. Describe them in step 2.: 尚未描述任何寄存器，将按示例寄存器表测试，真实设备会因此出现不通过。请在第 2 步填写。
For the report (optional): 报告信息（可不填）
Run only some of the cases: 只执行部分用例
Only these ids: 只执行这些用例（编号）
Leave out these ids: 排除这些用例（编号）
Run all cases instead: 改为执行全部用例
Only the cases that did not pass are selected.: 已选择上次未通过的用例。
"The run goes on where it ended, and as it was begun: without writes.": 将从中断处继续，设置须与上次相同：不允许写入。
"The run goes on where it ended, and as it was begun: allow its writes again.": 将从中断处继续，设置须与上次相同：请再次勾选允许写入。
The last run ended without results.: 上次测试未产生结果。
Writes to the device: 对设备的写入
Only the simulator is written to.: 只会写入模拟器。
None of these cases writes to the device. To test writing, mark in step 2 what is writable.: 所选用例均不写入设备。如需测试写入，请在第 2 步标明可写的内容。
"Allow the cases that write to the device ({count}). ": "允许执行写入设备的用例（{count} 个）。"
"They may change:": 可能被改写的内容：
They put back what they can. Some send writes that the device ought to refuse or ignore. Tick only if it controls nothing that is in service; otherwise they are skipped.: 用例结束时会尽量恢复原值；部分用例会发送设备本应拒绝或忽略的写命令。请确认设备未控制任何在用设施后再勾选。不勾选则不执行这些用例。
The cases that write: 会写入的用例
Start the run: 开始测试
Running: 正在测试
The run goes on if this tab is closed or reloaded.: 关闭或刷新本页面不会中断测试。
"{done} of {planned} cases · {time}": "已完成 {done} / {planned} 个用例 · {time}"
Verdicts: 判定结果
Traffic: 通信报文
"{count} in all; the latest are shown": "共 {count} 条，显示最近的部分"
Stop: 停止
Stop the run: 停止测试
"Stopping: the running case is putting the device back as it was.": 正在停止：当前用例正在恢复设备原有状态。
Stop without putting it back: 立即停止，不再恢复
Please do this now: 请操作设备
The run is waiting. This closes by itself once the case has no more need of it.: 测试正在等待。用例不再需要此操作时，本提示会自动关闭。
I have done it: 已完成
"Results [step4Title]": 测试结果
"Run [whichRun]": 测试记录
The folder has no results yet. Run a suite, or drop a capture or a log here to analyse it.: 工作文件夹中还没有测试结果。请先执行测试，或把捕获文件、日志拖到此处进行分析。
Go to step 1: 前往第 1 步
This was the simulator, not a real device.: 测试对象是模拟器，并非真实设备。
Only the rules for every frame were judged.: 仅判定了逐帧规则。
Only some of the cases were selected.: 本次仅选择了部分用例。
Causes: 原因
The device may be left changed.: 被测设备可能未恢复原状。
Going on with this run puts it back first.: 继续本次测试时，会先将其恢复。
The run did not reach its end.: 测试中途结束。
"The run was resumed: {change}.": "测试曾中断后继续：{change}。"
"Not run, since writes were not allowed: {count}.": "因未允许写入，{count} 个用例未执行。"
"Clauses tested only in part: {count}. The report says what is left out.": "仅部分测试的条款：{count}条。未测试的要求见报告。"
How the file was read: 文件的读取方式
"Run the failed cases again ({count})": "重测未通过的用例（{count}）"
Go on with this run: 继续本次测试
Download: 下载
Report: 报告
JUnit: JUnit
JSON: JSON
Wireshark: Wireshark
Open the report to print: 打开报告并打印
Compare with…: 与其他测试记录比较…
Comparison: 比较结果
Back to the cases: 返回用例列表
The other run: 对比记录
"This run [shownRun]": 本次
"Cases with the same verdict: {count}": "结论相同的用例：{count} 个"
"Worse ({count})": "变差（{count}）"
"Better ({count})": "改善（{count}）"
"Other changes ({count})": "其他变化（{count}）"
"Not part of this run ({count})": "本次未包含（{count}）"
"Differences in the set-up ({count})": "测试条件的差异（{count}）"
"Times that have changed ({count})": "发生变化的时间（{count}）"

# The keys of device files, each with its help. `help [KEY]` stands for the English of the schema.
Name: 设备名称
"help [name]": 报告中对被测设备的称呼。
Address: 从站地址
"help [address]": 串行线路上的地址；TCP 上为单元标识符。
Function codes: 功能码
"help [functions]": 设备支持的功能码，如 3, 6, 16 或 0x10。留空则按下列各表推定。
Response timeout: 响应超时
"help [response_timeout]": 设备开始响应所需的最长时间。
Turnaround delay: 转换延迟
"help [turnaround_delay]": 收到无需响应的帧之后，设备所需的最长处理时间。
Retries: 重发次数
"help [retries]": 未收到响应时的重发次数，不含首次发送。
Timer tolerance: 定时容差
"help [timer_tolerance]": 设备定时器允许的偏差。
Report interval: 上报间隔
"help [report_interval]": 两次主动上报之间的最长时间。
Connect timeout: 连接超时
"help [connect_timeout]": 上电或连接断开后，重新连接所需的最长时间。
Coils: 线圈
"help [coils]": 设备具有的全部线圈地址段。地址从 0 起算。
Discrete inputs: 离散量输入
"help [discrete_inputs]": 设备具有的全部离散量输入地址段。地址从 0 起算。
Holding registers: 保持寄存器
"help [holding_registers]": 全部保持寄存器地址段。地址从 0 起算：40001 填 0。
Input registers: 输入寄存器
"help [input_registers]": 全部输入寄存器地址段。地址从 0 起算：30001 填 0。
Addresses not listed: 未列出的地址
"help [unlisted]": 不在任何地址段内的地址是应被拒绝，还是不作要求。
Values: 数据点
"help [values]": 上述寄存器中的数值，及其类型和合理范围。
Diagnostics: 诊断子功能码
"help [diagnostics]": 设备支持的 08H 功能的子功能码。
Server id: 从站 ID
"help [server_id]": "11H 功能的响应中，运行指示状态之前的字节（十六进制）。"
Files: 文件
"help [files]": 供 14H、15H 功能使用的文件。
Queues: FIFO 队列
"help [fifos]": 供 18H 功能使用的队列地址。
Connections: 连接数
"help [connections]": 设备可同时服务的 TCP 连接数。
An unused address: 空闲地址
"help [absent_address]": 该串行线路上没有任何设备使用的地址。
Alone on the line: 独占总线
"help [alone]": 总线上是否只有这一台设备。
An unsupported function: 不支持的功能码
"help [absent_function]": 设备不支持的一个功能码。
Dialect: 协议变体
"help [dialect]": 设备使用哪一种 Modbus。
One-byte values: 单字节数据的应答
"help [byte_answer]": 青智仪表如何应答对单字节数据的读取。
What t1.5 measures: t1.5 的含义
"help [t15_measures]": t1.5 限制的是字符间的空闲时间，还是字符到达的间隔。
The slave's address: 所轮询的从站地址
"help [master.address]": 被测主站轮询的从站地址或单元标识符。
"help [master.response_timeout]": 主站等待响应的时间。
"help [master.turnaround_delay]": 主站发出广播之后等待的时间。
Retry delay: 重发延时
"help [retry_delay]": 超时之后、重发请求之前等待的时间。
Retries after an error: 出错后重发
"help [retries_on_error]": 收到损坏的响应后是否也重发请求。规范对此未作规定。
First address: 起始地址
"help [start]": 报文中的地址，从 0 起算：寄存器 40001 即 0。
How many: 数量
"help [count]": 地址的个数。
Writable: 可写
"help [writable]": 是否允许用例写入。
Taken together: 成组读写
"help [step]": 必须一起读写的寄存器个数。设备拒绝只读 32 位数值的一半时填 2。
"Name [TypedValue.name]": 名称
"help [TypedValue.name]": 由小写字母、数字和连字符组成，将成为用例编号的一部分。
Register kind: 寄存器类别
"help [table]": 数值所在的寄存器类别。
Type: 数据类型
"help [type]": u 为无符号整数，i 为有符号整数，f 为浮点数，其后为位数。
Byte order: 字节序
"help [order]": 各字节在线路上的顺序，a 为最高字节。
Scale: 倍率
"help [scale]": 存储值所乘的系数。
Least: 下限
"help [min]": 乘以倍率之后的最小合理值。
Most: 上限
"help [max]": 乘以倍率之后的最大合理值。
Unit: 单位
"help [unit]": 用于报告中的文字。
Number: 文件号
"help [number]": 从 1 起算。
Records: 记录数
"help [records]": 记录的个数，记录号从 0 起算。
The sensor's address: 传感器地址
"help [sdi12.address]": "0–9、A–Z 或 a–z。"
"help [sdi12-sensor.response_timeout]": 等待迟到响应的时间。15 ms 的限值另行判定。
A spare address: 备用地址
"help [spare_address]": 总线上没有设备使用的地址。默认为 1；传感器地址为 1 时为 2。
Extended commands: 扩展命令
"help [extended_commands]": 不改变设备状态的扩展命令，不含地址和“!”。
Measurements: 测量
"help [measurements]": 说明书声明的各项测量。测试按此核对传感器。
Command: 命令
"help [Sdi12Measurement.command]": M、M1～M9、C、C1～C9、V 或 R0～R9。
How many values: 数值个数
"help [Sdi12Measurement.values]": 该命令返回的数值个数。
Most seconds: 最长测量时间
"help [Sdi12Measurement.seconds]": 传感器声明的测量时间上限，以秒计。
Changes its address: 可更改地址
"help [changes_address]": 说明书是否声明可用 aAb! 更改地址。未声明时允许拒绝。
Standby: 低功耗待机
"help [standby]": 传感器在应当待机时仍然响应，判为警告还是不通过。
"help [recorder.response_timeout]": 记录器仍会接受的最迟响应开始时间。
"Retries [recorder.retries]": 重试次数
"help [recorder.retries]": 厂家声明的命令重试总次数。标准要求不少于 8 次。
Gives up after: 放弃时间
"help [give_up_after]": 静默多久即视为已放弃，应长于两轮重试之间的停顿。
Frame format: 帧格式
"help [frame]": 报文的编码格式。
Station address: 遥测站地址
"help [station]": 十位十六进制数字。
Centre address: 中心站地址
"help [centre]": "1 至 255。"
Password: 传输密码
"help [password]": 四位十六进制数字。
"help [slt812.functions]": 设备支持的功能码，如 32H, 37H。不带 H 的数字一般按十进制。
"Response timeout [slt812.response_timeout]": 超时时间
"help [slt812.response_timeout]": 任一方应在此时间内响应，超过则重发。
Keep-alive interval: 链路维持间隔
"help [keep_alive]": 厂家声明的链路维持报间隔。
Hold time: 在线保持时间
"help [hold_time]": 收到 ESC 后遥测站保持在线的时间。
Gap between frames: 帧间隔
"help [frame_gap]": 串行线路上两帧之间的最短空闲时间（6.3.3.1 c）。
Work mode: 工作模式
"help [work_mode]": 遥测站的工作模式。
Station class: 遥测站分类码
"help [class]": 附录 A 中的字母，或厂家自定义的分类码。
Time zone: 时区
"help [utc_offset]": 系统时钟比 UTC 快的小时数。
May be changed: 允许修改的内容
"help [slt812.writable]": 允许用例在设备上修改的内容。
Writable parameters: 可写参数
"help [writable_parameters]": 允许用例写入的参数。
Identifier: 标识符
"help [id]": 十六进制。
Data: 数据
"help [data]": 十六进制。
A spare password: 临时密码
"help [spare_password]": 允许修改密码时，测试中临时设置的密码。
A spare station address: 临时遥测站地址
"help [spare_station]": 没有其他遥测站使用的地址，允许修改地址时临时设置。
Requests: 自定义请求
"help [requests]": 标准未规定正文的功能码所用的请求。
Function code: 功能码
"help [function]": 请求的功能码。
Guide of a factory reset: 恢复出厂设置的引导符
"help [reset_id]": "48H 功能所带的引导符，表 G.22 未给出。"
Control points: 控制点
"help [points]": 允许选择的遥控、遥调点。
"Address [Point.address]": 点地址
"help [Point.address]": 控制点的地址。
Kind: 类别
"help [kind]": 控制点的类别。
Value to command: 命令值
"help [value]": 要下发的状态或设定值。
Value afterwards: 恢复值
"help [restore]": 测试之后下发的状态或设定值。
May be operated: 允许执行
"help [Point.writable]": 不允许时只做选择和撤销。
An unused point: 不存在的点地址
"help [absent_point]": 遥测站没有控制点的一个地址。
Several points at once: 多点命令
"help [multi_point]": 一条命令能否包含多个点。
Selection timeout: 选择有效时间
"help [select_timeout]": 厂家声明的选择保持时间。
Selecting a setpoint: 遥调的选择方式
"help [setpoint_select]": 如何选择一个遥调点。
CRC of format I: 格式 I 的 CRC
"help [slt812.crc]": 格式 I 的 CRC16：MODBUS 的反向校验，或表 18 和 C.3 的正向校验。
Measured elements: 监测的信息元素
"help [elements]": 本站监测的信息元素，用附录 E 的 ASCII 码标识符表示，如 Z。
Sampling interval: 采集间隔
"help [sampling_interval]": 遥测站两次采集之间的最长时间。留空时，可能陈旧的数据判为无法判定。
Quantities that the rig sets: 测试台可设定的量
"help [quantities]": 遥测站用附录 E 的 ASCII 码标识符和单位；农机终端可为 speed（km/h）、heading（度）、altitude（m）或 voltage（V）。
"Quantity [Quantity.name]": 量
"help [Quantity.name]": 被测量的名称。
Values to apply: 施加的值
"help [Quantity.values]": 动作 set-value 依次施加的值，最后一个保持不变。
Allowed error: 允许偏差
"help [Quantity.tolerance]": 上报值与施加值之间允许的偏差。
Relayed stations: 转发的遥测站
"help [relayed_stations]": 由本站转发其数据的其他遥测站的地址。
What a data length counts: 数据长度的含义
"help [data_length]": 数据定义字节计的是字节数还是数字位数。
"help [byte_order]": 格式 II 中哪些部分低字节在前。
Observation time: 观测时间精度
"help [observation_time]": 观测时间的最末一个单位。
Annex G: 附录 G 的效力
"help [annex_g]": 仅见于资料性附录 G 的行为是推荐还是强制。
Most repeats: 最多重发次数
"help [most_repeats]": "6.3.3.3 a）、b）为 2 次，c）为 3 次。"
Two-byte length: 双字节长度
"help [long_length]": 格式 II 的长度域是否占两个字节。
Sensor bus: 传感器接口协议
"help [bus]": 传感器链路使用的协议。
Field of monitoring: 监测领域
"help [field]": Modbus 传感器使用哪个领域的寄存器。默认按其最低的寄存器地址。
Client id: 客户端标识符
"help [client_id]": 留空则接受任意值。
User name: 用户名
"help [username]": 留空则不作要求。
"Password [mqtt.password]": 密码
"help [mqtt.password]": 留空则不作要求。
Keep-alive: 保持连接时间
"help [mqtt.keep_alive]": 客户端声明的值。留空则以其实际声明的为准。
"help [mqtt.give_up_after]": CONNECT 或 PINGREQ 无响应时，客户端关闭连接的时限（如有）。
"help [station.give_up_after]": CONNECT 或 PINGREQ 无响应时，遥测站关闭连接的时限（如有）。
"help [slt812-mqtt-station.keep_alive]": 遥测站声明的值。留空则以其实际声明的为准。
Longest wait: 最长等待时间
"help [longest_wait]": 值得等待的最长保持连接时间。
Payload: 有效载荷
"help [payload]": 有效载荷是报文正文还是完整的帧。
Centre address in topics: 主题中的中心站地址
"help [centre_in_topic]": 中心站地址在主题中的写法。
MQTT password: MQTT 密码
"help [mqtt_password]": 留空则不作要求。
ACK_TIMEOUT: 确认超时
"help [ack_timeout]": ACK_TIMEOUT：首次重传之前的最短时间。
ACK_RANDOM_FACTOR: 确认随机因子
"help [ack_random_factor]": ACK_RANDOM_FACTOR：最长时间与确认超时之比。
LwM2M endpoint: LwM2M 端点名称
"help [endpoint]": 留空表示不使用 LwM2M。
Device id: 设备 ID
"help [device_id]": 网关的 deviceId。
Node id: 节点 ID
"help [node_id]": 网关以 nodeId 登录时填写。
Secret: 密钥
"help [secret]": 用于生成登录密码的密钥。
Password encoding: 密码编码
"help [password_encoding]": HMAC 写成密码时所用的编码；表 4-17 未作规定。
"Base64 text [choice]": Base64 文本
Order in topics: 主题格式
"help [topic_order]": 网关 ID 在其订阅主题中的位置。
Clock tolerance: 时钟容差
"help [clock_tolerance]": 其时间戳与本机时钟之间允许的偏差。
Commands: 命令
"help [commands]": 规范留给厂家定义的命令。
"Name [Command.name]": 名称
"help [Command.name]": 由小写字母、数字和连字符组成，用于用例编号。
Payload type: 协议类型
"help [payload_type]": 报文头中的协议类型。
Request: 请求
"help [request]": 报文头之后的内容（十六进制）。
Reply topic: 应答主题
"help [reply_topic]": 应答主题的最后一级。
Reply: 应答
"help [reply]": 应答在报文头之后的起始内容（十六进制）。
Changes it: 会改变网关
"help [writes]": 该命令是否改变网关的状态。
Send malformed packets: 发送非法报文
"help [malformed_packets]": 是否发送标志位错误的报文。按表 4-3，网关应断开连接。
Byte order of SIZE: 分片 SIZE 的字节序
"help [fragment_size_order]": 传感器分片中 SIZE 字段的字节序。
Number of the first fragment: 首个分片的序号
"help [first_fragment_number]": 业务数据单元首个分片的 PSEQ，表 5-15 未作规定：0 或 1。
Sensors that we play: 模拟的传感器
"help [sensor_ids]": 本工具模拟的传感器，网关应为其服务。网关范围内的真实传感器不得使用这些 ID。
Packet types: 报文类型
"help [packet_types]": 设备支持的报文类型，包括数据报文和响应报文。
Handling of data: 数据处理方式
"help [handling]": 网关对传感器报文的处理方式：1 部分解析，2 完全解析，3 透传。
Device code of the sensors' link: 传感器链路的设备代号
"help [sensor_device_code]": 模拟传感器所在链路的设备代号 ID：0、2 或 3。
Time to forward: 转发时间
"help [forward_timeout]": 任一方向上转发数据所需的最长时间。
Keeps data while offline: 离线时保存数据
"help [keeps_data_offline]": 与平台没有连接时，是否保存传感器发来的数据并在之后发布。
Sensor id: 传感器 ID
"help [sensor_id]": 留空则接受任意值。
Manufacturer's code: 生产企业代码
"help [manufacturer]": 终端或传感器生产企业的代码。
Version letter: 版本标签
"help [version_letter]": a 至 z。
Version number: 版本号
"help [version_number]": "0 至 63。"
"help [serial]": "0 至 2097151。"
Parameters: 参量类型
Plausible values: 合理取值范围
"help [plausible]": 测试期间各参量的合理取值范围。
Parameter type: 参量类型
"help [PlausibleParameter.parameter]": 参量类型表中的序号。
"help [PlausibleParameter.min]": 最小合理值。
"help [PlausibleParameter.max]": 最大合理值。
"help [parameters]": 按顺序列出所上报参量的类型。留空则不作要求。
What 1400 bytes limits: "1400 字节限值的范围"
"help [fragment_limit_counts]": 限值针对报文内容还是整帧。
Flag in a fragment's answer: 分片应答带分片指示
"help [fragment_response_flagged]": 对分片的应答是否置位分片指示。
Terminal number: 终端编号
"help [terminal_id]": 最多 30 位数字。
What the length counts: 长度字段的含义
"help [length_counts]": 长度按转义之前还是转义之后的数据计算。
Period of cached data: 补传周期的含义
"help [cached_period]": 如何理解缓存数据“周期不大于 1 s”。
"help [farm.report_interval]": 直线行驶时的上报周期。
Photo interval: 拍照间隔
"help [photo_interval]": 终端自动拍照的周期。留空则只通过操作提示测试拍照。
Caches reports: 缓存补传
"help [caches]": 是否保存无法发送的数据并在之后补传。
Job types: 作业类型
Longitude: 经度
"help [longitude]": 测试时所在位置的经度（度），西经为负。留空则不作要求。
Latitude: 纬度
"help [latitude]": 测试时所在位置的纬度（度），南纬为负。留空则不作要求。
Positions that the rig sets: 测试台可设定的位置
"help [positions]": 动作 set-position 可使终端到达的 WGS84 位置。
"help [Position.longitude]": 经度（度），西经为负。
"help [Position.latitude]": 纬度（度），南纬为负。
Position tolerance: 位置容差
"help [position_tolerance]": 上报的经度或纬度与给定位置之间允许的偏差（度）。
ICCID of the SIM card: SIM 卡的 ICCID
"help [iccid]": 留空则只检查其格式。
"help [job_types]": 可使终端上报的作业类型（表 13）。
An unknown terminal number: 未登记的终端编号
"help [absent_terminal_id]": 平台会拒绝其注册的终端编号（如有）。
"help [platform.response_timeout]": 等待迟到应答或断开连接的时间。3 s 的限值另行判定。
Form of the FCS: FCS 的形式
"help [fcs]": FCS 是附录 B 计算结果的反码，还是该结果本身。
Byte order of the FCS: FCS 的字节序
"help [fcs_order]": FCS 的哪个字节先发送。
Longest data: 最大数据长度
"help [longest_data]": 一帧可容纳的最多数据字节数：21 至 16384。
Silence that ends a block: 结束数据块的静默时间
"help [block_gap]": 链路 source 上足以结束发送方一个数据块的静默时间。
"Response timeout [gjb10895.response_timeout]": 转发超时
"help [gjb10895.response_timeout]": 设备转发数据所需的最长时间。
What it delivers: 交付内容
"help [delivery]": 接收方每接受一帧，在 delivery 链路上输出的内容。
Frames to average: 统计帧数
"help [rate_frames]": 计算平均数据速率所用的帧数，应不少于一个完整的发送周期。
"Address [dlt645.address]": 通信地址
"12 digits, as on its plate.": "12 位数字，与铭牌或显示一致。"
Items to read: 要读取的数据项
Each data identifier, with the bytes of its value.: 每项给出数据标识及其数据的字节数。
Data identifier: 数据标识
"8 hex digits, like 00010000.": "8 位十六进制数，如 00010000。"
Bytes: 字节数
The size of its value.: 数据的字节数。
An item that it lacks: 不存在的数据项
A data identifier that the meter must refuse.: 电能表不支持的一个数据标识。
A long item: 长数据项
A data identifier that takes follow-up frames.: 需要后续帧才能传完的数据标识。
Its request: 长数据项的请求参数
What a read of it carries after the identifier.: 读该数据项时，数据标识之后的字节。
Its size: 长数据项的字节数
In bytes; 0 if it varies.: 长度不固定则填 0。
An item to write: 可写的数据项
It is written, and put back.: 允许用例写入的数据标识，测试后恢复原值。
A value to write: 备用值
"In hex: a lawful value that it does not have now.": 与该数据项当前值不同的一个合法值（十六进制）。
"Password [dlt645.password]": 密码
"8 digits: PA, P0, P1, P2. One wrong password is sent.": "8 位数字：PA、P0、P1、P2。测试会发送一次错误密码。"
Operator code: 操作者代码
"8 hex digits.": "8 位十六进制数。"
Has a programming key: 有编程键
It must be pressed before a write.: 写数据之前须按下编程键。
Reads follow-up frames: 读后续数据
It asks for the rest of an answer that says more follows.: 应答表示有后续数据时，主站继续读取。
Has a clock: 有时钟
It gives 04000101 and 04000102.: 能否读出日期（04000101）和时间（04000102）。
A broadcast sets its clock: 接受广播校时
Many meters take one a day.: 许多电能表每天只接受一次。
Takes one broadcast a day: 每天只接受一次广播校时
Its clock may then be left a minute ahead.: 其时钟可能因此快一分钟。
Common address: 公共地址
Of its ASDUs.: 应用服务数据单元的公共地址。
An unused common address: 未使用的公共地址
One that the station must refuse.: 被控站应拒绝的一个公共地址。
An unused object address: 未使用的信息对象地址
"One that the station must refuse. [absent_object_address]": 被控站应拒绝的一个信息对象地址。
An unsupported type: 不支持的类型标识
"One that the station must refuse. [absent_type]": 被控站应拒绝的一个类型标识。
"k [k]": k 值
The most I frames that it sends unacknowledged.: 未被确认的 I 帧的最大数目。
"w [w]": w 值
The most I frames after which it acknowledges.: 最迟在收到多少个 I 帧后确认。
"t1 [t1]": t1 超时
How long it waits for an acknowledgement.: 等待确认的时间。
"t2 [t2]": t2 超时
How long it may take to acknowledge.: 无数据可发时，给出确认的最长时间。
"t3 [t3]": t3 超时
The idle time before it sends a test.: 空闲多久之后发送测试帧。
Interrogation timeout: 总召唤超时
How long an interrogation may take.: 等待总召唤结束的时间。
Pause before connecting: 重连间隔
Before each new connection.: 每次重新连接之前等待的时间。
Points: 信息对象地址
Object addresses that an interrogation must give.: 总召唤时应上送的信息对象地址。
Clock synchronisation: 时钟同步
Its clock is set to this machine's time, in the time zone given.: 是否支持时钟同步命令。测试会按所填时区把其时钟设为本机时间。
Interrogates by itself: 自动总召唤
It sends a station interrogation on each new connection.: 是否在每次建立连接后发起总召唤。
One that it does not know. Our events have it.: 控制站未配置的地址，测试发送的事件使用该地址。
Interrogation groups: 召唤组
Each has a number from 1 to 16, and its points.: 每组给出组号 number（1 至 16）和信息对象地址 points。
Counters: 累计量地址
Object addresses that a counter interrogation must give.: 累计量召唤时应上送的信息对象地址。
Event address: 变位点地址
A single point that the rig can change; 0 for none.: 测试台可使其变位的单点信息的地址，没有则填 0。
Command timeout: 命令执行超时
How long a switch may take.: 开关动作允许的最长时间。
Other commands: 其他命令
Each has a type, an address, a value and a restore.: 每条给出 type、address、value 和 restore。
Allowed command delay: 命令允许延时
How old a command's time tag may be; 0s if that is not checked.: 命令时标允许的最大延时，不检查则填 0s。
Command address: 遥控点地址
A single command that is safe to execute; 0 for none.: 可以安全执行的单点命令的地址，没有则填 0。
Command state: 遥控状态
"0 for off, 1 for on.": "0 为分，1 为合。"
Select first: 先选择后执行
Commands are selected before they are executed.: 命令是否须先选择。
State to put back: 恢复状态
The state that the point has. Without it, no command is sent.: 该点原有的状态，测试后恢复到此状态；不填则不发遥控命令。
Terminates commands: 命令有激活终止
It sends a termination after executing.: 执行命令后是否发送激活终止。

# Their values
"monitoring data [choice]": 监测数据报文
"response to monitoring data [choice]": 监测数据响应报文
"alarm data [choice]": 告警数据报文
"response to alarm data [choice]": 告警数据响应报文
"file data [choice]": 文件数据报文
"response to file data [choice]": 文件数据响应报文
"response to a fragment [choice]": 分片应答报文
"yes [choice]": 是
"no [choice]": 否
"reverse, as in Modbus [choice]": 反向校验（同 MODBUS）
"forward [choice]": 正向校验
"either [choice]": 均可
"must be refused [choice]": 应被拒绝
"nothing is claimed [choice]": 不作要求
"holding [choice]": 保持
"input [choice]": 输入
"standard [choice]": 标准
"Qingzhi [choice]": 青智
"one byte [choice]": 一个字节
"one word [choice]": 一个字
"the silence [choice]": 空闲时间
"between arrivals [choice]": 到达间隔
"informative: a warning [choice]": 资料性（判为警告）
"binding: a failure [choice]": 强制（判为不通过）
"advised: a warning [choice]": 推荐（判为警告）
"required: a failure [choice]": 强制（判为不通过）
"format I, HEX/BCD [choice]": 格式 I，HEX/BCD 编码
"format I, ASCII [choice]": 格式 I，ASCII 编码
"format II [choice]": 格式 II
"reports [choice]": 自报
"reports, confirmed [choice]": 自报确认
"is queried [choice]": 查询/应答
"clock [choice]": 时钟
"password [choice]": 传输密码
"station address [choice]": 遥测站地址
"all settings, by a factory reset [choice]": 全部设置（恢复出厂设置）
"single point [choice]": 单点遥控
"double point [choice]": 双点遥控
"setpoint [choice]": 遥调
"by repeating it [choice]": 重复下发
"by a qualifier [choice]": 使用限定词
"bytes [choice]": 字节数
"digits [choice]": 数字位数
"low byte first [choice]": 低字节在前
"high byte first [choice]": 高字节在前
"high byte first in the body [choice]": 仅正文高字节在前
"minute [choice]": 分
"second [choice]": 秒
"hydrology [choice]": 水文
"dam safety [choice]": 大坝安全
"soil conservation [choice]": 水土保持
"water supply [choice]": 供水
"other [choice]": 其他
"the body [choice]": 报文正文
"the whole frame [choice]": 完整的帧
"the content [choice]": 报文内容
"the data [choice]": 数据
"hexadecimal [choice]": 十六进制
"decimal [choice]": 十进制
"as in the tables [choice]": 按规范的表格
"as in the text [choice]": 按规范的正文
"before escaping [choice]": 转义之前
"after escaping [choice]": 转义之后
"at most 1 s [choice]": 不大于 1 s
"at least 1 s [choice]": 不小于 1 s
"complemented [choice]": 取反
"not complemented [choice]": 不取反

# Jobs, questions and further options
"Jobs": "检测任务"
"Job": "任务"
"All jobs": "全部任务"
"New job": "新建任务"
"Quick run, without a job": "快速测试（不建任务）"
"The folder has no job yet. A job takes one sample from its first test to its report.": "本文件夹还没有任务。一个任务对应一件样品，从初测直到出具报告。"
"Search by client, model, serial number or report number": "按委托单位、型号、序列号或报告编号搜索"
"Nothing was found.": "没有找到。"
"Report number": "报告编号"
"Kind of test": "检测类别"
"Client": "委托单位"
"Sample": "样品"
"Lab": "检测机构"
"Name [name]": "名称"
"Address [postalAddress]": "地址"
"Contact": "联系方式"
"Model": "型号规格"
"Maker": "生产单位"
"Received on": "到样日期"
"Condition": "样品状态"
"People": "人员"
"Tested by [tester]": "检测"
"Approved by": "批准"
"Equipment, exclusions, template and more": "仪器设备、不测项目、模板等"
"Environment": "检测环境"
"Place of test": "检测地点"
"Temperature": "温度"
"Humidity": "湿度"
"Equipment": "仪器设备"
"Certificate": "校准证书编号"
"Calibrated until": "校准有效期至"
"Cases that are excluded by agreement": "经约定不测的用例"
"Their ids": "用例标识"
"Deviations from the method, a line each": "方法偏离（每行一条）"
"Lines for the top of the cover": "封面顶部的文字"
"Date of issue": "签发日期"
"Date of issue, if not today": "签发日期（默认为当天）"
"The report that this one replaces": "本报告所替代的报告"
"Word template": "Word 模板"
"Our own layout": "内置版式"
"Add a template…": "添加模板…"
"Save": "保存"
"Fill in the number, and save. The rest can follow at any time.": "请填写报告编号并保存，其余内容可随时补充。"
"The test": "检测"
"Choose the suite and describe the device first. That gives the plan for the client to sign.": "请先选择测试套件并描述设备，即可生成供委托方签字的检测方案。"
"Set up the test": "设置并开始检测"
"Set up another run": "设置其他测试"
"Plan, for Word": "检测方案（Word）"
"Report, for Word": "检测报告（Word）"
"Open it to print": "打开打印版"
"The report": "报告"
"Add the traffic, as an annex": "附通信报文（附录）"
"First test": "初测"
"Retest {number}": "第 {number} 次复测"
"What the vendor has changed": "厂商的整改内容"
"Retest what has not passed ({count})": "复测未通过的用例（{count}）"
"Retest everything": "全部复测"
"Set this run aside": "作废此次测试"
"The run then does not count, and the report prints the reason.": "此次测试不再计入结论，原因将写入报告。"
"Set aside": "已作废"
"Count it again": "恢复计入"
"To the job and its report": "返回任务并出具报告"
"For the job's report": "写入任务报告的信息"
"Enter the version of the firmware that the sample has now.": "请填写样品当前的固件版本。"
"The job has a round with this firmware. What failed on it stays failed, even if it passes now.": "本任务已测过此固件。其上不通过的用例，即使本次通过，仍判为不通过。"
"The device form has changes that are not saved.": "设备表单有尚未保存的修改。"
"Keep them": "保留修改"
"Drop them": "放弃修改"
"{file} has been changed meanwhile, and so has the form.": "{file} 已在别处被修改，表单也有修改。"
"Keep the form, as a new file": "保留表单，另存为新文件"
"Use the file": "采用文件的内容"
"Use the form": "采用表单的内容"
"More options": "更多选项"
"Wait for each answer": "每次等待响应的时间"
"Only this sheet": "只读此工作表"
"Columns, like address=B": "指定列，如 address=B"
"Channels": "通道"
"Sample rate": "采样率"
"The server's port": "服务端端口"
"Error of the time stamps": "时间戳误差"
"Only this side": "只判定此方"
"Rules of this suite": "采用此套件的规则"
"Marking is low": "传号为低电平"
"Channel of the enable pin": "使能引脚所在的通道"
"The driver is on while that pin is low": "该引脚为低电平时驱动器使能"
"Where to find what the advice names": "建议中提到的选项在哪里"
"--rig is step 1; a rig's other keys take a rig file. --set and --device are the fields of step 2. --only, --skip and --allow-writes are in step 3. --resume and restore are “Go on with this run”.": "--rig 即第 1 步，测试台的其他键须写在测试台文件中。--set 和 --device 即第 2 步的各字段。--only、--skip 和 --allow-writes 在第 3 步。--resume 和 restore 即“继续本次测试”。"
"The address that the device is told": "告知设备的地址"
"Needed with 0.0.0.0: the address and port by which the device reaches this computer.": "监听 0.0.0.0 时必填：设备连接本机所用的地址和端口。"
"Added, to write: {codes}. Remove any that the device lacks.": "已添加写功能码：{codes}。设备不支持的请删除。"
"It was stopped before it had a result.": "尚未得到结果即被停止。"
"It has that run's own operator, serial number and device file: {file}. Later changes in step 2 do not count.": "沿用该次测试的检测人员、序列号和设备文件：{file}。此后在第 2 步所作的修改不计入。"
"The device is declared otherwise than in that run:": "设备声明与该次测试时不同："
"That run wrote to the device. Allow its writes again, or the same fault cannot show.": "该次测试写过设备。请再次允许写入，否则同一故障无法显现。"
"This fault will not show: the standard allows it, or the form of step 2 leaves out what it needs.": "此故障不会显现：标准允许这种行为，或第 2 步的表单缺少它所需的内容。"
"Duration": "预计用时"
"Now running": "正在执行"
"{what}; at most {time} more": "{what}；最多还需 {time}"
"{verdict} (some cases)": "{verdict}（部分用例）"
"cannot be read": "无法读取"
"edited": "已被改动"
"This file was changed after wirecheck wrote it. Do not rely on it.": "此文件在 wirecheck 写出之后被改动过，不可采信。"
"Find by serial number": "按序列号查找"
"The earlier run": "较早的测试"
"The later run": "较晚的测试"
"Not run again ({count})": "未再次执行（{count}）"
"Selected are the cases that did not pass, and those in which a rule was broken.": "已选择未通过的用例，以及违反规则时正在执行的用例。"
"This port is a timing pod: an Arduino with our firmware": 该端口是时序盒（烧录了本工具固件的 Arduino）
