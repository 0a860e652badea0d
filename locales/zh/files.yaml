# What is wrong with a suite, a rig or a device file.

# YAML
"cannot read {=name}: {error}": "无法读取{name}：{error}"
"{=name} is larger than the limit of {a} MiB": "{name}超过{a} MiB 的上限"
"is not text in UTF-8, UTF-16 or GBK: save it as UTF-8": 不是 UTF-8、UTF-16 或 GBK 文本：请另存为 UTF-8
"{=name} is not text in UTF-8, UTF-16 or GBK: save it as UTF-8": "{name}不是 UTF-8、UTF-16 或 GBK 文本：请另存为 UTF-8"
"expected one of: {=a}": "应为以下之一：{a}"
a value without a key: 没有键的值
write KEY=VALUE: 请写成“键=值”
"the environment variable {=name} is not set": "环境变量{name}未设置"
"unknown {what} `{name}`": "未知的{what}`{name}`"
key: 键
suite: 测试集
fault: 故障
clause: 条款
protocol: 协议
link: 链路
field: 字段
name under `with`: "`with` 下的名称"
case: 用例
fragment: 片段
it holds a full-width colon (：); YAML needs an ASCII colon and a space: 其中有全角冒号（：）；YAML 要求半角冒号加一个空格
"did you mean `{nearest}`?": "是否应为 `{nearest}`？"
"use one of: {=a}": "请使用以下之一：{a}"
there are none here: 此处没有可用的名称
a whole number from 0 to 255: 0～255 的整数
a whole number from 0 to 65535: 0～65535 的整数
a whole number, not negative: 非负整数
a number: 数值
a boolean: 布尔值
a string: 文本
a map of keys and values: 由键和值组成的映射
a list: 列表
a map: 映射
"string \"{=text}\"": "文本“{text}”"
"integer `{number}`": "整数 `{number}`"
"expected {expected}, found nothing": "应为{expected}，实际为空"
"expected {expected}, found {found}": "应为{expected}，实际为{found}"
"the key `{field}` is missing": "缺少键 `{field}`"
"begin the file with `format: 1`": "文件应以 `format: 1` 开头"
"nested deeper than the limit of {deepest} levels": "嵌套超过{deepest}层的上限"
there is a tab here; YAML is indented with spaces: 此处有制表符；YAML 应以空格缩进
there is a full-width colon (：) here; YAML needs an ASCII colon and a space: 此处有全角冒号（：）；YAML 要求半角冒号加一个空格
there is a full-width or no-break space here; YAML needs ASCII spaces: 此处有全角空格或不换行空格；YAML 要求半角空格
"put quotes around a value that holds {{ }}": "含有 {{ }} 的值请加引号"
"not valid YAML: {message}": "不是有效的 YAML：{message}"
a key must be plain text: 键必须是纯文本
"put quotes around a value that begins with {brace}": "以{brace}开头的值请加引号"
"the key `{name}` is given twice": "键 `{name}` 出现了两次"
remove one of them: 请删除其中一个
"{a} values or {b} MiB": "{a}个值或{b} MiB"
"past the limit of {limits}, with aliases expanded": "展开别名后超过{limits}的上限"
a value without a tag (put quotes around text that begins with !): 不带标签的值（以 ! 开头的文本请加引号）
a value: 一个值
"this wirecheck reads format 1, not {other}: a newer one may read it": "本版 wirecheck 只能读取 format 1，不能读取{other}：较新的版本也许可以"
"the message `{id}` has no text of its own to be known by": "消息 `{id}` 没有可供识别的固定文字"
"the Chinese for `{id}` has the argument `{name}`, which the English lacks": "`{id}` 的中文含有英文中没有的参数 `{name}`"
"check the indentation, and put quotes around text that holds any of : # ? ! [ ] { } ,": "请检查缩进，并给含有 : # ? ! [ ] { } , 的文本加引号"

