import { list } from "../../dag/build";
import { Memo } from "../../dag/fold";
import { type Label, labelOf, LIST, recordLabel } from "../../dag/label";
import { copy } from "../../dag/sharing";
import type { Scalar } from "../../dag/scalar";
import { Term, termOf } from "../../dag/term";
import { pin, withChildren } from "../../dag/tree";
import { type ByteReader, Damage, entryAt } from "./bytes";
import { NEW_FIELDS, NEW_LABEL, NO_MORE_EDITS, SAME_LABEL } from "./patch";
import { readLabel, TermReader, writtenFields } from "./term-code";

type Child = Cell | Term | Scalar;

/** A node that can be edited in place. Its children stay as they were stored until an address leads into them. */
class Cell {
  /** A record's head and fields, while they are being edited: a label costs a sort of its fields. */
  record: { head: string; fields: string[] } | undefined;

  constructor(
    public label: Label,
    public children: Child[],
    public pinned: boolean,
    /** The tree that it stands for, where that is known. */
    public tree?: Term,
  ) {}
}

/**
 * A root that patches are applied to. Each costs its own length, however wide, deep or shared the root is;
 * terms are built once, at the end. So a long log is read in linear time.
 */
export class Draft {
  private readonly top: Cell;
  /** The cells of the pinned nodes. A log may have a draft for each of many records, which have none. */
  private cells: Memo<Term, Cell> | undefined;

  constructor(root: Term) {
    this.top = new Cell(labelOf(LIST, ""), [root], root.pinned);
  }

  /** Reads one patch. Its addresses all mean the root as it was, so no edit is made until all have been read. */
  apply(input: ByteReader): void {
    const places = [this.top];
    const locate = (): Cell => {
      let cell = entryAt(places, input.number());
      for (const index of input.steps()) places.push((cell = this.child(cell, index as number)));
      return cell;
    };
    const terms = new TermReader(input, (linked) => (linked ? this.link(locate()) : copy(this.build(locate()))));
    const edits: (() => void)[] = [];
    for (let kind; (kind = input.number()) !== NO_MORE_EDITS;) {
      const relabel = readLabelEdit(input, kind);
      const cell = locate();
      const splices: Splice<Child>[] = [];
      for (let count = input.number(); count > 0; count--) splices.push([input.number(), input.number(), terms.read()]);
      edits.push(() => {
        relabel?.(cell);
        cell.children = spliced(cell.children, splices);
      });
    }
    for (const edit of edits) edit();
    for (const cell of places) cell.tree = undefined;
  }

  term(): Term {
    return this.build(this.child(this.top, 0));
  }

  private child(parent: Cell, index: number): Cell {
    const child = this.resolve(entryAt(parent.children, index));
    if (child instanceof Cell) return child;
    const cell = new Cell(child.label, child.storedArray(), child.pinned, child.pinned ? undefined : child);
    if (child.pinned) (this.cells ??= new Memo()).set(child, cell);
    return (parent.children[index] = cell);
  }

  /** A term that stands for `cell`, so that new nodes can have it as a child. */
  private link(cell: Cell): Term {
    const standIn = pin(list([]));
    (this.cells ??= new Memo()).set(standIn, cell);
    cell.pinned = true;
    return standIn;
  }

  private resolve(node: Child): Cell | Term {
    if (node instanceof Cell) return node;
    const term = termOf(node);
    return term.pinned ? (this.cells?.get(term) ?? term) : term;
  }

  private build(root: Cell): Term {
    if (root.tree) return root.tree;
    const built = new Memo<Cell | Term, Term>();
    const entered = new Memo<Cell | Term, true>();
    const open: { node: Cell | Term; children: Child[]; index: number }[] = [];
    const enter = (node: Cell | Term): void => {
      if (node.pinned && entered.get(node)) throw new Damage("a node lies below itself");
      if (node.pinned) entered.set(node, true);
      open.push({ node, children: node instanceof Cell ? node.children.slice() : node.childArray(), index: 0 });
    };
    for (enter(root); ;) {
      const top = open[open.length - 1];
      const { node, children } = top;
      top.index = skipTrees(children, top.index);
      if (top.index < children.length) {
        const child = this.resolve(children[top.index]);
        const known = child.pinned ? built.get(child) : (child as Cell).tree;
        if (known) children[top.index++] = known;
        else enter(child);
        continue;
      }
      const term =
        node instanceof Cell ? termOfCell(node, children as (Term | Scalar)[]) : withChildren(node, children as Term[]);
      if (node.pinned) built.set(node, term);
      open.pop();
      if (open.length === 0) return term;
      const parent = open[open.length - 1];
      parent.children[parent.index++] = term;
    }
  }
}

/** The first index from `index` on whose node may have been edited. */
function skipTrees(nodes: readonly Child[], index: number): number {
  for (; index < nodes.length; index++) {
    const node = nodes[index];
    if (node instanceof Cell || (typeof node === "object" && node.pinned)) break;
  }
  return index;
}

function termOfCell(cell: Cell, children: (Term | Scalar)[]): Term {
  if (cell.record) cell.label = recordLabel(cell.record.head, cell.record.fields);
  cell.record = undefined;
  const term = Term.pack(cell.label, children, cell.pinned);
  if (!term.pinned) cell.tree = term;
  return term;
}

function readLabelEdit(input: ByteReader, kind: number): ((cell: Cell) => void) | undefined {
  if (kind === SAME_LABEL) return undefined;
  if (kind === NEW_LABEL) {
    const label = readLabel(input);
    return (cell) => Object.assign(cell, { label, record: undefined });
  }
  if (kind !== NEW_FIELDS) throw new Damage("it holds an unknown kind of edit");
  const head = input.text();
  const splice: Splice<string> = [input.number(), input.number(), input.texts()];
  return (cell) => {
    cell.record = { head, fields: spliced(cell.record?.fields ?? writtenFields(cell.label), [splice]) };
  };
}

type Splice<T> = readonly [start: number, removed: number, inserted: readonly T[]];

/** `items` after the splices, which are in order and count from the items as they were. It may reuse the array. */
function spliced<T>(items: T[], splices: readonly Splice<T>[]): T[] {
  if (splices.length <= 16 && splices.every(([, , inserted]) => inserted.length <= 64)) {
    for (const [start, removed, inserted] of splices.toReversed()) items.splice(start, removed, ...inserted);
    return items;
  }
  const result: T[] = [];
  let next = 0;
  for (const [start, removed, inserted] of [...splices, [items.length, 0, []] as const]) {
    for (; next < start; next++) result.push(entryAt(items, next));
    for (const item of inserted) result.push(item);
    next += removed;
  }
  return result;
}
