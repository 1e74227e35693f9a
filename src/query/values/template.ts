import { make, record } from "../../dag/build";
import { checkHeap } from "../../dag/heap";
import { CALL, type Label, labelOf, LIST, normalName, RECORD, STRING, SYMBOL } from "../../dag/label";
import { MAX_NODES, tooManyNodes } from "../../dag/limits";
import { copy } from "../../dag/sharing";
import type { Term } from "../../dag/term";
import { print, showField } from "../../dag/text/printer";
import { pin } from "../../dag/tree";
import type { Rational } from "../../dag/value/rational";
import { flatten } from "../match/laws";
import type { MatchState } from "../match/state";
import {
  afterDots,
  asCall,
  type Branch,
  type FieldAccess,
  ordinaryCall,
  partsOf,
  type Syntax,
  usesIn,
} from "../syntax/syntax";
import { fieldValue } from "./field";
import { fault, type Scope, slotNumber } from "./scope";

/** Gives the term to insert for a slot's value, the first time that the slot is used. */
export type Take = (value: Term, slot: number) => Term;

export interface Template {
  /** The template filled in, or undefined if a slot or a `$(…)` has no value. */
  readonly build: (state: MatchState, take?: Take) => Term | undefined;
  /** Whether `build` gives a term. Absent if it always does. */
  readonly computable: ((state: MatchState) => boolean) | undefined;
}

/** The state of one call of `build`. */
interface Filling {
  readonly state: MatchState;
  readonly take: Take | undefined;
  /** The slots and fields that have been inserted, as they are written. */
  readonly used: Set<string>;
  readonly shared: Map<Syntax, Term>;
}

type Piece = (filling: Filling) => Term;
/** Compiles the content of a `$(…)`. */
type NumberCompiler = (syntax: Syntax, scope: Scope) => (state: MatchState) => Rational | undefined;
type Check = (state: MatchState) => boolean;
type Reference = FieldAccess | FieldAccess["record"];

const isSplice = ({ type }: Syntax): boolean => type === "sequence" || type === "spread";

function textOf(reference: Reference): string {
  if (reference.type === "field") return [textOf(reference.record), ...reference.path.map(showField)].join(".");
  return (reference.type === "slot" ? "?" : "$") + reference.name;
}

/** The memory that it takes to build, respell and store a term, for each of its children. */
const BYTES_A_CHILD = 64;

/** The memory for a child that is a new number or string. */
export const BYTES_A_LEAF = 320;

/** Refuses to build a term with this many children, if that could fill the heap. A view can double a list in each round. */
export function reserve(children: number, { meter }: MatchState, bytesEach = BYTES_A_CHILD): void {
  if (children > MAX_NODES) throw tooManyNodes("A computed term");
  if (children > 1 << 14) checkHeap(bytesEach * children);
  meter.tick(children >> 3);
}

/** A chain of the operands, nested to the left. An operand that is a chain itself is flattened, unless it is pinned. */
export function chainOf(label: Label, operands: Term[]): Term | undefined {
  const flat = flatten(make(label, operands), undefined, undefined, (link) => !link.pinned);
  return flat.length === 0 ? undefined : flat.reduce((left, right) => make(label, [left, right]));
}

/**
 * Compiles the right side of a rule, or the argument of `normal` or `term`. A slot's value may be of the wrong kind for
 * its place, as in `...?xs` without a list. That is an error, or with `lenient` leaves the template without a value.
 */
