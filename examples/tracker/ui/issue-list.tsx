import { useLive } from "livedag/react";
import { memo } from "react";
import { type Filter, type Listed, PAGE_SIZE, pageOf } from "../data/queries";
import { useDatabase } from "./database";

interface Props {
  readonly filter: Filter;
  readonly opened: number | undefined;
  narrow(change: Partial<Filter>): void;
  open(id: number): void;
}

export function IssueList({ filter, narrow, opened, open }: Props) {
  const { query, params } = pageOf(filter);
  const rows = useLive(useDatabase().db, query, params);
  const { page } = filter;
  return (
    <>
      <ul className="issues" aria-label="Issues">
        {rows.slice(0, PAGE_SIZE).map(({ values }) => (
          <IssueLine key={values.id} issue={values} isOpen={values.id === opened} open={open} />
        ))}
      </ul>
      {rows.length === 0 && <p className="quiet">There are no issues here.</p>}
      <footer>
        <button disabled={page === 0} onClick={() => narrow({ page: page - 1 })}>
          Previous
        </button>
        <span>Page {page + 1}</span>
        <button disabled={rows.length <= PAGE_SIZE} onClick={() => narrow({ page: page + 1 })}>
          Next
        </button>
      </footer>
    </>
  );
}

/** A row that has not changed keeps its identity, and so do its values. So an edit renders only its own line. */
const IssueLine = memo(({ issue, isOpen, open }: { issue: Listed; isOpen: boolean; open(id: number): void }) => (
  <li>
    <button aria-current={isOpen} onClick={() => open(issue.id)}>
      <span className="id">#{issue.id}</span>
      <span className="title">{issue.title}</span>
      {issue.labels.map((label) => (
        <span key={label} className="label">
          {label}
        </span>
      ))}
      {issue.blocked && issue.status !== "done" && <span className="blocked">blocked</span>}
      <span className={`status ${issue.status}`}>{issue.status}</span>
    </button>
  </li>
));
