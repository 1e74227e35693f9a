import { leftOut } from "../left-out";
import type { CodeReader, CodeRole, SyntaxOptions } from "./options";
import type { Syntax } from "./syntax";

/** Hands the `js"…"` and `ts"…"` of one query to the reader of code, and keeps track of the role that they have. */
export class CodeLiterals {
  private role: CodeRole = { inRulePattern: false, templateFor: undefined };
  private reader: CodeReader | undefined;

  constructor(
    private readonly text: string,
    private readonly options: SyntaxOptions,
  ) {}

  /** Runs `read`, in which code is the pattern of a rule if `isRule`, and else that of a query. */
  forPattern<T>(isRule: boolean, read: () => T): T {
    return this.inRole({ ...this.role, inRulePattern: isRule }, read);
  }

  /** Runs `read`, in which code is a template for `pattern`; or with no pattern, is a pattern again. */
  forTemplate(pattern: Syntax | undefined, read: () => Syntax): Syntax {
    return this.inRole({ ...this.role, templateFor: pattern }, read);
  }

  /** Reads the code whose `js` or `ts` stands at `at`. */
  read(at: number): Syntax {
    const { text, options } = this;
    if (!options.codeReader) throw leftOut("code in a query", "code", { file: "<query>", text, offset: at });
    return (this.reader ??= options.codeReader(text, options.parseJavaScript)).read(at, this.role);
  }

  private inRole<T>(role: CodeRole, read: () => T): T {
    const outer = this.role;
    this.role = role;
    try {
      return read();
    } finally {
      this.role = outer;
    }
  }
}
