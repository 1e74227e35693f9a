// A browser cannot load a library on demand within a synchronous call, so Ohm is always at hand.
// @ts-expect-error Ohm exports this, but its types leave it out.
import { makeRecipe } from "ohm-js";
import type * as libraries from "./libraries";

export const ohm: typeof libraries.ohm = () => ({ makeRecipe });
