import { describeInBrowser } from "../storage/indexeddb/browser";

/** An app whose list is under Suspense, and whose top writes in an effect, before the list is hydrated. */
const APP = `
  import { beginHydration, useCount, useLive } from "livedag/react";
  import { createElement as h, lazy, memo, Suspense, useEffect, useLayoutEffect } from "react";
  import { hydrateRoot } from "react-dom/client";
  import { renderToString } from "react-dom/server";

  const OPTIONS = { functions: { loud: (title) => title.value.toUpperCase() } };
  const VIEW = "task(?title): Task{title: ?title}";
  const fill = (store) => store.putAll([["a", 'Task{title: "a"}'], ["b", 'Task{title: "b"}'], ["c", 'Task{title: "c"}']]);
  const edit = (store) => (store.delete("a"), store.put("b", 'Task{title: "x"}'), store.put("d", 'Task{title: "d"}'));

  window.hydrate = async ({ kind, effect, parentHook, explicit }) => {
    const server = new Store(OPTIONS);
    const store = kind === "connection" ? await connect(String(Math.random()), OPTIONS) : new Store(OPTIONS);
    for (const each of [server, store]) each.define(VIEW), await each.transact(fill);
    const [rendered, errors] = [[], []];
    console.error = (message) => errors.push(message);

    const Item = memo(({ row }) => (rendered.push(row.values.text), row.values.text));
    const List = ({ from }) => {
      const rows = useLive(from, "task(?title) select loud(?title) as ?text");
      return h("p", {}, rows.map((row) => h(Item, { key: row.values.text, row })), useCount(from, '{title: "a"}'));
    };
    const Total = ({ from }) => h("b", {}, useCount(from, "Task{}"));
    const App = ({ from, List }) => {
      ({ useEffect, useLayoutEffect })[effect](() => void from.transact(edit), []);
      return h("div", {}, parentHook && h(Total, { from }), h(Suspense, {}, h(List, { from })));
    };

    const page = document.body.appendChild(document.createElement("main"));
    page.innerHTML = renderToString(h(App, { from: server, List }));
    const [before, paragraph] = [page.textContent, page.querySelector("p")];
    rendered.length = 0;
    const Late = lazy(() => until(() => store.has("d")).then(() => ({ default: List })));
    if (explicit) beginHydration(store);
    hydrateRoot(page, h(App, { from: store, List: Late }), { onRecoverableError: (error) => errors.push(error.message) });
    await until(() => page.textContent.endsWith("CDX0"));
    const kept = page.querySelector("p") === paragraph;
    const renders = rendered.join("");
    return { before, errors, kept, renders, html: renderToString(h(List, { from: store })).replace(/<.*?>/g, "") };
  };`;

describeInBrowser(
  "in Chromium, a part that hydrates after a write shows the server's data, and then catches up",
  (browser) => {
    test.each([
      { kind: "store", effect: "useEffect", parentHook: true },
      { kind: "store", effect: "useLayoutEffect", parentHook: true },
      { kind: "store", effect: "useEffect", explicit: true },
      { kind: "connection", effect: "useEffect", parentHook: true },
    ])("%j", async (setting) => {
      expect(await (await browser.newTab()).run(`return hydrate(${JSON.stringify(setting)})`)).toEqual({
        before: setting.parentHook ? "3ABC1" : "ABC1",
        errors: [],
        kept: true,
        // The row that has not changed is not rendered again.
        renders: "ABCDX",
        // HTML that is made later has the present data.
        html: "CDX0",
      });
    });
  },
  APP,
);
