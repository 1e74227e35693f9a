import { symbol } from "../../../dag/build";
import { LivedagError } from "../../../dag/error";
import { LIST, RECORD } from "../../../dag/label";
import type { Term } from "../../../dag/term";
import type { Branch, FieldForm, Syntax } from "../syntax";
import {
  fieldOf,
  isEmpty,
  type Placeholder,
  placeholderAt,
  placeholderFor,
  placeholderNamed,
  placeholdersInText,
} from "./placeholders";

/** Where a node stands: the head of the nearest node above it, and that node's field. */
interface Place {
  readonly parent: string;
  readonly field: string;
}

const TOP: Place = { parent: "", field: "" };

/** The fields in which `null` cannot stand. Elsewhere a slot must insist on a node. */
const NEVER_ABSENT = new Set(
  `arguments block body callee children consequent discriminant expression expressions imported key left local name object
   params properties property right tag`.split(/\s+/),
);

/** The fields that may be filled in code though a pattern leaves them empty: modifiers, types, `else` and `finally`. */
const MAY_BE_UNWRITTEN = new Set("async await static alternate finalizer constraint default extends".split(" "));

/** The fields that follow from others, by head. */
const IMPLIED: Readonly<Record<string, readonly string[] | undefined>> = {
  ArrowFunctionExpression: ["id", "expression", "generator"],
  FunctionDeclaration: ["expression"],
  FunctionExpression: ["expression"],
  ExpressionStatement: ["directive"],
  JSXElement: ["closingElement"],
  JSXFragment: ["openingFragment", "closingFragment"],
  TemplateElement: ["tail"],
  UnaryExpression: ["prefix"],
};

/** The field by which an optional chain goes on through a node. */
const CHAIN_LINKS: Readonly<Record<string, string | undefined>> = {
  MemberExpression: "object",
  CallExpression: "callee",
  TSNonNullExpression: "expression",
};

/** Alternatives within alternatives double a pattern's size each time. */
const MAX_NODES = 20_000;

/** Whether a pattern leaves this field of `node` open, for code to fill as it likes. */
export function isUnwritten(node: Term, field: string): boolean {
  const value = fieldOf(node, field)!;
  if (field === "kind") return value.value === "method";
  if (field === "attributes") return !node.head!.startsWith("JSX") && isEmpty(value);
  return MAY_BE_UNWRITTEN.has(field) && isEmpty(value);
}

export function misplacedRun(): LivedagError {
  return new LivedagError("bad-pattern", "$$$ stands only among arguments, elements, properties or statements.", {
    hint: "for one node, write $_ or $NAME",
  });
}

type Role = "use" | "declaration" | "tag";

/** A name that is being declared may carry a type, and a tag is a node of another kind. Neither equals a use of that name. */
function roleOf(name: Term, { parent, field }: Place): Role {
  if (name.head === "JSXIdentifier") return "tag";
  const declares =
    /^(?:params?|parameter)$/.test(field) ||
    (parent === "VariableDeclarator" && field === "id") ||
    (parent === "AssignmentPattern" && field === "left");
  return declares ? "declaration" : "use";
}

/** Turns the tree of a fragment into the record pattern that it stands for. All its parts have the offset `at`. */
export class PatternExpansion {
  /** The slots with several roles. Their places share a nameless slot for the name's `text`, and one role binds the node. */
  private readonly names = new Map<string, { text: Syntax; binder: Role }>();
  /** The slots that stand in places of several kinds, as in `<$T>(x: $T)`. Only a name can be equal in all of them. */
  private readonly justNames = new Set<string | undefined>();
  /** The slots that a chain such as `$A.b` starts from. */
  private readonly chainStarts = new Set<string | undefined>();
  private nodes = 0;

  /** `wrappers` learns which slots stand for more than a name, as for a statement, with that node's head. */
  constructor(
    private readonly root: Term,
    private readonly at: number,
    private readonly wrappers: Map<string, string>,
  ) {
    const roles = new Map<string, Set<Role>>();
    const heads = new Map<string, string | undefined>();
    const visit = (node: Term, place: Place, inWrapper: boolean): void => {
      const whole = inWrapper ? undefined : (placeholderFor(node) ?? placeholderAt(node));
      if (whole?.name !== undefined && !whole.isRun && !whole.isWhole) {
        const head = placeholderAt(node) ? "" : node.head;
        if (heads.has(whole.name) && heads.get(whole.name) !== head) this.justNames.add(whole.name);
        heads.set(whole.name, head);
      }
      const name = placeholderAt(node)?.name;
      if (name !== undefined) roles.set(name, (roles.get(name) ?? new Set<Role>()).add(roleOf(node, place)));
      if (name !== undefined && CHAIN_LINKS[place.parent] === place.field) this.chainStarts.add(name);
      const wraps = inWrapper || (whole !== undefined && name === undefined);
      node.childArray().forEach((child, i) => {
        visit(child, node.head ? { parent: node.head, field: node.label.fields[i] } : place, wraps);
      });
    };
    visit(root, TOP, false);
    for (const [name, own] of roles) {
      if (own.size > 1) this.names.set(name, { text: { type: "any", at }, binder: own.has("use") ? "use" : "tag" });
    }
  }

