// Refuses a cycle of files. eslint-plugin-import's no-cycle would skip the imports of types.
import path from "node:path";
import { chainsFrom, importRule, targetsOf } from "./imports.mjs";

export default importRule((file, target, { cwd }) => {
  const chain = chainsFrom(target, targetsOf).get(file);
  return chain && `This import leads back here: ${chain.map((each) => path.relative(cwd, each)).join(" → ")}.`;
});
