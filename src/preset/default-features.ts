import { checks } from "../features/checks/feature";
import { code } from "../features/code/feature";
import { diagnose } from "../features/diagnose/feature";
import { formulas } from "../features/formulas/feature";
import { laws } from "../features/laws/feature";
import { modify } from "../features/modify/feature";
import { optimistic } from "../features/optimistic/feature";
import { paths } from "../features/paths/feature";
import { rewriting } from "../features/rewriting/feature";
import { schemas } from "../features/schemas/feature";
import { search } from "../features/search/feature";
import type { Feature } from "../store/feature";

/** What every store has. The lean build takes `default-features.lean.ts` in the place of this file. */
export const DEFAULT_FEATURES: readonly Feature[] = [
  diagnose,
  rewriting,
  laws,
  code,
  checks,
  formulas,
  paths,
  search,
  modify,
  schemas,
  optimistic,
];
