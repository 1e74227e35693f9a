import type { Label } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import { ChainTests } from "../../../query/match/net/chain-tests";
import { placementsOf } from "../../../query/match/net/node-tests";
import { Net } from "../../../query/match/net/net";
import type { Source } from "../../../query/match/source";
import type { CodeRule } from "../../../query/syntax/syntax";
import { Contexts, ROOT } from "./contexts";
import { isClassical } from "./machine/classical";
import { type Program, programOf } from "./machine/program";
import { ListRules } from "./operand-list/list-rules";
import type { Rule } from "../rule";

type RuleNet = Net<{ source: Source; index: number }>;

/** With no more rules under laws than this, trying each costs less than reading the operands of a chain first. */
const FEW = 4;

const sets = new WeakMap<readonly Rule[], RuleSet>();

/** Some rules, with the tables that find the right one. It holds nothing of any run, so it serves many calls. */
export class RuleSet {
  readonly contexts: Contexts;
  readonly hasRootRule: boolean;
  /** For the machine, if all the rules are classical. */
  readonly program: Program | undefined;
  /** The `CodeRule` of any one rule that builds code. It is only used to fit code to its place, which all do alike. */
  readonly code: CodeRule | undefined;
  private readonly withGlob: readonly Rule[];
  private readonly subsets = new Map<string, RuleSet>();
  /**
   * The discrimination nets: under undefined for most terms, and under a chain's head for the inner links of that
   * chain.
   */
  private readonly nets = new Map<string | undefined, RuleNet>();
  private readonly lists = new Map<string, ListRules>();

  static of(rules: readonly Rule[]): RuleSet {
    if (!sets.has(rules)) sets.set(rules, new RuleSet(rules));
    return sets.get(rules)!;
  }

  private constructor(readonly rules: readonly Rule[]) {
    this.contexts = new Contexts(rules.map(({ source }) => source.laws));
    this.hasRootRule = rules.some(({ source }) => source.atRoot);
    this.code = rules.find(({ code }) => code?.refit)?.code;
    this.withGlob = rules.filter(({ source }) => source.takesKey);
    this.program = rules.length > 0 && rules.every(isClassical) ? programOf(rules) : undefined;
  }

  /** Those of the rules whose `from` takes the root under `key`; without a key, those that have no `from`. */
  reaching(key: string | undefined): RuleSet {
    if (this.withGlob.length === 0) return this;
    const reaches = ({ source: { takesKey } }: Rule): boolean => !takesKey || (key !== undefined && takesKey(key));
    const name = this.withGlob.map(reaches).join();
    if (!this.subsets.has(name)) this.subsets.set(name, new RuleSet(this.rules.filter(reaches)));
    return this.subsets.get(name)!;
  }

  /** The numbers of the rules that could match at `term`, in order. `context` is one of `contexts`. */
  candidates(term: Term, key: string, context: number): number[] {
    const { contexts, rules } = this;
    const name = contexts.isLink(term, context) ? term.label.name : undefined;
    if (!this.nets.has(name)) this.nets.set(name, this.netFor(name === undefined ? undefined : term.label));
    const found = this.nets.get(name)!.collect(term, key, context === ROOT, []);
    return found
      .map(({ index }) => index)
      .filter((index) => contexts.isPlace(term, context, rules[index].source.laws))
      .sort((a, b) => a - b);
  }

  /** The rules that bear on a long chain, call or list with this label. */
  forOperandsOf(label: Label): ListRules {
    const name = `${label.kind} ${label.name}`;
    if (!this.lists.has(name)) this.lists.set(name, new ListRules(this.rules, label, this.contexts.isChain(label)));
    return this.lists.get(name)!;
  }

  private netFor(link: Label | undefined): RuleNet {
    const net: RuleNet = new Net();
    const items = this.rules
      .map(({ source }, index) => ({ source, index }))
      .filter(({ source }) => !link || !source.laws.associates(link));
    const tests = items.filter(({ source }) => source.laws.hasChains).length > FEW ? new ChainTests() : undefined;
    for (const item of items) net.add(item, placementsOf(item.source, [], tests?.of));
    return net;
  }
}
