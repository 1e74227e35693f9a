// A `.tex` file: each displayed formula is a root, and so is each row of an alignment.
import { LivedagError, type Spot } from "../../../dag/error";
import { normalName } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Writer } from "../../output";
import type { Findings, Source } from "../../source";
import { warnOfFormula } from "../formula-warnings";
import { ALIGNMENTS } from "./commands";
import { tokensOf } from "./lexer/lexer";
import { Cursor, define, DEFINERS, type Macro } from "./lexer/macros";
import { CHAIN_BREAK, joinRows } from "./lexer/rows";
import { LatexToken } from "./lexer/token";
import { readRow } from "./reader/reader";
import { LatexPrinter } from "./writer/writer";

/** Comments and verbatim text. An escaped character is matched too, so that `\%` starts no comment. */
const NOT_MATHEMATICS =
  /%.*|\\verb\*?([^\s*a-z]).*?(?:\1|$)|\\begin\{(verbatim\*?|lstlisting|minted|comment)\}|\\iffalse\b|\\[^]/gim;

/** The body of a displayed formula. */
interface Display {
  readonly environment: string;
  readonly start: number;
  readonly end: number;
}

/** Reads the roots of a document. A key is a `\label`, or else the line on which the formula starts. */
export function* readDocument(source: Source, stem: string): Findings {
  const text = withoutComments(source.text);
  const macros = new Map<string, Macro>();
  let [lastLine, onLine, displays] = [0, 0, 0];
  for (const display of displaysIn(source, text, macros)) {
    displays++;
    if (display instanceof LivedagError) return yield display;
    const { line, offset: column } = source.spot(display.start);
    const base = display.start - column;
    const at: Spot = { file: source.file, text: text.slice(base, display.end), offset: column, line };
    const place = (offset: number): Spot => source.spot(base + offset);
    let above: Term | undefined;
    for (const { tokens, chained, from, to } of rowsOf(at, display.environment, macros)) {
      const offset = base + tokens[0].start;
      const label = /\\label\s*\{([^{}]*)\}/.exec(at.text.slice(from, to))?.[1].trim();
      const row = source.lineAt(offset);
      [lastLine, onLine] = [row, (row === lastLine ? onLine : 0) + (label ? 0 : 1)];
      const key = label ? normalName(label) : onLine > 1 ? `${stem}/${row}.${onLine}` : row;
      const left = chained ? rightSide(above) : undefined;
      const found = source.attempt(offset, () => ({ key, offset, term: readRow(at, tokens, left, place) }));
      above = found instanceof LivedagError ? undefined : found.term;

      if (above)
        warnOfFormula({ warnings: source.warnings, notation: "latex" }, at.text.slice(from, to), (index) =>
          place(from + index),
        );
      yield found;
    }
  }
  if (displays === 0 && text.trim() !== "") {
    const hint = "if it has a formula on each line, give --format lines --notation latex";
    source.warn(0, "no-displays", "This file has no displayed formula, and inline ones are not loaded.", hint);
  }
}