# Bytes and times
"`{a}` is not a hex digit, in `{b}`": "`{b}` 中的 `{a}` 不是十六进制数字"
"`{a}` has an odd number of hex digits: each byte takes two": "`{a}` 的十六进制数字为奇数个：每个字节应有两位"
"a wildcard stands for a whole byte: write `??`, in `{a}`": "通配符代表整个字节：`{a}` 中应写 `??`"
"`??` stands for any byte, so it can be expected but not sent": "`??` 代表任意字节，只能用于期望，不能发送"
"`{text}` is not a frame: write data bits 5-8, parity N, E or O and stop bits 1-2, like 8E1": "`{text}` 不是字符格式：请依次写数据位 5～8、校验 N、E 或 O、停止位 1～2，如 8E1"
us, ms, s, min, bit or char: us、ms、s、min、bit 或 char
"`{text}` is not a duration: write a number, not negative, and a unit, like 8.33ms": "`{text}` 不是时长：请写非负数加单位，如 8.33ms"
"the duration `{text}` has no unit: add {units}, like {a}ms": "时长 `{text}` 缺少单位：请加上{units}，如{a}ms"
"`{other}` is not a unit of time: use {units}": "`{other}` 不是时间单位：请使用{units}"
"the duration `{text}` is too long: the limit is 30 days, or 10,000,000 bits or characters": "时长 `{text}` 过长：上限为 30 天，或 10,000,000 个比特或字符"

# Rigs
"`{option}={value}`: expected {wanted}": "`{option}={value}`：应为{wanted}"
a time in us, ms or s: 以 us、ms 或 s 为单位的时间
a baud rate, like 9600: 波特率，如 9600
half or full: half 或 full
true or false: true 或 false
a whole number: 整数
URL option: URL 选项
"`{url}` is not the URL of a link": "`{url}` 不是链路的 URL"
write one like serial:///dev/ttyUSB0?baud=9600&frame=8E1 or tcp://HOST:PORT: 应形如 serial:///dev/ttyUSB0?baud=9600&frame=8E1 或 tcp://HOST:PORT
kind of link: 链路类型
"{=argument} is not a rig file": "{argument}不是测试台文件"
"for a port, write serial://{=argument}": "如为串口，请写 serial://{argument}"
"for a device on the network, write tcp://{=argument}": "如为网络设备，请写 tcp://{argument}"
a rig needs at least one link, under `links`: 测试台在 `links` 下至少要有一条链路
"a labgrid:// link needs a rig file that has `labgrid: PLACE`": "labgrid:// 链路需要带 `labgrid: PLACE` 的测试台文件"
the program's name holds a control character: 程序名中含有控制字符
expected a time in us, ms, s or min: 应为以 us、ms、s 或 min 为单位的时间
an action takes either `command` or `prompt`: 动作应有 `command` 或 `prompt` 之一
a lock-step rig has no `actions`: 锁步测试台没有 `actions`
the program offers its own when it says `ready`, and `power-cycle` restarts it: 程序在输出 `ready` 时提供自己的动作，`power-cycle` 会重启程序
"{=a} has none of the suite's links: {=b}": "{a}不含测试集的任何链路：{b}"
"`certificate` and `key` go together": "`certificate` 和 `key` 应同时给出"
"`wirecheck test-ca` makes them": 可用 `wirecheck test-ca` 生成
"a link that listens needs `certificate` and `key`: `wirecheck test-ca` makes them": "监听的链路需要 `certificate` 和 `key`：可用 `wirecheck test-ca` 生成"
a link that dials needs `ca`, to check the server's certificate: 主动连接的链路需要 `ca`，以验证服务器证书
"`dtls` takes either `key` or `key_hex`": "`dtls` 应有 `key` 或 `key_hex` 之一"
a link that dials needs `identity`: 主动连接的链路需要 `identity`
a pre-shared key has 1 to 512 bytes: 预共享密钥应为 1～512 字节
"`{place}` is not HOST:PORT": "`{place}` 不是“主机:端口”的形式"
give a port from 0 to 65535, like 127.0.0.1:502: 请给出 0～65535 的端口，如 127.0.0.1:502
the URL names no port: URL 中没有串口名
write serial:///dev/ttyUSB0, or serial://COM3: 请写 serial:///dev/ttyUSB0 或 serial://COM3
"`command`, `startup` and `timeout` go with lockstep://": "`command`、`startup` 和 `timeout` 只用于 lockstep://"
"`paced` goes with a real serial port or a pseudo-terminal": "`paced` 只用于真实串口或伪终端"
"`tls` goes with a TCP link": "`tls` 只用于 TCP 链路"
"`dtls` goes with a UDP link": "`dtls` 只用于 UDP 链路"
"`rts` goes with a local port": "`rts` 只用于本机串口"
"`pty` goes with rfc2217:// and labgrid://": "`pty` 只用于 rfc2217:// 和 labgrid://"
"`secure` is for a suite's simulated links; a rig has `tls` and `dtls`": "`secure` 只用于测试集的模拟链路；测试台应使用 `tls` 和 `dtls`"
adapter delays go with virtual://: 适配器延迟只用于 virtual://
"in a rig file: main: {=link}": "在测试台文件中写：main: {link}"
"`env` goes with lockstep://": "`env` 只用于 lockstep://"
"`{name}` cannot be set in an environment": "`{name}` 无法设为环境变量"
"`env` is a map, like {=example}": "`env` 是映射，如 {example}"
a lockstep:// link names its program under `command`: lockstep:// 链路应在 `command` 中指定程序
a lockstep:// link has no adapter, and so no `latency`, `echo` or `rts`: lockstep:// 链路没有适配器，因此没有 `latency`、`echo` 和 `rts`
this unit needs a baud rate: 该单位需要波特率

