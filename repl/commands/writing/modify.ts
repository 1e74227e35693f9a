import { counted } from "../../display/text";
import { showWarnings, slipsIn, warnOfQuery } from "../../warnings";
import type { Command } from "../command";

/** The statement that writes by query. */
export const MODIFY: Command = {
  name: "modify",
  takes: "QUERY ACTION…",
  summary: "set, delete or put, for each row",
  details: `  set ?c.title = VALUE, …    a field; a bare ?slot replaces its node
  delete ?c, ?c.due          these; without any, the first source's node
  put KEY: VALUE             a root; KEY is a value that gives text

All rows and values come from the store as it was. It makes one commit, which undo takes back.`,
  examples: [
    'put a: [Card{id: 1, title: "ship"}, Card{id: 2, done: true}]',
    "modify ?c @ Card{id: 1} set ?c.title = upper(?c.title)",
    "modify Card{done: true} delete",
    "get a",
  ],
  knownAs: ["update", "upsert", "merge"],
  completes: "query",
  writes: true,
  async run(session, statement) {
    const text = statement.rest("a query and an action");
    const { database, parameters } = session;
    // Most slips find no row, and are looked for afterwards. But one under a negation or in an order picks the wrong rows,
    // and after the write its cause may be gone from the store.
    const slips = /!=|\b(?:not|order)\b/.test(text.text) ? slipsIn(database.diagnosed, text, parameters) : undefined;
    const { rows, roots } = await session.write((store) => text.read((text) => store.modify(text, parameters)));
    session.confirm(`${counted(rows, "row")} changed ${counted(roots, "root")}.`);
    if (slips) showWarnings(session, text, slips);
    else warnOfQuery(session, database.diagnosed, text, rows === 0);
  },
};
