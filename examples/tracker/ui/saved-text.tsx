import { type ChangeEvent, useEffect, useEffectEvent, useState } from "react";
import type { Issue } from "../data/schema";
import { useBackend } from "./backend-context";
import { type Draft, findDraft, forgetDraft, keepDraft, newDraft, type TextField } from "./drafts";

const PAUSE_MS = 1000;

/**
 * A box for an issue's title or notes. What is typed is a draft until it is saved, which happens at a pause and on leaving
 * the box. If someone else changes the text meanwhile, the person is shown both, and chooses.
 */
export function SavedText({ issue, field }: { issue: Issue; field: TextField }) {
  const { db, save } = useBackend();
  const { id, [field]: stored } = issue;
  const [draft, setDraft] = useState(() => findDraft(id, field));
  /** What has become of the draft since its last keystroke. */
  const [stage, setStage] = useState<"typed" | "sent" | "failed">("typed");
  const isOvertaken = draft !== undefined && draft.text !== stored && !draft.replaces.includes(stored);
  const isBlankTitle = field === "title" && draft?.text.trim() === "";

  function keep(next: Draft): void {
    keepDraft(next);
    setDraft(next);
  }

  function forget(done: Draft): void {
    forgetDraft(done);
    setDraft((now) => (now?.key === done.key && now.revision === done.revision ? undefined : now));
  }

  async function send(sent: Draft): Promise<void> {
    keep({ ...sent, replaces: [...new Set([...sent.replaces, stored, sent.text])] });
    setStage("sent");
    if (await save({ kind: field, id, from: stored, to: sent.text })) forget(sent);
    else setStage((now) => (now === "sent" ? "failed" : now));
  }

  function sendIfDue(): void {
    if (draft && stage === "typed" && !isOvertaken && !isBlankTitle) send(draft);
  }

  function leave(): void {
    if (isBlankTitle) forget(draft!);
    else if (db.collection("Issue").has(id)) sendIfDue();
  }

  const onPause = useEffectEvent(sendIfDue);
  useEffect(() => {
    const timer = setTimeout(() => onPause(), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft?.text]);
  const onClose = useEffectEvent(leave);
  useEffect(() => () => onClose(), []);

  const name = field === "title" ? "Title" : "Notes";
  const props = {
    "aria-label": name,
    placeholder: name,
    value: draft?.text ?? stored,
    onBlur: leave,
    onChange({ target }: ChangeEvent<{ value: string }>) {
      const last = draft ?? newDraft(id, field, stored);
      keep({ ...last, text: target.value, revision: last.revision + 1 });
      setStage("typed");
    },
  };
  return (
    <>
      {field === "notes" ? (
        <textarea rows={4} {...props} />
      ) : (
        <input {...props} onKeyDown={(event) => event.key === "Enter" && leave()} />
      )}
      {draft && (isOvertaken || stage === "failed") && (
        <div className="unsaved" role="group" aria-label={`Unsaved ${field}`} aria-live="polite">
          <p>{isOvertaken ? "Yours is not saved, since someone else has changed this to:" : "This is not saved."}</p>
          {isOvertaken && <blockquote>{stored || "(nothing)"}</blockquote>}
          <button disabled={isBlankTitle} onClick={() => send(draft)}>
            {isOvertaken ? "Keep mine" : "Try again"}
          </button>
          <button onClick={() => forget(draft)}>{isOvertaken ? "Take theirs" : "Discard"}</button>
        </div>
      )}
    </>
  );
}
