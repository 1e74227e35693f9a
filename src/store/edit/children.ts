// The edits at a path: replacing a child, adding one, and taking one out.

import { make, record } from "../../dag/build";
import { LivedagError, quote } from "../../dag/error";
import { CALL, LIST, normalName, RECORD } from "../../dag/label";
import { follow, type Path, replaceAt, showPath } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { EditedRoot } from "./edited-root";

/** `root` with the node at `path` replaced for all of its parents. */
export function replaced(root: Term, path: Path, value: Term): EditedRoot {
  return { root: replaceAt(root, path, value), paths: [normalPath(path)], touchesSharing: false };
}

/** `root` with `value` as a new child at `path`: before the one that has that index, or as a record's last field. */
export function inserted(root: Term, path: Path, value: Term): EditedRoot {
  const above = parentPath(root, path, "put stores a whole root");
  const parent = follow(root, above).terms.at(-1)!;
  const step = path.at(-1)!;
  const { label, arity } = parent;
  const refusal = (what: string, hint?: string): LivedagError =>
    new LivedagError(
      "bad-path",
      `Nothing can be inserted at ${showPath(path)}: the node at ${showPath(above)} ${what}.`,
      { hint },
    );
  if (label.kind === RECORD) {
    if (typeof step !== "string") throw refusal("is a record, which takes a field's name");
    if (label.indexOf(normalName(step)) >= 0) {
      throw refusal(
        `already has the field ${quote(step)}`,
        "set replaces it; to add to a list, end the path with an index",
      );
    }
    return withParent(
      root,
      above,
      parent,
      record(label.name, [...label.writtenFields(), step], [...parent.children, value]),
    );
  }
  if (label.kind !== LIST && label.kind !== CALL) throw refusal(`is a ${parent.kind}, which has no children`);
  if (typeof step !== "number" || !Number.isInteger(step) || step < 0 || step > arity) {
    throw refusal(`is a ${parent.kind} that takes ${arity === 0 ? "only the index 0" : `an index from 0 to ${arity}`}`);
  }
  return withParent(root, above, parent, make(label, parent.childArray().toSpliced(step, 0, value)));
}

/** `root` without the child at `path`. If that is a shared node, its other parents keep it. */
export function removed(root: Term, path: Path): EditedRoot {
  const above = parentPath(root, path, "delete takes out a whole root");
  const { terms, indexes } = follow(root, path);
  const parent = terms.at(-2)!;
  const index = indexes.at(-1)!;
  const { label } = parent;
  if (label.kind !== RECORD)
    return withParent(root, above, parent, make(label, parent.childArray().toSpliced(index, 1)));
  const names = label.writtenFields();
  const position = names.indexOf(label.fields[index]);
  return withParent(
    root,
    above,
    parent,
    record(label.name, names.toSpliced(position, 1), parent.children.toSpliced(position, 1)),
  );
}

function normalPath(path: Path): Path {
  return path.map((step) => (typeof step === "string" ? normalName(step) : step));
}

function parentPath(root: Term, path: Path, hint: string): Path {
  const last = Array.isArray(path) ? path.at(-1) : undefined;
  if (typeof last === "string" || typeof last === "number") {
    return normalPath(path.slice(0, -1));
  }
  // This refuses what is no path at all, which leaves the empty one.
  follow(root, path);
  throw new LivedagError("bad-path", "The path [] leads to the root, which is no node's child.", { hint });
}

function withParent(root: Term, path: Path, old: Term, parent: Term): EditedRoot {
  // The new parent may share nodes with the rest of `root`, but only ones below the old, which `replaceAt` leaves alone.
  return { root: replaceAt(root, path, parent), paths: [path], touchesSharing: old.pinned || parent.pinned };
}
