import { replaceAt } from "../../../src/dag/path";
import { parse } from "../../../src/dag/text/reader";
import { TermNode } from "../../../src/dag/term-node";
import { LiveNodes, type Host } from "../../../src/store/commit/live-nodes";
import { at } from "../../dag/gate";
import { refusal } from "../../refusal";

// What a store in memory never does: fail to commit, or catch up with another process.

class Disk implements Host {
  readonly liveNodes = new LiveNodes(this);
  full = false;
  catchUp = () => {};

  constructor(public root) {}

  get = () => this.root;
  inTransaction = () => false;
  expectEditable = () => {};

  write(_, term) {
    this.root = parse(String(term));
  }

  transact(work) {
    this.catchUp();
    const { root } = this;
    const result = work();
    if (!this.full) return result;
    this.root = root;
    this.liveNodes.abandon();
    this.liveNodes.drop("k");
    throw new Error("disk full");
  }
}

const TEXT = "let s1 = g(a) in f(h(s1), s1)";

test.each<[string, (root, extra) => void]>([
  ["embed", (root, extra) => root.embed(extra, 0)],
  ["substitute", (root, extra) => at(root, 1).substitute(extra)],
  ["cutoff", (root) => root.cutoff()],
  ["insertNodeCopy", (root, extra) => at(root, 1).insertNodeCopy(extra, 0)],
  ["insertNodeCopy on the root", (root, extra) => root.insertNodeCopy(extra, 0)],
])("%s is taken back if its commit fails, and can be tried again", (_, edit) => {
  const disk = new Disk(parse(TEXT));
  const [root, extra, plain] = [disk.liveNodes.node("k", []), TermNode.from("k(x)"), TermNode.from(TEXT)];
  const nodes = [...root];
  disk.full = true;
  expect(() => edit(root, extra)).toThrow("disk full");
  expect([String(root), root.isRoot(), extra.isRoot()]).toEqual([TEXT, true, true]);
  expect([...disk.liveNodes.node("k", [])].every((node, i) => node === nodes[i] && node.getRoot() === root)).toBe(true);

  disk.full = false;
  edit(plain, extra.clone());
  edit(root, extra);
  expect(String(disk.root)).toBe(String(plain.getRoot()));
});

test("an edit is refused if catching up has changed its root", () => {
  const disk = new Disk(parse(TEXT));
  const root = disk.liveNodes.node("k", []);
  disk.catchUp = () => {
    disk.root = parse("theirs");
    disk.liveNodes.drop("k");
  };
  expect(refusal(() => root.cutoff()).code).toBe("stale-node");
  expect([String(root), String(disk.root), String(disk.liveNodes.node("k", []))]).toEqual([TEXT, "theirs", "theirs"]);
});

test("liveNodes come to stand on the host's own objects", () => {
  const disk = new Disk(parse(TEXT));
  const [root, shared] = [disk.liveNodes.node("k", []), disk.liveNodes.node("k", [1])];
  shared.embed(TermNode.from("b"), 0);
  expect(shared.toTerm()).toBe(disk.root.child(1));
  disk.root = replaceAt(disk.root, [0], parse("z"));
  disk.liveNodes.followSets("k", [[0]], disk.root);
  expect(root.toTerm()).toBe(disk.root);
  expect(String(at(root, 0))).toBe("z");
});
