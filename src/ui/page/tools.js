// The dialog in which `probe`, `import` and `analyze` are set up and watched.

import { get, post, upload } from "./api.js";
import { button, byId, dialog, field, fill, h, menu, plain, say, textBox, tick } from "./dom.js";
import { commandLine, messageOf, problem } from "./parts.js";
import { bench, chosenSuite, draft, openDevice, remember, saveDevice, show, start } from "./state.js";
import { followed, instruct, refresh } from "./task.js";
import { t } from "./words.js";

/** @typedef {(key: string) => (value: string) => void} Setter */

const RANGE_KEYS = ["coils", "discrete_inputs", "holding_registers", "input_registers", "values", "unlisted"];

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
    isModbus && h("div", { className: "pair" }, field(t("probeAddress"), address), field(t("scanTime"), seconds)),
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
    field(t(key), menu(`import-${key}`, [["", t("workOut")], ...values], options[key], set(key)));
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
    field(t("importSlave"), textBox("import-slave", options.slave ?? "", set("slave"), t("workOut"))),
  );
}

/**
 * @param {Tool["options"]} options
 * @param {Setter} set
 */
function analyzeFields(options, set) {
  const protocols = plain(start.protocols.filter((name) => name !== "raw"));
  const protocol = menu(
    "analyze-protocol",
    [["", t("chooseProtocol")], ...protocols],
    options.protocol,
    set("protocol"),
  );
  const baud = textBox("analyze-baud", options.baud ?? "", set("baud"), t("workOut"));
  const frame = textBox("analyze-frame", options.frame ?? "", set("frame"), t("workOut"));
  const use = (/** @type {boolean} */ checked) => set("device")(checked ? "yes" : "");
  return [
    h("p", {}, t("analyzeHelp")),
    h("div", { className: "pair" }, field(t("protocol"), protocol), field(t("baud"), baud), field(t("frame"), frame)),
    Object.keys(draft.device.keys).length > 0 && tick("analyze-device", t("useDevice"), !!options.device, use),
  ];
}

const FIELDS = { probe: probeFields, import: importFields, analyze: analyzeFields };

/** @param {Tool} tool */
async function orderOf({ verb, file, options }) {
  const given = (/** @type {string} */ key) => options[key]?.normalize("NFKC").trim() || null;
  if (verb === "import") {
    return { file, table: given("table"), base: given("base"), radix: given("radix"), slave: given("slave") };
  }
  if (verb === "analyze") {
    if (!options.protocol) throw new Error(t("needProtocol"));
    if (options.device) await saveDevice();
    const device = options.device ? draft.device.file : null;
    return { file, protocol: options.protocol, baud: given("baud"), frame: given("frame"), device, lab: draft.lab };
  }
  const address = given("address") === null ? null : Number(given("address"));
  if (address !== null && !(Number.isInteger(address) && address >= 0 && address <= 255)) {
    throw new Error(t("badAddress"));
  }
  const { protocol, seconds } = options;
  return { suite: draft.suite, bench: bench(!options.search), protocol, address, seconds: Number(seconds) };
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
  fill(byId("tool-output"), lines.length > 0 && remarks, working, done, task && commandLine(task.command));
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
    h("div", { id: "tool-fields", className: "stack" }, FIELDS[tool.verb](tool.options, set)),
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

/**
 * Puts a file into the folder, and opens the dialog for it. A table is tried at once.
 * @param {"import" | "analyze"} verb
 * @param {File} file
 */
export async function takeFile(verb, file) {
  try {
    if (file.size > start.largestUpload) throw new Error(t("tooLarge", { limit: start.largestUpload >> 20 }));
    const suite = await chosenSuite().catch(() => null);
    const protocol = start.protocols.find((name) => name === suite?.protocol && name !== "raw") ?? "";
    /** @type {Tool} */
    const tool = { verb, file: await upload(file), options: { protocol }, task: null };
    remember({ tool });
    drawTool();
    if (verb === "import") await begin(tool);
  } catch (error) {
    say(byId("alarm"), messageOf(error));
  }
}

/**
 * Puts what `probe` or `import` has written into the form. What they cannot know stays as it was typed.
 * @param {"probe" | "import"} verb
 * @param {string} product
 */
export async function adopt(verb, product) {
  const typed = Object.entries(draft.device.keys).filter(([key]) => !RANGE_KEYS.includes(key));
  await openDevice(verb === "probe" ? `${product}/device.yaml` : product);
  const { keys } = draft.device;
  Object.assign(keys, Object.fromEntries(typed.filter(([key]) => key === "name" || !(key in keys))));
  if (verb === "probe" && draft.connection !== "file") {
    const { baud, frame, echo } = await get("probed", { file: `${product}/rig.yaml` });
    const [link] = draft.links;
    Object.assign(link, { baud: baud ?? link.baud, frame: frame ?? link.frame, echo });
  }
  show();
}
