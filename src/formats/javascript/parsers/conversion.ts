import { leaf, make, number, string, symbol } from "../../../dag/build";
import { type Label, labelOf, LIST, recordLabel } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { type Dialect, type Node, PLAIN } from "./tree";

/** The fields that a term leaves out: `type`, which becomes its head, and those about the text and not its meaning. */
const LEFT_OUT = new Set(["type", "start", "end", "loc", "range", "raw"]);

/**
 * A head, and the fields that a node has shown so far. A program has few shapes and many nodes, so the shapes form a
 * trie, and a node finds its label by one comparison for each field.
 */
class Shape {
  private readonly steps = new Map<string, Step>();
  private lastStep: Step | undefined = undefined;
  private layout: Layout | undefined = undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly head: string,
    private readonly fields?: Fields,
  ) {}

  step(field: string): Step {
    if (this.lastStep?.field === field) return this.lastStep;
    let step = this.steps.get(field);
    if (!step) {
      const { dialect, head, fields } = this;
      const leftOut = head !== "" && LEFT_OUT.has(field);
      step = {
        field,
        optional: dialect.isOptional(head, field),
        with: leftOut ? undefined : new Shape(dialect, head, { last: field, before: fields }),
        without: new Shape(dialect, head, fields),
      };
      this.steps.set(field, step);
      shapesMade += 2;
    }
    return (this.lastStep = step);
  }

  /** The layout of a node that has no more fields. */
  end(): Layout {
    if (this.layout) return this.layout;
    const given: string[] = [];
    for (let { fields } = this; fields; fields = fields.before) given.push(fields.last);
    const written = this.dialect.order(this.head, given.reverse());
    const label = recordLabel(this.head, written);
    const indexes = new Map(written.map((field, position) => [field, label.indexAt(position)]));
    return (this.layout = { label, indexes: given.map((field) => indexes.get(field)!) });
  }
}

/** A linked list of fields, from the last to the first, so that shapes which start alike share their start. */
interface Fields {
  readonly last: string;
  readonly before: Fields | undefined;
}

/** An edge of the trie. A node goes on to `with` if its term gets this field, and else to `without`. */
interface Step {
  readonly field: string;
  readonly optional: boolean;
  readonly with: Shape | undefined;
  readonly without: Shape;
}

/** A label, and for a record the index of each field's child, in the order in which the parser gave the fields. */
interface Layout {
  readonly label: Label;
  readonly indexes: readonly number[] | undefined;
}

/** Saved JSON may have any fields, so the tries are dropped once they hold this many shapes. */
const MAX_SHAPES = 100_000;
const tries = new Map<Dialect, Map<string, Shape>>();
let shapesMade = 0;

function isEmpty(field: string, value: unknown): boolean {
  if (typeof value === "string") return value === "value" && field.endsWith("Kind");
  return !value || (Array.isArray(value) && value.length === 0);
}

/** The term of a syntax tree. Where a parser uses one object twice, as in `{ a }`, the term has two nodes. */
export function fromEstree(root: object, dialect: Dialect = PLAIN): Term {
  if (shapesMade > MAX_SHAPES) {
    tries.clear();
    shapesMade = 0;
  }
  if (!tries.has(dialect)) tries.set(dialect, new Map());
  return new Conversion(dialect, tries.get(dialect)!).run(root);
}

/** One walk over a tree, without recursion. */
class Conversion {
  /** A stack of the children of all the open nodes. Each is replaced by its term once that is made. */
  private readonly values: unknown[] = [];
  private top = 0;
  /** The parts of tagged templates. */
  private readonly tagged = new Set<unknown>();
  private readonly names = new Map<string, Term>();
  private readonly constants = [symbol("null"), symbol("false"), symbol("true")];
  private readonly identifier = recordLabel("Identifier", ["name"]);
  private readonly list: Layout = { label: labelOf(LIST, ""), indexes: undefined };

  constructor(
    private readonly dialect: Dialect,
    private readonly shapes: Map<string, Shape>,
  ) {}

