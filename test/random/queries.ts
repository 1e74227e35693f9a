import type { Dice } from "./dice";

// Random queries over the data GRAPH. The first letter of a slot's name says what it is meant to hold:
// i a vertex, v anything, l a list, n a node with children, s text.
type Kind = "i" | "v" | "l" | "n" | "s";

/** The slots that a part of a query knows of. */
interface Scope {
  /** Those that a value may use. */
  visible: string[];
  /** Those that a pattern may repeat, to join on them. */
  joinable: string[];
  /** The outer slots, which are constants here. */
  constants: string[];
  /** How many more levels of inner queries there may be. */
  depth: number;
}

/** A view that sources may read. All its arguments are vertices or numbers. */
export interface Relation {
  name: string;
  arity: number;
  /** What follows its arguments, such as `along`. A path source also has a list of nodes, as its fourth argument. */
  suffix?: string;
}

export const PARAMS = { id: 1, ids: [3, 0, 3], key: "k1*", count: 2, p: { id: 2, w: 1 }, f: { w: 1 } };

const ofKind = (names: string[], kinds: string) => names.filter((name) => kinds.includes(name[1]));

export class QueryWriter {
  private slots = 0;

  constructor(
    private readonly dice: Dice,
    private readonly views: Relation[] = [],
  ) {}

  /** A whole query, with inner queries down to this depth. */
  whole(depth: number): string {
    return this.query({ visible: [], joinable: [], constants: [], depth }).text;
  }

  private fresh(kind: Kind): string {
    return `?${kind}${++this.slots}`;
  }

  /** A query, and the slots that it binds. `plain` leaves out `select`, `limit` and `offset`. */
  private query(outer: Scope, { plain = false, columns = 3 } = {}): { text: string; binds: string[] } {
    const { dice } = this;
    const binds: string[] = [];
    const sure: string[] = [];
    const count = dice.pick(1, 1, 2, 2, outer.constants.length + outer.joinable.length > 0 ? 1 : 3);
    const sources = Array.from({ length: count }, (_, i) => {
      const optional = i > 0 && dice.oneIn(3);
      const visible = [...outer.visible, ...(optional ? binds : sure)];
      const source = this.source({ ...outer, visible, joinable: [...outer.joinable, ...binds] });
      binds.push(...source.binds);
      if (!optional) sure.push(...source.binds);
      return source.text + (optional ? " optional" : "");
    });
    const scope = { ...outer, visible: [...new Set([...outer.visible, ...binds])] };
    scope.joinable = scope.visible;
    let text = sources.join(", ") + dice.maybe(8, () => ` modulo ${dice.pick("comm(edge)", "ac(+)", "comm(f, +)")}`);
    text += dice.maybe(2, () => ` where ${this.test(scope)}`);
    if (plain) return { text, binds };
    const selection = dice.oneIn(2) || columns === 1 ? this.selection(scope, columns) : undefined;
    const key = () => (selection ? selection.sortKey() : this.value(scope)) + dice.pick("", " desc");
    text += (selection?.text ?? "") + dice.maybe(3, () => ` order by ${dice.some(1, 2, key).join(", ")}`);
    text += dice.maybe(4, () => ` limit ${dice.pick("1", "2", "3", "$count", "5")}`);
    text += dice.maybe(8, () => ` offset ${dice.pick("1", "$count")}`);
    return { text, binds: selection?.columns ?? binds };
  }

