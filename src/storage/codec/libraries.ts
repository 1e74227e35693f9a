// The build for browsers puts libraries.browser.ts in this file's place.
import { crypto, util } from "../builtins";

// Under Jest with jsdom these are no globals.
export const { TextDecoder, TextEncoder } = util;

/** The SHA-256 of `prefix` in UTF-8, followed by `bytes`. */
export const sha256 = (prefix: string, bytes: Uint8Array): Uint8Array =>
  crypto.createHash("sha256").update(prefix).update(bytes).digest();
