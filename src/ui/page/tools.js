// The dialog in which `probe`, `import` and `analyze` are set up and watched.

import { get, post, upload } from "./api.js";
import { button, byId, dialog, field, fill, h, menu, plain, say, textBox, tick } from "./dom.js";
import { openDevice, saveDevice, suiteOfDevice } from "./device-file.js";
import { commandLine, flagged, messageOf, problem } from "./parts.js";
import { bench, chosenSuite, draft, remember, show, start } from "./state.js";
import { followed, instruct, refresh } from "./task.js";
import { t } from "./words.js";

/** @typedef {(key: string) => (value: string) => void} Setter */

const RANGE_KEYS = ["coils", "discrete_inputs", "holding_registers", "input_registers", "values", "unlisted"];
/** The flags that are seldom needed. Each has a box, since a command's advice may name it. */
const MORE = /** @type {const} */ ({
  probe: ["timeout"],
  import: ["sheet", "column"],
  analyze: ["channel", "enable", "sample-rate", "port", "latency", "role", "suite"],
});
/** The flags of `analyze` that take no value. */
const SWITCHES = /** @type {const} */ (["invert", "enable-low"]);
/** Those that take several values. */
const LISTS = ["column", "channel"];
const LAB_FIELDS = /** @type {const} */ (["operator", "serial_number", "firmware"]);

/**
 * @param {Tool} tool
 * @param {Setter} set
 */
function moreFields({ verb, options }, set) {
  const box = (/** @type {(typeof MORE)[ToolVerb][number]} */ flag) =>
    field(flagged(t(`flag-${flag}`), flag), textBox(`${verb}-${flag}`, options[flag] ?? "", set(flag), t("workOut")));
  const tickBox = (/** @type {(typeof SWITCHES)[number]} */ flag) =>
    tick(`${verb}-${flag}`, flagged(t(`flag-${flag}`), flag), !!options[flag], (on) => set(flag)(on ? "yes" : ""));
  const boxes = h("div", { className: "fields" }, MORE[verb].map(box), verb === "analyze" && SWITCHES.map(tickBox));
  return h("details", {}, h("summary", { id: "tool-more" }, t("moreFlags")), boxes);
}

/**
 * @param {Tool["options"]} options
 * @param {Setter} set
 */
function probeFields(options, set) {
  const isModbus = options.protocol !== "sdi12";
  const address = textBox("probe-address", options.address, set("address"), t("unknown"));
  /** @type {[string, string][]} */
  const times = ["3", "10", "30", "120"].map((count) => [count, t("seconds", { count })]);
  const seconds = menu("probe-seconds", times, options.seconds, set("seconds"));
  const search = (/** @type {boolean} */ checked) => set("search")(checked ? "yes" : "");
  return [
    h("p", {}, t("probeHelp")),
    isModbus &&
      h(
        "div",
        { className: "pair" },
        field(flagged(t("probeAddress"), "address"), address),
        field(flagged(t("scanTime"), "scan-time"), seconds),
      ),
    isModbus && draft.connection === "serial" && tick("probe-search", t("searchLine"), !!options.search, search),
  ];
}

/**
 * @param {Tool["options"]} options
 * @param {Setter} set
 */
function importFields(options, set) {
  /** @type {(key: "table" | "base" | "radix", values: [string, string][]) => Child} */
  const hint = (key, values) =>
    field(flagged(t(key), key), menu(`import-${key}`, [["", t("workOut")], ...values], options[key], set(key)));
  const tables = /** @type {const} */ (["holding", "input", "coils", "discrete"]);
  return h(
    "div",
    { className: "pair" },
    hint("base", plain(["0", "1", "40001"])),
    hint("radix", [
      ["10", t("decimal")],
      ["16", t("hexadecimal")],
    ]),
    hint(
      "table",
      tables.map((table) => [table, t(table)]),
    ),
    field(flagged(t("importSlave"), "slave"), textBox("import-slave", options.slave ?? "", set("slave"), t("workOut"))),
  );
}

/**
 * @param {Tool["options"]} options
 * @param {Setter} set
 */
