// What a rule does beyond filling in its template, if either of its sides is written as code.
import { list } from "../../../dag/build";
import { RECORD } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { CHAIN_LINKS, fieldOf, has, isEmpty, nodeOf } from "../../../formats/javascript/grammar/nodes";
import { type CodeRule, type Syntax, usesIn } from "../../../query/syntax/syntax";
import { isImplied, mayBeUnwritten } from "../fragments/open-fields";
import { Counterparts, nodesIn } from "./carrying";
import { closed } from "./conversions";
import { fit } from "./fitting";
import { cannotStand, Filling, Misfit, noPlaceFor } from "./template";
import { Inspection, type Owners, type Unwritten } from "./unwritten";

/** The code in a rule. */
interface RuleCode {
  readonly owners: Owners;
  /** The trees of the code in the pattern. */
  readonly fragments: readonly Term[];
  /** If the template is code: its tree, as it reads in the place of `subject`. */
  readonly templateFor: ((subject: Term) => Term) | undefined;
}

export class JavaScriptRule implements CodeRule {
  readonly refit: CodeRule["refit"];
  readonly close = closed;
  private readonly inserted: ReadonlySet<string>;
  private readonly counterparts = new Map<Term, Map<Term, Counterparts>>();

  constructor(
    private readonly pattern: Syntax,
    readonly template: Syntax,
    private readonly code: RuleCode,
  ) {
    this.inserted = new Set(
      [...usesIn(template).keys()].flatMap((part) =>
        part.type === "slot" || part.type === "sequence" ? (part.name ?? []) : [],
      ),
    );
    // Any other template may build what is no syntax tree, and is taken as it is.
    this.refit = code.templateFor || template.type === "slot" ? refit : undefined;
  }

  replace(subject: Term, built: Term, valueOf: (slot: string) => Term | undefined): Term | string {
    const { pattern, template, code } = this;
    const match = new Inspection(code.owners, valueOf, this.inserted);
    match.matches(pattern, subject);
    if (!code.templateFor) {
      // A record at the top of a template keeps the other fields of the record that it replaces.
      const keepsFields = template.type === "branch" && template.kind === RECORD;
      const lost = match.unwritten.find(({ part, value }) => !keepsFields || fieldOf(subject, part) !== value);
      return lost ? noPlaceFor(lost).reason : (template.type === "slot" && match.values.get(template.name)) || built;
    }
    try {
      const tree = code.templateFor(subject);
      const values = new Map([...built.fields!, ...match.values]);
      const filled = new Filling(values, this.places(match.unwritten, subject, tree)).fill(tree);
      if (filled.kind === "list" && /^TS(?:Union|Intersection)Type$/.test(subject.head!)) return union(subject, filled);
      // In the place of a link, a chain goes on: `a.b.c` becomes `a?.b.c`, and not `(a?.b).c`.
      const goesOn = tree.head === "ChainExpression" && filled.head === tree.head && CHAIN_LINKS[subject.head ?? ""];
      return goesOn ? filled.child(0) : filled;
    } catch (error) {
      if (error instanceof Misfit) return error.reason;
      throw error;
    }
  }

  /** The parts that each node of the template is to get. */
  private places(unwritten: readonly Unwritten[], subject: Term, tree: Term): Map<Term, Unwritten[]> {
    const places = new Map<Term, Unwritten[]>();
    const kept = tree.head === subject.head ? this.unnamedFields(subject, tree) : [];
    if (kept.length > 0) places.set(tree, kept);
    for (const part of unwritten) {
      const node = this.counterpartsFor(part.owner, tree).of(part);
      if (!node) throw noPlaceFor(part);
      places.set(node, [...(places.get(node) ?? []), part]);
    }
    return places;
  }

  /** As in any rule, a record pattern at the top keeps the fields that it does not name, if the template leaves them open. */
  private unnamedFields(subject: Term, tree: Term): Unwritten[] {
    let top = this.pattern;
    while (top.type === "bind") top = top.pattern;
    if (top.type !== "branch" || top.kind !== RECORD || this.code.owners.has(top)) return [];
    const isKept = ([field, value]: [string, Term]): boolean =>
      !top.fields.includes(field) &&
      !isEmpty(value) &&
      !isImplied(subject, field) &&
      !has(tree, field) &&
      (!fieldOf(tree, field) || mayBeUnwritten(field));
    return [...subject.fields!].filter(isKept).map(([part, value]) => ({ owner: subject, part, value }));
  }

  private counterpartsFor(owner: Term, tree: Term): Counterparts {
    const byOwner = this.counterparts.get(tree) ?? this.counterparts.set(tree, new Map()).get(tree)!;
    if (!byOwner.has(owner)) {
      const fragment = this.code.fragments.find((root) => nodesIn(root).includes(owner)) ?? owner;
      byOwner.set(owner, new Counterparts(fragment, tree));
    }
    return byOwner.get(owner)!;
  }
}

/** A run of a union's members is a union again. */
function union({ head }: Term, members: Term): Term {
  return members.arity === 1 ? members.child(0) : members.arity === 0 ? list([]) : nodeOf(head!, { types: members });
}

const refit: CodeRule["refit"] = (before, after, onMisfit) =>
  fit(after, before, (child, field, old) => {
    // In `{ a }`, only the value is the variable. Its name stays as the key.
    const isKeyOfShorthand = field === "key" && has(before, "shorthand");
    onMisfit(old ?? before, isKeyOfShorthand ? undefined : cannotStand(child, field, after).reason);
  });
