import { ask } from "../../engine/client";
import { useService } from "../state/use-service";

/** The feed of commits, the newest first. */
export function Commits({ collection }: { collection: string }) {
  const { value: entries } = useService(() => ask("feed", collection), [collection]);
  return (
    <div className="scroll commits">
      <ol aria-live="polite">
        {entries?.map(({ version, action, subject, before, after }) => (
          <li key={version}>
            <b>{action}</b> <span className="key">{subject}</span>
            <div>
              {before && <del>{before}</del>} {after && <ins>{after}</ins>}
            </div>
          </li>
        ))}
      </ol>
      {entries?.length === 0 && <p className="empty">Each write is a commit, and shows here.</p>}
    </div>
  );
}
