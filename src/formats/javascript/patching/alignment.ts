import type { Term } from "../../../dag/term";
import { similarity } from "./similarity";

/** The most pairs of elements that are compared with each other. A longer stretch is first cut where elements are equal. */
const MAX_PAIRS = 2500;
/** A bonus for each pair, on top of its similarity. So an element rather replaces an unlike one than counts as new. */
const IN_PLACE = 0.15;

/** For each element of `after`, the index of the element of `before` whose place it takes, or -1. The indexes rise. */
export function align(before: readonly Term[], after: readonly Term[]): number[] {
  const places = new Array<number>(after.length).fill(-1);
  const stretches = [[0, before.length, 0, after.length]];
  for (let [from, to, start, end] of stretches) {
    while (from < to && start < end && before[from].hash === after[start].hash) places[start++] = from++;
    while (from < to && start < end && before[to - 1].hash === after[end - 1].hash) places[--end] = --to;
    if (from === to || start === end) continue;
    const [olds, news] = [before.slice(from, to), after.slice(start, end)];
    const isLong = olds.length * news.length > MAX_PAIRS;
    const anchors = isLong && !isInStep(olds, news) ? anchorsOf(olds, news) : [];
    for (const [i, j] of anchors) {
      const [last, next] = [to - olds.length + i, end - news.length + j];
      places[next] = last;
      stretches.push([from, last, start, next]);
      [from, start] = [last + 1, next + 1];
    }
    if (anchors.length > 0) stretches.push([from, to, start, end]);
    else {
      const staysPut = isInStep(olds, news) || (!isLong && isLittleChanged(olds, news));
      const found = staysPut ? olds.map((_, i) => i) : isLong ? greedily(olds, news) : best(olds, news);
      found.forEach((place, j) => (places[start + j] = place < 0 ? -1 : from + place));
    }
  }
  return places;
}

/** Whether the elements have evidently been changed where they stand: none has come, gone or moved. */
function isInStep(olds: readonly Term[], news: readonly Term[]): boolean {
  if (olds.length !== news.length) return false;
  const changed = news.filter((term, i) => term.hash !== olds[i].hash);
  const gone = new Set(olds.filter((term, i) => term.hash !== news[i].hash).map(({ hash }) => hash));
  if (changed.some(({ hash }) => gone.has(hash))) return false;
  return changed.length === 1 || olds.length * news.length > MAX_PAIRS;
}

/**
 * A quick test that `best` would pair each element with the one at its own index. Any other alignment has a pair less,
 * and so loses up to `1 + IN_PLACE`. That cannot pay if all the pairs in order differ by less than this together.
 */
function isLittleChanged(olds: readonly Term[], news: readonly Term[]): boolean {
  let room = 1 + IN_PLACE;
  return olds.length === news.length && olds.every((old, i) => (room -= 1 - similarity(old, news[i])) > 0);
}

/** Pairs of equal elements that occur once in each list: the longest row of them that keeps its order, as in patience diff. */
function anchorsOf(olds: readonly Term[], news: readonly Term[]): [number, number][] {
  const [inOld, inNew] = [olds, news].map((terms) => {
    const indexes = new Map<number, number>();
    terms.forEach(({ hash }, i) => indexes.set(hash, indexes.has(hash) ? -1 : i));
    return indexes;
  });
  type Link = { pair: [number, number]; before: Link | undefined };
  const ends: Link[] = [];
  for (const [hash, j] of inNew) {
    const i = inOld.get(hash) ?? -1;
    if (i < 0 || j < 0) continue;
    let length = ends.length;
    while (length > 0 && ends[length - 1].pair[0] > i) length--;
    ends[length] = { pair: [i, j], before: ends[length - 1] };
  }
  const anchors: [number, number][] = [];
  for (let link = ends.at(-1); link; link = link.before) anchors.push(link.pair);
  return anchors.reverse();
}

/** Goes through both lists at once, and passes over an element of the longer one where the next fits better. */
function greedily(olds: readonly Term[], news: readonly Term[]): number[] {
  let i = 0;
  return news.map((term, j) => {
    const fit = (old: number, other = term): number => similarity(olds[old], other);
    while (olds.length - i > news.length - j && fit(i + 1) > fit(i)) i++;
    const isNew = i === olds.length || (news.length - j > olds.length - i && fit(i, news[j + 1]) > fit(i));
    return isNew ? -1 : i++;
  });
}

/** The alignment with the greatest sum of similarities. */
function best(olds: readonly Term[], news: readonly Term[]): number[] {
  const width = news.length + 1;
  const totals = new Float64Array((olds.length + 1) * width);
  for (let i = olds.length - 1; i >= 0; i--) {
    for (let j = news.length - 1; j >= 0; j--) {
      const at = i * width + j;
      totals[at] = Math.max(
        totals[at + 1],
        totals[at + width],
        totals[at + width + 1] + IN_PLACE + similarity(olds[i], news[j]),
      );
    }
  }
  const places = new Array<number>(news.length).fill(-1);
  for (let [i, j] = [0, 0]; i < olds.length && j < news.length;) {
    const at = i * width + j;
    if (totals[at] <= totals[at + width + 1] + IN_PLACE + similarity(olds[i], news[j])) places[j++] = i++;
    else if (totals[at] === totals[at + width]) i++;
    else j++;
  }
  return places;
}
