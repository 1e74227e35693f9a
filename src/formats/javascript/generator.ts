// Writes a whole program of plain JavaScript, for `writeRoots`. The printer of `printSource` could do that too, but
// it lays code out differently, and users compare the files that they export with earlier ones.
type Astring = typeof import("astring");

/** A node as astring takes it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Node = Record<string, any>;
type Generate = (node: Node, state: { write(code: string): void }) => void;

/** The source of a program. astring writes it, with amendments where it would change the meaning. */
export function generateProgram(astring: Astring, program: Node): string {
  // astring exports its precedence table, but does not declare it.
  const { generate, GENERATOR, EXPRESSIONS_PRECEDENCE } = astring as Astring & { EXPRESSIONS_PRECEDENCE: object };
  const usual = GENERATOR as unknown as Record<string, Generate>;
  const generator: Record<string, Generate> = { ...usual };
  /** Writes a node of `type` as astring writes the node that `amend` makes of it. */
  const amend = (type: string, amend: (node: Node) => Node): void => {
    generator[type] = (node, state) => usual[type].call(generator, amend(node), state);
  };
  const grouped = (node: Node): Node => ({ type: "SequenceExpression", expressions: [node] });
  const verbatim = (name: string): Node => ({ type: "Identifier", name });
  /** A module may name its exports by strings. */
  const named = (node: Node): Node => (node?.type === "Literal" ? verbatim(JSON.stringify(node.value)) : node);
  const withNames = (node: Node): Node => ({
    ...node,
    exported: named(node.exported),
    specifiers: node.specifiers?.map(({ type, local, imported, exported }: Node) => {
      return { type, local: named(local), imported: named(imported), exported: named(exported) };
    }),
  });

  for (const type of ["ImportDeclaration", "ExportNamedDeclaration", "ExportAllDeclaration"]) amend(type, withNames);
  amend("ImportAttribute", (node) => ({ ...node, key: named(node.key) }));
  amend("Literal", (node) => (node.value === Infinity ? { raw: "1e999" } : node));
  amend("Property", (node) => {
    const { name } = node.value.type === "AssignmentPattern" ? node.value.left : node.value;
    return node.shorthand && name !== node.key.name ? { ...node, shorthand: false } : node;
  });
  amend("ExpressionStatement", (node) => {
    const looksLikeDirective = typeof node.expression.value === "string" && node.directive === undefined;
    return looksLikeDirective ? { expression: grouped(node.expression) } : node;
  });
  amend("ArrowFunctionExpression", (node) =>
    node.body.left?.type === "ObjectPattern" ? { ...node, body: grouped(node.body) } : node,
  );
  amend("ExportDefaultDeclaration", (node) =>
    /^(Function|Class)Expression$/.test(node.declaration.type) ? { declaration: grouped(node.declaration) } : node,
  );
  generator.ImportExpression = ({ source, options }, state) =>
    generator.CallExpression({ callee: verbatim("import"), arguments: options ? [source, options] : [source] }, state);

  // `(a?.b).c` throws where `a?.b.c` does not.
  const expressionsPrecedence = { ...EXPRESSIONS_PRECEDENCE, ChainExpression: 18, ImportExpression: 18 };
  return generate(program as never, { generator, expressionsPrecedence } as never);
}
