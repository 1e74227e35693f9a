import { JSDOM } from "jsdom";
import { act, Component, createElement as h, memo, type ReactNode, StrictMode, useLayoutEffect } from "react";
import { createRoot, hydrateRoot } from "react-dom/client";
import { renderToString } from "react-dom/server";
import { z } from "zod";
import { compile, Store } from "../../src";
import { beginHydration, useCount, useItem, useLive } from "../../src/react";

const { window } = new JSDOM();
Object.assign(globalThis, { window, IS_REACT_ACT_ENVIRONMENT: true });

const TASKS = "{owner: ?owner, title: ?title} where ?owner in $owners";
let store: Store;
let page: HTMLElement;
let rendered: unknown[];
let warnings: jest.SpyInstance;

beforeEach(() => {
  const fussy = (term) => {
    if (term.value === "Crash") throw new Error("No such title.");
    return true;
  };
  store = new Store({ functions: { fussy } });
  store.put("1", { owner: "docs", title: "Write" });
  store.put("2", { owner: "build", title: "Ship" });
  page = window.document.createElement("div");
  rendered = [];
  // React warns here of a snapshot that is not cached, and of a page that does not match the server's.
  warnings = jest.spyOn(console, "error");
});

afterEach(() => {
  expect(warnings).not.toHaveBeenCalled();
  warnings.mockRestore();
});

const Task = memo(({ row }: { row }) => {
  rendered.push(row.values.title);
  return `${row.values.title},`;
});

function Tasks({ owners, query = TASKS as never, from = store }) {
  const rows = useLive(from, query, { owners });
  const count = useCount(from, query, { owners });
  return [...rows.map((row) => h(Task, { key: row.key, row })), `${count}`];
}

class Boundary extends Component<{ children?: ReactNode }, { error? }> {
  override state = { error: undefined };
  static getDerivedStateFromError = (error) => ({ error });
  override render() {
    const { error } = this.state;
    return error ? (error.code ?? error.message) : this.props.children;
  }
}

function mount() {
  const root = createRoot(page, { onCaughtError: () => {} });
  return (node: ReactNode) => act(() => root.render(node));
}

test("in strict mode the hooks follow commits and parameters, and free their watchers", () => {
  const render = mount();
  const show = (...owners) => render(h(StrictMode, {}, h(Tasks, { owners })));
  const state = () => [page.textContent, store.stats().watchers];
  show("docs");
  expect(state()).toEqual(["Write,1", 2]);
  act(() => store.put("3", { owner: "docs", title: "Proofread" }));
  expect(state()).toEqual(["Write,Proofread,2", 2]);
  show("build");
  expect(state()).toEqual(["Ship,1", 2]);
  act(() => store.update("1", (task) => (task.owner = "build")));
  expect(state()).toEqual(["Write,Ship,2", 2]);
  render(null);
  expect(state()).toEqual(["", 0]);
});

test("a row that has not changed does not render again: not on subscribing, on a commit, or with other parameters", () => {
  const render = mount();
  const renders = (work) => (act(() => void work()), rendered.splice(0));
  expect(renders(() => render(h(Tasks, { owners: ["build"] })))).toEqual(["Ship"]);
  expect(renders(() => store.put("3", { owner: "build", title: "Test" }))).toEqual(["Test"]);
  expect(renders(() => render(h(Tasks, { owners: ["build", "docs"] })))).toEqual(["Write"]);
  expect(renders(() => store.update("3", (task) => (task.title = "Retest")))).toEqual(["Retest"]);
  expect(page.textContent).toBe("Write,Ship,Retest,3");
});

test("equal parameters in a new object, and a query compiled anew, do not subscribe again", () => {
  const live = jest.spyOn(store, "live");
  const seen = new Set();
  function Probe({ params }) {
    seen.add(useLive(store, compile("{owner: ?o} where $with != ?o"), params));
    return null;
  }
  const render = mount();
  render(h(Probe, { params: { with: { a: [1], b: new Date(0) }, unused: undefined, onClick: h } }));
  render(h(Probe, { params: { onClick: h, with: { b: new Date(0), a: [1] } } }));
  expect([live.mock.calls.length, seen.size]).toEqual([1, 1]);
});

test("parameters that were changed in place count as new, and so does another store", () => {
  const [render, owners] = [mount(), ["docs"]];
  render(h(Tasks, { owners }));
  owners.push("build");
  render(h(Tasks, { owners }));
  expect(page.textContent).toBe("Write,Ship,2");
  render(h(Tasks, { owners, from: new Store() }));
  expect([page.textContent, store.stats().watchers]).toEqual(["0", 0]);
});

test("a commit between the render and the subscription is not missed", () => {
  function Writer() {
    useLayoutEffect(() => store.put("3", { owner: "docs", title: "Early" }), []);
    return null;
  }
  mount()(h("p", {}, h(Tasks, { owners: ["docs"] }), h(Writer)));
  expect([page.textContent, rendered]).toEqual(["Write,Early,2", ["Write", "Early"]]);
});

