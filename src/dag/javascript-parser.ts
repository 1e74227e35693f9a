// Both the readers of files and the options of a store name this type, and this is the one layer that both may import.

/** A function like acorn's `parse`. */
export type JavaScriptParser = (
  text: string,
  options: { ecmaVersion: "latest"; sourceType: "script" | "module"; allowReturnOutsideFunction: boolean },
) => object;
