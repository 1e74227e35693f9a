import type { Dropped } from "../../engine/loading/reading";

export const asDropped = (file: File): Dropped => ({ path: file.name, file });

/** The files of a drop, with those in its folders. It must be called during the drop event. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<Dropped[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return [...files].map(asDropped);
  const dropped: Dropped[] = [];
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      // A key names the path below the folder that was dropped.
      dropped.push({ path: entry.fullPath.replace(/^\/(?:[^/]+\/)?/, ""), file });
      continue;
    }
    // A folder is read in batches. The loop above goes on to the entries that are added here.
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const batch = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    for (let found; (found = await batch()).length > 0;) entries.push(...found);
  }
  return dropped.sort((a, b) => a.path.localeCompare(b.path, "en", { numeric: true }));
}
