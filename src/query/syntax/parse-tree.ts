/** A node of Ohm's parse tree, as far as the readers use it. */
export interface Node {
  /** The name of the rule that has matched. */
  readonly ctorName: string;
  readonly sourceString: string;
  readonly source: { readonly startIdx: number };
  readonly children: Node[];
  readonly numChildren: number;
  child(index: number): Node;
  /** Whether the node stands for a `*`, `+` or `?`, with a child for each repetition. */
  isIteration(): boolean;
}

/** Gives the tree of `text` by a rule of the grammar, or else the furthest offset at which a part has failed to match. */
export type TreeParser = (text: string, rule: string) => Node | number;
