import { CSRF_HEADER } from "@stepwell/sdk/api";
import { createClient, type Query } from "@stepwell/sdk/client";

const base = document.querySelector<HTMLMetaElement>('meta[name="stepwell-base"]')?.content ?? "../";

/** With no slash at the end. */
export const API_URL = new URL(base, document.baseURI).href.replace(/\/$/, "");

/** Dispatches `suspect` when a failed request suggests that the server is down or the session has ended. */
export const connectionEvents = new EventTarget();

async function watchedFetch(url: string, init: RequestInit): Promise<Response> {
  let response: Response | undefined;
  try {
    response = await fetch(url, init);
    return response;
  } finally {
    const suspect = response ? [401, 403, 502, 503, 504].includes(response.status) : !init.signal?.aborted;
    if (suspect && !/\/api\/(whoami|session)$/.test(url)) connectionEvents.dispatchEvent(new Event("suspect"));
  }
}

/** The API client. Its credential is the session's cookie, which no script can read. */
export const api = createClient({
  url: API_URL,
  key: null,
  headers: { [CSRF_HEADER]: "1" },
  fetch: watchedFetch,
  retry: { maxAttempts: 2, maxDelayMs: 2_000 },
});

/** A template tag that encodes each value as one path segment. */
export function path(parts: TemplateStringsArray, ...segments: string[]): string {
  return String.raw(parts, ...segments.map(encodeURIComponent));
}

export function post<T = unknown>(to: string, body?: unknown): Promise<T> {
  return api.request<T>("POST", to, { body });
}

export async function patch(to: string, body: unknown): Promise<void> {
  await api.request("PATCH", to, { body });
}

export async function remove(to: string): Promise<void> {
  await api.request("DELETE", to);
}

export function toQuery(parameters: URLSearchParams): Query {
  return Object.fromEntries([...parameters.keys()].map((name) => [name, parameters.getAll(name)]));
}