  pattern(): Syntax {
    const { root } = this;
    // Without the node that ends a chain, `a?.b` matches within `a?.b.c` too.
    if (root.head === "ChainExpression") return this.shape(root.child(0));
    // There is no pattern for any statement, so `$A;` is any expression's statement.
    return root.head === "ExpressionStatement" ? this.shape(root) : this.node(root, TOP);
  }

  private node(node: Term, place: Place): Syntax {
    const { at } = this;
    if (++this.nodes > MAX_NODES) throw new LivedagError("nesting-limit", "This code is too large for a pattern.");
    if (node.kind === "list") return this.list(node, place);
    if (node.kind !== "record") return { type: "leaf", at, term: node };
    const placeholder = placeholderFor(node) ?? placeholderAt(node);
    if (placeholder && (placeholderAt(node) || !this.justNames.has(placeholder.name))) {
      return this.slot(placeholder, node, place);
    }
    if (place === TOP || place.parent === "ChainExpression" || CHAIN_LINKS[place.parent] === place.field) {
      return this.shape(node);
    }
    // With `a?.b` for $A, `$A.c` is an optional chain, and has the node that ends one around it.
    return startsFromPlaceholder(node)
      ? this.perhapsIn("ChainExpression", "expression", () => this.shape(node))
      : this.shape(node);
  }

  private list(list: Term, place: Place): Syntax {
    const children = list.childArray().flatMap((element): Syntax[] => {
      const inText = placeholdersInText(element);
      if (inText) return inText.map(({ name, isRun }) => (isRun ? this.run(name) : this.named(name)));
      const placeholder = placeholderFor(element);
      return [placeholder?.isRun ? this.run(placeholder.name) : this.node(element, place)];
    });
    // The field is a list in any case, and `_` spares the matcher its elements.
    const [only] = children;
    return children.length === 1 && only.type === "sequence" ? this.named(only.name) : this.listOf(children);
  }

  private slot({ name, isRun }: Placeholder, node: Term, place: Place): Syntax {
    if (isRun) throw misplacedRun();
    const isName = placeholderAt(node) !== undefined;
    if (name !== undefined && !isName) this.wrappers.set(name, node.head!);
    if (node.head === "Property") {
      // `{ $A }` is any one property. Of a shorthand it takes the name, which can then be used.
      const shorthand = this.record("Property", {
        shorthand: this.leaf("true"),
        value: this.node(fieldOf(node, "value")!, { parent: "Property", field: "value" }),
      });
      return this.either([shorthand, this.named(name, this.record("", {}, { shorthand: this.leaf("false") }))]);
    }
    const typed = isName ? this.fields(node, (field) => field !== "name") : {};
    const shared = isName && name !== undefined ? this.names.get(name) : undefined;
    if (shared) {
      const named = this.record(node.head!, { name: shared.text, ...typed });
      return roleOf(node, place) === shared.binder ? this.named(name, named) : named;
    }
    const insists = Object.keys(typed).length > 0 || !NEVER_ABSENT.has(place.field);
    const make = (): Syntax => this.named(name, insists ? this.record("", typed) : undefined);
    const mayBeChain = isName && this.chainStarts.has(name) && CHAIN_LINKS[place.parent] !== place.field;
    return mayBeChain && Object.keys(typed).length === 0
      ? this.perhapsIn("ChainExpression", "expression", make)
      : make();
  }

  /** The pattern for a node that is no placeholder. */
  private shape(node: Term): Syntax {
    const head = node.head!;
    const fields = this.fields(
      node,
      (field) => !IMPLIED[head]?.includes(field) && !isUnwritten(node, field) && !followsFromSlot(node, field),
    );
    if (head === "Literal" && node.arity === 1 && node.child(0).name === "null") {
      // A regular expression and a bigint have null for a value too.
      return this.record(head, fields, { regex: this.leaf("null"), bigint: this.leaf("null") });
    }
    const inPrivate = head === "PrivateIdentifier" ? placeholderNamed(node.child(0).value) : undefined;
    if (inPrivate) return this.named(inPrivate.name, this.record(head, {}));
    // A module's name is always a string, so there a slot can stand within the quotes.
    const source = fieldOf(node, "source");
    const quoted = source?.head === "Literal" && head !== "ImportExpression" && placeholderNamed(source.child(0).value);
    if (quoted && !quoted.isWhole) fields.source = this.record("Literal", { value: this.named(quoted.name) });
    if (head === "ImportDeclaration")
      fields.specifiers = this.specifiers(fieldOf(node, "specifiers")!, fields.specifiers);
    if (head === "MethodDefinition" && fieldOf(node, "kind")!.value === "constructor") {
      fields.value = this.constructorValue(fieldOf(node, "value")!);
    }
    return this.record(head, fields);
  }

