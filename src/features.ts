export { checks } from "./features/checks/feature";
export { code } from "./features/code/feature";
export { diagnose } from "./features/diagnose/feature";
export { formulas } from "./features/formulas/feature";
export { laws } from "./features/laws/feature";
export { paths } from "./features/paths/feature";
export { rewriting } from "./features/rewriting/feature";
export { search } from "./features/search/feature";
export type { Feature } from "./store/feature";
