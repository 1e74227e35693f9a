import { Buckets } from "../../dag/buckets";
import { string } from "../../dag/build";
import { equal } from "../../dag/equality";
import type { Term } from "../../dag/term";
import type { Value } from "../../dag/value/value";
import type { Accumulator, Aggregate } from "../../query/values/aggregate";
import { type Limits, StepBudget } from "../../query/values/step-budget";
import { antiUnify, patternText } from "./anti-unification";

/** `generalize(v)`: the most specific pattern that matches all the values, as the text of a query. */
export const GENERALIZE: Aggregate = {
  name: "generalize",
  type: "string",
  ignoresRepeats: true,
  accumulator: (incremental, limits) => (incremental ? new PatternTree(limits) : new RunningPattern(limits)),
};

const budgetOf = (limits: Limits): StepBudget => new StepBudget(limits, "generalize");

function textOf(pattern: Term | undefined, limits: Limits): Value {
  return pattern && string(patternText(pattern, budgetOf(limits)));
}

/** For a query that runs once, in which values are only added: the pattern so far is all that is needed. */
class RunningPattern implements Accumulator {
  private pattern: Term | undefined;

  constructor(private readonly limits: Limits) {}

  add(value: Term): void {
    this.pattern = this.pattern ? antiUnify(this.pattern, value, budgetOf(this.limits)) : value;
  }

  result(): Value {
    return textOf(this.pattern, this.limits);
  }
}

/** A distinct value, with its number of rows and its index among the leaves. */
interface Member {
  readonly value: Term;
  rows: number;
  index: number;
}

/**
 * For values that come and go. A pattern cannot tell what it would be without one of its values. So the distinct values
 * are the leaves of a balanced binary tree, in which each node has the pattern of all below it. A change works out the
 * patterns on one path to the top again: twenty of them in a group of a million.
 */
class PatternTree implements Accumulator {
  private readonly byValue = new Buckets<Member>();
  private readonly members: Member[] = [];
  /**
   * The levels above the leaves, lowest first. The children of node `i` are the nodes `2i` and `2i + 1` of the level
   * below.
   */
  private readonly levels: Term[][] = [];
  /** The leaves that have changed since the last result. */
  private changed = new Set<number>();

  constructor(private readonly limits: Limits) {}

  add(value: Term, rows: number): void {
    const { byValue, members, changed } = this;
    const member = byValue.find(value.hash, (each) => equal(each.value, value));
    if (!member) {
      changed.add(members.length);
      members.push(byValue.add(value.hash, { value, rows, index: members.length }));
    } else if ((member.rows += rows) === 0) {
      // The last leaf fills the gap.
      const last = members.pop()!;
      changed.add(last.index).add(member.index);
      if (last !== member) members[(last.index = member.index)] = last;
      byValue.delete(value.hash, member);
    }
  }

  result(): Value {
    const { members, levels, limits } = this;
    let nodeAt = (index: number): Term | undefined => members[index]?.value;
    let [changed, height] = [this.changed, 0];
    for (let width = members.length; width > 1; height++) {
      const level = (levels[height] ??= []);
      level.length = width = Math.ceil(width / 2);
      changed = new Set(Array.from(changed, (index) => index >> 1));
      for (const index of changed) {
        const [left, right] = [nodeAt(2 * index), nodeAt(2 * index + 1)];
        if (left) level[index] = right ? antiUnify(left, right, budgetOf(limits)) : left;
      }
      nodeAt = (index) => level[index];
    }
    levels.length = height;
    this.changed = new Set();
    return textOf(nodeAt(0), limits);
  }
}
