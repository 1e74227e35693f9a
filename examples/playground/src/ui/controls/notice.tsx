import { useEffect } from "react";

/** A line that shows for a moment, and may offer to take something back. */
export interface Notice {
  readonly text: string;
  readonly undo?: () => void;
}

const [PLAIN_MS, UNDO_MS] = [5000, 15_000];

export function Toast({ notice, onClose }: { notice: Notice | undefined; onClose(): void }) {
  useEffect(() => {
    const timer = setTimeout(onClose, notice?.undo ? UNDO_MS : PLAIN_MS);
    return () => clearTimeout(timer);
  }, [notice]);
  return (
    <div aria-live="polite">
      {notice && (
        <p className="toast">
          {notice.text}
          {notice.undo && <button onClick={() => (onClose(), notice.undo!())}>Bring it back</button>}
        </p>
      )}
    </div>
  );
}
