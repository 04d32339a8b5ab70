import { Store, useStore } from "../ui/store.ts";

/** The route is in the hash, so the console needs no rewrite rule and works from any static folder. */
export interface Route {
  /** Decoded, so that a segment may hold any text. */
  path: string[];
  query: URLSearchParams;
}

type QueryFields = URLSearchParams | Record<string, string | undefined>;

function parse(hash: string): Route {
  const [, path = "", query = ""] = /^#?([^?]*)\??(.*)$/s.exec(hash) ?? [];
  return { path: path.split("/").filter(Boolean).map(decodeSegment), query: new URLSearchParams(query) };
}

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

const route = new Store(parse(location.hash));
window.addEventListener("hashchange", () => route.set(parse(location.hash)));

export function useRoute(): Route {
  return useStore(route);
}

export function href(path: string[], fields: QueryFields = {}): string {
  const query = new URLSearchParams(fields instanceof URLSearchParams ? fields : undefined);
  for (const [name, value] of Object.entries(fields)) if (value) query.set(name, value);
  return `#/${path.map(encodeURIComponent).join("/")}${query.size > 0 ? `?${query}` : ""}`;
}

export function navigate(to: string, how: "push" | "replace" = "push"): void {
  history[`${how}State`](null, "", to);
  route.set(parse(to));
}

/** Sets or removes parameters of the current page, without a new entry in the history. */
export function setParameters(fields: Record<string, string | undefined>): void {
  const { path, query } = route.get();
  navigate(href(path, { ...Object.fromEntries(query), ...fields }), "replace");
}
