// Selective searches, of the kind a linter makes, in the syntax tree of the TypeScript compiler.
import type { Inputs } from "../harness/inputs";
import { isolated } from "../harness/isolated";
import { queryRows } from "../harness/queries";
import { type Comparison, faster, featured, middleRow, numeral, type Row, worstRow } from "../harness/rows";

const livedag = isolated<typeof import("../peers/livedag/store")>(require.resolve("../peers/livedag/store"));
const esquery = isolated<typeof import("../peers/esquery")>(require.resolve("../peers/esquery"));

/** Each query, and the selector that finds the same nodes. */
const SEARCHES: Record<string, string> = {
  "DebuggerStatement{}": "DebuggerStatement",
  "LabeledStatement{}": "LabeledStatement",
  "CatchClause{param: null}": "CatchClause:not([param])",
  'CallExpression{callee: {name: "parseInt"}}': 'CallExpression[callee.name="parseInt"]',
  'NewExpression{callee: {name: "RegExp"}}': 'NewExpression[callee.name="RegExp"]',
  'ThrowStatement{argument: {callee: {name: "Error"}}}': 'ThrowStatement[argument.callee.name="Error"]',
  'MemberExpression{object: {name: "JSON"}, property: {name: "parse"}}':
    'MemberExpression[object.name="JSON"][property.name="parse"]',
  'BinaryExpression{operator: "instanceof"}': 'BinaryExpression[operator="instanceof"]',
  "WhileStatement{test: {value: true}}": "WhileStatement[test.value=true]",
};

export async function run({ alone }: Inputs): Promise<Row[]> {
  const [file, queries] = [require.resolve("typescript"), Object.keys(SEARCHES)];
  const ours = await livedag.findInProgram(file, queries);
  const searches = queries.map((query, i) => ({ selector: SEARCHES[query], paths: ours.answers[i].found }));
  const theirs = alone ? undefined : await esquery.findInProgram(file, searches);
  const followed = ours.answers.map(({ ms, found }, i) => ({ ms, found: theirs?.answers[i].followed ?? found }));
  const each = queryRows(queries, followed, theirs?.answers, {
    detail: "Each search, against esquery",
    peer: "esquery",
  });
  const summary = (which: string, row: Comparison): Comparison =>
    featured(`Search that tree: the ${which} of ${each.length} searches`, row);
  return [
    {
      work: `Load the TypeScript compiler's syntax tree: ${numeral(ours.nodes)} nodes`,
      peer: "acorn alone",
      ours: ours.ms,
      theirs: theirs?.ms,
      unit: "ms",
    },
    faster(100, summary("median", middleRow(each))),
    faster(100, summary("worst", worstRow(each))),
    ...each,
  ];
}
