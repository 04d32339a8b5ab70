import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, repository } from "../harness/index.ts";
import { project } from "./project.ts";

const commandsIn = (help: string) =>
  [...help.matchAll(/^ {2}([a-z]+)(?:\|\w+)?(?: \S+)* {2,}[A-Z]/gm)].map(([, name]) => name!);

test("every command has help with examples, and is in the manual", async () => {
  const manual = readFileSync(join(repository, "docs/cli.md"), "utf8");
  const commands = commandsIn((await cli(["--help"])).stdout);
  expect(commands.length).toBeGreaterThan(30);
  for (const command of commands) {
    const { code, stdout } = await cli(["help", command]);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(new RegExp(`Examples:[\\s\\S]*\\$ stepwell ${command}\\b`)),
    ]);
    expect(stdout.match(/^Global options:/gim)).toHaveLength(1);
    expect(manual).toContain(`\`${command}`);
  }
});

test.concurrent.for<[string, RegExp]>([
  ["deplyo", /Did you mean deploy\?/],
  ["runs shwo x", /Did you mean show\?/],
  ["keys craete", /no command "craete". It has list, create, revoke/],
  ["trigger", /missing required argument 'workflow'/],
  ["trigger a --wiat", /Did you mean --wait\?/],
  ["trigger a --input {a:1}", /--input is not JSON at line 1, column 2/],
  ["runs list --status done", /Use queued, running/],
  ["runs cancel", /give their ids, filters/],
  ["runs resume --all --from x", /--from applies to one run/],
  ["serve --port 70000", /from 0 to 65535/],
  ["retention 90", /Give a unit/],
  ["runs list --url localhost:8787", /must look like https:/],
  ["login", /no terminal to ask on. Give --url/],
])("`%s` is bad usage, with the fix", async ([line, message]) => {
  const result = await cli([...line.split(" "), "--json"]);
  expect([result.code, result.json().error]).toEqual([2, "usage"]);
  expect(result.stderr).toMatch(message);
});

test.concurrent("with no server in sight a command says how to get one", async () => {
  const { code, stdout, stderr } = await cli(["runs", "list"], { cwd: project() });
  expect([code, stdout, stderr]).toEqual([1, "", expect.stringMatching(/stepwell dev.*stepwell login.*STEPWELL_URL/)]);
});

test.concurrent("init can be repeated, keeps what is there, and names the next command", async () => {
  const cwd = project({ ".gitignore": "node_modules\r\nbuild", "package.json": "{}" });
  const first = (await cli(["init", "--json"], { cwd })).json();
  expect(first).toMatchObject({ created: ["src/workflows.ts", "tsconfig.json", ".gitignore"], kept: ["package.json"] });
  expect((await cli(["init"], { cwd })).stdout).toMatch(/^(kept .*\n){4}\nNext: .*stepwell dev|cli\.js dev/);
  expect(readFileSync(join(cwd, ".gitignore"), "utf8")).toBe("node_modules\r\nbuild\n.stepwell/\n.env\n");
  expect((await cli(["deploy", "--dry-run", "--json"], { cwd })).json().workflows).toEqual(["hello"]);
});
