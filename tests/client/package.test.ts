import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { createClient } from "@stepwell/sdk/client";
import { createHooks } from "@stepwell/sdk/react";
import { build } from "esbuild";
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { expect, test, vi } from "vitest";
import { repository } from "../harness/index.ts";

// The loose project reads the built declarations, as a user's does. Our own source needs `strict`.
test.each(["tsconfig.json", "tsconfig.loose.json"])(
  "with %s, types are inferred and a wrong id or input does not compile",
  (config) => {
    const project = join(import.meta.dirname, "types", config);
    const { status, stdout } = spawnSync(join(repository, "node_modules/.bin/tsc"), ["-p", project], {
      encoding: "utf8",
    });
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  },
);

async function forPage(contents: string) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    conditions: ["@stepwell/source"],
    external: ["react"],
    ...{ bundle: true, minify: true, write: false, metafile: true },
    format: "esm",
  });
  return { gzippedBytes: gzipSync(outputFiles![0]!.contents).length, files: Object.keys(metafile!.inputs) };
}

test("the client and the hooks together add at most 15 KB gzipped to a page, and no server code", async () => {
  const { gzippedBytes, files } = await forPage(
    'export * from "@stepwell/sdk/client"; export * from "@stepwell/sdk/react"',
  );
  expect(gzippedBytes).toBeLessThanOrEqual(15_000);
  expect(
    files.filter((file) => !/sdk\/src\/(client|react|protocol\/values)\/|\/eventsource-parser\/|^<stdin>$/.test(file)),
  ).toEqual([]);
});

const fetch = vi.fn();
const hooks = createHooks(createClient({ url: "/app", fetch }));
function Page() {
  const states = [hooks.useWorkflow("w").status, hooks.useRun("r").isLoading, hooks.useRuns().isLoading];
  const lists = [hooks.useRunLogs("r").logs, hooks.useRunStream("r", "out").chunks];
  return JSON.stringify([...states, ...lists, hooks.useRunActions().isLoading]);
}

test("the hooks render on a server without a request", async () => {
  expect(renderToString(createElement(Page))).toBe("[null,true,true,[],[],false]");
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(fetch).not.toHaveBeenCalled();
});
