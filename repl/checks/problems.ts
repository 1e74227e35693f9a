// The findings of checks as the shell reports them: with positions, less the hidden ones, and with the files that could not be read.
import { Observable } from "rxjs";
import type { Finding, LivedagError, Path, Store, Term } from "../../src/index";
import { codeExcerpt, excerptOf } from "../display/cells/excerpts";
import type { Sources } from "../code/sources";
import type { ParameterValues } from "../values";
import { Suppressions } from "./suppressions";

/** The check that a file fails if it cannot be read or parsed. */
const UNREADABLE = "syntax";

export interface Problem {
  readonly check: string;
  readonly level: Finding["level"];
  readonly key: string;
  readonly path: Path;
  /** For code in a file. The end is just after its last character. */
  readonly region?: { line: number; column: number; endLine: number; endColumn: number } | undefined;
  /** The message. Code is shown as it is written in its file, and any other term by `show`. */
  message(show: (value: Term) => string): string;
}

type Checked = Pick<Store, "check" | "watchCheck" | "get"> & Parameters<Sources["locator"]>[0];

export class Problems {
  private readonly suppressions: Suppressions;

  constructor(private readonly sources: Sources) {
    this.suppressions = new Suppressions(sources);
  }

  /** The problems that one check finds, or all checks, after the files that could not be read. */
  now(store: Omit<Checked, "watchCheck">, name: string | undefined, parameters: ParameterValues): Problem[] {
    const unreadable = Array.from(this.sources.faults, ([key, error]) => problemOfFile(key, error));
    return [...unreadable, ...store.check(name, parameters).flatMap((finding) => this.of(finding, store) ?? [])];
  }

  /** What `now` gives, and then the problems that come and go. Saving only a comment can change them, without a commit. */
  live(
    store: Omit<Checked, "check">,
    name: string | undefined,
    parameters: ParameterValues,
  ): Observable<Record<"added" | "removed", Problem[]>> {
    const [{ sources }, findings] = [this, store.watchCheck(name, parameters)];
    return new Observable((subscriber) => {
      /** By key, and then by all that tells one finding from another there. A finding has no problem while a comment hides it. */
      const open = new Map<string, Map<string, { finding: Finding; problem: Problem | undefined }[]>>();
      const likesOf = ({ check, message, row }: Finding): { finding: Finding; problem: Problem | undefined }[] => {
        const inRoot = open.get(row.key) ?? open.set(row.key, new Map()).get(row.key)!;
        const id = JSON.stringify([check, row.path, message]);
        return inRoot.get(id) ?? inRoot.set(id, []).get(id)!;
      };
      const faults = new Map<string, Problem>();
      const review = (keys: readonly string[]): void => {
        const [added, removed]: Problem[][] = [[], []];
        for (const key of keys) {
          if (faults.has(key)) removed.push(faults.get(key)!);
          faults.delete(key);
          if (sources.faults.has(key))
            added.push(faults.set(key, problemOfFile(key, sources.faults.get(key)!)).get(key)!);
          for (const [id, entries] of open.get(key) ?? []) {
            if (entries.length === 0) open.get(key)!.delete(id);
            for (const entry of entries) {
              const [was, is] = [entry.problem, (entry.problem = this.of(entry.finding, store))];
              if (!was !== !is) (is ? added : removed).push((is ?? was)!);
            }
          }
        }
        if (added.length + removed.length > 0) subscriber.next({ added, removed });
      };
      review([...sources.faults.keys()]);
      subscriber.add(sources.changed$.subscribe(review));
      return findings.subscribe({
        next: (delta) => {
          const removed = delta.removed.flatMap((finding) => likesOf(finding).pop()?.problem ?? []);
          const added = delta.added.flatMap((finding) => {
            const problem = this.of(finding, store);
            likesOf(finding).push({ finding, problem });
            return problem ?? [];
          });
          subscriber.next({ added, removed });
        },
        error: (error: unknown) => subscriber.error(error),
      });
    });
  }

  private of(finding: Finding, store: Parameters<Sources["locator"]>[0]): Problem | undefined {
    const { check, level, row } = finding;
    if (this.suppressions.hides(check, row.key, store.get(row.key), row.path)) return undefined;
    const locate = this.sources.locator(store);
    const found = row.key === "" ? undefined : locate?.(row);
    // They are looked up now, since the file may have changed by the time that the problem goes.
    const excerpts = new Map<Term, string | undefined>();
    if (locate)
      finding.messageWith(
        (value) =>
          excerpts.set(value, excerptOf(value, row.sites ?? [row], locate) ?? codeExcerpt(value)).get(value) ?? "",
      );
    return {
      check,
      level,
      key: row.key,
      path: row.path,
      region: found && regionOf(found.line, found.column, found.text),
      message: (show) =>
        finding.messageWith((value) => excerpts.get(value) ?? (value.kind === "string" ? undefined : show(value))),
    };
  }
}

function regionOf(line: number, column: number, text: string): Problem["region"] {
  const lines = text.split(/\r\r?\n|[\r\n]/);
  return {
    line,
    column,
    endLine: line + lines.length - 1,
    endColumn: (lines.length > 1 ? 1 : column) + lines.at(-1)!.length,
  };
}

function problemOfFile(key: string, { at, reason }: LivedagError): Problem {
  const before = regionOf(at?.line ?? 1, 1, at?.text.slice(0, at.offset) ?? "")!;
  const region = regionOf(before.endLine, before.endColumn, "");
  return { check: UNREADABLE, level: "error", key, path: [], region, message: () => reason };
}
