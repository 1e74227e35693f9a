// A browser cannot load code within a synchronous call. A bundler drops the patcher from an app that does not use it.
import type * as libraries from "./libraries";
import { patchedText, plainText } from "./patcher";

export const patcher: typeof libraries.patcher = () => ({ patchedText, plainText });
