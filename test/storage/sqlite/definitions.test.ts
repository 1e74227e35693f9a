import Sqlite from "better-sqlite3";
import type { Store } from "../../../src/index";
import { type OpenOptions, openStore } from "../../../src/sqlite";
import { encodeDefinitions } from "../../../src/storage/codec/definitions";
import { refusal } from "../../refusal";
import { commitsOf } from "../observing";
import { savesDefinitions } from "../saving";
import { newPath } from "../scratch";

let path: string;
const opened: { close(): unknown }[] = [];
const closedLater = <T extends Store | Sqlite.Database>(thing: T) => (opened.push(thing), thing);
const open = (options?: OpenOptions) => closedLater(openStore(path, options));
const raw = () => closedLater(new Sqlite(path));

beforeEach(() => void (path = newPath()));
afterEach(() => opened.splice(0).forEach((thing) => thing.close()));

function saving(...texts: string[]) {
  const store = open();
  store.define(...texts);
  store.save();
  return store;
}

savesDefinitions({
  open,
  opening: () => `const store = openStore(${JSON.stringify(path)});`,
  dyingAtCommit: `const statement = Object.getPrototypeOf(new (require("better-sqlite3"))(":memory:").prepare("SELECT 1"));
    const { run } = statement;
    statement.run = function (...args) {
      return this.source === "COMMIT" ? process.kill(process.pid, "SIGKILL") : run.apply(this, args);
    }`,
});

test("the stored form is the documented one", () => {
  saving("rule z: a => b");
  const block = raw().prepare("SELECT hex(block) FROM livedag_definitions WHERE id = 0").pluck().get() as string;
  expect(Buffer.from(block, "hex").subarray(8).toString()).toBe("\x08rule\x02z\x01\x0ca => b");
  expect(block.slice(0, 16)).toBe("2A7F733352699384");
});

test("stores that are open go on, commit by commit, when the table is made", () => {
  const other = open();
  other.put("a", "1");
  const commits = commitsOf(other);
  const store = saving("v(1)");
  store.put("b", "2");
  store.put("c", "3");
  other.put("d", "4");
  store.put("e", "5");
  expect([commits.map(({ version }) => version), store.size, other.definitions()]).toEqual([[2, 3, 4], 5, []]);
});

test("a save that fails can be made again", () => {
  const store = open({ timeout: 20 });
  const blocker = raw().exec("BEGIN IMMEDIATE");
  store.save();
  store.define("v(1)");
  expect(refusal(() => store.save()).code).toBe("busy");
  blocker.exec("ROLLBACK");
  store.save();
  expect(open().definitions()).toEqual(["view v(1)"]);
});

test("what a later release has saved is kept, and does not keep this one out", () => {
  saving("v(1)");
  const later = [
    { kind: "macro", name: "m", bodies: ["?"] },
    { kind: "view", name: "w", bodies: ["w(1): ¿"] },
  ] as never[];
  raw().prepare("UPDATE livedag_definitions SET block = ?").run(encodeDefinitions(later));
  const store = saving("v(2)");
  expect(refusal(() => store.count("w(_)"))).toMatchObject({ code: "syntax", at: { file: "<view w>" } });
  const all = encodeDefinitions([...later, { kind: "view", name: "v", bodies: ["v(2)"] }]);
  expect(raw().prepare("SELECT block FROM livedag_definitions").pluck().get()).toEqual(Buffer.from(all));
});

test.each(["substr(block, 1, length(block) - 1)", "x''", "CAST(replace(block, 'v(1)', 'v(2)') AS BLOB)"])(
  "a block that has become %s is damage, which a save does not cover up",
  (block) => {
    const store = saving("v(1)");
    raw().exec(`UPDATE livedag_definitions SET block = ${block}`);
    store.define("w(1)");
    expect([refusal(() => store.save()).code, refusal(open).code]).toEqual(["damaged", "damaged"]);
  },
);