  /** `import { $$$ }` is neither `import a` nor `import * as a`. Those would come first. */
  private specifiers(list: Term, usual: Syntax): Syntax {
    const run =
      list.arity === 1 && list.child(0).head === "ImportSpecifier" ? placeholderFor(list.child(0)) : undefined;
    if (!run) return usual;
    const inBraces = this.listOf([this.record("ImportSpecifier", {}), this.run(undefined)]);
    return this.named(run.name, this.either([inBraces, this.listOf([])]));
  }

  /** A modifier, as in `constructor(private a)`, puts a node around the parameter. */
  private constructorValue(value: Term): Syntax {
    const shape = this.shape(value) as Branch;
    const place = { parent: "FunctionExpression", field: "params" };
    const params = fieldOf(value, "params")!.children.map((param) => {
      const placeholder = placeholderFor(param);
      if (placeholder?.isRun) return this.run(placeholder.name);
      const takesAll = param.head === "TSParameterProperty" || (placeholder && !this.names.has(placeholder.name ?? ""));
      return takesAll
        ? this.node(param, place)
        : this.perhapsIn("TSParameterProperty", "parameter", () => this.node(param, place));
    });
    return { ...shape, children: shape.children.with(shape.fields.indexOf("params"), this.listOf(params)) };
  }

  /** The patterns of those fields that `counts` picks, in written order. */
  private fields(node: Term, counts: (field: string) => boolean): Record<string, Syntax> {
    const picked = [...node.fields!].filter(([field]) => counts(field));
    return Object.fromEntries(picked.map(([field, value]) => [field, this.node(value, { parent: node.head!, field })]));
  }

  /** What `make` gives, bare or in a node with this head. It is made twice, since one object would be one shared node. */
  private perhapsIn(head: string, field: string, make: () => Syntax): Syntax {
    return this.either([make(), this.record(head, { [field]: make() })]);
  }

  private named(name: string | undefined, pattern?: Syntax): Syntax {
    const { at } = this;
    if (name === undefined) return pattern ?? { type: "any", at };
    return pattern ? { type: "bind", at, name, pattern } : { type: "slot", at, name };
  }

  private run(name: string | undefined): Syntax {
    return { type: "sequence", at: this.at, name };
  }

  private leaf(name: string): Syntax {
    return { type: "leaf", at: this.at, term: symbol(name) };
  }

  private either(children: Syntax[]): Syntax {
    return { type: "either", at: this.at, children };
  }

  private listOf(children: Syntax[]): Syntax {
    return { type: "branch", at: this.at, kind: LIST, head: "", headIsSlot: false, children, fields: [] };
  }

  private record(head: string, required: Record<string, Syntax>, optional: Record<string, Syntax> = {}): Syntax {
    const all = { ...required, ...optional };
    const fields = Object.keys(all);
    const record: Branch = {
      type: "branch",
      at: this.at,
      kind: RECORD,
      head,
      headIsSlot: false,
      children: Object.values(all),
      fields,
    };
    const forms = fields.map((field): FieldForm => (field in optional ? "optional" : "plain"));
    return forms.includes("optional") ? { ...record, forms } : record;
  }
}

function startsFromPlaceholder(node: Term): boolean {
  const link = CHAIN_LINKS[node.head ?? ""];
  return (
    link !== undefined &&
    (placeholderAt(fieldOf(node, link)) !== undefined || startsFromPlaceholder(fieldOf(node, link)!))
  );
}

/** A slot for a key takes a computed one too, and `import { $A }` takes `a as b`. */
function followsFromSlot(node: Term, field: string): boolean {
  const value = fieldOf(node, field)!;
  if (field === "computed") return isEmpty(value) && placeholderAt(fieldOf(node, "key")) !== undefined;
  const first = { ImportSpecifier: "imported", ExportSpecifier: "local" }[node.head as "ImportSpecifier"];
  return (
    first !== undefined && field !== first && placeholderAt(value) !== undefined && value.equals(fieldOf(node, first)!)
  );
}
