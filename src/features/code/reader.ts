import { placing, type Spot } from "../../dag/error";
import type { JavaScriptParser } from "../../dag/javascript-parser";
import { readQuoted } from "../../dag/text/quoted";
import type { Term } from "../../dag/term";
import { MAX_PATTERN_DEPTH, TOO_DEEP } from "../../query/syntax/nesting";
import type { CodeReader, CodeRole } from "../../query/syntax/options";
import { faultAt, type Syntax } from "../../query/syntax/syntax";
import { parseFragment } from "./fragment";
import { PatternExpansion } from "./pattern";
import { templateOf } from "./template";

/** Reads the `js"…"` and `ts"…"` of one query, as the record patterns that they stand for. */
export class JavaScriptReader implements CodeReader {
  private readonly wrappers = new Map<string, string>();

  constructor(
    private readonly text: string,
    private readonly parse: JavaScriptParser | undefined,
  ) {}

  read(at: number, { inRulePattern, templateFor }: CodeRole): Syntax {
    const nodes = this.nodesAt(at);
    return placing(this.spot(at), () => {
      if (templateFor) return this.template(nodes, at, headOf(templateFor));
      const options = nodes.map((node) => new PatternExpansion(node, at, this.wrappers, inRulePattern).pattern());
      return options.length === 1 ? options[0] : { type: "either", at, children: options };
    });
  }

  private template(nodes: Term[], at: number, patternHead: string | undefined): Syntax {
    if (nodes.length === 1) return templateOf(nodes[0], at, this.wrappers, patternHead);
    const reason = `This template may be a ${nodes[0].head} or a ${nodes[1].head}.`;
    throw faultAt(this.text, at, "bad-template", reason, "write it as a record, or put an expression in parentheses");
  }

  private nodesAt(at: number): Term[] {
    const { text } = this;
    const typed = text[at] === "t";
    const [code] = readQuoted(this.spot(at + 2));
    const found = parseFragment(code, typed, this.parse);
    if (Array.isArray(found)) {
      if (found.every(({ depth }) => depth < MAX_PATTERN_DEPTH / 2)) return found;
      throw faultAt(text, at, "nesting-limit", TOO_DEEP);
    }
    if (found.code === "depth-limit") throw faultAt(text, at, "nesting-limit", TOO_DEEP);
    if (found.code === "no-parser")
      throw faultAt(text, at, found.code, found.reason, found.hint?.replace(/^pass .*/, "$& to new Store"));
    // An escape is several characters of the query, and one of the code.
    let offset = at + 3;
    for (let i = 0; i < found.offset && text[offset] !== '"'; i++)
      offset += text[offset] !== "\\" ? 1 : text[offset + 1] === "u" ? 6 : 2;
    let { hint } = found;
    if (/^\?\p{L}/u.test(code.slice(found.offset))) hint = "in code a slot is written in capitals, as $X or $$$XS";
    else if (!typed && Array.isArray(parseFragment(code, true, this.parse))) hint = 'types are written in ts"…"';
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

function headOf(pattern: Syntax): string | undefined {
  return pattern.type === "bind" ? headOf(pattern.pattern) : pattern.type === "branch" ? pattern.head : undefined;
}
