/**
 * The hint for a name that is none of those on offer. `near` is the closest one, if any is close.
 *
 * @example
 * choicesHint("formats", "csv, tsv", "csv"); // "did you mean csv? The formats are csv, tsv"
 */
export function choicesHint(plural: string, listing: string, near: string | undefined): string {
  return `${near ? `did you mean ${near}? The` : "the"} ${plural} are ${listing}`;
}
