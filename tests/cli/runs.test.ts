import { afterAll, beforeAll, expect, test } from "vitest";
import { type CliOptions, spawnCli, startTestServer, until } from "../harness/index.ts";
import { project } from "./project.ts";

let server: Awaited<ReturnType<typeof startTestServer>>;
let tenant: Awaited<ReturnType<typeof server.createTenant>>;
beforeAll(async () => {
  server = await startTestServer({ engine: "sqlite" });
  tenant = await server.createTenant();
  await tenant.deploy(new URL("./commands.fixture.ts", import.meta.url));
});
afterAll(() => server?.close());

const json = async (args: string[], options?: CliOptions) => (await tenant.cli([...args, "--json"], options)).json();
const listed = (query: string, count: number) =>
  until(async () => (await tenant.get(`/api/runs?${query}`)).runs.length === count);

test.concurrent("trigger --wait tells the steps on standard error, and prints the output alone", async () => {
  const { code, stdout, stderr } = await tenant.cli(["trigger", "echo", "--input", '{"a":1}', "--wait"]);
  expect([code, JSON.parse(stdout)]).toEqual([0, { a: 1 }]);
  expect(stderr).toMatch(/↻ flaky Error: first try[\s\S]*✓ flaky[\s\S]*echoing {"a":1}[\s\S]*✓ echo completed/);
  expect(stderr).toMatch(/█+░+ 1\/2 halves/);
  expect(stderr).not.toContain("\x1b");
});

test.concurrent("input comes from a UTF-16 file or standard input, and bad JSON names its place", async () => {
  const cwd = project({ "mon entrée.json": Buffer.from('\ufeff{\r\n"name": "Zoë"\r\n}', "utf16le") });
  const trigger = (file: string, input?: string) =>
    json(["trigger", "echo", "--input-file", file, "--wait"], { cwd, input });
  expect(await trigger("mon entrée.json")).toMatchObject({ status: "completed", output: { name: "Zoë" } });
  expect((await trigger("-", "\ufeff[1]")).output).toEqual([1]);
  expect(await trigger("-", "[1,\n 2 3]")).toMatchObject({
    error: "invalid_json",
    message: expect.stringContaining("line 2, column 4"),
  });
});

