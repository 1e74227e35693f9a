import { LivedagError, quote, type Spot } from "../dag/error";
import { normalName } from "../dag/label";
import type { Term } from "../dag/term";
import { print } from "../dag/text/printer";
import { readQuoted } from "../dag/text/quoted";
import { quoteKey } from "./escapes";
import { warnOfFormula } from "./notations/formula-warnings";
import { otherNotation, readFormula } from "./notations/read-formula";
import type { Writer } from "./output";
import type { Findings, Found, Source } from "./source";
import { ruinedCell } from "./spreadsheet";

const BARE = String.raw`[\p{L}\p{M}\p{Nd}_./-]+`;
let patterns: { keyed: RegExp; bare: RegExp } | undefined;
/** Unicode classes take long to compile, so these wait until they are needed. */
const keyPatterns = (): NonNullable<typeof patterns> =>
  (patterns ??= { keyed: new RegExp(String.raw`(${BARE})\s*:`, "uy"), bare: new RegExp(`^${BARE}$`, "u") });

/** Reads a root from each line: `term` or `key: term`. */
export function readLines(source: Source): Findings {
  return eachLine(source, (at) => {
    const [key, offset] = keyAt(at) ?? [at.line!, at.offset];
    const term = termAt(source, { ...at, offset });
    if (typeof key === "string" && /^\s*\d+:\d+\s*$/.test(at.text)) {
      const reason = `${at.text.trim()} is read as the key ${key} and the term ${print(term)}.`;
      source.warnings.add("taken-for-key", reason, "a ratio is written with /; after a key, put a space", () => at);
    }
    return { key, term };
  });
}

/** Reads a script that holds only `put` statements, one to a line. */
export function readScript(source: Source): Findings {
  return eachLine(source, (at) => {
    const put = /^put\s+/.exec(at.text.slice(at.offset));
    const keyed = put && keyAt({ ...at, offset: at.offset + put[0].length });
    if (keyed) return { key: keyed[0], term: termAt(source, { ...at, offset: keyed[1] }) };
    const hint = "a script is run by livedag FILE.dag, or in the shell by .read FILE.dag";
    throw new LivedagError("syntax", "Only statements of the form put KEY: TERM can be loaded as data.", { at, hint });
  });
}

function* eachLine(source: Source, readLine: (at: Spot) => Omit<Found, "offset">): Findings {
  for (const offset of source.filledLines()) {
    const at = source.spot(offset);
    if (source.text[offset] !== "#") {
      yield source.attempt(offset, () => ({ ...readLine(at), offset }));
    } else {
      const ruined = ruinedCell(at);
      if (ruined) yield ruined;
      else warnOfLine(source, at);
    }
  }
}

function termAt(source: Source, at: Spot): Term {
  let term: Term;
  try {
    term = readFormula(at, "livedag", source.brackets);
  } catch (error) {
    throw ruinedCell(at) ?? (otherNotation(at) ? undefined : looseKey(at)) ?? error;
  }
  warnOfLine(source, at);
  return term;
}

function warnOfLine(source: Source, at: Spot): void {
  warnOfFormula(source, at.text.slice(at.offset), (offset) => ({ ...at, offset: at.offset + offset }));
}

function looseKey(at: Spot): LivedagError | undefined {
  const key = /^[^:"`#{]+(?=:(?!=))/.exec(at.text.slice(at.offset))?.[0].trim();
  if (!key || at.text.slice(0, at.offset).trim() !== "") return undefined;
  const hint = key.length <= 60 ? `put it in quotes, as in ${quote(key)}: …` : "put it in quotes";
  return new LivedagError("syntax", "A bare key holds only letters, digits and _ . / -.", { at, hint });
}

/** The key at `at` and the offset after its colon, if there is one. */
function keyAt(at: Spot): [key: string, end: number] | undefined {
  const { text, offset } = at;
  if (!text.includes(":")) return undefined;
  if (text[offset] === '"') {
    const [, end] = readQuoted(at);
    const colon = /^\s*:/.exec(text.slice(end));
    // Accents are composed before escapes are read, so that an escape can still spell any key.
    const literal = { ...at, text: normalName(text.slice(offset, end)), offset: 0 };
    return colon ? [readQuoted(literal)[0], end + colon[0].length] : undefined;
  }
  const { keyed } = keyPatterns();
  keyed.lastIndex = offset;
  const bare = keyed.exec(text);
  return bare ? [normalName(bare[1]), keyed.lastIndex] : undefined;
}

function showKey(key: string): string {
  return normalName(key) === key && keyPatterns().bare.test(key) ? key : quoteKey(key);
}

/** Writes each root as a line `key: term`, after `lead`. */
export function lineWriter(lead: string): Writer {
  return { root: (output, key, term) => output.write(`${lead}${showKey(key)}: ${print(term)}\n`) };
}