function analyzeFields(options, set) {
  const protocols = plain(start.protocols.filter((name) => name !== "raw"));
  const protocol = menu("analyze-protocol", [["", t("workOut")], ...protocols], options.protocol, set("protocol"));
  const baud = textBox("analyze-baud", options.baud ?? "", set("baud"), t("workOut"));
  const frame = textBox("analyze-frame", options.frame ?? "", set("frame"), t("workOut"));
  const named = (/** @type {"protocol" | "baud" | "frame"} */ key, /** @type {HTMLElement} */ control) =>
    field(flagged(t(key), key), control);
  // A capture has fields of its own, since it may be of another sample than the last run.
  const lab = LAB_FIELDS.map((key) => field(t(key), textBox(`analyze-${key}`, options[key] ?? "", set(key))));
  const use = (/** @type {boolean} */ checked) => set("device")(checked ? "yes" : "");
  return [
    h("p", {}, t("analyzeHelp")),
    h("div", { className: "pair" }, named("protocol", protocol), named("baud", baud), named("frame", frame)),
    h("div", { className: "pair" }, lab),
    Object.keys(draft.device.keys).length > 0 &&
      tick("analyze-device", flagged(t("useDevice"), "device"), !!options.device, use),
  ];
}

const FIELDS = { probe: probeFields, import: importFields, analyze: analyzeFields };

/** @param {Tool} tool */
async function orderOf({ verb, file, options }) {
  const given = (/** @type {string} */ key) => options[key]?.normalize("NFKC").trim() || null;
  const listed = (/** @type {string} */ key) => given(key)?.split(/\s*,\s*/) ?? [];
  const more = Object.fromEntries(MORE[verb].map((flag) => [flag, LISTS.includes(flag) ? listed(flag) : given(flag)]));
  if (verb === "import") {
    return { ...more, file, table: given("table"), base: given("base"), radix: given("radix"), slave: given("slave") };
  }
  if (verb === "analyze") {
    if (options.device) await saveDevice();
    const device = options.device ? draft.device.file : null;
    const lab = Object.fromEntries(LAB_FIELDS.map((key) => [key, options[key] ?? ""]));
    const switches = Object.fromEntries(SWITCHES.map((flag) => [flag, Boolean(options[flag])]));
    const line = { baud: given("baud"), frame: given("frame"), ...switches };
    return { ...more, ...line, file, protocol: given("protocol"), device, lab };
  }
  const address = given("address") === null ? null : Number(given("address"));
  if (address !== null && !(Number.isInteger(address) && address >= 0 && address <= 255)) {
    throw new Error(t("badAddress"));
  }
  const { protocol, seconds } = options;
  return { ...more, suite: draft.suite, bench: bench(!options.search), protocol, address, seconds: Number(seconds) };
}

/** @param {Tool} tool */
async function begin(tool) {
  try {
    tool.task = await post(tool.verb, await orderOf(tool));
    remember();
    await refresh();
  } catch (error) {
    fill(byId("tool-output"), problem(error));
  }
}

/** @param {Tool} tool */
function taskOf(tool) {
  return followed.task?.id === tool.task ? followed.task : null;
}

function close() {
  remember({ tool: null });
  dialog("tool").close();
  return openNext();
}

/** What the dialog last showed of its task. */
let shown = "";

/** Brings the dialog's output and buttons up to date. */
export function updateTool() {
  const { tool } = draft;
  if (!tool || !dialog("tool").open) return;
  const task = taskOf(tool);
  const state = JSON.stringify([task?.id, task?.remarks, task?.end]);
  if (state === shown) return;
  shown = state;
  const isRunning = task !== null && !task.end;
  const isDone = Boolean(task?.end?.product);
  const lines = task?.remarks.map(({ text, isError }) => (isError ? problem(text) : h("p", {}, text))) ?? [];
  const remarks = h("div", { className: "remarks", role: "log", tabIndex: 0, "aria-label": t("output") }, lines);
  const done =
    isDone && tool.verb !== "analyze" && h("p", { className: "done", role: "status" }, t(`${tool.verb}Done`));
  const working = isRunning && h("p", { role: "status" }, t("working"));
  const isStopped = task?.end && !isDone && !task.remarks.some((remark) => remark.isError);
  fill(
    byId("tool-output"),
    lines.length > 0 && remarks,
    working,
    done,
    isStopped && problem(t("wasStopped")),
    task && commandLine(task.command),
  );
  if (!isDone) remarks.scrollTop = remarks.scrollHeight;
  byId("tool-fields").hidden = isRunning || isDone;
  const buttons = isRunning
    ? [button("tool-stop", t("stop"), () => instruct("stop"), "danger")]
    : isDone
      ? [button("tool-close", t("close"), close, "primary")]
      : [
          button("tool-cancel", t("cancel"), close),
          button("tool-start", t(`${tool.verb}Start`), () => begin(tool), "primary"),
        ];
  fill(byId("tool-buttons"), buttons);
  if (task) buttons.at(-1)?.focus();
}

