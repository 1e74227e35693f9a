import { useEffect, useEffectEvent, useRef, useState } from "react";
import { fromEvent, merge } from "rxjs";
import type { Dropped } from "../../engine/loading/reading";
import type { Notice } from "../controls/notice";
import { useStored } from "../state/use-stored";
import { asDropped, droppedFiles } from "./dropped-files";
import { LoadDialog } from "./load-dialog";

/** Takes the files that are dropped on the page, pasted, or picked with its button, and opens the dialog that loads them. */
export function Loader({ onLoaded, onNotice }: { onLoaded(): void; onNotice(notice: Notice): void }) {
  const picker = useRef<HTMLInputElement>(null);
  const [open, setOpen] = useState<{ id: number; files?: readonly Dropped[] }>();
  const [dragging, setDragging] = useState(false);
  // Pasted text stays until it has been loaded, also if the dialog is closed.
  const [text, setText] = useStored("pasted", "");
  const start = (files?: readonly Dropped[]): void => setOpen((last) => ({ id: (last?.id ?? 0) + 1, files }));

  const drag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDragging(event.type === "dragleave" ? event.relatedTarget !== null : event.type !== "drop");
    if (event.type !== "drop") return;
    droppedFiles(event.dataTransfer).then(start, (error) =>
      onNotice({ text: `The files could not be read: ${error}` }),
    );
  });
  const paste = useEffectEvent((event: ClipboardEvent) => {
    const { target, clipboardData } = event;
    if (!clipboardData || (target as Element).closest("input, textarea, dialog")) return;
    // Or the text would also go into the box that is about to open.
    event.preventDefault();
    // A spreadsheet copies its cells both as text and as a picture.
    const pasted = clipboardData.getData("text/plain");
    const files = [...clipboardData.files].filter(({ type }) => !type.startsWith("image/"));
    if (files.length > 0) start(files.map(asDropped));
    else if (pasted.trim() !== "") {
      setText(pasted);
      start();
    }
  });
  useEffect(() => {
    const drags$ = merge(
      ...["dragenter", "dragover", "dragleave", "drop"].map((type) => fromEvent<DragEvent>(window, type)),
    );
    const subscription = drags$.subscribe((event) => drag(event));
    subscription.add(fromEvent<ClipboardEvent>(window, "paste").subscribe((event) => paste(event)));
    return () => subscription.unsubscribe();
  }, []);

  return (
    <>
      <button onClick={() => start()}>Paste</button>
      <button title="Or drop a file or a folder on the page" onClick={() => picker.current!.click()}>
        Open
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files?.length) start([...target.files].map(asDropped));
          target.value = "";
        }}
      />
      {open && (
        <LoadDialog
          key={open.id}
          files={open.files}
          text={text}
          onText={setText}
          onLoaded={() => {
            if (!open.files) setText("");
            setOpen(undefined);
            onLoaded();
          }}
          onClose={() => setOpen(undefined)}
        />
      )}
      {/* It covers the page, since a drop on a row that has just been redrawn would be lost. */}
      {dragging && <div className="drop">Drop to load</div>}
    </>
  );
}
