import type { Term } from "../../src/index";
import { namesInCode } from "../code/completion";
import { COMMANDS } from "../commands/table";
import { PATH_SOURCES, QUERY_WORDS, TOPICS } from "../commands/topics";
import { NOTATIONS } from "../display/notation";
import { escaped } from "../display/text";
import { EXPORT_FORMATS } from "../export/formats";
import { EXPORT_OPTIONS } from "../files/export";
import { FORMATS, LOAD_OPTIONS } from "../load-options";
import { statsOf } from "../disk/file-state";
import { expandHome, namesIn } from "../disk/paths";
import { showKey } from "../script/spelling";
import type { Session } from "../session";

/** The candidates, and the text before the cursor that each of them starts with. */
type Completion = [candidates: string[], typed: string];

/** The most candidates that are listed. */
const LISTED = 100;
/** The most nodes that are searched for heads, so that Tab answers at once in any store. */
const SEARCHED = 1_000_000;
/** The most records whose fields are read, besides the first of each head. */
const SEARCHED_RECORDS = 20_000;
const PLAIN_NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_']*$/u;
const NAME_AT_END = /[?$]?[\p{L}\p{M}\p{N}_']*$/u;

const spaced = (word: string): string => `${word} `;
const writers = (): string[] => [...COMMANDS.values()].filter(({ writes }) => writes).map(({ name }) => spaced(name));

/** The names in the store. */
interface Names {
  /** Each with its opening bracket. */
  readonly heads: Set<string>;
  /** By the head of their records, each with its colon. Those of all records are under "". */
  readonly fields: Map<string, Set<string>>;
}

/** What Tab offers. */
export class Completer {
  private cached: { of: object; version: number; names: Names } | undefined;

  constructor(private readonly session: Session) {}

  /** Completes `line`, which is all of the statement before the cursor. */
  complete(line: string): Completion {
    const [, name, rest] = /^\s*(\S*)(?:\s+([^]*))?$/.exec(line)!;
    if (rest === undefined) return among([...COMMANDS.keys()].map(spaced), name);
    const { definitions, database } = this.session;
    const completes = COMMANDS.get(name)?.completes ?? [];
    const word = /\S*$/.exec(rest)![0];
    if (typeof completes !== "string") return among(completes, word);
    if (completes === "file") return fileCompletion(rest, name);
    if (completes === "statement") return /\s/.test(rest) ? this.complete(rest) : among(writers(), rest);
    if (completes === "export") return this.inExport(rest);
    if (completes === "head")
      return among(
        Array.from(this.knownNames().heads, (head) => head.slice(0, -1)),
        word,
      );
    if (completes === "parameter")
      return rest.includes(":") ? this.inTerm(rest, false) : among(Object.keys(this.session.parameters), word);
    if (completes === "topic") return among([...COMMANDS.keys(), ...TOPICS.map(({ name }) => name)], word);
    if (completes === "view") return among(definitions.names("view"), word);
    const checks = name === "watch" ? definitions.names("check") : [];
    if (checks.length > 0 && /^check\s+\S*$/.test(rest)) return among(checks.map(showKey), word);
    if (checks.length > 0 && "check".startsWith(rest)) return among(["check", ...this.inTerm(rest, true)[0]], word);
    if (name === "why" && /^[^:"]*\(/.test(rest)) return this.inTerm(rest, true);
    if (completes === "query" || !/^(?:[^\s:"]*|"[^"]*)$/.test(rest)) {
      if (completes !== "query" && !rest.includes(":")) return [[], word];
      return this.inTerm(rest, completes !== "key" || name === "why");
    }
    const keys = completes === "key" ? database.reader.keys() : definitions.names(completes);
    const spelt = Array.from(keys, rest.startsWith('"') ? (key) => JSON.stringify(key) : showKey);
    return among(name === "why" ? [...spelt, ...this.viewHeads()] : spelt, rest);
  }

  private inExport(rest: string): Completion {
    const [, query] = /^"(?:\\.|[^"\\])*"[^:]*:\s*([^]*)$/.exec(rest) ?? [];
    if (query !== undefined) return this.inTerm(query, true);
    const [, as, typed] = /^"[^"]*"\s+(as\s+)?(\w*)$/.exec(rest) ?? [];
    if (typed !== undefined) return among(as ? EXPORT_FORMATS : ["as "], typed);
    return /^"[^"]*$/.test(rest) ? fileCompletion(rest, "export") : among(['"'], rest);
  }

  private inTerm(text: string, inQuery: boolean): Completion {
    const inCode = inQuery ? namesInCode(text, this.session.database.reader) : undefined;
    if (inCode) return among(...inCode);
    const glob = /\bfrom\s+"([^"]*)$/.exec(text)?.[1];
    if (glob !== undefined) return among(this.session.database.reader.keys(), glob);
    const word = NAME_AT_END.exec(text)![0];
    if (word.startsWith("$"))
      return among(
        Object.keys(this.session.parameters).map((name) => `$${name}`),
        word,
      );
    if (word.startsWith("?")) return among(text.slice(0, -word.length).match(/\?[\p{L}\p{M}\p{N}_']+/gu) ?? [], word);
    if (inQuery && /\)\s*along\s+$/.test(text.slice(0, text.length - word.length)))
      return among(this.session.definitions.names("view"), word);
    const { heads, fields } = this.knownNames();
    const owner = inQuery ? recordAtDot(text.slice(0, text.length - word.length)) : undefined;
    if (owner !== undefined)
      return among(
        Array.from(fields.get(owner) ?? fields.get("")!, (field) => field.slice(0, -2)),
        word,
      );
    const record = recordAtField(text.slice(0, text.length - word.length));
    if (record !== undefined) return among(fields.get(record) ?? fields.get("")!, word);
    const words = inQuery && word !== "" && word !== text ? QUERY_WORDS : [];
    const sources = inQuery && word !== "" ? PATH_SOURCES.map((name) => `${name}(`) : [];
    return among([...heads, ...(inQuery ? this.viewHeads() : []), ...sources, ...words], word);
  }

  private viewHeads(): string[] {
    return this.session.definitions.names("view").map((name) => `${name}(`);
  }

  private knownNames(): Names {
    const { reader, depth } = this.session.database;
    if (depth === 0 && this.cached?.of === reader && this.cached.version === reader.version) return this.cached.names;
    const heads = new Set<string>();
    const fields = new Map([["", new Set<string>()]]);
    // Level by level, so that every root has its turn before the search ends.
    const terms = new Set<Term>(Array.from(reader.keys(), (key) => reader.get(key)!));
    let records = 0;
    for (const term of terms) {
      const { kind, head = "", children } = term;
      if (head) heads.add(head + (kind === "call" ? "(" : "{"));
      if (kind === "record" && (!fields.has(head) || records++ < SEARCHED_RECORDS)) {
        if (!fields.has(head)) fields.set(head, new Set());
        for (const name of term.fields!.keys())
          if (PLAIN_NAME.test(name)) for (const owner of [head, ""]) fields.get(owner)!.add(`${name}: `);
      }
      if (terms.size < SEARCHED)
        for (const child of children)
          if (child.head || child.kind === "list" || child.kind === "record") terms.add(child);
    }
    for (const name of heads)
      if (!PLAIN_NAME.test(name.slice(0, -1)) || /^(?:and|or|not)\(/.test(name)) heads.delete(name);
    const names = { heads, fields };
    this.cached = depth === 0 ? { of: reader, version: reader.version, names } : undefined;
    return names;
  }
}

/** If `text` ends in a slot and a dot: the head that `@` has given that slot, or "" if none is known. */
function recordAtDot(text: string): string | undefined {
  const [, slot, deeper] = /\?([\p{L}\p{M}\p{N}_']+)((?:\.[\p{L}\p{M}\p{N}_']+)*)\.$/u.exec(text) ?? [];
  if (slot === undefined) return undefined;
  return (!deeper && new RegExp(String.raw`\?${slot}\s*@\s*([\p{L}\p{M}\p{N}_']+)\s*\{`, "u").exec(text)?.[1]) || "";
}

/** If a field's name is due after `text`: the head of its record, or "" if it has none. */
function recordAtField(text: string): string | undefined {
  if (!/[{,]\s*$/.test(text)) return undefined;
  const open: (string | undefined)[] = [];
  for (const { 1: head, 2: bracket } of text.matchAll(/"(?:\\.|[^"\\])*"|([\p{L}\p{M}\p{N}_']*)([()[\]{}])/gu)) {
    if (bracket === undefined) continue;
    if ("([{".includes(bracket)) open.push(bracket === "{" ? head : undefined);
    else open.pop();
  }
  return open.at(-1);
}

function among(names: Iterable<string>, typed: string): Completion {
  const fitting = new Set<string>();
  for (const name of names)
    if (name.startsWith(typed) && escaped(name) === name && !name.includes("\n")) fitting.add(name);
  const sorted = [...fitting].sort();
  // The first and the last in order have the same common start as the whole list, and the prompt inserts that.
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
    names.map((name) => spelt(name) + (statsOf(folder + name)?.isDirectory() ? "/" : "")),
    start,
  );
}