# Device files
"the device of {=a}: {b}": "{a}的设备：{b}"
device key: 设备文件的键
"give it with --device or --set {=key}=VALUE": "请用 --device 或 --set {key}=VALUE 给出"
it is from 1 to 10: 应为 1～10
it is at most 10, since each doubles the wait: 最大为 10，因为每次都使等待时间加倍
"{span} is not a time of 1ms or more": "{span}不是 1ms 及以上的时间"
BCD has only the digits 0 to 9: BCD 码只能含数字 0～9
it is the same as terminal_id: 与 terminal_id 相同
"table 13 has no job type 0x{code}": "表 13 中没有作业类型 0x{code}"
"it is a level of a topic, so it cannot be empty or hold /, + or #": "它是主题的一个层级，不能为空，也不能含 /、+ 或 #"
a frame has at most 15 parameters, of types up to 16383: 一帧最多有 15 个参量，参量类型最大为 16383
"the suites take 21 to {a} bytes": "测试集要求 21～{a}字节"
give 1 to 10000 frames: 请给出 1～10000 帧
"a slave's address is 1 to {a}, not {b}": "从站地址应为 1～{a}，不能是{b}"
give a time, like 500ms, not bits or characters: 请给出时间（如 500ms），而不是比特数或字符数
"it must be above `timer_tolerance`, {a}": "必须大于 `timer_tolerance`（{a}）"
"give a time above zero, like {a}": "请给出大于零的时间，如{a}"
"a function code is 1 to 127, not {wrong}": "功能码应为 1～127，不能是{wrong}"
give a code from 1 to 127 that `functions` does not list: 请给出 1～127 中未列入 `functions` 的功能码
no function writes this table, so it cannot be `writable`: 没有功能码能写该数据区，因此不能设为 `writable`
a file has a number from 1, and 1 to 10000 records: 文件号从 1 起，每个文件有 1～10000 条记录
is named twice: 名称重复
lies outside the ranges of its table: 不在所属数据区的地址范围内
needs a scale other than zero: 的比例不能为零
has its `min` above its `max`: 的 `min` 大于 `max`
is an input register, which cannot be written: 是输入寄存器，不能写入
is writable, so it needs the `min` and `max` to write within: 可写，因此须给出写入范围 `min` 和 `max`
"`{name}` {what}": "`{name}`{what}"
"`{text}` is no keep-alive: it is 0 to 65535 whole seconds": "`{text}` 不是保持连接时间：应为 0～65535 的整数秒"
"an answer may take 15 ms, and a retry is due by 87 ms: give 15ms to 75ms": 响应可能需要 15 ms，而重发须在 87 ms 内进行：请给出 15ms～75ms
"`command` starts no measurement: write one like M, MC1, CC, R0 or HA": "`command` 不启动测量：应形如 M、MC1、CC、R0 或 HA"
"`{a}` is no extended command: write it without address and `!`, like XHELP": "`{a}` 不是扩展命令：请不带地址和 `!`，如 XHELP"
it is the sensor's own address: 这是传感器自己的地址
"`version` is 10 to 14, for SDI-12 1.0 to 1.4": "`version` 应为 10～14，对应 SDI-12 1.0～1.4"
takes a time above 0, in ms, s or min: 应为大于 0 的时间，单位为 ms、s 或 min
takes ten hex digits: 应为十位十六进制数字
takes four hex digits: 应为四位十六进制数字
equals `spare_station`; give that another value: 与 `spare_station` 相同；请为后者另设一个值
equals `spare_password`; give that another value: 与 `spare_password` 相同；请为后者另设一个值
is 1 to 255: 应为 1～255
is 2 or 3: 应为 2 或 3
"`report_interval` takes at least 100ms": "`report_interval` 至少为 100ms"
is 1s to 255s (G.3.2): 应为 1s～255s（G.3.2）
is -12 to 14: 应为 -12～14
is one ASCII character: 应为一个 ASCII 字符
takes ids 01 and 04 to 1F; the address and the password go under `writable`: 可用标识符为 01 和 04～1F；地址和传输密码应写在 `writable` 下
an address has three bytes; a single point takes 0 or 1, and a double point 1 or 2: 信息体地址为三个字节；单点取 0 或 1，双点取 1 或 2
has three bytes, and is not among `points`: 应为三个字节，且不在 `points` 中
"`{text}` is no function code of annex H: write them like 0x32": "`{text}` 不是附录 H 的功能码：应形如 0x32"
it takes four hex digits: 应为四位十六进制数字
it takes ten hex digits: 应为十位十六进制数字

