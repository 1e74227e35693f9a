// Ordinary records in a store, against plain objects in a Map.
import fs from "node:fs";
import path from "node:path";
import { Store } from "../../dist/index.js";
import { openStore } from "../../dist/sqlite.js";
import { type OrderRecord, orderRecords } from "../data/order-records";
import { assertAgree } from "../harness/agreement";
import { temporaryFolder } from "../harness/folder";
import { isolated } from "../harness/isolated";
import { median, megabytesHeld, timed } from "../harness/measure";
import { atMost, numeral, type Row } from "../harness/rows";

const ORDERS = 200_000;
const ROUNDS = 3;
const LISTINGS = 5;
const OPEN_ORDERS = '{status: "open", id: ?id, total: ?total}';

interface Figures {
  readonly load: number;
  readonly megabytes: number;
  readonly list: number;
  /** The open orders, each as its key, id and total. */
  readonly found: string[];
}

const elsewhere = isolated<{
  plain: typeof plain;
  stored: typeof stored;
  wellRead: typeof wellRead;
  reopened: typeof reopened;
}>(__filename);

function* entriesIn(file: string): Iterable<[string, OrderRecord]> {
  for (const order of JSON.parse(fs.readFileSync(file, "utf8")) as OrderRecord[]) yield [`order/${order.id}`, order];
}

function figuresOf<Held, Found>(
  load: () => Held,
  list: (held: Held) => Found[],
  describe: (found: Found) => string,
): Figures {
  const before = megabytesHeld();
  const { ms, value: held } = timed(load);
  const megabytes = megabytesHeld() - before;
  const times = Array.from({ length: LISTINGS }, () => timed(() => list(held)).ms);
  return { load: ms, megabytes, list: median(times), found: list(held).map(describe) };
}

export function plain(file: string): Figures {
  return figuresOf(
    () => new Map(entriesIn(file)),
    (orders) =>
      [...orders].filter(([, { status }]) => status === "open").map(([key, { id, total }]) => ({ key, id, total })),
    ({ key, id, total }) => `${key} ${id} ${total}`,
  );
}

export function stored(file: string): Figures {
  const store = new Store();
  store.find("nothing");
  return figuresOf(
    () => store.putAll(entriesIn(file)),
    () => store.find(OPEN_ORDERS),
    ({ key, bindings }) => `${key} ${bindings.id} ${bindings.total}`,
  );
}

/** A value that a pattern has read keeps its term, so this is the most that reading adds. */
export function wellRead(file: string): number {
  const store = new Store();
  store.find("nothing");
  const before = megabytesHeld();
  store.putAll(entriesIn(file));
  const count = store.count("{id: ?id, total: ?total, placed: ?placed, note: ?note}");
  const megabytes = megabytesHeld() - before;
  assertAgree("the number of orders", [count], [store.size]);
  return megabytes;
}

export function reopened(database: string): { ms: number; open: number } {
  const { ms, value: store } = timed(() => openStore(database));
  const open = store.count(OPEN_ORDERS);
  store.close();
  return { ms, open };
}

function editEverySecond(database: string): void {
  const store = openStore(database);
  store.transact(() => {
    for (let id = 0; id < ORDERS; id += 2) store.set(`order/${id}`, ["region"], '"abroad"');
  });
  store.close();
}

export async function run(): Promise<Row[]> {
  const folder = temporaryFolder();
  const [file, database, edited] = ["orders.json", "orders.db", "edited.db"].map((name) => path.join(folder, name));
  fs.writeFileSync(file, JSON.stringify(orderRecords(ORDERS)));
  const store = openStore(database);
  store.putAll(entriesIn(file));
  store.close();
  fs.copyFileSync(database, edited);
  editEverySecond(edited);

  const [ours, theirs]: Figures[][] = [[], []];
  const [openings, editedOpenings]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    theirs.push(await elsewhere.plain(file));
    ours.push(await elsewhere.stored(file));
    const [first, second] = [await elsewhere.reopened(database), await elsewhere.reopened(edited)];
    openings.push(first.ms);
    editedOpenings.push(second.ms);
    assertAgree("the open orders", ours[round].found, theirs[round].found);
    for (const { open } of [first, second])
      assertAgree("their number after reopening", [open], [theirs[round].found.length]);
  }
  const both = (field: "load" | "megabytes" | "list"): { ours: number; theirs: number } => ({
    ours: median(ours.map((figures) => figures[field])),
    theirs: median(theirs.map((figures) => figures[field])),
  });
  const peer = "plain objects in a `Map`";
  return [
    atMost(2.5, {
      work: `Memory of ${numeral(ORDERS)} orders of eight fields`,
      peer,
      ...both("megabytes"),
      unit: "MB",
    }),
    {
      work: "The same, once a query has read every value",
      peer,
      ...both("megabytes"),
      ours: await elsewhere.wellRead(file),
      unit: "MB",
    },
    atMost(3, { work: "Parse their JSON, and store them", peer, ...both("load"), unit: "ms" }),
    atMost(2, {
      work: "Reopen them from SQLite",
      peer: "parsing their JSON into that `Map`",
      ...both("load"),
      ours: median(openings),
      unit: "ms",
    }),
    {
      work: "Reopen them after an edit to every second one",
      peer: "parsing their JSON into that `Map`",
      ...both("load"),
      ours: median(editedOpenings),
      unit: "ms",
    },
    atMost(1.5, { work: "List a third of them", peer: "`filter` and `map`", ...both("list"), unit: "ms" }),
  ];
}
