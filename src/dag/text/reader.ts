import type { BracketCache } from "./bracket-cache";
import { leaf, make, record } from "../build";
import { LivedagError, placed, quote, type Spot } from "../error";
import { CALL, firstRepeat, type Label, labelOf, LIST, normalName, NUMBER, STRING, SYMBOL } from "../label";
import { COMPARISON, goesFirst, LET, NEGATION, NOT, RESERVED } from "./operators";
import { END, Scanner } from "./scanner";
import { copy } from "../sharing";
import { CHAINED, LOOSE_NOT, unexpected } from "./syntax-error";
import { Term } from "../term";
import { pin } from "../tree";

const [QUOTE, OPEN, CLOSE, COMMA, MINUS, COLON, EQUALS] = [34, 40, 41, 44, 45, 58, 61];
const [OPEN_LIST, CLOSE_LIST, BACKTICK, OPEN_RECORD, CLOSE_RECORD, TRUE_MINUS] = [91, 93, 96, 123, 125, 0x2212];

// What waits on the stack is an operator, known by its precedence, or one of these open brackets.
const [TOP, GROUP, ARGUMENTS, ELEMENTS, FIELDS, BINDING] = [-1, -2, -3, -4, -5, -6];
/**
 * Stands in `starts` for the second bracket of `f(a)(b)`. Its term depends on what stands before it, so it is not
 * cached.
 */
const APPLIED = -1;

/**
 * Reads the text of a term.
 *
 * @example
 * parse("let s = a + b in s * s").children.length; // 2
 */
export function parse(text: string): Term {
  if (typeof text !== "string") throw new LivedagError("bad-argument", "parse takes the text of a term.");
  return read({ file: "<term>", text, offset: 0 });
}

/**
 * Reads a term from `start` to the end of its text. The bare names in `holes` stand for their terms. `brackets` speeds up
 * the reading of many texts without holes.
 */
export function read(start: Spot, holes?: ReadonlyMap<string, Term>, brackets?: BracketCache): Term {
  const reader = new Reader(start, holes, brackets?.start(start.text) ? brackets : undefined);
  try {
    return reader.term();
  } catch (error) {
    throw placed(error, reader.scanner.spot(reader.token));
  }
}

/** An operator-precedence parser on explicit stacks, so that depth costs nothing but memory. */
class Reader {
  readonly scanner: Scanner;
  /** Where the current token starts. */
  token = 0;
  private readonly operands: Term[] = [];
  private readonly waiting: number[] = [TOP];
  /** For each element of `waiting`, the label of the term that it will build. */
  private readonly labels: (Label | undefined)[] = [undefined];
  /** For each open bracket, the number of operands before it. */
  private readonly bases: number[] = [];
  /** Where each open round bracket starts. */
  private readonly starts: number[] = [];
  /** For each open record and `let`, the names so far. */
  private readonly names: string[][] = [];
  /** Where each field of the open records starts. */
  private readonly fieldOffsets: number[] = [];
  /** What each name is bound to, innermost last. */
  private scope: Map<string, Term[]> | undefined;

  constructor(
    start: Spot,
    private readonly holes: ReadonlyMap<string, Term> | undefined,
    private brackets: BracketCache | undefined,
  ) {
    this.scanner = new Scanner(start);
  }

  term(): Term {
    do while (!this.operand());
    while (this.afterOperand());
    return this.scope ? copy(this.operands[0]) : this.operands[0];
  }

  // `wait` and `push` give what `operand` does: whether an operand is now complete.

  private wait(what: number, label?: Label): false {
    this.waiting.push(what);
    this.labels.push(label);
    return false;
  }

  private push(operand: Term): true {
    this.operands.push(operand);
    return true;
  }

  /** Reads an operand and gives true, or reads what opens one and gives false. */
  private operand(): boolean {
    const { scanner } = this;
    const code = scanner.peek();
    this.token = scanner.offset;
    const name = scanner.name();
    if (name !== undefined) return name.length <= 3 && RESERVED.has(name) ? this.keyword(name) : this.named(name, true);
    const digits = scanner.number();
    if (digits !== undefined) return this.push(leaf(labelOf(NUMBER, digits)));
    if (code === QUOTE) return this.push(leaf(labelOf(STRING, scanner.quoted())));
    if (code === BACKTICK) return this.named(scanner.quoted(), false);
    scanner.offset++;
    if (code === OPEN) return this.recall(undefined) || this.wait(GROUP);
    if (code === MINUS || code === TRUE_MINUS) return this.minus();
    if (code === OPEN_LIST) return this.open(ELEMENTS, labelOf(LIST, ""), CLOSE_LIST);
    if (code === OPEN_RECORD) return this.openRecord("");
    const hint = code === 63 ? "a slot such as ?x belongs in a query, not in data" : undefined;
    throw unexpected(scanner.spot(this.token), "a term", hint);
  }

