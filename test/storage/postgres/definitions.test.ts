import { PASSWORD, sql } from "../cluster";
import { rejection } from "../observing";
import { savesDefinitions } from "../saving";
import { describeWithServer } from "../server";
import { clientsOf, increment } from "./clients";

/** The message that holds just this statement, from the last byte of its length on. */
const COMMIT = "\x0bCOMMIT\0";

describeWithServer("saving definitions on PostgreSQL", (cluster) => {
  let url: string;
  const { open, relayed, session, waiting } = clientsOf(cluster, (each) => (url = each));
  const saved = async (at = url) => (await open({}, at)).definitions();
  const schema = () => url.split("%3D")[1];

  savesDefinitions({
    open,
    opening: () => `const store = await connect(${JSON.stringify(url)});`,
    dyingAtCommit: `const client = require("pg").Client.prototype, { query } = client;
      client.query = function (request) {
        return request.text === "COMMIT" ? process.kill(process.pid, "SIGKILL") : query.call(this, request);
      }`,
  });

  /** Makes a role that may not create tables, and has these privileges on those of the roots. Gives its URL. */
  async function role(name: string, privileges: string) {
    await sql(
      url,
      `CREATE ROLE "${name}" LOGIN PASSWORD '${PASSWORD}'; GRANT USAGE ON SCHEMA ${schema()} TO "${name}";
      GRANT ${privileges} ON livedag_store, livedag_commits, livedag_writes TO "${name}"`,
    );
    return url.replace("ada:", `${encodeURIComponent(name)}:`);
  }
  const WRITING = "SELECT, INSERT, UPDATE, DELETE";

  test("a role that may not create tables is told so, and can save once another has made the table", async () => {
    const owner = await open();
    const [writerUrl, readerUrl] = [await role("Odd writer", WRITING), await role("reader", "SELECT")];
    const writer = await open({}, writerUrl);
    writer.define("theirs(1)");
    expect(await rejection(writer.save())).toMatchObject({
      code: "write-failed",
      reason: expect.stringContaining("may not create tables"),
    });
    expect(await writer.transact(increment)).toBe(1);
    owner.define("first(1)");
    await owner.save();
    await writer.save();
    const reader = await open({}, readerUrl);
    expect(reader.definitions()).toEqual(["view first(1)", "view theirs(1)"]);
    reader.undefine("first");
    expect((await rejection(reader.save())).code).toBe("write-failed");
  });

  test("a role that has no access to the table still opens the roots, and cannot save over it", async () => {
    const owner = await open();
    owner.define("first(1)");
    await owner.save();
    const late = await open({}, await role("late", WRITING));
    expect([late.definitions(), await late.transact(increment)]).toEqual([[], 1]);
    late.define("second(1)");
    expect((await rejection(late.save())).reason).toContain("permission denied");
    expect(await saved()).toEqual(["view first(1)"]);
  });

  test("the table stands in the store's own schema", async () => {
    await sql(url, 'CREATE SCHEMA "Big One"; CREATE SCHEMA front');
    const bare = url.split("?")[0];
    await open({ searchPath: '"Big One"' }, bare);
    const db = await open({ searchPath: 'front, "Big One"', only: "a/*" }, bare);
    db.define("v(1)");
    await db.save();
    const lists = ['"Big One"', "front", 'front, "Big One"'];
    const found = [];
    for (const searchPath of lists) found.push((await open({ searchPath }, bare)).definitions());
    expect(found).toEqual([["view v(1)"], [], []]);
  });

  test.each(["drop-request", "drop-answer"] as const)("after a %s, the save is repeated", async (fault) => {
    const [db, relay] = await relayed();
    db.define("v(1)");
    const struck = jest.fn();
    const saving = db.save();
    relay.on(COMMIT, fault, struck);
    await saving;
    expect([struck.mock.calls.length, await saved(), db.behind]).toEqual([1, ["view v(1)"], undefined]);
  });

  test.each([
    ["INSERT INTO", "connection-lost", []],
    [COMMIT, "commit-unknown", ["view v(1)"]],
  ])("a server that stays away after %j gives %s, and the names stay unsaved", async (text, code, stored) => {
    const [db, relay] = await relayed({ timeout: 300 });
    db.define("v(1)");
    const saving = rejection(db.save());
    relay.on(text, "drop-answer", () => (relay.down = true));
    expect([(await saving).code, await saved()]).toEqual([code, stored]);
    await sql(url, "DROP TABLE IF EXISTS livedag_definitions");
    relay.down = false;
    await db.save();
    expect(await saved()).toEqual(["view v(1)"]);
  });

  test("a save waits for the lock, and closing waits for the save", async () => {
    const db = await open();
    const holder = await session("BEGIN; LOCK TABLE livedag_store IN EXCLUSIVE MODE");
    db.define("v(1)");
    const done = Promise.all([db.save(), db.close()]);
    await waiting(1);
    await holder.query("COMMIT");
    await done;
    expect(await saved()).toEqual(["view v(1)"]);
  });
});