test.concurrent("a tenant's text reaches no terminal as a control sequence", async () => {
  const text = "\x1b]0;title\x07\x1b[2J\x9b31m\r\u202e";
  const { id } = await tenant.run("loud", { text }, { labels: { [text]: text }, tags: [text] });
  await listed("workflowId=loud&status=failed", 1);
  const commands = [
    ["runs", "show", id],
    ["runs", "tail", id],
    ["runs", "logs", id],
    ["runs", "list"],
    ["runs", "show", id, "--json"],
  ];
  for (const args of commands) {
    const { stdout, stderr } = await tenant.cli(args, { env: { FORCE_COLOR: "1", NO_COLOR: undefined } });
    expect(stdout).toContain("\\u001b]0;title");
    const unstyled = (stdout + stderr).replaceAll("\x1b[", "ESC[").replace(/ESC\[(1|2|22|3\d)m/g, "");
    expect(unstyled.replaceAll("\n", "")).not.toMatch(/ESC\[|[\p{Cc}\u202e]/u);
  }
});

test.concurrent("colour is for terminals, and NO_COLOR wins", async () => {
  const list = async (env: object) =>
    (await tenant.cli(["workflows"], { env: { NO_COLOR: undefined, FORCE_COLOR: undefined, ...env } })).stdout;
  expect(await list({ FORCE_COLOR: "1" })).toContain("\x1b[36mecho");
  expect((await list({})) + (await list({ FORCE_COLOR: "1", NO_COLOR: "1" }))).not.toContain("\x1b");
});

test.concurrent("runs show says what a run waits for, and signal, send and complete move it on under a tail", async () => {
  const { id } = await json(["trigger", "waiter", "--run-id", "order/7 é"]);
  await tenant.reaches(id, "waiting");
  const { stdout } = await tenant.cli(["runs", "show", id]);
  expect(stdout).toMatch(/Now +Waiting for .*"go"/);
  expect(stdout).toMatch(/✓ prepare +·*█[\s\S]*◷ signal go +·*░+ .*times out in (3d|2d 23h)/);
  expect(stdout).toContain("stepwell signal 'order/7 é' go");

  const tail = tenant.cli(["runs", "tail", id, "--json"]);
  await json(["signal", id, "go", "--payload", "1"]);
  await json(["send", "nudge", "--run", id, "--payload", "2"]);
  const { waitingOn } = await tenant.reaches(id, (run) => run.waitingOn?.type === "token");
  await json(["runs", "complete", id, waitingOn!.tokenId!, "--payload", "3"]);
  const frames = (await tail).stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(frames[0].type).toBe("run.created");
  expect(frames.at(-1)).toMatchObject({ type: "run.completed", output: [1, 2, 3] });
});

test.concurrent("a wait that runs out of time leaves the run going", async () => {
  const result = await tenant.cli(["trigger", "waiter", "--run-id", "slow", "--timeout", "200ms", "--json"]);
  expect([result.code, result.json().error]).toEqual([1, "timeout"]);
  await tenant.reaches("slow", "waiting");
  await json(["runs", "cancel", "slow", "--reason", "not needed"]);
  expect(await tenant.ended("slow")).toMatchObject({
    status: "cancelled",
    error: { message: expect.stringContaining("not needed") },
  });
});

test.concurrent("a failed run exits 1, and can be resumed, retriggered and deleted", async () => {
  const failed = await tenant.cli(["trigger", "fragile", "--input", '{"fail":true}', "--wait", "--json"]);
  const { id, status, error } = failed.json();
  expect([failed.code, status]).toEqual([1, "failed"]);
  expect(error.stack).toMatch(/^FatalError: broken(\n +at .*commands\.fixture\.ts:.*)+$/);
  const first = await json(["runs", "show", id, "--step", "first"]);
  const resumed = await json(["runs", "resume", id, "--input", '{"fail":false}', "--wait"]);
  expect(resumed).toMatchObject({ status: "completed", output: first.output });
  const again = await json(["runs", "retrigger", resumed.id, "--wait"]);
  expect(again.status).toBe("completed");
  expect(again.output).not.toBe(first.output);
  await json(["runs", "delete", id]);
  expect((await json(["runs", "show", id])).error).toBe("not_found");
});

test.concurrent("a bulk action shows its count, and does nothing until it is agreed to", async () => {
  for (const group of ["a", "a", "a", "b"]) await tenant.trigger("waiter", undefined, { labels: { group } });
  await listed("label.group=a&status=waiting", 3);
  const cancel = ["runs", "cancel", "--label", "group=a"];
  const unasked = await tenant.cli(cancel);
  expect([unasked.code, unasked.stderr]).toEqual([2, expect.stringMatching(/Cancel 3 runs\?.*--yes/)]);
  expect(await json([...cancel, "--dry-run"])).toMatchObject({ status: "preview", total: 3 });
  expect((await tenant.get("/api/jobs")).jobs).toEqual([]);

  const job = await json([...cancel, "--yes"]);
  expect(job).toMatchObject({ status: "completed", succeeded: 3 });
  await listed("label.group=a&status=cancelled", 3);
  expect((await json(["runs", "list", "--label", "group=b", "--status", "cancelled,stopping"])).runs).toEqual([]);
  expect((await json(["runs", "count", "--label", "group=a"])).counts.cancelled).toBe(3);
  expect((await tenant.cli(["jobs"])).stdout).toMatch(new RegExp(`${job.id} +cancel +completed +3/3`));
});

test.concurrent("variables are set, imported as people save them, listed and removed", async () => {
  const file = Buffer.from('\ufeffexport A="one\r\ntwo"\r\n# note\r\nB=café # too\r\nGONE=1\r\n', "utf16le");
  await json(["env", "import", ".env"], { cwd: project({ ".env": file }) });
  await json(["env", "set", "C=x=y"]);
  await json(["env", "set", "D"], { input: "piped\n" });
  await json(["env", "rm", "GONE"]);
  const { output } = await tenant.run("variables", ["A", "B", "C", "D", "GONE"]);
  expect((output as number[][]).map((bytes) => String(Buffer.from(bytes)))).toEqual([
    "one\ntwo",
    "café",
    "x=y",
    "piped",
    "unset",
  ]);
  expect((await tenant.cli(["env", "list"])).stdout).toMatch(/^NAME +UPDATED\nA .*\nB .*\nC .*\nD .*\n$/);
});

test.concurrent("schedules are paused and fired by their workflow, and events show what they caused", async () => {
  expect(await json(["schedules", "pause", "yearly"])).toMatchObject({ paused: true });
  expect((await tenant.cli(["schedules"])).stdout).toMatch(/yearly +every 365d +paused/);
  expect(await json(["schedules", "resume", "yearly"])).toMatchObject({ paused: false });
  expect(await json(["schedules", "fire", "yearly", "--wait"])).toMatchObject({ output: "fired" });
  const { started } = await json(["send", "new-year"]);
  expect((await tenant.cli(["events", "--type", "new-year"])).stdout).toContain(`Started run ${started[0]}`);
  await listed("workflowId=yearly&status=completed", 2);
  expect((await tenant.cli(["stats", "--workflow", "yearly"])).stdout).toMatch(/yearly +2 +2 +0 +0/);
});

test.concurrent("a tail of the list ends quietly when its reader leaves", async () => {
  const tail = spawnCli(["runs", "tail", "--tag", "tailed"], { env: tenant.env });
  let [seen, errors] = ["", ""];
  tail.stderr!.on("data", (text) => (errors += text));
  tail.stdout!.once("data", (text) => {
    seen = String(text);
    tail.stdout!.destroy();
  });
  await until(async () => (await tenant.run("echo", 1, { tags: ["tailed"] })) && tail.exitCode !== null);
  expect([tail.exitCode, errors, seen]).toEqual([0, "", expect.stringContaining(" echo ")]);
});
