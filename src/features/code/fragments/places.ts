// Where a fragment's slots stand. The same name may be spelled by different nodes in different places.
import type { Term } from "../../../dag/term";
import { CHAIN_LINKS, fieldOf } from "../../../formats/javascript/grammar/nodes";
import { placeholderAt, placeholderFor } from "./placeholders";

/** Where a node stands: the head of the nearest node above it, and that node's field. */
export interface Place {
  readonly parent: string;
  readonly field: string;
}

export const TOP: Place = { parent: "", field: "" };

/** Whether a node in this place is the earlier part of a chain, as `a.b` is in `a.b()`. */
export function isChainLink({ parent, field }: Place): boolean {
  return CHAIN_LINKS[parent] === field;
}

/** Whether `node` is a chain such as `$A.b()`. */
export function startsFromPlaceholder(node: Term): boolean {
  const link = CHAIN_LINKS[node.head ?? ""];
  return (
    link !== undefined &&
    (placeholderAt(fieldOf(node, link)) !== undefined || startsFromPlaceholder(fieldOf(node, link)!))
  );
}

export type Role = "use" | "declaration" | "tag";

/** A name that is being declared may carry a type, and a tag is a node of another kind. Neither equals a use of that name. */
export function roleOf(name: Term, { parent, field }: Place): Role {
  if (name.head === "JSXIdentifier") return "tag";
  const declares =
    /^(?:params?|parameter)$/.test(field) ||
    (parent === "VariableDeclarator" && field === "id") ||
    (parent === "AssignmentPattern" && field === "left");
  return declares ? "declaration" : "use";
}

/** What must be known of all of a slot's places before one of them is expanded. Each is by the slot's name. */
export interface SlotPlaces {
  readonly roles: Map<string, Set<Role>>;
  /** The slots that stand for nodes of several kinds, as in `<$T>(x: $T)`. Only a name can be equal in all of them. */
  readonly justNames: Set<string | undefined>;
  /** The slots that a chain such as `$A.b` starts from. */
  readonly chainStarts: Set<string | undefined>;
}

export function slotPlacesIn(root: Term): SlotPlaces {
  const found: SlotPlaces = { roles: new Map(), justNames: new Set(), chainStarts: new Set() };
  const kinds = new Map<string, string | undefined>();
  /** `inWrapper` tells that a node above this one is already the slot, as a statement of just a name is. */
  function visit(node: Term, place: Place, inWrapper: boolean): void {
    const name = placeholderAt(node)?.name;
    const slot = inWrapper ? undefined : (placeholderFor(node) ?? placeholderAt(node));
    if (slot?.name !== undefined && !slot.isRun && !slot.isWhole) {
      const kind = name === undefined ? node.head : "name";
      if (kinds.has(slot.name) && kinds.get(slot.name) !== kind) found.justNames.add(slot.name);
      kinds.set(slot.name, kind);
    }
    if (name !== undefined) {
      found.roles.set(name, (found.roles.get(name) ?? new Set<Role>()).add(roleOf(node, place)));
      if (isChainLink(place)) found.chainStarts.add(name);
    }
    node.childArray().forEach((child, i) => {
      const below = node.head ? { parent: node.head, field: node.label.fields[i] } : place;
      visit(child, below, inWrapper || (slot !== undefined && name === undefined));
    });
  }
  visit(root, TOP, false);
  return found;
}
