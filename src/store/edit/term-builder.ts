import { make, record } from "../../dag/build";
import { atom, contentOf, cycleAt, definedFields, noTermFor } from "../../dag/js/from-js";
import { type Label, labelOf, LIST, normalName, RECORD } from "../../dag/label";
import type { Step } from "../../dag/path";
import { Term } from "../../dag/term";
import { isContainer, toData } from "../../dag/js/to-js";
import type { AssignedObjects } from "./assigned-objects";
import { type Draft, draftOf, type DraftScope, RecordDraft } from "./draft";
import { formerElements } from "./former-elements";

/** What an update knows of the terms in its drafts. */
export interface Provenance extends DraftScope {
  readonly assigned: AssignedObjects;
  /** The nodes with several parents, and the draft of each that has been opened. */
  readonly shared: ReadonlyMap<Term, Draft | undefined>;
}

/** The building of one node. It yields the building of each child that needs one, and is resumed with its term. */
type Building = Generator<Building, Term, Term>;

/** Turns a draft back into a term, and reuses all that has not changed. A builder serves once. */
export class TermBuilder {
  /** For each node that was built by editing a node of the old root, the old node. */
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
    const given = this.scope.assigned.unwrap(value);
    const content = contentOf(Term, given, () => this.path);
    // A value that is written back as it was read keeps its spelling.
    if (former && !isContainer(former) && Object.is(toData(former), content)) return this.entry(former, undefined);
    const term = atom(Term, content, () => this.path);
    return term ?? this.once(given as object, false, () => this.plain(content as object, former));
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
    const children = yield* label.kind === RECORD
      ? this.fields(label.fields, entries, term, true)
      : this.list(entries, term);
    const same = children.length === term.arity && children.every((child, index) => child === term.stored(index));
    const made = same && !this.placed.has(term) ? term : term.over(children, shared);
    if (made.pinned) this.placed.add(made);
    if (made !== term) this.originals.set(made, term);
    return made;
  }

  /** An array or an object that was written. */
  private *plain(source: object, former: Term | undefined): Building {
    const entryOf = (name: string): unknown => this.scope.accept(this.scope.assigned.field(source, name));
    if (Array.isArray(source)) {
      this.refuseGaps(source);
      const entries = Array.from(source, (_, index) => entryOf(String(index)));
      return make(LIST_LABEL, yield* this.list(entries, former?.label.kind === LIST ? former : undefined));
    }
    const names = definedFields(source);
    const entries = names.map(entryOf);
    return record("", names, yield* this.fields(names, entries, former));
  }

  /** With `sameFields`, the result is for `former.over`, so the scalars of a packed record stay as they are. */
  private fields(
    names: readonly string[],
    entries: readonly unknown[],
    former: Term | undefined,
    sameFields = false,
  ): Children {
    const formerAt = (index: number): Term | undefined => {
      const at = former?.label.indexOf(normalName(names[index])) ?? -1;
      return at < 0 ? undefined : former!.child(at);
    };
    return this.children(entries, names, formerAt, sameFields && former!.packed ? former : undefined);
  }

  private list(entries: readonly unknown[], former: Term | undefined): Children {
    this.refuseGaps(entries);
    const formerAt = former && formerElements(former, entries);
    return this.children(entries, undefined, (index) => (isSpelled(entries[index]) ? undefined : formerAt?.(index)));
  }

  /** This comes before any other pass over a list, which would take as long as the gap is wide. */
  private refuseGaps(entries: readonly unknown[]): void {
    if (!entries.includes(undefined)) return;
    throw noTermFor(undefined, [...this.path, entries.findIndex((entry) => entry === undefined)]);
  }

  private *children(
    entries: readonly unknown[],
    names: readonly string[] | undefined,
    formerAt: (index: number) => Term | undefined,
    packed?: Term,
  ): Children {
    const children = entries.slice() as Term[];
    for (let index = nextToBuild(entries, 0); index < entries.length; index = nextToBuild(entries, index + 1)) {
      if (packed && Object.is(entries[index], packed.stored(index))) continue;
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

/** Whether an entry is a term or a draft, which has its own spelling. */
const isSpelled = (entry: unknown): boolean => entry instanceof Term || draftOf(entry) !== undefined;

/** The first index from `index` on whose entry is not a finished tree. */
function nextToBuild(entries: readonly unknown[], index: number): number {
  for (let entry; (entry = entries[index]) instanceof Term && !entry.pinned;) index++;
  return index;
}
