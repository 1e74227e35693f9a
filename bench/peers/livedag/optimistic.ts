// livedag's side of the part `optimistic`. It needs Zod, which the other parts must not: an older commit may lack it.
import { Store } from "../../../dist/index.js";
import { ITEMS, type Steps, TASK, timeSteps } from "../../data/optimistic-writes";
import { tasks } from "../../data/tasks";

export function optimistic(): Promise<Steps> {
  const store = new Store({ schema: { Task: TASK } });
  store.collection("Task").replace(tasks(ITEMS));
  return timeSteps({
    watch: (owner, notify) =>
      store.watch("Task{id: ?id, owner: $owner}", { owner }).subscribe(({ added, removed }) => {
        for (const { values } of removed) notify("-", String(values.id));
        for (const { values } of added) notify("+", String(values.id));
      }),
    assign: (id, owner) => store.optimistic((tx) => tx.collection("Task").update(id, (task) => (task.owner = owner))),
  });
}
