import { patchSource, readRoots, Store } from "../../../src/index";

export const tree = (source: string, name: string) => [...readRoots(source, { name })][0][1];

/** `from ⇒ to` as a rule. Each side is TypeScript, or after `type ` a type. */
export function ruleOf(text: string) {
  const tag = text.startsWith("type ") ? "type" : "ts";
  const sides = text.replace(/^type /, "").split(" ⇒");
  return sides.map((side) => tag + JSON.stringify(side.trim())).join(" => ");
}

/** A file after a rule, applied by `rewrite` or by `normalize`, and the reasons for the matches that were left alone. */
export function applied(rule: string, source: string, how: "rewrite" | "normalize" = "rewrite", name = "a.tsx") {
  const [store, reasons] = [new Store(), [] as string[]];
  const onWarning = (_: unknown, { reason }: { reason: string }) => void reasons.push(reason);
  store.put(name, tree(source, name));
  if (how === "rewrite") store.rewrite(ruleOf(rule), {}, { onWarning });
  else store.normalize({ rule: ruleOf(rule) }, { onWarning });
  const root = store.get(name)!;
  return { root, reasons, text: patchSource(source, root, { name }) };
}
