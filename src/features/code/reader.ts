import { LivedagError, placing, type Spot } from "../../dag/error";
import type { JavaScriptParser } from "../../dag/javascript-parser";
import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { readQuoted } from "../../dag/text/quoted";
import type { Refusal } from "../../formats/javascript/parsers/tree";
import { MAX_PATTERN_DEPTH, TOO_DEEP } from "../../query/syntax/nesting";
import type { CodeReader, CodeRole } from "../../query/syntax/options";
import { type Branch, type CodeRule, faultAt, type Syntax, usesIn } from "../../query/syntax/syntax";
import { type Dialect, parseFragment, parseFragmentLike, parseStatements } from "./fragments/fragment";
import { PatternExpansion } from "./fragments/pattern";
import { JavaScriptRule } from "./rules/rule";
import { Filling, Misfit, placeholdersIn } from "./rules/template";

/** Reads the `js"…"`, `ts"…"` and `type"…"` of one query, as the record patterns and the templates that they stand for. */
export class JavaScriptReader implements CodeReader {
  private readonly owners = new Map<Syntax, Term>();
  private readonly fragments: Term[] = [];
  /** The slots that hold the text of a string, as in `from '$M'`. */
  private readonly texts = new Set<string>();
  /** For each template, its tree as it reads in the place of a node. */
  private readonly templates = new Map<Syntax, (subject: Term) => Term>();

  constructor(
    private readonly text: string,
    private readonly parse: JavaScriptParser | undefined,
  ) {}

  read(at: number, role: CodeRole): Syntax {
    const quote = this.text.indexOf('"', at);
    const dialect = this.text.slice(at, quote) as Dialect;
    const [code] = readQuoted(this.spot(quote));
    const found = parseFragment(code, dialect, this.parse);
    const row = role !== "pattern" && !Array.isArray(found) && parseStatements(code, dialect, this.parse);
    const nodes = row ? [row] : this.accepted(found, code, dialect, at);
    return placing(this.spot(at), () => {
      if (role !== "pattern") return this.template(nodes[0], code, dialect, at);
      this.fragments.push(...nodes);
      const options = nodes.map((node) => new PatternExpansion(node, at, this.owners, this.texts).pattern());
      return options.length === 1 ? options[0] : { type: "either", at, children: options };
    });
  }

  rule(pattern: Syntax, template: Syntax): CodeRule | undefined {
    const { owners, fragments } = this;
    const templateFor = this.templates.get(template);
    const hasCode = [...usesIn(pattern).keys()].some((part) => owners.has(part));
    if (!templateFor && !hasCode) return undefined;
    // The rule fills in the template itself, since it knows what is being replaced.
    return new JavaScriptRule(pattern, templateFor ? { ...(template as Branch), assemble: undefined } : template, {
      owners,
      fragments,
      templateFor,
    });
  }

  /** A template is a record of the values of its slots, from which the code is then assembled. */
  private template(tree: Term, code: string, dialect: Dialect, at: number): Syntax {
    const slots = placeholdersIn(tree, (slot) => this.texts.has(slot));
    if (slots.some(({ name }) => name === undefined)) {
      throw new LivedagError("bad-template", "In a template, each slot needs a name.", {
        hint: "write $A or $$$A on both sides",
      });
    }
    const fields = [...new Set(slots.map(({ name }) => name!))];
    const assemble = (values: Term): Term | string => {
      try {
        return new Filling(values.fields!).fill(tree);
      } catch (error) {
        if (error instanceof Misfit) return error.reason;
        throw error;
      }
    };
    const children = fields.map((name): Syntax => ({ type: "slot", at, name }));
    const template: Branch = {
      type: "branch",
      at,
      kind: RECORD,
      head: "",
      headIsSlot: false,
      children,
      fields,
      assemble,
    };
    const readings = new Map<string | undefined, Term>();
    this.templates.set(template, ({ head }) => {
      if (!readings.has(head))
        readings.set(head, (tree.kind !== "list" && parseFragmentLike(head, code, dialect, this.parse)) || tree);
      return readings.get(head)!;
    });
    return template;
  }

  /** The nodes that were found for the code at `at`. A refusal is thrown, at its place in the query. */
  private accepted(found: Term[] | Refusal, code: string, dialect: Dialect, at: number): Term[] {
    const { text } = this;
    if (Array.isArray(found)) {
      if (found.every(({ depth }) => depth < MAX_PATTERN_DEPTH / 2)) return found;
      throw faultAt(text, at, "nesting-limit", TOO_DEEP);
    }
    if (found.code === "depth-limit") throw faultAt(text, at, "nesting-limit", TOO_DEEP);
    if (found.code === "no-parser")
      throw faultAt(text, at, found.code, found.reason, found.hint?.replace(/^pass .*/, "$& to new Store"));
    // An escape is several characters of the query, and one of the code.
    let offset = at + dialect.length + 1;
    for (let i = 0; i < found.offset && text[offset] !== '"'; i++)
      offset += text[offset] !== "\\" ? 1 : text[offset + 1] === "u" ? 6 : 2;
    let { hint } = found;
    if (/^\?\p{L}/u.test(code.slice(found.offset))) hint = "in code a slot is written in capitals, as $X or $$$XS";
    else if (dialect !== "ts" && Array.isArray(parseFragment(code, "ts", this.parse))) {
      hint = dialect === "js" ? 'types are written in ts"…"' : 'this is no type; other code is written in ts"…"';
    }
    throw faultAt(
      text,
      offset,
      "syntax",
      `In this code: ${found.reason[0].toLowerCase()}${found.reason.slice(1)}`,
      hint,
    );
  }

  private spot(offset: number): Spot {
    return { file: "<query>", text: this.text, offset };
  }
}
