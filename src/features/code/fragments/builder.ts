import { symbol } from "../../../dag/build";
import { LIST, RECORD } from "../../../dag/label";
import type { Branch, FieldForm, Syntax } from "../../../query/syntax/syntax";

/** Makes the parts of a pattern that no text spells. All have one offset: that of the code which they stand for. */
export class SyntaxBuilder {
  constructor(protected readonly at: number) {}

  /** `?name`, `?name @ pattern`, or without a name `_` or the pattern. */
  protected named(name: string | undefined, pattern?: Syntax): Syntax {
    const { at } = this;
    if (name === undefined) return pattern ?? { type: "any", at };
    return pattern ? { type: "bind", at, name, pattern } : { type: "slot", at, name };
  }

  protected run(name: string | undefined): Syntax {
    return { type: "sequence", at: this.at, name };
  }

  protected leaf(name: string): Syntax {
    return { type: "leaf", at: this.at, term: symbol(name) };
  }

  protected either(children: Syntax[]): Syntax {
    return { type: "either", at: this.at, children };
  }

  protected listOf(children: Syntax[]): Syntax {
    return { type: "branch", at: this.at, kind: LIST, head: "", headIsSlot: false, children, fields: [] };
  }

  protected record(head: string, required: Record<string, Syntax>, optional: Record<string, Syntax> = {}): Syntax {
    const all = { ...required, ...optional };
    const fields = Object.keys(all);
    const record: Branch = {
      type: "branch",
      at: this.at,
      kind: RECORD,
      head,
      headIsSlot: false,
      children: Object.values(all),
      fields,
    };
    const forms = fields.map((field): FieldForm => (field in optional ? "optional" : "plain"));
    return forms.includes("optional") ? { ...record, forms } : record;
  }
}
