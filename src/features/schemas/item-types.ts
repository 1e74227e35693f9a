import { quote } from "../../dag/error";
import { normalName, RECORD } from "../../dag/label";
import { closest } from "../../dag/suggestion";
import type { Write } from "../../table/root";
import { badArgument } from "../../store/arguments";
import { ItemType } from "./item-type";
import type { Schema, StandardSchema } from "../../store/schema/schema";

/** The option `schema` of one store. */
export class ItemTypes {
  private readonly byHead = new Map<string, ItemType>();

  constructor(schema: Schema) {
    if (typeof schema !== "object" || schema === null || isStandard(schema) || Symbol.iterator in schema) {
      throw badArgument("The option schema is an object with a schema for each head.", "write { Card: z.object(…) }");
    }
    for (const [name, entry] of Object.entries(schema)) {
      if (name === "" || name.includes("/")) {
        throw badArgument(`A head with a schema starts the keys of its items, so ${quote(name)} cannot be one.`);
      }
      const { type, id } = isStandard(entry) ? { type: entry, id: "id" } : (entry ?? {});
      if (!isStandard(type) || typeof id !== "string") {
        const hint = 'pass what Zod, Valibot or ArkType makes, or { type, id: "field" }';
        throw badArgument(`The schema of ${quote(name)} is no Standard Schema.`, hint);
      }
      this.byHead.set(normalName(name), new ItemType(normalName(name), type, normalName(id)));
    }
  }

  get isEmpty(): boolean {
    return this.byHead.size === 0;
  }

  named(head: string): ItemType {
    if (typeof head !== "string") throw badArgument("collection takes a head of the store's schema.");
    const type = this.byHead.get(normalName(head));
    if (type) return type;
    const near = closest(head, this.byHead.keys());
    const hint = near ? `did you mean ${near}?` : `give the store the option { schema: { ${head}: … } }`;
    throw badArgument(`There is no schema for the head ${quote(head)}.`, hint);
  }

  /** Throws unless each written root that has one of the heads, or a key that starts with one, is a valid item. */
  check(writes: readonly Write[]): void {
    for (const { key, after } of writes) {
      if (!after) continue;
      const { kind, name } = after.term.label;
      const byKey = this.byHead.get(key.slice(0, Math.max(0, key.indexOf("/"))));
      (byKey ?? (kind === RECORD ? this.byHead.get(name) : undefined))?.check(key, after.term);
    }
  }
}

function isStandard(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema> | undefined)?.["~standard"]?.validate === "function";
}