export function compileTemplate(root: Syntax, scope: Scope, numberOf: NumberCompiler, lenient: boolean): Template {
  const uses = usesIn(root);
  const pieces = new Map<Syntax, Piece>();
  /** For each part, what must hold for it to have a value, its children aside. */
  const checks = new Map<Syntax, Check[]>();
  const demand = (syntax: Syntax, check: Check): void =>
    void checks.set(syntax, [...(checks.get(syntax) ?? []), check]);
  const refuse = (syntax: Syntax, reason: string, hint?: string): never => {
    throw fault(scope, syntax, "bad-template", reason, hint);
  };

  /** Whether all that `top` needs has a value. It does not need its optional fields. */
  function computable(top: Syntax): Check | undefined {
    const needed = new Set([top]);
    for (const syntax of needed) {
      if (syntax.type !== "branch") continue;
      partsOf(ordinaryCall(syntax, scope.text)).forEach(
        (part, i) => syntax.forms?.[i] === "optional" || needed.add(part),
      );
    }
    const all = [...needed].flatMap((syntax) => checks.get(syntax) ?? []);
    return all.length > 0 ? (state) => all.every((check) => check(state)) : undefined;
  }

  /** Reads a slot, a `$name`, or a field of either. */
  function readerOf(value: Reference): (state: MatchState) => Term | undefined {
    if (value.type === "field") return fieldValue(value, scope);
    if (value.type === "parameter") return scope.parameter(value.name, value.at);
    const slot = slotNumber(scope, value.name, value);
    return ({ values }) => values[slot];
  }

  /** `syntax` is the part of the template that needs the value. */
  function valueOf(reference: Reference, syntax: Syntax): Piece {
    const read = readerOf(reference);
    if (reference.type !== "parameter") demand(syntax, (state) => read(state) !== undefined);
    const { type, name } = reference.type === "field" ? reference.record : reference;
    if (type === "parameter") return ({ state }) => copy(read(state)!);
    const [slot, written] = [scope.slots.get(name)!, textOf(reference)];
    return ({ state, take, used }) => {
      const bound = read(state)!;
      if (!bound.pinned) return bound;
      const value = take ? take(bound, slot) : bound;
      if (used.has(written)) return copy(value);
      used.add(written);
      return value;
    };
  }

  /** A value which must be of one kind. A string stands for the slot of that name. */
  function valueOfKind(given: Reference | string, syntax: Syntax, kind: number, noun: string): Piece {
    const reference: Reference = typeof given === "string" ? { type: "slot", at: syntax.at, name: given } : given;
    const piece = valueOf(reference, syntax);
    const read = readerOf(reference);
    if (lenient) demand(syntax, (state) => read(state)?.label.kind === kind);
    return (filling) => {
      const value = piece(filling);
      return value.label.kind === kind
        ? value
        : refuse(syntax, `${textOf(reference)} must be ${noun} here, but is ${print(value, 60)}.`);
    };
  }

  function spliced(syntax: Syntax, kind: number): Piece {
    const value = afterDots(syntax) as Reference | undefined;
    if (!value) return refuse(syntax, "A template cannot use ... without a name.", "write ...?xs on both sides");
    return valueOfKind(value, syntax, kind, kind === LIST ? "a list" : "a record");
  }

  function piece(syntax: Syntax): Piece {
    if (!pieces.has(syntax)) {
      const build = unshared(syntax);
      const once: Piece = (filling) => {
        if (!filling.shared.has(syntax)) filling.shared.set(syntax, pin(build(filling)));
        return filling.shared.get(syntax)!;
      };
      pieces.set(syntax, uses.get(syntax)! > 1 ? once : build);
    }
    return pieces.get(syntax)!;
  }

  function unshared(syntax: Syntax): Piece {
    switch (syntax.type) {
      case "leaf":
        return () => syntax.term;
      case "slot":
      case "parameter":
      case "field":
        return valueOf(syntax, syntax);
      case "computed": {
        const number = numberOf(syntax.value, scope);
        demand(syntax, (state) => number(state) !== undefined);
        return ({ state }) => number(state)!.toTerm();
      }
      case "branch":
        return syntax.kind === RECORD ? recordPiece(syntax) : callPiece(ordinaryCall(syntax, scope.text));
      case "sequence":
      case "spread":
        return refuse(syntax, "A sequence is spliced only among the children of a call, list or record.");
      case "either":
        return refuse(syntax, "A template is one term, so it has no alternatives.", "| stands in patterns");
      default:
        return refuse(syntax, "This is a pattern, and a template needs a term here.", "bind it to a slot on the left");
    }
  }

  function headOf(syntax: Branch): (filling: Filling) => string {
    if (!syntax.headIsSlot) return () => syntax.head;
    const value = valueOfKind(syntax.head, syntax, SYMBOL, "a symbol");
    return (filling) => value(filling).label.name;
  }

  function recordPiece(syntax: Branch): Piece {
    const head = headOf(syntax);
    const { fields, forms, children } = syntax;
    const parts = children.map((child, i) =>
      isSplice(child) && fields[i] === undefined ? spliced(child, RECORD) : piece(child),
    );
    const present = children.map((child, i) => (forms?.[i] === "optional" ? computable(child) : undefined));
    const namers = fields.map((field, i) =>
      forms?.[i] === "slot" ? valueOfKind(field!, syntax, STRING, "a string") : undefined,
    );
    return (filling) => {
      const names = fields.map((field, i) => {
        const namer = namers[i];
        return namer
          ? normalName(namer(filling).label.name)
          : present[i]?.(filling.state) === false
            ? undefined
            : field;
      });
      const entries = new Map<string, Term>();
      parts.forEach((part, i) => {
        if (names[i] !== undefined) entries.set(names[i], part(filling));
        if (fields[i] !== undefined) return;
        for (const [name, child] of part(filling).fields!) if (!names.includes(name)) entries.set(name, child);
      });
      const built = record(head(filling), [...entries.keys()], [...entries.values()]);
      const code = syntax.assemble?.(built) ?? built;
      return typeof code === "string" ? refuse(syntax, `This code cannot be built, since ${code}.`) : code;
    };
  }

  /** A call's children; for a chain, all its operands. In `...?a + ...?b + 1`, both lists may then be empty. */
  function operands(syntax: Branch): readonly Syntax[] {
    if (syntax.kind !== CALL || syntax.headIsSlot || !scope.laws.assoc.has(syntax.head)) return syntax.children;
    return syntax.children.flatMap((child) => {
      const link = asCall(child);
      return link?.head === syntax.head && uses.get(link) === 1 ? operands(link) : [child];
    });
  }

  function callPiece(syntax: Branch): Piece {
    const head = headOf(syntax);
    const children = operands(syntax);
    const parts = children.map((child) => (isSplice(child) ? spliced(child, LIST) : piece(child)));
    return (filling) => {
      const label = labelOf(syntax.kind, head(filling));
      let terms: Term[] = [];
      parts.forEach((part, i) => {
        const value = part(filling);
        if (!isSplice(children[i])) return void terms.push(value);
        reserve(terms.length + value.arity, filling.state);
        const joined = scope.laws.theory?.splice(label, terms, value);
        if (joined) terms = joined;
        else for (let index = 0; index < value.arity; index++) terms.push(value.child(index));
      });
      if (!scope.laws.associates(label)) return make(label, terms);
      return (
        chainOf(label, terms) ??
        refuse(
          syntax,
          `This chain of ${label.name} is left with no operand.`,
          "give it a neutral one, as in 0 + ...?xs",
        )
      );
    };
  }

  const top = piece(root);
  const hasValue = computable(root);
  return {
    build: (state, take) =>
      !hasValue || hasValue(state) ? top({ state, take, used: new Set(), shared: new Map() }) : undefined,
    computable: hasValue,
  };
}
