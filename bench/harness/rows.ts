/** A row of the report. */
export interface Row {
  readonly work: string;
  /** The title of a table of its own, below the main one. */
  readonly detail?: string;
  /** How many rows a query gave. */
  readonly rows?: number;
  readonly ours?: number;
  readonly peer?: string;
  readonly theirs?: number;
  readonly unit?: "µs" | "ms" | "KB" | "MB" | "commits/s";
  readonly target?: string;
  readonly met?: boolean;
  /** Why a figure is missing. */
  readonly absent?: string;
  /** Whether it sums up details. Which of them it takes may differ from run to run. */
  readonly summary?: true;
}

/** A row with livedag's figure, and the peer's if that was run. */
export type Comparison = Row & Required<Pick<Row, "ours" | "unit">>;

/** A number with its thousands set apart. */
export const numeral = (count: number): string => count.toLocaleString("en-US");

/** A row whose target is to take at most the `times`th part of the peer's time. */
export function faster(times: number, row: Comparison): Comparison {
  if (row.theirs === undefined) return row;
  const target = times === 1 ? "no slower" : `${numeral(times)}× faster`;
  return { ...row, target, met: row.ours * times <= row.theirs };
}

/** A row whose target is to take at most `times` what the peer takes. */
export function atMost(times: number, row: Comparison): Comparison {
  if (row.theirs === undefined) return row;
  return { ...row, target: times === 1 ? "no more" : `at most ${times}×`, met: row.ours <= times * row.theirs };
}

/** A row with no peer, whose target is to stay under `limit`. */
export function under(limit: number, row: Comparison): Row {
  return { ...row, target: `under ${limit} ${row.unit}`, met: row.ours < limit };
}

const ratioOf = ({ ours = 1, theirs = 1 }: Row): number => ours / theirs;
const worstFirst = <R extends Row>(rows: readonly R[]): R[] => rows.toSorted((a, b) => ratioOf(b) - ratioOf(a));

/** The row with the median ratio; of two in the middle, the one where livedag took more. */
export const middleRow = <R extends Row>(rows: readonly R[]): R => worstFirst(rows)[(rows.length - 1) >> 1];

export const worstRow = <R extends Row>(rows: readonly R[]): R => worstFirst(rows)[0];

/** One of the details as a row of the main table, under a name that says why it was picked. */
export const featured = <R extends Row>(work: string, row: R): R => ({
  ...row,
  detail: undefined,
  summary: true,
  work,
});
