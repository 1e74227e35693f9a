// The manual's Svelte component. Its Vue program runs with the manual's other programs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { JSDOM } from "jsdom";
import { compile } from "svelte/compiler";
import { storeOf } from "../stores";

const ROOT = join(__dirname, "../..");

test("the Svelte component of the manual follows the store and its props, and unsubscribes", () => {
  const [source] = /^<script>[^`]*/m.exec(readFileSync(join(ROOT, "docs/api.md"), "utf8"));
  const contents = `${compile(source, { name: "Tasks" }).js.code}
    import { flushSync, mount, unmount } from "svelte";
    import { SvelteMap } from "svelte/reactivity";
    Object.assign(window, { Tasks, flushSync, mount, unmount, SvelteMap });`;
  const { window } = new JSDOM("", { runScripts: "outside-only" });
  window.eval(buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, write: false }).outputFiles[0].text);
  const { Tasks, flushSync, mount, unmount, SvelteMap, document } = window;

  const store = storeOf({ a: '{status: "todo", title: "Write"}' });
  const state = new SvelteMap([["status", "todo"]]);
  const props = Object.defineProperty({ store }, "status", { get: () => state.get("status") });
  const shownAfter = (change) => (change(), flushSync(), [document.body.textContent, store.stats().watchers]);
  let tasks;
  expect(shownAfter(() => (tasks = mount(Tasks, { target: document.body, props })))).toEqual(["Write", 1]);
  expect(shownAfter(() => store.put("b", { status: "todo", title: "Ship" }))).toEqual(["WriteShip", 1]);
  expect(shownAfter(() => state.set("status", "done"))).toEqual(["", 1]);
  expect(shownAfter(() => store.update("a", (task) => (task.status = "done")))).toEqual(["Write", 1]);
  expect(shownAfter(() => unmount(tasks))).toEqual(["", 0]);
});
