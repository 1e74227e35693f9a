import { LivedagError, quote } from "../../dag/error";
import { normalName } from "../../dag/label";
import { closest } from "../../dag/suggestion";
import { badArgument } from "../../store/arguments";
import type { Definition } from "../../store/definitions/definition";
import type { Feature, StoreContext } from "../../store/feature";
import { Check } from "./check";
import { liveFindings } from "./live-findings";

/**
 * Checks among a store's definitions, and the methods `check` and `watchCheck`.
 *
 * @example
 * const store = new Store({ features: [checks] });
 * store.define('check untitled "Card {?id} has no title": Card{id: ?id, title: ""}');
 * store.check();
 */
export const checks: Feature = {
  name: "checks",
  open: (store) => ({
    methods: {
      validateCheck: (name, body) => new Check(name, body).validate(store.language()),
      check: (name, params) =>
        chosen(store, name).flatMap((check) =>
          check.placing(() => store.find(check.query, params)).map((row) => check.findingOf(row)),
        ),
      watchCheck: (name, params) => liveFindings(store, chosen(store, name), params),
    },
  }),
};

/** The check of that name, or without one all of them. */
function chosen(store: StoreContext, name: string | undefined): Check[] {
  const all = store.definitions().filter(({ kind }) => kind === "check");
  return (name === undefined ? all : [named(all, name)]).map(({ name, bodies }) => new Check(name, bodies[0]));
}

function named(all: readonly Definition[], name: string): Definition {
  if (typeof name !== "string")
    throw badArgument("A check's name is a string.", "to run all checks with params, pass undefined first");
  const found = all.find((each) => each.name === name) ?? all.find((each) => each.name === normalName(name));
  if (found) return found;
  const near = closest(
    name,
    all.map((each) => each.name),
  );
  throw new LivedagError("missing-check", `There is no check ${quote(name)}.`, {
    hint: near && `did you mean ${near}?`,
  });
}
