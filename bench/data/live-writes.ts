// The work for a live grouped count, left join and top list: writes that each change the answer.
import { createHash } from "node:crypto";
import { median } from "../harness/measure";
import { customers, orders } from "./orders";
import { random } from "./random";

export const RECORDS = 20_000;
const [WARM_WRITES, TIMED_WRITES, WRITES_A_CHECK] = [1500, 1500, 301];

export type Kind = "count" | "join" | "top";

/** A database with one live query. */
interface Subject {
  /** Subscribes. `notify` is for every change to the answer. Gives a function that shows the answer as it is then. */
  watch(notify: () => void): Promise<() => string[]>;
  write(id: number, field: "customer" | "total", value: number): unknown;
}

/**
 * Gives the median microseconds from a write to its notification, and digests of the answer along the way.
 * What a database still has to do after the notification is awaited off the clock.
 */
export async function timeWrites(kind: Kind, subject: Subject): Promise<{ micros: number; answers: string[] }> {
  const { below } = random(7);
  const [all, buyers] = [orders(RECORDS), customers(RECORDS).length];
  const times: number[] = [];
  const answers: string[] = [];
  let heardAt: number | undefined;
  const answer = await subject.watch(() => (heardAt ??= performance.now()));
  const write = async (...change: Parameters<Subject["write"]>): Promise<void> => {
    heardAt = undefined;
    const start = performance.now();
    await subject.write(...change);
    if (heardAt === undefined) throw new Error(`The write ${change.join(" ")} was not notified.`);
    if (times.push(1000 * (heardAt - start)) % WRITES_A_CHECK !== 0) return;
    answers.push(createHash("sha256").update(answer().sort().join("\n")).digest("hex"));
  };
  while (times.length < WARM_WRITES + TIMED_WRITES) {
    const order = all[below(RECORDS)];
    if (kind === "top") {
      // To the top of the list, and out of it again, so that the list refills.
      await write(order.id, "total", RECORDS + times.length);
      await write(order.id, "total", -times.length);
    } else {
      order.customer = (order.customer + 1 + below(buyers - 1)) % buyers;
      await write(order.id, "customer", order.customer);
    }
  }
  return { micros: median(times.slice(WARM_WRITES)), answers };
}
