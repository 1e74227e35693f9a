import { useState } from "react";
import { sampleOf } from "../../samples";
import { store, stored } from "./use-stored";

/** The box of one collection. It outlasts a reload. */
interface Box {
  readonly text: string;
  /** Texts that have been run, or that a button has replaced. The newest is first. */
  readonly recent: readonly string[];
}

const MOST_RECENT = 20;

/** The boxes of this visit, which also serve where the browser stores nothing. */
const boxes = new Map<string, Box>();

function boxOf(collection: string): Box {
  const first = { text: sampleOf(collection).lessons[0].text, recent: [] };
  return boxes.get(collection) ?? stored<Box>(`box/${collection}`) ?? first;
}

function keep(collection: string, box: Box): Box {
  boxes.set(collection, box);
  store(`box/${collection}`, box);
  return box;
}

/** Puts a text into a collection's box. What the user has typed there moves to the recent ones. */
export function replaceText(collection: string, text: string): Box {
  const { text: old, recent } = boxOf(collection);
  const isOwn = old.trim() !== "" && !sampleOf(collection).lessons.some(({ text }) => text === old);
  return keep(collection, { text, recent: isOwn ? [...new Set([old, ...recent])].slice(0, MOST_RECENT) : recent });
}

export function useBox(collection: string) {
  const [box, setBox] = useState(() => boxOf(collection));
  return {
    ...box,
    type: (text: string): void => setBox(keep(collection, { ...boxOf(collection), text })),
    replace: (text: string): void => setBox(replaceText(collection, text)),
  };
}
