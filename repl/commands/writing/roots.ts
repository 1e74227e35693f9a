import { type Path, type Term, writeRoots } from "../../../src/index";
import { KEYS } from "../../display/layout";
import { inNotation } from "../../display/notation";
import { treeOf } from "../../display/layouts/tree";
import { showKey } from "../../script/spelling";
import type { Statement } from "../../script/statement";
import type { Session } from "../../session";
import type { Command } from "../command";

/** These commands edit one root by its key. Someone who gives one a slot, a pattern or SQL's `from` is looking for `modify`. */
function refuseQuery(statement: Statement, action: string): void {
  if (statement.comes(/\?|\w*[{(]|from\s+\w/iy))
    throw statement.expected("a key", `to change what a query finds, write modify QUERY ${action}`);
}

/** Takes the key of a root, and a path. With a `hint`, a missing path is reported before a missing root. */
function takePlace(session: Session, statement: Statement, hint?: string): [key: string, path: Path] {
  const takePath = (): Path => {
    const path = statement.path();
    if (!path) throw statement.expected("a path such as [0, 1]", hint);
    return path;
  };
  if (hint) {
    const { offset } = statement;
    statement.key();
    takePath();
    statement.offset = offset;
  }
  return [session.takeRoot(statement)[0], takePath()];
}

/** Takes a colon and a term. An error from the store will still point at the path before them. */
function takeValue(session: Session, statement: Statement): Term {
  const { mark } = statement;
  statement.colon();
  const term = session.takeTerm(statement);
  statement.mark = mark;
  return term;
}

/** The statements that write and show one root. */
export const ROOTS: Command[] = [
  {
    name: "put",
    takes: "KEY: TERM",
    summary: "store a term under a key",
    details: "A key is bare (letters, digits and _ . / -) or a quoted string. See .help terms.",
    examples: ["put kinetic: m * v^2 / 2", 'put "first user": User{name: "Ada", age: 36}'],
    knownAs: ["add", "create"],
    completes: "key",
    writes: true,
    async run(session, statement) {
      const key = statement.key();
      statement.colon();
      const term = session.takeTerm(statement);
      const replaced = await session.write((store) => {
        const taken = store.has(key);
        store.put(key, term);
        return taken;
      });
      if (replaced) session.confirm(`Replaced the old ${showKey(key)}.`);
    },
  },
  {
    name: "set",
    takes: "KEY PATH: TERM",
    summary: "replace the node at a path",
    details:
      "A path lists child indexes, and field names in records; [] is the root. .tree KEY shows the paths. " +
      'In a syntax tree, TERM may be code, as in js"f(1)".',
    examples: ["put kinetic: m * v^2 / 2", "set kinetic [0, 1, 1]: 3", "get kinetic"],
    completes: "key",
    writes: true,
    async run(session, statement) {
      refuseQuery(statement, "set ?c.field = value");
      const [key, path] = takePlace(session, statement);
      const term = takeValue(session, statement);
      await session.write((store) => store.set(key, path, term));
    },
  },
  {
    name: "insert",
    takes: "KEY PATH: TERM",
    summary: "add a child at an index, or a new field",
    details: "The last step of the path says where the term goes. Children from that index on move up by one.",
    examples: [
      'put todo: {tags: ["home"]}',
      'insert todo ["tags", 0]: "urgent"',
      'insert todo ["done"]: false',
      "get todo",
    ],
    knownAs: ["append", "push"],
    completes: "key",
    writes: true,
    async run(session, statement) {
      const [key, path] = takePlace(session, statement, "to store a whole root, write put KEY: TERM");
      const term = takeValue(session, statement);
      await session.write((store) => store.insert(key, path, term));
    },
  },
  {
    name: "remove",
    takes: "KEY PATH",
    summary: "take a child or a field out of its parent",
    examples: [
      'put todo: {tags: ["urgent", "home"], due: 3}',
      'remove todo ["tags", 0]',
      'remove todo ["due"]',
      "get todo",
    ],
    knownAs: ["unset"],
    completes: "key",
    writes: true,
    async run(session, statement) {
      refuseQuery(statement, "delete ?c.field");
      const [key, path] = takePlace(session, statement, "to remove a whole root, write delete KEY");
      statement.end();
      await session.write((store) => store.remove(key, path));
    },
  },
  {
    name: "get",
    takes: "KEY",
    summary: "print a root",
    examples: ["put area: pi * r^2", "get area"],
    knownAs: ["cat"],
    completes: "key",
    run(session, statement) {
      const [key, root] = session.takeRoot(statement);
      statement.end();
      const { results, output } = session;
      const term = inNotation(root, results.notation);
      if (results.mode === "json") results.json({ key, term });
      else output.line(term);
    },
  },
  {
    name: "delete",
    takes: "KEY",
    summary: "remove a root",
    examples: ["put area: pi * r^2", "delete area"],
    knownAs: ["rm", "drop"],
    completes: "key",
    writes: true,
    async run(session, statement) {
      refuseQuery(statement, "delete");
      const key = statement.key();
      statement.end();
      if (await session.write((store) => store.delete(key))) return;
      const hint = session.suggestKey(key);
      session.output.warn(`There is no key ${showKey(key)} to delete${hint ? `; ${hint}` : "."}`);
    },
  },
  {
    name: ".keys",
    takes: "[GLOB]",
    summary: "list the keys, in the order they were added",
    examples: ["put circle/area: pi * r^2", "put square/area: a^2", ".keys circle/*"],
    knownAs: ["ls", "list"],
    completes: "key",
    run({ database, results }, statement) {
      const glob = statement.string() ?? statement.take(/\S+/y);
      statement.end();
      const { reader } = database;
      const chosen = glob === undefined ? undefined : reader.find(`_ at root from ${JSON.stringify(glob)}`);
      results.list(chosen?.map((row) => row.key) ?? [...reader.keys()], KEYS);
    },
  },
  {
    name: ".tree",
    takes: "KEY [PATH]",
    summary: "draw a root with its paths and shared nodes",
    examples: ["put square: let s = a + b in s * s", ".tree square", ".tree square [0]"],
    completes: "key",
    run(session, statement) {
      const [key, root] = session.takeRoot(statement);
      const path = statement.path() ?? [];
      statement.end();
      session.results.stream(treeOf(key, root, path, session.interrupt));
    },
  },
  {
    name: ".dot",
    takes: "KEY",
    summary: "print a root as a Graphviz graph",
    examples: ["put square: let s = a + b in s * s", ".dot square"],
    completes: "key",
    run(session, statement) {
      const entry = session.takeRoot(statement);
      statement.end();
      const [key, dot] = [entry[0], writeRoots([entry], "dot").trimEnd()];
      session.results.value({ key, dot }, dot);
    },
  },
];
