import { Cluster, serverFolder } from "./cluster";

/** A `describe` whose tests have a PostgreSQL server. Where none is installed they are skipped, except in CI. */
export function describeWithServer(title: string, body: (cluster: Cluster) => void): void {
  const skipped = serverFolder() === undefined && process.env.CI !== "true";
  if (skipped) process.stderr.write(`Skipped the tests "${title}": no PostgreSQL server is installed.\n`);
  (skipped ? describe.skip : describe)(title, () => {
    const cluster = new Cluster();
    beforeAll(async () => {
      if (serverFolder() === undefined) throw new Error("In CI, PostgreSQL must be installed.");
      await cluster.create();
    });
    afterAll(() => cluster.folder && cluster.destroy());
    body(cluster);
  });
}
