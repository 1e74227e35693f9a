// Many watchers of one join, each with its own user.
import { Store } from "../../../dist/index.js";
import { median, megabytesHeld, timed } from "../../harness/measure";

const QUERY = "Post{id: ?post, owner: $user}, Comment{post: ?post, text: ?text}";
const [POSTS, WRITES, ROUNDS] = [20_000, 500, 21];

/** The microseconds of a write to the joined side, which concerns one watcher; and the bytes of a watcher with one row. */
export function measure(watchers: number): { micros: number; bytes: number; heard: number; expected: number } {
  const store = new Store({ history: 0 });
  store.transact(() => {
    for (let i = 0; i < POSTS; i++) {
      store.put(`post/${i}`, `Post{id: ${i}, owner: "user ${i}"}`);
      store.put(`comment/${i}`, `Comment{post: ${i}, text: "first"}`);
    }
  });
  let heard = 0;
  const hear = (): void => void heard++;
  const before = megabytesHeld();
  for (let i = 0; i < watchers; i++) store.watch(QUERY, { user: `user ${i}` }).subscribe(hear);
  const bytes = (1e6 * (megabytesHeld() - before)) / watchers;
  heard = 0;
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    const posts = Array.from({ length: WRITES }, (_, i) => ((round * WRITES + i) * 7919) % watchers);
    return timed(() =>
      posts.forEach((post, i) => store.put(`comment/${post}`, `Comment{post: ${post}, text: "${round} ${i}"}`)),
    ).ms;
  });
  return { micros: (1000 * median(rounds)) / WRITES, bytes, heard, expected: ROUNDS * WRITES };
}