test("a server renders the rows and keeps no watcher, and its page is hydrated and goes on", () => {
  const app = h(StrictMode, {}, h("p", {}, h(Tasks, { owners: ["docs"] })));
  page.innerHTML = renderToString(app);
  const paragraph = page.firstChild;
  expect([page.textContent, store.stats().watchers]).toEqual(["Write,1", 0]);
  const onRecoverableError = jest.fn();
  act(() => void hydrateRoot(page, app, { onRecoverableError }));
  act(() => store.put("3", { owner: "docs", title: "Proofread" }));
  expect([page.textContent, page.firstChild === paragraph]).toEqual(["Write,Proofread,2", true]);
  expect(onRecoverableError).not.toHaveBeenCalled();
});

test.each([
  [{ query: "{title: " as never, owners: [] }, "syntax"],
  [{ owners: undefined }, "missing-parameter"],
  [{ owners: [NaN] }, "bad-value"],
  [{ owners: [], from: Promise.resolve() as never }, "bad-argument"],
])("a bad call reaches the error boundary: %#", (props, code) => {
  mount()(h(Boundary, {}, h(Tasks, props)));
  expect([page.textContent, store.stats().watchers]).toEqual([code, 0]);
});

test("a query that fails on a later commit reaches the error boundary, and works again once that is reset", () => {
  const render = mount();
  const show = (key) =>
    render(h(Boundary, { key }, h(Tasks, { query: `${TASKS} and fussy(?title)` as never, owners: ["docs"] })));
  show(1);
  act(() => store.put("3", { owner: "docs", title: "Crash" }));
  expect([page.textContent, store.stats().watchers]).toEqual(["No such title.", 0]);
  store.undo();
  show(2);
  expect(page.textContent).toBe("Write,1");
});

describe("with a schema", () => {
  const schema = { Note: z.object({ id: z.number(), text: z.string() }) };
  let notes;
  beforeEach(() => {
    store = new Store({ schema });
    notes = store.collection("Note");
    notes.replace([1, 2].map((id) => ({ id, text: `note ${id}` })));
  });

  /** Renders a component that calls `use` with its props, and notes each result in `rendered`. */
  function mounted(use) {
    const root = createRoot(page);
    const Probe = (props) => (rendered.push(use(props)), null);
    return { render: (props) => act(async () => root.render(h(Probe, props))), root };
  }

  test("a query that is null has no rows, needs no parameters, and subscribes to nothing", async () => {
    const { render } = mounted(({ id }) => {
      const query = id ? "Note{id: $id}" : id;
      return [useLive(store, query, { id }), useCount(store, query, { id })];
    });
    const seen = [];
    for (const id of [undefined, 1, null, null]) {
      await render({ id });
      seen.push([rendered.at(-1)[0].length, rendered.at(-1)[1], store.stats().watchers]);
    }
    expect(seen).toEqual([
      [0, 0, 0],
      [1, 1, 2],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    expect(rendered.at(-1)[0]).toBe(rendered[0][0]);
  });

  test("useItem gives what get does, and renders again only when that changes", async () => {
    const { render, root } = mounted(({ id }) => useItem(store.collection("Note"), id));
    await render({ id: 1 });
    expect(rendered[0]).toBe(notes.get(1));
    await act(async () => notes.delete(2));
    let write;
    await act(async () => void (write = store.optimistic((tx) => tx.collection("Note").put({ id: 1, text: "new" }))));
    await act(async () => write.confirm());
    await act(async () => notes.delete(1));
    await render({ id: 2 });
    await act(async () => notes.put({ id: 2, text: "back" }));
    await render({ id: undefined });
    await act(async () => root.unmount());
    expect(rendered.map((note) => note?.text)).toEqual(["note 1", "new", undefined, undefined, "back", undefined]);
  });

  test("an item that is first rendered inside a transaction settles on what is committed", async () => {
    const open = store.begin();
    notes.delete(1);
    await mounted(() => useItem(notes, 1)).render({});
    open.rollback();
    expect(rendered.at(-1)).toBe(notes.get(1));
  });

  test("items share one subscription, which ends with the last of them", async () => {
    const subscribe = jest.spyOn(store.changes$, "subscribe");
    const { render, root } = mounted(() => [useItem(notes, 1), useItem(notes, 2), useItem(notes, 2)]);
    await render({});
    await act(async () => root.unmount());
    expect(subscribe.mock.results.map(({ value }) => value.closed)).toEqual([true]);
  });

  test("hooks hydrate with the server's data, though a pending write has left the version as it was", async () => {
    const App = () => h("p", {}, `${useItem(notes, 1)?.text} of ${useCount(store, "Note{}")}`);
    page.innerHTML = renderToString(h(App));
    beginHydration(store);
    store.optimistic((tx) => tx.delete("Note/1"));
    const onRecoverableError = jest.fn();
    await act(async () => void hydrateRoot(page, h(App), { onRecoverableError }));
    expect([page.textContent, onRecoverableError.mock.calls]).toEqual(["undefined of 1", []]);
  });

  test("useItem refuses what is no collection", () => {
    expect(() => useItem(store, 1)).toThrow("takes a collection");
  });
});
