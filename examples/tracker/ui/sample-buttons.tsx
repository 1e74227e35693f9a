import { useRef, useState } from "react";
import type { Edit } from "../data/edits";
import { MOST_SAMPLES } from "../data/samples";
import { newId } from "../data/schema";
import { useBackend } from "./backend-context";

const adding = (count: number): Edit => ({ kind: "add samples", batch: newId(), count });
const removing = (count: number): Edit => ({ kind: "remove samples", count });

/** Adds made-up issues, and removes those that nobody has edited. It goes batch by batch, so the page stays in use. */
export function SampleButtons({ samples }: { samples: number }) {
  const { save } = useBackend();
  const [progress, setProgress] = useState<{ done: number; total: number }>();
  const isStopped = useRef(false);

  async function run(total: number, editOf: (count: number) => Edit): Promise<void> {
    isStopped.current = false;
    for (let done = 0; done < total && !isStopped.current; done += MOST_SAMPLES) {
      setProgress({ done, total });
      if (!(await save(editOf(Math.min(MOST_SAMPLES, total - done))))) break;
    }
    setProgress(undefined);
  }

  const button = (verb: string, total: number, editOf: (count: number) => Edit) => (
    <button disabled={progress !== undefined} onClick={() => run(total, editOf)}>
      {verb} {total.toLocaleString("en")} {total === 1 ? "sample" : "samples"}
    </button>
  );

  return (
    // The second click of a double click is dropped, whichever button has come under the pointer by then.
    <footer onClickCapture={(event) => event.detail > 1 && event.stopPropagation()}>
      {progress ? (
        <p className="progress">
          <progress aria-label="Samples" value={progress.done} max={progress.total} />
          <button onClick={() => (isStopped.current = true)}>Stop</button>
        </p>
      ) : (
        samples > 0 && button("Remove", samples, removing)
      )}
      {button("Add", 50, adding)}
      {button("Add", 100_000, adding)}
    </footer>
  );
}
