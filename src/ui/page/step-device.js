// Step 2: what the vendor claims of the device.

import { get, post } from "./api.js";
import { button, h, menu, plain } from "./dom.js";
import { entry, put } from "./form.js";
import { isBasic } from "./keys.js";
import { back, clearProblems, fileButton, heading, notice, placeProblem, screen } from "./parts.js";
import { shapesOf } from "./shapes.js";
import { chosenSuite, deviceForm, draft, openDevice, remember, saveDevice, show } from "./state.js";
import { openProbe, takeFile } from "./tools.js";
import { t } from "./words.js";

const PROBED = ["modbus-rtu", "modbus-ascii", "modbus-tcp", "sdi12"];

/**
 * The chosen suite. The form is emptied if it described another kind of device.
 * @returns {Promise<Suite>}
 */
export async function suiteOfDevice() {
  const suite = await chosenSuite();
  const kind = Object.keys(suite.schema?.properties ?? suite.defaults).join();
  if (draft.device.kind && draft.device.kind !== kind) remember({ device: { file: null, keys: {}, kind } });
  draft.device.kind = kind;
  return suite;
}

/** @param {Suite} suite */
export function takesTables(suite) {
  return "holding_registers" in suite.defaults;
}

/**
 * The other ways to fill the form.
 * @param {Suite} suite
 * @param {Choices} choices
 * @param {(error: unknown) => unknown} complain
 */
function sources(suite, { devices }, complain) {
  const open = (/** @type {string} */ file) => openDevice(file || null).then(() => show(), complain);
  const files = menu("device-file", [["", t("newDevice")], ...plain(devices)], draft.device.file ?? "", open);
  const protocol = suite.protocol ?? "";
  const canProbe = PROBED.includes(protocol) && !suite.deviceIsClient && draft.connection !== "simulator";
  return h(
    "div",
    { className: "toolbar" },
    h("label", { htmlFor: files.id }, t("deviceFile")),
    files,
    canProbe && button("probe", t("probeButton"), () => openProbe(protocol)),
    takesTables(suite) && fileButton("import", t("importButton"), (file) => takeFile("import", file)),
  );
}

export async function deviceStep() {
  const suite = await suiteOfDevice();
  /** @type {Choices} */
  const choices = await get("choices");
  if (!choices.devices.includes(draft.device.file ?? "")) draft.device.file = null;
  const { keys } = draft.device;
  const form = h("div", { id: "device-form", className: "card" });
  const complain = (/** @type {unknown} */ error) => placeProblem(error, form);
  let checks = 0;
  const check = async () => {
    const own = ++checks;
    const error = await post("device/check", deviceForm()).catch((refusal) => refusal);
    if (own !== checks || !form.isConnected) return;
    if (error) complain(error);
    else clearProblems();
  };
  form.addEventListener("focusout", ({ target, relatedTarget }) => {
    // A row is not wrong for being new, or half filled in.
    const row = relatedTarget instanceof Element && relatedTarget.closest("tr");
    const isInRow = row && target instanceof Element && row.contains(target);
    const isAdding = target instanceof Element && target.matches("button[id$='-add']");
    if (!isInRow && !isAdding) check();
  });
  const next = async () => {
    checks += 1;
    await saveDevice().then(
      () => show({ step: 3 }),
      (error) => complain(error)?.focus(),
    );
  };
  const fields = (/** @type {Shape[]} */ shapes) => {
    const drawn = (/** @type {Shape} */ shape) =>
      entry(shape, [shape.key], keys[shape.key], (value) => {
        put(keys, shape.key, value);
        remember();
      });
    const isTable = (/** @type {Shape} */ shape) => shape.kind === "table";
    return [
      h("div", { className: "fields" }, shapes.filter((shape) => !isTable(shape)).map(drawn)),
      h("div", { className: "fields tables" }, shapes.filter(isTable).map(drawn)),
    ];
  };
  const shapes = shapesOf(suite, keys);
  const isShown = (/** @type {Shape} */ shape) => !suite.schema || isBasic(shape) || shape.key in keys;
  const rest = shapes.filter((shape) => !isShown(shape));
  const more = h("details", {}, h("summary", { id: "more" }, t("moreKeys", { count: rest.length })), fields(rest));
  form.append(...fields(shapes.filter(isShown)), rest.length ? more : "");
  if (Object.keys(keys).length) check();
  const intro = h("p", { className: "intro" }, t("deviceIntro"), takesTables(suite) && t("dropTable"));
  return screen(
    [
      heading(t("step2Title"), sources(suite, choices, complain)),
      intro,
      draft.connection === "simulator" && notice(t("simulatedDevice")),
      form,
    ],
    back(),
    button("next", t("saveAndNext"), next, "primary"),
  );
}
