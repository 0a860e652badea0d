// Every word of the page, in English. `keys.js` has those of device files, and locales/zh the Chinese of both.

import { get } from "./api.js";

const ENGLISH = {
  // The frame.
  steps: "Steps",
  step1: "Connect",
  step2: "Device",
  step3: "Run",
  step4: "Results",
  folder: "Folder",
  next: "Next",
  back: "Back",
  close: "Close",
  cancel: "Cancel",
  command: "As a command",
  example: "like {example}",
  named: "{name}: {value}",
  andMore: "{count} more…",
  lost: "wirecheck does not answer. If it was closed, start `wirecheck ui` again and open the new address. Saved files are in the folder.",
  tooLarge: "The file is larger than the limit of {limit} MiB. The command line takes larger ones.",

  // Verdicts and directions, as the report has them.
  pass: "Pass",
  fail: "Fail",
  warn: "Warning",
  inconclusive: "Inconclusive",
  skip: "Skipped",
  error: "Error",
  all: "All",
  sent: "To device",
  received: "From device",

  // Step 1.
  step1Title: "Choose a suite, and connect the device",
  whichSuite: "What kind of device is it?",
  ownSuites: "Suites in the folder",
  builtInSuites: "Built-in suites",
  howConnected: "How is it connected?",
  serial: "Serial port",
  network: "Network",
  file: "Rig file",
  simulator: "Simulator",
  link: "Link “{name}”",
  port: "Port",
  choosePort: "Choose a port…",
  notConnected: "Not connected",
  needPort: "Choose the port that the device is on.",
  noPorts: "No serial port was found. Plug the adapter in and look again, or try the simulator.",
  lookAgain: "Look for ports again",
  baud: "Baud rate",
  frame: "Character format",
  frameHelp: "Data bits, parity (None, Even, Odd), stop bits",
  echo: "The adapter hears what it sends, as some two-wire RS-485 and SDI-12 adapters do",
  scheme: "Who connects",
  tcp: "TCP: we connect to the device",
  "tcp-listen": "TCP: the device connects to us",
  udp: "UDP: we send to the device",
  "udp-listen": "UDP: the device sends to us",
  rfc2217: "Serial server (RFC 2217)",
  address: "The device's address and port",
  ourAddress: "This computer's address and port",
  ourAddressHelp: "0.0.0.0 listens on every network card.",
  askMe: "Ask me when the device must be made to do something",
  askMeHelp: "For example: “{example}”. Otherwise such a case waits for the device to act by itself, or is skipped.",
  chooseFile: "Choose a file…",
  needRig: "Choose a rig file.",
  noRigs: "The folder has no rig file.",
  rigHelp: "A rig file describes a bench: its links, its prompts, and the programs that work the device.",
  simulatorHelp:
    "No device is needed. The suite runs against wirecheck's own model, which shows how a test goes and says nothing of a real device.",
  fault: "A fault to give it",
  noFault: "None: it conforms",
  faultHelp: "Choose one to see what a failure looks like.",

  // Step 2.
  step2Title: "Describe the device",
  deviceIntro:
    "Enter what the vendor's manual claims: the device is judged against it. An empty field keeps its default. ",
  dropTable: "You can also drop a register table (Excel or CSV) here.",
  simulatedDevice: "The simulator becomes whatever is described here, so the form may stay empty.",
  deviceFile: "Device file",
  newDevice: "New (empty form)",
  saveAndNext: "Save and go on",
  moreKeys: "More settings ({count})",
  default: "default: {value}",
  fromEnvironment: "from the environment variable {name}",
  addRow: "+ Add a row",
  remove: "Remove",
  showRows: "Show all {count} rows",

  // Probe, import and analyze.
  output: "Output",
  working: "Working…",
  workOut: "Automatic",
  probeButton: "Probe the device…",
  probeTitle: "Probe the device",
  probeHelp:
    "wirecheck asks the device what it has, and fills in the form. It only reads. Take any other master off the line first.",
  probeAddress: "Its address, if you know it",
  unknown: "unknown: try all",
  badAddress: "An address is a whole number from 0 to 255.",
  scanTime: "Look for registers for up to",
  seconds: "{count} seconds",
  searchLine: "Also search for the baud rate and the character format (up to ten minutes without the address)",
  probeStart: "Probe",
  probeDone:
    "The device was found, and the form is filled in. Check it against the manual: a short search can miss a range, and reading cannot show what is writable.",
  importButton: "Import a register table…",
  importTitle: "Import a register table",
  base: "Its first address is numbered",
  radix: "Its addresses are in",
  importSlave: "The slave to import",
  decimal: "decimal",
  hexadecimal: "hexadecimal",
  table: "Rows that name no kind are",
  holding: "holding registers",
  input: "input registers",
  coils: "coils",
  discrete: "discrete inputs",
  importStart: "Import",
  importDone: "The table is in the form. Check it, and enter the device's address.",
  analyzeButton: "Analyse a capture or a log…",
  analyzeTitle: "Analyse a capture or a log",
  analyzeHelp: "The traffic in the file is judged by the protocol's rules. No device is touched.",
  protocol: "Protocol",
  chooseProtocol: "Choose…",
  needProtocol: "Choose the protocol.",
  useDevice: "Judge it against the device as described in step 2",
  analyzeStart: "Analyse",

  // Step 3.
  step3Title: "Check, and start the run",
  mendStep: "Go to step {step}",
  thisRun: "This run",
  suite: "Suite",
  connection: "Connection",
  device: "Device",
  undescribed: "not described: the defaults hold",
  cases: "Cases",
  exampleMap:
    "No registers are described, so an example map is assumed, and a real device will fail cases by it. Describe them in step 2.",
  forReport: "For the report (optional)",
  operator: "Operator",
  serial_number: "Serial number",
  firmware: "Firmware",
  chooseCases: "Run only some of the cases",
  onlyCases: "Only these ids",
  skipCases: "Leave out these ids",
  allCases: "Run all cases instead",
  retrying: "Only the cases that did not pass are selected.",
  resuming: "The run goes on where it ended, and as it was begun: without writes.",
  resumingWithWrites: "The run goes on where it ended, and as it was begun: allow its writes again.",
  noResults: "The last run ended without results.",
  writesTitle: "Writes to the device",
  simulatedWrites: "Only the simulator is written to.",
  noWrites: "None of these cases writes to the device. To test writing, mark in step 2 what is writable.",
  allowWrites: "Allow the cases that write to the device ({count}). ",
  theyChange: "They may change:",
  writesHelp:
    "They put back what they can. Some send writes that the device ought to refuse or ignore. Tick only if it controls nothing that is in service; otherwise they are skipped.",
  writingCases: "The cases that write",
  start: "Start the run",
  running: "Running",
  keepsRunning: "The run goes on if this tab is closed or reloaded.",
  progress: "{done} of {planned} cases · {time}",
  verdicts: "Verdicts",
  traffic: "Traffic",
  frames: "{count} in all; the latest are shown",
  stop: "Stop",
  stopRun: "Stop the run",
  stopping: "Stopping: the running case is putting the device back as it was.",
  abort: "Stop without putting it back",
  promptTitle: "Please do this now",
  promptHelp: "The run is waiting. This closes by itself once the case has no more need of it.",
  promptDone: "I have done it",

  // Step 4.
  step4Title: "Results",
  whichRun: "Run",
  noRuns: "The folder has no results yet. Run a suite, or drop a capture or a log here to analyse it.",
  toFirstStep: "Go to step 1",
  "overall-pass": "Every case that was run was seen to conform.",
  "overall-warn": "Every requirement tested was met, but not every recommendation.",
  "overall-fail": "The device was seen not to conform.",
  "overall-inconclusive": "Nothing failed, but this bench could not decide every case.",
  "overall-error": "The test is incomplete. That says nothing of the device.",
  "overall-skip": "Nothing was tested.",
  wasSimulated: "This was the simulator, not a real device.",
  wasCaptured: "Only the rules for every frame were judged.",
  wasFiltered: "Only some of the cases were selected.",
  causes: "Causes",
  leftChanged: "The device may be left changed.",
  resumePutsBack: "Going on with this run puts it back first.",
  wasCutShort: "The run did not reach its end.",
  wasChanged: "The run was resumed: {change}.",
  unwritten: "Not run, since writes were not allowed: {count}.",
  testedInPart: "Clauses tested only in part: {count}. The report says what is left out.",
  reading: "How the file was read",
  retry: "Run the failed cases again ({count})",
  resume: "Go on with this run",
  show: "Show",
  download: "Download",
  html: "Report",
  junit: "JUnit",
  json: "JSON",
  pcap: "Wireshark",
  viewReport: "Open the report to print",
  compareWith: "Compare with…",
  comparison: "Comparison",
  endComparison: "Back to the cases",
  otherRun: "The other run",
  shownRun: "This run",
  unchanged: "Cases with the same verdict: {count}",
  "diff-worse": "Worse ({count})",
  "diff-better": "Better ({count})",
  "diff-other": "Other changes ({count})",
  "diff-absent": "Not part of this run ({count})",
  "diff-setup": "Differences in the set-up ({count})",
  "diff-times": "Times that have changed ({count})",
};

/** @type {Map<string, string>} */
const CATALOGUE = new Map(Object.entries(await get("words")));

/**
 * An entry for these words in this context goes before one for the words alone.
 * @param {string} english
 * @param {string} context
 */
export function chineseOf(english, context) {
  return CATALOGUE.get(`${english} [${context}]`) ?? CATALOGUE.get(english);
}

/** @type {Record<string, [english: string, chinese: string | undefined]>} */
export const WORDS = Object.fromEntries(
  Object.entries(ENGLISH).map(([id, english]) => [id, [english, chineseOf(english, id)]]),
);

/**
 * The one of the two that is in the page's language.
 * @param {string} english
 * @param {string | undefined} chinese
 */
export function pick(english, chinese) {
  return document.documentElement.lang.startsWith("zh") ? (chinese ?? english) : english;
}

/**
 * @param {keyof typeof ENGLISH} id
 * @param {object} values for its `{arguments}`
 */
export function t(id, values = {}) {
  const [english, chinese] = WORDS[id];
  return pick(english, chinese).replace(/\{(\w+)\}/g, (_, name) => String(Reflect.get(values, name)));
}
