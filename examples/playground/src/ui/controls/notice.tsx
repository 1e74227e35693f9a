import { useEffect } from "react";

/** A line that shows for a moment, and may offer to take something back. */
export interface Notice {
  readonly text: string;
  readonly undo?: () => void;
}

const [PLAIN_MS, UNDO_MS] = [5000, 15_000];

/** `onClose` is told which notice has had its time, since a timer may still fire just after the next notice has come. */
export function Toast({ notice, onClose }: { notice: Notice | undefined; onClose(ended: Notice): void }) {
  useEffect(() => {
    if (!notice) return;
    const timer = setTimeout(() => onClose(notice), notice.undo ? UNDO_MS : PLAIN_MS);
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    <div aria-live="polite">
      {notice && (
        <p className="toast">
          {notice.text}
          {notice.undo && <button onClick={() => (onClose(notice), notice.undo!())}>Bring it back</button>}
        </p>
      )}
    </div>
  );
}
