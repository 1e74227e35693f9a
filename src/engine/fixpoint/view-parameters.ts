import type { Term } from "../../dag/term";
import type { ParameterValues } from "../../query/match/state";
import type { ParameterKeys } from "../flow";
import { ParameterSet, parameterSets } from "../parameters";

interface Entry {
  readonly set: ParameterSet;
  readonly key: Term;
  demands: number;
}

/** The sets of parameters that a view is computed for. Each is open while there is a demand with its `parameterKey`. */
export class ViewParameters implements ParameterKeys {
  readonly sets = parameterSets();
  private readonly byText = new Map<string, Entry>();
  private readonly bySet = new Map<ParameterSet, Entry>();
  private readonly idle = new Set<Entry>();

  setFor(key: Term): ParameterSet | undefined {
    return this.byText.get(key.label.name)?.set;
  }

  keyOf(set: ParameterSet): Term {
    return this.bySet.get(set)!.key;
  }

  /** Counts one more demand. If it is the first with its key, this opens a set, and gives it. */
  hold(key: Term, parameters: ParameterValues): ParameterSet | undefined {
    const known = this.byText.get(key.label.name);
    if (known) return void (known.demands++, this.idle.delete(known));
    const entry = { set: new ParameterSet(parameters), key, demands: 1 };
    this.byText.set(key.label.name, entry);
    this.bySet.set(entry.set, entry);
    this.sets.open(entry.set);
    return entry.set;
  }

  release(key: Term): void {
    const entry = this.byText.get(key.label.name)!;
    if (--entry.demands === 0) this.idle.add(entry);
  }

  /** Closes the sets that have no demand left, each after it has been handed to `last`. Tells whether there were any. */
  closeIdle(last: (set: ParameterSet) => void): boolean {
    if (this.idle.size === 0) return false;
    for (const { set, key } of this.idle) {
      last(set);
      this.sets.close(set);
      this.byText.delete(key.label.name);
      this.bySet.delete(set);
    }
    this.idle.clear();
    return true;
  }
}