# Suites
"vars: {=name}: {why}": "vars：{name}：{why}"
"a case and a rule have the same id, `{id}`": "用例和规则使用了相同的编号 `{id}`"
"the suite has more than the limit of {most} cases": "测试集超过{most}个用例的上限"
"the id `{a}` is used twice": "编号 `{a}` 使用了两次"
an id is a slug, like bad-crc-ignored: 编号应形如 bad-crc-ignored
write K/N, with K from 1 to N: 请写成 K/N，K 为 1～N
"`for_each` takes a list": "`for_each` 应为列表"
"`for_each` has more than the limit of {a} entries": "`for_each` 超过{a}项的上限"
"`send` takes exactly one of `hex`, `text` and `fields`": "`send` 应有且只有 `hex`、`text` 和 `fields` 之一"
"`{other}` is no damage: write `checksum`, or a map such as {parity: 2}": "`{other}` 不是破坏方式：请写 `checksum`，或 {parity: 2} 这样的映射"
a pattern takes `hex` or `text`, not both: 模式中 `hex` 和 `text` 只能有一个
a file without it can only be included by another: 没有该键的文件只能被其他文件包含
"{=a} has the same suite name": "{a}的测试集名称与之相同"
"the folder {=name} holds no suite": "文件夹{name}中没有测试集"
there is no such file: 文件不存在
"the includes form a cycle: {=a} -> {=b}": "包含关系形成了循环：{a} -> {b}"
"includes are nested deeper than the limit of {a}": "包含的嵌套超过{a}层的上限"
"more than the limit of {a} files are included": "包含的文件超过{a}个的上限"
built-in file: 内置文件
a loop needs `steps` beside it: 循环旁边须有 `steps`
"this step does nothing: it needs a key such as `send`, `expect` or `then`": 该步骤不做任何事：须有 `send`、`expect` 或 `then` 等键
"a step does one thing: begin the next one with `- `": 一个步骤只做一件事：下一步骤请以 `- ` 开头
"`as` goes with `for_each`": "`as` 只与 `for_each` 连用"
"`until` goes with `repeat`": "`until` 只与 `repeat` 连用"
"`steps` goes with `for_each` or `repeat`": "`steps` 只与 `for_each` 或 `repeat` 连用"
"`with` goes with `use` or `action`": "`with` 只与 `use` 或 `action` 连用"
"`await` goes with `action`": "`await` 只与 `action` 连用"
"`else` goes with `when`": "`else` 只与 `when` 连用"
this case has no steps, so it could not fail: 该用例没有步骤，因此不可能不通过
this rule checks nothing, so it could not fail: 该规则不检查任何内容，因此不可能不通过
a window needs `min` or `max`: 时间窗口须有 `min` 或 `max`
"the window is empty: `min` is {min}, and `max` only {max}": "时间窗口为空：`min` 为{min}，而 `max` 只有{max}"
a branch of `one_of` takes either `expect` or `silence`: "`one_of` 的分支应有 `expect` 或 `silence` 之一"
"an expression is longer than the limit of {longest} bytes": "表达式超过{longest}字节的上限"
"`{source}` is not an expression: {a}": "`{source}` 不是表达式：{a}"
"in `{a}`: {cause}": "在 `{a}` 中：{cause}"
a name, key or field is not defined: 有名称、键或字段未定义
"it takes more than the limit of {a} MiB to work out": "求值所需内存超过{a} MiB的上限"
"the values that the suite keeps are past the limit of {a} MiB in all": "套件保存的值总计超过{a} MiB的上限"
"it takes more than the limit of {fuel} operations": "运算超过{fuel}次的上限"
no such character: 没有该字符
"{number} cannot be written in {width} byte(s)": "{number}无法用{width}字节表示"
a number has at most 8 bytes: 数值最多为 8 字节
use link.char_ms or link.bit_ms for this unit: 该单位请使用 link.char_ms 或 link.bit_ms
"not a regular expression: {a}": "不是正则表达式：{a}"
"a `{open}` has no `{close}`": "`{open}` 缺少对应的 `{close}`"
"the value is past the limit of {largest} bytes and items, or {deepest} levels": "该值超过{largest}个字节和元素或{deepest}层的上限"

