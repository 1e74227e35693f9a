// What the page shows is kept in its URL, so a reload, a bookmark and the Back button all work.
import { useCallback, useEffect, useState } from "react";
import type { Filter } from "../data/queries";
import { STATUSES } from "../data/schema";

export interface View extends Filter {
  /** The id of the issue that is open. */
  readonly issue?: string;
}

/** Changes the view. Each change is a step for the Back button, unless it is to `replace` the present one. */
export type Go = (change: Partial<View>, how?: "replace") => void;

function viewInUrl(): View {
  const params = new URLSearchParams(location.search);
  return {
    search: params.get("q") ?? "",
    status: STATUSES.find((status) => status === params.get("status")),
    label: params.get("label") || undefined,
    page: Number(/^[1-9]\d{0,8}$/.exec(params.get("page") ?? "")?.[0] ?? 1) - 1,
    issue: params.get("issue") || undefined,
  };
}

function urlOf({ search, status, label, page, issue }: View): URL {
  const url = new URL(location.pathname, location.href);
  const params = { q: search, status, label, page: page > 0 && String(page + 1), issue };
  for (const [name, value] of Object.entries(params)) if (value) url.searchParams.set(name, value);
  return url;
}

export function useView(): [View, Go] {
  const [view, setView] = useState(viewInUrl);
  useEffect(() => {
    const follow = (): void => setView(viewInUrl());
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);
  const go = useCallback<Go>((change, how) => {
    const next = { ...viewInUrl(), ...change };
    const url = urlOf(next);
    setView(next);
    if (how === "replace" || url.href === location.href) history.replaceState(null, "", url);
    else history.pushState(null, "", url);
  }, []);
  return [view, go];
}
