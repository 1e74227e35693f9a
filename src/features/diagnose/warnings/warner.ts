import type { LivedagError } from "../../../dag/error";
import type { Params } from "../../../query/plan/specialization";

/** A program may make up a new text for each call, so only this many are remembered. */
const MAX_TEXTS = 10_000;

/** What has been done for one text. */
interface Seen {
  /**
   * Each combination of the parameters' types for which the text has been examined. `"7"` may be a slip where `7` is
   * none.
   */
  readonly kinds: Set<string>;
  /** The warnings that were given, by code and place. Their wording may differ with the data. */
  readonly told: Set<string>;
}

/**
 * For the option `onWarning`: makes a function that hands it the warnings of a text, each once. Looking for them samples
 * the store, so it is not done again each time that a query finds nothing.
 */
export function warner(
  warningsOf: (text: string, params: Params | undefined) => readonly LivedagError[],
  onWarning: (warning: LivedagError) => void,
): (text: string, params: Params | undefined) => void {
  const byText = new Map<string, Seen>();
  return (text, params) => {
    if (!byText.has(text)) {
      if (byText.size === MAX_TEXTS) byText.delete(byText.keys().next().value!);
      byText.set(text, { kinds: new Set(), told: new Set() });
    }
    const { kinds, told } = byText.get(text)!;
    const types = Object.values(params ?? {}).map((value) => typeof value);
    if (!isNew(kinds, types.join())) return;
    for (const warning of warningsOf(text, params))
      if (isNew(told, `${warning.code} ${warning.at?.file} ${warning.at?.offset}`)) onWarning(warning);
  };
}

const isNew = (seen: Set<string>, value: string): boolean => seen.size < seen.add(value).size;
