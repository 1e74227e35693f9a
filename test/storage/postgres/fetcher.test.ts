import { Fetcher } from "../../../src/storage/postgres/fetcher";
import { Session } from "../../../src/storage/postgres/session";
import { PostgresTables } from "../../../src/storage/postgres/tables";
import { describeWithServer } from "../server";

describeWithServer("reading from PostgreSQL", (cluster) => {
  test("new commits are read by index, even if that was planned while the tables were tiny", async () => {
    const session = new Session(await cluster.newUrl(), 30_000, { notified() {}, ended() {} });
    const tables = new PostgresTables(session);
    await session.open();
    await tables.enter({ identity: 1n, pooled: false, timeout: 30_000, searchPath: undefined });
    await tables.prepare();
    await session.run("VACUUM ANALYZE livedag_commits, livedag_writes");
    const fetcher = new Fetcher(session, "physics/*");
    await fetcher.since(0, true);
    const scans = async () => {
      const [[sums]] = await session.run(
        "SELECT sum(seq_scan), sum(idx_scan) FROM pg_stat_xact_user_tables WHERE relname <> 'livedag_store'",
      );
      return sums.map(Number);
    };
    const [whole, byIndex] = await scans();
    await fetcher.since(0, true);
    const later = await scans();
    session.close();
    expect(later).toEqual([whole, byIndex + 2]);
  });
});
