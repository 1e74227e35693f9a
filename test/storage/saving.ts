import type { Store, StoreOptions } from "../../src/index";
import type { Handle } from "./behaviour";
import { commitsOf, rejection } from "./observing";
import { run, start } from "./scratch";

type Saver = Handle &
  Pick<Store, "define" | "undefine" | "definitions" | "setDefinitions" | "check"> & { save(): unknown };

/** A back end, at a place that is empty at the start of each test. */
interface Place {
  open(options?: StoreOptions): Saver | Promise<Saver>;
  /** Script that opens the place as `store`. */
  opening(): string;
  /** Script that makes its process die just before the next COMMIT. */
  dyingAtCommit: string;
}

/** Tests `save` on a back end that runs in Node. */
export function savesDefinitions({ open, opening, dyingAtCommit }: Place): void {
  const saved = async () => (await open()).definitions();
  async function saving(...texts: string[]) {
    const store = await open();
    store.define(...texts);
    await store.save();
    return store;
  }

  test("all three kinds are there for whoever opens later, with any text, and no commit is made", async () => {
    const texts = [
      'rule "\\ud800\\u0000\'; --": f(?x) => g(?x)',
      'view é(?x): g(?x) # \ud800\0 😀\n  where ?x != "\'"',
      "view é(0)",
      'check c warn "{?x}": é(?x)',
    ];
    const store = await open();
    const commits = commitsOf(store);
    store.define(...texts);
    const done = store.save();
    store.define("unsaved(1)");
    await done;
    const again = await open();
    expect([again.definitions(), again.version, commits]).toEqual([texts, 0, []]);
    await again.transact((tx) => (tx.put("k", "f(1)"), tx.normalize()));
    expect(again.check().map(({ message }) => message)).toEqual(["0", "1"]);
  });

  test("the order is kept, as it is in memory", async () => {
    const rule = (name: string, result = "y") => `rule ${name}: x => ${result}`;
    const store = await saving(...["a", "b", "c", "d"].map((name) => rule(name)));
    const edits = [
      () => store.define(rule("b", "z")),
      () => (store.undefine("a"), store.define(rule("e"), rule("a"))),
      () => (store.undefine("c"), store.define(rule("d", "z"))),
      () => store.setDefinitions(store.definitions().toReversed()),
      () => store.setDefinitions([]),
    ];
    for (const edit of edits) {
      edit();
      await store.save();
      expect(await saved()).toEqual(store.definitions());
    }
  });

  test("a save writes the names that have changed here since the last one, and no others", async () => {
    const ours = await saving("kept(1)", "edited(1)", "theirs(1)", "ours(1)", "both(1)", "rule edited: a => b");
    const other = await saving("edited(2)", "new(2)", "both(2)");
    other.undefine("theirs");
    await other.save();
    ours.undefine("ours");
    ours.define("both(1)", "rule edited: a => c");
    await ours.save();
    const all = ["view kept(1)", "view edited(2)", "view both(1)", "rule edited: a => c", "view new(2)"];
    expect(await saved()).toEqual(all);
    await other.save();
    expect(await saved()).toEqual(all);
  });

  test("processes that save at the same time lose nothing", async () => {
    const saver = (name: string) =>
      run(`${opening()} for (let n = 0; n < 25; n++) { store.define("${name}" + n + "(1)"); await store.save(); }
        await store.close();`);
    await Promise.all(["a", "b"].map(saver));
    expect(new Set(await saved()).size).toBe(50);
  });

  test("a process that dies halfway leaves the old definitions, and no lock", async () => {
    for (const before of [[], ["view a(1)", "view b(1)"]]) {
      const store = await saving(...before);
      const script = `${opening()} store.define("a(2)", "c(2)"); store.undefine("b"); ${dyingAtCommit}; await store.save();`;
      expect((await start(script).ended).status).toBeNull();
      expect(await saved()).toEqual(before);
      await store.transact((tx) => tx.put("k", before.length));
    }
  });

  test("a process that is killed at any moment leaves a whole save, and loses none that has returned", async () => {
    const writer = start(`${opening()} for (let n = 1; ; n++) {
      store.setDefinitions(["rule a: x => " + n, "rule pad: x => y #" + ".".repeat(300000 + n), "rule b: x => " + n]);
      await store.save();
      say(n);
    }`);
    await writer.spoke;
    setTimeout(writer.kill, 40);
    const last = (await writer.ended).said.at(-1);
    const [a, , b] = (await saved()).map((text) => parseInt(text.split("=> ")[1]));
    expect([last, last + 1]).toContain(a);
    expect(b).toBe(a);
  });

  test("what needs a missing function, or clashes with another's save, fails when it is used", async () => {
    const functions = { twice: (n) => 2 * n.toJS() };
    const [first, second] = [await open({ functions }), await open()];
    first.define("double(twice(2))", "p(1): q(1)", "q(0)");
    second.define("q(1): 1 in [1] where not exists(p(1))");
    await first.save();
    await second.save();
    const store = await saving("fine(1)");
    expect(() => store.count("double(_)")).toThrow(expect.objectContaining({ code: "unknown-function" }));
    expect(() => store.count("p(_)")).toThrow(expect.objectContaining({ code: "bad-view" }));
    expect((await open({ functions })).count("double(4), fine(1)")).toBe(1);
  });

  test("in a transaction, and after closing, it is refused", async () => {
    const store = await open();
    const codeOf = async (save: () => unknown) => (await rejection((async () => save())())).code;
    store.define("a(1)");
    const codes = [];
    await store.transact(
      (tx) =>
        void codes.push(
          codeOf(() => tx.save()),
          codeOf(() => store.save()),
        ),
    );
    await store.close();
    codes.push(codeOf(() => store.save()));
    expect([await Promise.all(codes), await saved()]).toEqual([["bad-transaction", "bad-transaction", "closed"], []]);
  });
}
