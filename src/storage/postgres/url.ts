import { LivedagError } from "../../dag/error";

/** The error for a URL that cannot be used. It never repeats the URL, in which a password may stand anywhere. */
export function badUrl(why: string): LivedagError {
  const hint = "it reads postgres://user:password@host:port/database; write @ / ? # in a value as %40 %2F %3F %23";
  return new LivedagError("bad-url", `The PostgreSQL URL ${why}.`, { hint });
}

/** Refuses a URL whose password the driver would read, in part, as the host or the database, which errors name. */
export function expectUrl(url: string): void {
  const parts = typeof url === "string" ? /^postgres(?:ql)?:\/\/([^/?#]*)(.*)$/is.exec(url) : null;
  if (!parts) throw badUrl("does not start with postgres://");
  if (parts[1].includes(":") && parts[2].includes("@")) throw badUrl("has an @ after its host");
}