  private source(scope: Scope): { text: string; binds: string[] } {
    const { dice } = this;
    const binds: string[] = [];
    const slot = (kind: Kind) => {
      const known = ofKind([...scope.joinable, ...binds], kind);
      const name = known.length > 0 && dice.below(5) < (kind === "i" ? 2 : 1) ? dice.pick(...known) : this.fresh(kind);
      binds.push(name);
      return name;
    };
    const id = () => (dice.oneIn(4) ? dice.pick("_", "0", "1", "2", "$id", "0 | 3", "$p.id") : slot("i"));
    const stored = () =>
      this.pattern(slot, id) + dice.maybe(6, () => dice.pick(" at root", ' from "k1*"', " from $key"));
    const view = () => {
      const { name, arity, suffix = "" } = dice.pick(...this.views);
      const argument = (i: number) => (i < 3 ? id() : dice.oneIn(2) ? "_" : slot("l"));
      return `${dice.maybe(10, () => `${slot("v")} @ `)}${name}(${dice.some(arity, arity, argument).join(", ")})${suffix}`;
    };
    const inner = (plain: boolean) => {
      const query = this.query(
        { ...scope, visible: plain ? scope.visible : scope.constants, depth: scope.depth - 1 },
        { plain },
      );
      binds.push(...query.binds);
      // Without a clause, the parentheses would only group a pattern.
      return `(${query.text}${/ (where|select|limit) /.test(query.text) || !plain ? "" : " where 1 < 2"})`;
    };
    const nodes = ofKind(scope.visible, "nl");
    const below = () =>
      dice.any(
        () => slot("i"),
        () => `g(${slot("v")})`,
        () => `${slot("n")} @ f(_, _) | g(_)`,
      );
    const text = dice.any(
      stored,
      stored,
      stored,
      this.views.length > 0 && view,
      this.views.length > 0 && view,
      this.views.length > 0 && view,
      nodes.length > 0 && (() => `${below()} under ${dice.pick(...nodes)}`),
      () => `${slot("i")} in ${this.list(scope)}`,
      scope.depth > 0 && (() => inner(true)),
      scope.depth > 0 && (() => inner(false)),
    );
    return { text, binds };
  }

  private pattern(slot: (kind: Kind) => string, id: () => string): string {
    const { dice } = this;
    const field = () =>
      dice.any(
        () => `w: ${slot("v")}`,
        () => `w?: ${slot("v")}`,
        () => `w?: ${id()}`,
        () => `to: ${slot("l")}`,
        () => `to: [..., ${id()}, ...]`,
        () => `tag?: ${slot("s")}`,
        () => `body: ${slot("n")}`,
        () => `body?: g(${slot("v")})`,
        () => `${slot("s")}: ${id()}`,
        () => "...$f",
      );
    const record = () => {
      const fields = [`id: ${id()}`];
      const [first, second] = [field(), dice.maybe(2, () => `to: ${slot("l")}`)];
      return `N{${[...fields, first, first.startsWith("to") ? second.replace("to", "tag?") : second].filter(Boolean).join(", ")}}`;
    };
    const edge = () => `edge(${id()}, ${id()})`;
    const shape = dice.any(
      edge,
      edge,
      record,
      record,
      record,
      () => `road(${id()}, ${id()}, ${slot("v")})`,
      () => `${edge()} | ${dice.oneIn(2) ? edge() : record()}`,
      () =>
        dice.any(
          () => `g(${slot("v")})`,
          () => `${slot("v")} + ${id()}`,
          () => `[${id()}, ...${this.run(slot)}]`,
        ),
    );
    return dice.maybe(shape.startsWith("N") ? 2 : 4, () => `${slot("n")} @ `) + shape;
  }

  private run(slot: (kind: Kind) => string): string {
    return this.dice.maybe(2, () => slot("l"));
  }

  /** The query in `exists`, `first` or `all`. */
  private inner(scope: Scope, options?: { plain?: boolean; columns?: number }): string {
    const { visible } = scope;
    return this.query({ visible, joinable: visible, constants: visible, depth: scope.depth - 1 }, options).text;
  }

  /** A visible slot of one of these kinds, or else the constant. */
  private slot(scope: Scope, kinds: string, constant?: string): string {
    const known = ofKind(scope.visible, kinds);
    return known.length > 0 ? this.dice.pick(...known) : constant;
  }

  /** Half of the time one of these fields, if a slot may hold a record; or else what `otherwise` gives. */
  private field(scope: Scope, paths: string[], otherwise: () => string): string {
    const record = this.slot(scope, "n");
    return record && this.dice.oneIn(2) ? `${record}.${this.dice.pick(...paths)}` : otherwise();
  }

