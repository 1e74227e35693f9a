// The arrays and objects that the caller assigns into a draft. They stay the caller's, who may go on to fill them.
// But a frozen one, such as a part of `row.values`, must be editable there too, at whatever depth it stands.
import { hidesItsData, isPlainObject, needsToJSON, publicCopy, typeOf } from "../../dag/js/instances";
import { Term } from "../../dag/term";
import { draftOf } from "./draft";

type Fields = Record<string | symbol, unknown>;

/** How many values are searched for a frozen one at each read. More would make a loop of `push` calls quadratic. */
const SEARCHED = 64;

/** The objects that have been assigned in one update, and the editable copies of those that are frozen. */
export class AssignedObjects {
  /** For each object, the copy that stands in for each of its frozen fields. The object itself is not changed. */
  private readonly copies = new Map<object, Map<string | symbol, object>>();
  private readonly proxies = new Map<unknown, object>();
  /** The caller's object behind each copy and each proxy. */
  private readonly originals = new Map<unknown, unknown>();

  /** A shallow copy of a frozen or sealed object; any other value as it is. Each place gets a copy of its own. */
  thaw(value: unknown): unknown {
    if (!isFrozenData(value)) return value;
    const copy = Array.isArray(value) ? (value as unknown[]).slice() : publicCopy(value);
    this.originals.set(copy, value);
    return copy;
  }

  /** What an assigned value is read as: itself, or a proxy if something in it may have to be thawed. */
  open(value: unknown): unknown {
    if (!isData(value)) return value;
    const known = this.proxies.get(value);
    if (known) return known;
    if (this.isProxy(value) || !this.needsProxy(value)) return value;
    const proxy = new Proxy(value as Fields, this.handler);
    this.proxies.set(value, proxy);
    this.originals.set(proxy, value);
    return proxy;
  }

  /** The object behind a proxy; any other value as it is. */
  unwrap(value: unknown): unknown {
    return this.isProxy(value) ? this.originals.get(value) : value;
  }

  /** The value that the caller assigned, for one that has been read. */
  original(value: unknown): unknown {
    const target = this.unwrap(value);
    return this.originals.get(target) ?? target;
  }

  /** A field of an assigned object, with the edits that have been made to it. */
  field(owner: object, name: string | symbol): unknown {
    const value = (owner as Fields)[name];
    const copy = this.copies.get(owner)?.get(name);
    return copy && this.originals.get(copy) === value ? copy : value;
  }

  private isProxy(value: unknown): boolean {
    return this.originals.has(value) && this.proxies.get(this.originals.get(value)) === value;
  }

  private needsProxy(root: object): boolean {
    // The methods of an instance could not reach its private fields through a proxy.
    if (!Array.isArray(root) && !isPlainObject(root) && !this.originals.has(root)) return false;
    const found: unknown[] = [root];
    for (const value of found) {
      if (!isData(value)) continue;
      if (isFrozenData(value)) return true;
      const parts: unknown[] = Array.isArray(value) ? value : Object.values(value);
      if (found.length + parts.length > SEARCHED) return true;
      found.push(...parts);
    }
    return false;
  }

  private readonly handler: ProxyHandler<Fields> = {
    get: (owner, name) => {
      const own = Object.getOwnPropertyDescriptor(owner, name);
      if (!own?.writable) return Array.isArray(owner) ? (this.search(owner, name) ?? owner[name]) : owner[name];
      const value = this.field(owner, name);
      const editable = this.thaw(value);
      if (!Object.is(editable, value)) {
        if (!this.copies.has(owner)) this.copies.set(owner, new Map());
        this.copies.get(owner)!.set(name, editable as object);
      }
      return this.open(editable);
    },
    set: (owner, name, value) => {
      this.copies.get(owner)?.delete(name);
      return Reflect.set(owner, name, this.unwrap(value));
    },
  };

  /** `includes`, `indexOf` or `lastIndexOf` for a list, which also finds an object by its copy or its proxy. */
  search(list: readonly unknown[], method: string | symbol): ((...args: unknown[]) => unknown) | undefined {
    if (method !== "includes" && method !== "indexOf" && method !== "lastIndexOf") return undefined;
    return (sought, ...from) => {
      const view = (this.proxies.get(list) ?? list) as readonly unknown[];
      if (!isData(sought)) return Reflect.apply(Array.prototype[method], view, [sought, ...from]);
      const isSought = (each: unknown): boolean =>
        this.unwrap(each) === this.unwrap(sought) || this.original(each) === sought;
      return Array.from(view, isSought)[method](true, ...(from as [number]));
    };
  }
}

/** Whether it is an array or an object that is stored by its fields. */
function isData(value: unknown): value is object {
  if (typeof value !== "object" || value === null || value instanceof Term || draftOf(value)) return false;
  if (Array.isArray(value)) return true;
  return typeOf(value) === "Object" && typeof (value as Fields).toTerm !== "function" && !needsToJSON(value);
}

function isFrozenData(value: unknown): value is object {
  return isData(value) && !Object.isExtensible(value) && (Array.isArray(value) || !hidesItsData(value));
}
