import { record, string } from "../../dag/build";
import { RECORD, STRING } from "../../dag/label";
import type { Term } from "../../dag/term";
import type { Part, Search, Test } from "./part";
import { type Field, NONE } from "./pattern";

/** A field of a record pattern, compiled. */
interface FieldPart extends Omit<Field, "pattern"> {
  readonly part: Part;
  /** For `{?name: P}`: binds `slot` to the field's name, as a string. It is given the site of the record. */
  readonly bindName: Test | undefined;
}

/** The fields of the record `term` that are not `named`, as a record without a head. */
export function otherFields(term: Term, named: readonly string[]): Term {
  const { label } = term;
  const indexes = label.fields.map((_, at) => label.indexAt(at)).filter((i) => !named.includes(label.fields[i]));
  return record(
    "",
    indexes.map((i) => label.fields[i]),
    indexes.map((i) => term.child(i)),
  );
}

/**
 * A record with fields that are optional, or named by a slot. `head` is the one that it must have, if any, and
 * `bindRest` binds the record of the fields that are left.
 */
export function flexibleRecord(head: string | undefined, fields: readonly FieldPart[], bindRest?: Test): Part {
  const written = fields.flatMap(({ name, spread }) => (name === undefined || spread ? [] : name));
  const fits = (term: Term): boolean => {
    const { label } = term;
    if (label.kind !== RECORD || (head !== undefined && label.name !== head)) return false;
    return fields.every(({ name, optional, part }) => {
      if (name === undefined) return term.first !== undefined;
      const index = label.indexOf(name);
      return index < 0 ? optional : part.fits(term.child(index));
    });
  };
  const bindsNothing = !bindRest && fields.every(({ slot, part }) => slot === NONE && part.bindsNothing);

  const search: Search = (term, state, site, next) => {
    if (!fits(term)) return false;
    const { label } = term;
    const taken = written.slice();
    const mark = state.mark();

    /** Matches the fields from `i` on. It may leave bindings behind when it fails. */
    function from(i: number): boolean {
      for (; i < fields.length; i++) {
        const { name, part } = fields[i];
        if (name === undefined) return unnamed(i);
        const index = label.indexOf(name);
        if (index < 0) continue;
        if (!part.test) return below(i, index);
        if (!part.test(term.child(index), state, site?.child(index))) return false;
      }
      return (!bindRest || bindRest(otherFields(term, taken), state, site)) && next();
    }

    function below(i: number, index: number): boolean {
      return fields[i].part.search(term.child(index), state, site?.child(index), () => {
        const before = state.mark();
        return from(i + 1) || (state.undo(before), false);
      });
    }

    function unnamed(i: number): boolean {
      const known = fields[i].slot === NONE ? undefined : state.values[fields[i].slot];
      if (known) return known.label.kind === STRING && take(i, label.indexOf(known.label.name));
      for (let position = 0; position < term.arity; position++) if (take(i, label.indexAt(position))) return true;
      return false;
    }

    function take(i: number, index: number): boolean {
      const { part, bindName } = fields[i];
      const name = label.fields[index];
      state.step(1);
      if (index < 0 || taken.includes(name) || !part.fits(term.child(index))) return false;
      const before = state.mark();
      taken.push(name);
      if ((!bindName || bindName(string(name), state, site)) && below(i, index)) return true;
      taken.pop();
      state.undo(before);
      return false;
    }

    return from(0) || (state.undo(mark), false);
  };
  const oneWay = fields.every(({ name, part }) => name !== undefined && part.test);
  const test: Test | undefined = oneWay ? (term, state, site) => search(term, state, site, () => true) : undefined;
  return { search, test, fits, bindsNothing, plainSlot: undefined };
}
