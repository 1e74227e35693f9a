import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { type Cluster, freePort, OWNER, PASSWORD, sql } from "../cluster";
import { until } from "../observing";

/** Debian puts it in /usr/sbin, which is not on every PATH. */
export const PGBOUNCER = [...(process.env.PATH ?? "").split(path.delimiter), "/usr/sbin"]
  .map((folder) => path.join(folder, "pgbouncer"))
  .find((file) => fs.existsSync(file));

/** A PgBouncer of one's own, on loopback, in front of the test's server. */
export class Pooler {
  private port = 0;
  private child: ChildProcess | undefined;

  /** `pools` has the settings of each pool by name, and `settings` lines for the pooler as a whole. */
  async start(cluster: Cluster, pools: Record<string, string>, settings = ""): Promise<this> {
    if (!PGBOUNCER) throw new Error("In CI, PgBouncer must be installed.");
    this.port = await freePort();
    const [users, config] = ["users", `pooler-${this.port}.ini`].map((name) => path.join(cluster.folder, name));
    const server = `host=127.0.0.1 port=${cluster.port} dbname=postgres`;
    const lines = [
      "[databases]",
      ...Object.entries(pools).map(([name, own]) => `${name} = ${server} ${own}`),
      "[pgbouncer]",
      `listen_addr = 127.0.0.1\nlisten_port = ${this.port}\nunix_socket_dir =`,
      `auth_type = plain\nauth_file = ${users}\n${settings}\n`,
    ];
    fs.writeFileSync(users, `"ada" "${PASSWORD}"\n`);
    fs.writeFileSync(config, lines.join("\n"));
    this.child = spawn(PGBOUNCER, [config], { stdio: "ignore", cwd: cluster.folder, ...OWNER });
    await until(() => sql(this.url(Object.keys(pools)[0]), "SELECT 1").then(Boolean, () => false));
    return this;
  }

  url(pool: string): string {
    return `postgres://ada:${PASSWORD}@127.0.0.1:${this.port}/${pool}`;
  }

  async stop(): Promise<void> {
    if (this.child?.kill("SIGKILL")) await once(this.child, "exit");
  }
}
