// Makes the pieces of the new text, from a tree whose nodes know their origins.
import type { Term } from "../../../dag/term";
import { type Child, type Children, isList, isToken, type Part, takesSemicolon } from "../grammar/layout";
import { fieldOf } from "../grammar/nodes";
import { forbiddenStart, hasBareIn, needsParentheses } from "../grammar/parentheses";
import { END } from "../grammar/productions";
import { type Quote, spell } from "../grammar/spelling";
import { composeList, type ListContext } from "./list-composer";
import { isLoopHead, Span, SpanList } from "./original";
import type { Draft } from "./origins";
import { type Anchor, LINE, type Piece, stretch } from "./pieces";
import { revise } from "./revision";

/** What a node inherits from those above it. */
interface Context {
  readonly parent: Draft | undefined;
  readonly key: string;
  readonly anchor: Anchor | undefined;
  /** What the node may not start with, since its text starts a statement or the like. */
  readonly forbidden?: RegExp | undefined;
  /** Whether it is, or is a declarator of, the declaration in the head of a `for`. */
  readonly inLoopHead?: boolean;
  /** Whether more follows on its line, as an `else` does, so that it needs its semicolon in any style. */
  readonly isFollowed?: boolean;
}

/** The first token of each expression that may not start a statement or the like. See `forbiddenStart`. */
const STARTS: Readonly<Record<string, string | undefined>> = {
  ClassExpression: "class",
  FunctionExpression: "function",
  ObjectExpression: "{",
  ObjectPattern: "{",
};

/** These are indented from the line on which their parent starts, however many lines its head takes. */
const BODIES = /^(?:BlockStatement|ClassBody|TS(?:EnumBody|InterfaceBody|ModuleBlock))$/;

export class Composer {
  constructor(private readonly context: ListContext) {}

  compose(root: Draft): Piece {
    const context = { parent: undefined, key: "", anchor: undefined };
    const { original } = this.context;
    if (!original || original.root.children.size > 0) return this.placed(root, root.seat, context);
    // A file without code may have a `#!` line and comments, which the new code follows.
    const { length } = original.text.trimEnd();
    return [length > 0 ? [stretch(0, length), LINE] : "", this.printed(root, context), LINE];
  }

  /** A node in its place, with parentheses if it had them or needs them, and the comments of what it replaces. */
  private placed(draft: Draft, seat: Span | undefined, context: Context): Piece {
    const keepsParentheses = seat !== undefined && seat.outer !== seat && !this.parenthesesGo(draft, seat, context);
    const bringsParentheses = !keepsParentheses && this.bringsParentheses(draft, context);
    const isGrouped = !bringsParentheses && (keepsParentheses || this.needsParentheses(draft, context));
    const inner = isGrouped ? { ...context, forbidden: undefined } : context;
    const body = bringsParentheses ? this.withOwnParentheses(draft.origin!) : this.node(draft, inner);
    if (!seat) return isGrouped ? ["(", body, ")"] : body;
    const { start, end } = seat.outer;
    const all = seat.list?.style.spacing === "text";
    const shelter: Piece = { kind: "shelter", start, end, side: "before", anchor: context.anchor, all };
    if (keepsParentheses) return [stretch(start, seat.start), shelter, body, stretch(seat.end, end)];
    return isGrouped ? [shelter, "(", body, ")"] : [shelter, body];
  }

  /**
   * Whether the parentheses around a seat are dropped. As a rule they stay around what replaces their content. They go
   * if the new node cannot stand in any, if they were needed only for content that has moved elsewhere, or if the parent
   * has changed so that the same content needs them no more.
   */
  private parenthesesGo({ term, origin, parts }: Draft, seat: Span, { parent, key }: Context): boolean {
    if (/Statement$|Pattern$|^(?:Rest|Spread)Element$|^PrivateIdentifier$/.test(term.head ?? "") || !term.head)
      return true;
    if (origin !== seat) return this.context.origins.used.has(seat) && this.wereNeeded(seat);
    return !parts && needsParentheses(term, seat.parent!.term, seat.key) && !needsParentheses(term, parent!.term, key);
  }