  private named(name: string, bare: boolean): boolean {
    const { scanner } = this;
    const hole = bare ? this.holes?.get(name) : undefined;
    if (hole) return this.push(hole);
    if (scanner.take(OPEN)) return this.call(labelOf(CALL, name)) && this.applied();
    if (scanner.take(OPEN_RECORD)) return this.openRecord(name);
    const label = labelOf(SYMBOL, name);
    return this.push(this.scope?.get(label.name)?.at(-1) ?? leaf(label));
  }

  /** After the `(` of a call. */
  private call(head: Label): boolean {
    if (this.recall(head)) return true;
    if (!this.open(ARGUMENTS, head, CLOSE)) return false;
    this.starts.pop();
    return true;
  }

  /** After a `(`: takes the whole bracket from the cache if it is there, and otherwise notes where it starts. */
  private recall(head: Label | undefined): boolean {
    const start = this.scanner.offset - 1;
    const known = this.brackets?.find(start, head);
    if (known === undefined) {
      this.starts.push(start);
      return false;
    }
    this.scanner.offset = start + this.brackets!.length;
    return this.push(known);
  }

  /** After a `)`: caches the last operand as the term of that bracket. */
  private remember(head: Label | undefined): void {
    const start = this.starts.pop()!;
    if (start !== APPLIED)
      this.brackets?.add(start, this.scanner.offset, head, this.operands[this.operands.length - 1]);
  }

  private keyword(word: string): false {
    if (word === "not") {
      if (this.waiting.at(-1)! > NOT) throw new LivedagError("syntax", LOOSE_NOT.reason, LOOSE_NOT);
      return this.wait(NOT, labelOf(CALL, "not"));
    }
    if (word !== "let") {
      const hint = word === "_" ? "_ belongs in a query; as a name it is written `_`" : undefined;
      throw unexpected(this.scanner.spot(this.token), "a term", hint);
    }
    this.scope ??= new Map();
    // From here on, the same text may mean different terms.
    this.brackets = undefined;
    this.names.push([]);
    this.bindingName();
    return this.wait(BINDING);
  }

  private minus(): boolean {
    const { scanner } = this;
    scanner.peek();
    const { offset } = scanner;
    const digits = scanner.number();
    if (digits !== undefined && !scanner.atPower() && !scanner.atFactorial()) {
      return this.push(leaf(labelOf(NUMBER, "-" + digits)));
    }
    scanner.offset = offset;
    return this.wait(NEGATION, labelOf(CALL, "-"));
  }

  private open(what: number, label: Label, closer: number): boolean {
    if (this.scanner.take(closer)) return this.push(leaf(label));
    this.bases.push(this.operands.length);
    return this.wait(what, label);
  }

  private openRecord(head: string): boolean {
    if (this.scanner.take(CLOSE_RECORD)) return this.push(record(head, [], []));
    this.bases.push(this.operands.length);
    this.names.push([]);
    this.fieldName();
    return this.wait(FIELDS, labelOf(SYMBOL, head));
  }

  /** After a call: takes the arguments that it is applied to. Gives false if one of those is now due. */
  private applied(): boolean {
    while (this.scanner.take(OPEN)) {
      if (!this.scanner.take(CLOSE)) {
        this.bases.push(this.operands.length - 1);
        this.starts.push(APPLIED);
        return this.wait(ARGUMENTS, labelOf(CALL, "apply"));
      }
      this.push(make(labelOf(CALL, "apply"), [this.operands.pop()!]));
    }
    return true;
  }

  private fieldName(): void {
    const { scanner } = this;
    const code = scanner.peek();
    const { offset } = scanner;
    const name = code === QUOTE || code === BACKTICK ? scanner.quoted() : scanner.name();
    if (name === undefined || this.holes?.has(name)) throw unexpected(scanner.spot(offset), "a field's name");
    if (!scanner.take(COLON)) {
      throw unexpected(scanner.spot(), `":" after the field ${quote(name)}`, "a record reads {name: value}");
    }
    this.names.at(-1)!.push(name);
    this.fieldOffsets.push(offset);
  }

