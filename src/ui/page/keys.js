// What the form calls the keys of device files. The English help is the schema's own, if it has any.

import { pick } from "./words.js";

/** The keys that are shown before "More settings". */
const BASIC = new Set(
  `name address functions response_timeout retries coils discrete_inputs holding_registers input_registers values
  frame station centre password work_mode report_interval writable points bus field alone client_id username keep_alive
  payload mqtt_password endpoint device_id secret sensor_id manufacturer terminal_id fcs fcs_order longest_data
  items writable_item spare_value common_address k w t1 t2 t3 command_address`.split(/\s+/),
);

/**
 * By key, or by `OWNER.key`, where the owner is a kind of device, the first or last word of its name, or a type.
 * @type {Record<string, [english: string, chinese: string, chineseHelp: string, englishHelp?: string]>}
 */
export const KEYS = {
  name: ["Name", "设备名称", "报告中对被测设备的称呼。"],
  address: ["Address", "从站地址", "串行线路上的地址；TCP 上为单元标识符。"],
  functions: ["Function codes", "功能码", "设备支持的功能码，如 3, 6, 16 或 0x10。留空则按下列各表推定。"],
  response_timeout: ["Response timeout", "响应超时", "设备开始响应所需的最长时间。"],
  turnaround_delay: ["Turnaround delay", "转换延迟", "收到无需响应的帧之后，设备所需的最长处理时间。"],
  retries: ["Retries", "重发次数", "未收到响应时的重发次数，不含首次发送。"],
  timer_tolerance: ["Timer tolerance", "定时容差", "设备定时器允许的偏差。"],
  report_interval: ["Report interval", "上报间隔", "两次主动上报之间的最长时间。"],
  connect_timeout: ["Connect timeout", "连接超时", "上电或连接断开后，重新连接所需的最长时间。"],

  coils: ["Coils", "线圈", "设备具有的全部线圈地址段。地址从 0 起算。"],
  discrete_inputs: ["Discrete inputs", "离散量输入", "设备具有的全部离散量输入地址段。地址从 0 起算。"],
  holding_registers: ["Holding registers", "保持寄存器", "全部保持寄存器地址段。地址从 0 起算：40001 填 0。"],
  input_registers: ["Input registers", "输入寄存器", "全部输入寄存器地址段。地址从 0 起算：30001 填 0。"],
  unlisted: ["Addresses not listed", "未列出的地址", "不在任何地址段内的地址是应被拒绝，还是不作要求。"],
  values: ["Values", "数据点", "上述寄存器中的数值，及其类型和合理范围。"],
  diagnostics: ["Diagnostics", "诊断子功能码", "设备支持的 08H 功能的子功能码。"],
  server_id: ["Server id", "从站 ID", "11H 功能的响应中，运行指示状态之前的字节（十六进制）。"],
  files: ["Files", "文件", "供 14H、15H 功能使用的文件。"],
  fifos: ["Queues", "FIFO 队列", "供 18H 功能使用的队列地址。"],
  connections: ["Connections", "连接数", "设备可同时服务的 TCP 连接数。"],
  absent_address: ["An unused address", "空闲地址", "该串行线路上没有任何设备使用的地址。"],
  alone: ["Alone on the line", "独占总线", "总线上是否只有这一台设备。"],
  absent_function: ["An unsupported function", "不支持的功能码", "设备不支持的一个功能码。"],
  dialect: ["Dialect", "协议变体", "设备使用哪一种 Modbus。"],
  byte_answer: ["One-byte values", "单字节数据的应答", "青智仪表如何应答对单字节数据的读取。"],
  t15_measures: ["What t1.5 measures", "t1.5 的含义", "t1.5 限制的是字符间的空闲时间，还是字符到达的间隔。"],
  "master.address": ["The slave's address", "所轮询的从站地址", "被测主站轮询的从站地址或单元标识符。"],
  "master.response_timeout": ["Response timeout", "响应超时", "主站等待响应的时间。"],
  "master.turnaround_delay": ["Turnaround delay", "转换延迟", "主站发出广播之后等待的时间。"],
  retry_delay: ["Retry delay", "重发延时", "超时之后、重发请求之前等待的时间。"],
  retries_on_error: ["Retries after an error", "出错后重发", "收到损坏的响应后是否也重发请求。规范对此未作规定。"],
  start: ["First address", "起始地址", "报文中的地址，从 0 起算：寄存器 40001 即 0。"],
  count: ["How many", "数量", "地址的个数。"],
  writable: ["Writable", "可写", "是否允许用例写入。"],
  step: ["Taken together", "成组读写", "必须一起读写的寄存器个数。设备拒绝只读 32 位数值的一半时填 2。"],
  "TypedValue.name": ["Name", "名称", "由小写字母、数字和连字符组成，将成为用例编号的一部分。"],
  table: ["Register kind", "寄存器类别", "数值所在的寄存器类别。"],
  type: ["Type", "数据类型", "u 为无符号整数，i 为有符号整数，f 为浮点数，其后为位数。"],
  order: ["Byte order", "字节序", "各字节在线路上的顺序，a 为最高字节。"],
  scale: ["Scale", "倍率", "存储值所乘的系数。"],
  min: ["Least", "下限", "乘以倍率之后的最小合理值。"],
  max: ["Most", "上限", "乘以倍率之后的最大合理值。"],
  unit: ["Unit", "单位", "用于报告中的文字。"],
  number: ["Number", "文件号", "从 1 起算。"],
  records: ["Records", "记录数", "记录的个数，记录号从 0 起算。"],

  "sdi12.address": ["The sensor's address", "传感器地址", "0–9、A–Z 或 a–z。"],
  "sdi12-sensor.response_timeout": ["Response timeout", "响应超时", "等待迟到响应的时间。15 ms 的限值另行判定。"],
  spare_address: ["A spare address", "备用地址", "总线上没有设备使用的地址。默认为 1；传感器地址为 1 时为 2。"],
  extended_commands: ["Extended commands", "扩展命令", "不改变设备状态的扩展命令，不含地址和“!”。"],
  measurements: ["Measurements", "测量", "说明书声明的各项测量。测试按此核对传感器。"],
  "Sdi12Measurement.command": ["Command", "命令", "M、M1～M9、C、C1～C9、V 或 R0～R9。"],
  "Sdi12Measurement.values": ["How many values", "数值个数", "该命令返回的数值个数。"],
  "Sdi12Measurement.seconds": ["Most seconds", "最长测量时间", "传感器声明的测量时间上限，以秒计。"],
  changes_address: ["Changes its address", "可更改地址", "说明书是否声明可用 aAb! 更改地址。未声明时允许拒绝。"],
  standby: ["Standby", "低功耗待机", "传感器在应当待机时仍然响应，判为警告还是不通过。"],
  "recorder.response_timeout": ["Response timeout", "响应超时", "记录器仍会接受的最迟响应开始时间。"],
  "recorder.retries": ["Retries", "重试次数", "厂家声明的命令重试总次数。标准要求不少于 8 次。"],
  give_up_after: ["Gives up after", "放弃时间", "静默多久即视为已放弃，应长于两轮重试之间的停顿。"],

  frame: ["Frame format", "帧格式", "报文的编码格式。"],
  station: ["Station address", "遥测站地址", "十位十六进制数字。"],
  centre: ["Centre address", "中心站地址", "1 至 255。"],
  password: ["Password", "传输密码", "四位十六进制数字。"],
  "slt812.functions": ["Function codes", "功能码", "设备支持的功能码，如 32H, 37H。不带 H 的数字一般按十进制。"],
  "slt812.response_timeout": ["Response timeout", "超时时间", "任一方应在此时间内响应，超过则重发。"],
  keep_alive: ["Keep-alive interval", "链路维持间隔", "厂家声明的链路维持报间隔。"],
  hold_time: ["Hold time", "在线保持时间", "收到 ESC 后遥测站保持在线的时间。"],
  frame_gap: ["Gap between frames", "帧间隔", "串行线路上两帧之间的最短空闲时间（6.3.3.1 c）。"],
  work_mode: ["Work mode", "工作模式", "遥测站的工作模式。"],
  class: ["Station class", "遥测站分类码", "附录 A 中的字母，或厂家自定义的分类码。"],
  utc_offset: ["Time zone", "时区", "系统时钟比 UTC 快的小时数。"],
  "slt812.writable": ["May be changed", "允许修改的内容", "允许用例在设备上修改的内容。"],
  writable_parameters: ["Writable parameters", "可写参数", "允许用例写入的参数。"],
  id: ["Identifier", "标识符", "十六进制。"],
  data: ["Data", "数据", "十六进制。"],
  spare_password: ["A spare password", "临时密码", "允许修改密码时，测试中临时设置的密码。"],
  spare_station: ["A spare station address", "临时遥测站地址", "没有其他遥测站使用的地址，允许修改地址时临时设置。"],
  requests: ["Requests", "自定义请求", "标准未规定正文的功能码所用的请求。"],
  function: ["Function code", "功能码", "请求的功能码。"],
  reset_id: ["Guide of a factory reset", "恢复出厂设置的引导符", "48H 功能所带的引导符，表 G.22 未给出。"],
  points: ["Control points", "控制点", "允许选择的遥控、遥调点。"],
  "Point.address": ["Address", "点地址", "控制点的地址。"],
  kind: ["Kind", "类别", "控制点的类别。"],
  value: ["Value to command", "命令值", "要下发的状态或设定值。"],
  restore: ["Value afterwards", "恢复值", "测试之后下发的状态或设定值。"],
  "Point.writable": ["May be operated", "允许执行", "不允许时只做选择和撤销。"],
  absent_point: ["An unused point", "不存在的点地址", "遥测站没有控制点的一个地址。"],
  multi_point: ["Several points at once", "多点命令", "一条命令能否包含多个点。"],
  select_timeout: ["Selection timeout", "选择有效时间", "厂家声明的选择保持时间。"],
  setpoint_select: ["Selecting a setpoint", "遥调的选择方式", "如何选择一个遥调点。"],
  data_length: ["What a data length counts", "数据长度的含义", "数据定义字节计的是字节数还是数字位数。"],
  byte_order: ["Byte order", "字节序", "格式 II 中哪些部分低字节在前。"],
  observation_time: ["Observation time", "观测时间精度", "观测时间的最末一个单位。"],
  annex_g: ["Annex G", "附录 G 的效力", "仅见于资料性附录 G 的行为是推荐还是强制。"],
  most_repeats: ["Most repeats", "最多重发次数", "6.3.3.3 a）、b）为 2 次，c）为 3 次。"],
  long_length: ["Two-byte length", "双字节长度", "格式 II 的长度域是否占两个字节。"],
  bus: ["Sensor bus", "传感器接口协议", "传感器链路使用的协议。"],
  field: ["Field of monitoring", "监测领域", "Modbus 传感器使用哪个领域的寄存器。默认按其最低的寄存器地址。"],

  client_id: ["Client id", "客户端标识符", "留空则接受任意值。"],
  username: ["User name", "用户名", "留空则不作要求。"],
  "mqtt.password": ["Password", "密码", "留空则不作要求。"],
  "mqtt.keep_alive": ["Keep-alive", "保持连接时间", "客户端声明的值。留空则以其实际声明的为准。"],
  "mqtt.give_up_after": ["Gives up after", "放弃时间", "CONNECT 或 PINGREQ 无响应时，客户端关闭连接的时限（如有）。"],
  "station.give_up_after": [
    "Gives up after",
    "放弃时间",
    "CONNECT 或 PINGREQ 无响应时，遥测站关闭连接的时限（如有）。",
  ],
  "slt812-mqtt-station.keep_alive": ["Keep-alive", "保持连接时间", "遥测站声明的值。留空则以其实际声明的为准。"],
  longest_wait: ["Longest wait", "最长等待时间", "值得等待的最长保持连接时间。"],
  payload: ["Payload", "有效载荷", "有效载荷是报文正文还是完整的帧。"],
  centre_in_topic: ["Centre address in topics", "主题中的中心站地址", "中心站地址在主题中的写法。"],
  mqtt_password: ["MQTT password", "MQTT 密码", "留空则不作要求。"],
  ack_timeout: ["ACK_TIMEOUT", "确认超时", "ACK_TIMEOUT：首次重传之前的最短时间。"],
  ack_random_factor: ["ACK_RANDOM_FACTOR", "确认随机因子", "ACK_RANDOM_FACTOR：最长时间与确认超时之比。"],
  endpoint: ["LwM2M endpoint", "LwM2M 端点名称", "留空表示不使用 LwM2M。"],

  device_id: ["Device id", "设备 ID", "网关的 deviceId。"],
  node_id: ["Node id", "节点 ID", "网关以 nodeId 登录时填写。"],
  secret: ["Secret", "密钥", "用于生成登录密码的密钥。"],
  topic_order: ["Order in topics", "主题格式", "网关 ID 在其订阅主题中的位置。"],
  clock_tolerance: ["Clock tolerance", "时钟容差", "其时间戳与本机时钟之间允许的偏差。"],
  commands: ["Commands", "命令", "规范留给厂家定义的命令。"],
  "Command.name": ["Name", "名称", "由小写字母、数字和连字符组成，用于用例编号。"],
  payload_type: ["Payload type", "协议类型", "报文头中的协议类型。"],
  request: ["Request", "请求", "报文头之后的内容（十六进制）。"],
  reply_topic: ["Reply topic", "应答主题", "应答主题的最后一级。"],
  reply: ["Reply", "应答", "应答在报文头之后的起始内容（十六进制）。"],
  writes: ["Changes it", "会改变网关", "该命令是否改变网关的状态。"],
  malformed_packets: ["Send malformed packets", "发送非法报文", "是否发送标志位错误的报文。按表 4-3，网关应断开连接。"],
  fragment_size_order: ["Byte order of SIZE", "分片 SIZE 的字节序", "传感器分片中 SIZE 字段的字节序。"],
  sensor_id: ["Sensor id", "传感器 ID", "留空则接受任意值。"],
  manufacturer: ["Manufacturer's code", "生产企业代码", "终端或传感器生产企业的代码。"],
  version_letter: ["Version letter", "版本标签", "a 至 z。"],
  version_number: ["Version number", "版本号", "0 至 63。"],
  serial: ["Serial number", "序列号", "0 至 2097151。"],
  parameters: ["Parameters", "参量类型", "按顺序列出所上报参量的类型。留空则不作要求。"],
  fragment_limit_counts: ["What 1400 bytes limits", "1400 字节限值的范围", "限值针对报文内容还是整帧。"],
  fragment_response_flagged: ["Flag in a fragment's answer", "分片应答带分片指示", "对分片的应答是否置位分片指示。"],

  terminal_id: ["Terminal number", "终端编号", "最多 30 位数字。"],
  length_counts: ["What the length counts", "长度字段的含义", "长度按转义之前还是转义之后的数据计算。"],
  cached_period: ["Period of cached data", "补传周期的含义", "如何理解缓存数据“周期不大于 1 s”。"],
  "farm.report_interval": ["Report interval", "上报间隔", "直线行驶时的上报周期。"],
  photo_interval: ["Photo interval", "拍照间隔", "终端自动拍照的周期。留空则只通过操作提示测试拍照。"],
  caches: ["Caches reports", "缓存补传", "是否保存无法发送的数据并在之后补传。"],
  job_types: ["Job types", "作业类型", "可使终端上报的作业类型（表 13）。"],
  absent_terminal_id: ["An unknown terminal number", "未登记的终端编号", "平台会拒绝其注册的终端编号（如有）。"],
  "platform.response_timeout": ["Response timeout", "响应超时", "等待迟到应答或断开连接的时间。3 s 的限值另行判定。"],

  fcs: ["Form of the FCS", "FCS 的形式", "FCS 是附录 B 计算结果的反码，还是该结果本身。"],
  fcs_order: ["Byte order of the FCS", "FCS 的字节序", "FCS 的哪个字节先发送。"],
  longest_data: ["Longest data", "最大数据长度", "一帧可容纳的最多数据字节数：21 至 16384。"],
  "gjb10895.response_timeout": ["Response timeout", "转发超时", "设备转发数据所需的最长时间。"],
  delivery: ["What it delivers", "交付内容", "接收方每接受一帧，在 delivery 链路上输出的内容。"],
  rate_frames: ["Frames to average", "统计帧数", "计算平均数据速率所用的帧数，应不少于一个完整的发送周期。"],

  "dlt645.address": ["Address", "通信地址", "12 位数字，与铭牌或显示一致。", "12 digits, as on its plate."],
  items: [
    "Items to read",
    "要读取的数据项",
    "每项给出数据标识及其数据的字节数。",
    "Each data identifier, with the bytes of its value.",
  ],
  item: ["Data identifier", "数据标识", "8 位十六进制数，如 00010000。", "8 hex digits, like 00010000."],
  size: ["Bytes", "字节数", "数据的字节数。", "The size of its value."],
  absent_item: [
    "An item that it lacks",
    "不存在的数据项",
    "电能表不支持的一个数据标识。",
    "A data identifier that the meter must refuse.",
  ],
  long_item: [
    "A long item",
    "长数据项",
    "需要后续帧才能传完的数据标识。",
    "A data identifier that takes follow-up frames.",
  ],
  long_item_request: [
    "Its request",
    "长数据项的请求参数",
    "读该数据项时，数据标识之后的字节。",
    "What a read of it carries after the identifier.",
  ],
  long_item_size: ["Its size", "长数据项的字节数", "长度不固定则填 0。", "In bytes; 0 if it varies."],
  writable_item: [
    "An item to write",
    "可写的数据项",
    "允许用例写入的数据标识，测试后恢复原值。",
    "It is written, and put back.",
  ],
  spare_value: [
    "A value to write",
    "备用值",
    "与该数据项当前值不同的一个合法值（十六进制）。",
    "In hex: a lawful value that it does not have now.",
  ],
  "dlt645.password": [
    "Password",
    "密码",
    "8 位数字：PA、P0、P1、P2。测试会发送一次错误密码。",
    "8 digits: PA, P0, P1, P2. One wrong password is sent.",
  ],
  operator: ["Operator code", "操作者代码", "8 位十六进制数。", "8 hex digits."],
  "dlt645.clock": [
    "Has a clock",
    "有时钟",
    "能否读出日期（04000101）和时间（04000102）。",
    "It gives 04000101 and 04000102.",
  ],
  broadcast_sets_clock: [
    "A broadcast sets its clock",
    "接受广播校时",
    "许多电能表每天只接受一次。",
    "Many meters take one a day.",
  ],
  broadcast_once_a_day: [
    "Takes one broadcast a day",
    "每天只接受一次广播校时",
    "其时钟可能因此快一分钟。",
    "Its clock may then be left a minute ahead.",
  ],
  common_address: ["Common address", "公共地址", "应用服务数据单元的公共地址。", "Of its ASDUs."],
  absent_common_address: [
    "An unused common address",
    "未使用的公共地址",
    "被控站应拒绝的一个公共地址。",
    "One that the station must refuse.",
  ],
  absent_object_address: [
    "An unused object address",
    "未使用的信息对象地址",
    "被控站应拒绝的一个信息对象地址。",
    "One that the station must refuse.",
  ],
  absent_type: [
    "An unsupported type",
    "不支持的类型标识",
    "被控站应拒绝的一个类型标识。",
    "One that the station must refuse.",
  ],
  k: ["k", "k 值", "未被确认的 I 帧的最大数目。", "The most I frames that it sends unacknowledged."],
  w: ["w", "w 值", "最迟在收到多少个 I 帧后确认。", "The most I frames after which it acknowledges."],
  t1: ["t1", "t1 超时", "等待确认的时间。", "How long it waits for an acknowledgement."],
  t2: ["t2", "t2 超时", "无数据可发时，给出确认的最长时间。", "How long it may take to acknowledge."],
  t3: ["t3", "t3 超时", "空闲多久之后发送测试帧。", "The idle time before it sends a test."],
  interrogation_timeout: [
    "Interrogation timeout",
    "总召唤超时",
    "等待总召唤结束的时间。",
    "How long an interrogation may take.",
  ],
  reconnect_delay: [
    "Pause before connecting",
    "重连间隔",
    "每次重新连接之前等待的时间。",
    "Before each new connection.",
  ],
  "iec104.points": [
    "Points",
    "信息对象地址",
    "总召唤时应上送的信息对象地址。",
    "Object addresses that an interrogation must give.",
  ],
  clock_sync: [
    "Clock synchronisation",
    "时钟同步",
    "是否支持时钟同步命令。测试会把其时钟设为本机时间。",
    "Its clock is set to this machine's.",
  ],
  command_address: [
    "Command address",
    "遥控点地址",
    "可以安全执行的单点命令的地址，没有则填 0。",
    "A single command that is safe to execute; 0 for none.",
  ],
  command_value: ["Command state", "遥控状态", "0 为分，1 为合。", "0 for off, 1 for on."],
  select: ["Select first", "先选择后执行", "命令是否须先选择。", "Commands are selected before they are executed."],
  command_restore: [
    "State to put back",
    "恢复状态",
    "该点原有的状态，测试后恢复到此状态；不填则不发遥控命令。",
    "The state that the point has. Without it, no command is sent.",
  ],
  command_termination: [
    "Terminates commands",
    "命令有激活终止",
    "执行命令后是否发送激活终止。",
    "It sends a termination after executing.",
  ],
};

