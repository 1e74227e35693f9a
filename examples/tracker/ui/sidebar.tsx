import { useLive } from "livedag/react";
import { COUNTS, LABEL_COUNTS } from "../data/queries";
import { STATUSES } from "../data/schema";
import { useBackend } from "./backend-context";
import { SampleButtons } from "./sample-buttons";
import type { Go, View } from "./view";

const sumOf = (groups: { count: number }[]): number => groups.reduce((sum, { count }) => sum + count, 0);

export function Sidebar({ view, go }: { view: View; go: Go }) {
  const { db } = useBackend();
  const narrow = (change: Partial<View>): void => go({ ...change, page: 0 });
  const groups = useLive(db, COUNTS).map(({ values }) => values);
  const labels = new Map(useLive(db, LABEL_COUNTS).map(({ values }) => [values.label, values.count]));
  // The chosen label stays in sight when its last issue goes, or there would be no way to unchoose it.
  if (view.label !== undefined && !labels.has(view.label)) labels.set(view.label, 0);
  return (
    <nav>
      <h1>Issues</h1>
      <section aria-label="Statuses">
        <Choice name="all" count={sumOf(groups)} chosen={!view.status} choose={() => narrow({ status: undefined })} />
        {STATUSES.map((status) => (
          <Choice
            key={status}
            name={status}
            count={sumOf(groups.filter((group) => group.status === status))}
            chosen={view.status === status}
            choose={() => narrow({ status })}
          />
        ))}
      </section>
      <section aria-label="Labels">
        <h2>Labels</h2>
        {Array.from(labels, ([label, count]) => (
          <Choice
            key={label}
            name={label}
            count={count}
            chosen={view.label === label}
            choose={() => narrow({ label: view.label === label ? undefined : label })}
          />
        ))}
      </section>
      <SampleButtons samples={sumOf(groups.filter((group) => group.sample))} />
    </nav>
  );
}

function Choice({ name, count, chosen, choose }: { name: string; count: number; chosen: boolean; choose(): void }) {
  return (
    <button aria-pressed={chosen} onClick={choose}>
      {name} <span className="count">{count.toLocaleString("en")}</span>
    </button>
  );
}
