// What the server sends, and what the page keeps.

type Language = "en" | "zh";
type Verdict = "pass" | "fail" | "warn" | "inconclusive" | "skip" | "error";
type Json = null | boolean | number | string | Json[] | Keys;
type Keys = { [key: string]: Json };
type Child = Node | string | false | null | undefined | Child[];
/** The keys and row numbers that lead to a field. */
type Path = string[];

interface Start {
  version: string;
  language: Language;
  folder: string;
  largestUpload: number;
  protocols: string[];
  draft: Draft | null;
}

interface Choices {
  suites: { name: string; title: string; isBuiltIn: boolean }[];
  ports: { path: string; adapter: string | null }[];
  rigs: string[];
  devices: string[];
}

interface Schema {
  $ref?: string;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  type?: string | string[];
  enum?: Json[];
  const?: Json;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  description?: string;
  default?: Json;
  definitions?: Record<string, Schema>;
}

/** A field of the device form, with the schema's references followed. */
interface Shape {
  kind: "text" | "number" | "time" | "flag" | "choice" | "list" | "table" | "group" | "any";
  key: string;
  /** The names under which its words may stand, the most specific first. */
  owners: string[];
  description: string;
  fallback: Json | undefined;
  isRequired: boolean;
  options: string[];
  /** The columns of a table, the fields of a group, or the one item of a list. */
  inner: Shape[];
}

type Scheme = "serial" | "rfc2217" | "tcp" | "tcp-listen" | "udp" | "udp-listen";

interface Suite {
  protocol: string | null;
  deviceIsClient: boolean;
  model: string | null;
  schema: Schema | null;
  defaults: Keys;
  links: { name: string; scheme: Scheme; baud: string | null; frame: string | null }[];
  actions: string[];
  faults: string[];
}

type Connection = "serial" | "network" | "file" | "simulator";

interface LinkDraft {
  name: string;
  port: string;
  scheme: Scheme;
  address: string;
  baud: string;
  frame: string;
  echo: boolean;
}

type ToolVerb = "probe" | "import" | "analyze";

/** The dialog of a command other than `run`. */
interface Tool {
  verb: ToolVerb;
  file: string;
  options: Record<string, string>;
  /** The task that it has started. */
  task: number | null;
}

/** All that has been chosen and typed. The server holds it while the tab is closed. */
interface Draft {
  language: Language;
  step: number;
  suite: string;
  connection: Connection;
  links: LinkDraft[];
  /** The suite's own links, from which those were made. */
  linksOf: string;
  prompts: boolean;
  rig: string;
  fault: string;
  device: { file: string | null; keys: Keys; kind: string };
  only: string;
  skip: string;
  lab: Record<string, string>;
  resume: { file: string; allowWrites: boolean } | null;
  /** The results whose failures `only` selects. */
  retryOf: string | null;
  result: string;
  caseIndex: number | null;
  filter: Verdict | "all";
  compareWith: string;
  tool: Tool | null;
  /** The last task whose end the page has acted on. */
  handled: number;
}

interface Titled {
  id: string;
  title: string;
}

interface Preview {
  command: string;
  bench: string;
  device: string;
  isSimulated: boolean;
  settings: Keys;
  cases: Titled[];
  writing: Titled[];
}

interface Row extends Titled {
  index: number;
  clause: string;
  verdict: Verdict;
  reason: string;
  skipCause: string | null;
  section: string | null;
}

interface Frame {
  seconds: number;
  direction: "sent" | "received";
  link: string;
  shown: string;
}

interface Task {
  id: number;
  verb: "run" | ToolVerb;
  command: string;
  seconds: number;
  planned: number;
  verdicts: number;
  /** Those that the page did not have. */
  rows: Row[];
  relayed: number;
  onTheLine: number;
  frames: Frame[];
  prompt: { number: number; text: string; arguments: Record<string, string> } | null;
  remarks: { text: string; isError: boolean }[];
  isStopping: boolean;
  end: { code: number | null; product: string | null } | null;
}

type Instruction = "stop" | "abort" | { confirm: number };

interface Summary {
  file: string;
  started: string;
  suite: string;
  title: string;
  device: string;
  counts: Record<Verdict, number>;
  verdict: Verdict;
}

interface Result {
  summary: Summary;
  rows: Row[];
  options: { only: string[]; skip: string[]; allow_writes: boolean; fault: string | null };
  isSimulated: boolean;
  reading: string | null;
  setup: { suiteFile: string | null; deviceFile: string | null; rigFile: string | null; url: string | null } | null;
  changes: string[];
  causes: { index: number; verdict: Verdict; summary: string; clause: string; extent: string }[];
  clausesTestedInPart: number;
  unrestored: string[];
  canBeResumed: boolean;
  command: string;
}

interface Change<T> {
  name: string;
  old: T | null;
  new: T | null;
}

interface Diff {
  cases: Record<"worse" | "better" | "other", (Change<Verdict> & { reason: string })[]>;
  unchanged: number;
  setup: Change<string>[];
  times: (Change<string> & { measurement: string })[];
  titles: Record<string, string>;
  command: string;
}
