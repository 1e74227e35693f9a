import { LivedagError } from "../../../dag/error";
import type { Term } from "../../../dag/term";
import { fieldOf, KEYWORD_TYPES } from "../../../formats/javascript/grammar/nodes";
import type { Branch, Syntax } from "../../../query/syntax/syntax";
import { SyntaxBuilder } from "./builder";
import { aliasField, mayBeRenamed, spellingsOf } from "./member-names";
import { isOpen } from "./open-fields";
import {
  misplacedRun,
  type Placeholder,
  placeholderAt,
  placeholderFor,
  placeholderNamed,
  placeholdersInText,
} from "./placeholders";
import {
  isChainLink,
  type Place,
  type Role,
  roleOf,
  type SlotPlaces,
  slotPlacesIn,
  startsFromPlaceholder,
  TOP,
} from "./places";

/** The fields in which `null` cannot stand. Elsewhere a slot must insist on a node. */
const NEVER_ABSENT = new Set(
  `arguments block body callee children consequent discriminant expression expressions imported key left local name object
   params properties property right tag`.split(/\s+/),
);

const TYPES = [
  ...KEYWORD_TYPES.map((name) => `TS${name}Keyword`),
  ..."Literal Operator Predicate Query Reference".split(" ").map((name) => `TSType${name}`),
  ...`Array Conditional Constructor Function Import IndexedAccess Infer Intersection Literal Mapped TemplateLiteral This Tuple
      Union`
    .split(/\s+/)
    .map((name) => `TS${name}Type`),
];

/** Alternatives within alternatives double a pattern's size each time. */
const MAX_NODES = 20_000;

/** Turns the tree of a fragment into the record pattern that it stands for. */
export class PatternExpansion extends SyntaxBuilder {
  /** The slots with several roles. Their places share a nameless slot for the name's `text`, and one role binds the node. */
  private readonly names = new Map<string, { text: Syntax; binder: Role }>();
  private readonly places: SlotPlaces;
  private nodes = 0;

  /** `owners` learns which node each record pattern stands for, and `texts` which slots stand within quotes. */
  constructor(
    private readonly root: Term,
    at: number,
    private readonly owners: Map<Syntax, Term>,
    private readonly texts: Set<string>,
  ) {
    super(at);
    this.places = slotPlacesIn(root);
    for (const [name, own] of this.places.roles) {
      if (own.size > 1) this.names.set(name, { text: { type: "any", at }, binder: own.has("use") ? "use" : "tag" });
    }
  }

  pattern(): Syntax {
    const { root } = this;
    // Without the node that ends a chain, `a?.b` matches within `a?.b.c` too.
    if (root.head === "ChainExpression") return this.shape(root.child(0));
    const anyType = root.head === "TSTypeReference" ? placeholderFor(root) : undefined;
    if (anyType && !anyType.isRun)
      return this.named(anyType.name, this.either(TYPES.map((head) => this.record(head, {}))));
    // There is no pattern for any statement, so `$A;` is any expression's statement.
    return root.head === "ExpressionStatement" ? this.shape(root) : this.node(root, TOP);
  }

