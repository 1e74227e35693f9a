// Finds the place in a template for a part that the pattern has let pass, and puts it there.
import { list } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import {
  elementsOf,
  fieldOf,
  has,
  isSameName,
  isShorthand,
  withFields,
} from "../../../formats/javascript/grammar/nodes";
import { aliasField } from "../fragments/member-names";
import { placeholderNamed } from "../fragments/placeholders";
import { ALIAS, DEFAULT_IMPORT, MODIFIERS, OTHER_IMPORTS, type Unwritten } from "./unwritten";

/** Nodes of several kinds that are one thing in another form, and the parts that any of them can have. */
const FAMILIES: readonly [heads: RegExp, parts: RegExp][] = [
  [/^(?:Arrow)?Function(?:Expression|Declaration)$/, /^(?:async|typeParameters|returnType)$/],
  [/^(?:Call|New|TaggedTemplate)Expression$/, /^typeArguments$/],
  [/^Class(?:Expression|Declaration)$/, /^(?:decorators|implements|superTypeArguments|typeParameters)$/],
  [/^(?:Method|Property)Definition$/, /^(?:accessibility|computed|decorators|optional|override|static)$/],
  [/^(?:Property|..portSpecifier)$/, /^(?:other name)$/],
  [/^TS(?:Interface|TypeAlias)Declaration$/, /^(?:declare|typeParameters)$/],
  [/^TS(?:Method|Property)Signature$/, /^(?:computed|optional)$/],
  [/^TS(?:MethodSignature|FunctionType)$/, /^typeParameters$/],
  [/^For(?:Of|In)Statement$/, /^$/],
];

function canHold(node: Term, owner: Term, part: string): boolean {
  return (
    node.head === owner.head ||
    FAMILIES.some(([heads, parts]) => parts.test(part) && heads.test(node.head!) && heads.test(owner.head!))
  );
}

/** All the nodes of a tree, each before its children. Equal names are one object, and come once. */
export function nodesIn(root: Term): Term[] {
  const all = new Set([root]);
  for (const term of all) for (const child of term.children) all.add(child);
  return [...all].filter((term) => term.kind === "record" && term.head !== "");
}

/** The names and slots in a fragment. */
const wordsIn = (node: Term): Set<string> =>
  new Set(nodesIn(node).flatMap((part) => fieldOf(part, "name")?.value ?? []));

/** Which node of a template stands for which node of the pattern. */
export class Counterparts {
  private readonly known = new Map<string, Map<Term, Term>>();

  constructor(
    private readonly pattern: Term,
    private readonly template: Term,
  ) {}

  /** The node of the template that can have this part, and that is more like its owner than any other node is. */
  of({ owner, part }: Unwritten): Term | undefined {
    if (owner.head === "Identifier" || part === MODIFIERS) {
      if (owner === this.pattern && this.template.head === "Identifier") return this.template;
      return nodesIn(this.template).find((node) => isSameName(node, owner));
    }
    const key = `${owner.head} ${part}`;
    if (!this.known.has(key)) this.known.set(key, this.pairs(owner, part));
    return this.known.get(key)!.get(owner);
  }

  private pairs(like: Term, part: string): Map<Term, Term> {
    const [olds, news] = [this.pattern, this.template].map((root) =>
      nodesIn(root).filter((node) => canHold(node, like, part)),
    );
    const used = wordsIn(this.template);
    const scored = olds.flatMap((old) => {
      const words = wordsIn(old);
      const slots = [...words].filter((word) => placeholderNamed(word) && used.has(word));
      return news.flatMap((node) => {
        const own = wordsIn(node);
        // A function whose body has moved elsewhere is not this one.
        if (slots.length > 0 && !slots.some((slot) => own.has(slot))) return [];
        const score = [...words].filter((word) => own.has(word)).length / (words.size + own.size || 1);
        const areTops = old === this.pattern && node === this.template;
        return score > 0 || areTops || (olds.length === 1 && news.length === 1) ? [{ old, node, score }] : [];
      });
    });
    const [pairs, taken] = [new Map<Term, Term>(), new Set<Term>()];
    for (const { old, node } of scored.sort((a, b) => b.score - a.score)) {
      if (!pairs.has(old) && !taken.has(node)) taken.add(pairs.set(old, node).get(old)!);
    }
    return pairs;
  }
}

/** `node` with the part, or nothing if the template has written something else in its place. */
export function withPart(node: Term, { part, value }: Unwritten): Term | undefined {
  if (part === MODIFIERS) return withFields(value, { parameter: node });
  if (part === ALIAS) return renamed(node, value);
  if (part === DEFAULT_IMPORT || part === OTHER_IMPORTS) {
    const written = elementsOf(node, "specifiers");
    const hasDefault = written[0]?.head === "ImportDefaultSpecifier";
    if (part === OTHER_IMPORTS)
      return hasDefault && written.length === 1
        ? withFields(node, { specifiers: list([...written, ...value.children]) })
        : undefined;
    return hasDefault || written.length === 0 ? undefined : withFields(node, { specifiers: list([value, ...written]) });
  }
  const isFree =
    !has(node, part) ||
    fieldOf(node, part)!.equals(value) ||
    (part === "kind" && fieldOf(node, part)!.value === "method");
  return isFree ? withFields(node, { [part]: value }) : undefined;
}

function renamed(node: Term, alias: Term): Term | undefined {
  const field = aliasField(node);
  if (field)
    return isSameName(fieldOf(node, "local"), fieldOf(node, "imported") ?? fieldOf(node, "exported"))
      ? withFields(node, { [field]: alias })
      : undefined;
  if (!isShorthand(node)) return undefined;
  const value = fieldOf(node, "value")!;
  if (value.head !== "AssignmentPattern") return withFields(node, { value: alias });
  return alias.head === value.head ? undefined : withFields(node, { value: withFields(value, { left: alias }) });
}
