import { afterAll, beforeAll, expect, test } from "vitest";
import { cli, spawnCli, startTestServer, type TestServer, until } from "../harness/index.ts";
import { project } from "./project.ts";
import { running } from "./running.ts";

const files = {
  "src/workflows.ts": `import { workflow } from "@stepwell/sdk";
    export const main = workflow({
      id: "main",
      timout: "1h",
      run: (_, ctx) => ctx.step("book", () => 1, { compensate: () => console.log("undone") }),
    });`,
};
const WARNING = 'In the workflow "main": There is no option "timout". Did you mean "timeout"?';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.close());

test.each(["build", "build --target browser", "deploy --dry-run"])("%s warns of a misspelt option", async (command) => {
  const result = await cli([...command.split(" "), "--json"], { cwd: project(files) });
  expect(result.json().warnings).toEqual([WARNING]);
  expect(result.stderr).toContain(`Warning: ${WARNING}`);
});

test("deploy warns and deploys, and the run's log has what the build could not see", async () => {
  const tenant = await server.createTenant();
  const result = await cli(["deploy", "--json"], { cwd: project(files), env: tenant.env });
  expect(result.json()).toMatchObject({ current: true, warnings: [WARNING] });
  expect(result.stderr).toContain(`Warning: ${WARNING}`);

  const { id, output } = await tenant.run("main");
  expect(output).toBe(1);
  expect((await tenant.get(`/api/runs/${id}/logs`)).logs).toMatchObject([
    { level: "warn", message: expect.stringContaining("Write ctx.step(name, options, fn).") },
  ]);
});

test("dev warns, and keeps its one line of JSON clean", async ({ onTestFinished }) => {
  const dev = running(spawnCli(["dev", "--port", "0", "--json"], { cwd: project(files) }));
  onTestFinished(async () => void (await dev.stop()));
  await dev.says(/Warning: In the workflow "main": There is no option "timout"/);
  await until(() => dev.printed.stdout.endsWith("\n"));
  expect(JSON.parse(dev.printed.stdout)).toHaveProperty("url");
});
