import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { doublingText } from "../arbitraries";

// Each case runs the built package in a process with a small heap.

const COPIES = 'Array.from({ length: 5000 }, (_, i) => ["k" + i, list])';

test.each([
  ["an endless load", 'store.putAll((function* () { for (let i = 0; ; i++) yield ["k" + i, `g(a${i})`]; })())', 1],
  [
    "one huge root",
    'store.put("k", `[${Array.from({ length: 20 }, (_, i) => Array.from({ length: 1e5 }, (_, j) => `g(${i}.${j}1)`).join())}]`)',
    1,
  ],
  ["too many rows", `store.putAll(${COPIES}); store.find("x")`, 5001],
  ["a watcher of too many rows", `store.watch("x").subscribe({ error: report }); store.putAll(${COPIES})`, 5001],
  ["rules that grow", 'store.normalize({ r: "f(?n) => s(f($(?n + 1)))" }, { limit: 1e9 })', 1],
  ["a query of 100,000 elements", 'store.count(`[${Array(1e5).fill("x")}]`)', 1],
  ["a sum doubled 24 times", `store.put("k", "${doublingText(24)}"); store.count("x + x modulo ac(+)")`, 2],
  ["such a sum as a parameter", `store.count("$p modulo ac(+)", { p: parse("${doublingText(19)}") })`, 1],
])("%s ends in an error, and the store can still be used", (_, work, size) => {
  const script = `
    const { parse, Store } = require(${JSON.stringify(join(__dirname, "..", ".."))});
    const [store, list] = [new Store(), parse("[" + Array(1000).fill("x") + "]")];
    const report = (error) => console.log(error.code);
    store.put("kept", "f(0)");
    try { ${work} } catch (error) { report(error); }
    console.log(store.size, store.count("f(0)"));`;
  const { stdout, status } = spawnSync(process.execPath, ["--max-old-space-size=100", "-e", script], {
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual([`memory-limit\n${size} 1\n`, 0]);
});
