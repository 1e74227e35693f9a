import { Buckets } from "../../dag/buckets";
import { equal } from "../../dag/equality";
import { globTest } from "../../dag/glob";
import { mix } from "../../dag/hash";
import type { Term } from "../../dag/term";
import type { Indexed, SlotField } from "./index-key";
import type { Laws } from "./laws";
import { matcherOf, type Setting } from "./matcher";
import type { Part } from "./part";
import { type ParameterPattern, type Pattern, walk, withValues } from "./pattern";
import { withinStack } from "./recursion";
import type { Site } from "./site";
import type { MatchState, ParameterValues, PartOfChain, Probe, Values } from "./state";

/** One distinct set of bindings at a node. */
export interface Match {
  readonly values: Values;
  /** If a join's guard asks where slots are: their sites, for each way that gives these bindings. */
  readonly ways: (Site | undefined)[][] | undefined;
  readonly chain: PartOfChain | undefined;
}

/** What a source is made of. */
interface SourceParts {
  readonly pattern: Pattern;
  readonly setting: Setting;
  /** The slots that tell its matches apart. */
  readonly slots: readonly number[];
  /**
   * The `slots` that are bound before this source is tried: by an earlier source, or for a guard's pattern by the
   * query.
   */
  readonly outer: readonly number[];
  readonly fields?: readonly SlotField[];
  readonly atRoot?: boolean;
  readonly glob?: string;
  /** The `$name` after `from`, in place of `glob`. */
  readonly globParameter?: string;
  readonly guard?: (state: MatchState) => boolean;
  /** Whether `guard` asks where slots are. */
  readonly guardIsPlaced?: boolean;
  /** Whether matches must carry their `ways`. */
  readonly keepsWays?: boolean;
}

export const NO_MATCHES: readonly Match[] = [];
/** Keeping a match costs memory, and so is charged more than a step. */
const STEPS_A_MATCH = 4;

/** A pattern with its scope and its own guard, ready to be tried at a node. */
export class Source implements Probe, Indexed {
  readonly pattern: Pattern;
  readonly part: Part;
  readonly setting: Setting;
  /** The laws of `setting`, with `wholeChains` set if this pattern needs it. */
  readonly laws: Laws;
  readonly slots: readonly number[];
  readonly outer: readonly number[];
  /** The fields of its slots that the query compares, sorts by or selects. */
  readonly fields: readonly SlotField[];
  readonly atRoot: boolean;
  readonly glob: string | undefined;
  readonly globParameter: string | undefined;
  /** The `$names` in its pattern. */
  readonly parameters: readonly ParameterPattern[];
  readonly takesKey: ((key: string) => boolean) | undefined;
  /** Whether its matches depend on where a term stands, and not on the term alone. */
  readonly placed: boolean;
  private readonly guard: SourceParts["guard"];
  readonly keepsWays: boolean;
  readonly bags: ReadonlySet<number>;
  readonly derived: Indexed["derived"] = { indexing: undefined, alternatives: undefined };

  /** `part` is the matcher, if that has been compiled already. */
  constructor(
    private readonly parts: SourceParts,
    part?: Part,
  ) {
    this.pattern = parts.pattern;
    this.part = part ?? withinStack(matcherOf(parts.pattern, parts.setting), parts.pattern);
    this.parameters = walk(parts.pattern).filter((part) => part.type === "parameter");
    this.setting = parts.setting;
    const { laws } = parts.setting;
    const [whole, ...others] = new Set(laws.theory?.wholeChainsOf(parts.pattern));
    this.laws = whole && others.length === 0 ? laws.withWholeChains(whole) : laws;
    this.bags = parts.setting.bags;
    this.slots = parts.slots;
    this.outer = parts.outer;
    this.fields = parts.fields ?? [];
    this.atRoot = parts.atRoot ?? false;
    this.glob = parts.glob;
    this.globParameter = parts.globParameter;
    this.takesKey = parts.glob === undefined ? undefined : globTest(parts.glob);
    this.guard = parts.guard;
    this.keepsWays = parts.keepsWays ?? false;
    // If alternatives skip the operands of different chains, each must look at the site to tell whether it applies.
    this.placed = this.keepsWays || (parts.guardIsPlaced ?? false) || others.length > 0;
  }

