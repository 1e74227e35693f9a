import { leftOut } from "../../left-out";
import type { CodeReader, CodeRole, SyntaxOptions } from "../options";
import { type CodeRule, querySpot, type Syntax } from "../syntax";

/** Hands the `js"…"`, `ts"…"` and `type"…"` of one query to the reader of code, each with its `CodeRole`. */
export class CodeLiterals {
  private role: CodeRole = "pattern";
  private reader: CodeReader | undefined;

  constructor(
    private readonly text: string,
    private readonly options: SyntaxOptions,
  ) {}

  /** Runs `read`, in which code has this role. */
  inRole<T>(role: CodeRole, read: () => T): T {
    const outer = this.role;
    this.role = role;
    try {
      return read();
    } finally {
      this.role = outer;
    }
  }

  /** Runs `read` for a query inside a value. Code is a pattern there again. */
  inQuery<T>(read: () => T): T {
    return this.role === "value" ? this.inRole("pattern", read) : read();
  }

  /** Reads the code whose tag stands at `at`. */
  read(at: number): Syntax {
    const { text, options } = this;
    if (!options.codeReader) throw leftOut("code in a query", "code", querySpot(text, at));
    return (this.reader ??= options.codeReader(text, options.parseJavaScript)).read(at, this.role);
  }

  /** What a rule with these two sides does, if there is code in either. */
  rule(pattern: Syntax | undefined, template: Syntax): CodeRule | undefined {
    return pattern && this.reader?.rule?.(pattern, template);
  }
}