  private number(scope: Scope, size = 1): string {
    const { dice } = this;
    const plain = () => this.slot(scope, "iv", dice.pick("$id", "$p.id")) + dice.maybe(20, () => ".x");
    const slot = () => this.field(scope, ["id", "id", "w", "w.x"], () => plain().replace("$id.x", "$p.w"));
    if (size === 0 || !dice.oneIn(3)) return slot();
    const part = () => this.number(scope, size - 1);
    return dice.any(
      () => `(${part()} ${dice.pick("+", "-", "*", "/", "%")} ${dice.oneIn(2) ? part() : dice.pick("1", "2", "3")})`,
      () => `coalesce(${part()}, ${dice.pick("0", "2")})`,
      () => `${dice.pick("abs", "floor", "ceil", "round")}(${part()} / 2 - 1)`,
      () => `${dice.pick("min", "max")}(${part()} + 0, 2)`,
      () => `if(${this.test(scope, 0)}, ${part()}, 1)`,
      () => `length(${this.list(scope)})`,
      () =>
        dice.any(
          () => `get(${this.list(scope)}, ${slot()})`,
          () => `get(${this.slot(scope, "nv", "$p")}, ${dice.pick('"id"', '"w"', '"x"')})`,
          () => `epoch(iso(${part()} + 0))`,
        ),
      () => `${dice.pick("size", "depth", "arity")}(${this.slot(scope, "ivln", "$id")})`,
      scope.depth > 0 && (() => `first(${this.inner(scope, { columns: 1 })})`),
    );
  }

  private list(scope: Scope): string {
    const slot = () => this.field(scope, ["to"], () => this.slot(scope, "l", "$ids"));
    return this.dice.any(
      slot,
      slot,
      () => `[${this.number(scope, 0)}, ${this.dice.pick("1", "2")}]`,
      () => `slice(${slot()}, ${this.dice.pick("1, 3", "0, -1")})`,
      () =>
        this.dice.any(
          () => `[...${slot()}, ${this.number(scope, 0)}]`,
          () => `range(${this.number(scope, 0)} % 5, 3)`,
          () => `split(${this.text(scope)}, ${this.dice.pick('"b"', '""')})`,
        ),
      scope.depth > 0 && (() => `all(${this.inner(scope, { columns: 1 })})`),
    );
  }

  private text(scope: Scope): string {
    const [slot, node] = [this.field(scope, ["tag"], () => this.slot(scope, "s", "$key")), this.slot(scope, "inv")];
    return this.dice.any(
      () => slot,
      node !== undefined && (() => `key(${node})`),
      () => `${this.dice.pick("lower", "upper", "fold", "trim")}(${slot})`,
      () => this.dice.pick(`replace(${slot}, "b", " ")`, `extract(${slot}, "(.)b|a")`),
      () => `slice(${slot}, 0, 1)`,
      () => `concat(${slot}, "-", ${this.number(scope, 0)} + 1)`,
    );
  }

  private value(scope: Scope): string {
    const { dice } = this;
    const slot = () => this.slot(scope, "ivlns", "$id");
    return dice.any(
      slot,
      () => this.number(scope),
      () => this.number(scope),
      () => this.list(scope),
      () => this.text(scope),
      () => `(${this.test(scope, 0)})`,
      () =>
        dice.any(
          () => `{b: ${slot()}, a?: ${slot()}}`,
          () => `{id: 9, ...${this.slot(scope, "nv", "$p")}, w?: ${slot()}}`,
          () => `term(h(${this.slot(scope, "ivlns", "1")}))`,
        ),
      scope.depth > 0 && (() => `${dice.pick("first", "all")}(${this.inner(scope)})`),
    );
  }

  private test(scope: Scope, size = 1): string {
    const { dice } = this;
    const comparison = () => {
      const operator = dice.pick("==", "==", "<", ">", "<=", ">=", "!=");
      return `${this.number(scope)} ${operator} ${dice.oneIn(2) ? this.number(scope) : dice.pick("1", "2", "$id", "1.5")}`;
    };
    const exists = () => `${dice.pick("", "not ")}exists(${this.inner(scope, { plain: !dice.oneIn(4) })})`;
    const part = () => this.test(scope, size - 1);
    return dice.any(
      comparison,
      comparison,
      comparison,
      () => `${this.number(scope, 0)} in ${this.list(scope)}`,
      scope.visible.length > 0 && (() => dice.pick("", "not ") + this.slotTest(scope)),
      scope.visible.length > 0 && (() => dice.pick("", "not ") + this.slotTest(scope)),
      scope.depth > 0 && exists,
      scope.depth > 0 && exists,
      size > 0 && (() => `${part()} and ${part()}`),
      size > 0 && (() => `${dice.pick("", "not ")}(${part()} or ${part()})`),
    );
  }

