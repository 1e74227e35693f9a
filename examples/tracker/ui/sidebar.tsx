import { useLive } from "livedag/react";
import { STATUSES } from "../data/issues";
import { type Filter, LABEL_COUNTS, STATUS_COUNTS } from "../data/queries";
import { addSamples } from "../data/samples";
import { useDatabase } from "./database";

export function Sidebar({ filter, narrow }: { filter: Filter; narrow(change: Partial<Filter>): void }) {
  const { db, write } = useDatabase();
  const statuses = new Map(useLive(db, STATUS_COUNTS).map(({ values }) => [values.status, values.count]));
  const labels = new Map(useLive(db, LABEL_COUNTS).map(({ values }) => [values.label, values.count]));
  // The chosen label stays in sight when its last issue goes, or there would be no way to unchoose it.
  if (filter.label !== undefined && !labels.has(filter.label)) labels.set(filter.label, 0);
  const total = [...statuses.values()].reduce((sum, count) => sum + count, 0);
  return (
    <nav>
      <h1>Issues</h1>
      <section aria-label="Statuses">
        <Choice name="all" count={total} chosen={!filter.status} choose={() => narrow({ status: undefined })} />
        {STATUSES.map((status) => (
          <Choice
            key={status}
            name={status}
            count={statuses.get(status) ?? 0}
            chosen={filter.status === status}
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
            chosen={filter.label === label}
            choose={() => narrow({ label: filter.label === label ? undefined : label })}
          />
        ))}
      </section>
      <footer>
        {[50, 100_000].map((count) => (
          <button key={count} onClick={() => write((tx) => addSamples(tx, count))}>
            Add {count.toLocaleString("en")} samples
          </button>
        ))}
      </footer>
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
