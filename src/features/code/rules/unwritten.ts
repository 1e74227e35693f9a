// A pattern that is written as code lets parts pass that it does not spell, such as `async`, a type or an `else`.
// This goes over a match once more, and finds them.
import { list } from "../../../dag/build";
import { RECORD } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { elementsOf, fieldOf, has, isEmpty, withFields } from "../../../formats/javascript/grammar/nodes";
import type { Branch, Syntax } from "../../../query/syntax/syntax";
import { aliasField } from "../fragments/member-names";
import { isImplied } from "../fragments/open-fields";
import { placeholderFor } from "../fragments/placeholders";

/** A part of the code that the pattern has let pass. */
export interface Unwritten {
  /** The node of the pattern at which it was found. */
  readonly owner: Term;
  /** A field, or one of ALIAS, MODIFIERS, DEFAULT_IMPORT and OTHER_IMPORTS. */
  readonly part: string;
  readonly value: Term;
}

export const [ALIAS, MODIFIERS, DEFAULT_IMPORT, OTHER_IMPORTS] = [
  "other name",
  "modifier",
  "default import",
  "other imports",
];

/** For the record patterns that code has been turned into, the node of the code that each stands for. */
export type Owners = ReadonlyMap<Syntax, Term>;

/** One match, looked at closely. */
export class Inspection {
  readonly unwritten: Unwritten[] = [];
  /** The values of those slots that the matcher has bound to more than they stand for in the code, without that. */
  readonly values = new Map<string, Term>();

  /** `inserted` has the slots that the template uses. What lies in their values is not lost. */
  constructor(
    private readonly owners: Owners,
    private readonly valueOf: (slot: string) => Term | undefined,
    private readonly inserted: ReadonlySet<string>,
  ) {}

  /** Whether `term` matches `pattern` with the bindings of the match. Only a way that succeeds leaves findings. */
  matches(pattern: Syntax, term: Term): boolean {
    const found = this.unwritten.length;
    const matches = this.attempt(pattern, term);
    if (!matches) this.unwritten.length = found;
    return matches;
  }

  private attempt(pattern: Syntax, term: Term): boolean {
    switch (pattern.type) {
      case "leaf":
        return pattern.term.equals(term);
      case "slot":
        return this.holds(pattern.name, term);
      case "either":
        return pattern.children.some((option) => this.matches(option, term));
      case "bind":
        return this.holds(pattern.name, term) && this.bound(pattern.name, pattern.pattern, term);
      case "branch":
        if (
          pattern.kind !== term.label.kind ||
          (pattern.head !== "" && !pattern.headIsSlot && pattern.head !== term.head)
        )
          return false;
        return pattern.kind === RECORD ? this.record(pattern, term) : this.elements(pattern.children, 0, term, 0);
      default:
        return true;
    }
  }

  private holds(slot: string, term: Term): boolean {
    return this.valueOf(slot)?.equals(term) ?? true;
  }

  private bound(slot: string, pattern: Syntax, term: Term): boolean {
    const found = this.unwritten.length;
    if (!this.matches(pattern, term)) return false;
    if (this.inserted.has(slot)) this.unwritten.length = found;
    // In `$A: any` the slot holds the name with its type, but stands for the name alone.
    if (this.owners.get(pattern)?.head === "Identifier") {
      const written = (pattern as Branch).fields.filter((field) => field !== "name");
      if (written.length > 0)
        this.values.set(slot, withFields(term, Object.fromEntries(written.map((field) => [field, undefined]))));
    }
    return true;
  }

  private elements(patterns: readonly Syntax[], from: number, term: Term, at: number): boolean {
    for (; from < patterns.length && patterns[from].type !== "sequence"; from++, at++) {
      if (at === term.arity || !this.matches(patterns[from], term.child(at))) return false;
    }
    if (from === patterns.length) return at === term.arity;
    const { name } = patterns[from] as Syntax & { type: "sequence" };
    const length = name === undefined ? undefined : this.valueOf(name)?.arity;
    const found = this.unwritten.length;
    for (let end = at + (length ?? 0); end <= Math.min(term.arity, at + (length ?? Infinity)); end++) {
      if (this.elements(patterns, from + 1, term, end)) return true;
      this.unwritten.length = found;
    }
    return false;
  }

  private record(pattern: Branch, term: Term): boolean {
    const matches = pattern.fields.every((field, i) => {
      if (field === undefined || pattern.forms?.[i] === "slot") return true;
      const value = fieldOf(term, field);
      return value ? this.matches(pattern.children[i], value) : pattern.forms?.[i] === "optional";
    });
    const owner = this.owners.get(pattern);
    if (matches && owner && pattern.head !== "") this.note(owner, pattern, term);
    return matches;
  }

  private note(owner: Term, { fields }: Branch, term: Term): void {
    const add = (part: string, value: Term): unknown => this.unwritten.push({ owner, part, value });
    if (term.head === "TSParameterProperty" && owner.head !== term.head) return void add(MODIFIERS, term);
    const alias = aliasField(term) ?? (term.head === "Property" && !fields.includes("shorthand") ? "value" : undefined);
    term.label.fields.forEach((field, i) => {
      const value = term.child(i);
      if (field === alias) {
        const taken = fieldOf(term, field === "value" ? "key" : field === "local" ? "imported" : "local")!;
        // A default value that the pattern has written is no part of the other name.
        const name = field === "value" && fields.includes(field) ? fieldOf(value, "left")! : value;
        if ((field === "value" || !fields.includes(field)) && !name.equals(taken)) add(ALIAS, name);
      } else if (!fields.includes(field) && !isEmpty(value) && !isImplied(term, field) && value.value !== "method") {
        if (field !== "shorthand") add(field, value);
      }
    });
    if (term.head === "ImportDeclaration" && has(owner, "specifiers") && has(term, "specifiers"))
      this.noteImports(owner, term);
  }

  private noteImports(owner: Term, term: Term): void {
    const [written, [first, ...others]] = [elementsOf(owner, "specifiers"), elementsOf(term, "specifiers")];
    if (first.head !== "ImportDefaultSpecifier") return;
    const slot = placeholderFor(written[0]);
    if (written[0].head === first.head) {
      if (written.length === 1 && !slot?.isRun && others.length > 0)
        this.unwritten.push({ owner, part: OTHER_IMPORTS, value: list(others) });
      return;
    }
    this.unwritten.push({ owner, part: DEFAULT_IMPORT, value: first });
    // A run at the start of the braces has been bound to the default import too.
    const run = slot?.isRun && slot.name !== undefined ? this.valueOf(slot.name) : undefined;
    if (run?.first?.equals(first)) this.values.set(slot!.name!, list(run.childArray().slice(1)));
  }
}

const NOUNS: Readonly<Record<string, string | undefined>> = {
  alternate: "else",
  attributes: "import attributes",
  computed: "computed key",
  exportKind: '"type"',
  finalizer: "finally",
  importKind: '"type"',
  optional: '"?"',
  definite: '"!"',
  returnType: "return type",
  superTypeArguments: "type arguments",
  typeAnnotation: "type",
  typeArguments: "type arguments",
  typeParameters: "type parameters",
};

/** What a person calls such a part. */
export function nounFor({ part, value }: Unwritten): string {
  return NOUNS[part] ?? value.value ?? part;
}
