// Matrices, cases and alignments. The first two get the terms that SymPy has for them.
import { call, list, symbol } from "../../../../dag/build";
import type { Term } from "../../../../dag/term";
import type { Descent } from "../../../descent";
import { ALIGNMENTS } from "../commands";
import { isStatement } from "../marks";
import type { LatexParser } from "./parser";
import * as P from "../../precedence";

export function* environment(parser: LatexParser): Descent<Term> {
  const { text: name } = parser.token;
  if (/^d?cases$/.test(name)) return yield cases(parser);
  if (ALIGNMENTS.has(name)) {
    parser.position++;
    const term = yield parser.within("", parser.statement(), false);
    finish(parser, name === "aligned" && parser.token.text === "array" ? "array" : name);
    return term;
  }
  if (!/^(?:[pbBvV]?(?:small)?matrix|array)$/.test(name)) throw parser.fault(`The environment ${name} cannot be read.`);
  parser.position++;
  const rows: Term[] = [];
  do {
    const { token } = parser;
    const cells: Term[] = [];
    do cells.push(yield cell(parser));
    while (parser.take("&"));
    if (rows.length > 0 && cells.length !== rows[0].arity)
      throw parser.fault("This row has another length than the first.", undefined, token);
    rows.push(list(cells));
  } while (nextRow(parser));
  finish(parser, name);
  const matrix = call("Matrix", [list(rows)]);
  return /^[vV]/.test(name) ? call(name[0] === "v" ? "det" : "norm", [matrix]) : matrix;
}

/** Values with their conditions, or else a system of equations. */
export function* cases(parser: LatexParser): Descent<Term> {
  const opener = parser.next();
  const [rows, system]: Term[][] = [[], []];
  do {
    const value = yield cell(parser);
    const { token } = parser;
    skipPunctuation(parser);
    const column = parser.take("&");
    if (parser.take("otherwise")) rows.push(list([value, symbol("true")]));
    else if (parser.take("if") || (column && !parser.is("\\\\") && parser.token.kind !== "finish"))
      rows.push(list([value, yield cell(parser)]));
    else if (isStatement(value)) system.push(value);
    else throw parser.fault("This case has no condition.", undefined, token);
    skipPunctuation(parser);
  } while (nextRow(parser));
  finish(parser, opener.text);
  if (rows.length === 0) return list(system);
  if (system.length > 0) throw parser.fault("Only some of these cases have a condition.", undefined, opener);
  const [first, second] = rows;
  if (rows.length === 2 && second.second!.name === "true")
    return call("if", [first.second!, first.first!, second.first!]);
  return call("Piecewise", rows);
}

function cell(parser: LatexParser): Descent<Term> {
  return parser.within("", parser.expression(P.LOOSEST), false);
}

function skipPunctuation(parser: LatexParser): void {
  while (parser.take(",") || parser.take(".") || parser.take(";"));
}

function nextRow(parser: LatexParser): boolean {
  return parser.take("\\\\") && parser.token.kind !== "finish";
}

function finish(parser: LatexParser, name: string): void {
  if (parser.token.kind !== "finish" || parser.token.text !== name)
    throw parser.unexpected(`an operator or \\end{${name}}`);
  parser.position++;
}
