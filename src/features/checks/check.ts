import { LivedagError, type Spot } from "../../dag/error";
import { normalName } from "../../dag/label";
import { closest } from "../../dag/suggestion";
import type { Term } from "../../dag/term";
import { readQuoted } from "../../dag/text/quoted";
import { unexpected } from "../../dag/text/syntax-error";
import type { Language } from "../../query/language";
import { planOf } from "../../query/plan/plan";
import { readQuery } from "../../query/plan/query";
import { skipSpace } from "../../store/definitions/definition";
import type { Finding } from "../../store/findings";
import type { RowOf } from "../../store/row-types";

const FORM = 'write check NAME "message": query, and for a warning check NAME warn "message": query';
const PLACEHOLDER = /\{\?([^\s{}]+)\}/;

/** One check, read from what follows its name: `warn "message": query`. */
export class Check {
  readonly query: string;
  private readonly level: Finding["level"];
  /** The message in pieces, with the names of its slots at the odd indexes: `["Card ", "id", " has no title"]`. */
  private readonly pieces: readonly string[];

  constructor(
    private readonly name: string,
    private readonly body: string,
  ) {
    const warns = /^warn(?![\p{L}\p{N}_])/u.test(body);
    const start = skipSpace(body, warns ? "warn".length : 0);
    if (body[start] !== '"') throw unexpected(this.at(start), "a message in double quotes", FORM);
    const [message, end] = readQuoted(this.at(start));
    const colon = skipSpace(body, end);
    if (body[colon] !== ":") throw unexpected(this.at(colon), '":"', FORM);
    this.query = body.slice(skipSpace(body, colon + 1));
    if (this.query === "") throw unexpected(this.at(body.length), "a query", FORM);
    this.level = warns ? "warning" : "error";
    this.pieces = message.split(PLACEHOLDER).map((piece, i) => (i % 2 === 1 ? normalName(piece) : piece));
  }

  /** Refuses what is wrong whatever the views and the parameters are. */
  validate(language: Language): void {
    const { slots } = this.placing(() => planOf(readQuery(this.query, language), { parameters: undefined, language }));
    const unbound = this.pieces.find((piece, i) => i % 2 === 1 && !slots.has(piece));
    if (unbound === undefined) return;
    const near = closest(unbound, slots.keys());
    throw new LivedagError("unbound-slot", `The message shows ?${unbound}, which the rows do not bind.`, {
      at: this.at(Math.max(0, this.body.indexOf(`{?${unbound}}`) + 1)),
      hint: near ? `did you mean ?${near}?` : "a message shows slots of the query, or columns of its select",
    });
  }

  findingOf(row: RowOf): Finding {
    const messageWith: Finding["messageWith"] = (show) => {
      const shown = (value: Term): string => show(value) ?? (value.kind === "string" ? value.value! : String(value));
      const valueOf = (slot: string): string => (Object.hasOwn(row.bindings, slot) ? shown(row.bindings[slot]) : "");
      return this.pieces.map((piece, i) => (i % 2 === 1 ? valueOf(piece) : piece)).join("");
    };
    const finding = { check: this.name, level: this.level, message: messageWith(() => undefined), row };
    return Object.freeze(Object.defineProperty(finding, "messageWith", { value: messageWith })) as Finding;
  }

  /** Runs `work`, and moves an error about the query to its place in the check. */
  placing<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.place(error);
    }
  }

  place(error: unknown): unknown {
    if (!(error instanceof LivedagError) || error.at?.text !== this.query) return error;
    const at = this.at(this.body.length - this.query.length + error.at.offset);
    return new LivedagError(error.code, error.reason, { at, hint: error.hint });
  }

  private at(offset: number): Spot {
    return { file: `<check ${this.name}>`, text: this.body, offset };
  }
}