  private closeRecord(head: string, values: Term[]): true {
    const names = this.names.pop()!;
    const base = this.fieldOffsets.length - names.length;
    try {
      this.push(record(head, names, values));
    } catch (error) {
      this.token = this.fieldOffsets[base + firstRepeat(names.map(normalName))];
      throw error;
    }
    this.fieldOffsets.length = base;
    return true;
  }

  private bindingName(): void {
    const { scanner } = this;
    const ticked = scanner.peek() === BACKTICK;
    const { offset } = scanner;
    const name = ticked ? scanner.quoted() : scanner.name();
    if (name === undefined || (!ticked && (RESERVED.has(name) || this.holes?.has(name)))) {
      throw unexpected(scanner.spot(offset), "a name to bind");
    }
    if (!scanner.take(EQUALS)) throw unexpected(scanner.spot(), '"="', "a binding reads let s = a + b in s * s");
    this.names.at(-1)!.push(normalName(name));
  }

  /** Reads on from an operand. Gives true when another is due, and false at the end. */
  private afterOperand(): boolean {
    const { scanner, waiting, operands } = this;
    for (;;) {
      const code = scanner.peek();
      this.token = scanner.offset;
      if (code === 33 && scanner.atFactorial()) {
        scanner.offset++;
        operands.push(make(labelOf(CALL, "!"), [operands.pop()!]));
        continue;
      }
      const infix = scanner.infix();
      if (infix) {
        for (let top; goesFirst((top = waiting[waiting.length - 1]), infix.precedence); this.reduce()) {
          if (top === COMPARISON && infix.precedence === top) throw new LivedagError("syntax", CHAINED.reason, CHAINED);
        }
        return !this.wait(infix.precedence, infix.label);
      }
      while (waiting[waiting.length - 1] >= LET) this.reduce();
      const bracket = waiting[waiting.length - 1];
      if (bracket === TOP && code === END) return false;
      if (this.separator(bracket) || !this.close(bracket)) return true;
    }
  }

  private reduce(): void {
    const { operands } = this;
    const precedence = this.waiting.pop()!;
    const label = this.labels.pop()!;
    if (precedence === LET) {
      for (const name of this.names.pop()!) this.scope!.get(name)!.pop();
      return;
    }
    const last = operands.pop()!;
    if (precedence === NOT || precedence === NEGATION)
      operands.push(new Term(label, last, undefined, undefined, false));
    else operands.push(new Term(label, operands.pop(), last, undefined, false));
  }

  /** Takes the comma or the `in` that `bracket` allows, if it is next. */
  private separator(bracket: number): boolean {
    const { scanner } = this;
    if (bracket === TOP || bracket === GROUP) return false;
    const comma = scanner.take(COMMA);
    if (comma && bracket === FIELDS) this.fieldName();
    if (bracket !== BINDING) return comma;
    if (!comma && scanner.name() !== "in") throw unexpected(scanner.spot(this.token), 'an operator, "," or "in"');
    const name = this.names.at(-1)!.at(-1)!;
    if (!this.scope!.has(name)) this.scope!.set(name, []);
    this.scope!.get(name)!.push(pin(this.operands.pop()!));
    if (comma) this.bindingName();
    else this.waiting[this.waiting.length - 1] = LET;
    return true;
  }

  /** Takes what closes `bracket`. Gives false if an operand is now due. */
  private close(bracket: number): boolean {
    const { scanner, operands } = this;
    const closer = bracket === ELEMENTS ? CLOSE_LIST : bracket === FIELDS ? CLOSE_RECORD : CLOSE;
    if (bracket === TOP) throw unexpected(scanner.spot(), "an operator or the end");
    if (!scanner.take(closer)) {
      const comma = bracket === GROUP ? "" : ', ","';
      throw unexpected(scanner.spot(), `an operator${comma} or "${String.fromCharCode(closer)}"`);
    }
    this.waiting.pop();
    const label = this.labels.pop()!;
    if (bracket === GROUP) {
      this.remember(undefined);
      return true;
    }
    const base = this.bases.pop()!;
    if (bracket === FIELDS) return this.closeRecord(label.name, operands.splice(base));
    if (operands.length === base + 1) this.push(new Term(label, operands.pop(), undefined, undefined, false));
    else this.push(make(label, operands.splice(base)));
    if (bracket !== ARGUMENTS) return true;
    this.remember(label);
    return this.applied();
  }
}
