import { showName } from "../../../dag/text/printer";
import { asNumber } from "../../../dag/value/value";
import { type Branch, faultAt, type Syntax } from "../../syntax/syntax";
import { compileSubquery } from "../block";
import { columnFor } from "../clauses/select";
import { Compiler, type Cycle, type Environment } from "../compiler";
import {
  type AggregateCall,
  type Columns,
  type Computed,
  type PlanNode,
  type Program,
  type ProgramRule,
  project,
  type RelationSpec,
} from "../logical";
import type { Component } from "./cycle";
import { type Clause, compileClause, type Definition } from "./definition";
import { LinearJoins } from "./linear";
import { atom } from "./synthesis";

/** A program in the making: its relations, and the rules that are compiled for them. */
export class ProgramBuilder implements Cycle {
  readonly queries: Cycle["queries"];
  private readonly relations: RelationSpec[] = [];
  private readonly rules: ProgramRule[] = [];
  private readonly linearJoins = new LinearJoins();
  /** The relation that each call reads in the rule that is compiled next. */
  private readonly targets = new Map<Branch, number>();

  constructor(
    readonly component: Component,
    private readonly environment: Environment,
  ) {
    this.queries = component.queries;
  }

  /** A new relation. With `bestAt`, that argument is the cycle's `min` or `max`. */
  relation(view: string, bound: readonly number[], role: RelationSpec["role"], arity: number, bestAt = -1): number {
    const name = this.component.best;
    const best = name && bestAt >= 0 ? { name, position: bestAt } : undefined;
    return this.relations.push({ view, bound, role, arity, best }) - 1;
  }

  /** Makes a call in a definition read a relation. */
  aim(call: Branch, relation: number): Branch {
    this.targets.set(call, relation);
    return call;
  }

  /** A new call that reads a relation. */
  read(relation: number, args: readonly Syntax[]): Branch {
    return this.aim(atom(this.relations[relation].view, args), relation);
  }

  relationOf(call: Branch): ReturnType<Cycle["relationOf"]> {
    const relation = this.targets.get(call);
    if (relation === undefined) return undefined;
    const { arity, role } = this.relations[relation];
    return { relation, arity, demand: role === "demand" };
  }

  /** Adds a rule. It throws when it runs if one of `factors` is negative. */
  rule(relation: number, clause: Clause, factors: readonly Syntax[] = []): void {
    const compiler = this.compiler();
    const { rows, values } = compileClause(compiler, { ...clause, args: [...clause.args, ...factors] });
    const conditions = values.splice(clause.args.length).map((factor) => ({
      ...factor,
      holds: this.signCheck(relation, clause, factor),
    }));
    const computed: Columns = [];
    const head = values.map((value) => columnFor(compiler, value, computed));
    const plan = project(conditions.length > 0 ? { op: "filter", input: rows, conditions } : rows, computed);
    this.add(relation, compiler, plan, head);
  }

  /** Adds the rule of a view that has aggregates and is in no cycle. Its groups span all of its clauses. */
  aggregateRule(relation: number, clauses: readonly Clause[], calls: Definition["aggregates"]): void {
    const compiler = this.compiler();
    const args = calls.map(() => compiler.column());
    const inputs = clauses.map((clause) => {
      const { rows, values } = compileClause(compiler, clause);
      return project(
        rows,
        values.map((computed, i) => ({ column: args[i], computed })),
      );
    });
    const input: PlanNode = inputs.length > 1 ? { op: "union", inputs, tag: compiler.column() } : inputs[0];
    const aggregates: AggregateCall[] = [];
    const head = calls.map((call, i) => {
      if (call)
        aggregates.push({ aggregate: call, distinct: call.distinct, argument: args[i], column: compiler.column() });
      return call ? aggregates.at(-1)!.column : args[i];
    });
    const group = args.filter((_, i) => !calls[i]);
    compiler.rounds.length = 0;
    this.add(relation, compiler, { op: "aggregate", input, group, aggregates, order: [] }, head);
  }

  program(demand: number, output: number, grows: boolean): Program {
    const parameterized = this.environment.parameters!.values.size > 0;
    return { relations: this.relations, rules: this.rules, demand, output, grows, parameterized };
  }

  private compiler(): Compiler {
    return new Compiler("", false, { ...this.environment, cycle: this }, compileSubquery);
  }

  private add(relation: number, { names, used, insides, rounds }: Compiler, plan: PlanNode, head: number[]): void {
    const rule = { relation, layout: { names, used, insides }, plan, head, rounds };
    this.rules.push({ ...rule, linear: this.linearJoins.of(rule) });
  }

  private signCheck(
    relation: number,
    { statement }: Clause,
    { syntax, value }: Computed,
  ): (state: Parameters<Computed["value"]>[0]) => boolean {
    const name = showName(this.relations[relation].view);
    return (state) => {
      if ((asNumber(value(state))?.numerator ?? 0n) >= 0n) return true;
      const reason = `In the cycle of ${name}, this value is negative, which turns the order of its values around.`;
      throw faultAt(statement.text, syntax!.at, "bad-view", reason, "rule such rows out in the guard");
    };
  }
}
