// Sets, matrices, cases, figures and indexes. One of another shape than these is written as a plain call.
import { LIST, NUMBER } from "../../../../dag/label";
import type { Term } from "../../../../dag/term";
import { enclosed, type Form, form, operand, type Piece } from "../../printer";
import { isCall, isList } from "./shapes";
import * as P from "../../precedence";

export function structureForm(head: string, operands: Term[]): Form | undefined {
  switch (head) {
    case "set":
    case "braces":
      return braces(head, operands);
    case "Matrix":
      return operands.length === 1 ? matrix(operands[0]) : undefined;
    case "if":
      return operands.length === 3 ? cases([[operands[1], operands[0]], [operands[2]]]) : undefined;
    case "Piecewise":
      return piecewise(operands);
    case "angle":
    case "triangle":
      return figure(head, operands);
    case "evaluated":
      return operands.length === 2 || operands.length === 3 ? evaluated(operands) : undefined;
    case "index":
      return operands.length > 1 ? indexed(operands[0], operands.slice(1)) : undefined;
  }
  return undefined;
}

/** One item in braces reads as a `set` only if it is a number. */
function braces(head: string, items: Term[]): Form | undefined {
  const [only] = items;
  const isSet = items.length !== 1 || (only.label.kind === NUMBER && !/e/i.test(only.label.name));
  if (isSet !== (head === "set") || (!isSet && isCall(only, "-", 1))) return undefined;
  // An item with a colon or a bar goes in brackets, or it would read as the condition of `\{x : …\}`.
  const pieces = items.flatMap((item, i) => [i > 0 ? ", " : "", operand(item, P.SUM)]);
  return { precedence: P.ATOM, pieces: ["\\left\\{", ...pieces, "\\right\\}"] };
}

function matrix(table: Term): Form | undefined {
  const rows = table.label.kind === LIST ? table.childArray() : [];
  const width = rows[0]?.arity;
  if (!width || !rows.every((row) => isList(row, width))) return undefined;
  const cells = rows.flatMap((row, i) => enclosed(i > 0 ? [" \\\\ "] : [], row.childArray(), "", " & ").pieces);
  return { precedence: P.ATOM, pieces: ["\\begin{pmatrix} ", ...cells, " \\end{pmatrix}"] };
}

function piecewise(pairs: Term[]): Form | undefined {
  if (pairs.length === 0 || !pairs.every((pair) => isList(pair, 2))) return undefined;
  return cases(pairs.map(({ first, second }) => (second!.name === "true" ? [first!] : [first!, second!])));
}

function cases(rows: [value: Term, condition?: Term][]): Form {
  const pieces = rows.flatMap(([value, condition], i): Piece[] => [
    i > 0 ? " \\\\ " : "\\begin{cases} ",
    operand(value),
    ...(condition ? [" & \\text{if } ", operand(condition)] : [" & \\text{otherwise}"]),
  ]);
  return { precedence: P.POWER, pieces: [...pieces, " \\end{cases}"] };
}

function figure(head: string, points: Term[]): Form | undefined {
  const fits = points.length === 3 || (points.length === 1 && head === "angle");
  if (!fits || !points.every(({ name }) => /^[A-Z]$/.test(name ?? ""))) return undefined;
  return form(P.POWER, `\\${head} ${points.map(({ name }) => name).join("")}`);
}

function evaluated([term, lower, upper]: Term[]): Form {
  const above = upper ? ["^{", operand(upper), "}"] : [];
  return form(P.POWER, "\\left. ", operand(term), " \\right|_{", operand(lower), "}", ...above);
}

function indexed(base: Term, indexes: Term[]): Form | undefined {
  // On a number, a subscript would read as its base.
  if ((isCall(base, "-", 1) ? base.first! : base).label.kind === NUMBER) return undefined;
  // A second pair of braces keeps a plain index from becoming a part of the name.
  const plain = base.name !== undefined && indexes.length === 1 && !/^[-+]$/.test(indexes[0].head ?? "");
  const before = operand(base, base.name?.includes("_") ? P.ATOM + 1 : P.ATOM);
  return { ...enclosed([before, plain ? "_{{" : "_{"], indexes, plain ? "}}" : "}"), precedence: P.FACTORIAL };
}
