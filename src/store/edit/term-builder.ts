import { make, record } from "../../dag/build";
import { atom, cycleAt, definedFields } from "../../dag/js/from-js";
import { type Label, labelOf, LIST, normalName, RECORD } from "../../dag/label";
import type { Step } from "../../dag/path";
import { Term } from "../../dag/term";
import { isContainer, toData } from "../../dag/js/to-js";
import { type Draft, draftOf, type DraftScope, RecordDraft } from "./draft";

/** What an update knows of the terms in its drafts. */
export interface Provenance extends DraftScope {
  /** The nodes with several parents, and the draft of each that has been opened. */
  readonly shared: ReadonlyMap<Term, Draft | undefined>;
  /** The terms behind the numbers that were rounded when they were read. */
  readonly rounded: ReadonlyMap<unknown, Term>;
}

/** The building of one node. It yields the building of each child that needs one, and is resumed with its term. */
type Building = Generator<Building, Term, Term>;

/** Turns a draft back into a term, and reuses all that has not changed. A builder serves once. */
export class TermBuilder {
  /** For each node that was built by editing another in place, that other one. */
  readonly originals = new Map<Term, Term>();
  /** What has been built, if it can stand in several places; null while it is being built. */
  private readonly built = new Map<object, Term | null>();
  /** The pinned nodes that have a place in the result. A second place would make them shared. */
  private readonly placed = new Set<Term>();
  private readonly path: Step[] = [];

  constructor(private readonly scope: Provenance) {}

  /** Runs the generators on a stack of its own, since data may be deeper than the call stack. */
  build(draft: Draft): Term {
    const start = this.node(draft.term, draft);
    if (start instanceof Term) return start;
    let term!: Term;
    for (const open = [start]; open.length > 0;) {
      const step = open.at(-1)!.next(term);
      if (step.done) [term] = [step.value, open.pop()];
      else open.push(step.value);
    }
    return term;
  }

  /** The term for an entry, or its building. `former` is what stood in its place. */
  private entry(value: unknown, former: Term | undefined): Term | Building {
    if (value instanceof Term) return value.pinned ? this.node(value, this.scope.shared.get(value)) : value;
    const draft = draftOf(value);
    if (draft?.scope === this.scope) return this.node(draft.term, draft);
    // A value that is written back as it was read keeps its spelling.
    const same = former && !isContainer(former) && Object.is(toData(former), value);
    const known = same ? former : this.scope.rounded.get(value);
    if (known) return this.entry(known, undefined);
    const source = value as object;
    return atom(Term, value, () => this.path) ?? this.once(source, false, () => this.plain(source, former));
  }

  private node(term: Term, draft: Draft | undefined): Term | Building {
    const shared = this.scope.shared.has(term);
    return this.once(draft ?? term, shared, () => this.edited(term, draft, shared));
  }

  private once(source: object, shared: boolean, start: () => Building): Term | Building {
    const known = this.built.get(source);
    if (known === null) throw cycleAt(this.path);
    return known ?? this.remembering(source, shared, start());
  }

  private *remembering(source: object, shared: boolean, building: Building): Building {
    this.built.set(source, null);
    const term = yield building;
    // A tree has no identity, so each use of it is a copy. Another node is built anew for each, unless it is shared.
    if (shared || !term.pinned) this.built.set(source, term);
    else this.built.delete(source);
    return term;
  }

  /** A draft, or without one a pinned node, which may have an edited shared node below it. */
  private *edited(term: Term, draft: Draft | undefined, shared: boolean): Building {
    const { label } = term;
    if (draft instanceof RecordDraft && !draft.keepsFields) {
      const entryOf = (name: string): unknown => draft.entries[draft.indexOf(name)];
      const names = draft.ownKeys().filter((name) => entryOf(name) !== undefined);
      const made = record(label.name, names, yield* this.fields(names, names.map(entryOf), term));
      return shared ? make(made.label, made.childArray(), true) : made;
    }
    const entries = draft?.entries ?? term.childArray();
    const children = yield* label.kind === RECORD ? this.fields(label.fields, entries, term) : this.list(entries, term);
    const same = children.length === term.arity && children.every((child, index) => child === term.child(index));
    const made = same && !this.placed.has(term) ? term : make(label, children, shared);
    if (made.pinned) this.placed.add(made);
    if (made !== term) this.originals.set(made, term);
    return made;
  }

  /** An array or an object that was written. */
  private *plain(source: object, former: Term | undefined): Building {
    const accept = (value: unknown): unknown => this.scope.accept(value);
    if (Array.isArray(source)) {
      const old = former?.label.kind === LIST ? former : undefined;
      return make(LIST_LABEL, yield* this.list(Array.from(source, accept), old));
    }
    const names = definedFields(source);
    const entries = names.map((name) => accept((source as Record<string, unknown>)[name]));
    return record("", names, yield* this.fields(names, entries, former));
  }

  private fields(names: readonly string[], entries: readonly unknown[], former: Term | undefined): Children {
    return this.children(entries, names, (index) => {
      const at = former?.label.indexOf(normalName(names[index])) ?? -1;
      return at < 0 ? undefined : former!.child(at);
    });
  }

  private list(entries: readonly unknown[], former: Term | undefined): Children {
    let displaced: Map<unknown, Term[]> | undefined;
    return this.children(entries, undefined, (index) => {
      if (former === undefined) return undefined;
      if (!isNumber(entries[index])) return index < former.arity ? former.child(index) : undefined;
      return (displaced ??= displacedNumbers(former, entries)).get(entries[index])?.pop();
    });
  }

  private *children(
    entries: readonly unknown[],
    names: readonly string[] | undefined,
    formerAt: (index: number) => Term | undefined,
  ): Children {
    const children = entries.slice() as Term[];
    for (let index = nextToBuild(entries, 0); index < entries.length; index = nextToBuild(entries, index + 1)) {
      this.path.push(names?.[index] ?? index);
      const child = this.entry(entries[index], formerAt(index));
      children[index] = child instanceof Term ? child : yield child;
      this.path.pop();
    }
    return children;
  }
}

type Children = Generator<Building, Term[], Term>;

const LIST_LABEL: Label = labelOf(LIST, "");

const isNumber = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";

/** The first index from `index` on whose entry is not a finished tree. */
function nextToBuild(entries: readonly unknown[], index: number): number {
  for (let entry; (entry = entries[index]) instanceof Term && !entry.pinned;) index++;
  return index;
}

/**
 * The numbers of a list that are no longer among its entries as terms, by value and last first. `filter` or a swap
 * moves a number by reading and writing it, and this is how it gets its spelling back.
 */
function displacedNumbers(list: Term, entries: readonly unknown[]): Map<unknown, Term[]> {
  let start = 0;
  let end = list.arity;
  let entriesEnd = entries.length;
  while (start < end && entries[start] === list.child(start)) start++;
  for (; end > start && entriesEnd > start && entries[entriesEnd - 1] === list.child(end - 1); end--) entriesEnd--;
  const middle = entries.slice(start, entriesEnd);
  const displaced = new Map<unknown, Term[]>(middle.filter(isNumber).map((value) => [value, []]));
  const present = new Map<unknown, number>();
  for (const entry of middle) present.set(entry, (present.get(entry) ?? 0) + 1);
  for (let index = end - 1; index >= start; index--) {
    const child = list.child(index);
    const count = present.get(child) ?? 0;
    if (count > 0) present.set(child, count - 1);
    else if (!isContainer(child)) displaced.get(toData(child))?.push(child);
  }
  return displaced;
}
