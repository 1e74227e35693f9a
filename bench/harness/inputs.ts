/** What the parts work on. */
export interface Inputs {
  /** One formula a line. */
  readonly corpusFile: string;
  /** A rule set, or a folder of them. */
  readonly rulesPath: string;
  /** A folder of graphs. Without it, they are generated. */
  readonly graphsPath: string | undefined;
  /** A built checkout of an earlier release, as a baseline. */
  readonly releasePath: string | undefined;
  /**
   * Leaves out the peers that have processes of their own. One that takes turns with livedag in its process still runs,
   * so that livedag is measured under the same conditions either way.
   */
  readonly alone: boolean;
}
