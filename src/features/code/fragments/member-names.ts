// The names of properties, members, imports and exports. They may be quoted, and some may be given another name by `as`.
import { number, record, string } from "../../../dag/build";
import type { Term } from "../../../dag/term";
import { fieldOf } from "../../../formats/javascript/grammar/nodes";
import { placeholderAt } from "./placeholders";

const NAME_FIELDS: Readonly<Record<string, readonly string[] | undefined>> = {
  ExportAllDeclaration: ["exported"],
  ExportSpecifier: ["local", "exported"],
  ImportSpecifier: ["imported"],
  TSEnumMember: ["id"],
};

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$\u200c\u200d]*$/u;

/** The nodes that spell the same name as this field of `node`: `a` and `"a"`, or `1` and `"1"`. None if it is no such name. */
export function spellingsOf(node: Term, field: string): Term[] {
  const isName = field === "key" || NAME_FIELDS[node.head!]?.includes(field);
  const name = fieldOf(node, field)!;
  if (!isName || fieldOf(node, "computed")?.name === "true" || name.arity !== 1 || placeholderAt(name)) return [];
  if (name.head !== "Identifier" && name.head !== "Literal") return [];
  const text = name.child(0).value ?? String(Number(String(name.child(0))));
  const quoted = record("Literal", ["value"], [string(text)]);
  if (IDENTIFIER.test(text)) return [record("Identifier", ["name"], [string(text)]), quoted];
  const isNumber = /^\d/.test(text) && String(Number(text)) === text;
  return isNumber ? [record("Literal", ["value"], [number(text)]), quoted] : [];
}

/**
 * Whether `node` takes something by one name, to which code may give another: `a` in `import { a }`, `export { a }` and
 * `const { a } = b`. It is not so if the pattern `root` uses that name again, since the use would then mean something else.
 */
export function mayBeRenamed(node: Term, parent: string, root: Term): boolean {
  const isShorthand = parent === "ObjectPattern" && fieldOf(node, "shorthand")?.name === "true";
  const isSpecifier =
    aliasField(node) !== undefined &&
    fieldOf(node, "local")!.equals(fieldOf(node, node.head === "ImportSpecifier" ? "imported" : "exported")!);
  // The tree has the name twice: as what is taken, and as what it is called.
  return (isShorthand || isSpecifier) && usesOf(fieldOf(node, isShorthand ? "key" : "local")!, root) === 2;
}

/** The field of an import's or an export's specifier that holds the name after `as`. */
export function aliasField({ head }: Term): string | undefined {
  return head === "ImportSpecifier" ? "local" : head === "ExportSpecifier" ? "exported" : undefined;
}

function usesOf(name: Term, within: Term): number {
  return within.equals(name) ? 1 : within.childArray().reduce((sum, child) => sum + usesOf(name, child), 0);
}
