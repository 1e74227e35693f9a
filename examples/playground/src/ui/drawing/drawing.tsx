import { useRef, useState } from "react";
import { ask } from "../../engine/client";
import type { Choice, Picture } from "../../engine/drawing/picture";
import type { DrawnNode } from "../../engine/drawing/tree";
import type { Fault } from "../../engine/protocol";
import { once } from "../controls/clicks";
import { slotColours } from "../controls/slot-colours";
import { NetworkGraph } from "./network";
import { NodeEditor } from "./node-editor";
import { TermGraph } from "./tree";

interface Props {
  collection: string;
  picture: Picture | undefined;
  query: string;
  zoomed: boolean;
  onZoom(zoom: Choice["zoom"]): void;
  /** Keeps this root in view, or the one with `key`, even if its match goes. It is called before an edit. */
  onHold(key?: string): void;
  /** Puts a text into the box, and runs it. */
  onAsk(text: string): void;
  onDelete(key: string): void;
  onFault(fault: Fault): void;
}

/** Stands in for a root that has just been deleted. If the next root did, a second click would delete that too. */
export function Deleted({ root }: { root: string }) {
  return (
    <section className="panel drawing" aria-label="Drawing">
      <p className="empty" role="status">
        {root} is deleted. Undo brings it back.
      </p>
    </section>
  );
}

/** The chosen root, where a click on a node edits it; or the graph that it is an edge of. */
export function Drawing({ collection, picture, query, zoomed, onZoom, onHold, onAsk, onDelete, onFault }: Props) {
  const panel = useRef<HTMLElement>(null);
  const [opened, setOpened] = useState<{ view: string; id: number; text: string }>();
  const [asTerm, setAsTerm] = useState(false);
  if (!picture) {
    return (
      <section className="panel drawing" aria-label="Drawing">
        <p className="empty">The chosen root is drawn here.</p>
      </section>
    );
  }

  const { key, top, nodes, questions } = picture;
  const network = asTerm ? undefined : picture.network;
  // An editor belongs to one drawing of one version: in any other, its path might lead to another node.
  const view = JSON.stringify([key, picture.version, top, nodes.map(({ path }) => path)]);
  const editing = !network && opened?.view === view ? nodes[opened.id] : undefined;
  const pathOf = (node: DrawnNode) => [...top, ...node.path];

  function edit(node: DrawnNode): void {
    onHold();
    ask("text", collection, key, pathOf(node)).subscribe({
      next: (text) => setOpened({ view, id: nodes.indexOf(node), text }),
      error: onFault,
    });
  }

  function close(): void {
    setOpened(undefined);
    panel.current?.querySelector<SVGElement>('.node[tabindex="0"]')?.focus();
  }

  return (
    <section className="panel drawing" aria-label="Drawing" ref={panel}>
      <header>
        <h2 className="key">{key}</h2>
        {picture.network && (
          <div className="tabs" role="group" aria-label="Draw">
            <button aria-pressed={!asTerm} onClick={() => setAsTerm(false)}>
              Its graph
            </button>
            <button aria-pressed={asTerm} onClick={() => setAsTerm(true)}>
              Its term
            </button>
          </div>
        )}
        {network?.paths && <button onClick={() => onAsk(network.paths!)}>Paths from here</button>}
        {questions && !network && (
          <>
            <button onClick={() => onAsk(questions.like)}>Like this one</button>
            <button onClick={() => onAsk(questions.simplest)}>Simplest form</button>
          </>
        )}
        <button onClick={once(() => onDelete(key))}>Delete</button>
      </header>
      <code className="source">{picture.text}</code>
      {picture.why && <p className="why">{picture.why}</p>}
      {network ? (
        <NetworkGraph
          network={network}
          chosen={key}
          match={picture.match}
          colourOf={slotColours(query)}
          onChoose={onHold}
        />
      ) : (
        <TermGraph picture={picture} colourOf={slotColours(query)} editing={editing} onEdit={edit} />
      )}
      {editing ? (
        <NodeEditor
          key={opened!.id}
          collection={collection}
          root={key}
          path={pathOf(editing)}
          original={opened!.text}
          onClose={close}
        >
          {editing.more && (
            <button
              type="button"
              onClick={() => {
                close();
                onZoom({ path: pathOf(editing), skip: editing.more!.skip });
              }}
            >
              Unfold
            </button>
          )}
        </NodeEditor>
      ) : (
        <footer className="legend">
          <span className="in-match">match</span>
          <span className="slot slot-0">slot</span>
          {!network && <span className="shared">shared</span>}
          <p>
            {!network
              ? "Click a node to edit it."
              : network.total > network.edges.length
                ? `${network.edges.length} of ${network.total.toLocaleString("en")} edges`
                : "Click an edge to choose its root."}
          </p>
          {!network && top.length > 0 && (
            <button className="link" onClick={() => onZoom({ path: [], skip: 0 })}>
              To the root
            </button>
          )}
          {!network && zoomed && (
            <button className="link" onClick={() => onZoom(undefined)}>
              Reset view
            </button>
          )}
        </footer>
      )}
    </section>
  );
}