  /**
   * JSX of several lines is set off by parentheses on lines of their own, which move with it into the places where
   * formatters write them.
   */
  private bringsParentheses({ term, origin, seat, parts }: Draft, { parent }: Context): boolean {
    if (parts || origin === seat || !/^JSX(?:Element|Fragment)$/.test(term.head!)) return false;
    const isOfUse =
      /^(?:(?:ArrowFunction|Assignment|Conditional|Logical)Expression|ReturnStatement|VariableDeclarator)$/;
    return this.context.original!.breaksIn(origin!.outer.start, origin!.start) > 0 && isOfUse.test(parent!.term.head!);
  }

  private withOwnParentheses({ outer: { start, end } }: Span): Piece {
    return { kind: "moved", from: this.context.original!.indentAt(start), to: "line", body: stretch(start, end) };
  }

  private wereNeeded({ term, parent, key, text }: Span): boolean {
    return needsParentheses(term, parent!.term, key) || forbiddenStart(parent!.term, key)?.test(text) === true;
  }

  private needsParentheses({ term, origin, parts }: Draft, { parent, key, forbidden, inLoopHead }: Context): boolean {
    if (!parent || /(?:Statement|Declaration)$/.test(term.head ?? "")) return false;
    const isAsItWas =
      origin !== undefined &&
      origin.parent === parent.origin &&
      origin.key === key &&
      !parts &&
      origin.outer === origin;
    const sameOperator =
      fieldOf(parent.term, "operator")?.value === (origin?.parent && fieldOf(origin.parent.term, "operator")?.value);
    // A node that stood here without parentheses needs none now, unless the parent's operator or `?.` may have changed.
    if (
      !(isAsItWas && sameOperator && parent.term.head !== "MemberExpression") &&
      needsParentheses(term, parent.term, key)
    )
      return true;
    if (inLoopHead && key === "init" && parent.term.head === "VariableDeclarator" && hasBareIn(term)) return true;
    // `({ a }) = b` would be no assignment, so the parentheses go around the whole.
    const first = term.head === "AssignmentExpression" ? fieldOf(term, "left")! : term;
    const start = parts
      ? first === term || first.head === "ObjectPattern"
        ? STARTS[first.head!]
        : ""
      : origin!.text.slice(0, 40);
    return forbidden?.test(start ?? "") === true;
  }

  private node(draft: Draft, context: Context): Piece {
    const { term, origin, parts, seat } = draft;
    let body: Piece;
    if (!parts) body = stretch(origin!.start, origin!.end);
    else if (isToken(term)) body = this.token(draft, context);
    else body = origin ? this.revised(draft, origin, context) : this.printed(draft, context);
    if (context.isFollowed && this.lacksSemicolon(draft)) body = [body, ";"];
    if (term.head === "TemplateElement" || term.head === "JSXText") return { kind: "text", body };
    const isBody =
      BODIES.test(term.head ?? "") &&
      context.parent?.parts?.every((part) => typeof part === "string" || !isList(part) || part.key !== context.key);
    if (origin && origin !== seat) {
      const wasBody = BODIES.test(term.head ?? "") && !origin.list;
      const from = this.context.original!.indentAt(wasBody ? origin.parent!.start : origin.start);
      body = { kind: "moved", from, to: isBody ? "node" : "line", body };
    }
    return isBody ? body : { kind: "node", body };
  }

  /** Whether a statement ends in old text that has no semicolon. */
  private lacksSemicolon({ term, origin, parts }: Draft): boolean {
    const hasOldEnd = parts ? parts.at(-1) === END && origin?.parts.at(-1) === END : takesSemicolon(term);
    return hasOldEnd && !origin!.text.endsWith(";");
  }

