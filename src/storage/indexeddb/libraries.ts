// The build for browsers puts libraries.browser.ts in this file's place.
/* eslint-disable @typescript-eslint/no-require-imports */

/** Under Jest with jsdom this is no global. */
export const broadcastChannel = (): typeof BroadcastChannel =>
  globalThis.BroadcastChannel ?? require("node:worker_threads").BroadcastChannel;
