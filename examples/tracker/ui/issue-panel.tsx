import type { RowOf, Store } from "livedag";
import { useLive } from "livedag/react";
import * as issues from "../data/issues";
import { BLOCKERS, ISSUE, WAITING } from "../data/queries";
import { useDatabase } from "./database";
import { EntryForm } from "./entry-form";
import { SavedText } from "./saved-text";

export function IssuePanel({ id, open }: { id: number; open(id: number | undefined): void }) {
  const { db, write } = useDatabase();
  const issue = useLive(db, ISSUE, { id }).at(0)?.values.issue;
  const blockers = useLive(db, BLOCKERS, { id });
  const waiting = useLive(db, WAITING, { id });
  // It has been deleted, perhaps in another tab.
  if (!issue) return null;

  const edit = (change: Partial<issues.Issue>) =>
    write((tx) => issues.editIssue(tx, id, (draft) => Object.assign(draft, change)));
  const remover = (name: string, work: (tx: Store) => void) => (
    <button className="remove" aria-label={`Remove ${name}`} onClick={() => write(work)}>
      ×
    </button>
  );
  const relative = ({ values: { id: other, title, status, steps } }: RowOf<typeof BLOCKERS>) => (
    <button onClick={() => open(other)}>
      <span className="id">#{other}</span>
      <span className="title">{title}</span>
      {steps > 1 && <span className="quiet">{steps} steps away</span>}
      <span className={`status ${status}`}>{status}</span>
    </button>
  );

  return (
    <aside aria-label={`Issue ${id}`}>
      <header>
        <h2>#{id}</h2>
        <select
          aria-label="Status"
          value={issue.status}
          onChange={(event) => edit({ status: event.target.value as issues.Status })}
        >
          {issues.STATUSES.map((status) => (
            <option key={status}>{status}</option>
          ))}
        </select>
        <button onClick={() => confirm(`Delete #${id}?`) && write((tx) => issues.deleteIssue(tx, id))}>Delete</button>
        <button onClick={() => open(undefined)}>Close</button>
      </header>
      <SavedText
        name="Title"
        value={issue.title}
        save={(title) => write((tx) => issues.renameIssue(tx, id, title.trim() || issue.title))}
      />
      <SavedText name="Notes" multiline value={issue.notes} save={(notes) => edit({ notes })} />

      <h3>Labels</h3>
      <div className="labels">
        {issue.labels.map((label) => (
          <span key={label} className="label">
            {label}
            {remover(label, (tx) => issues.removeLabel(tx, id, label))}
          </span>
        ))}
      </div>
      <EntryForm name="New label" onEnter={(label) => write((tx) => issues.addLabel(tx, id, label))} />

      <h3>Blocked by</h3>
      <ul className="issues" aria-label="Blocked by">
        {blockers.map((row) => (
          <li key={row.values.id}>
            {relative(row)}
            {row.values.steps === 1 &&
              remover(`#${row.values.id}`, (tx) => issues.removeBlocker(tx, id, row.values.id))}
          </li>
        ))}
      </ul>
      <EntryForm
        name="Number of a blocker"
        pattern="\s*#?\d+\s*"
        onEnter={(text) => write((tx) => issues.addBlocker(tx, id, Number(text.replace("#", ""))))}
      />

      {waiting.length > 0 && <h3>Blocks</h3>}
      <ul className="issues" aria-label="Blocks">
        {waiting.map((row) => (
          <li key={row.values.id}>{relative(row)}</li>
        ))}
      </ul>
    </aside>
  );
}
