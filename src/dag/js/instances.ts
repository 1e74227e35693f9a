// Instances of classes. One is stored as its public fields, unless those are not where it keeps its data.

type Convertible = { toJSON(): unknown };

/** The name in `[object Map]`. Unlike `instanceof`, it also holds for a value from another frame. */
export const typeOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** Whether an object has no class. That of another frame has another `Object.prototype`. */
export function isPlainObject(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** An object of the same class with the same public fields, and nothing else. */
export function publicCopy(value: object): object {
  return Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value) as object | null) as object;
}

/** Whether an object has data that only its `toJSON` can give. */
export function needsToJSON(value: object): value is Convertible {
  const { toJSON, toTerm } = value as { toJSON?: unknown; toTerm?: unknown };
  if (typeof toJSON !== "function" || typeof toTerm === "function" || Array.isArray(value)) return false;
  const type = typeOf(value);
  // The toJSON of an invalid date is null, and that of a Buffer would not come back as bytes.
  if (type !== "Object") return type !== "Date" && !ArrayBuffer.isView(value);
  const names = Object.keys(value);
  if (names.length === 0 || names.includes("toJSON")) return true;
  // Private fields cannot be listed, but a method that reads one throws when it is called on a copy without them.
  try {
    toJSON.call(publicCopy(value));
    return false;
  } catch {
    return true;
  }
}

/** Whether an instance has no public field, and yet may hold data. That of an empty class does not. */
export function hidesItsData(value: object): boolean {
  if (isPlainObject(value) || Object.keys(value).length > 0) return false;
  for (let part = value; Object.getPrototypeOf(part) !== null; part = Object.getPrototypeOf(part) as object) {
    if (Reflect.ownKeys(part).some((name) => name !== "constructor")) return true;
    if (String(part.constructor).includes("#")) return true;
  }
  return false;
}
