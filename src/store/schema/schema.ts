// The option `schema`, and the types that follow from it.

/**
 * The part of the interface at https://standardschema.dev that a store uses. Zod, Valibot and ArkType all have it, so
 * livedag depends on none of them.
 */
export interface StandardSchema {
  readonly "~standard": {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly input: unknown; readonly output: unknown } | undefined;
  };
}

/**
 * For each head, the schema of its records. `{ type, id }` is for those that another field than `id` names.
 *
 * @example
 * const schema = { Card: z.object({ id: z.number() }), User: { type: User, id: "email" } } as const satisfies Schema;
 */
export type Schema = Readonly<Record<string, StandardSchema | { readonly type: StandardSchema; readonly id: string }>>;

/** Valibot's schemas have a `type` and ArkType's an `id` of their own, so `~standard` is asked for first. */
type StandardOf<Entry> = Entry extends StandardSchema
  ? Entry
  : Entry extends { readonly type: infer Type }
    ? Type
    : never;
type IdFieldOf<Entry> = Entry extends StandardSchema
  ? "id"
  : Entry extends { readonly id: infer Field }
    ? Field
    : never;

/** A schema that states no types stands for any record. */
type Stated<Entry, Side extends "input" | "output"> =
  StandardOf<Entry> extends { readonly "~standard": { readonly types?: infer Types } }
    ? NonNullable<Types> extends Record<Side, infer Type>
      ? unknown extends Type
        ? Record<string, unknown>
        : Type
      : Record<string, unknown>
    : Record<string, unknown>;

/** What the schema of one head takes. */
export type InputOf<Entry> = Stated<Entry, "input">;

/** What it gives back, which is what is stored. */
export type ItemOf<Entry> = Stated<Entry, "output">;

/** The values that a key can be made of. */
export type Id = string | number | bigint;

/** The type of the field that names an item. */
export type IdOf<Entry> =
  IdFieldOf<Entry> extends infer Field extends keyof ItemOf<Entry>
    ? unknown extends ItemOf<Entry>[Field]
      ? Id
      : NonNullable<ItemOf<Entry>[Field]>
    : Id;
