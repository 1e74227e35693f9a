import { partAt } from "../../dag/path";
import type { Term } from "../../dag/term";
import type { MatchState } from "../match/state";
import type { FieldAccess } from "../syntax/syntax";
import { type Scope, slotNumber } from "./scope";

/** Compiles `?c.title` or `$p.a.b`. It has no value if a field is absent, or stands below what is no record. */
export function fieldValue(field: FieldAccess, scope: Scope): (state: MatchState) => Term | undefined {
  const { record, path } = field;
  const below = (whole: Term | undefined): Term | undefined => whole && partAt(whole, path);
  if (record.type === "parameter") {
    const parameter = scope.parameter(record.name, record.at);
    return (state) => below(parameter(state));
  }
  const column = scope.selected?.(field);
  if (column !== undefined) {
    scope.used.add(column);
    return ({ values }) => values[column];
  }
  const slot = slotNumber(scope, record.name, record);
  return ({ values }) => below(values[slot]);
}
