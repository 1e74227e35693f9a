/**
 * esbuild bundles a class `Term` that names itself as `var Term = class _Term`, and `_Term` is what stack traces and
 * `console.log` would show. Its option `keepNames` mends only the second, and slows down every closure.
 */
export function withClassNames(code) {
  return code.replace(/^var (\w+) = class (_\w+) [^]*?^\};$/gm, (whole, name, inner) =>
    whole.replace(new RegExp(`\\b${inner}\\b`, "g"), name),
  );
}
