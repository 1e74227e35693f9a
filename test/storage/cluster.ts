// A PostgreSQL server of one's own, on loopback and in a temporary folder. The benchmark uses it too.
import { execFile } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { Client, type QueryResultRow } from "pg";

export const PASSWORD = "hunter2-s3cret";
/** PostgreSQL refuses to run as root. */
export const OWNER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

/** The folder of the server's programs, if there is one. Debian keeps them off the PATH. */
export function serverFolder(): string | undefined {
  const debian = "/usr/lib/postgresql";
  const versions = fs.existsSync(debian) ? fs.readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), ...versions.map((v) => `${debian}/${v}/bin`)];
  return folders.find((folder) =>
    ["initdb", "pg_ctl", "postgres"].every((name) => fs.existsSync(path.join(folder, name))),
  );
}

export async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export class Cluster {
  folder = "";
  port = 0;
  private schemas = 0;

  /** Without `fsync` the data still outlives the server, though not the machine. */
  async create({ fsync = false } = {}) {
    this.folder = fs.mkdtempSync(path.join(os.tmpdir(), "livedag-pg-"));
    fs.writeFileSync(path.join(this.folder, "password"), PASSWORD);
    if (OWNER.uid)
      for (const name of [".", "password"]) fs.chownSync(path.join(this.folder, name), OWNER.uid, OWNER.gid);
    await this.run("initdb", "-Ddata", "-Uada", "-Ascram-sha-256", "--pwfile=password", "--no-locale", "-EUTF8", "-N");
    this.port = await freePort();
    const settings = `listen_addresses = '127.0.0.1'\nport = ${this.port}\nunix_socket_directories = ''\nfsync = ${fsync}\n`;
    fs.appendFileSync(path.join(this.folder, "data", "postgresql.conf"), settings);
    await this.start();
  }

  start() {
    return this.run("pg_ctl", "-Ddata", "-llog", "start");
  }

  /** The mode `immediate` is a crash. */
  stop(mode = "fast") {
    return this.run("pg_ctl", "-Ddata", `-m${mode}`, "stop");
  }

  async destroy() {
    if (fs.existsSync(path.join(this.folder, "data", "postmaster.pid"))) await this.stop("immediate");
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  /** The URL of a new, empty schema. */
  async newUrl() {
    const [url, schema] = [`postgres://ada:${PASSWORD}@127.0.0.1:${this.port}/postgres`, `store${++this.schemas}`];
    await sql(url, `CREATE SCHEMA ${schema}`);
    return `${url}?sslmode=disable&options=-csearch_path%3D${schema}`;
  }

  private run(program: string, ...args: string[]) {
    return promisify(execFile)(path.join(serverFolder()!, program), args, { cwd: this.folder, ...OWNER });
  }
}

/** Runs a statement on a connection of its own, and gives the rows. */
export async function sql(url: string, text: string): Promise<QueryResultRow[]> {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}
