import { call, leaf, list, make, number, string, symbol } from "../../dag/build";
import { isDecimal } from "../../dag/decimal";
import { LivedagError, quote } from "../../dag/error";
import { CALL, firstRepeat, Label, LIST, SYMBOL } from "../../dag/label";
import type { Term } from "../../dag/term";
import { DECIMAL_POINT, type Findings, type Source } from "../source";
import {
  ATOM,
  DECIMAL_COMMA,
  type Dialect,
  dialectOf,
  LET,
  QUOTIENT,
  SEQUENTIAL_LET,
  SMT_COMMANDS,
  SMT_LITERAL,
} from "./dialect";
import { Grammar } from "./grammar";
import { expandLets } from "./let-expansion";
import { warnOfLosses } from "./losses";

/** Reads a root from each top-level form. */
export function* readForms(source: Source, extension: string): Findings {
  const dialect = dialectOf(extension);
  const reader = new FormReader(source, dialect);
  const grammar = new Grammar(dialect);
  for (let key = 1, offset: number; (offset = reader.skipSpace()) < source.text.length; key++) {
    const form = reader.form();
    if (form instanceof LivedagError) {
      if (")]".includes(source.text[offset])) key--;
      yield form;
    } else {
      grammar.note(form);
      const onRename = (name: string, fresh: string): void => {
        const reason = `The variable ${quote(name)} in this form is renamed ${quote(fresh)}.`;
        source.warn(offset, "renamed-variable", reason, "a let's value that is used below it has that name too");
      };
      const term = reader.hasLet ? expandLets(form, grammar, onRename) : form;
      if (reader.mayLose && source.warnings.wanted) warnOfLosses(source, offset, form, term);
      yield { key, offset, term };
    }
  }
}

/** Whether these are what follows `let`: a list of bindings, and a body. */
export function fitsLet(items: readonly Term[]): boolean {
  if (items.length !== 2 || items[0].label.kind !== LIST) return false;
  return items[0].childArray().every((binding) => binding.label.kind === CALL && binding.arity === 1);
}

const WORD = new RegExp(ATOM, "y");
const SPACE = /\s/;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", "\\": "\\", '"': '"', "|": "|" };
/** Only without bars do these words bind. */
const BINDING_WORDS = [new Label(SYMBOL, "let"), new Label(SYMBOL, "let*")];

class FormReader {
  /** Whether the last form has a binding. */
  hasLet = false;
  /** Whether it has a `:named`, or a `let` that binds one name twice. */
  private hasRisk = false;
  private offset = 0;
  private readonly text: string;
  /** The first fault in the form in hand. Reading goes on to the form's end. */
  private flaw: LivedagError | undefined;
  /** The brackets that are still open at the end of the file, once it has been reached. */
  private unclosed: ReadonlySet<number> | undefined;

  constructor(
    private readonly source: Source,
    private readonly dialect: Dialect,
  ) {
    this.text = source.text;
  }

  /** Whether expanding the last form's bindings may drop something that matters. */
  get mayLose(): boolean {
    return this.hasLet && this.hasRisk;
  }

  /** Skips spaces and comments, and gives the offset after them. */
  skipSpace(): number {
    for (const { text } = this; this.offset < text.length; this.offset++) {
      const code = text.charCodeAt(this.offset);
      if (code === 59) this.offset = this.source.endOfLine(this.offset) - 1;
      else if (code > 32 && code < 127) break;
      else if (code !== 32 && !SPACE.test(text[this.offset])) break;
    }
    return this.offset;
  }

  form(): Term | LivedagError {
    const { text, offset: start } = this;
    if (this.unclosed?.has(start)) return this.notClosed(start);
    const items: Term[] = [];
    /** For each open bracket, its offset and the number of items before it. */
    const [opens, bases]: number[][] = [[], []];
    this.flaw = undefined;
    this.hasLet = this.hasRisk = false;
    do {
      const offset = this.skipSpace();
      const char = text[offset];
      if (offset === text.length) {
        this.unclosed = new Set(opens);
        return this.notClosed(start);
      } else if (char === "(" || char === "[") {
        opens.push(this.offset++);
        bases.push(items.length);
      } else if (char === ")" || char === "]") {
        this.offset++;
        if (opens.length === 0) return this.source.fault(offset, `This ${char} closes nothing.`);
        const open = opens.pop()!;
        const closer = text[open] === "(" ? ")" : "]";
        if (char !== closer) this.note(offset, `Expected "${closer}", but found "${char}".`);
        items.push(this.compound(items.splice(bases.pop()!), open));
      } else {
        items.push(char === '"' ? this.string() : char === "|" ? this.barredSymbol() : this.atom());
      }
    } while (opens.length > 0);
    return this.flaw ?? items[0];
  }

