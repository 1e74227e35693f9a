// The tracker's server, as any program on this machine can talk to it.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { get } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describeWithServer } from "../../storage/server";
import { repository, scratchFolder } from "../example";
import { startTracker } from "./process";

const folder = scratchFolder();

async function post({ url }, body, type = "application/json") {
  const text = typeof body === "string" ? body : JSON.stringify(body);
  const response = await fetch(`${url}edits`, { method: "POST", headers: { "content-type": type }, body: text });
  return `${response.status} ${await response.text()}`.trim();
}

/** Each call of `next` gives the roots of one push. */
async function listen({ url }) {
  const [response] = await once(get(`${url}events`), "response");
  const reader = createInterface(response).on("error", () => {});
  const lines = reader[Symbol.asyncIterator]();
  return async function next() {
    const { value } = await lines.next();
    return value === "" ? next() : Object.fromEntries(JSON.parse(value.slice("data: ".length)).roots);
  };
}

const adding = (serial, id) => ({ sender: "tab", serial, edit: { kind: "add", id, title: "One" } });

test("it refuses what is no edit, and stores none of it", async () => {
  const server = await startTracker(["--server", join(folder, "refusing.db")]);
  const editing = (edit) => ({ sender: "tab", serial: 1, edit });
  try {
    for (const [body, answer] of [
      ["{", /^400 .*JSON/],
      ["null", /^400/],
      [adding(0.5, "a"), /^400 [^]*serial/],
      [adding(1, "a/b"), /^400 [^]*edit\.id/],
      [editing({ kind: "rename" }), /^400 [^]*edit\.kind/],
      [editing({ kind: "add", id: "a", title: " " }), /^400 .*blank/],
      [editing({ kind: "status", id: "a", from: "todo", to: "lost" }), /^400 [^]*edit\.to/],
      [editing({ kind: "add samples", batch: "a", count: 1e9 }), /^400 [^]*edit\.count/],
      [editing({ kind: "label", id: "a", label: "bug" }), /^409 That issue has been deleted/],
      [editing({ kind: "add", id: "a", title: "x".repeat(1_000_000) }), /^413/],
    ])
      expect(await post(server, body)).toMatch(answer);
    expect(await post(server, adding(1, "a"), "text/plain")).toMatch(/^415/);
    const [misnamed] = await once(get(`${server.url}events`, { headers: { host: "tracker.test" } }), "response");
    expect(misnamed.statusCode).toBe(403);
    expect(await (await listen(server))()).toEqual({});
  } finally {
    await server.kill();
  }
});

/** An edit is pushed, and a repeat of it changes nothing, even after a crash. */
async function checkDatabase(place) {
  let server = await startTracker(["--server", place]);
  try {
    const next = await listen(server);
    expect([await next(), await post(server, adding(1, "a"))]).toEqual([{}, "204"]);
    const pushed = await next();
    expect(pushed["Issue/a"]).toContain('number: 1, title: "One"');
    await server.kill();

    server = await startTracker(["--server", place]);
    const renaming = { sender: "tab", serial: 2, edit: { kind: "title", id: "a", from: "Uno", to: "Two" } };
    expect(await post(server, adding(1, "a"))).toBe("204");
    expect(await post(server, adding(2, "a"))).toBe("409 There is an issue with this id already.");
    expect(await post(server, renaming)).toMatch(/^409 Someone else has changed the title of #1/);
    expect(await (await listen(server))()).toEqual(pushed);
  } finally {
    await server.kill();
  }
}

test("it keeps its issues in SQLite", () => checkDatabase(join(folder, "issues.db")));

describeWithServer("given a URL", (cluster) => {
  test("it keeps its issues in PostgreSQL", async () => checkDatabase(await cluster.newUrl()));
});

test("a file without --server is refused", () => {
  const { status, stderr } = spawnSync(process.execPath, ["examples/tracker/start.mjs", "a.db"], {
    cwd: repository,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Only --server takes.*\nUsage/)]);
});
