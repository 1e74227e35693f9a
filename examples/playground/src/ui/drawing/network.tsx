import { useEffect, useRef } from "react";
import type { Network } from "../../engine/drawing/network";
import { centreOn, Sheet } from "./sheet";

interface Props {
  network: Network;
  /** The key of the chosen root. */
  chosen: string;
  /** What is marked. When it changes, the drawing scrolls there. */
  match: string | undefined;
  colourOf(slot: string): string;
  onChoose(key: string): void;
}

/** A graph of stored edges. A click on an edge chooses its root. */
export function NetworkGraph({ network, chosen, match, colourOf, onChoose }: Props) {
  const { nodes, edges } = network;
  const pane = useRef<HTMLDivElement>(null);
  useEffect(() => centreOn(pane.current!), [match]);
  return (
    <Sheet ref={pane} label="Graph" size={network}>
      {["arrow", "arrow-in-match"].map((id) => (
        <marker
          key={id}
          id={id}
          viewBox="0 0 10 10"
          refX={9}
          refY={5}
          markerWidth={9}
          markerHeight={9}
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0,1L10,5L0,9z" />
        </marker>
      ))}
      {edges.map(({ key, name, inMatch, d, label, x, y }, id) => (
        <g
          key={id}
          className="stored-edge"
          aria-label={name}
          aria-current={key === chosen}
          onClick={() => onChoose(key)}
        >
          <title>{key}</title>
          <path className="halo" d={d} />
          <path
            className={inMatch ? "edge in-match" : "edge"}
            d={d}
            markerEnd={`url(#arrow${inMatch ? "-in-match" : ""})`}
          />
          {label && <text className="field" {...{ x, y, children: label }} />}
        </g>
      ))}
      {nodes.map(({ x, y, width, height, label, tags, inMatch }, id) => (
        <g
          key={id}
          className={`node ${tags.length > 0 ? colourOf(tags[0]) : inMatch ? "in-match" : ""}`}
          transform={`translate(${x} ${y})`}
        >
          <rect x={-width / 2} y={-height / 2} width={width} height={height} rx={9} />
          {tags.length > 0 && (
            <text className="tag above" y={-height / 2 - 9}>
              {tags.map((slot) => `?${slot} `)}
            </text>
          )}
          <text>{label}</text>
        </g>
      ))}
    </Sheet>
  );
}
