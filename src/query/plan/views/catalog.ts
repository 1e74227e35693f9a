import { showName } from "../../../dag/text/printer";
import type { Language } from "../../language";
import { faultAt, type ViewSyntax } from "../../syntax/syntax";
import type { Views } from "../compiler";
import type { View } from "../logical";
import { type Specialization, Variants } from "../specialization";
import { Component } from "./cycle";
import { type Definition, definitionOf } from "./definition";
import { narrowing, programOf } from "./demand";

/** A set of views. It never changes: defining a view gives a new catalog, and a query keeps the one that it started with. */
export class Catalog implements Views {
  private readonly views = new Map<string, Variants<View>>();
  private readonly levels = new Map<string, number>();
  private readonly components = new Map<string, Component>();
  /** The results of `within`, kept so that all the plans of one text read the same views, and share their facts. */
  private readonly inner = new WeakMap<readonly ViewSyntax[], Catalog>();

  /**
   * For the views after a query's `with`, `outer` is the store's catalog. They may read its views, and may hide them.
   */
  constructor(
    readonly language: Language,
    readonly definitions: ReadonlyMap<string, readonly Definition[]> = new Map(),
    /**
     * The views that could not be defined, such as a saved one whose function is missing. Reading one throws its error.
     */
    readonly faults: ReadonlyMap<string, Error> = new Map(),
    private readonly outer?: Catalog,
  ) {
    for (const names of componentsOf(definitions)) {
      const own = new Map(names.map((name) => [name, definitions.get(name)!]));
      const component = new Component(own, (head) => language.functions.has(head));
      const reads = [...own.values()].flat().flatMap(({ reads }) => reads);
      const level = reads.reduce(
        (most, { call }) => Math.max(most, 1 + (this.ownerOf(call.head).levels.get(call.head) ?? -1)),
        0,
      );
      for (const name of names) {
        this.views.set(name, new Variants((parameters) => this.viewOf(name, component, level, parameters)));
        this.levels.set(name, level);
        this.components.set(name, component);
      }
    }
  }

  /** With these definitions in place of all earlier ones of their names. */
  with(views: readonly ViewSyntax[]): Catalog {
    const added = definitionsOf(views, this.language);
    const faults = new Map([...this.faults].filter(([name]) => !added.has(name)));
    return new Catalog(this.language, new Map([...this.definitions, ...added]), faults);
  }

  within(local: readonly ViewSyntax[] | undefined): Catalog {
    if (!local) return this;
    if (!this.inner.has(local))
      this.inner.set(local, new Catalog(this.language, definitionsOf(local, this.language), new Map(), this));
    return this.inner.get(local)!;
  }

  /** The catalog that defines a view, and in which the names in that view's definitions are looked up. */
  ownerOf(name: string): Catalog {
    return this.outer && !this.definitions.has(name) ? this.outer : this;
  }

  without(name: string): Catalog {
    const others = <T>(all: ReadonlyMap<string, T>): Map<string, T> =>
      new Map([...all].filter(([each]) => each !== name));
    return new Catalog(this.language, others(this.definitions), others(this.faults));
  }

  /** With a fault for a name that has no definition. */
  withFault(name: string, fault: Error): Catalog {
    return new Catalog(this.language, new Map(this.definitions), new Map(this.faults).set(name, fault));
  }

  /** The same views, in a language that has other rules. */
  in(language: Language): Catalog {
    return new Catalog(language, this.definitions, this.faults);
  }

  /** The view of that name, for the parameters of the query that reads it. */
  get(name: string, parameters: Specialization): View | undefined {
    const { faults, views } = this.ownerOf(name);
    if (faults.has(name)) throw faults.get(name);
    const variants = views.get(name);
    return variants && parameters.choose(variants);
  }

  componentOf(name: string): Component {
    return this.components.get(name)!;
  }

  private viewOf(name: string, component: Component, level: number, parameters: Specialization): View {
    const environment = { parameters, language: this.language, views: this };
    // Compiling the whole program now checks its calls of other views, which may have been defined after this one. It
    // also reads every `$name`, so that the signature below is complete.
    component.checkStarts();
    const programs = new Map([["", programOf(component, name, [], environment)]]);
    const { names, assumptions } = parameters.signature;
    const narrowings = new Map<string, number[]>();

    return {
      name,
      arity: component.definitions.get(name)![0].args.length,
      signature: { names, assumptions: assumptions.slice() },
      recursive: component.recursive,
      level,
      narrowing(known) {
        const key = String(known);
        return narrowings.get(key) ?? narrowings.set(key, narrowing(component, name, known)).get(key)!;
      },
      program(bound) {
        const key = String(bound);
        return programs.get(key) ?? programs.set(key, programOf(component, name, bound, environment)).get(key)!;
      },
      unfolded(compile) {
        if (component.recursive || component.aggregateAt(name) >= 0) return undefined;
        return component.definitions.get(name)!.map((definition) => compile(definition, environment));
      },
    };
  }
}

/** Checks some definitions, and groups them by the view's name. */
function definitionsOf(views: readonly ViewSyntax[], language: Language): Map<string, Definition[]> {
  const definitions = new Map<string, Definition[]>();
  for (const definition of views.map((view) => definitionOf(view, language))) {
    const earlier = definitions.get(definition.name) ?? [];
    if (earlier.length > 0) checkAgree(earlier[0], definition);
    definitions.set(definition.name, [...earlier, definition]);
  }
  return definitions;
}

function checkAgree(first: Definition, other: Definition): void {
  const shape = ({ name, aggregates }: Definition): string => {
    const args = aggregates.map((each) => (each ? `${each.name}(${each.distinct ? "distinct " : ""}_)` : "_"));
    return `${showName(name)}(${args.join(", ")})`;
  };
  if (shape(first) === shape(other)) return;
  const reason = `This defines ${shape(other)}, but an earlier definition has ${shape(first)}.`;
  const hint = "the definitions of a view agree on the number of arguments, and on where which aggregate stands";
  throw faultAt(other.statement.text, other.at, "bad-view", reason, hint);
}

/** The groups of views that depend on each other, each after all that it reads. This is Tarjan's algorithm. */
function componentsOf(definitions: ReadonlyMap<string, readonly Definition[]>): string[][] {
  const components: string[][] = [];
  const stack: string[] = [];
  /** Each view's position on the stack, or Infinity once its component is known. */
  const positions = new Map<string, number>();
  /** The views that are being visited, each with those that it reads and that have not been looked at yet. */
  const open: { readonly position: number; lowest: number; readonly reads: string[] }[] = [];
  const enter = (name: string): void => {
    const position = stack.push(name) - 1;
    const reads = definitions.get(name)!.flatMap(({ reads }) => reads.map(({ call }) => call.head));
    positions.set(name, position);
    open.push({ position, lowest: position, reads: reads.filter((read) => definitions.has(read)).reverse() });
  };
  for (const name of definitions.keys()) {
    if (!positions.has(name)) enter(name);
    for (let top; (top = open.at(-1));) {
      const read = top.reads.pop();
      if (read !== undefined && !positions.has(read)) enter(read);
      else if (read !== undefined) top.lowest = Math.min(top.lowest, positions.get(read)!);
      else if (open.pop()!.lowest < top.position) open.at(-1)!.lowest = Math.min(open.at(-1)!.lowest, top.lowest);
      else {
        components.push(stack.splice(top.position));
        for (const member of components.at(-1)!) positions.set(member, Infinity);
      }
    }
  }
  return components;
}
