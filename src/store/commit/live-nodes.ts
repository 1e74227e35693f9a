import { identical } from "../../dag/equality";
import { departed } from "../../dag/graph/edits";
import { applyLinks, reversal } from "../../dag/graph/linking";
import { TermVertex } from "../../dag/graph/term-vertex";
import { termOf } from "../../dag/graph/to-term";
import type { EditHandler, Vertex } from "../../dag/graph/vertex";
import { follow, type Path } from "../../dag/path";
import type { Term } from "../../dag/term";
import { TermNode } from "../../dag/term-node";
import { missingKey } from "../arguments";
import { coveringPath, type Edit } from "./covering-path";

/** What live nodes need of their store. */
export interface Host {
  /** The current root. It does not call `settle`. */
  get(key: string): Term | undefined;
  /** Records a `set`. Afterwards `get` gives a term that is identical to `term`, but may be another object. */
  write(key: string, term: Term, path: Path): void;
  /** May first catch up with other processes, may fail to commit, and runs subscribers as it ends. */
  transact<T>(work: () => T): T;
  inTransaction(): boolean;
  /** Throws if the live nodes of this root show what a write must not build on. */
  expectEditable(key: string): void;
}

/** A root of the store, unfolded as far as its live nodes have walked. They hold on to it, and nothing else does. */
interface LiveRoot extends EditHandler {
  readonly key: string;
  top: TermVertex;
}

/** Edits that the store does not have yet, and the vertex that was the root before them. */
interface Batch {
  readonly top: TermVertex;
  readonly edits: Edit[];
}

/** The live nodes of a store. Each root is unfolded at most once, so a stored node has just one `TermNode`. */
export class LiveNodes {
  private readonly roots = new Map<string, WeakRef<LiveRoot>>();
  private readonly collected = new FinalizationRegistry<string>((key) => {
    if (!this.live(key)) this.roots.delete(key);
  });
  /** In a transaction every edit waits for the next read or the commit, so that it may leave a hole for a while. */
  private readonly waiting = new Map<LiveRoot, Batch>();
  private settling = false;

  constructor(private readonly host: Host) {}

  /** The live node at `path`. It sees the edits that wait, so it can reach a new node whose holes are still open. */
  node(key: string, path: Path): TermNode {
    // This comes first, since asking for a root may end the life of its nodes.
    const term = this.host.get(key);
    const root = this.live(key) ?? this.open(key, term);
    const vertex = lookUp(root.top, path);
    if (!vertex) {
      // The path leads nowhere. Either `settle` throws for a hole that an edit has left, or `follow` throws for the
      // path.
      this.settle();
      follow(this.host.get(key)!, path);
    }
    return vertex!.node as TermNode;
  }

  /** Writes the edits that wait. If they have left a hole it throws, and they go on waiting. */
  settle(): void {
    if (this.waiting.size === 0 || this.settling) return;
    this.settling = true;
    try {
      for (const [root, batch] of this.waiting) {
        this.write(root, batch);
        this.waiting.delete(root);
      }
    } finally {
      this.settling = false;
    }
  }

  isWaiting(key: string): boolean {
    return this.waiting.size > 0 && this.waiting.has(this.live(key)!);
  }

  /** Follows a `set` at each of `paths`, which has made the root `term`. The nodes that were there leave the store. */
  followSets(key: string, paths: readonly Path[], term: Term): void {
    const root = this.live(key);
    if (!root) return;
    for (const path of paths) {
      if (path.length === 0) return this.drop(key);
      const old = lookUp(root.top, path)!;
      applyLinks(old, old.redirections(TermNode.from(follow(term, path).terms[path.length]).vertex));
    }
    root.top.rebase(term);
  }

  /** Ends the life of a root's nodes, since it has changed in a way that they cannot follow. `refuse` throws for their edits. */
  drop(key: string, refuse?: () => never): void {
    const root = this.live(key);
    if (!root) return;
    this.roots.delete(key);
    this.waiting.delete(root);
    root.top.component.handler = refuse ? { edit: refuse } : "departed";
  }

  /** Forgets the edits that wait, and drops their roots. */
  abandon(): void {
    for (const { key } of this.waiting.keys()) this.drop(key);
  }

  private live(key: string): LiveRoot | undefined {
    return this.roots.get(key)?.deref();
  }

  private open(key: string, term: Term | undefined): LiveRoot {
    if (!term) throw missingKey(key);
    const root: LiveRoot = {
      key,
      top: TermNode.from(term).vertex,
      edit: (target, edit) => this.edit(root, target, edit),
    };
    this.collected.register(root, key);
    this.keep(root);
    return root;
  }

  private keep(root: LiveRoot): void {
    root.top.component.handler = root;
    this.roots.set(root.key, new WeakRef(root));
  }

  private edit(root: LiveRoot, target: Vertex, edit: Edit): void {
    this.host.expectEditable(root.key);
    if (!this.host.inTransaction()) return this.commit(root, target, edit);
    if (!this.waiting.has(root)) this.waiting.set(root, { top: root.top, edits: [] });
    this.waiting.get(root)!.edits.push(edit);
    apply(root, target, edit);
  }

  /** Makes one edit a commit of its own, or takes it back. */
  private commit(root: LiveRoot, target: Vertex, edit: Edit): void {
    const { key, top } = root;
    const before = top.source!;
    const unlink = reversal(target, edit);
    const takeBack = (): void => {
      unlink();
      root.top = top;
      top.rebase(before);
    };
    let written = false;
    try {
      this.host.transact(() => {
        // Catching up with other processes may just have dropped the root.
        if (target.component.handler !== root) throw departed();
        apply(root, target, edit);
        try {
          this.write(root, { top, edits: [edit] });
          written = true;
        } finally {
          if (!written) takeBack();
        }
      });
    } catch (error) {
      if (written) {
        // The commit failed. Its rollback has dropped the root, which lives on if the store is as it was.
        takeBack();
        const now = this.host.get(key);
        if (now && identical(now, before) && (this.live(key) ?? root) === root) this.keep(root);
        else top.component.handler = "departed";
      }
      throw error;
    }
  }

  private write({ key, top }: LiveRoot, batch: Batch): void {
    const term = termOf(top);
    this.host.write(key, term, top === batch.top ? coveringPath(this.host.get(key)!, top, batch.edits) : []);
    // Switch the live nodes to the store's interned terms, so that the next write again costs only what it changes.
    top.rebase(this.host.get(key)!);
  }
}

function apply(root: LiveRoot, target: Vertex, edit: Edit): void {
  applyLinks(target, edit);
  root.top = root.top.component.root as TermVertex;
}

/** The vertex at `path`, if there is one. */
function lookUp(top: TermVertex, path: Path): TermVertex | undefined {
  if (!Array.isArray(path)) return undefined;
  let vertex = top;
  for (const step of path as Path) {
    const node = vertex.node as TermNode;
    const index = typeof step === "string" ? node.indexOf(step) : step;
    const child = Number.isInteger(index) && index >= 0 ? vertex.child(index) : null;
    if (!(child instanceof TermVertex) || (typeof step === "string") !== (node.kind === "record")) return;
    vertex = child;
  }
  return vertex;
}
