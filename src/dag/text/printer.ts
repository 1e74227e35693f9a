import { quote } from "../error";
import { fold, mapPinned } from "../fold";
import { CALL, type Label, LIST, NUMBER, PLACEHOLDER, RECORD, STRING, SYMBOL } from "../label";
import { MAX_NODES, tooManyNodes } from "../limits";
import { ATOM, COMPARISON, FACTORIAL, INFIX, LET, NEGATION, NOT, POWER, RESERVED } from "./operators";
import { NAME_PATTERN } from "./scanner";
import { incomingEdges, sizeOf } from "../sharing";
import { TextBuffer } from "./text-buffer";
import type { Tree } from "../tree";

let bareName: RegExp | undefined;
const isBare = (name: string): boolean => (bareName ??= new RegExp(`^${NAME_PATTERN}$`, "u")).test(name);

/** A symbol or a head as it is written: in backticks if it must be. */
export function showName(name: string): string {
  if (isBare(name) && !RESERVED.has(name)) return name;
  const escaped = quote(name).slice(1, -1);
  return "`" + escaped.replace(/\\.|`/g, (part) => (part === '\\"' ? '"' : part === "`" ? "\\`" : part)) + "`";
}

/** A field's name as it is written. */
export function showField(name: string): string {
  return isBare(name) ? name : quote(name);
}

/** The text of `root`. With `width`, no more than about that many characters of it. */
export function print(root: Tree, width = Infinity): string {
  if (width === Infinity && sizeOf(root) > MAX_NODES) throw tooManyNodes("This term");
  const printer = new Printer(sharedNames(root), width);
  let lead = "let ";
  for (const [term, name] of printer.names) {
    printer.write(`${lead}${name} = `);
    printer.term(term);
    lead = ", ";
  }
  if (printer.names.size > 0) printer.write(" in ");
  printer.term(root);
  return printer.text();
}

/** A name for each shared node, the lower ones first. No symbol of the term has such a name. */
function sharedNames(root: Tree): Map<Tree, string> {
  const names = new Map<Tree, string>();
  if (!root.pinned) return names;
  const symbols = new Set<string>();
  fold(root, ({ label }) => {
    if (label.kind === SYMBOL && /^s\d/.test(label.name)) symbols.add(label.name);
    return null;
  });
  const edges = incomingEdges(root);
  let count = 0;
  mapPinned(root, (term) => {
    if (edges.get(term)! > 1) {
      while (symbols.has(`s${++count}`));
      names.set(term, `s${count}`);
    }
    return term;
  });
  return names;
}

/** How tightly the text of `term` holds together. */
function precedenceOf({ label, arity }: Tree): number {
  if (label.kind === NUMBER) return label.name[0] === "-" ? NEGATION : ATOM;
  if (label.kind !== CALL || arity > 2 || arity === 0) return ATOM;
  if (arity === 2) return INFIX.get(label.name) ?? ATOM;
  return label.name === "-" ? NEGATION : label.name === "not" ? NOT : label.name === "!" ? FACTORIAL : ATOM;
}

class Printer extends TextBuffer {
  /** Some names that have been written, since most come again. */
  private readonly shown = new Array<{ label: Label; text: string } | undefined>(32).fill(undefined);
  /** What is still to be written, the next last. */
  private readonly pending: (Tree | string)[] = [];

  constructor(
    readonly names: ReadonlyMap<Tree, string>,
    private readonly width: number,
  ) {
    super();
  }

  override text(): string {
    const text = super.text();
    return text.length > this.width ? text.slice(0, this.width - 1).replace(/[\ud800-\udbff]$/, "") + "…" : text;
  }

  override write(part: string): void {
    if (this.length <= this.width) super.write(part);
  }

  /** Writes `term` out, even if it has a name. */
  term(term: Tree): void {
    const { pending } = this;
    for (pending.push(term); pending.length > 0 && this.length <= this.width;) {
      const next = pending.pop()!;
      if (typeof next === "string") this.write(next);
      else this.node(next);
    }
  }

  /** Schedules a child, in parentheses if it binds more loosely than `least`. */
  private child(term: Tree, least: number): void {
    const name = term.pinned ? this.names.get(term) : undefined;
    if (name !== undefined) this.pending.push(name);
    else if (least > LET && precedenceOf(term) < least) this.pending.push(")", term, "(");
    else this.pending.push(term);
  }

  private node(term: Tree): void {
    const { kind, name } = term.label;
    if (kind === SYMBOL) return this.write(this.nameOf(term.label));
    if (kind === NUMBER || kind === PLACEHOLDER) return this.write(name);
    if (kind === STRING) return this.write(quote(name));
    const precedence = precedenceOf(term);
    if (precedence === ATOM) return this.bracketed(term);
    const operand = term.first!;
    if (term.second !== undefined) {
      this.child(term.second, precedence === POWER ? NEGATION : precedence + 1);
      this.pending.push(precedence === POWER ? name : ` ${name} `);
      this.child(operand, precedence === POWER || precedence === COMPARISON ? precedence + 1 : precedence);
    } else if (precedence === FACTORIAL) {
      this.pending.push("!");
      this.child(operand, FACTORIAL);
    } else {
      // A minus directly before a literal would make one number of the two.
      const literal = precedence === NEGATION && operand.label.kind === NUMBER && operand.label.name[0] !== "-";
      this.child(operand, literal ? ATOM + 1 : precedence);
      this.write(precedence === NOT ? "not " : "-");
    }
  }

  private nameOf(label: Label): string {
    const slot = label.hash & (this.shown.length - 1);
    if (this.shown[slot]?.label !== label) this.shown[slot] = { label, text: showName(label.name) };
    return this.shown[slot].text;
  }

  private bracketed(term: Tree): void {
    const { label } = term;
    if (label.kind === CALL || label.name !== "") this.write(this.nameOf(label));
    this.write(label.kind === LIST ? "[" : label.kind === RECORD ? "{" : "(");
    this.pending.push(label.kind === LIST ? "]" : label.kind === RECORD ? "}" : ")");
    for (let position = Math.min(term.arity, this.width) - 1; position >= 0; position--) {
      const index = label.indexAt(position);
      const child = term.stored(index);
      if (typeof child === "object") this.child(child, LET);
      else this.pending.push(typeof child === "string" ? quote(child) : String(child));
      if (label.kind === RECORD) this.pending.push(showField(label.fields[index]) + ": ");
      if (position > 0) this.pending.push(", ");
    }
  }
}
