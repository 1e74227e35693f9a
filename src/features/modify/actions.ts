import { equal } from "../../dag/equality";
import { type LivedagError, quote } from "../../dag/error";
import { RECORD } from "../../dag/label";
import { indexOfStep } from "../../dag/path";
import type { Term } from "../../dag/term";
import { showField } from "../../dag/text/printer";
import { asText } from "../../dag/value/value";
import { waysOf } from "../../engine/flow";
import type { Tuple } from "../../engine/tuple";
import { NO_STEP, type Site } from "../../query/match/site";
import type { MatchState } from "../../query/match/state";
import { MATCHES_AN_ELEMENT } from "../../query/plan/logical";
import type { Locator, PlannedAction, Target } from "../../query/plan/clauses/modification";
import { brief } from "../../query/plan/show";
import { faultAt } from "../../query/syntax/syntax";
import type { Place } from "../../table/place";
import type { Snapshot } from "../../table/snapshot";
import { conflictIn } from "./conflicts";
import type { Edit } from "./edit";
import { type Outcome, outcomeOf } from "./rebuilding";
import { RootEdits, type Trail } from "./root-edits";

/** Turns the actions of a `modify` into edits, row by row. Nothing is written, so all rows see the store as it was. */
export class Actions {
  /** In the order in which they were first named. */
  private readonly roots = new Map<string, RootEdits>();

  /**
   * A row does not say where inside a list's element a slot was bound. `state` is for matching the element again to
   * find out.
   */
  constructor(
    private readonly actions: readonly PlannedAction[],
    private readonly text: string,
    private readonly snapshot: Snapshot,
    private readonly state: MatchState,
  ) {}

  add(row: Tuple): void {
    for (const action of this.actions) {
      this.state.meter.tick(1);
      const { at } = action.syntax;
      if (action.verb === "delete") {
        const edit = this.editOf(action.target, row, at);
        if (edit) edit.deletedAt = at;
        continue;
      }
      const value = row[action.value] as Term | undefined;
      if (!value) continue;
      const edit =
        action.verb === "set" ? this.editOf(action.target, row, at) : this.putOf(row[action.key] as Term, at);
      edit?.assign({ value, at });
    }
  }

  /** What becomes of each root that an action has named. */
  outcomes(): [key: string, outcome: Outcome][] {
    return Array.from(this.roots, ([key, edits]) => {
      const conflict = conflictIn(edits);
      if (!conflict) return [key, outcomeOf(edits)];
      throw this.fault(conflict.at, "conflict", `In the root ${quote(key)}, ${conflict.clause}.`, conflict.hint);
    });
  }

  private root(key: string): RootEdits {
    return this.roots.get(key) ?? this.roots.set(key, new RootEdits(this.snapshot.get(key)?.term)).get(key)!;
  }

  private putOf(given: Term | undefined, at: number): Edit | undefined {
    if (!given) return undefined;
    const key = asText(given);
    if (key !== undefined) return this.root(key).put;
    const hint = 'concat makes a text of any value, as in put concat("card/", ?id): …';
    throw this.fault(at, "bad-value", `A key is a string or a symbol, and this is ${brief(given)}.`, hint);
  }

  /** Undefined if the target's slot has no value in this row. */
  private editOf({ node, fields }: Target, row: Tuple, at: number): Edit | undefined {
    const found = this.locate(node, row, at);
    if (!found) return undefined;
    const edits = this.root(found.key);
    let edit = edits.at(found.trail);
    for (const field of fields) {
      if (edit.term && edit.term.label.kind !== RECORD) {
        const reason = `In the root ${quote(found.key)}, ${brief(edit.term)} is no record, so it cannot have the field ${showField(field)}.`;
        throw this.fault(
          at,
          "bad-path",
          reason,
          "set the whole of it, or leave such rows out with a pattern such as {}",
        );
      }
      edit = edits.beyond(edit).edge(field);
    }
    return edit;
  }

  private locate(node: Locator, row: Tuple, at: number): { key: string; trail: Trail } | undefined {
    if ("match" in node && node.slot === undefined) {
      const { key, path } = row[node.match.place] as Place;
      return { key: key!, trail: path };
    }
    const site = this.siteOf(node, row, at);
    return site && { key: site.key, trail: site };
  }

  private siteOf(node: Locator, row: Tuple, at: number): Site | undefined {
    const slot = node.slot!;
    const value = row[slot] as Term | undefined;
    if (!value) return undefined;
    let site: Site | undefined;
    if ("match" in node) site = waysOf(node.match, row)[0][slot];
    else {
      const place = row[node.place] as number;
      const list = node.list.fields.reduce(
        (above, field) => above.child(indexOfStep(above.term, field)),
        this.siteOf(node.list.node, row, at)!,
      );
      const element = list.child(Math.floor(place / MATCHES_AN_ELEMENT));
      const ordinal = place % MATCHES_AN_ELEMENT;
      site = node.source.matchesAt(element.term, element, this.state)[ordinal].ways![0][slot];
    }
    if (site && site.step !== NO_STEP && equal(site.term, value)) return site;
    const hint = "under modulo, a slot may stand for a part of a sum or a product; rewrite can replace such a part";
    throw this.fault(at, "bad-rule", `Here this target is ${brief(value)}, which is no node of the store.`, hint);
  }

  private fault(at: number, code: string, reason: string, hint: string): LivedagError {
    return faultAt(this.text, at, code, reason, hint);
  }
}
