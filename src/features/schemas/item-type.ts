import { type Issue, LivedagError, quote } from "../../dag/error";
import { isPlainObject } from "../../dag/js/instances";
import { toData, toEditableData } from "../../dag/js/to-js";
import { LIST, RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { badArgument } from "../../store/arguments";
import { type Difference, differences } from "./differences";
import type { Id, StandardSchema } from "../../store/schema/schema";

/** What a schema's `validate` gives. If there are `issues`, any `value` is ignored. */
interface Verdict {
  readonly value?: unknown;
  readonly issues?: readonly Issue[];
}

/** How many issues the sentence of an error names. Its `issues` has them all. */
const SHOWN_ISSUES = 3;

const isId = (value: unknown): value is Id =>
  typeof value === "string" || typeof value === "number" || typeof value === "bigint";

/** One head with its schema: the keys of its items, and what they must be. */
export class ItemType {
  constructor(
    readonly head: string,
    private readonly schema: StandardSchema,
    private readonly idField: string,
  ) {}

  keyOf(id: unknown): string {
    if (isId(id)) return `${this.head}/${id}`;
    const what = id === null || id === undefined ? id : `of the type ${typeof id}`;
    throw badArgument(`An id is a string or a number, and this is ${what}.`);
  }

  /** The key that a record's id gives. */
  keyFor(record: Term, key?: string): string {
    const index = record.label.indexOf(this.idField);
    const id = index < 0 ? undefined : toData(record.child(index));
    if (isId(id)) return this.keyOf(id);
    const hint = index < 0 ? `if another field names it, write ${this.head}: { type, id: "field" }` : undefined;
    throw this.invalid(key, [{ message: "an id is due, as a string or a number", path: [this.idField] }], hint);
  }

  /** What the schema gives back for `data`. `key` is for the error, and a new item has none yet. */
  parse(data: unknown, key?: string): object {
    const verdict = this.schema["~standard"].validate(data) as Verdict | PromiseLike<unknown>;
    if ("then" in verdict) {
      // Nobody waits for it, so its failure would end the process.
      verdict.then(undefined, () => {});
      const hint =
        "a commit cannot wait: make asynchronous checks before you write. Zod also does this if a check throws";
      throw badArgument(`The schema of ${this.head} has given a promise.`, hint);
    }
    const { value, issues } = verdict;
    if (issues) throw this.invalid(key, issues);
    if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
    throw this.invalid(key, [{ message: "its schema gives back no object", path: [] }]);
  }

  /** Where a stored record differs from what the schema gives back for it. */
  corrections(key: string, record: Term): Difference[] {
    return differences(record, this.parse(toEditableData(record), key));
  }

  /** Throws unless `root` is a valid item under its own key. */
  check(key: string, root: Term): void {
    const { head } = this;
    const viaCollection = `collection(${quote(head)}).put(item)`;
    if (root.label.kind !== RECORD || root.label.name !== head) {
      const issue = { message: `a record with the head ${head} is due`, path: [] };
      throw this.invalid(key, [issue], `${viaCollection} gives an object its head`);
    }
    const lacking = this.corrections(key, root).filter(isLacking);
    if (lacking.length > 0) {
      const issues = lacking.map(({ path, stored }) => ({
        message: stored
          ? "the schema gives back another kind of value"
          : "it is missing, though the schema fills it in",
        path,
      }));
      throw this.invalid(key, issues, `${viaCollection} stores what the schema gives back`);
    }
    const due = this.keyFor(root, key);
    if (due === key) return;
    const issue = { message: `it gives the key ${quote(due)}`, path: [this.idField] };
    throw this.invalid(key, [issue], "to change an id, delete the item and put a new one");
  }

  private invalid(key: string | undefined, issues: readonly Issue[], hint?: string): LivedagError {
    // ArkType's list is of a class of its own, whose `map` does not give a plain one.
    const shown = [...issues].slice(0, SHOWN_ISSUES).map(showIssue);
    if (issues.length > SHOWN_ISSUES) shown.push(`and ${issues.length - SHOWN_ISSUES} more`);
    const what = key === undefined ? "This item" : `The root ${quote(key)}`;
    return new LivedagError("invalid", `${what} is no valid ${this.head}: ${shown.join("; ")}.`, { hint, issues });
  }
}

function showIssue({ message, path = [] }: Issue): string {
  const steps = Array.from(path, (step) => String(typeof step === "object" ? step.key : step));
  return (steps.length > 0 ? `at ${steps.join(".")}, ` : "") + message.replace(/\.$/, "");
}

/**
 * Whether readers would not find what the schema's type promises them: a field that is missing, or of another kind, as
 * after a coercion. A value that the schema only tidies, as by trimming, may stay as it is.
 */
function isLacking({ stored, given }: Difference): boolean {
  if (given === undefined || !stored) return !stored;
  if (Array.isArray(given)) return stored.label.kind !== LIST;
  // A date or a term is stored in a form of its own.
  if (typeof given === "object" && given !== null) return isPlainObject(given);
  return kindOf(toData(stored)) !== kindOf(given);
}

const kindOf = (value: unknown): string =>
  value === null ? "null" : typeof value === "bigint" ? "number" : typeof value;
