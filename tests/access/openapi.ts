/** Every operation of a server's OpenAPI document, by `METHOD /path`. */
export async function operationsOf(url: string): Promise<Map<string, any>> {
  const { paths } = await (await fetch(`${url}/openapi.json`)).json();
  return new Map(
    Object.entries<object>(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation] as const),
    ),
  );
}

export function fillPath(path: string, params: Record<string, string>): string {
  return path.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(params[name] ?? `no ${name} given`));
}

/** Like `fetch`, but hangs up on an event stream, which would never end. */
export async function send(url: string, init: RequestInit): Promise<{ status: number; text: string; json: any }> {
  const response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(60_000), ...init });
  const type = response.headers.get("content-type") ?? "";
  const text = type.includes("event-stream") ? ((await response.body?.cancel()) ?? "") : await response.text();
  return { status: response.status, text, json: type.includes("json") ? JSON.parse(text) : undefined };
}
