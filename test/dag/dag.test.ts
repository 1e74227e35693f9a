import { DAG } from "../../src/dag/dag";
import { refusal } from "../refusal";
import { at, CLASSES, Gate, gates, nameOf, shape } from "./gate";

describe.each(CLASSES)("%s", (_, node) => {
  /** A pattern in which the leaves named by one capital letter are slots, with the holders by name. */
  function pattern(text) {
    const top = node(text);
    const holders: Record<string, DAG> = {};
    for (const leaf of [...top]) {
      if (/^[A-Z]$/.test(nameOf(leaf))) leaf.slot((holders[nameOf(leaf)] ??= node(nameOf(leaf))));
    }
    return Object.assign(top, { holders });
  }

  /** Checks that `edit` is refused with `code`, and leaves all of `dags` as they were. */
  function refuses(code, edit, ...dags: DAG[]) {
    const state = () => dags.map((dag) => [shape(dag), [...dag].map((part) => shape(part.getRoot()))]);
    const before = state();
    expect(refusal(edit).code).toBe(code);
    expect(state()).toEqual(before);
  }

  describe("reading", () => {
    test("getReference gives one object for a node, however it is reached", () => {
      const f = node("let s = g(b) in f(a, s, s)");
      expect(nameOf(f.getReference(0))).toBe("a");
      expect(f.getReference(0)).toBe(f.getReference(0));
      expect(f.getReference(1)).toBe(f.getReference(2));
      expect(at(node("f(a, a)"), 0)).not.toBe(at(node("f(a, a)"), 1));
    });

    test.each([-1, 2, 0.5, NaN, "0", undefined])("getReference refuses the index %p", (index) => {
      expect(refusal(() => node("f(a, b)").getReference(index as number)).code).toBe("bad-index");
    });

    test("maxIndex is the arity less one, whatever is null", () => {
      const f = node("f(a, b, c)");
      f.cutoff();
      expect([f.maxIndex(), node("a").maxIndex()]).toEqual([2, -1]);
    });

    test("firstIndex, nextIndex and lastIndex skip nulls, and end with -1", () => {
      const f = node("f(a, b, c, d, e)");
      for (const index of [0, 2, 4]) f.setReference(index, null);
      expect([f.firstIndex(), f.lastIndex()]).toEqual([1, 3]);
      expect([-5, -1, 0, 1, 2, 3, 4, 99].map((index) => f.nextIndex(index))).toEqual([1, 1, 1, 3, 3, -1, -1, -1]);
      f.cutoff();
      expect([f.firstIndex(), f.lastIndex(), node("a").firstIndex(), node("a").lastIndex()]).toEqual([-1, -1, -1, -1]);
      expect(refusal(() => f.nextIndex(0.5)).code).toBe("bad-index");
    });

    test("isLeaf, isRoot and getRoot", () => {
      const f = node("f(g(a))");
      expect([...f].map((part) => [part.isRoot(), part.isLeaf(), part.getRoot() === f])).toEqual([
        [true, false, true],
        [false, false, true],
        [false, true, true],
      ]);
    });

    test("aliasOf compares roots", () => {
      const f = node("f(a, b)");
      expect([at(f, 0).aliasOf(at(f, 1)), f.aliasOf(f), f.aliasOf(f.clone())]).toEqual([true, true, false]);
    });

    test("contains goes by identity, and includes the node itself", () => {
      const f = node("let s = k(a) in f(g(s), h(s), k(a))");
      const g = at(f, 0);
      expect([g, at(f, 1, 0), at(f, 1, 0, 0)].map((part) => g.contains(part))).toEqual([true, true, true]);
      expect([f, at(f, 1), at(f, 2), node("a")].map((part) => g.contains(part))).toEqual([false, false, false, false]);
    });

    test("coupled asks about edges from outside to nodes strictly below", () => {
      const f = node("let s = k(a), t = b in f(g(s), s, h(t, t))");
      expect([f, at(f, 0), at(f, 1), at(f, 2)].map((part) => part.coupled())).toEqual([true, false, true, true]);
    });

    test("iterator and for…of give each node once, in pre-order", () => {
      const f = node("let s = k(a) in f(g(b, s), s, c)");
      expect([...f.iterator()].map(nameOf).join(" ")).toBe("f g b k a c");
      expect([...at(f, 0)].map(nameOf).join(" ")).toBe("g b k a");
    });

    test("nodeEqual ignores children, and nodeCopy leaves them out", () => {
      const f = node("f(a, b)") as Gate;
      expect([f.nodeEqual(node("f(c, d)")), f.nodeEqual(node("g(a, b)"))]).toEqual([true, false]);
      expect([shape(f.nodeCopy()), f.nodeEqual(f.nodeCopy())]).toEqual(["f(_, _)", true]);
    });
  });

  describe("embed and setReference", () => {
    test("a root joins the DAG, and the old child becomes a DAG of its own", () => {
      const [f, h] = [node("f(g(a), b)"), node("h(z)")];
      const g = at(f, 0);
      f.embed(h, 0);
      expect(shape(f)).toBe("f(h(z), b)");
      expect([h.isRoot(), at(h, 0).getRoot() === f, g.isRoot(), at(g, 0).getRoot() === g]).toEqual([
        false,
        true,
        true,
        true,
      ]);
    });

    test("a node of the same DAG becomes shared", () => {
      const f = node("f(g(a), b)");
      f.embed(at(f, 0), 1);
      expect(shape(f)).toBe("f(#1=g(a), #1)");
    });

    test("a node may replace its own ancestor, or itself", () => {
      const f = node("f(g(h(a)))");
      f.embed(at(f, 0, 0), 0);
      f.embed(at(f, 0), 0);
      expect([shape(f), at(f, 0, 0).getRoot() === f]).toEqual(["f(h(a))", true]);
    });

    test("operands swap in two steps, even if they share", () => {
      const f = node("let s = a in f(g(s), h(s))");
      const [g, h] = [at(f, 0), at(f, 1)];
      f.embed(h, 0);
      f.embed(g, 1);
      expect(shape(f)).toBe("f(h(#1=a), g(#1))");
    });

    test("setReference also takes null", () => {
      const f = node("f(a, b)");
      f.setReference(0, at(f, 1));
      f.setReference(1, null);
      expect(shape(f)).toBe("f(b, _)");
    });

    test.each([
      ["embed", (parent, child, index) => parent.embed(child, index)],
      ["setReference", (parent, child, index) => parent.setReference(index, child)],
    ])("%s refuses", (_, embed) => {
      const [f, other] = [pattern("f(g(a), X)"), node("h(z)")];
      for (const index of [-1, 2, 0.5]) refuses("bad-index", () => embed(f, other, index), f, other);
      refuses("foreign-node", () => embed(f, at(other, 0), 0), f, other);
      refuses("slot", () => embed(at(f, 1), other, 0), f, other);
      refuses("slot", () => embed(f, at(f, 1), 0), f);
      refuses("cycle", () => embed(f, f, 0), f);
      refuses("cycle", () => embed(at(f, 0), f, 0), f);
      refuses("bad-holder", () => embed(f, f.holders.X, 0), f);
      refuses("bad-argument", () => embed(f, "z", 0), f);
      refuses("bad-argument", () => embed(f, undefined, 0), f);
    });

    test("embed refuses null", () => {
      const f = node("f(a)");
      refuses("bad-argument", () => f.embed(null!, 0), f);
    });
  });

  describe("embedCopy", () => {
    test("copies any node, an ancestor included, with its own sharing only", () => {
      const [f, other] = [node("f(a, b)"), node("let s = z in k(h(s, s), s)")];
      f.embedCopy(at(other, 0), 0);
      f.embedCopy(f, 1);
      expect([shape(f), shape(other)]).toEqual(["f(h(#1=z, #1), f(h(#2=z, #2), b))", "k(h(#1=z, #1), #1)"]);
    });

    test("refuses an index out of bounds, and a slot as the parent", () => {
      const f = pattern("f(X)");
      refuses("bad-index", () => f.embedCopy(node("z"), 1), f);
      refuses("slot", () => at(f, 0).embedCopy(node("z"), 0), f);
      refuses("bad-argument", () => f.embedCopy(null!, 0), f);
    });
  });

  describe("substitute and substituteCopy", () => {
    test("every parent is redirected, and references to nodes below stay", () => {
      const f = node("let s = k(a), t = g(s) in f(t, h(t), s)");
      at(f, 0).substitute(node("z"));
      expect(shape(f)).toBe("f(#1=z, h(#1), k(a))");
      at(f, 0).substituteCopy(at(f, 2));
      expect(shape(f)).toBe("f(#1=k(a), h(#1), k(a))");
      at(f, 0).substitute(at(f, 2));
      expect(shape(f)).toBe("f(#1=k(a), h(#1), #1)");
    });

    test("a node may give way to its child, to itself, or to a copy of its parent", () => {
      const f = node("f(g(h(a)))");
      at(f, 0).substitute(at(f, 0, 0));
      at(f, 0).substitute(at(f, 0));
      at(f, 0, 0).substituteCopy(f);
      expect(shape(f)).toBe("f(h(f(h(a))))");
    });

    test("refusals", () => {
      const [f, other] = [node("f(g(a))"), node("h(z)")];
      refuses("root", () => f.substitute(other), f, other);
      refuses("root", () => f.substituteCopy(other), f, other);
      refuses("foreign-node", () => at(f, 0).substitute(at(other, 0)), f, other);
      refuses("cycle", () => at(f, 0, 0).substitute(at(f, 0)), f);
      refuses("cycle", () => at(f, 0, 0).substitute(f), f);
      refuses("bad-argument", () => at(f, 0).substitute(null), f);
      refuses("bad-argument", () => at(f, 0).substituteCopy(null), f);
    });
  });

  describe("insertNodeCopy", () => {
    test("stands between a node and all of its parents, with its other children null", () => {
      const [f, model] = [node("let s = g(a) in f(s, h(s))"), node("k(x, y)")];
      at(f, 0).insertNodeCopy(model, 1);
      expect([shape(f), shape(model), at(f, 0).getRoot() === f]).toEqual(["f(#1=k(_, g(a)), h(#1))", "k(x, y)", true]);
    });

    test("makes a new root above a root, and may copy the node itself", () => {
      const f = node("f(a)");
      f.insertNodeCopy(f, 0);
      expect([shape(at(f, 0).getRoot()), f.isRoot()]).toEqual(["f(f(a))", false]);
    });

    test("refusals", () => {
      const f = pattern("f(a, X)");
      refuses("bad-argument", () => at(f, 0).insertNodeCopy(null, 0), f);
      refuses("bad-index", () => at(f, 0).insertNodeCopy(node("g(x)"), 1), f);
      refuses("slot", () => at(f, 0).insertNodeCopy(at(f, 1), 0), f);
    });
  });

  describe("cutoff, and the pieces", () => {
    /** `g(s)`, cut off from `f`, which keeps `s`. */
    function cut() {
      const f = node("let s = k(a) in f(g(s), h(s), b)");
      const piece = at(f, 0);
      f.setReference(0, null);
      return { f, piece, s: at(piece, 0) };
    }

    test("each child becomes a DAG that can be edited", () => {
      const f = node("f(g(a), b)");
      const [g, b] = [at(f, 0), at(f, 1)];
      f.cutoff();
      g.embed(b, 0);
      expect([shape(f), f.isLeaf(), shape(g), g.isRoot(), g.aliasOf(f)]).toEqual([
        "f(_, _)",
        true,
        "g(b)",
        true,
        false,
      ]);
    });

    test.each([
      ["f(g(s), h(s))", "g"],
      ["f(g(s), s)", "g"],
      ["f(s, g(s))", "k"],
      ["f(g(s), h(s), g2(s))", "g"],
    ])("a node that the pieces of %s share goes to the first", (text, owner) => {
      const f = node(`let s = k(a) in ${text}`);
      const a = [...f].find((part) => nameOf(part) === "a")!;
      f.cutoff();
      expect(nameOf(a.getRoot())).toBe(owner);
    });

    test("a piece that points into its old DAG can be read and cloned, and shows later edits", () => {
      const { f, piece, s } = cut();
      s.embed(node("z"), 0);
      expect([piece.isRoot(), s.getRoot() === f, piece.contains(at(s, 0))]).toEqual([true, true, true]);
      const copy = piece.clone();
      copy.embed(node("y"), 0);
      expect([shape(piece), shape(copy)]).toEqual(["g(k(z))", "g(y)"]);
    });

    test("it is read-only", () => {
      const { f, piece } = cut();
      refuses("read-only", () => piece.embed(node("z"), 0), f, piece);
      refuses("read-only", () => piece.embedCopy(node("z"), 0), f, piece);
      refuses("read-only", () => piece.setReference(0, null), f, piece);
      refuses("read-only", () => piece.cutoff(), f, piece);
      refuses("read-only", () => piece.insertNodeCopy(node("g(x)"), 0), f, piece);
    });

    test("it can be embedded there again, and nowhere else", () => {
      const { f, piece, s } = cut();
      const other = node("k(z)");
      refuses("foreign-node", () => other.embed(piece, 0), f, piece, other);
      refuses("cycle", () => s.embed(piece, 0), f, piece);
      f.embed(piece, 2);
      expect([shape(f), at(f, 1).coupled()]).toEqual(["f(_, h(#1=k(a)), g(#1))", false]);
      piece.cutoff();
      expect(shape(f)).toBe("f(_, h(k(a)), g(_))");
    });

    test("its edges count for nothing in coupled and substitute", () => {
      const { f, piece, s } = cut();
      expect(at(f, 1).coupled()).toBe(true);
      s.substitute(node("z"));
      expect([shape(f), shape(piece), s.isRoot()]).toEqual(["f(_, h(z), b)", "g(k(a))", true]);
    });
  });

  describe("clone", () => {
    test("makes a DAG of its own, of the same class, with sharing and nulls", () => {
      const f = node("let s = k(a) in f(g(s, s, b), s)");
      at(f, 0).setReference(2, null);
      const copy = at(f, 0).clone();
      expect([shape(copy), copy.isRoot(), copy.constructor]).toEqual(["g(#1=k(a), #1, _)", true, f.constructor]);
      expect([...copy].some((part) => f.contains(part))).toBe(false);
    });

    test("keeps slots, with their holders", () => {
      const f = pattern("f(X)");
      expect(f.clone().match(node("f(a)"))).toBe(true);
      expect(nameOf(at(f, 0).getSlotValue())).toBe("a");
    });
  });

  describe("congruent and similar", () => {
    test.each([
      ["f(a, b)", "f(a, b)", true, true],
      ["f(a, b)", "f(b, a)", false, false],
      ["f(a, b)", "f(a, b, c)", false, false],
      ["f(g(a))", "f(g(b))", false, false],
      ["let s = g(a) in f(s, s)", "let t = g(a) in f(t, t)", true, true],
      ["let s = g(a) in f(s, s)", "f(g(a), g(a))", false, true],
      ["let s = a in f(s, s, a)", "let s = a in f(a, s, s)", false, true],
      ["let s = g(a) in f(s, s)", "f(g(a), g(b))", false, false],
    ])("%s and %s", (a, b, congruent, similar) => {
      expect([node(a).congruent(node(b)), node(b).congruent(node(a))]).toEqual([congruent, congruent]);
      expect([node(a).similar(node(b)), node(b).similar(node(a))]).toEqual([similar, similar]);
    });

    test("sharing with nodes outside does not count", () => {
      expect(at(node("let s = a in f(g(s), s)"), 0).congruent(node("g(a)"))).toBe(true);
    });

    test("a null child differs from a node", () => {
      const f = node("f(a, b)");
      f.setReference(0, null);
      expect([f.similar(node("f(a, b)")), node("f(a, b)").congruent(f), f.congruent(f.clone())]).toEqual([
        false,
        false,
        true,
      ]);
    });

    test("a slot further down equals only a slot with an equal holder", () => {
      const f = pattern("f(X)");
      const others = [pattern("f(X)"), pattern("f(Y)"), node("f(X)")];
      expect(others.map((other) => f.congruent(other))).toEqual([true, false, false]);
    });

    test.each(["congruent", "similar"])("%s refuses a slot on either side", (method) => {
      expect(refusal(() => pattern("X")[method](node("a"))).code).toBe("slot");
      expect(refusal(() => node("a")[method](pattern("X"))).code).toBe("slot");
    });
  });

  describe("slots", () => {
    test("slot makes a slot that stays a leaf, and its holder's first child is the value", () => {
      const [slot, holder, value] = [node("p"), node("x"), at(node("f(g(a))"), 0)];
      expect(slot.isSlot()).toBe(false);
      slot.slot(holder);
      expect([slot.isSlot(), slot.getSlotValue(), holder.getReference(0), holder.isLeaf()]).toEqual([
        true,
        null,
        null,
        true,
      ]);
      slot.setSlotValue(value);
      expect(slot.getSlotValue()).toBe(value);
      expect(holder.getReference(0)).toBe(value);
      expect([slot.isLeaf(), shape(holder), holder.lastIndex(), holder.contains(at(value, 0))]).toEqual([
        true,
        "x(g(a))",
        0,
        true,
      ]);
      holder.cutoff();
      expect(slot.getSlotValue()).toBe(null);
      holder.setReference(0, value);
      expect(slot.getSlotValue()).toBe(value);
      slot.setSlotValue(null);
      expect(holder.isLeaf()).toBe(true);
    });

    test("slot refuses a node with children, and a holder that is not a root and a leaf", () => {
      const f = node("f(a, g(b))");
      refuses("not-a-leaf", () => at(f, 1).slot(node("x")), f);
      for (const holder of [node("x(y)"), at(node("x(y)"), 0), pattern("X")]) {
        refuses("bad-holder", () => at(f, 0).slot(holder), f);
      }
      const leaf = node("a");
      refuses("bad-holder", () => leaf.slot(leaf), leaf);
      refuses("bad-argument", () => leaf.slot(null!), leaf);
    });

    test("getSlotValue and setSlotValue refuse what is no slot", () => {
      expect(refusal(() => node("a").getSlotValue()).code).toBe("not-a-slot");
      expect(refusal(() => node("a").setSlotValue(node("b"))).code).toBe("not-a-slot");
    });

    test("a pattern can be built of slots that are roots, and of copies of its slots", () => {
      const f = node("f(a, b)");
      f.embed(pattern("X"), 0);
      f.embedCopy(at(f, 0), 1);
      expect([f.match(node("f(c, d)")), f.match(node("f(c, c)"))]).toEqual([false, true]);
    });

    test.each([
      ["f(X, Y)", "f(a, g(b))", true, true],
      ["f(X, b)", "f(a, c)", false, false],
      ["f(X)", "f(a, b)", false, false],
      ["f(X, X)", "f(a, b)", false, false],
      ["X * X", "a * a", true, true],
      ["X * X", "let s = a in s * s", true, true],
      ["f(X, Y)", "let s = a in f(s, s)", true, true],
      ["f(X, a)", "let s = a in f(s, s)", true, true],
      ["let s = X in f(s, s)", "f(a, a)", true, true],
      ["f(X, X)", "let s = a in f(g(s, s), g(a, a))", false, true],
      ["f(g(X), g(X))", "let s = g(a) in f(s, s)", false, true],
      ["let s = g(X) in f(s, s)", "f(g(a), g(a))", false, true],
      ["let s = g(X) in f(s, s)", "f(g(a), g(b))", false, false],
      ["let s = g(X) in f(s, s)", "let s = g(a) in f(s, s)", true, true],
    ])("match and weakMatch of %s against %s", (text, subject, strict, weak) => {
      expect([pattern(text).match(node(subject)), pattern(text).weakMatch(node(subject))]).toEqual([strict, weak]);
    });

    test("a slot does not match a null child", () => {
      const f = node("f(a)");
      f.cutoff();
      expect(pattern("f(X)").weakMatch(f)).toBe(false);
    });

    test.each(["match", "weakMatch"])("%s fills the slots, which constrain it until clean", (method) => {
      const [f, subject] = [pattern("f(X, g(X), Y)"), node("f(a, g(a), b)")];
      expect(f[method](node("f(c, g(d), b)"))).toBe(false);
      expect(f[method](subject)).toBe(true);
      expect(at(f, 1, 0).getSlotValue()).toBe(at(subject, 0));
      expect([f[method](node("f(c, g(c), b)")), f[method](node("f(a, g(a), b)"))]).toEqual([false, true]);
      at(f, 1).clean();
      expect([f.holders.X.isLeaf(), f.holders.Y.isLeaf()]).toEqual([true, false]);
      f.clean();
      expect(f[method](node("f(c, g(c), d)"))).toBe(true);
      expect(refusal(() => f[method]("f(a)")).code).toBe("bad-argument");
    });

    test("matching never changes the subject, and a holder's edge counts for nothing", () => {
      const [f, subject] = [pattern("f(g(X))"), node("f(g(a))")];
      f.match(subject);
      const a = at(subject, 0, 0);
      expect([shape(subject), a.getRoot() === subject, at(subject, 0).coupled()]).toEqual(["f(g(a))", true, true]);
      a.substitute(node("z"));
      expect([at(f, 0, 0).getSlotValue() === a, a.isRoot()]).toEqual([true, true]);
    });

    test("instantiate copies each value once, and shares it among the slot's uses", () => {
      const [f, subject] = [pattern("f(X, g(X), Y)"), node("let s = k(a) in f(s, g(s), s)")];
      f.weakMatch(subject);
      const result = f.instantiate();
      expect([shape(result), shape(f)]).toEqual(["f(#1=k(a), g(#1), k(a))", "f(?, g(?), ?)"]);
      expect([...result].every((part) => part.getRoot() === result && !subject.contains(part))).toBe(true);
      expect([shape(at(f, 0).instantiate()), at(f, 0).instantiate().isRoot()]).toEqual(["k(a)", true]);
    });

    test("instantiate refuses an empty slot", () => {
      const f = pattern("f(X, Y)");
      at(f, 0).setSlotValue(node("a"));
      refuses("empty-slot", () => f.instantiate(), f);
    });
  });
});