  private slotTest(scope: Scope): string {
    const { dice } = this;
    const slot = (kinds = "ivlns") => this.slot(scope, kinds) ?? this.slot(scope, "ivlns");
    const stop = () => dice.maybe(2, () => `, ${dice.pick("g(_)", "f(_, _) | [...]")}`);
    const id = () => this.slot(scope, "i", "1");
    return dice.any(
      () => `bound(${slot()})`,
      () => `${dice.pick("number", "integer", "string", "symbol")}(${slot("vs")})`,
      () => `matches(${slot("vn")}, ${dice.pick("g(_)", `edge(${id()}, _)`, `${id()} | [...]`)})`,
      () => `contains(${slot("nl")}, ${id()}${stop()})`,
      // The oracle gives no place to a field's name or to a sequence.
      ofKind(scope.visible, "ivn").length > 0 &&
        (() => `inside(${slot("ivn")}, ${dice.pick("g(_)", "[...]", `N{id: ${id()}}`)}${stop()})`),
      ofKind(scope.visible, "nv").length > 0 && (() => `shared(${slot("nv")})`),
      ofKind(scope.visible, "ni").length > 0 && (() => `same(${slot("ni")}, ${slot("ni")})`),
      () => `regex(${this.text(scope)}, ${dice.pick('"^.b"', '"a$"')})`,
      () => `${dice.pick("includes", "search")}(${this.text(scope)}, ${dice.pick('"a"', '"1"')})`,
      () => `${this.text(scope)} ${dice.pick('glob "*1"', '< "b"', '== "a"')}`,
      () => `canonical(${slot("nv")}) == canonical(${slot("nv")})`,
      () => `[${slot("iv")}, ${slot("iv")}] > [1, 2]`,
    );
  }

  /** A `select` clause, its columns, and what makes a key for `order by` after it. */
  private selection(scope: Scope, most: number): { text: string; columns: string[]; sortKey: () => string } {
    const { dice } = this;
    const columns: string[] = [];
    const named = (value: string, kind: Kind) => `${value} as ${columns[columns.push(this.fresh(kind)) - 1]}`;
    const column = () => {
      const unused = scope.visible.filter((name) => !columns.includes(name));
      if (unused.length > 0 && !dice.oneIn(3)) return columns[columns.push(dice.pick(...unused)) - 1];
      return named(
        this.field(scope, ["id", "w", "tag"], () => this.value(scope)),
        "v",
      );
    };
    const aggregate = () =>
      dice.any(
        () => "count()",
        () => `${dice.pick("count", "min", "max")}(${this.value(scope)})`,
        () => `${dice.pick("sum", "avg", "min", "max")}(${this.number(scope)})`,
        () => `${dice.pick("count", "sum", "list")}(distinct ${this.slot(scope, "ivls", "$id")})`,
        () => `list(${this.value(scope)})`,
        () =>
          `${dice.pick("median", "median", "variance", "stddev")}(${dice.maybe(4, () => "distinct ")}${this.number(scope, 0)})`,
        () => `${dice.pick("argmin", "argmax")}(${this.value(scope)}, ${this.number(scope)})`,
        () => `sum(${this.number(scope, 0)}) / count()`,
      );
    const form = dice.pick("rows", "distinct", "groups", "groups");
    const parts = form === "groups" ? dice.some(0, most - 1, column) : dice.some(1, most, column);
    // Without a column for it, the aggregate stands in `having` alone.
    const hidden = form === "groups" && parts.length > 0 && dice.oneIn(6);
    if (form === "groups" && !hidden) parts.push(...dice.some(1, most > 1 ? 2 : 1, () => named(aggregate(), "v")));
    if (most > 1 && dice.oneIn(6)) parts.push(named(`${dice.pick(...columns)} + 1`, "v"));
    const after = { ...scope, visible: [...new Set([...scope.constants, ...columns])] };
    // A column has no place, so there is nothing to ask of one but its value.
    const having = () =>
      dice.any(
        () => `${dice.pick(...columns)} ${dice.pick("> 1", "!= 2", "== 1")}`,
        form === "groups" && (() => `count() ${dice.pick("> 1", "< 3")}`),
        after.depth > 0 && (() => `${dice.pick("", "not ")}exists(edge(${dice.pick(...columns)}, _))`),
      );
    const test = hidden ? " having count() > 1" : dice.maybe(4, () => ` having ${having()}`);
    const sortKey = () =>
      dice.any(
        () => dice.pick(...columns),
        form === "rows" && (() => this.value(scope)),
        form === "groups" && aggregate,
      );
    return { text: ` select ${form === "distinct" ? "distinct " : ""}${parts.join(", ")}${test}`, columns, sortKey };
  }
}
