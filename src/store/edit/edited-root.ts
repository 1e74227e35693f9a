import type { Path } from "../../dag/path";
import type { Term } from "../../dag/term";

/** A root after an edit. */
export interface EditedRoot {
  readonly root: Term;
  /** Where nodes have been replaced; none lies below another. A shared node has one of its paths here. */
  readonly paths: readonly Path[];
  /** Whether what left or came may share nodes with what stayed. Live nodes cannot follow that. */
  readonly touchesSharing: boolean;
}