/**
 * A choice in words, by its value or by `key.value`. One that is a code, like `f32`, has none.
 * @type {Record<string, [english: string, chinese: string]>}
 */
const OPTIONS = {
  true: ["yes", "是"],
  false: ["no", "否"],
  either: ["either", "均可"],
  refused: ["must be refused", "应被拒绝"],
  unknown: ["nothing is claimed", "不作要求"],
  holding: ["holding", "保持"],
  input: ["input", "输入"],
  standard: ["standard", "标准"],
  qingzhi: ["Qingzhi", "青智"],
  byte: ["one byte", "一个字节"],
  word: ["one word", "一个字"],
  silence: ["the silence", "空闲时间"],
  arrivals: ["between arrivals", "到达间隔"],
  informative: ["informative: a warning", "资料性（判为警告）"],
  binding: ["binding: a failure", "强制（判为不通过）"],
  advised: ["advised: a warning", "推荐（判为警告）"],
  required: ["required: a failure", "强制（判为不通过）"],
  "frame.hex": ["format I, HEX/BCD", "格式 I，HEX/BCD 编码"],
  "frame.ascii": ["format I, ASCII", "格式 I，ASCII 编码"],
  format2: ["format II", "格式 II"],
  report: ["reports", "自报"],
  "confirmed-report": ["reports, confirmed", "自报确认"],
  query: ["is queried", "查询/应答"],
  clock: ["clock", "时钟"],
  password: ["password", "传输密码"],
  station: ["station address", "遥测站地址"],
  "factory-reset": ["all settings, by a factory reset", "全部设置（恢复出厂设置）"],
  single: ["single point", "单点遥控"],
  double: ["double point", "双点遥控"],
  setpoint: ["setpoint", "遥调"],
  repeat: ["by repeating it", "重复下发"],
  qualifier: ["by a qualifier", "使用限定词"],
  bytes: ["bytes", "字节数"],
  digits: ["digits", "数字位数"],
  "low-first": ["low byte first", "低字节在前"],
  "high-first": ["high byte first", "高字节在前"],
  "high-first-body": ["high byte first in the body", "仅正文高字节在前"],
  minute: ["minute", "分"],
  second: ["second", "秒"],
  hydrology: ["hydrology", "水文"],
  "dam-safety": ["dam safety", "大坝安全"],
  "soil-conservation": ["soil conservation", "水土保持"],
  "water-supply": ["water supply", "供水"],
  other: ["other", "其他"],
  body: ["the body", "报文正文"],
  frame: ["the whole frame", "完整的帧"],
  content: ["the content", "报文内容"],
  "delivery.data": ["the data", "数据"],
  hex: ["hexadecimal", "十六进制"],
  decimal: ["decimal", "十进制"],
  tables: ["as in the tables", "按规范的表格"],
  prose: ["as in the text", "按规范的正文"],
  unescaped: ["before escaping", "转义之前"],
  escaped: ["after escaping", "转义之后"],
  "at-most": ["at most 1 s", "不大于 1 s"],
  "at-least": ["at least 1 s", "不小于 1 s"],
  complemented: ["complemented", "取反"],
  uncomplemented: ["not complemented", "不取反"],
};

