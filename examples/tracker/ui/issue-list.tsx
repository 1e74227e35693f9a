import type { RowOf } from "livedag";
import { useCount, useLive } from "livedag/react";
import { memo, useLayoutEffect } from "react";
import { MATCHES, PAGE, PAGE_SIZE, paramsOf } from "../data/queries";
import type { schema } from "../data/schema";
import { useBackend } from "./backend-context";
import type { Go, View } from "./view";

export function IssueList({ view, go }: { view: View; go: Go }) {
  const { db } = useBackend();
  const { page } = view;
  const params = paramsOf(view);
  const rows = useLive(db, PAGE, params);

  // A page can be past the end, as when its last issue has been deleted. Only then are the matches counted.
  const isPastEnd = rows.length === 0 && page > 0;
  const total = useCount(db, isPastEnd ? MATCHES : null, params);
  useLayoutEffect(() => {
    if (isPastEnd) go({ page: Math.max(0, Math.ceil(total / PAGE_SIZE) - 1) }, "replace");
  }, [isPastEnd, total, go]);

  return (
    <>
      <ul className="issues" aria-label="Issues">
        {rows.slice(0, PAGE_SIZE).map(({ values }) => (
          <IssueLine key={values.id} issue={values} isOpen={values.id === view.issue} go={go} />
        ))}
      </ul>
      {rows.length === 0 && <p className="quiet">There are no issues here.</p>}
      <footer>
        <button disabled={page === 0} onClick={() => go({ page: page - 1 })}>
          Previous
        </button>
        <span>Page {page + 1}</span>
        <button disabled={rows.length <= PAGE_SIZE} onClick={() => go({ page: page + 1 })}>
          Next
        </button>
      </footer>
    </>
  );
}

type Listed = RowOf<typeof PAGE, typeof schema>["values"];

/** A row that has not changed keeps its identity, and so do its values. So an edit renders only its own line. */
const IssueLine = memo(({ issue, isOpen, go }: { issue: Listed; isOpen: boolean; go: Go }) => (
  <li>
    <button aria-current={isOpen} onClick={() => go({ issue: issue.id })}>
      <span className="id">#{issue.number}</span>
      <span className="title">{issue.title}</span>
      <span className="tags">
        {issue.labels.map((label) => (
          <span key={label} className="label">
            {label}
          </span>
        ))}
        {issue.blocked && issue.status !== "done" && <span className="blocked">blocked</span>}
      </span>
      <span className={`status ${issue.status}`}>{issue.status}</span>
    </button>
  </li>
));
