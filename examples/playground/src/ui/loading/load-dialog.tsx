import { useEffect, useMemo, useState } from "react";
import { ask, stop } from "../../engine/client";
import type { Preview } from "../../engine/loading/preview";
import type { Dropped, LoadOptions } from "../../engine/loading/reading";
import type { Fault } from "../../engine/protocol";
import { OWN } from "../../samples";
import { Modal } from "../controls/modal";
import { FaultText } from "../results/fault-text";
import { Typeset } from "../controls/typeset";
import { useService } from "../state/use-service";
import { LoadChoices } from "./load-choices";
import { asPasted } from "./pasted";

const PLACEHOLDER = String.raw`A table, JSON, a LaTeX document, or a formula on each line:

\frac{-b + \sqrt{b^2 - 4ac}}{2a}
\sin^2 x + \cos^2 x = 1`;

const counted = (n: number, noun: string): string => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

interface Props {
  /** Without files, it loads `text`. */
  files: readonly Dropped[] | undefined;
  text: string;
  onText(text: string): void;
  onLoaded(): void;
  onClose(): void;
}

/** Asks how to read files or pasted text, shows what that gives, and loads it. It stays open until a load succeeds. */
export function LoadDialog({ files: dropped, text, onText, onLoaded, onClose }: Props) {
  const [options, setOptions] = useState<LoadOptions>({});
  const [name, setName] = useState("");
  const [percent, setPercent] = useState<number>();
  const [failure, setFailure] = useState<Fault>();
  const files = useMemo(
    () => dropped ?? (name.trim() && text.trim() ? [asPasted(name.trim(), text)] : undefined),
    [dropped, name, text],
  );
  const { value, fault, pending } = useService(
    () => files && ask("previewLoad", OWN, files, options),
    [files, options],
  );
  const preview = files && !fault ? value : undefined;

  useEffect(() => {
    const subscription = dropped ? undefined : ask("freeName", OWN).subscribe({ next: setName, error: setFailure });
    return () => subscription?.unsubscribe();
  }, []);
  useEffect(() => setFailure(undefined), [files, options]);

  // A bad root may also lie beyond what the preview has read.
  const hasBad = !preview?.script && ((preview?.bad.length ?? 0) > 0 || failure?.offset !== undefined);
  const isHopeless = !preview || (preview.count === 0 && (hasBad || preview.fault !== undefined));
  const loading = percent !== undefined;

  function load(): void {
    setPercent(0);
    setFailure(undefined);
    ask("load", OWN, files!, { ...options, skipBad: hasBad }).subscribe({
      next: setPercent,
      complete: onLoaded,
      error(fault: Fault) {
        setPercent(undefined);
        setFailure(fault.code === "interrupted" ? { ...fault, message: "Stopped." } : fault);
      },
    });
  }

  const title = !dropped ? "Paste" : `Load ${dropped.length === 1 ? dropped[0].path : counted(dropped.length, "file")}`;
  return (
    <Modal title={title} className="load" onClose={() => (loading && stop(), onClose())}>
      <form onSubmit={(event) => (event.preventDefault(), load())}>
        <fieldset className="scroll" disabled={loading} aria-busy={files !== undefined && pending}>
          {!dropped && (
            <textarea
              ref={(element) => element?.setAttribute("autofocus", "")}
              aria-label="Text"
              rows={5}
              placeholder={PLACEHOLDER}
              spellCheck={false}
              value={text}
              onChange={({ target }) => onText(target.value)}
            />
          )}
          <LoadChoices preview={value} options={options} onChange={setOptions}>
            {!dropped && (
              <label>
                Name <input value={name} required onChange={({ target }) => setName(target.value)} />
              </label>
            )}
          </LoadChoices>
          {fault && <FaultText fault={fault} level="error" />}
          {preview && <Sample preview={preview} />}
          {failure && <FaultText fault={failure} level="error" />}
        </fieldset>
        <div className="buttons">
          {loading ? (
            <>
              <progress aria-label="Loading" max={100} value={percent} />
              <button type="button" onClick={(event) => (event.preventDefault(), stop())}>
                Stop
              </button>
            </>
          ) : (
            <>
              <p className="note" role="status">
                {failure ? !preview?.script && "Nothing was loaded." : preview && outlook(preview)}
              </p>
              <button className="primary" disabled={isHopeless || pending}>
                {preview?.script !== undefined ? "Run" : hasBad ? "Load the good roots" : "Load"}
              </button>
            </>
          )}
        </div>
      </form>
    </Modal>
  );
}

function outlook({ script, count, replaces }: Preview): string {
  if (script !== undefined) return `This is a script. It runs in “${OWN}”.`;
  const what = count === undefined ? "These are the first roots" : counted(count, "root");
  return `${what} for “${OWN}”${replaces > 0 ? `, in place of ${counted(replaces, "root")} of the same name` : ""}.`;
}

function Sample({ preview: { script, first, bad, warnings, fault } }: { preview: Preview }) {
  return (
    <>
      {script !== undefined && <pre className="sample">{script}</pre>}
      {first.length > 0 && (
        <ul className="sample" aria-label="The first roots">
          {first.map((root) => (
            <li key={root.key}>
              <span className="key">{root.key}</span>
              <Typeset term={root} />
            </li>
          ))}
        </ul>
      )}
      {[...(fault ? [fault] : []), ...bad].map((each, i) => (
        <FaultText key={i} fault={each} level="error" />
      ))}
      {warnings.map((each, i) => (
        <FaultText key={i} fault={each} level="warning" />
      ))}
    </>
  );
}