  /** The same source as indexes see it for one call: with the values of its `$names` as constants. */
  given(parameters: ParameterValues): Source {
    const { parts, globParameter } = this;
    if (this.parameters.length === 0 && globParameter === undefined) return this;
    const glob = globParameter === undefined ? parts.glob : parameters.get(globParameter)!.label.name;
    return new Source(
      { ...parts, pattern: withValues(parts.pattern, parameters), glob, globParameter: undefined },
      this.part,
    );
  }

  /** The same source, but its matches tell where their slots are. */
  withWays(): Source {
    return new Source({ ...this.parts, keepsWays: true }, this.part);
  }

  /** Whether the pattern could match at `term`, guards aside. It never backtracks. */
  mayMatch(term: Term, state: MatchState): boolean {
    const { test, fits, bindsNothing } = this.part;
    state.reset();
    // `fits` cannot see the values of `$names`. But under laws, the test would read a chain again at each of its links.
    const needsTest = !bindsNothing || (state.parameters.size > 0 && !this.laws.any);
    return test && needsTest ? test(term, state, undefined) : fits(term);
  }

  matches(term: Term, state: MatchState): boolean {
    const { test, search } = this.part;
    return test ? test(term, state, undefined) : search(term, state, undefined, () => true);
  }

  /** Whether the guard holds for the bindings in `state`. */
  accepts(state: MatchState): boolean {
    return !this.guard || this.guard(state);
  }

  /** The first `most` matches at a node. A `placed` source needs the node's site. */
  matchesAt(term: Term, where: Site | undefined, state: MatchState, most = Infinity): readonly Match[] {
    const { part, guard } = this;
    const site = this.placed ? where : undefined;
    state.reset();
    state.meter.tick(1);
    if (part.test) {
      return part.test(term, state, site) && (!guard || guard(state)) ? [this.keep(state)] : NO_MATCHES;
    }
    const matches: Match[] = [];
    const byHash = new Buckets<Match>();
    part.search(term, state, site, () => {
      state.step(1);
      const { values } = state;
      const hash = this.hash(values);
      const twin = byHash.find(hash, (match) => this.sameBindings(match.values, values));
      if ((twin && !twin.ways) || (guard && !guard(state))) return false;
      state.step(STEPS_A_MATCH);
      if (twin) {
        twin.ways!.push(state.sites.slice());
        return false;
      }
      return matches.push(byHash.add(hash, this.keep(state))) >= most;
    });
    return matches;
  }

  private keep({ values, sites, chain }: MatchState): Match {
    return { values: values.slice(), ways: this.keepsWays ? [sites.slice()] : undefined, chain };
  }

  /** A hash that is equal for values that `agree`. */
  hashOf(slot: number, value: Term | undefined): number {
    if (value === undefined) return 0;
    return this.bags.has(slot) ? this.laws.bagHash(value) : this.laws.hash(value);
  }

  /** Whether a slot that two patterns have in common may take both values. It needs a value in both. */
  agree(slot: number, a: Term | undefined, b: Term | undefined): boolean {
    if (a === undefined || b === undefined) return false;
    return this.bags.has(slot) ? this.laws.sameBag(a, b) : this.laws.same(a, b);
  }

  // A row takes an outer slot's value from the earlier source. So two matches are the same if their outer slots agree
  // under the laws, while their other slots must be equal.

  private hash(values: Values): number {
    let hash = 0;
    for (const slot of this.slots) {
      hash = mix(hash, this.outer.includes(slot) ? this.hashOf(slot, values[slot]) : (values[slot]?.hash ?? 0));
    }
    return hash;
  }

  private sameBindings(a: Values, b: Values): boolean {
    return this.slots.every((slot) => {
      const x = a[slot];
      const y = b[slot];
      if (x === undefined || y === undefined) return x === y;
      return this.outer.includes(slot) ? this.agree(slot, x, y) : equal(x, y);
    });
  }
}
