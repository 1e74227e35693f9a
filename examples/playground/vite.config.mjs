import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const library = fileURLToPath(new URL("../../dist/browser/index.mjs", import.meta.url));

// An isolated page may share memory with its worker, which is how a keystroke interrupts a slow query.
const isolation = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

// KaTeX sizes a few of its drawings with a style attribute.
const policy = "default-src 'self'; style-src-attr 'unsafe-inline'";

export default defineConfig({
  resolve: {
    // livedag lies outside this folder, and must get this folder's copies of these.
    dedupe: ["acorn", "react", "rxjs"],
    alias: [
      // The shell's code imports the library's source, and must get the same built library as the page.
      { find: /^(?:\.\.\/)+src\/index$/, replacement: library },
    ],
  },
  // A font that was inlined as a data URL would be against the policy.
  build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 1200 },
  worker: { format: "es" },
  server: { headers: isolation, fs: { allow: ["../.."] } },
  preview: { headers: { ...isolation, "Content-Security-Policy": policy } },
});
