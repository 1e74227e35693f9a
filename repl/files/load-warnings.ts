import type { LivedagError } from "../../src/index";
import type { Output } from "../display/output";
import { counted } from "../display/text";

/** How many files may show their warnings of one code. A folder may have the same one in thousands. */
const FILES_SHOWN = 3;

/** The readers' warnings of one load. They wait for its end, so that they do not cut into the progress bar. */
export class LoadWarnings {
  private readonly shown: LivedagError[] = [];
  private readonly filesByCode = new Map<string, Set<string>>();

  add(file: string, warning: LivedagError): void {
    const files = this.filesByCode.get(warning.code) ?? new Set<string>();
    this.filesByCode.set(warning.code, files.add(file));
    if (files.size <= FILES_SHOWN) this.shown.push(warning);
  }

  report(output: Output): void {
    for (const warning of this.shown) output.warning(warning);
    for (const [code, { size }] of this.filesByCode) {
      if (size > FILES_SHOWN)
        output.warn(`… and warnings of the kind ${code} in ${counted(size - FILES_SHOWN, "more file")}`);
    }
  }
}
