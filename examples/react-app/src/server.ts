import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { serve } from "@hono/node-server";
import { createClient } from "@stepwell/sdk/client";
import { createHandler } from "@stepwell/sdk/handler";
import { build } from "esbuild";
import { Hono } from "hono";
import { parse } from "hono/utils/cookie";
import { accounts } from "./accounts.ts";

// Only this server holds the platform's key, which it takes from STEPWELL_URL and STEPWELL_KEY.
const stepwell = createHandler(createClient(), {
  auth: {
    // The example believes a plain cookie. Look up your own session here.
    authenticate(request) {
      const { account } = parse(request.headers.get("cookie") ?? "");
      return accounts.find((known) => known === account);
    },
    // An account's runs get this label, and it can reach no run without it.
    scopeRuns: (account, filter) => ({
      ...filter,
      workflowId: "import-contacts",
      labels: { ...filter.labels, account },
    }),
  },
});

const { outputFiles } = await build({
  entryPoints: [join(import.meta.dirname, "page/main.tsx")],
  conditions: ["@stepwell/source"],
  jsx: "automatic",
  format: "esm",
  bundle: true,
  minify: true,
  write: false,
});

const app = new Hono();
app.all("/stepwell/*", (c) => stepwell.handle(c.req.raw, "/stepwell"));
app.get("/main.js", (c) => c.body(outputFiles[0]?.text ?? "", 200, { "content-type": "text/javascript" }));
for (const [path, file, type] of [
  ["/", "index.html", "text/html"],
  ["/style.css", "style.css", "text/css"],
  ["/contacts.csv", "contacts.csv", "text/csv"],
] as const) {
  const text = await readFile(join(import.meta.dirname, "../public", file), "utf8");
  app.get(path, (c) => c.body(text, 200, { "content-type": `${type}; charset=utf-8` }));
}

serve({ fetch: app.fetch, hostname: "127.0.0.1", port: Number(process.env.PORT ?? 3000) }, ({ port }) => {
  console.log(`Open http://127.0.0.1:${port}`);
});