  run(root: object): Term {
    const { values } = this;
    // For each open node: its layout, where its values start, and where its own term goes.
    const layouts: Layout[] = [];
    const starts: number[] = [];
    const places: number[] = [];
    values[this.top++] = root;
    for (let next = 0; ; next++) {
      while (next === this.top) {
        if (layouts.length === 0) return values[0] as Term;
        const term = this.close(layouts.pop()!, starts.pop()!);
        next = places.pop()!;
        values[next++] = term;
      }
      const value = values[next];
      if (typeof value !== "object" || value === null) {
        values[next] = this.atom(value);
        continue;
      }
      if ((value as Node).type === "Identifier" && this.dialect.isBare(value as Node)) {
        values[next] = this.named(this.identifier, (value as Node).name as string);
        continue;
      }
      const start = this.top;
      const layout = Array.isArray(value) ? this.openList(value) : this.openNode(value as Node);
      if (this.top === start) {
        values[next] = leaf(layout.label);
      } else if (this.top === start + 1 && typeof values[start] === "string") {
        values[next] = this.named(layout.label, values[--this.top] as string);
      } else {
        places.push(next);
        starts.push(start);
        layouts.push(layout);
        next = start - 1;
      }
    }
  }

  /** Half of a program is identifiers, and most of those come again. One object serves for all that are equal. */
  private named(label: Label, name: string): Term {
    let term = this.names.get(name);
    if (term?.label !== label) this.names.set(name, (term = make(label, [string(name)])));
    return term;
  }

  private atom(value: unknown): Term {
    if (typeof value === "string") return string(value);
    if (typeof value === "boolean") return this.constants[value ? 2 : 1];
    if (value === null || value === undefined) return this.constants[0];
    return number(String(Number(value)).replace("Infinity", "1e999"));
  }

  private openList(elements: unknown[]): Layout {
    for (let i = 0; i < elements.length; i++) this.values[this.top++] = elements[i];
    return this.list;
  }

  private openNode(given: Node): Layout {
    let node = this.dialect.amend(given);
    const { type } = node;
    const head = typeof type === "string" ? type : "";
    if (head === "Literal") node = withLiteralValue(node);
    else if (head === "TemplateElement") node = withTemplateValue(node, this.tagged.has(given));
    else if (head === "TaggedTemplateExpression") this.markTagged(node.quasi as Node | undefined);
    let shape = this.shapes.get(head);
    if (!shape) this.shapes.set(head, (shape = new Shape(this.dialect, head)));
    for (const field in node) {
      if (!Object.prototype.hasOwnProperty.call(node, field)) continue;
      const step: Step = shape.step(field);
      const value = node[field];
      if (step.with === undefined || (step.optional && isEmpty(field, value))) {
        shape = step.without;
      } else {
        shape = step.with;
        this.values[this.top++] = value;
      }
    }
    return shape.end();
  }

  private markTagged(template: Node | undefined): void {
    if (Array.isArray(template?.quasis)) for (const part of template.quasis) this.tagged.add(part);
  }

  private close({ label, indexes }: Layout, start: number): Term {
    const children = new Array<Term>(this.top - start);
    for (let i = 0; i < children.length; i++) children[indexes ? indexes[i] : i] = this.values[start + i] as Term;
    this.top = start;
    return make(label, children);
  }
}

function withLiteralValue(node: Node): Node {
  const { value, regex, bigint, raw } = node;
  // The fields regex and bigint say it all, and JSON has no value for either, nor for an infinite number.
  if (regex !== undefined || bigint !== undefined || value === undefined) return { ...node, value: null };
  return value === null && Number(raw) === Infinity ? { ...node, value: Infinity } : node;
}

function withTemplateValue(node: Node, tagged: boolean): Node {
  const { cooked, raw } = (node.value ?? {}) as Node;
  // A tag, such as String.raw, sees the raw text. So there it is part of the meaning.
  const plain = typeof cooked === "string" && (!tagged || raw === rawOf(cooked));
  return { ...node, value: plain ? { cooked } : node.value };
}

/** The plainest way to write a template's text. */
export function rawOf(cooked: string): string {
  return cooked.replace(/[\\`\r\p{Cs}]|\$\{/gu, (part) =>
    /[\\`$]/.test(part) ? `\\${part}` : JSON.stringify(part).slice(1, -1),
  );
}
