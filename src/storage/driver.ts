import { LivedagError } from "../dag/error";

/** Loads an optional dependency, or says what to install. `load` holds the `require`, so that bundlers see it. */
export function loadDriver<T>(database: string, install: string, load: () => T): T {
  try {
    return load();
  } catch (cause) {
    const [name] = install.split("@");
    const absent = (cause as { code?: string }).code === "MODULE_NOT_FOUND";
    const state = absent ? "is not installed" : "is installed but does not load";
    throw new LivedagError("missing-driver", `A store in ${database} needs the package ${name}, which ${state}.`, {
      hint: absent ? `npm install ${install}` : `npm rebuild ${name}`,
      cause,
    });
  }
}