  private token({ term, seat }: Draft, { parent }: Context): string {
    const inAttribute = parent?.term.head === "JSXAttribute";
    const isString = term.head === "Literal" && fieldOf(term, "value")?.value !== undefined;
    const own = /^['"]/.exec(seat?.term.head === "Literal" ? seat.text : "")?.[0] as Quote | undefined;
    const text = spell(term, own ?? (isString ? this.context.style.quote(inAttribute) : '"'), inAttribute);
    // Beside a line break, a space at the edge of a text would not count.
    const hasBreak = (at: number): boolean => term.head === "JSXText" && /\s/.test(this.context.original!.text[at]);
    return text.replace(/^ | $/g, (space, at: number) =>
      seat && hasBreak(at === 0 ? seat.start - 1 : seat.end) ? "&#32;" : space,
    );
  }

  private printed(draft: Draft, context: Context): Piece {
    return draft.parts!.map((part) => {
      if (typeof part !== "string") return this.child(draft, part, undefined, context);
      return part !== END ? part : this.semicolon(context);
    });
  }

  private semicolon({ isFollowed, parent, key }: Context): string {
    // In `{ a: T; b: U }` the list puts in the semicolons that are needed.
    if (parent?.term.head === "TSTypeLiteral" && key === "members" && !parent.origin?.text.includes("\n")) return "";
    return isFollowed || this.context.style.semicolons ? ";" : "";
  }

  private revised(draft: Draft, origin: Span, context: Context): Piece {
    const hadEnd = origin.parts.at(-1) === END;
    const last = this.context.original!.text[origin.end - 1];
    return revise(origin, draft.parts!, {
      original: this.context.original!,
      semicolon: !hadEnd ? this.semicolon(context) : last === ";" || last === "," ? last : "",
      anchor: context.anchor,
      child: (part, old) => this.child(draft, part, old, context),
    });
  }

  /** Whether the rest of an old statement's parent started on a new line. */
  private endsItsLine(old: Span | SpanList | undefined): boolean {
    const original = this.context.original!;
    return (
      old instanceof Span && old.end < old.parent!.end && original.breaksIn(old.end, original.nextToken(old.end)) > 0
    );
  }

  private child(parent: Draft, part: Child | Children, old: Span | SpanList | undefined, above: Context): Piece {
    const { term, parts, children } = parent;
    const { key } = part;
    const isFirst = parts![0] === part;
    const context: Context = {
      parent,
      key,
      anchor: above.anchor,
      forbidden: forbiddenStart(term, key) ?? (isFirst ? above.forbidden : undefined),
      inLoopHead: isLoopHead(term, key) || (above.inLoopHead && term.head!.startsWith("VariableDeclara")),
      isFollowed:
        (isFollowedStatement(term, part, parts!) && !this.endsItsLine(old)) ||
        (parts!.at(-1) === part && above.isFollowed),
    };
    if (!isList(part)) return this.placed(children!.get(key) as Draft, old as Span | undefined, context);
    const drafts = children!.get(key) as Draft[];
    const list = composeList(
      this.context,
      part.style,
      drafts,
      old instanceof SpanList ? old : undefined,
      (draft, anchor) => {
        const forbidden = draft === drafts[0] ? context.forbidden : undefined;
        return this.placed(draft, draft.seat, {
          ...context,
          forbidden,
          isFollowed: false,
          anchor: anchor ?? above.anchor,
        });
      },
    );
    return !old && term.head === "TSTypeParameterDeclaration" && this.context.style.needsComma(term, above.parent?.term)
      ? [list, ","]
      : list;
  }
}

/** Whether a child is a statement that an `else` or a `while` follows. */
function isFollowedStatement({ head }: Term, part: Child | Children, parts: readonly Part[]): boolean {
  return (
    (head === "IfStatement" && part.key === "consequent" && parts.at(-1) !== part) ||
    (head === "DoWhileStatement" && part.key === "body")
  );
}
