// V8 optimizes for programs that run long. Each test file gets modules of its own, so the same functions are optimized
// again and again, which took a third of the tests' time. With these flags V8 optimizes later, and inlines less.
const { setFlagsFromString } = require("node:v8");

setFlagsFromString("--max-inlined-bytecode-size-cumulative=120");
// Later versions of V8 lack this flag.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=400000");
