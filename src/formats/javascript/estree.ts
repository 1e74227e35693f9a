import { list, make, number, pin, record, string, symbol } from "../../dag/build";
import { LivedagError } from "../../dag/error";
import { fold } from "../../dag/fold";
import { RECORD } from "../../dag/label";
import type { Term } from "../../dag/term";
import { descend, type Descent } from "../descent";
import { cannotHold } from "../output";
import type { Findings, Source } from "../source";
import { readJson, readJsonLines } from "../json/reader";

type Node = Record<string, unknown>;

/** What a node says of its text rather than of its meaning. */
const LEFT_OUT = new Set(["type", "start", "end", "loc", "range", "raw"]);

/** Reads syntax trees that a parser has saved as JSON. */
export function readEstree(source: Source, byLine: boolean): Findings {
  return source.convert(byLine ? readJsonLines(source) : readJson(source, {}), (json) => {
    if (json.fields?.get("type")?.value !== undefined) return fromEstree(json.toJS() as object);
    const hint = "the format json takes any JSON";
    throw new LivedagError("syntax", 'This is no ESTree node: it has no field "type" that is a string.', { hint });
  });
}

/** The term of a syntax tree. Where a parser uses one object twice, as in `{ a }`, the term has two nodes. */
export function fromEstree(root: object): Term {
  const constants = new Map<unknown, Term>([true, false, null].map((value) => [value, symbol(String(value))]));
  const atom = (value: unknown): Term => {
    if (typeof value === "string") return string(value);
    return constants.get(value ?? null) ?? number(String(Number(value)).replace("Infinity", "1e999"));
  };

  function* convert(node: Node, tagged: boolean): Descent<Term> {
    const head = typeof node.type === "string" ? node.type : "";
    if (head === "Literal" || head === "TemplateElement") node = { ...node, value: valueOf(node, tagged) };
    const names = Array.isArray(node) ? undefined : Object.keys(node).filter((name) => !head || !LEFT_OUT.has(name));
    const length = names?.length ?? (node.length as number);
    const children = new Array<Term>(length);
    for (let i = 0; i < length; i++) {
      const name = names?.[i];
      const value = node[name ?? i];
      const inTag = name === "quasi" || (tagged && (name === undefined || name === "quasis"));
      children[i] = typeof value === "object" && value !== null ? yield convert(value as Node, inTag) : atom(value);
    }
    return names ? record(head, names, children) : list(children);
  }
  return descend(convert(root as Node, false));
}

function valueOf({ type, value, regex, bigint, raw }: Node, tagged: boolean): unknown {
  if (type === "TemplateElement") {
    const { cooked, raw } = (value ?? {}) as Node;
    // A tag, such as String.raw, sees the raw text. So there it is part of the meaning.
    return typeof cooked === "string" && (!tagged || raw === rawOf(cooked)) ? { cooked } : value;
  }
  // The fields regex and bigint say it all, and JSON has no value for either, nor for an infinite number.
  if (regex !== undefined || bigint !== undefined) return null;
  return value === null && Number(raw) === Infinity ? Infinity : value;
}

/** The plainest way to write a template's text. */
function rawOf(cooked: string): string {
  return cooked.replace(/[\\`\r\p{Cs}]|\$\{/gu, (part) =>
    /[\\`$]/.test(part) ? `\\${part}` : JSON.stringify(part).slice(1, -1),
  );
}

/** The plain JSON of a syntax tree. */
export function toEstree(root: Term): Term {
  if (root.label.kind !== RECORD || root.head === "") throw cannotHold("no syntax tree but a " + root.kind, root);
  return fold<Term>(root, (term, children) => {
    const { label } = term;
    if (label.kind !== RECORD || label.name === "") return make(label, children, term.pinned);
    if (label.indexOf("type") >= 0) throw cannotHold("a record with both a head and a field type", term);
    const order = children.map((_, position) => label.indexAt(position));
    const values = order.map((i) => (label.name === "TemplateElement" ? withRaw(children[i]) : children[i]));
    const made = record("", ["type", ...order.map((i) => label.fields[i])], [string(label.name), ...values]);
    return term.pinned ? pin(made) : made;
  });
}

function withRaw(value: Term): Term {
  const cooked = value.arity === 1 ? value.fields?.get("cooked") : undefined;
  return cooked?.value === undefined ? value : record("", ["raw", "cooked"], [string(rawOf(cooked.value)), cooked]);
}