# Declared frames
"the frame ends inside `{a}`, after {b} byte(s)": "帧在{b}字节之后、`{a}` 中途结束"
"the frame has {a} bytes, and its declared parts {size}": "该帧有{a}字节，而声明的各部分共{size}字节"
a length is beyond the limit of 1 MiB: 长度超过 1 MiB 的上限
"`{name}` is {a}, and should be {b}": "`{name}` 为{a}，应为{b}"
"`force` takes a map of parts": "`force` 应为各部分的映射"
"by its `role` or `when`, this frame has no `{a}`": "按其 `role` 或 `when`，该帧没有 `{a}`"
"the field `{a}` is missing": "缺少字段 `{a}`"
"a frame has from 1 to {a} parts": "一帧应有 1～{a}个部分"
name the earlier part first: 请先写靠前的部分
"`counts` goes with an unsigned `type`, like u8": "`counts` 只用于无符号的 `type`，如 u8"
a checksum covers only parts that come before it: 校验码只能覆盖它之前的部分
"these names are taken: {=a}": "以下名称已被占用：{a}"
a part has at least one byte: 每个部分至少有一个字节
"`size` goes with bytes or text": "`size` 只用于 bytes 或 text"
"`default` goes with a field; other parts are computed": "`default` 只用于字段；其他部分由计算得出"
"`plus` goes with `counts`": "`plus` 只与 `counts` 连用"
"`covers` goes with `checksum`": "`covers` 只与 `checksum` 连用"
a length comes before any part without a size: 长度应位于所有不定长部分之前
"an earlier part takes all the rest already: give one of the two a `size`, or a length": 前面已有一个部分占用全部剩余字节：请给其中之一加上 `size` 或长度字段
"`when` cannot ask for `{name}`": "`when` 不能引用 `{name}`"
it takes whole-number fields that come earlier, and before any part without a size: 只能引用位于其前、且在所有不定长部分之前的整数字段
"it takes {size} byte(s), not {found}": "应为{size}字节，实际为{found}字节"
"{=value} does not fit the type {=self}": "{value}超出类型{self}的范围"
use the type `bytes`: 请使用 `bytes` 类型

# Tables of registers
"address from `{title}`": "地址取自 `{title}`"
"count from `{title}`": "个数取自 `{title}`"
"name from `{title}`": "名称取自 `{title}`"
"type from `{title}`": "类型取自 `{title}`"
"unit from `{title}`": "单位取自 `{title}`"
"range from `{title}`": "取值范围取自 `{title}`"
its addresses go past 65535: 其地址超过 65535
