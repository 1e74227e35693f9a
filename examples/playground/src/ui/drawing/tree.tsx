import { type KeyboardEvent, useEffect, useRef, useState } from "react";
import type { Picture } from "../../engine/drawing/picture";
import type { DrawnEdge, DrawnNode } from "../../engine/drawing/tree";
import { centreOn, Sheet } from "./sheet";

interface Props {
  picture: Picture;
  colourOf(slot: string): string;
  editing: DrawnNode | undefined;
  onEdit(node: DrawnNode): void;
}

/** The nodes and edges of a picture. It is one stop for Tab; the arrow keys walk it, and Enter edits. */
export function TermGraph({ picture, colourOf, editing, onEdit }: Props) {
  const { nodes, edges, key, match, top } = picture;
  const pane = useRef<HTMLDivElement>(null);
  const [visited, setVisited] = useState(0);
  const stop = visited < nodes.length ? visited : 0;
  const paintOf = ({ slot, inMatch }: DrawnNode | DrawnEdge): string =>
    slot !== undefined ? colourOf(slot) : inMatch ? "in-match" : "";

  useEffect(() => centreOn(pane.current!), [key, match, top.join()]);

  function walk(event: KeyboardEvent, id: number): void {
    const row = [...nodes.keys()].filter((i) => nodes[i].y === nodes[id].y).sort((a, b) => nodes[a].x - nodes[b].x);
    const targets: Record<string, number | undefined> = {
      ArrowUp: edges.find(({ to }) => to === id)?.from,
      ArrowDown: nodes[id].children[0],
      ArrowLeft: row[row.indexOf(id) - 1],
      ArrowRight: row[row.indexOf(id) + 1],
    };
    if (event.key === "Enter" || event.key === " ") onEdit(nodes[id]);
    else if (event.key in targets)
      pane.current!.querySelectorAll<SVGElement>(".node")[targets[event.key] ?? id].focus();
    else return;
    event.preventDefault();
  }

  return (
    <Sheet ref={pane} label="Nodes" size={picture}>
      {edges.map((edge, id) => (
        <path key={id} className={`edge ${paintOf(edge)}`} d={edge.d} />
      ))}
      {edges.map(({ label, x, y }, id) => label && <text key={id} className="field" {...{ x, y, children: label }} />)}
      {nodes.map((node, id) => {
        const { x, y, width, height, label, shared, more } = node;
        const tags = node.tags?.map((slot) => `?${slot}`).join(" ");
        return (
          <g
            key={id}
            className={["node", paintOf(node), more && "folded", node.missed && "missed", node === editing && "editing"]
              .filter(Boolean)
              .join(" ")}
            transform={`translate(${x} ${y})`}
            role="button"
            aria-label={[tags, label, shared && "shared"].filter(Boolean).join(" ")}
            tabIndex={id === stop ? 0 : -1}
            onFocus={() => setVisited(id)}
            onClick={() => onEdit(node)}
            onKeyDown={(event) => walk(event, id)}
          >
            {shared && (
              <rect
                className="ring"
                x={-width / 2 - 3}
                y={-height / 2 - 3}
                width={width + 6}
                height={height + 6}
                rx={12}
              />
            )}
            <rect x={-width / 2} y={-height / 2} width={width} height={height} rx={9} />
            <text>
              {tags && <tspan className="tag">{tags} </tspan>}
              {label}
            </text>
          </g>
        );
      })}
    </Sheet>
  );
}
