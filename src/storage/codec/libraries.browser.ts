// A browser's own SHA-256 is asynchronous, and an IndexedDB transaction would end while it was awaited.
import { sha256 as hash } from "@noble/hashes/sha2.js";
import type * as libraries from "./libraries";

export const { TextDecoder, TextEncoder } = globalThis;

const ENCODER = new TextEncoder();

export const sha256: typeof libraries.sha256 = (prefix, bytes) =>
  hash.create().update(ENCODER.encode(prefix)).update(bytes).digest();
