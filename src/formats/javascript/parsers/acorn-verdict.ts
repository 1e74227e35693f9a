import type { Node, SourceType } from "./tree";

/** Whether acorn might refuse a program of plain JavaScript in which oxc has found no fault, or read it differently. */
export function needsAcorn(program: Node, types: readonly SourceType[]): boolean {
  if (!types.includes(program.sourceType as SourceType)) return true;
  // oxc also takes an `await` at the top for the mark of a module, where acorn tries a script first.
  const isPlainlyModule = (program.body as Node[]).some(({ type }) => /^(?:Im|Ex)port/.test(type as string));
  if (program.sourceType === "module" && types.length > 1 && !isPlainlyModule) return true;
  for (let node, pending = [program]; (node = pending.pop());) {
    if (isDoubtful(node)) return true;
    for (const field in node) {
      const value = node[field];
      if (typeof value !== "object" || value === null) continue;
      if (!Array.isArray(value)) pending.push(value as Node);
      else for (let i = 0; i < value.length; i++) if (value[i]) pending.push(value[i]);
    }
  }
  return false;
}

function isDoubtful(node: Node): boolean {
  switch (node.type) {
    case "Literal":
      // oxc does not look into a regular expression. It has no value if the JavaScript engine could not compile it.
      return node.value === null && node.regex !== undefined;
    case "AccessorProperty":
    case "Decorator":
      return true;
    case "ImportDeclaration":
    case "ImportExpression":
      return Boolean(node.phase);
    default:
      return false;
  }
}