/** @param {Pick<Shape, "key" | "owners">} shape */
export function wordsOf({ key, owners }) {
  const name = [...owners.map((owner) => `${owner}.${key}`), key].find((own) => Object.hasOwn(KEYS, own));
  return name ? KEYS[name] : null;
}

/** @param {Pick<Shape, "key" | "owners">} shape */
export function labelOf(shape) {
  const words = wordsOf(shape);
  return words ? pick(words[0], words[1]) : shape.key;
}

/** @param {string} key of a whole device, not of a row */
export function keyLabel(key) {
  return labelOf({ key, owners: ["slt812"] });
}

/**
 * A key that no schema describes may mean anything in a lab's own suite, so it gets no help.
 * @param {Shape} shape
 */
export function helpOf(shape) {
  const english = shape.description.replaceAll("`", "").replaceAll("\n", " ") || (wordsOf(shape)?.[3] ?? "");
  return english && pick(english, wordsOf(shape)?.[2] ?? english);
}

/**
 * @param {{ key: string }} shape
 * @param {string} value
 */
export function optionLabel({ key }, value) {
  const name = [`${key}.${value}`, value].find((own) => Object.hasOwn(OPTIONS, own));
  return name ? pick(...OPTIONS[name]) : value;
}

/** @param {Shape} shape */
export function isBasic({ key }) {
  return BASIC.has(key);
}
