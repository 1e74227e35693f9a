import { stop } from "../../engine/client";

/** A write that is running, and the button that stops it. */
export function Progress({ label, percent }: { label: string; percent?: number }) {
  return (
    <div className="toast">
      {label} <progress aria-label={label} max={100} value={percent} />
      <button onClick={stop}>Stop</button>
    </div>
  );
}
