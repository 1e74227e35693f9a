import type { Schema } from "../store/schema/schema";
import { CoreStore, type StoreOptions } from "../store/store";
import { DEFAULT_FEATURES } from "./default-features";

/**
 * Terms under keys, with queries whose answers stay current. A string is source text as a root or a query.
 *
 * @example
 * const store = new Store();
 * store.put("kinetic", "m * v^2 / 2");
 * store.watch("?base ^ 2").subscribe(({ added }) => console.log(added.map((row) => String(row.bindings.base))));
 * store.set("kinetic", [0, 1, 0], "w");
 */
export class Store<const S extends Schema = Schema> extends CoreStore<S> {
  constructor(options?: StoreOptions<S>) {
    super(options, DEFAULT_FEATURES);
  }
}
