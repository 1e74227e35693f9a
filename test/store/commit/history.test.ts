import { Store } from "../../../src";
import { numbered } from "../../work/cost";

test.each([0, 1, 3])("with a history of %i, just that many commits can be undone", (history) => {
  for (const commits of numbered(10, (i) => i)) {
    const store = new Store({ history });
    for (let i = 1; i <= commits; i++) store.put("k", i);
    let undone = 0;
    while (store.undo()) undone++;
    expect([undone, store.get("k")?.toJS() ?? 0]).toEqual([Math.min(history, commits), commits - undone]);
    store.put("k", "new");
    expect([store.undo(), store.undo()]).toEqual([history > 0, false]);
  }
});
