import { string, symbol } from "../../dag/build";
import { CALL, Label, labelOf, RECORD, recordLabel } from "../../dag/label";
import { TermNode } from "../../dag/term-node";
import { type Branch, faultAt, ordinaryCall, partsOf, type Syntax } from "./syntax";

// A pattern is a TermNode with slots. The DAG class knows only plain slots, so each other form of pattern is a call
// with one of these labels. They are compared by identity, so a head that a user writes is never taken for one.

/** `...` without children, or `...?xs` over its slot. */
export const SEQUENCE = new Label(CALL, "...");
/** `?a?`, over its slot. */
export const OPTIONAL_SLOT = new Label(CALL, "??");
/** `?n @ P`, over the slot and `P`. */
export const BIND = new Label(CALL, "@");
/** `$name`, over the symbol `name`; for `$name.a.b`, the names of the fields follow as symbols too. */
export const PARAMETER = new Label(CALL, "$");
/** A call or record with any head, over the head's slot and the call or record. */
export const ANY_HEAD = new Label(CALL, "?");
/** A record that binds its other fields, over their slot and the record. */
export const REST = new Label(CALL, "{...}");
/** `P | Q`, over the alternatives. */
export const EITHER = new Label(CALL, "|");
/** A record with an optional or slot-named field or a spread, over the empty record with its head and then each field. */
export const FIELDS = new Label(CALL, "{:}");
/** A field of such a record, over its name (a string, or a slot) and its pattern. */
const FIELD = new Label(CALL, ":");
/** `...$f` among such fields, over the parameter. */
export const SPREAD = new Label(CALL, "...$");
/** Like `FIELD`, for an optional one. */
export const OPTIONAL_FIELD = new Label(CALL, "?:");

function over(label: Label, children: readonly TermNode[]): TermNode {
  const node = TermNode.of(label, children.length);
  children.forEach((child, position) => node.embed(child, label.indexAt(position)));
  return node;
}

function parameterNode(names: readonly string[]): TermNode {
  return over(
    PARAMETER,
    names.map((name) => TermNode.from(symbol(name))),
  );
}

/** The slot-bearing DAG for the pattern `root`, which is part of `text`. */
export function nodesOf(root: Syntax, text: string): TermNode {
  /** By name; each `_` that is written is a slot of its own. */
  const holders = new Map<string | Syntax, TermNode>();
  const made = new Map<Syntax, TermNode>();
  const refuse = ({ at }: Syntax, reason: string, hint?: string): never => {
    throw faultAt(text, at, "bad-pattern", reason, hint);
  };

  function slot(name: string, syntax?: Syntax): TermNode {
    const identity = name === "_" ? (syntax ?? { type: "any", at: 0 }) : name;
    const node = TermNode.from(symbol(name));
    if (!holders.has(identity)) holders.set(identity, TermNode.from(symbol(name)));
    node.slot(holders.get(identity)!);
    return node;
  }

  // A node can be embedded in a second parent only once both lie in one DAG, so the DAG is built from the top.
  function place(syntax: Syntax, attach: (node: TermNode) => void, amongChildren = false): void {
    if (syntax.type === "sequence" && !amongChildren) {
      refuse(syntax, "A sequence slot stands only among the children of a call, list or record.");
    }
    if (made.has(syntax)) return attach(made.get(syntax)!);
    const [top, fill] = shell(syntax);
    // A slot's node cannot be shared. Each use is a node of its own, and all have one holder.
    if (!top.isSlot()) made.set(syntax, top);
    attach(top);
    fill?.();
  }

  /** The top node for `syntax`, and a function that adds its children once that node is attached. */
  function shell(syntax: Syntax): [TermNode, (() => void)?] {
    switch (syntax.type) {
      case "leaf":
        return [TermNode.from(syntax.term)];
      case "any":
        return [slot("_", syntax)];
      case "slot":
        return [syntax.optional ? over(OPTIONAL_SLOT, [slot(syntax.name)]) : slot(syntax.name, syntax)];
      case "sequence":
        return [over(SEQUENCE, syntax.name === undefined ? [] : [slot(syntax.name)])];
      case "parameter":
        return [parameterNode([syntax.name])];
      case "field": {
        const { record, path } = syntax;
        if (record.type === "parameter") return [parameterNode([record.name, ...path])];
        const hint = "bind a slot here, and compare the two in a guard, as in where ?x == ?c.id";
        return refuse(syntax, "The field of a slot is a value, and cannot stand in a pattern.", hint);
      }
      case "bind": {
        const node = TermNode.of(BIND, 2);
        node.embed(slot(syntax.name), 0);
        return [node, () => place(syntax.pattern, (child) => node.embed(child, 1))];
      }
      case "spread":
        return refuse(
          syntax,
          "In a pattern, a spread stands only among the fields of a record.",
          "write {...$f}; for a list, compare it in a guard, as in where ?l == [...$l, 1]",
        );
      case "computed":
        return refuse(syntax, "$(…) computes only in a rule's template.", "a guard can compare: where ?m == ?n + 1");
      case "test":
        return refuse(syntax, `${syntax.operator} is an operator only in a guard.`, "guards follow where");
      case "branch":
        return branch(ordinaryCall(syntax, text));
      case "either": {
        const node = TermNode.of(EITHER, syntax.children.length);
        return [node, () => syntax.children.forEach((child, i) => place(child, (made) => node.embed(made, i)))];
      }
    }
  }

  function branch(syntax: Branch): [TermNode, () => void] {
    const { kind, fields, forms, children, headIsSlot } = syntax;
    const head = headIsSlot ? "" : syntax.head;
    const isSpread = (i: number): boolean =>
      kind === RECORD && fields[i] === undefined && children[i].type === "spread";
    const isRest = (i: number): boolean => kind === RECORD && fields[i] === undefined && !isSpread(i);
    const [rest, another] = children.filter((_, i) => isRest(i));
    if (another) refuse(another, "A record pattern has at most one sequence slot.");
    const own = [...children.keys()].filter((i) => !isRest(i));
    let top: TermNode;
    let attach: (child: TermNode, position: number) => void;
    if (forms || own.some(isSpread)) {
      const nodes = own.map((i) => {
        if (isSpread(i)) return TermNode.of(SPREAD, 1);
        const node = TermNode.of(forms?.[i] === "optional" ? OPTIONAL_FIELD : FIELD, 2);
        node.embed(forms?.[i] === "slot" ? slot(fields[i]!) : TermNode.from(string(fields[i]!)), 0);
        return node;
      });
      top = over(FIELDS, [TermNode.of(recordLabel(head, []), 0), ...nodes]);
      attach = (child, position) => nodes[position].embed(child, isSpread(own[position]) ? 0 : 1);
    } else {
      const names = fields.filter((field) => field !== undefined);
      const label = kind === RECORD ? recordLabel(head, names) : labelOf(kind, head);
      const node = (top = TermNode.of(label, own.length));
      attach = (child, position) => node.embed(child, label.indexAt(position));
    }
    if (rest?.type === "sequence" && rest.name !== undefined) top = over(REST, [slot(rest.name), top]);
    if (headIsSlot) top = over(ANY_HEAD, [slot(syntax.head), top]);
    const fill = (): void =>
      own.forEach((i, position) =>
        place(isSpread(i) ? partsOf(children[i])[0] : children[i], (child) => attach(child, position), kind !== RECORD),
      );
    return [top, fill];
  }

  let result!: TermNode;
  place(root, (node) => (result = node));
  return result;
}
