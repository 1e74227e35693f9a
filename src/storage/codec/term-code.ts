import { leaf } from "../../dag/build";
import { Memo } from "../../dag/fold";
import { CALL, type Label, labelOf, LIST, NUMBER, RECORD, recordLabel } from "../../dag/label";
import { labelOfScalar, type Scalar, scalarOf } from "../../dag/scalar";
import { asTerms, Term, termOf } from "../../dag/term";
import { type ByteReader, type ByteWriter, Damage, entryAt } from "./bytes";

// Terms are stored as code for a stack machine, children first. An instruction is `operand * 4 + tag`.
// docs/storage-format.md is the reference. These numbers, and those of the kinds, are in users' files: they never change.
const [TREE, PINNED, AGAIN, CONTROL] = [0, 1, 2, 3];
const [END, LABEL, COPY, LINK] = [0, 1, 2, 3];

/** A record's field names in written order. */
export function writtenFields(label: Label): string[] {
  return label.fields.map((_, position) => label.fields[label.indexAt(position)]);
}

export function writeLabel(out: ByteWriter, label: Label): void {
  out.number(label.kind);
  out.text(label.name);
  if (label.kind === RECORD) out.texts(writtenFields(label));
}

export function readLabel(input: ByteReader): Label {
  const label = readLabelOrScalar(input);
  return typeof label === "object" ? label : labelOfScalar(label);
}

/** A string or a number needs no label if it ends up in a packed record. */
function readLabelOrScalar(input: ByteReader): Label | Scalar {
  const kind = input.number();
  if (kind > RECORD) throw new Damage("it holds an unknown kind of term");
  const value = kind === NUMBER ? input.shortDecimal() : undefined;
  if (value !== undefined) return value;
  const name = input.text();
  return kind === RECORD ? recordLabel(name, input.texts()) : (scalarOf(kind, name) ?? labelOf(kind, name, true));
}

/** Whether a node's arity is written out: the other kinds' labels tell it. */
function takesAnyArity(label: Label): boolean {
  return label.kind === CALL || label.kind === LIST;
}

/** Writes terms, each label and each object once. */
export class TermWriter {
  private readonly labels = new Memo<Label, number>();
  private readonly spellings = new Memo<string, number>();
  private labelCount = 0;
  private readonly nodes = new Memo<Term, number>();
  private nodeCount = 0;

  /** `address` gives the address of a term in the root that is being patched, if it can be taken from there. */
  constructor(
    private readonly out: ByteWriter,
    private readonly address?: (term: Term) => (() => void) | undefined,
  ) {}

  has(term: Term): boolean {
    return this.nodes.get(term) !== undefined;
  }

  write(terms: readonly Term[]): void {
    const open: Term[] = [];
    const positions: number[] = [];
    for (const root of terms) {
      if (this.recall(root)) continue;
      open.push(root);
      positions.push(0);
      for (let top = 0; top >= 0; top = open.length - 1) {
        if (positions[top] === open[top].arity) {
          positions.pop();
          this.node(open.pop()!);
          continue;
        }
        const child = open[top].peek(positions[top]++);
        if (this.recall(child)) continue;
        open.push(child);
        positions.push(0);
      }
    }
    this.out.number(END * 4 + CONTROL);
  }

  /** Writes a reference to `term`, if the reader has it already. */
  private recall(term: Term): boolean {
    const number = this.nodes.get(term);
    if (number !== undefined) {
      this.out.number((this.nodeCount - 1 - number) * 4 + AGAIN);
      return true;
    }
    const writeAddress = this.address?.(term);
    if (writeAddress === undefined) return false;
    this.out.number((term.pinned ? LINK : COPY) * 4 + CONTROL);
    writeAddress();
    this.nodes.set(term, this.nodeCount++);
    return true;
  }

  private node(term: Term): void {
    const { label, arity, pinned } = term;
    this.out.number(this.labelNumber(label) * 4 + (pinned ? PINNED : TREE));
    if (takesAnyArity(label)) this.out.number(arity);
    if (pinned || arity > 0) this.nodes.set(term, this.nodeCount++);
  }

  private labelNumber(label: Label): number {
    let number = this.labels.get(label);
    if (number !== undefined) return number;
    const spelling = label.kind + label.spelling;
    number = this.spellings.get(spelling);
    if (number === undefined) {
      this.spellings.set(spelling, (number = this.labelCount++));
      this.out.number(LABEL * 4 + CONTROL);
      writeLabel(this.out, label);
    }
    this.labels.set(label, number);
    return number;
  }
}

/** Reads what a `TermWriter` wrote. What was one object is one object again. */
export class TermReader {
  private readonly labels: (Label | Scalar)[] = [];
  private readonly nodes: Term[] = [];

  /** `take` reads an address, and gives the node that is there (`linked`) or a copy of it. */
  constructor(
    private readonly input: ByteReader,
    private readonly take?: (linked: boolean) => Term,
  ) {}

  read(): Term[] {
    const { input, nodes } = this;
    const stack: (Term | Scalar)[] = [];
    for (;;) {
      const instruction = input.number();
      const tag = instruction % 4;
      const operand = (instruction - tag) / 4;
      if (tag === AGAIN) stack.push(entryAt(nodes, nodes.length - 1 - operand));
      else if (tag !== CONTROL) stack.push(this.node(operand, tag === PINNED, stack));
      else if (operand === END) return asTerms(stack);
      else if (operand === LABEL) {
        this.labels.push(readLabelOrScalar(input));
      } else if (this.take && (operand === COPY || operand === LINK)) {
        const term = this.take(operand === LINK);
        nodes.push(term);
        stack.push(term);
      } else throw new Damage("it holds an unknown instruction");
    }
  }

  private node(number: number, pinned: boolean, stack: (Term | Scalar)[]): Term | Scalar {
    const known = entryAt(this.labels, number);
    // A label stands just before its first use. One that is used again is worth making.
    if (typeof known !== "object" && !pinned && number === this.labels.length - 1) return known;
    const label = typeof known === "object" ? known : (this.labels[number] = labelOfScalar(known));
    const arity = takesAnyArity(label) ? this.input.number() : label.fields.length;
    if (arity === 0 && !pinned) return leaf(label);
    if (arity > stack.length) throw new Damage("a node lacks children");
    let term: Term;
    if (arity > 2) {
      term = Term.pack(label, stack.splice(stack.length - arity), pinned);
    } else {
      const second = arity === 2 ? termOf(stack.pop()!) : undefined;
      term = new Term(label, arity > 0 ? termOf(stack.pop()!) : undefined, second, undefined, pinned);
    }
    this.nodes.push(term);
    return term;
  }
}
