import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/**
 * What happens to the next message that holds some text.
 * - `drop-request`: the connection breaks before the server gets it.
 * - `drop-answer`: the server gets it, and the connection breaks in place of the answer.
 * - `hold-request`: the client's half breaks; the server's half stays open and silent.
 * - `go-silent`: the server gets it, and both halves stay open and silent.
 * - `stop-reading`: likewise, and the server's answer is not even taken from the socket.
 */
export type Fault = "drop-request" | "drop-answer" | "hold-request" | "go-silent" | "stop-reading";

/** Stands between clients and the test's server, and plays a bad network. */
export class Relay {
  /** While true, new connections are dropped. */
  down = false;
  /** How fast clients can send. */
  bytesPerSecond = Infinity;
  /** The bytes that clients have been sent. */
  delivered = 0;
  /** The URL that leads through the relay. */
  url = "";
  private plan: { text: string; fault: Fault; then?: () => void } | undefined;
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((client) => this.accept(client));

  constructor(public target: string) {}

  async start(): Promise<this> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = String(Object.assign(new URL(this.target), { port: (this.server.address() as AddressInfo).port }));
    return this;
  }

  on(text: string, fault: Fault, then?: () => void): void {
    this.plan = { text, fault, then };
  }

  cut(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  async close(): Promise<void> {
    this.cut();
    await once(this.server.close(), "close");
  }

  private accept(client: Socket): void {
    if (this.down) return void client.destroy();
    const server = connect(Number(new URL(this.target).port), "127.0.0.1");
    let fault: Fault | undefined;
    for (const [socket, other] of [
      [client, server],
      [server, client],
    ]) {
      this.sockets.add(socket.setNoDelay());
      socket.on("error", () => {});
      socket.on("close", () => (fault && !fault.startsWith("drop")) || other.destroy());
    }
    client.on("data", (bytes) => {
      if (fault) return;
      if (this.plan && bytes.includes(this.plan.text)) {
        fault = this.plan.fault;
        this.plan.then?.();
        this.plan = undefined;
      }
      if (fault === "drop-request" || fault === "hold-request") client.destroy();
      else if (this.bytesPerSecond === Infinity) server.write(bytes);
      else {
        client.pause();
        setTimeout(() => (server.write(bytes), client.resume()), (1000 * bytes.length) / this.bytesPerSecond);
      }
      if (fault === "stop-reading") server.pause();
    });
    server.on("data", (bytes) => {
      if (fault === "drop-answer") client.destroy();
      if (fault) return;
      this.delivered += bytes.length;
      client.write(bytes);
    });
  }
}