/** Writes a document that has each root as an equation, with its key as the label. */
export function documentWriter(): Writer {
  return {
    start: "\\documentclass{article}\n\\usepackage{amsmath,amssymb}\n\\begin{document}\n",
    end: "\\end{document}\n",
    root(output, key, term) {
      if (/[\\{}%#~\p{C}]|^\s|\s$|^$/u.test(key)) {
        const hint = "the format csv with --notation latex holds every key";
        throw new LivedagError("cannot-hold", "Its key cannot be a \\label.", { hint });
      }
      output.write(`\\begin{equation}\\label{${key}}\n  ${new LatexPrinter().print(term)}\n\\end{equation}\n`);
    },
  };
}

/** `text` with spaces for what is not typeset as mathematics, so that all else keeps its place. */
function withoutComments(text: string): string {
  let [kept, done] = ["", 0];
  const pattern = new RegExp(NOT_MATHEMATICS);
  for (let found; (found = pattern.exec(text));) {
    const [whole, , environment] = found;
    if (whole[0] === "\\" && whole.length === 2) continue;
    const closer = environment ? `\\end{${environment}}` : whole === "\\iffalse" ? "\\fi" : "";
    const end = text.indexOf(closer, pattern.lastIndex);
    pattern.lastIndex = end < 0 ? text.length : end + closer.length;
    kept += text.slice(done, found.index) + text.slice(found.index, pattern.lastIndex).replace(/[^\n]/g, " ");
    done = pattern.lastIndex;
  }
  return kept + text.slice(done);
}

/** Finds the displays, and on the way notes the definitions in `macros`. */
function* displaysIn(source: Source, text: string, macros: Map<string, Macro>): Generator<Display | LivedagError> {
  const next = /\\(?:begin|end)\s*\{[^{}]{0,40}\}|\\[A-Za-z]+|\\[^]|\$/g;
  let open: { environment: string; closer: string; opener: number; start: number } | undefined;
  let inline = false;
  for (let found; (found = next.exec(text));) {
    const name = found[0].slice(1);
    // Many define \be and \ee as short for the two ends of an environment.
    let command = (macros.get(name)?.body ?? found[0]).replace(/\s/g, "");
    if (found[0] === "$" && !inline && text[next.lastIndex] === "$")
      [command, next.lastIndex] = ["$$", next.lastIndex + 1];
    if (open) {
      if (command === open.closer) yield { environment: open.environment, start: open.start, end: found.index };
      if (command === open.closer) open = undefined;
    } else if (command === "$") {
      inline = !inline;
    } else if (command === "\\end{document}") {
      return;
    } else if (DEFINERS.test(name)) {
      const cursor = new Cursor(text, next.lastIndex);
      define(macros, name, cursor);
      next.lastIndex = cursor.offset;
    } else {
      const environment =
        command === "$$" || command === "\\[" ? "equation" : /^\\begin\{(\w+)\*?\}$/.exec(command)?.[1];
      if (environment === undefined || !ALIGNMENTS.has(environment) || /ed$|^split$/.test(environment)) continue;
      const cursor = new Cursor(text, next.lastIndex);
      if (environment === "alignat") cursor.argument();
      const closer = command === "\\[" ? "\\]" : command.replace("begin", "end");
      [open, inline] = [{ environment, closer, opener: found.index, start: cursor.offset }, false];
    }
  }
  if (open) yield source.fault(open.opener, `This formula is never closed by ${open.closer}.`);
}

interface DisplayRow {
  readonly tokens: LatexToken[];
  /** Whether it starts with a relation, whose left side ends the row above. */
  readonly chained: boolean;
  /** Its text, with the layout around its tokens. */
  readonly from: number;
  readonly to: number;
}

function* rowsOf(at: Spot, environment: string, macros: ReadonlyMap<string, Macro>): Generator<DisplayRow> {
  let row = { tokens: [] as LatexToken[], chained: false, from: at.offset };
  let depth = 0;
  for (const token of joinRows(tokensOf(at, macros), environment)) {
    const { kind, text } = token;
    if (kind === "begin" || (kind === "mark" && text === "{")) depth++;
    else if (depth > 0 && (kind === "finish" || (kind === "mark" && text === "}"))) depth--;
    if (kind !== "end" && (depth > 0 || kind !== "mark" || (text !== "\\\\" && text !== CHAIN_BREAK))) {
      row.tokens.push(token);
      continue;
    }
    const end = row.tokens.at(-1)?.end;
    if (end !== undefined) {
      row.tokens.push(new LatexToken("end", "", end, end));
      yield { ...row, to: kind === "end" ? at.text.length : token.start };
    }
    row = { tokens: [], chained: text === CHAIN_BREAK, from: token.end };
  }
}

/** The last side of a relation, or of a chain of them. */
function rightSide(term: Term | undefined): Term | undefined {
  while (term && /^(?:and|implies|iff|not|pmod)$/.test(term.head ?? ""))
    term = term.head === "pmod" ? term.first : (term.second ?? term.first);
  return term?.kind === "call" ? term.second : undefined;
}
