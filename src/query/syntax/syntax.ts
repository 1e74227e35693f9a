import { LivedagError } from "../../dag/error";
import type { Term } from "../../dag/term";

/**
 * Query text as it was read: the same tree for patterns, guards and templates. `at` is an offset in the text.
 * The uses of a `let` name are one object.
 */
export type Syntax = { readonly at: number } & (
  | { readonly type: "leaf"; readonly term: Term }
  | { readonly type: "any" }
  | { readonly type: "slot" | "parameter"; readonly name: string }
  | { readonly type: "sequence"; readonly name: string | undefined }
  | { readonly type: "bind"; readonly name: string; readonly pattern: Syntax }
  | { readonly type: "computed"; readonly value: Syntax }
  | { readonly type: "test"; readonly operator: "in" | "glob"; readonly children: readonly Syntax[] }
  | Branch
);

/** A call, list or record. In a record, a child without a field name is a sequence slot. */
export interface Branch {
  readonly type: "branch";
  readonly at: number;
  readonly kind: number;
  /** The head, or the name of the slot that stands for it. */
  readonly head: string;
  readonly headIsSlot: boolean;
  readonly children: readonly Syntax[];
  readonly fields: readonly (string | undefined)[];
}

export interface SourceSyntax {
  readonly pattern: Syntax;
  atRoot: boolean;
  from: Syntax | undefined;
}

/** A whole query, or with `template` a rule. */
export interface Statement {
  readonly text: string;
  readonly sources: SourceSyntax[];
  readonly comm: Set<string>;
  readonly assoc: Set<string>;
  readonly order: { readonly value: Syntax; readonly descending: boolean }[];
  template?: Syntax;
  strict?: boolean;
  guard?: Syntax;
  limit?: Syntax;
}

/** An error about the query `text`, at `offset`. */
export function faultAt(text: string, offset: number, code: string, reason: string, hint?: string): LivedagError {
  return new LivedagError(code, reason, { at: { file: "<query>", text, offset }, hint });
}

/** The parts directly below `syntax`. */
export function partsOf(syntax: Syntax): readonly Syntax[] {
  if (syntax.type === "bind") return [syntax.pattern];
  if (syntax.type === "computed") return [syntax.value];
  return "children" in syntax ? syntax.children : [];
}

/** How often each part of `root` is used, in pre-order. */
export function usesIn(root: Syntax): Map<Syntax, number> {
  const uses = new Map<Syntax, number>();
  const visit = (syntax: Syntax): void => {
    const before = uses.get(syntax) ?? 0;
    uses.set(syntax, before + 1);
    if (before === 0) partsOf(syntax).forEach(visit);
  };
  visit(root);
  return uses;
}
