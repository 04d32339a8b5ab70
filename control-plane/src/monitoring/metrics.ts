import type { Route } from "../http/route.ts";

const BUCKETS_MS = [1, 5, 25, 100, 500, 2_500, 10_000, 60_000];

export type Sample = [labels: Readonly<Record<string, string | number>>, value: number, suffix?: string];

/** One metric in the Prometheus text format. */
export function metric(name: string, type: "counter" | "gauge" | "histogram", help: string, samples: Sample[]): string {
  const lines = samples.map(([labels, value, suffix = ""]) => {
    const pairs = Object.entries(labels).map(
      ([label, text]) => `${label}="${String(text).replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n")}"`,
    );
    return `stepwell_${name}${suffix}{${pairs.join(",")}} ${value}\n`;
  });
  return `# HELP stepwell_${name} ${help}\n# TYPE stepwell_${name} ${type}\n${lines.join("")}`;
}

interface Traffic {
  statuses: Map<number, number>;
  /** Requests by the first of `BUCKETS_MS` that their duration fits. The last entry counts the slower ones. */
  buckets: number[];
  totalMs: number;
}

/** Counts and times the HTTP requests that this process has answered since it started. */
export class RequestCounters {
  readonly #traffic = new Map<Route, Traffic>();

  request(route: Route, status: number, elapsedMs: number): void {
    let traffic = this.#traffic.get(route);
    if (!traffic) {
      traffic = { statuses: new Map(), buckets: [0, ...BUCKETS_MS].fill(0), totalMs: 0 };
      this.#traffic.set(route, traffic);
    }
    let bucket = 0;
    while (elapsedMs > (BUCKETS_MS[bucket] ?? elapsedMs)) bucket++;
    traffic.statuses.set(status, (traffic.statuses.get(status) ?? 0) + 1);
    traffic.buckets[bucket] = (traffic.buckets[bucket] ?? 0) + 1;
    traffic.totalMs += elapsedMs;
  }

  render(): string {
    const requests: Sample[] = [];
    const durations: Sample[] = [];
    for (const [{ method, path: route }, { statuses, buckets, totalMs }] of this.#traffic) {
      for (const [status, count] of statuses) requests.push([{ method, route, status }, count]);
      let count = 0;
      for (const [index, inBucket] of buckets.entries()) {
        count += inBucket;
        const boundMs = BUCKETS_MS[index];
        durations.push([{ method, route, le: boundMs === undefined ? "+Inf" : boundMs / 1_000 }, count, "_bucket"]);
      }
      durations.push([{ method, route }, totalMs / 1_000, "_sum"], [{ method, route }, count, "_count"]);
    }
    return (
      metric("http_requests_total", "counter", "Requests answered.", requests) +
      metric("http_request_duration_seconds", "histogram", "Time until an answer's headers.", durations)
    );
  }
}
