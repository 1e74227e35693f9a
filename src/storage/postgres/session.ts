import type { Socket } from "node:net";
import type { Client, QueryResult } from "pg";
import { quote } from "../../dag/error";
import { loadDriver } from "../driver";
import { badUrl } from "./url";

/** The silence that ends a session is counted in this many ticks, so that a blocked event loop counts as one. */
const TICKS = 10;

/** The server or the way to it has failed. `state` is the SQLSTATE, if the server has answered with one. */
export class SessionError extends Error {
  readonly state: string | undefined;

  constructor(cause: Error & { code?: string; severity?: string }) {
    // A host with several addresses fails with a code, but no message.
    const message = cause.message || cause.code || "";
    super(/password must be a/.test(message) ? "it asks for a password, in the URL or in PGPASSWORD" : message, {
      cause,
    });
    this.state = cause.severity === undefined ? undefined : cause.code;
  }

  /** Whether waiting may help: the connection broke, or the server is stopping, starting or full. */
  get passing(): boolean {
    return this.state === undefined || /^(08|57P0[1235]|53300|25P03)/.test(this.state);
  }

  /** What to change in the URL or the options, for the failures that do not say so themselves. */
  get hint(): string | undefined {
    if (/unsupported startup parameter.*(?:options|search_path)/.test(this.message))
      return "a pooler takes no options in the URL; name a schema with searchPath, or in the shell with --search-path";
    if (this.state === "3F000")
      return "make the schema first; a name in the search path that has capitals needs double quotes";
    if (/does not support SSL/.test(this.message))
      return "no sslmode falls back to plain text, not even prefer; to connect without TLS, write sslmode=disable";
    if (this.state === undefined && /certificate|altnames/.test(this.message))
      return "sslmode=require checks the certificate and the host's name too; give sslrootcert=FILE, or for libpq's weaker checks add uselibpqcompat=true";
    return undefined;
  }
}

/** One connection. Any failure ends it, so that none is ever used in a state that nobody knows. */
export class Session {
  /** How errors name the database. */
  readonly place: string;
  alive = true;
  /** Whether the last script has committed on the primary, but was stopped as it waited for a synchronous standby. */
  unreplicated = false;
  private readonly client: Client;
  /** Fails the request that is under way. The driver would leave one that is still connecting unanswered. */
  private abort: ((error: Error) => void) | undefined;

  /** `patience` is how long the server may be silent while an answer is due. */
  constructor(
    url: string,
    readonly patience: number,
    listener: { notified(payload: string): void; ended(): void },
  ) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const pg = loadDriver<{ Client: typeof Client }>("PostgreSQL", "pg@8", () => require("pg"));
    try {
      // Values arrive as text, whatever parsers the application has given the driver.
      const types = { getTypeParser: () => String };
      this.client = new pg.Client({ connectionString: url, fallback_application_name: "livedag", types });
    } catch (error) {
      const { path } = error as { path?: string };
      throw badUrl(path === undefined ? "cannot be read" : `names the file ${quote(path)}, which cannot be read`);
    }
    const { database = "", host, port } = this.client;
    this.place = `The database ${quote(database)} at ${quote(`${host}:${port}`).slice(1, -1)}`;
    this.client.on("notification", ({ payload = "" }) => listener.notified(payload));
    // The server only warns of this, in its own language, and under no code of its own.
    this.client.on("notice", ({ routine }) => (this.unreplicated ||= routine === "SyncRepWaitForLSN"));
    this.client.on("error", (error) => {
      if (!this.alive) return;
      this.destroy(error);
      listener.ended();
    });
  }

  async open(): Promise<void> {
    await this.watched(() => this.client.connect());
  }

  /** The id of the server process, as it was given when the session began. */
  get announcedProcess(): number | null {
    return (this.client as unknown as { processID: number | null }).processID;
  }

  /** Runs statements in one round trip, and gives the rows of each that is a query. */
  async run(script: string): Promise<(string | null)[][][]> {
    this.unreplicated = false;
    const answer = await this.watched(() => this.client.query({ text: script, rowMode: "array" }));
    const results = [answer].flat() as QueryResult[];
    return results.filter(({ command }) => command === "SELECT").map(({ rows }) => rows);
  }

  /** Takes leave of the server, and waits for nothing. */
  close(): void {
    if (this.alive) this.client.end(() => {});
    this.destroy(new Error("the connection is closed"));
  }

  private get socket(): Socket {
    return this.client.connection.stream as Socket;
  }

  private destroy(why: Error): void {
    this.alive = false;
    this.abort?.(why);
    this.socket.destroy();
  }

  private async watched<T>(request: () => Promise<T>): Promise<T> {
    let [heard, ticks] = [this.socket.bytesRead, 0];
    const watchdog = setInterval(() => {
      ticks = this.socket.bytesRead === heard ? ticks + 1 : 0;
      heard = this.socket.bytesRead;
      if (ticks >= TICKS) this.destroy(new Error("the server does not answer"));
    }, this.patience / TICKS);
    try {
      return await new Promise<T>((resolve, reject) => {
        this.abort = reject;
        request().then(resolve, reject);
      });
    } catch (error) {
      this.destroy(error as Error);
      throw new SessionError(error as Error);
    } finally {
      clearInterval(watchdog);
    }
  }
}
