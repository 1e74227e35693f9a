import { isAtom, NONE, type Pattern } from "../../match/pattern";
import { EQUALS } from "../equality";
import {
  type EdgeSpec,
  type FactsNode,
  inputsOf,
  type LinearJoin,
  type PlanNode,
  type ProgramRule,
  subqueriesOf,
  takesAllFacts,
} from "../logical";

/** Finds the linear rules of one program. Those that read the same edges get the same `EdgeSpec`. */
export class LinearJoins {
  private readonly bySignature = new Map<string, EdgeSpec>();

  of({ plan, head, layout }: Omit<ProgramRule, "linear">): LinearJoin | undefined {
    if (plan.op !== "join" || plan.inputs.length !== 2 || plan.conditions.length + plan.comparisons.length > 0) return;
    const facts = plan.inputs.find(takesAll);
    const outside = plan.inputs.find((input) => !readsProgram(input));
    const [link, another] = plan.links;
    if (!facts || !outside || another || layout.used.has(facts.term)) return undefined;
    const byValue = link?.equality?.kind === "value";
    if (link && link.equality !== EQUALS && !byValue) return undefined;
    const { args } = facts;
    const [own, ...other]: number[] = !link ? [] : args.includes(link.a) ? [link.a, link.b] : [link.b, link.a];
    const columns = [...new Set([...other, ...head.filter((column) => !args.includes(column))])];
    if (columns.length === 0 || (link && !args.includes(own))) return undefined;
    return {
      relation: facts.view,
      edges: this.shared({ plan: outside, layout, columns }),
      key: link && { position: args.indexOf(own), byValue },
      head: head.map((column) => (args.includes(column) ? args.indexOf(column) : ~columns.indexOf(column))),
    };
  }

  private shared(spec: EdgeSpec): EdgeSpec {
    const signature = signatureOf(spec);
    if (signature === undefined) return spec;
    if (!this.bySignature.has(signature)) this.bySignature.set(signature, spec);
    return this.bySignature.get(signature)!;
  }
}

/** Whether a plan reads a relation of its own program. */
function readsProgram(node: PlanNode): boolean {
  if (node.op === "facts") return typeof node.view === "number";
  return [...inputsOf(node), ...subqueriesOf(node).map(({ plan }) => plan)].some(readsProgram);
}

/** Whether a source takes all the facts of a relation of its program, each as it is. */
function takesAll(node: PlanNode): node is FactsNode & { view: number } {
  return node.op === "facts" && typeof node.view === "number" && takesAllFacts(node);
}

/**
 * A key that is equal for edges that come from the same flat pattern, whatever its slots are called. Undefined if the
 * pattern is nested or has a guard.
 */
function signatureOf({ plan, columns }: EdgeSpec): string | undefined {
  if (plan.op !== "match" || plan.ancestor !== undefined || plan.conditions.length + plan.comparisons.length > 0)
    return;
  const { pattern, laws, atRoot, glob, slots } = plan.source;
  if (pattern.type !== "shape" || pattern.allFields || pattern.headSlot !== NONE || pattern.restSlot !== NONE) return;
  if (laws.any || laws.strict || !columns.every((column) => slots.includes(column))) return undefined;
  const written = (part: Pattern): unknown => {
    if (part.type === "slot") return slots.indexOf(part.slot);
    if (part.type === "shape" && isAtom(part.label) && part.headSlot === NONE)
      return [part.label.kind, part.label.name];
    return part.type === "any" ? "_" : undefined;
  };
  const parts = pattern.children.map(written);
  if (parts.includes(undefined)) return undefined;
  const read = columns.map((column) => slots.indexOf(column));
  return JSON.stringify([pattern.label.kind, pattern.label.name, pattern.fields, parts, read, atRoot, glob]);
}
