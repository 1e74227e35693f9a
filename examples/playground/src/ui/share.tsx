import { useState } from "react";
import { map } from "rxjs";
import { ask } from "../engine/client";
import { linkTo } from "./link";
import { Modal } from "./controls/modal";
import { useService } from "./state/use-service";

/** The link to the box's text and the collection, and what it holds. */
export function Share({ collection, text, onClose }: { collection: string; text: string; onClose(): void }) {
  const { value, fault } = useService(() => ask("pack", collection).pipe(map((data) => ({ value: { data } }))), []);
  const [copied, setCopied] = useState<boolean>();
  const link = value && linkTo(collection, text, value.data);

  async function copy(): Promise<void> {
    // A page that is not served securely has no clipboard, and the browser may refuse it to any.
    setCopied(
      (await navigator.clipboard?.writeText(link!).then(
        () => true,
        () => false,
      )) ?? false,
    );
  }

  return (
    <Modal title="Share" onClose={onClose}>
      {fault && <p className="fault">{fault.reason}</p>}
      {value && (
        <>
          <p className="note">
            {value.data
              ? "The link holds the query, with this collection's roots and definitions. Whoever opens it gets a copy."
              : "This collection is too large for a link, so the link holds only the query. “Download all” gives a file to send with it."}
          </p>
          <div className="buttons">
            <input aria-label="Link" readOnly value={link} onFocus={({ target }) => target.select()} />
            <button className="primary" onClick={copy}>
              {copied ? "Copied" : "Copy"}
            </button>
          </div>
          {copied === false && <p className="fault">The browser has refused. Select the link, and copy it by hand.</p>}
        </>
      )}
    </Modal>
  );
}
