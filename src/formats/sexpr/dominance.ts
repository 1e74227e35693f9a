/**
 * A node's place in the dominator tree of a rooted DAG: its dominator is the lowest node that lies on every path to it.
 * Take the nodes parents first; `settle` each, and then let its children be reached from it.
 */
export abstract class Dominance<Node extends Dominance<Node>> {
  dominator: Node | undefined = undefined;
  private level = 0;
  /** Some dominator further up, spaced as skew-binary numbers are, so that any level is a logarithmic climb away. */
  private shortcut: Node | undefined = undefined;

  settle(this: Node): void {
    const parent = this.dominator;
    this.level = parent ? parent.level + 1 : 0;
    const [near, far] = [parent?.shortcut, parent?.shortcut?.shortcut];
    this.shortcut = near && far && parent!.level - near.level === near.level - far.level ? far : parent;
  }

  reachFrom(parent: Node): void {
    let [low, high] = [parent, this.dominator ?? parent];
    if (low.level < high.level) [low, high] = [high, low];
    while (low.level > high.level) low = low.shortcut!.level >= high.level ? low.shortcut! : low.dominator!;
    while (low !== high) {
      if (low.shortcut === high.shortcut) [low, high] = [low.dominator!, high.dominator!];
      else [low, high] = [low.shortcut!, high.shortcut!];
    }
    this.dominator = low;
  }
}
