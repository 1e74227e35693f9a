// Fills in a template that is written as code.
import { list, string } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import { withChildren } from "../../../dag/tree";
import { fieldOf, has, nodeOf, textOf, withFields } from "../../../formats/javascript/grammar/nodes";
import {
  misplacedRun,
  type Placeholder,
  placeholderAt,
  placeholderFor,
  placeholderNamed,
  placeholdersInText,
} from "../fragments/placeholders";
import { type Place, roleOf, TOP } from "../fragments/places";
import { withPart } from "./carrying";
import { asName, asType, isExpression } from "./conversions";
import { fit } from "./fitting";
import { nounFor, type Unwritten } from "./unwritten";

/** Why a template cannot be filled in for a match, as the end of a sentence. */
export class Misfit {
  constructor(readonly reason: string) {}
}

export function cannotStand(child: Term, field: string, parent: Term): Misfit {
  const what =
    child.kind !== "list"
      ? `${child.head}${has(child, "typeAnnotation") && child.head === "Identifier" ? " with a type" : ""}`
      : child.arity === 0
        ? "nothing"
        : "row of nodes";
  const article = what === "nothing" ? "" : /^[AEIOU]/.test(what) ? "an " : "a ";
  return new Misfit(
    what === "nothing"
      ? `the ${field} of the ${parent.head} cannot be left out`
      : `${article}${what} cannot be the ${field} of the ${parent.head}`,
  );
}

export const noPlaceFor = (part: Unwritten): Misfit => new Misfit(`the template has no place for its ${nounFor(part)}`);

/** The slots in a template, in written order. `isText` tells those that stand in quotes. */
export function placeholdersIn(node: Term, isText: (slot: string) => boolean, inList = true): Placeholder[] {
  const own =
    placeholderFor(node) ?? (node.head === "PrivateIdentifier" ? placeholderNamed(textOf(node, "name")) : undefined);
  if (own?.isRun && !inList) throw misplacedRun();
  if (own) return [own];
  const quoted = quotedSlot(node, isText);
  const typed = placeholderAt(node);
  if (typed?.isRun) throw misplacedRun();
  const below = node.children.flatMap((child) => placeholdersIn(child, isText, node.kind === "list"));
  return placeholdersInText(node) ?? [...(quoted ? [quoted] : []), ...(typed ? [typed] : []), ...below];
}

/** `'$M'` is a slot if the pattern has bound it in quotes too. */
function quotedSlot(node: Term, isText: (slot: string) => boolean): Placeholder | undefined {
  const slot = node.head === "Literal" ? placeholderNamed(textOf(node, "value")) : undefined;
  return slot?.name !== undefined && !slot.isRun && isText(slot.name) ? slot : undefined;
}

/** One filling of a template. It throws a `Misfit`. */
export class Filling {
  /** `parts` has what is to be added to each node of the template. What has found its place is taken out. */
  constructor(
    private readonly values: ReadonlyMap<string, Term>,
    private readonly parts: Map<Term, Unwritten[]> = new Map(),
  ) {}

  fill(template: Term): Term {
    const filled = this.node(template, TOP);
    for (const [unplaced] of this.parts.values()) throw noPlaceFor(unplaced);
    return filled;
  }

  private node(node: Term, place: Place): Term {
    if (node.kind === "list") return list(node.childArray().flatMap((element) => this.elements(element, place)));
    if (node.kind !== "record") return node;
    const slot = placeholderFor(node) ?? placeholderAt(node);
    const value = slot && this.values.get(slot.name!)!;
    if (value && placeholderAt(node)) return this.withParts(node, this.typed(node, value), place);
    // The parser has put a node around the name, as a statement or a type. A value that is such a node needs no second one.
    if (value && node.head === "TSTypeReference") return asType(value) ?? value;
    if (value && (slot.isWhole || slot.isRun || !belongsInside(value, node))) return value;
    if (node.head === "PrivateIdentifier") return this.privateName(node);
    const text = quotedSlot(node, (name) => this.values.get(name)?.value !== undefined);
    if (text) return withFields(node, { value: this.values.get(text.name!) });
    const children = node
      .childArray()
      .map((child, i) => this.node(child, { parent: node.head!, field: node.label.fields[i] }));
    const filled = this.withParts(node, withChildren(node, children), place);
    return fit(filled, undefined, (child, field) => {
      throw cannotStand(child, field, filled);
    });
  }

  private elements(element: Term, place: Place): Term[] {
    const slots = placeholdersInText(element)?.map(({ name }) => this.values.get(name!)!) ?? [
      this.node(element, place),
    ];
    return slots.flatMap((value) => (value.kind === "list" ? value.childArray() : value));
  }

  /** The value of a slot that the template gives a type or the like, as in `$A: unknown`. */
  private typed(name: Term, value: Term): Term {
    if (name.arity === 1) return value;
    const fields = [...name.fields!].filter(([field]) => field !== "name");
    const owner = value.head === "AssignmentPattern" ? fieldOf(value, "left")! : value;
    if (!/^(?:Identifier|\w+Pattern|RestElement)$/.test(owner.head ?? ""))
      throw new Misfit(`a ${owner.head} cannot be given a type`);
    const filled = fields.map(([field, child]) => [field, this.node(child, { parent: "Identifier", field })] as const);
    for (const [field, child] of filled) {
      if (has(owner, field) && !fieldOf(owner, field)!.equals(child))
        throw noPlaceFor({ owner, part: field, value: child });
    }
    const given = withFields(owner, Object.fromEntries(filled));
    return owner === value ? given : withFields(value, { left: given });
  }

  private privateName(node: Term): Term {
    const value = this.values.get(placeholderNamed(textOf(node, "name"))?.name ?? "");
    if (!value || value.head === node.head) return value ?? node;
    if (!asName(value)) throw cannotStand(value, "name", node);
    return nodeOf(node.head!, { name: string(textOf(asName(value)!, "name")!) });
  }

  /** A name has its type where it is declared, and not where it is used. */
  private withParts(node: Term, filled: Term, place: Place): Term {
    const parts = this.parts.get(node);
    if (!parts || (node.head === "Identifier" && place !== TOP && roleOf(node, place) !== "declaration")) return filled;
    this.parts.delete(node);
    return parts.reduce((term, part) => {
      const added = withPart(term, part);
      if (!added) throw noPlaceFor(part);
      return added;
    }, filled);
  }
}

function belongsInside(value: Term, wrapper: Term): boolean {
  if (wrapper.head === "ExpressionStatement") return isExpression(value);
  return value.head === "Identifier" || value.head === "JSXIdentifier";
}
