import type { RowOf } from "livedag";
import { useItem, useLive } from "livedag/react";
import { useEffect, useRef } from "react";
import type { Edit } from "../data/edits";
import { BLOCKERS, BY_NUMBER, WAITING } from "../data/queries";
import { type Issue, type schema, type Status, STATUSES } from "../data/schema";
import { useBackend } from "./backend-context";
import { findDraft } from "./drafts";
import { EntryForm } from "./entry-form";
import { SavedText } from "./saved-text";
import type { Go } from "./view";

/** `isModal` says that the panel covers the page. It then takes the focus, and gives it back when it closes. */
export function IssuePanel({ id, isModal, go }: { id: string; isModal: boolean; go: Go }) {
  const { db, save } = useBackend();
  const issue = useItem(db.collection("Issue"), id);
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    if (!isModal || panel.current!.contains(document.activeElement)) return;
    const opener = document.activeElement as HTMLElement | null;
    panel.current!.focus();
    return () => opener?.focus();
  }, [isModal]);

  function remove({ number }: Issue): void {
    if (!confirm(`Delete #${number}?`)) return;
    save({ kind: "delete", id });
    go({ issue: undefined }, "replace");
  }

  return (
    <aside ref={panel} tabIndex={-1} role={isModal ? "dialog" : undefined} aria-label="Issue">
      <header>
        <h2>{issue ? `#${issue.number}` : "No such issue"}</h2>
        {issue && (
          <>
            <select
              aria-label="Status"
              value={issue.status}
              onChange={({ target }) => save({ kind: "status", id, from: issue.status, to: target.value as Status })}
            >
              {STATUSES.map((status) => (
                <option key={status}>{status}</option>
              ))}
            </select>
            <button onClick={() => remove(issue)}>Delete</button>
          </>
        )}
        <button onClick={() => go({ issue: undefined })}>Close</button>
      </header>
      {issue ? <Details issue={issue} go={go} /> : <Missing id={id} />}
    </aside>
  );
}

/** Someone else may delete an issue while its notes are being typed here. */
function Missing({ id }: { id: string }) {
  const unsaved = findDraft(id, "notes");
  return (
    <>
      <p className="quiet">It may have been deleted. {unsaved && "These notes of yours were not saved:"}</p>
      {unsaved && <textarea aria-label="Unsaved notes" rows={4} readOnly value={unsaved.text} />}
    </>
  );
}

function Details({ issue, go }: { issue: Issue; go: Go }) {
  const { db, save, report } = useBackend();
  const { id } = issue;
  const blockers = useLive(db, BLOCKERS, { id });
  const waiting = useLive(db, WAITING, { id });

  async function addBlocker(text: string): Promise<boolean> {
    const digits = text.replace("#", "");
    const [row] = db.find(BY_NUMBER, { number: Number(digits) });
    if (row) return save({ kind: "block", id, blocker: row.values.id });
    report(`There is no issue #${digits}.`);
    return false;
  }
  const remover = (name: string, edit: Edit) => (
    <button className="remove" aria-label={`Remove ${name}`} onClick={() => save(edit)}>
      ×
    </button>
  );
  const relative = ({ issue: other, direct }: RowOf<typeof BLOCKERS, typeof schema>["values"]) => (
    <button onClick={() => go({ issue: other.id })}>
      <span className="id">#{other.number}</span>
      <span className="title">{other.title}</span>
      <span className="tags quiet">{!direct && "indirectly"}</span>
      <span className={`status ${other.status}`}>{other.status}</span>
    </button>
  );

  return (
    <>
      <SavedText issue={issue} field="title" />
      <SavedText issue={issue} field="notes" />

      <h3>Labels</h3>
      <div className="labels">
        {issue.labels.map((label) => (
          <span key={label} className="label">
            {label}
            {remover(label, { kind: "unlabel", id, label })}
          </span>
        ))}
      </div>
      <EntryForm name="New label" onEnter={(label) => save({ kind: "label", id, label })} />

      <h3>Blocked by</h3>
      <ul className="issues" aria-label="Blocked by">
        {blockers.map(({ values }) => (
          <li key={values.issue.id}>
            {relative(values)}
            {values.direct && remover(`#${values.issue.number}`, { kind: "unblock", id, blocker: values.issue.id })}
          </li>
        ))}
      </ul>
      <EntryForm name="Number of a blocker" pattern="\s*#?\d{1,15}\s*" onEnter={addBlocker} />

      {waiting.length > 0 && <h3>Blocks</h3>}
      <ul className="issues" aria-label="Blocks">
        {waiting.map(({ values }) => (
          <li key={values.issue.id}>{relative(values)}</li>
        ))}
      </ul>
    </>
  );
}
