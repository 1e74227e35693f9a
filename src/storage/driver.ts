import { LivedagError } from "../dag/error";
import { modules, util } from "./builtins";

/**
 * Loads an optional dependency, or says what to install. `load` holds the `require`, so that bundlers see it.
 * `probe` uses the driver once, for one that loads its native code only then.
 */
export function loadDriver<T>(database: string, install: string, load: () => T, probe?: (driver: T) => void): T {
  const [name] = install.split("@");
  try {
    const driver = withTextCoders(() => required(name, load));
    probe?.(driver);
    return driver;
  } catch (cause) {
    const absent = (cause as { code?: string }).code === "MODULE_NOT_FOUND";
    const state = absent ? "is not installed" : "is installed but does not load";
    throw new LivedagError("missing-driver", `A store in ${database} needs the package ${name}, which ${state}.`, {
      hint: absent ? `npm install ${install}` : `npm rebuild ${name}`,
      cause,
    });
  }
}

/** pg needs these globals as it loads. Under Jest with jsdom they are missing, so they are lent for that long. */
function withTextCoders<T>(load: () => T): T {
  const missing = (["TextEncoder", "TextDecoder"] as const).filter((name) => !(name in globalThis));
  for (const name of missing) Reflect.set(globalThis, name, util[name]);
  try {
    return load();
  } finally {
    for (const name of missing) Reflect.deleteProperty(globalThis, name);
  }
}

/** In a bundle that is an ES module, `require` fails. There the package is looked for from the bundle's own place. */
function required<T>(name: string, load: () => T): T {
  try {
    return load();
  } catch (error) {
    const bundle = runningFile();
    if (!bundle?.startsWith("file:")) throw error;
    return modules.createRequire(bundle)(name) as T;
  }
}

/** The file that this code runs from, as a URL if that is an ES module. CommonJS cannot say `import.meta.url`. */
function runningFile(): string | null | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = 1;
    Error.prepareStackTrace = (_, [site]) => site.getFileName();
    return new Error().stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
