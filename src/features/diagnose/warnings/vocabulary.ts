import { CALL, type Label, labelOf, RECORD, recordLabel } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Table } from "../../../table/table";

/** How many nodes a sample has, and how many of the store's heads are looked at, at most. */
const [SAMPLE, MAX_HEADS] = [2000, 20_000];

type Ids = readonly number[];

/**
 * The heads, fields and constants that a store holds. Whether one is there is answered exactly. What else is there
 * comes from a sample, so that the cost does not grow with the store. In a call, a `head` of undefined is any head.
 */
export class Vocabulary {
  private lists: Ids[] | undefined;

  constructor(private readonly table: Table) {}

  get isEmpty(): boolean {
    return this.table.size === 0;
  }

  hasAtom(atom: Term): boolean {
    const { table } = this;
    const isShared = (id: number): boolean => table.term(id).label.equals(atom.label);
    return table.treesEqualTo(atom).length > 0 || table.withHead(atom.label, true).some(isShared);
  }

  /** Whether there is a call, or a record, with this head. */
  hasHead(kind: number, head: string): boolean {
    return this.listsOf(kind, head).some((ids) => ids.some((id) => fits(this.table.term(id).label, kind, head)));
  }

  heads(kind: number): string[] {
    return this.listsOf(kind, undefined).map((ids) => this.table.term(ids[0]).label.name);
  }

  /** Reads the label of each record with this head, until one has the field. So ask `fields` first. */
  hasField(head: string | undefined, field: string): boolean {
    let last: Label | undefined;
    const has = (id: number): boolean => {
      const { label } = this.table.term(id);
      return label !== last && fits((last = label), RECORD, head) && label.indexOf(field) >= 0;
    };
    return this.listsOf(RECORD, head).some((ids) => ids.some(has));
  }

  /** The fields of a sample of the records with this head. */
  fields(head: string | undefined): Set<string> {
    const labels = new Set(this.sample(RECORD, head).map(({ label }) => label));
    return new Set([...labels].flatMap(({ fields }) => fields));
  }

  /** A sample of what stands in one field of the records with this head, or at one index of the calls. */
  values(head: string | undefined, step: string | number): Term[] {
    return this.sample(typeof step === "string" ? RECORD : CALL, head).flatMap((parent) => {
      const index = typeof step === "string" ? parent.label.indexOf(step) : step;
      return index >= 0 && index < parent.arity ? [parent.child(index)] : [];
    });
  }

  /**
   * A sample of the nodes with this head, evenly spaced. Without a head, each head gets an equal share, however rare it
   * is.
   */
  sample(kind: number, head: string | undefined): Term[] {
    const lists = this.listsOf(kind, head).filter((ids) => ids.length > 0);
    const share = Math.ceil(SAMPLE / lists.length);
    return lists.flatMap((ids) => {
      const length = Math.min(share, ids.length);
      const nodes = Array.from({ length }, (_, i) => this.table.term(ids[Math.floor((i * ids.length) / length)]));
      return nodes.filter(({ label }) => fits(label, kind, head));
    });
  }

  /** All the nodes that `sample` picks from. */
  *all(kind: number, head: string | undefined): Generator<Term> {
    for (const ids of this.listsOf(kind, head)) for (const id of ids) yield this.table.term(id);
  }

  private listsOf(kind: number, head: string | undefined): Ids[] {
    const { table } = this;
    if (head !== undefined) {
      const label = kind === RECORD ? recordLabel(head, []) : labelOf(kind, head);
      return [table.withHead(label, false), table.withHead(label, true)];
    }
    if (!this.lists) {
      this.lists = [];
      for (const ids of table.headLists()) if (this.lists.push(ids) === MAX_HEADS) break;
    }
    return this.lists.filter((ids) => table.term(ids[0]).label.kind === kind);
  }
}

function fits(label: Label, kind: number, head: string | undefined): boolean {
  return label.kind === kind && (head === undefined || label.name === head);
}
