import { make, placeholder } from "../build";
import { LivedagError } from "../error";
import { recordLabel } from "../label";
import { type Path, showPath, stepTo } from "../path";
import { print, showName } from "../text/printer";
import type { Term } from "../term";
import { clone } from "./cloning";
import { TermVertex } from "./term-vertex";
import type { Vertex } from "./vertex";

/** Gives the term that stands in for what no term can hold: a hole, a slot, or a node of another class. */
type StandIn = (misfit: Vertex | null, path: () => Path) => Term;

/** The term that `top` stands for. It costs the vertices that have changed since the last time. */
export function termOf(top: TermVertex): Term {
  // A read-only piece points into another DAG, which does not tell it of edits and does not count its edges. So the
  // terms that it remembers may be wrong, and a clone is read instead.
  return refresh(top.component.loose ? (clone(top) as TermVertex) : top, refuse);
}

/** The text of `top`, with its slots and holes. */
export function textOf(top: TermVertex, width?: number): string {
  // A clone takes the stand-ins, so that no vertex in use remembers them.
  return print(top.stale || top.component.loose ? refresh(clone(top) as TermVertex, describe) : top.source!, width);
}

function fits(vertex: Vertex | null): vertex is TermVertex {
  return vertex instanceof TermVertex && !vertex.holder;
}

/** Brings the `source` of each stale vertex at or below `top` up to date, and gives that of `top`. */
function refresh(top: TermVertex, standIn: StandIn): Term {
  if (!fits(top)) return standIn(top, () => []);
  const open: { vertex: TermVertex; arity: number; terms: Term[] }[] = [];
  const path = (): Path => open.map(({ vertex, terms }) => stepTo({ label: vertex.node.tag }, terms.length));
  const enter = (vertex: TermVertex): unknown =>
    open.push({ vertex, arity: vertex.isLeaf() ? 0 : vertex.children.length, terms: [] });
  if (top.stale) enter(top);
  while (open.length > 0) {
    const { vertex, arity, terms } = open[open.length - 1];
    if (terms.length === arity) {
      vertex.source = rebuilt(vertex, terms);
      vertex.stale = false;
      open.pop();
      continue;
    }
    const child = vertex.children[terms.length];
    if (child === undefined) terms.push(vertex.source!.child(terms.length));
    else if (!fits(child)) terms.push(standIn(child, path));
    else if (child.stale) enter(child);
    else terms.push(child.source!);
  }
  return top.source!;
}

function rebuilt({ node: { tag }, source, incoming }: TermVertex, children: Term[]): Term {
  const shared = incoming > 1;
  const same = source?.arity === children.length && children.every((child, i) => child === source.child(i));
  if (same && !shared && !source.pinned) return source;
  const emptied = children.length === 0 && tag.fields.length > 0;
  return make(emptied ? recordLabel(tag.name, []) : tag, children, shared);
}

function refuse(misfit: Vertex | null, path: () => Path): never {
  const where = showPath(path());
  if (misfit === null) {
    throw new LivedagError("hole", `The child at ${where} is null, and a term has no holes.`, {
      hint: "embed a node there; on a live node, do both edits in one transaction",
    });
  }
  if (misfit.holder) {
    throw new LivedagError("slot", `The node at ${where} is a slot, and a term has none.`, {
      hint: "instantiate() replaces the slots by their values",
    });
  }
  throw new LivedagError("bad-value", `The node at ${where} is not a TermNode, so there is no term for it.`);
}

function describe(misfit: Vertex | null): Term {
  if (!misfit?.holder) return placeholder(`<${misfit ? misfit.node.constructor.name : "null"}>`);
  const name = misfit.holder instanceof TermVertex ? misfit.holder.node.tag.name : "_";
  return placeholder(name === "_" ? name : `?${showName(name)}`);
}
