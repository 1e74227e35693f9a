// The habits of a file, which new code follows. Each is found when it is first needed, from the start of the file.
import type { Term } from "../../../dag/term";
import { elementsOf, has } from "../grammar/nodes";
import type { Quote } from "../grammar/spelling";
import { eachNode, type Language, type Node } from "../parsers/tree";
import type { Original } from "./original";

/** How many examples of a habit are enough. */
const SAMPLE = 40;

/** Without an original, or where it has no example, code is written as Prettier writes it. */
export class Style {
  private readonly habits = new Map<string, boolean>();
  private unit: string | undefined;

  constructor(
    private readonly original?: Original,
    private readonly language?: Language,
  ) {}

  quote(inAttribute: boolean): Quote {
    const isSingle = this.mostly(`quotes ${inAttribute}`, false, (node, text, parent) =>
      node.type === "Literal" && typeof node.value === "string" && (parent.type === "JSXAttribute") === inAttribute
        ? text[0] === "'"
        : undefined,
    );
    return isSingle ? "'" : '"';
  }

  get semicolons(): boolean {
    return this.mostly("semicolons", true, ({ type }, text, parent) =>
      /^(?:(?:Expression|Return|Throw)Statement|(?:Import|Variable)Declaration)$/.test(type as string) &&
      !(parent.type as string).startsWith("For")
        ? text.endsWith(";")
        : undefined,
    );
  }

  /** `{ a }` rather than `{a}`. */
  get paddedBraces(): boolean {
    return this.mostly("braces", true, ({ type }, text) => {
      const next =
        /^(?:Object(?:Expression|Pattern)|ImportDeclaration)$/.test(type as string) &&
        /\{([^\n}])/.exec(text.slice(0, 60));
      return next ? next[1] === " " : undefined;
    });
  }

  /** `a => b` rather than `(a) => b`. */
  get bareParameters(): boolean {
    return this.mostly("parameters", false, ({ type, params, start }, text) => {
      const [first, ...others] = type === "ArrowFunctionExpression" ? (params as Node[]) : [];
      if (first?.type !== "Identifier" || first.typeAnnotation || others.length > 0) return undefined;
      return !text.slice(0, (first.start as number) - (start as number)).includes("(");
    });
  }

  /** One level of indentation: the step that is most often taken from a line that opens a bracket to the next. */
  get indent(): string {
    if (this.unit !== undefined) return this.unit;
    const counts = new Map<string, number>();
    const start = this.original?.text.slice(0, 50_000) ?? "";
    for (const [, , step] of start.matchAll(/^([ \t]*)[^\s*/](?:.{0,300}[{[(])? *\n+(?=\1([ \t]+)\S)/gm)) {
      counts.set(step, (counts.get(step) ?? 0) + 1);
    }
    return (this.unit = [...counts].sort(([, a], [, b]) => b - a)[0]?.[0] ?? "  ");
  }

  /** Whether an arrow function's type parameters must be written `<T,>`, since `<T>` would start an element of JSX. */
  needsComma(parameters: Term, owner: Term | undefined): boolean {
    const [first, ...others] = elementsOf(parameters, "params");
    const isPlain = first !== undefined && others.length === 0 && !has(first, "constraint");
    return this.language === "tsx" && owner?.head === "ArrowFunctionExpression" && isPlain;
  }

  /** Whether most examples show a habit. `shows` gives nothing for a node that is no example. */
  private mostly(
    name: string,
    otherwise: boolean,
    shows: (node: Node, text: string, parent: Node) => boolean | undefined,
  ): boolean {
    const { original, habits } = this;
    if (!original) return otherwise;
    if (!habits.has(name)) {
      let [examples, balance] = [0, 0];
      eachNode(original.tree.root, (node, parent) => {
        const shown = shows(node, original.text.slice(node.start as number, node.end as number), parent);
        if (shown !== undefined) [examples, balance] = [examples + 1, balance + (shown ? 1 : -1)];
        return examples < SAMPLE;
      });
      habits.set(name, balance === 0 ? otherwise : balance > 0);
    }
    return habits.get(name)!;
  }
}
