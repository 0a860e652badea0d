// Every word of the page, in English and Chinese. `keys.js` has those of device files.

/** @satisfies {Record<string, [english: string, chinese: string]>} */
export const WORDS = {
  // The frame.
  steps: ["Steps", "步骤"],
  step1: ["Connect", "连接"],
  step2: ["Device", "设备"],
  step3: ["Run", "测试"],
  step4: ["Results", "结果"],
  folder: ["Folder", "工作文件夹"],
  next: ["Next", "下一步"],
  back: ["Back", "上一步"],
  close: ["Close", "关闭"],
  cancel: ["Cancel", "取消"],
  command: ["As a command", "等效命令"],
  example: ["like {example}", "例如 {example}"],
  named: ["{name}: {value}", "{name}：{value}"],
  andMore: ["{count} more…", "还有 {count} 项…"],
  lost: [
    "wirecheck does not answer. If it was closed, start `wirecheck ui` again and open the new address. Saved files are in the folder.",
    "wirecheck 没有响应。如果它已被关闭，请重新运行 wirecheck ui 并打开新的网址。已保存的文件仍在工作文件夹中。",
  ],
  tooLarge: [
    "The file is larger than the limit of {limit} MiB. The command line takes larger ones.",
    "文件超过 {limit} MiB 的上限。更大的文件请使用命令行处理。",
  ],

  // Verdicts and directions, as the report has them.
  pass: ["Pass", "通过"],
  fail: ["Fail", "不通过"],
  warn: ["Warning", "警告"],
  inconclusive: ["Inconclusive", "无法判定"],
  skip: ["Skipped", "未执行"],
  error: ["Error", "测试异常"],
  all: ["All", "全部"],
  sent: ["To device", "发往设备"],
  received: ["From device", "来自设备"],

  // Step 1.
  step1Title: ["Choose a suite, and connect the device", "选择测试套件并连接设备"],
  whichSuite: ["What kind of device is it?", "被测设备是哪一类？"],
  ownSuites: ["Suites in the folder", "工作文件夹中的测试套件"],
  builtInSuites: ["Built-in suites", "内置测试套件"],
  howConnected: ["How is it connected?", "设备如何连接？"],
  serial: ["Serial port", "串口"],
  network: ["Network", "网络"],
  file: ["Rig file", "测试台文件"],
  simulator: ["Simulator", "模拟器"],
  link: ["Link “{name}”", "链路“{name}”"],
  port: ["Port", "串口"],
  choosePort: ["Choose a port…", "请选择串口…"],
  notConnected: ["Not connected", "未连接"],
  needPort: ["Choose the port that the device is on.", "请选择设备所连接的串口。"],
  noPorts: [
    "No serial port was found. Plug the adapter in and look again, or try the simulator.",
    "未找到串口。请插入适配器后重新查找，或先试用模拟器。",
  ],
  lookAgain: ["Look for ports again", "重新查找串口"],
  baud: ["Baud rate", "波特率"],
  frame: ["Character format", "字符格式"],
  frameHelp: ["Data bits, parity (None, Even, Odd), stop bits", "数据位、校验（N 无，E 偶，O 奇）、停止位"],
  echo: [
    "The adapter hears what it sends, as some two-wire RS-485 and SDI-12 adapters do",
    "适配器会收到自己发出的数据（部分两线制 RS-485 和 SDI-12 适配器有此回显）",
  ],
  scheme: ["Who connects", "连接方式"],
  tcp: ["TCP: we connect to the device", "TCP：本机连接设备"],
  "tcp-listen": ["TCP: the device connects to us", "TCP：设备连接本机"],
  udp: ["UDP: we send to the device", "UDP：本机发往设备"],
  "udp-listen": ["UDP: the device sends to us", "UDP：设备发往本机"],
  rfc2217: ["Serial server (RFC 2217)", "串口服务器（RFC 2217）"],
  address: ["The device's address and port", "设备的地址和端口"],
  ourAddress: ["This computer's address and port", "本机监听的地址和端口"],
  ourAddressHelp: ["0.0.0.0 listens on every network card.", "0.0.0.0 表示在所有网卡上监听。"],
  askMe: ["Ask me when the device must be made to do something", "需要操作设备时提示我"],
  askMeHelp: [
    "For example: “{example}”. Otherwise such a case waits for the device to act by itself, or is skipped.",
    "例如：“{example}”。不勾选时，此类用例等待设备自行动作，或不予执行。",
  ],
  chooseFile: ["Choose a file…", "请选择文件…"],
  needRig: ["Choose a rig file.", "请选择测试台文件。"],
  noRigs: ["The folder has no rig file.", "工作文件夹中没有测试台文件。"],
  rigHelp: [
    "A rig file describes a bench: its links, its prompts, and the programs that work the device.",
    "测试台文件描述链路、操作提示以及用于操作设备的程序。",
  ],
  simulatorHelp: [
    "No device is needed. The suite runs against wirecheck's own model, which shows how a test goes and says nothing of a real device.",
    "无需连接设备。测试套件在 wirecheck 自带的模拟设备上运行，可用于熟悉测试流程，结果不代表任何真实设备。",
  ],
  fault: ["A fault to give it", "模拟故障"],
  noFault: ["None: it conforms", "无（设备符合标准）"],
  faultHelp: ["Choose one to see what a failure looks like.", "选择一种故障，可查看不通过时的结果。"],

  // Step 2.
  step2Title: ["Describe the device", "描述被测设备"],
  deviceIntro: [
    "Enter what the vendor's manual claims: the device is judged against it. An empty field keeps its default. ",
    "请按厂家说明书填写，测试将以此为判定依据。留空的项目使用默认值。",
  ],
  dropTable: ["You can also drop a register table (Excel or CSV) here.", "也可以把寄存器表（Excel 或 CSV）拖到此处。"],
  simulatedDevice: [
    "The simulator becomes whatever is described here, so the form may stay empty.",
    "模拟器按此处的描述运行，因此可以全部留空。",
  ],
  deviceFile: ["Device file", "设备文件"],
  newDevice: ["New (empty form)", "新建（空白）"],
  saveAndNext: ["Save and go on", "保存并继续"],
  moreKeys: ["More settings ({count})", "更多设置（{count} 项）"],
  default: ["default: {value}", "默认：{value}"],
  fromEnvironment: ["from the environment variable {name}", "取自环境变量 {name}"],
  addRow: ["+ Add a row", "+ 添加一行"],
  remove: ["Remove", "删除"],
  showRows: ["Show all {count} rows", "显示全部 {count} 行"],

  // Probe, import and analyze.
  output: ["Output", "输出"],
  working: ["Working…", "正在进行…"],
  workOut: ["Automatic", "自动识别"],
  probeButton: ["Probe the device…", "探测设备…"],
  probeTitle: ["Probe the device", "探测设备"],
  probeHelp: [
    "wirecheck asks the device what it has, and fills in the form. It only reads. Take any other master off the line first.",
    "wirecheck 向设备查询并自动填写表单，只读不写。请先断开总线上的其他主站。",
  ],
  probeAddress: ["Its address, if you know it", "设备地址（如已知）"],
  unknown: ["unknown: try all", "未知，逐个尝试"],
  badAddress: ["An address is a whole number from 0 to 255.", "地址应为 0 至 255 的整数。"],
  scanTime: ["Look for registers for up to", "查找寄存器的最长时间"],
  seconds: ["{count} seconds", "{count} 秒"],
  searchLine: [
    "Also search for the baud rate and the character format (up to ten minutes without the address)",
    "同时搜索波特率和字符格式（地址未知时最长约十分钟）",
  ],
  probeStart: ["Probe", "开始探测"],
  probeDone: [
    "The device was found, and the form is filled in. Check it against the manual: a short search can miss a range, and reading cannot show what is writable.",
    "已找到设备并填入表单。请对照说明书核对：查找时间短可能漏掉部分地址段，只读探测也无法得知哪些地址可写。",
  ],
  importButton: ["Import a register table…", "导入寄存器表…"],
  importTitle: ["Import a register table", "导入寄存器表"],
  base: ["Its first address is numbered", "表中地址的起始编号"],
  radix: ["Its addresses are in", "地址的进制"],
  decimal: ["decimal", "十进制"],
  hexadecimal: ["hexadecimal", "十六进制"],
  table: ["Rows that name no kind are", "未注明类别的行属于"],
  holding: ["holding registers", "保持寄存器"],
  input: ["input registers", "输入寄存器"],
  coils: ["coils", "线圈"],
  discrete: ["discrete inputs", "离散量输入"],
  importStart: ["Import", "导入"],
  importDone: [
    "The table is in the form. Check it, and enter the device's address.",
    "寄存器表已填入表单。请核对内容，并填写设备地址。",
  ],
  analyzeButton: ["Analyse a capture or a log…", "分析捕获文件或日志…"],
  analyzeTitle: ["Analyse a capture or a log", "分析捕获文件或日志"],
  analyzeHelp: [
    "The traffic in the file is judged by the protocol's rules. No device is touched.",
    "按协议的逐帧规则判定文件中的通信，不涉及任何设备。",
  ],
  protocol: ["Protocol", "协议"],
  chooseProtocol: ["Choose…", "请选择…"],
  needProtocol: ["Choose the protocol.", "请选择协议。"],
  useDevice: ["Judge it against the device as described in step 2", "以第 2 步描述的设备为判定依据"],
  analyzeStart: ["Analyse", "开始分析"],

  // Step 3.
  step3Title: ["Check, and start the run", "确认并开始测试"],
  mendStep: ["Go to step {step}", "返回第 {step} 步"],
  thisRun: ["This run", "本次测试"],
  suite: ["Suite", "测试套件"],
  connection: ["Connection", "连接"],
  device: ["Device", "被测设备"],
  undescribed: ["not described: the defaults hold", "未描述，使用默认值"],
  cases: ["Cases", "测试用例"],
  exampleMap: [
    "No registers are described, so an example map is assumed, and a real device will fail cases by it. Describe them in step 2.",
    "尚未描述任何寄存器，将按示例寄存器表测试，真实设备会因此出现不通过。请在第 2 步填写。",
  ],
  forReport: ["For the report (optional)", "报告信息（可不填）"],
  operator: ["Operator", "测试人员"],
  serial_number: ["Serial number", "序列号"],
  firmware: ["Firmware", "固件版本"],
  chooseCases: ["Run only some of the cases", "只执行部分用例"],
  onlyCases: ["Only these ids", "只执行这些用例（编号）"],
  skipCases: ["Leave out these ids", "排除这些用例（编号）"],
  allCases: ["Run all cases instead", "改为执行全部用例"],
  retrying: ["Only the cases that did not pass are selected.", "已选择上次未通过的用例。"],
  resuming: [
    "The run goes on where it ended, and as it was begun: without writes.",
    "将从中断处继续，设置须与上次相同：不允许写入。",
  ],
  resumingWithWrites: [
    "The run goes on where it ended, and as it was begun: allow its writes again.",
    "将从中断处继续，设置须与上次相同：请再次勾选允许写入。",
  ],
  noResults: ["The last run ended without results.", "上次测试未产生结果。"],
  writesTitle: ["Writes to the device", "对设备的写入"],
  simulatedWrites: ["Only the simulator is written to.", "只会写入模拟器。"],
  noWrites: [
    "None of these cases writes to the device. To test writing, mark in step 2 what is writable.",
    "所选用例均不写入设备。如需测试写入，请在第 2 步标明可写的内容。",
  ],
  allowWrites: ["Allow the cases that write to the device ({count}). ", "允许执行写入设备的用例（{count} 个）。"],
  theyChange: ["They may change:", "可能被改写的内容："],
  writesHelp: [
    "They put back what they can. Some send writes that the device ought to refuse or ignore. Tick only if it controls nothing that is in service; otherwise they are skipped.",
    "用例结束时会尽量恢复原值；部分用例会发送设备本应拒绝或忽略的写命令。请确认设备未控制任何在用设施后再勾选。不勾选则不执行这些用例。",
  ],
  writingCases: ["The cases that write", "会写入的用例"],
  start: ["Start the run", "开始测试"],
  running: ["Running", "正在测试"],
  keepsRunning: ["The run goes on if this tab is closed or reloaded.", "关闭或刷新本页面不会中断测试。"],
  progress: ["{done} of {planned} cases · {time}", "已完成 {done} / {planned} 个用例 · {time}"],
  verdicts: ["Verdicts", "判定结果"],
  traffic: ["Traffic", "通信报文"],
  frames: ["{count} in all; the latest are shown", "共 {count} 条，显示最近的部分"],
  stop: ["Stop", "停止"],
  stopRun: ["Stop the run", "停止测试"],
  stopping: [
    "Stopping: the running case is putting the device back as it was.",
    "正在停止：当前用例正在恢复设备原有状态。",
  ],
  abort: ["Stop without putting it back", "立即停止，不再恢复"],
  promptTitle: ["Please do this now", "请操作设备"],
  promptHelp: [
    "The run is waiting. This closes by itself once the case has no more need of it.",
    "测试正在等待。用例不再需要此操作时，本提示会自动关闭。",
  ],
  promptDone: ["I have done it", "已完成"],

  // Step 4.
  step4Title: ["Results", "测试结果"],
  whichRun: ["Run", "测试记录"],
  noRuns: [
    "The folder has no results yet. Run a suite, or drop a capture or a log here to analyse it.",
    "工作文件夹中还没有测试结果。请先执行测试，或把捕获文件、日志拖到此处进行分析。",
  ],
  toFirstStep: ["Go to step 1", "前往第 1 步"],
  "overall-pass": ["Every case that was run was seen to conform.", "已执行的用例全部符合要求。"],
  "overall-warn": [
    "Every requirement tested was met, but not every recommendation.",
    "已测试的强制性要求均符合，部分推荐性要求不符合。",
  ],
  "overall-fail": ["The device was seen not to conform.", "被测设备存在不符合项。"],
  "overall-inconclusive": [
    "Nothing failed, but this bench could not decide every case.",
    "未发现不符合项，但本测试台无法判定部分用例。",
  ],
  "overall-error": ["The test is incomplete. That says nothing of the device.", "测试未能完成，不能据此评价被测设备。"],
  "overall-skip": ["Nothing was tested.", "未执行任何用例。"],
  wasSimulated: ["This was the simulator, not a real device.", "测试对象是模拟器，并非真实设备。"],
  wasCaptured: ["Only the rules for every frame were judged.", "仅判定了逐帧规则。"],
  wasFiltered: ["Only some of the cases were selected.", "本次仅选择了部分用例。"],
  causes: ["Causes", "原因"],
  leftChanged: ["The device may be left changed.", "被测设备可能未恢复原状。"],
  resumePutsBack: ["Going on with this run puts it back first.", "继续本次测试时，会先将其恢复。"],
  wasCutShort: ["The run did not reach its end.", "测试中途结束。"],
  wasChanged: ["The run was resumed: {change}.", "测试曾中断后继续：{change}。"],
  unwritten: ["Not run, since writes were not allowed: {count}.", "因未允许写入，{count} 个用例未执行。"],
  reading: ["How the file was read", "文件的读取方式"],
  retry: ["Run the failed cases again ({count})", "重测未通过的用例（{count}）"],
  resume: ["Go on with this run", "继续本次测试"],
  show: ["Show", "筛选"],
  download: ["Download", "下载"],
  html: ["Report", "报告"],
  junit: ["JUnit", "JUnit"],
  json: ["JSON", "JSON"],
  pcap: ["Wireshark", "Wireshark"],
  viewReport: ["Open the report to print", "打开报告并打印"],
  compareWith: ["Compare with…", "与其他测试记录比较…"],
  comparison: ["Comparison", "比较结果"],
  endComparison: ["Back to the cases", "返回用例列表"],
  otherRun: ["The other run", "对比记录"],
  shownRun: ["This run", "本次"],
  unchanged: ["Cases with the same verdict: {count}", "结论相同的用例：{count} 个"],
  "diff-worse": ["Worse ({count})", "变差（{count}）"],
  "diff-better": ["Better ({count})", "改善（{count}）"],
  "diff-other": ["Other changes ({count})", "其他变化（{count}）"],
  "diff-absent": ["Not part of this run ({count})", "本次未包含（{count}）"],
  "diff-setup": ["Differences in the set-up ({count})", "测试条件的差异（{count}）"],
  "diff-times": ["Times that have changed ({count})", "发生变化的时间（{count}）"],
};

/**
 * The one of the two that is in the page's language.
 * @param {string} english
 * @param {string} chinese
 */
export function pick(english, chinese) {
  return document.documentElement.lang.startsWith("zh") ? chinese : english;
}

/**
 * @param {keyof typeof WORDS} id
 * @param {object} values for its `{arguments}`
 */
export function t(id, values = {}) {
  const [english, chinese] = WORDS[id];
  return pick(english, chinese).replace(/\{(\w+)\}/g, (_, name) => String(Reflect.get(values, name)));
}
