import type { Feature } from "../store/feature";

/** What every store has under the condition `livedag-lean`. An app adds what it needs, and its bundle has no other. */
export const DEFAULT_FEATURES: readonly Feature[] = [];
