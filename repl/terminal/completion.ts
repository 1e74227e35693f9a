import { statSync } from "node:fs";
import type { Term } from "../../src/index";
import { namesInCode } from "../code/completion";
import { COMMANDS } from "../commands/table";
import { QUERY_WORDS, TOPICS } from "../commands/topics";
import { NOTATIONS } from "../display/notation";
import { escaped } from "../display/text";
import { EXPORT_OPTIONS } from "../files/export";
import { FORMATS, LOAD_OPTIONS } from "../files/load-options";
import { expandHome, namesIn } from "../files/paths";
import { showKey } from "../script/spelling";
import type { Session } from "../session";

/** The candidates, and the text before the cursor that each of them starts with. */
type Completion = [candidates: string[], typed: string];

/** The most candidates that are listed. */
const LISTED = 100;
/** The most nodes that are searched for heads, so that Tab answers at once in any store. */
const SEARCHED = 1_000_000;
const NAME_AT_END = /[?$]?[\p{L}\p{M}\p{N}_']*$/u;

const spaced = (word: string): string => `${word} `;

/** What Tab offers. */
export class Completer {
  private heads: { of: object; version: number; names: Set<string> } | undefined;

  constructor(private readonly session: Session) {}

  /** Completes `line`, the text before the cursor. `continued` tells that a statement began on an earlier line. */
  complete(line: string, continued: boolean): Completion {
    if (continued) return this.inTerm(line, true);
    const [, name, rest] = /^\s*(\S*)(?:\s+([^]*))?$/.exec(line)!;
    if (rest === undefined) return among([...COMMANDS.keys()].map(spaced), name);
    const completes = COMMANDS.get(name)?.completes ?? [];
    const word = /\S*$/.exec(rest)![0];
    if (typeof completes !== "string") return among(completes, word);
    if (completes === "file") return fileCompletion(rest, name);
    if (completes === "topic") return among([...COMMANDS.keys(), ...TOPICS.map(({ name }) => name)], word);
    if (completes === "view") return among(this.session.views.names(), word);
    if (name === "why" && /^[^:"]*\(/.test(rest)) return this.inTerm(rest, true);
    if (completes === "query" || !/^(?:[^\s:"]*|"[^"]*)$/.test(rest)) {
      if (completes !== "query" && !rest.includes(":")) return [[], word];
      return this.inTerm(rest, completes !== "key" || name === "why");
    }
    const keys = completes === "rule" ? this.session.rules.keys() : this.session.database.reader.keys();
    const spelt = Array.from(keys, rest.startsWith('"') ? (key) => JSON.stringify(key) : showKey);
    return among(name === "why" ? [...spelt, ...this.viewHeads()] : spelt, rest);
  }

  private inTerm(text: string, inQuery: boolean): Completion {
    const inCode = inQuery ? namesInCode(text, this.session.database.reader) : undefined;
    if (inCode) return among(...inCode);
    const glob = /\bfrom\s+"([^"]*)$/.exec(text)?.[1];
    if (glob !== undefined) return among(this.session.database.reader.keys(), glob);
    const word = NAME_AT_END.exec(text)![0];
    if (word.startsWith("?")) return among(text.slice(0, -word.length).match(/\?[\p{L}\p{M}\p{N}_']+/gu) ?? [], word);
    const heads = this.knownHeads();
    const words = inQuery && word !== "" && word !== text ? QUERY_WORDS : [];
    return among([...heads, ...(inQuery ? this.viewHeads() : []), ...words], word);
  }

  private viewHeads(): string[] {
    return this.session.views.names().map((name) => `${name}(`);
  }

  /** The heads in the store, each with its opening bracket. */
  private knownHeads(): Set<string> {
    const { reader, depth } = this.session.database;
    if (depth === 0 && this.heads?.of === reader && this.heads.version === reader.version) return this.heads.names;
    const names = new Set<string>();
    // Level by level, so that every root has its turn before the search ends.
    const terms = new Set<Term>(Array.from(reader.keys(), (key) => reader.get(key)!));
    for (const { kind, head, children } of terms) {
      if (head) names.add(head + (kind === "call" ? "(" : "{"));
      if (terms.size < SEARCHED)
        for (const child of children)
          if (child.head || child.kind === "list" || child.kind === "record") terms.add(child);
    }
    for (const name of names)
      if (!/^(?!(?:and|or|not)\()[\p{L}_][\p{L}\p{M}\p{N}_']*.$/u.test(name)) names.delete(name);
    this.heads = depth === 0 ? { of: reader, version: reader.version, names } : undefined;
    return names;
  }
}

function among(names: Iterable<string>, typed: string): Completion {
  const fitting = new Set<string>();
  for (const name of names)
    if (name.startsWith(typed) && escaped(name) === name && !name.includes("\n")) fitting.add(name);
  const sorted = [...fitting].sort();
  // The first and the last in order have the same common start as the whole list, and readline inserts that.
  return [sorted.length > LISTED ? [...sorted.slice(0, LISTED - 1), sorted.at(-1)!] : sorted, typed];
}

function fileCompletion(rest: string, command: string): Completion {
  const quoted = /(?:^|\s)["']([^"']*)$/.exec(rest)?.[1];
  const typed = quoted ?? /(?:\\ |\S)*$/.exec(rest)![0];
  if (/--format\s+\S*$/.test(rest)) return among(FORMATS, typed);
  if (/--notation\s+\S*$/.test(rest)) return among(NOTATIONS, typed);
  if (typed.startsWith("-")) {
    const options = command === ".load" ? LOAD_OPTIONS : command === ".export" ? EXPORT_OPTIONS : [];
    return among(
      options.map(({ name }) => spaced(name)),
      typed,
    );
  }
  const start = typed.slice(typed.lastIndexOf("/") + 1);
  const folder = expandHome(typed.slice(0, typed.length - start.length).replaceAll("\\ ", " ")) || "./";
  const spelt = (name: string): string => (quoted === undefined ? name.replaceAll(" ", "\\ ") : name);
  const names = namesIn(folder).filter((name) => spelt(name).startsWith(start) && (start !== "" || name[0] !== "."));
  return among(
    names.map((name) => spelt(name) + (isFolder(folder + name) ? "/" : "")),
    start,
  );
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
