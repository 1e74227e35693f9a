import type { Fault } from "../../engine/protocol";

/** An error or a warning, with the line that it is about and its hint. */
export function FaultText({ fault: { message, hint }, level }: { fault: Fault; level: "warning" | "error" }) {
  // The page has one box, so its name and the place in it would say nothing.
  const [reason, ...place] = message.replace(/^(?:box|<\w+>):\d+:\d+: /, "").split("\n");
  return (
    <div className={`located ${level}`}>
      <p>
        {reason} {hint && <span>Hint: {hint}</span>}
      </p>
      {place.length > 0 && <pre>{place.join("\n")}</pre>}
    </div>
  );
}
