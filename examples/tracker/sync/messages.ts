// What a tab and the server say to each other, as JSON.
import * as v from "valibot";
import { Edit } from "../data/edits";
import { Id } from "../data/schema";

/** The body of `POST /edits`. Each tab counts its edits from 1, and sends the next when the last has been answered. */
export const Post = v.object({ sender: Id, serial: v.pipe(v.number(), v.safeInteger(), v.minValue(1)), edit: Edit });
export type Post = v.InferOutput<typeof Post>;

/** An event of `GET /events`: first all the roots, and then those that each commit has changed. */
export interface Push {
  readonly all: boolean;
  /** Each root is a term's text, or `null` if it has been deleted. */
  readonly roots: readonly (readonly [key: string, root: string | null])[];
}
