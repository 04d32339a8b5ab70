import { Refusal } from "@stepwell/sdk/wire";
import { getMimeType } from "hono/utils/mime";
import type { Dependencies } from "../dependencies.ts";
import { type Route, route } from "../http/route.ts";

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "worker-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** No segment starts with a dot, so no path leaves the console's folder. */
const ASSET_PATH = /^[\w-][\w.-]*(\/[\w-][\w.-]*)*$/;

export function consoleRoutes({ consoleAsset }: Dependencies): Route[] {
  return [
    route("GET", "/console/*", {
      summary: "The console's page and files",
      access: "public",
      answer: "text/html",
      async handle({ http }) {
        // The page names its files relative to itself.
        if (http.req.path === "/console") return redirect("console/");
        const path = http.req.path.slice("/console/".length) || "index.html";
        const body = path.length < 256 && ASSET_PATH.test(path) ? await consoleAsset?.(path) : undefined;
        if (body === undefined) {
          const built = path === "index.html" ? "This server was built without the console." : "";
          throw new Refusal("not_found", built || "The console has no such file. Reload the page.");
        }
        const headers = {
          "content-type": getMimeType(path) ?? "application/octet-stream",
          // Only the names under assets/ change with their content.
          "cache-control": path.startsWith("assets/") ? "public, max-age=31536000, immutable" : "no-cache",
          "content-security-policy": POLICY,
          "cross-origin-opener-policy": "same-origin",
          "x-content-type-options": "nosniff",
          "referrer-policy": "same-origin",
        };
        return new Response(body, { headers });
      },
    }),
    route("GET", "/", {
      summary: "Leads to the console",
      access: "public",
      answer: "text/html",
      handle: () => redirect("console/"),
    }),
  ];
}

function redirect(location: string): Response {
  return new Response(null, { status: 302, headers: { location } });
}
