import { ask } from "../../engine/client";
import type { Definition } from "../../engine/collection/definitions";
import type { Fault } from "../../engine/protocol";
import { once } from "../controls/clicks";
import type { Notice } from "../controls/notice";

interface Props {
  collection: string;
  definitions: readonly Definition[];
  onEdit(text: string): void;
  onNotice(notice: Notice): void;
}

/** The views, rules, checks and parameters. */
export function Definitions({ collection, definitions, onEdit, onNotice }: Props) {
  const error = ({ reason }: Fault): void => onNotice({ text: reason });

  function drop({ kind, name, text, drop }: Definition): void {
    const undo = (): unknown => ask("run", collection, text).subscribe({ error });
    const complete = (): void => onNotice({ text: `The ${kind} ${name} is dropped.`, undo });
    ask("run", collection, drop!).subscribe({ complete, error });
  }

  return (
    <div className="scroll definitions">
      {definitions.map((each) => (
        <div key={`${each.kind} ${each.name}`} role="group" aria-label={`${each.kind} ${each.name}`}>
          <pre>{each.text}</pre>
          {/* A view's definitions add up, so the old ones must go first. Any other replaces its namesake. */}
          <button
            className="link"
            onClick={() => onEdit(each.kind === "view" ? `${each.drop}\n${each.text}` : each.text)}
          >
            Edit
          </button>
          {each.drop && (
            <button className="link" onClick={once(() => drop(each))}>
              Drop
            </button>
          )}
        </div>
      ))}
      {definitions.length === 0 && (
        <p className="empty">Run view, rule, check or param in the box. What it defines is kept, and shows here.</p>
      )}
    </div>
  );
}
