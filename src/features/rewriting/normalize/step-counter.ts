import { LivedagError, quote } from "../../../dag/error";
import type { Rule } from "../rule";

/** The steps that `normalize` may take on one root, unless an option says otherwise. */
export const DEFAULT_LIMIT = 1_000_000;
const NAMED = 3;

/** Counts the steps taken on one root, and words the errors of rules that do not stop. */
export class StepCounter {
  /** The key of the root in hand. */
  key: string | undefined;
  taken = 0;
  /** By rule. */
  readonly counts: Float64Array;

  constructor(
    private readonly rules: readonly Rule[],
    readonly limit: number,
  ) {
    this.counts = new Float64Array(rules.length);
  }

  /** Starts on another root. */
  restart(key: string | undefined): void {
    if (this.taken > 0) this.counts.fill(0);
    this.key = key;
    this.taken = 0;
  }

  /** The limit for work other than steps, such as conditions within conditions. It is never below the default limit. */
  get allowance(): number {
    return Math.max(this.limit, DEFAULT_LIMIT);
  }

  take(rule: number): void {
    if (this.taken++ === this.limit) throw this.overLimit(rule);
    this.counts[rule]++;
  }

  /** `rule` would have taken the step that is one too many. */
  overLimit(rule: number): LivedagError {
    this.counts[rule] ||= 1;
    return this.error("passes", this.busiest(), "if the rules do come to an end, raise the limit");
  }

  /** Terms have grown so fast that the limit would not be reached in any reasonable time. */
  overgrown(): LivedagError {
    return this.error(
      "builds ever larger terms, and would pass",
      this.busiest(),
      "a rule may apply to its own result; if they do come to an end, raise the limit",
    );
  }

  /** The rules at work lead back to a term that they started from, or nest their conditions without end. */
  looping(atWork: Iterable<number>): LivedagError {
    const names = [...new Set(atWork)].map((rule) => this.rules[rule].name);
    const shown = names.slice(0, 2 * NAMED).join(", ") + (names.length > 2 * NAMED ? ", …" : "");
    const blame = names.length === 1 ? `the rule ${shown} loops` : `the rules ${shown} loop`;
    return this.error("would pass", blame, "a guard can make a rule apply in one direction only");
  }

  private busiest(): string {
    const used = [...this.counts.entries()].filter(([, count]) => count > 0).sort(([, a], [, b]) => b - a);
    const named = used
      .slice(0, NAMED)
      .map(([rule, count]) => `${this.rules[rule].name} (${count.toLocaleString("en-US")})`);
    return `the busiest ${named.length === 1 ? "rule is" : "rules are"} ${named.join(", ")}`;
  }

  private error(verb: string, blame: string, hint: string): LivedagError {
    const limit = `the limit of ${this.limit.toLocaleString("en-US")} step${this.limit === 1 ? "" : "s"}`;
    const what = this.key === undefined ? "a term for normal(…)" : quote(this.key);
    return new LivedagError("rewrite-limit", `Normalizing ${what} ${verb} ${limit}; ${blame}.`, { hint });
  }
}
