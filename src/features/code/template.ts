import { LivedagError } from "../../dag/error";
import type { Term } from "../../dag/term";
import type { Syntax } from "../../query/syntax/syntax";
import { isUnwritten } from "./open-fields";
import { misplacedRun, placeholderAt, placeholderFor, placeholdersInText, type Placeholder } from "./placeholders";

/**
 * Turns the tree of a fragment into a rule's template. `wrappers` tells which slots hold more than a name, as a statement.
 * Where the rule's pattern has the same head, what neither writes, such as an `else`, is left out, so that the rule keeps it.
 */
export function templateOf(
  root: Term,
  at: number,
  wrappers: ReadonlyMap<string, string>,
  patternHead: string | undefined,
): Syntax {
  const slot = ({ name, isRun }: Placeholder): Syntax =>
    isRun ? { type: "sequence", at, name } : name === undefined ? { type: "any", at } : { type: "slot", at, name };

  function elements(element: Term): Syntax[] {
    const placeholder = placeholderFor(element);
    return placeholdersInText(element)?.map(slot) ?? [placeholder?.isRun ? slot(placeholder) : convert(element)];
  }

  function convert(node: Term): Syntax {
    const { kind, name: head } = node.label;
    if (node.kind === "list") {
      return {
        type: "branch",
        at,
        kind,
        head,
        headIsSlot: false,
        children: node.children.flatMap(elements),
        fields: [],
      };
    }
    if (node.kind !== "record") return { type: "leaf", at, term: node };
    const placeholder = placeholderFor(node);
    if (placeholder?.isRun) throw misplacedRun();
    if (placeholder && (placeholderAt(node) || placeholder.isWhole || holdsSuch(placeholder, head)))
      return slot(placeholder);
    const isKept = node === root && head === patternHead;
    const own = [...node.fields!].filter(([field]) => !isKept || !isUnwritten(node, field));
    const fields = own.map(([field]) => field);
    const children = own.map(([, value]) => convert(value));
    const named = placeholderAt(node);
    if (named?.name === undefined) return { type: "branch", at, kind, head, headIsSlot: false, children, fields };
    throw new LivedagError("bad-template", `In a template, $${named.name} cannot be given a type.`);
  }

  function holdsSuch({ name = "" }: Placeholder, head: string): boolean {
    const held = wrappers.get(name);
    return head !== "Property" && (held === head || (head === "ExpressionStatement" && held === "BlockStatement"));
  }

  return convert(root);
}
