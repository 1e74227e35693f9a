// Jest starts with the files that were slowest last time, and in a fresh clone with the largest. These are small and
// slow, and if they started late, the run would wait for them alone.
const { default: Sequencer } = require("@jest/test-sequencer");

const SLOW = /[\\/](install|playground|docs|random-queries|oracle|law)\.test\.ts$/;

module.exports = class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => SLOW.test(b.path) - SLOW.test(a.path));
  }
};
