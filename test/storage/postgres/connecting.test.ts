// How a client gets to its store: through a pooler, by a search path, and over TLS.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Client } from "pg";
import { connect } from "../../../src/postgres";
import { OWNER, sql } from "../cluster";
import { contents } from "../../contents";
import { rejection, until } from "../observing";
import { describeWithServer } from "../server";
import { clientsOf, increment } from "./clients";
import { PGBOUNCER, Pooler } from "./pooler";

const POOLS = {
  session: "pool_mode=session",
  single: "pool_mode=session pool_size=1",
  transaction: "pool_mode=transaction pool_size=2",
  narrow: "pool_mode=transaction pool_size=1",
  statement: "pool_mode=statement pool_size=2",
};
/** What a session may have been left with. */
const TRACES = `SELECT (SELECT count(*) FROM pg_settings WHERE source = 'session' AND name <> 'application_name')
  + (SELECT count(*) FROM pg_prepared_statements) + (SELECT count(*) FROM pg_listening_channels())
  + (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory') AS traces, pg_sleep(0.05)`;

describeWithServer("connecting to PostgreSQL", (cluster) => {
  let [url, bare, searchPath] = ["", "", ""];
  const { open, relayed, valueOf } = clientsOf(cluster, (given) => {
    [url, bare, searchPath] = [given, given.split("?")[0], given.split("%3D")[1]];
  });

  const skipped = !PGBOUNCER && process.env.CI !== "true";
  if (skipped) process.stderr.write("Skipped the tests of poolers: PgBouncer is not installed.\n");
  (skipped ? describe.skip : describe).each([
    ["as it comes", ""],
    ["that goes round, and resets nothing", "server_round_robin = 1\nserver_reset_query ="],
  ])("through a PgBouncer %s", (_, settings) => {
    const [pooler, spare] = [new Pooler(), new Pooler()];
    beforeAll(
      async () => (await pooler.start(cluster, POOLS, settings), spare.start(cluster, { single: POOLS.session })),
    );
    afterAll(() => Promise.all([pooler.stop(), spare.stop()]));

    test.each(["transaction", "narrow", "statement"])("the pool %s is refused, and nothing is set", async (pool) => {
      const traces = () => Promise.all([1, 2].map(async () => (await sql(pooler.url(pool), TRACES))[0].traces));
      const refused = async () => expect((await rejection(connect(pooler.url(pool), { searchPath }))).reason);
      await traces();
      (await refused()).toMatch(/PgBouncer, in transaction or statement mode/);
      // The same while other programs keep the pool busy.
      await Promise.all([traces(), traces(), refused().then((reason) => reason.toMatch(/PgBouncer/))]);
      expect(await traces()).toEqual(["0", "0"]);
      expect(await valueOf("SELECT count(to_regclass('livedag_store'))")).toBe(0);
    });

    test("in session mode clients write, and are notified", async () => {
      const [writer, reader] = [await open({ searchPath }, pooler.url("session")), await open()];
      await writer.transact(increment);
      await reader.transact(increment);
      await until(() => writer.version === 2);
      expect(contents(writer)).toEqual([["n", "2"]]);
    });

    test("a commit that never arrives is known not to have happened, and its lock is freed", async () => {
      const [db, relay] = await relayed({ searchPath }, pooler.url("session"));
      relay.on("NOTIFY", "hold-request");
      expect((await rejection(db.transact(increment))).code).toBe("connection-lost");
      expect(await db.transact(increment)).toBe(1);
    });

    test("a commit whose answer is lost is found", async () => {
      const [db, relay] = await relayed({ searchPath }, pooler.url("session"));
      relay.on("NOTIFY", "drop-answer");
      expect([await db.transact(increment), await db.transact(increment)]).toEqual([1, 2]);
    });

    test("a server process that has gone on to another program is not ended", async () => {
      const [db, relay] = await relayed({ searchPath }, pooler.url("single"));
      await db.transact(increment);
      const neighbour = new Client(pooler.url("single"));
      await neighbour.connect();
      relay.down = true;
      relay.cut();
      const processId = async () => (await neighbour.query("SELECT pg_backend_pid() AS id")).rows[0].id;
      const before = await processId();
      // The client comes back by another pooler, while the neighbour has its old process.
      relay.target = spare.url("single");
      relay.down = false;
      expect([await db.transact(increment), await processId()]).toEqual([2, before]);
      await neighbour.end();
    });

    test("options in the URL are refused with a word of searchPath", async () => {
      const error = await rejection(connect(`${pooler.url("session")}?options=-csearch_path%3Da`));
      expect([error.code, error.hint]).toEqual(["cannot-open", expect.stringContaining("searchPath")]);
    });
  });

  describe("searchPath", () => {
    test("names the schema, also after the connection has broken", async () => {
      const [db, relay] = await relayed({ searchPath }, bare);
      relay.cut();
      await db.transact(increment);
      expect(contents(await open())).toEqual([["n", "1"]]);
    });

    test("is PostgreSQL's list, and never SQL", async () => {
      const odd = `"It's; \\ é"`;
      await sql(url, `CREATE SCHEMA ${odd}`);
      await (await open({ searchPath: `absent, ${odd}` })).transact(increment);
      expect(await valueOf(`SELECT count(*) FROM ${odd}.livedag_writes`)).toBe(1);
    });

    test.each([
      ["", "bad-argument"],
      [["a"], "bad-argument"],
      ["a\0", "bad-argument"],
      ["a b", "cannot-open"],
      ["absent", "cannot-open"],
    ])("%j is refused", async (given, code) => {
      expect((await rejection(connect(bare, { searchPath: given as string }))).code).toBe(code);
    });
  });

  test("sslmode means what the manual says", async () => {
    const opens = (query: string) =>
      connect(`${bare}?${query}`, { searchPath }).then(
        (db) => db.close().then(() => "opens"),
        (error) => error.hint,
      );
    const warn = jest.spyOn(process, "emitWarning").mockImplementation(() => {});
    expect(await opens("sslmode=prefer")).toContain("sslmode=disable");

    const data = path.join(cluster.folder, "data");
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=elsewhere";
    execFileSync("openssl", `${request} -keyout server.key -out server.crt`.split(" "), {
      cwd: data,
      stdio: "ignore",
      ...OWNER,
    });
    fs.appendFileSync(path.join(data, "postgresql.conf"), "ssl = on\n");
    await sql(url, "SELECT pg_reload_conf()");
    await until(async () => (await opens("sslmode=no-verify")) === "opens");

    const root = `sslrootcert=${path.join(data, "server.crt")}`;
    for (const mode of ["allow", "prefer", "require", "verify-ca", "verify-full"]) {
      // The certificate is signed by nobody who is known, and it is for another host.
      for (const query of [`sslmode=${mode}`, `sslmode=${mode}&${root}`])
        expect(await opens(query)).toContain("sslrootcert");
    }
    for (const mode of ["prefer", "require", `verify-ca&${root}`])
      expect(await opens(`uselibpqcompat=true&sslmode=${mode}`)).toBe("opens");
    warn.mockRestore();
  });
});