/** Opens the dialog that the draft calls for. */
export function drawTool() {
  const { tool } = draft;
  const box = dialog("tool");
  if (!tool) return box.close();
  /** @type {Setter} */
  const set = (key) => (value) => {
    tool.options[key] = value;
    remember();
  };
  fill(
    box,
    h("h2", { id: "tool-title" }, t(`${tool.verb}Title`), tool.file && h("code", {}, tool.file)),
    h("div", { id: "tool-fields", className: "stack" }, FIELDS[tool.verb](tool.options, set), moreFields(tool, set)),
    h("div", { id: "tool-output", className: "stack" }),
    h("div", { id: "tool-buttons", className: "buttons" }),
  );
  // Escape is Stop while it runs, and otherwise closes it.
  box.oncancel = (event) => {
    event.preventDefault();
    if (taskOf(tool)?.end === null) instruct("stop");
    else close();
  };
  if (!box.open) box.showModal();
  shown = "";
  updateTool();
}

/** @param {string} protocol */
export function openProbe(protocol) {
  const address = protocol === "sdi12" ? "" : String(draft.device.keys.address ?? "");
  remember({ tool: { verb: "probe", file: "", options: { protocol, address, seconds: "10" }, task: null } });
  drawTool();
}

/** Opens the dialog for the next file that was dropped, unless one is open. A table is tried at once. */
export async function openNext() {
  const next = draft.tool ? undefined : draft.dropped.shift();
  if (!next) return;
  /** @type {Tool} */
  const tool = { ...next, options: {}, task: null };
  remember({ tool });
  const suite = await chosenSuite().catch(() => null);
  tool.options.protocol = start.protocols.find((name) => name === suite?.protocol && name !== "raw") ?? "";
  drawTool();
  if (tool.verb === "import") await begin(tool);
}

/**
 * Puts files into the folder. Each gets its dialog in turn.
 * @param {"import" | "analyze"} verb
 * @param {File[]} files
 */
export async function takeFiles(verb, files) {
  for (const file of files) {
    try {
      if (file.size > start.largestUpload) throw new Error(t("tooLarge", { limit: start.largestUpload >> 20 }));
      draft.dropped.push({ verb, file: await upload(file) });
      remember();
    } catch (error) {
      say(byId("alarm"), messageOf(error));
    }
  }
  await openNext();
}

/**
 * Puts what `probe` or `import` has written into the form. What they cannot know stays as it was typed.
 * @param {"probe" | "import"} verb
 * @param {string} product
 */
export async function adopt(verb, product) {
  await suiteOfDevice();
  const typed = Object.entries(draft.device.keys).filter(([key]) => !RANGE_KEYS.includes(key));
  await openDevice(verb === "probe" ? `${product}/device.yaml` : product);
  const { keys } = draft.device;
  Object.assign(keys, Object.fromEntries(typed.filter(([key]) => key === "name" || !(key in keys))));
  if (verb === "probe" && draft.connection !== "file") {
    /** @type {SavedRig} */
    const { links } = await get("links", { file: `${product}/rig.yaml` });
    const found = new URLSearchParams(links[0].url.split("?")[1]);
    const [link] = draft.links;
    Object.assign(link, {
      baud: found.get("baud") ?? link.baud,
      frame: found.get("frame") ?? link.frame,
      echo: links[0].echo,
    });
  }
  show();
}