  private note(offset: number, reason: string, hint?: string, code?: string): Term {
    this.flaw ??= this.source.fault(offset, reason, hint, code);
    return list([]);
  }

  /** The error for the form at `start`. Reading goes on at the next line that looks like the start of a root. */
  private notClosed(start: number): LivedagError {
    const next = /\n[([]([^\s()]*)/g;
    next.lastIndex = start;
    let found;
    do found = next.exec(this.text);
    while (found && this.dialect === "smt2" && !SMT_COMMANDS.has(found[1]));
    this.offset = found ? found.index : this.text.length;
    const hint = found
      ? `a bracket is missing before line ${this.source.lineAt(found.index + 1)}`
      : "a bracket is missing, or the file is cut short";
    return this.source.fault(start, `This ${this.text[start]} is never closed.`, hint);
  }

  private compound(items: Term[], offset: number): Term {
    const head = items[0]?.label;
    if (head?.kind !== SYMBOL) return list(items);
    const operands = items.slice(1);
    if (BINDING_WORDS.includes(head)) {
      if (fitsLet(operands)) {
        this.hasLet = true;
        this.hasRisk ||= operands[0].arity > 1 && firstRepeat(operands[0].children.map(({ label }) => label.name)) >= 0;
        return make(head.name === "let" ? LET : SEQUENTIAL_LET, operands);
      }
      // An unknown language may mean something else by the word.
      const hint = `it reads (${head.name} ((name value) …) body)`;
      if (this.dialect !== "sexp") this.note(offset, `This ${head.name} is not a list of bindings and a body.`, hint);
    }
    return call(head.name, operands);
  }

  private atom(): Term {
    const { offset, text } = this;
    WORD.lastIndex = offset;
    if (!WORD.test(text)) return this.note(this.offset++, `The character ${quote(text[offset])} has no place here.`);
    const word = text.slice(offset, (this.offset = WORD.lastIndex));
    if (word === "let" || word === "let*") return leaf(BINDING_WORDS[word === "let" ? 0 : 1]);
    this.hasRisk ||= word === ":named";
    if (word.startsWith("```")) return this.note(offset, "This is no S-expression.");
    if (text.charCodeAt(offset) > 57) return symbol(word);
    // In SMT-LIB, +1 is a name.
    const unsigned = this.dialect === "smt2" ? word : word.replace(/^\+(?!-)/, "");
    const quotient = QUOTIENT.exec(unsigned);
    if (quotient) return call("/", [number(quotient[1]), number(quotient[2])]);
    if (DECIMAL_COMMA.test(word)) {
      return this.note(offset, `${word} is no number.`, DECIMAL_POINT);
    }
    try {
      return isDecimal(unsigned) ? number(unsigned) : symbol(word);
    } catch (error) {
      if (!(error instanceof LivedagError)) throw error;
      return this.note(offset, error.reason, error.hint, error.code);
    }
  }

  private string(): Term {
    let value = this.quoted("string");
    while (this.text[this.offset] === '"') {
      const hint = 'for SMT-LIB, name the file .smt2 or give the format smt2; otherwise a quote is written \\"';
      if (this.dialect !== "smt2") this.note(this.offset - 1, 'Only in SMT-LIB does "" stand for a quote.', hint);
      value += '"' + this.quoted("string");
    }
    return string(value);
  }

  private barredSymbol(): Term {
    const name = this.quoted("symbol");
    return symbol(this.dialect === "smt2" && SMT_LITERAL.test(name) ? `|${name}|` : name);
  }

  /** Takes the text from the mark here to the next one. An unknown escape, as in `\alpha`, stays as it is. */
  private quoted(what: string): string {
    const { offset, text } = this;
    const escapes = this.dialect !== "smt2";
    let end = offset + 1;
    while (end < text.length && text[end] !== text[offset]) end += escapes && text[end] === "\\" ? 2 : 1;
    if (end >= text.length) {
      const hint =
        !escapes && what === "string" && text.includes('\\"') ? 'in SMT-LIB a quote is written ""' : undefined;
      throw this.source.fault(offset, `This ${what} is never closed.`, hint);
    }
    this.offset = end + 1;
    const inside = text.slice(offset + 1, end);
    if (!escapes) return inside;
    return inside.replace(/\\(?:u([\da-fA-F]{4})|([^]))/g, (whole, code?: string, letter?: string) =>
      code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter!] ?? whole),
    );
  }
}
