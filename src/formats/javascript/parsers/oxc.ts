// The parser for TypeScript and JSX. It is native, so only Node has this file.
/* eslint-disable @typescript-eslint/no-require-imports */
import { needsAcorn } from "./acorn-verdict";
import { mayNestDeeply } from "./nesting";
import { OXC, OXC_WITHOUT_TYPES } from "./oxc-dialect";
import {
  depthRefusal,
  type Language,
  type Node,
  type Range,
  type Refusal,
  type SourceType,
  syntaxRefusal,
  type Tree,
  withParentheses,
} from "./tree";

interface Options {
  readonly lang: Language;
  readonly sourceType: "unambiguous" | "commonjs" | "module";
  readonly astType: "js" | "ts";
  readonly preserveParens: boolean;
  readonly rawTransfer: boolean;
  readonly showSemanticErrors?: boolean;
}

/** What is used of the package. It is optional, so the project compiles without it. */
interface Library {
  rawTransferSupported(): boolean;
  parseSync(
    file: string,
    text: string,
    options: Options,
  ): { program: Node; comments: Range[]; errors: { severity: string; message: string; labels: { start: number }[] }[] };
}

/** The parser recurses, and a full native stack ends the process. It was seen to bear 3,000 levels. */
const SAFE_DEPTH = 1500;

/**
 * The name is a constant so that bundlers leave the package out. It finds its native part by its own path on the disk.
 */
const PACKAGE = "oxc-parser";

const DIALECTS = { js: OXC_WITHOUT_TYPES, ts: OXC };
const WITH_PARENTHESES = { js: withParentheses(OXC_WITHOUT_TYPES), ts: withParentheses(OXC) };

/** With "unambiguous", oxc takes source for a script unless it has a module's syntax. */
const sourceTypeFor = (types: readonly SourceType[]): Options["sourceType"] =>
  types.includes("script") ? "unambiguous" : "module";

let library: Library | undefined;
/** Whether trees can be read straight from the parser's memory, which is faster than by way of JSON. */
let hasRawTransfer = false;
/** For shorter text, such as a pattern, JSON is the quicker way: its reader is native, and so needs no warming up. */
const RAW_FROM_LENGTH = 1000;

/**
 * Parses source that is one of `types`. Where it may be either, it is a script unless it has a module's syntax.
 * The faults whose messages are `harmless` are passed over.
 */
export function parseWithOxc(
  text: string,
  lang: Language,
  types: readonly SourceType[],
  { harmless, concrete = false }: { harmless?: RegExp; concrete?: boolean },
): Tree | Refusal {
  const refusal = library ? undefined : load();
  if (refusal) return refusal;
  const sourceType = sourceTypeFor(types);
  const rawTransfer = hasRawTransfer && text.length >= RAW_FROM_LENGTH;
  const options: Options = { lang, sourceType, astType: "ts", preserveParens: concrete, rawTransfer };
  if (mayNestDeeply(text, SAFE_DEPTH) && endsProcess(text, options)) return depthRefusal(0);
  const first = attempt(text, options, harmless);
  if ("root" in first || sourceType === "module") return first;
  // As in Node, a script is the body of a function.
  const second = /'return'|new\.target/.test(first.reason)
    ? attempt(text, { ...options, sourceType: "commonjs" }, harmless)
    : first;
  return "root" in second || second.offset > first.offset ? second : first;
}

/** How much plain JavaScript is left to acorn, before it pays to load oxc. */
const WORTH_LOADING = 30_000;
let plainLength = 0;

/**
 * A quicker way to the tree that acorn gives for plain JavaScript. acorn has the last word on what is valid and on what
 * an error says, so there is no tree for source that has a fault, or that the two may judge differently.
 */
export function plainTreeByOxc(text: string, types: readonly SourceType[], concrete = false): Tree | undefined {
  if (text.length < RAW_FROM_LENGTH) return undefined;
  // Loading is tried only once, when the length passes the threshold, since the package may not be installed.
  if (!library && plainLength < WORTH_LOADING && (plainLength += text.length) >= WORTH_LOADING) load();
  if (!hasRawTransfer || mayNestDeeply(text, SAFE_DEPTH)) return undefined;
  const sourceType = sourceTypeFor(types);
  const parsed = attempt(
    text,
    { lang: "js", sourceType, astType: "js", preserveParens: concrete, rawTransfer: true, showSemanticErrors: true },
    undefined,
  );
  return "root" in parsed && !needsAcorn(parsed.root, types) ? parsed : undefined;
}

/** The package is an ES module, which Node can require and Jest cannot. So Node's own loader gets a second try. */
function requireLibrary(): Library {
  try {
    return require(PACKAGE);
  } catch (error) {
    try {
      return require("node:module").prototype.require.call(module, PACKAGE);
    } catch {
      throw error;
    }
  }
}

function load(): Refusal | undefined {
  try {
    library = requireLibrary();
    hasRawTransfer = library.rawTransferSupported();
    return undefined;
  } catch (error) {
    const missing = (error as { code?: unknown }).code === "MODULE_NOT_FOUND";
    return {
      code: "no-parser",
      reason: `TypeScript and JSX need the package oxc-parser, which ${missing ? "is not installed" : "does not load"}.`,
      offset: 0,
      hint: `run npm install oxc-parser; it needs Node 20.19, 22.12 or later`,
    };
  }
}

function attempt(text: string, options: Options, harmless: RegExp | undefined): Tree | Refusal {
  try {
    const result = library!.parseSync("source", text, options);
    const faults = result.errors.filter(({ severity, message }) => severity === "Error" && !harmless?.test(message));
    if (faults.length > 0) {
      // Only the first fault is reported, since the others may follow from it.
      const [{ message, labels }] = faults;
      return syntaxRefusal(message, labels[0]?.start ?? 0);
    }
    const sourceType = result.program.sourceType === "module" ? "module" : "script";
    const root = { ...result.program, sourceType, hashbang: null, start: 0, end: text.length };
    return options.preserveParens
      ? { root, dialect: WITH_PARENTHESES[options.astType], comments: result.comments }
      : { root, dialect: DIALECTS[options.astType] };
  } catch (error) {
    if (/call stack/.test(String(error))) return depthRefusal(0);
    if (!options.rawTransfer) throw error;
    // Raw transfer reserves gigabytes of address space, which a process may be denied.
    hasRawTransfer = false;
    return attempt(text, { ...options, rawTransfer: false }, harmless);
  }
}

/** Whether parsing this source crashes the parser. It is tried in another process. */
function endsProcess(text: string, options: Options): boolean {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const script = `const [, library, options] = process.argv;
    try { require(library).parseSync("source", fs.readFileSync(0, "utf8"), JSON.parse(options)); } catch {}`;
  const args = ["-e", script, require.resolve(PACKAGE), JSON.stringify(options)];
  const { status, signal } = spawnSync(process.execPath, args, { input: text, stdio: ["pipe", "ignore", "ignore"] });
  // On Windows a crash is no signal, but a status of its own.
  return signal !== null || (status ?? 0) > 255;
}
