/** The part of Ohm's concrete syntax tree that the readers use. */
export interface Node {
  /** The rule's name, `_iter` for a column of a repetition, or `_terminal`. */
  readonly ctorName: string;
  readonly children: Node[];
  readonly source: { readonly startIdx: number };
  readonly sourceString: string;
  readonly numChildren: number;
  isIteration(): boolean;
  child(index: number): Node;
}

/** The tree of a text under a rule of the grammar, or else the offset at which the text goes wrong. */
export type Parse = (text: string, rule: string) => Node | number;
