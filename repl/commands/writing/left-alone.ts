import type { Store } from "../../../src/index";
import { counted } from "../../display/text";
import { showKey, showPath } from "../../script/spelling";
import type { Session } from "../../session";

type OnWarning = NonNullable<Parameters<Store["normalize"]>[1]>["onWarning"];

/** How many matches are named on a screen. A pipe gets all. */
const ON_SCREEN = 10;

/** Runs a write that applies rules, and then warns of each match in code that they have left alone. */
export async function warningOfMatches<T>(
  session: Session,
  work: (store: Store, onWarning: OnWarning) => T,
): Promise<T> {
  const { output, sources } = session;
  let warnings: string[] = [];
  const result = await session.write((store) => {
    warnings = [];
    return work(store, (_, { key, path, reason }) => {
      const found = path.length > 0 ? sources.locator(store)?.({ key, path, term: store.get(key)! }) : undefined;
      const place = found ? `${key}:${found.line}:${found.column}` : `${showKey(key)} ${showPath(path)}`;
      warnings.push(`warning: ${place}: This match is left alone, since ${reason}.`);
    });
  });
  const shown = output.screen ? warnings.slice(0, ON_SCREEN) : warnings;
  for (const warning of shown) output.warn(warning);
  if (shown.length < warnings.length) output.warn(`… and ${counted(warnings.length - shown.length, "other")}.`);
  return result;
}
