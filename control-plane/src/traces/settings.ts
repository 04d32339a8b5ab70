import type { Services } from "@stepwell/orchestrator";

export interface ExportSettings {
  url: string;
  headers: Record<string, string>;
  timeoutMs: number;
  gzip: boolean;
  resource: Record<string, string>;
}

/** Reads OpenTelemetry's standard variables. `undefined` when traces are not wanted, or cannot be sent. */
export function exportSettings(
  env: Readonly<Record<string, string | undefined>>,
  log: Services["log"],
): ExportSettings | undefined {
  const setting = (name: string): string | undefined =>
    env[`OTEL_EXPORTER_OTLP_TRACES_${name}`] || env[`OTEL_EXPORTER_OTLP_${name}`] || undefined;
  const endpoint = env.OTEL_EXPORTER_OTLP_ENDPOINT;
  const url = env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT || (endpoint && `${endpoint.replace(/\/$/, "")}/v1/traces`);
  if (!url || env.OTEL_SDK_DISABLED?.toLowerCase() === "true" || env.OTEL_TRACES_EXPORTER === "none") return undefined;
  if (setting("PROTOCOL") === "grpc" || !/^https?:\/\//.test(url) || !URL.canParse(url)) {
    log("warn", "Traces are not exported. Give the URL of an OTLP/HTTP endpoint, usually on port 4318, and not gRPC.");
    return undefined;
  }
  const resource = pairsOf(env.OTEL_RESOURCE_ATTRIBUTES);
  return {
    url,
    headers: pairsOf(setting("HEADERS")),
    timeoutMs: Number(/^[1-9]\d{0,8}$/.exec(setting("TIMEOUT") ?? "")?.[0] ?? 10_000),
    gzip: setting("COMPRESSION") === "gzip",
    resource: { ...resource, "service.name": env.OTEL_SERVICE_NAME || resource["service.name"] || "stepwell" },
  };
}

/** `a=1,b=two%20words`. A plus sign is itself, as in a base64 credential. */
function pairsOf(text = ""): Record<string, string> {
  const query = text.replace(/[+&]/g, encodeURIComponent).replaceAll(",", "&");
  const pairs = [...new URLSearchParams(query)].map(([key, value]) => [key.trim(), value.trim()]);
  return Object.fromEntries(pairs.filter(([key]) => key !== ""));
}