  private node(node: Term, place: Place): Syntax {
    const { at } = this;
    if (++this.nodes > MAX_NODES) throw new LivedagError("nesting-limit", "This code is too large for a pattern.");
    if (node.kind === "list") return this.list(node, place);
    if (node.kind !== "record") return { type: "leaf", at, term: node };
    const placeholder = placeholderFor(node) ?? placeholderAt(node);
    if (placeholder && (placeholderAt(node) || !this.places.justNames.has(placeholder.name))) {
      return this.slot(placeholder, node, place);
    }
    if (mayBeRenamed(node, place.parent, this.root)) return this.underAnyName(node);
    if (place === TOP || place.parent === "ChainExpression" || isChainLink(place)) {
      return this.shape(node);
    }
    // With `a?.b` for $A, `$A.c` is an optional chain, and has the node that ends one around it.
    return startsFromPlaceholder(node) ? this.perhapsInChain(() => this.shape(node)) : this.shape(node);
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
      const named = this.owned(node, this.record(node.head!, { name: shared.text, ...typed }));
      return roleOf(node, place) === shared.binder ? this.named(name, named) : named;
    }
    const insists = Object.keys(typed).length > 0 || !NEVER_ABSENT.has(place.field);
    const make = (): Syntax => this.named(name, insists ? this.owned(node, this.record("", typed)) : undefined);
    const mayBeChain = isName && this.places.chainStarts.has(name) && !isChainLink(place);
    return mayBeChain && Object.keys(typed).length === 0 ? this.perhapsInChain(make) : make();
  }

  /** The pattern for a node that is no placeholder. */
  private shape(node: Term): Syntax {
    const head = node.head!;
    const fields = this.fields(node, (field) => !isOpen(node, field));
    if (head === "Literal" && node.arity === 1 && node.child(0).name === "null") {
      // A regular expression and a bigint have null for a value too.
      return this.owned(node, this.record(head, fields, { regex: this.leaf("null"), bigint: this.leaf("null") }));
    }
    const inPrivate = head === "PrivateIdentifier" ? placeholderNamed(node.child(0).value) : undefined;
    if (inPrivate) return this.named(inPrivate.name, this.record(head, {}));
    // A module's name is always a string, so there a slot can stand within the quotes.
    const source = fieldOf(node, "source");
    const quoted = source?.head === "Literal" && head !== "ImportExpression" && placeholderNamed(source.child(0).value);
    if (quoted && !quoted.isWhole) {
      fields.source = this.record("Literal", { value: this.named(quoted.name) });
      if (quoted.name !== undefined) this.texts.add(quoted.name);
    }
    if (head === "ImportDeclaration") fields.specifiers = this.specifiers(fieldOf(node, "specifiers")!);
    if (head === "MethodDefinition" && fieldOf(node, "kind")!.value === "constructor") {
      fields.value = this.constructorValue(fieldOf(node, "value")!);
    }
    return this.owned(node, this.record(head, fields));
  }

  private owned(node: Term, pattern: Syntax): Syntax {
    this.owners.set(pattern, node);
    return pattern;
  }

  /** `a` for `a as b` too, or in destructuring for `a: b`. A default value that is written must be there. */
  private underAnyName(node: Term): Syntax {
    const free = [aliasField(node), "shorthand", "value"];
    const fields = this.fields(node, (field) => !free.includes(field) && !isOpen(node, field));
    const value = fieldOf(node, "value");
    if (value?.head === "AssignmentPattern") {
      fields.value = this.record(
        value.head,
        this.fields(value, (field) => field !== "left"),
      );
    }
    return this.owned(node, this.record(node.head!, fields));
  }

  /** A default import may stand beside the names in braces or a `* as`, and a pattern may ask for either part alone. */
  private specifiers(list: Term): Syntax {
    const written = (): Syntax => this.list(list, { parent: "ImportDeclaration", field: "specifiers" });
    if (list.arity === 0) return written();
    const first = list.child(0);
    const any = (head: string): Syntax => this.record(head, {});
    const run = placeholderFor(first);
    if (run?.isRun) {
      if (list.arity > 1 || first.head !== "ImportSpecifier") return written();
      // `import { $$$ }` is neither `import a` nor `import * as a`. Like any run at the start, it holds the default import.
      const inBraces = (): Syntax[] => [any("ImportSpecifier"), this.run(undefined)];
      const beside = [any("ImportDefaultSpecifier"), ...inBraces()];
      return this.named(run.name, this.either([inBraces(), [], beside].map((children) => this.listOf(children))));
    }
    const { children } = written() as Branch;
    if (first.head === "ImportDefaultSpecifier") {
      return this.listOf(list.arity === 1 ? [...children, this.run(undefined)] : [...children]);
    }
    return this.either([written(), this.listOf([any("ImportDefaultSpecifier"), ...children])]);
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
        : this.either([
            this.node(param, place),
            this.owned(param, this.record("TSParameterProperty", { parameter: this.node(param, place) })),
          ]);
    });
    return this.owned(value, {
      ...shape,
      children: shape.children.with(shape.fields.indexOf("params"), this.listOf(params)),
    });
  }

  /** The patterns of those fields that `counts` picks, in written order. */
  private fields(node: Term, counts: (field: string) => boolean): Record<string, Syntax> {
    const picked = [...node.fields!.keys()].filter(counts);
    return Object.fromEntries(picked.map((field) => [field, this.field(node, field)]));
  }

  private field(node: Term, field: string): Syntax {
    const spellings = spellingsOf(node, field).map((name) => this.shape(name));
    if (spellings.length > 0) return this.either(spellings);
    return this.node(fieldOf(node, field)!, { parent: node.head!, field });
  }

  /** What `make` gives, bare or in the node that ends a chain. It is made twice, since one object would be one shared node. */
  private perhapsInChain(make: () => Syntax): Syntax {
    return this.either([make(), this.record("ChainExpression", { expression: make() })]);
  }
}
