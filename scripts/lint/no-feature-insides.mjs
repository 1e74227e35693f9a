// From outside a folder of src/features, only its feature.ts may be imported.
import path from "node:path";
import { importRule } from "./imports.mjs";

export default importRule((file, target, { cwd }) => {
  const stepsTo = (each) => path.relative(path.join(cwd, "src", "features"), each).split(path.sep);
  const [feature, ...rest] = stepsTo(target);
  if (feature === ".." || feature === stepsTo(file)[0] || rest.join("/") === "feature.ts") return undefined;
  return `This is inside the feature ${feature}. What features share belongs in a layer below, or behind an interface there.`;
});
