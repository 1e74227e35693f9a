export { diagnose } from "./features/diagnose/feature";
export { rewriting } from "./features/rewriting/feature";
export type { Feature } from "./store/feature";