describe("a user's subclass", () => {
  test("keeps its own fields, and sees no others", () => {
    const f = gates("f(a)");
    expect({ ...f }).toEqual({ name: "f", children: "mine", parents: "mine", root: "mine", vertex: "mine" });
  });

  test.each([-1, 1.5, NaN, 2 ** 32, "2"])("the arity %p is refused", (arity) => {
    expect(refusal(() => new Gate("f", arity as number)).code).toBe("bad-argument");
  });

  test.each([
    ["the node itself", (node) => node],
    ["too few places", () => new Gate("f")],
    ["a node with children", () => gates("f(a)")],
    ["a part of a DAG", () => at(gates("g(f(a))"), 0)],
    ["no node", () => ({})],
  ])("a nodeCopy that gives %s is refused", (_, nodeCopy) => {
    const f = new Gate("f", 1);
    f.nodeCopy = () => nodeCopy(f);
    expect(refusal(() => f.clone()).code).toBe("bad-node-copy");
  });

  test("an edit whose nodeCopy throws changes nothing", () => {
    const [f, model] = [gates("f(a)"), gates("g(b)")];
    at(model, 0).nodeCopy = () => JSON.parse("{");
    expect(() => f.embedCopy(model, 0)).toThrow(SyntaxError);
    expect(() => at(f, 0).substituteCopy(model)).toThrow(SyntaxError);
    expect([shape(f), shape(model)]).toEqual(["f(a)", "g(b)"]);
  });
});
