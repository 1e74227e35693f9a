import type { Path } from "livedag";
import { type ReactNode, type SyntheticEvent, useState } from "react";
import { ask } from "../../engine/client";
import type { Fault } from "../../engine/protocol";
import { CodeInput } from "../controls/code-input";

/** A longer text would make the box slow, so such a node can only be replaced. */
const LONGEST = 5000;

interface Props {
  collection: string;
  root: string;
  path: Path;
  /** The node's text when the editor opened. */
  original: string;
  onClose(): void;
  children: ReactNode;
}

/** Replaces one node by the term that the user types. */
export function NodeEditor({ collection, root, path, original, onClose, children }: Props) {
  const tooLong = original.length > LONGEST;
  const [text, setText] = useState(tooLong ? "" : original);
  const [fault, setFault] = useState<Fault>();

  function save(event: SyntheticEvent): void {
    event.preventDefault();
    // Setting the same text would still part the node from those that it shares with the rest of the root.
    if (text === original) onClose();
    else ask("set", collection, root, path, text).subscribe({ complete: onClose, error: setFault });
  }

  return (
    <form className="bar editor" onSubmit={save} onKeyDown={(event) => event.key === "Escape" && onClose()}>
      <CodeInput
        aria-label="Node"
        placeholder={tooLong ? "Too long to show. Type what replaces it." : "A term"}
        autoFocus
        onFocus={(event) => event.target.select()}
        value={text}
        fault={fault}
        onChange={(text) => {
          setText(text);
          setFault(undefined);
        }}
      />
      <button className="primary">Set</button>
      {children}
      <button type="button" onClick={onClose}>
        Cancel
      </button>
    </form>
  );
}
