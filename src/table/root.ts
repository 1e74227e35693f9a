import type { Term } from "../dag/term";

/** A root as the store keeps it. Keys come in the order of their ranks; a new key ranks above all others. */
export interface Root {
  readonly key: string;
  readonly term: Term;
  readonly rank: number;
}

/** One key's net change in a commit. A key that only moved in the order has the same term before and after. */
export interface Write {
  readonly op: "put" | "set" | "delete";
  readonly key: string;
  readonly path: readonly (number | string)[];
  readonly before: Root | undefined;
  readonly after: Root | undefined;
}
