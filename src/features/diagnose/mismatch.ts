import { symbol } from "../../dag/build";
import { CALL, KINDS, LIST, RECORD } from "../../dag/label";
import { showField, showName } from "../../dag/text/printer";
import { flatten } from "../../query/match/laws";
import { matcherOf, operandsOf } from "../../query/match/matcher";
import { type Field, hasHead, isAtom, NONE, type Pattern, type Shape, withoutBinders } from "../../query/match/pattern";
import { NO_STEP, type Site } from "../../query/match/site";
import type { MatchState } from "../../query/match/state";
import type { Plan } from "../../query/plan/plan";
import { brief, showFieldPattern, showPattern } from "../../query/plan/show";
import { counted } from "./counted";

/** A place where a pattern fails. `clause` is the rest of the sentence that starts "At [0, 1], ". */
interface Mismatch {
  readonly site: Site;
  readonly clause: string;
}

/** The first place, in the pattern's pre-order, where a query's first pattern fails at `top`. Sharing plays no part. */
export function firstMismatch(plan: Plan, top: Site, state: MatchState): Mismatch | undefined {
  const laws = plan.laws.lenient();
  const setting = { laws, bags: plan.sites[0].source.bags };
  const show = (pattern: Pattern): string => showPattern(pattern, plan.layout.names);

  /** Whether a part matches. If so, the bindings of its first match stay in `state`. */
  function matches(pattern: Pattern, site: Site): boolean {
    return matcherOf(pattern, setting, site === top).search(site.term, state, undefined, () => true);
  }

  function repeated(slot: number, site: Site, what: string): Mismatch | undefined {
    const value = slot === NONE ? undefined : state.values[slot];
    const name = plan.layout.names[slot] === undefined ? "a shared node of the pattern" : `?${plan.layout.names[slot]}`;
    return value && { site, clause: `${name} is already ${brief(value)}, but ${what}` };
  }

  function visit(pattern: Pattern, site: Site): Mismatch | undefined {
    if (matches(pattern, site)) return undefined;
    const found = `the term is ${brief(site.term)}`;
    if (pattern.type === "shape") return algebraic(pattern, site) ?? shape(pattern, site);
    if (pattern.type === "either") return nearest(pattern, site);
    if (pattern.type === "value" || pattern.type === "parameter" || pattern.type === "any")
      return { site, clause: `the pattern wants ${show(pattern)}, but ${found}` };
    if (pattern.type !== "bind" || !matches({ type: "slot", slot: pattern.slot }, site))
      return repeated(pattern.slot, site, found);
    return visit(pattern.pattern, site);
  }

  function algebraic(pattern: Shape, site: Site): Mismatch | undefined {
    const mark = state.mark();
    const fits = (part: Pattern, { term }: Site): boolean =>
      matcherOf(part, setting, false).search(term, state, undefined, () => true) && (state.undo(mark), true);
    const cause = laws.theory?.mismatch(pattern, site, site === top, show, fits);
    if (cause === "apart") return apart(pattern, site);
    if (typeof cause !== "object") return cause === undefined ? undefined : { site, clause: cause };
    const below = visit(cause.part, cause.site);
    if (!below) return apart(pattern, site);
    // No path leads to an operand that algebra has made up.
    return below.site.step === NO_STEP ? { site: below.site.parent!, clause: below.clause } : below;
  }

  /**
   * For `P | Q`: the mismatch of the alternative that gets deepest into the term, or of the whole if none gets past its
   * head.
   */
  function nearest(pattern: Pattern & { type: "either" }, site: Site): Mismatch {
    const mark = state.mark();
    const tried = pattern.options.map((option) => {
      const mismatch = visit(option, site)!;
      state.undo(mark);
      const top = withoutBinders(option);
      const headFits = top.type === "shape" && hasHead(top) && top.label.headHash === site.term.label.headHash;
      return { option, mismatch, reach: mismatch.site.depth - site.depth + (headFits ? 0.5 : 0) };
    });
    const { option, mismatch, reach } = tried.reduce((best, next) => (next.reach > best.reach ? next : best));
    if (reach > 0)
      return { site: mismatch.site, clause: `${mismatch.clause} (in the nearest alternative, ${show(option)})` };
    return { site, clause: `the pattern wants ${show(pattern)}, but the term is ${brief(site.term)}` };
  }

  /** For a record with optional fields, or fields that slots name. */
  function flexible(pattern: Shape, fields: readonly Field[], site: Site): Mismatch {
    const { term } = site;
    for (const field of fields) {
      const index = field.name === undefined ? -1 : term.label.indexOf(field.name);
      const mismatch = index < 0 ? undefined : visit(field.pattern, site.child(index));
      if (mismatch) return mismatch;
    }
    const named = fields.filter(({ name }) => name !== undefined);
    const lonely = fields.find((field) => {
      const mark = state.mark();
      const alone = { ...pattern, restSlot: NONE, allFields: [...named, field] };
      return field.name === undefined && (!matches(alone, site) || (state.undo(mark), false));
    });
    const other = named.length > 0 ? "other " : "";
    if (lonely)
      return {
        site,
        clause: `no ${other}field of ${brief(term)} matches ${showFieldPattern(lonely, plan.layout.names)}`,
      };
    return apart(pattern, site);
  }

  function apart(pattern: Shape, site: Site): Mismatch {
    const clause = `each part of ${show(pattern)} matches something in ${brief(site.term)}, but they do not all fit together`;
    return { site, clause };
  }

  function shape(pattern: Shape, site: Site): Mismatch {
    const { label, fields, headSlot } = pattern;
    const { term } = site;
    const at = (clause: string): Mismatch => ({ site, clause });
    if (term.label.kind !== label.kind || (hasHead(pattern) && term.label.headHash !== label.headHash)) {
      const head =
        hasHead(pattern) && label.kind !== LIST ? ` ${label.kind === CALL ? "of" : "with the head"} ${label.name}` : "";
      const wanted = isAtom(label) ? `the ${KINDS[label.kind]} ${show(pattern)}` : `a ${KINDS[label.kind]}${head}`;
      return at(`the pattern wants ${wanted}, but the term is the ${term.kind} ${brief(term)}`);
    }
    if (headSlot !== NONE && state.values[headSlot] && state.values[headSlot].name !== term.head) {
      return repeated(headSlot, site, `the head is ${showName(term.label.name)}`)!;
    }
    if (headSlot !== NONE && !state.values[headSlot]) state.bind(headSlot, symbol(term.label.name), undefined);
    const missing = fields.find((field) => term.label.indexOf(field) < 0);
    if (missing !== undefined)
      return at(`the pattern wants the field ${showField(missing)}, which ${brief(term)} lacks`);
    if (pattern.allFields) return flexible(pattern, pattern.allFields, site);

    const parts = operandsOf(pattern, laws);
    const fixed = parts.filter(({ type }) => type !== "sequence");
    const chain = laws.associates(term.label);
    const operands: Site[] = [];
    if (chain) flatten(term, site, operands);
    else if (label.kind === RECORD) for (const field of fields) operands.push(site.child(term.label.indexOf(field)));
    else for (let i = 0; i < term.arity; i++) operands.push(site.child(i));
    const open = fixed.length < parts.length || (chain && site === top);
    if (open ? operands.length < fixed.length : operands.length !== fixed.length) {
      const wanted = chain ? counted(fixed.length, "operand") : counted(fixed.length, "child", "children");
      return at(`the pattern wants ${open ? "at least " : ""}${wanted}, but ${brief(term)} has ${operands.length}`);
    }
    if (!open && !laws.commutes(term.label)) {
      for (const [i, part] of parts.entries()) {
        const mismatch = visit(part, operands[i]);
        if (mismatch) return mismatch;
      }
    }
    const mark = state.mark();
    const fits = (part: Pattern): boolean =>
      operands.some((operand) => matches(part, operand) && (state.undo(mark), true));
    const lonely = fixed.find((part) => !fits(part));
    if (lonely) return at(`no ${chain ? "operand" : "child"} of ${brief(term)} matches ${show(lonely)}`);
    return apart(pattern, site);
  }

  state.reset();
  return visit(plan.sites[0].source.pattern, top);
}
