import { equal } from "../../dag/equality";
import type { Term } from "../../dag/term";
import { plainSpelling } from "../../dag/value/spelling";
import { hashValue } from "../../dag/value/value";
import { HashSlots } from "../../table/hash-slots";

/** Numbers the values that facts are made of. Equal terms have one id, which lasts while a fact has it. */
export class Dictionary {
  /** By id, in plain spelling. 0 is no id. */
  readonly terms: (Term | undefined)[] = [undefined];
  /** By id: a hash that is the same for values that a guard's `==` finds equal. */
  readonly hashes: number[] = [0];
  /** The size of all the values that have been numbered, in a unit of about one small term. */
  volume = 0;
  private readonly uses: number[] = [0];
  private readonly free: number[] = [];
  private readonly byHash = new HashSlots();

  idOf(term: Term): number {
    const { byHash, terms } = this;
    const { hash } = term;
    for (let id = byHash.first(hash); id !== 0; id = byHash.next(hash)) if (equal(terms[id]!, term)) return id;
    const id = this.free.pop() ?? terms.length;
    terms[id] = plainSpelling(term);
    this.hashes[id] = hashValue(term);
    this.uses[id] = 0;
    this.volume += 1 + (term.arity >> 4) + (term.label.name.length >> 6);
    byHash.add(id, hash);
    return id;
  }

  hold(id: number): void {
    this.uses[id]++;
  }

  release(id: number): void {
    if (--this.uses[id] > 0) return;
    this.byHash.remove(id, this.terms[id]!.hash);
    this.terms[id] = undefined;
    this.free.push(id);
  }
}
