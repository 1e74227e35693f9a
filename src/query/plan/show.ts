import { make, placeholder } from "../../dag/build";
import { CALL, labelOf, RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { INFIX } from "../../dag/text/operators";
import { print, showField, showName } from "../../dag/text/printer";
import { type Field, NONE, type Pattern } from "../match/pattern";
import type { Along, Branch, SourceSyntax, Statement, Syntax } from "../syntax/syntax";

// Patterns, values and queries as text, for `why` and `explain`. Each is turned into a term with placeholders for its
// slots, so that the printer of terms can place the operators and parentheses.

const WIDTH = 72;

/** Each slot's name, by number. A hidden slot has none. */
type ColumnNames = readonly (string | undefined)[];

/** A term, shortened to fit into a sentence. */
export function brief(term: Term): string {
  return print(term, WIDTH);
}

/** A part that is looser than any operator, so that as an operand it needs parentheses. */
function loose(text: string, isOperand: boolean): Term {
  return placeholder(isOperand ? `(${text})` : text);
}

function isOperator(kind: number, head: string, arity: number): boolean {
  return kind === CALL && (arity === 2 ? INFIX.has(head) : arity === 1 && ["-", "not", "!"].includes(head));
}

function recordText(head: string, items: readonly string[]): Term {
  return placeholder(`${head}{${items.join(", ")}}`);
}

/** A slot or a `$name`, and the fields after it. */
export function showAccess(record: string, path: readonly string[]): string {
  return [record, ...path.map(showField)].join(".");
}

function slotText(slot: number, names: ColumnNames): string {
  return names[slot] === undefined ? "_" : `?${names[slot]}`;
}

export function showPattern(root: Pattern, names: ColumnNames, width = WIDTH): string {
  return print(patternTerm(root, names, false, width), width);
}

/** A pattern in full, unless a huge `$name` is part of it. */
export function showWholePattern(root: Pattern, names: ColumnNames): string {
  return showPattern(root, names, 100 * WIDTH);
}

export function showFieldPattern({ name, slot, optional, pattern }: Field, names: ColumnNames, width = WIDTH): string {
  const label = name === undefined ? `?${names[slot] ?? "_"}` : showField(name);
  return `${label}${optional ? "?" : ""}: ${showPattern(pattern, names, width)}`;
}

function patternTerm(pattern: Pattern, names: ColumnNames, isOperand: boolean, width: number): Term {
  const text = (term: Term): string => print(term, width);
  switch (pattern.type) {
    case "any":
      return placeholder("_");
    case "slot":
      return placeholder(slotText(pattern.slot, names));
    case "optional":
      return placeholder(`?${names[pattern.slot] ?? "_"}?`);
    case "again":
      return placeholder("…");
    case "sequence":
      return placeholder(pattern.slot === NONE ? "..." : `...${slotText(pattern.slot, names)}`);
    case "value":
      return pattern.term;
    case "parameter":
      return placeholder(showAccess(`$${pattern.name}`, pattern.path));
    case "either": {
      const options = pattern.options.map((option) => text(patternTerm(option, names, option.type === "bind", width)));
      return loose(options.join(" | "), isOperand);
    }
    case "bind":
      if (names[pattern.slot] === undefined) return patternTerm(pattern.pattern, names, isOperand, width);
      return loose(`?${names[pattern.slot]} @ ${showPattern(pattern.pattern, names, width)}`, isOperand);
    case "shape": {
      const { label, headSlot, restSlot, children } = pattern;
      const head = headSlot === NONE ? label.name && showName(label.name) : slotText(headSlot, names);
      if (label.kind === RECORD) {
        const fields =
          pattern.allFields ??
          pattern.fields.map((name, i) => ({ name, slot: NONE, optional: false, pattern: children[i] }));
        const rest = restSlot === NONE ? [] : [`...${slotText(restSlot, names)}`];
        return recordText(head, [...fields.map((field) => showFieldPattern(field, names, width)), ...rest]);
      }
      const operands = headSlot === NONE && isOperator(label.kind, label.name, children.length);
      const terms = children.map((child) => patternTerm(child, names, operands, width));
      return headSlot === NONE ? make(label, terms) : placeholder(`${head}(${terms.map(text).join(", ")})`);
    }
  }
}

/** A pattern, a value or a template, shortened to fit into a sentence. */
export function showSyntax(root: Syntax): string {
  return new SyntaxPrinter().text(root);
}

/** A query, with each of its patterns and values shortened. */
export function showStatement(statement: Statement): string {
  return new SyntaxPrinter().statement(statement);
}

export function showAlong(along: Along): string {
  return new SyntaxPrinter().along(along);
}

class SyntaxPrinter {
  /** A `let` name may be used very many times. */
  private readonly made = new Map<Syntax, Term>();

  text(syntax: Syntax): string {
    return brief(this.term(syntax));
  }

  statement({ sources, strict, algebra, comm, assoc, guard, select, order, limit, offset }: Statement): string {
    const clause = (word: string, syntax: Syntax | undefined): string | undefined =>
      syntax && `${word} ${this.text(syntax)}`;
    const heads = [...new Set([...comm, ...assoc])].filter((head) => !algebra || (head !== "+" && head !== "*"));
    const laws = heads.map((head) => {
      const law = comm.has(head) ? (assoc.has(head) ? "ac" : "comm") : "assoc";
      return `${law}(${INFIX.has(head) ? head : showName(head)})`;
    });
    if (algebra) laws.unshift("algebra");
    const columns = select?.columns.map(({ name, value }) =>
      value.type === "slot" && value.name === name ? `?${name}` : `${this.text(value)} as ?${name}`,
    );
    const keys = order.map(({ value, descending }) => this.text(value) + (descending ? " desc" : ""));
    return [
      sources.map((source) => this.source(source)).join(", "),
      strict && "strict",
      laws.length > 0 && `modulo ${laws.join(" ")}`,
      clause("where", guard),
      columns && `select ${select?.distinct ? "distinct " : ""}${columns.join(", ")}`,
      clause("having", select?.having),
      keys.length > 0 && `order by ${keys.join(", ")}`,
      clause("limit", limit),
      clause("offset", offset),
    ]
      .filter(Boolean)
      .join(" ");
  }

  along({ edges, within }: Along): string {
    const graph = typeof edges === "string" ? showName(edges) : `(${this.statement(edges)})`;
    return `along ${graph}${within ? ` within ${this.text(within)}` : ""}`;
  }

  private source(source: SourceSyntax): string {
    const words = [source.query ? `(${this.statement(source.query)})` : this.text(source.pattern!)];
    if (source.atRoot) words.push("at root");
    for (const word of ["from", "under", "in"] as const) if (source[word]) words.push(word, this.text(source[word]));
    if (source.along) words.push(this.along(source.along));
    return words.join(" ") + (source.optional ? " optional" : "");
  }

  private term(syntax: Syntax): Term {
    if (!this.made.has(syntax)) this.made.set(syntax, this.fresh(syntax));
    return this.made.get(syntax)!;
  }

  private fresh(syntax: Syntax): Term {
    switch (syntax.type) {
      case "leaf":
        return syntax.term;
      case "any":
        return placeholder("_");
      case "slot":
      case "parameter":
        return placeholder((syntax.type === "slot" ? "?" : "$") + syntax.name + (syntax.optional ? "?" : ""));
      case "spread":
        return placeholder(`...${this.text(syntax.value)}`);
      case "field":
        return placeholder(showAccess(this.text(syntax.record), syntax.path));
      case "sequence":
        return placeholder(syntax.name === undefined ? "..." : `...?${syntax.name}`);
      case "bind":
        return placeholder(`?${syntax.name} @ ${this.text(syntax.pattern)}`);
      case "computed":
        return placeholder(`$(${this.text(syntax.value)})`);
      case "test":
        return placeholder(syntax.children.map((child) => this.text(child)).join(` ${syntax.operator} `));
      case "either":
        return placeholder(syntax.children.map((child) => brief(this.operand(child))).join(" | "));
      case "branch":
        return this.branch(syntax);
    }
  }

  private operand(syntax: Syntax): Term {
    return syntax.type === "bind" || syntax.type === "either" ? loose(this.text(syntax), true) : this.term(syntax);
  }

  private branch({ kind, head, headIsSlot, children, fields, forms, distinct, query, ordinary }: Branch): Term {
    const name = headIsSlot ? `?${head}` : head && showName(head);
    if (query && ordinary === null) return placeholder(`${name}(${this.statement(query)})`);
    if (kind === RECORD) {
      const labels = fields.map((field, i) => {
        if (field === undefined) return "";
        return forms?.[i] === "slot" ? `?${field}: ` : `${showField(field)}${forms?.[i] === "optional" ? "?" : ""}: `;
      });
      return recordText(
        name,
        children.map((child, i) => labels[i] + this.text(child)),
      );
    }
    if (headIsSlot || distinct) {
      return placeholder(
        `${name}(${distinct ? "distinct " : ""}${children.map((child) => this.text(child)).join(", ")})`,
      );
    }
    const operands = isOperator(kind, head, children.length);
    return make(
      labelOf(kind, head),
      children.map((child) => (operands ? this.operand(child) : this.term(child))),
    );
  }
}
