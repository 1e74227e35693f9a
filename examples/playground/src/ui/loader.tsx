import { useEffect, useEffectEvent, useRef, useState } from "react";
import { fromEvent, merge } from "rxjs";
import { ask } from "../engine/client";
import type { Dropped, Loaded, LoadOptions } from "../engine/loading";
import type { Fault } from "../engine/protocol";
import { OWN } from "../samples";
import { asDropped, droppedFiles } from "./dropped-files";
import { NOTATION_NAMES, NotationPicker } from "./notation-picker";
import { asPasted, PasteDialog } from "./paste";
import { Progress } from "./progress";

type State = { percent: number } | { fault: Fault; files: readonly Dropped[]; options: LoadOptions };

const count = (n: number, noun: string): string => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

function report({ roots, badRoots, otherFiles, detected }: Loaded): string {
  const names = detected.map((notation) => NOTATION_NAMES[notation]).join(" and ");
  const left = [
    badRoots && count(badRoots, "bad root"),
    otherFiles && `${count(otherFiles, "file")} of no known format`,
  ];
  return `Loaded ${count(roots, "root")}${names && `, read as ${names}`}.${badRoots || otherFiles ? ` Left out ${left.filter(Boolean).join(" and ")}.` : ""}`;
}

/** Loads the files that are dropped on the page, pasted, or picked with its button, and shows how that goes. */
export function Loader({ onLoaded, onNotice }: { onLoaded(): void; onNotice(text: string): void }) {
  const picker = useRef<HTMLInputElement>(null);
  const [state, setState] = useState<State>();
  const [dragging, setDragging] = useState(false);

  const [pasting, setPasting] = useState(false);
  const [notation, setNotation] = useState("");

  function load(files: readonly Dropped[], options: LoadOptions = { notation }): void {
    setPasting(false);
    setState({ percent: 0 });
    ask("load", OWN, files, options).subscribe({
      next(news) {
        if (typeof news === "number") return setState({ percent: news });
        setState(undefined);
        onLoaded();
        onNotice(report(news));
      },
      error(fault: Fault) {
        setState(fault.code === "interrupted" ? undefined : { fault, files, options });
        if (fault.code === "interrupted") onNotice("Stopped. Nothing was loaded.");
      },
    });
  }

  const drag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDragging(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
    if (event.type !== "drop") return;
    droppedFiles(event.dataTransfer).then(
      (files) => load(files),
      (error) => onNotice(`The files could not be read: ${error}`),
    );
  });
  useEffect(() => {
    const events$ = merge(...["dragover", "dragleave", "drop"].map((type) => fromEvent<DragEvent>(window, type)));
    const subscription = events$.subscribe((event) => drag(event));
    return () => subscription.unsubscribe();
  }, []);

  const paste = useEffectEvent(({ target, clipboardData }: ClipboardEvent) => {
    if (!clipboardData || (target as Element).closest("input, textarea, dialog")) return;
    const text = clipboardData.getData("text/plain");
    if (clipboardData.files.length > 0) load([...clipboardData.files].map(asDropped));
    else if (text.trim() !== "") load([asPasted(text)]);
  });
  useEffect(() => {
    const subscription = fromEvent<ClipboardEvent>(window, "paste").subscribe((event) => paste(event));
    return () => subscription.unsubscribe();
  }, []);

  return (
    <>
      <NotationPicker value={notation} onChange={({ target }) => setNotation(target.value)} />
      <button onClick={() => setPasting(true)}>Paste</button>
      <button onClick={() => picker.current!.click()}>Open or drop a file</button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files?.length) load([...target.files].map(asDropped));
          target.value = "";
        }}
      />
      {pasting && (
        <PasteDialog
          notation={notation}
          onNotation={setNotation}
          onPaste={(text) => load([asPasted(text)])}
          onClose={() => setPasting(false)}
        />
      )}
      {dragging && <div className="drop">Drop to load</div>}
      {state && "percent" in state && <Progress label="Loading" percent={state.percent} />}
      {state && "fault" in state && (
        <Refusal
          fault={state.fault}
          onRetry={(options) => load(state.files, { ...state.options, ...options })}
          options={state.options}
          onClose={() => setState(undefined)}
        />
      )}
    </>
  );
}

interface RefusalProps {
  fault: Fault;
  options: LoadOptions;
  onRetry(options: LoadOptions): void;
  onClose(): void;
}

/** Why a load failed, and the ways to go on. */
function Refusal({ fault, options, onRetry, onClose }: RefusalProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-label="Nothing was loaded" onClose={onClose}>
      <h2>Nothing was loaded</h2>
      <pre>{fault.message}</pre>
      <form action={(form) => onRetry(form.has("column") ? { column: String(form.get("column")) } : { skipBad: true })}>
        {fault.code === "bad-column" ? (
          <>
            <input name="column" aria-label="Column" placeholder="The column of the formulas" required />
            <button className="primary">Load</button>
          </>
        ) : (
          fault.at && !options.skipBad && <button>Load the good roots</button>
        )}
        {fault.at && (
          <NotationPicker
            value={options.notation ?? ""}
            onChange={({ target }) => onRetry({ notation: target.value })}
          />
        )}
        <button type="button" onClick={onClose}>
          Close
        </button>
      </form>
    </dialog>
  );
}
