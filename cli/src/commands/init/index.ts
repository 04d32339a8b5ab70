import { existsSync } from "node:fs";
import { appendFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { DEFAULT_FILE } from "../../bundling/options.ts";
import { type Cli, examples } from "../../command.ts";
import { invocation } from "../../installation.ts";
import { shellWord } from "../../terminal/format.ts";
import { bold, dim, green } from "../../terminal/style.ts";
import { IGNORED, templateFor } from "./template.ts";

export function define(command: Command, cli: Cli): void {
  command
    .argument("[folder]", "where; files that are there are kept", ".")
    .action((folder: string) => init(cli, folder));
  examples(command, "init", "init my-workflows");
}

async function init({ terminal }: Cli, folder: string): Promise<void> {
  const root = resolve(folder);
  const created: string[] = [];
  const kept: string[] = [];
  for (const [name, text] of Object.entries(templateFor(root, DEFAULT_FILE))) {
    const path = join(root, name);
    if (existsSync(path)) {
      kept.push(name);
      continue;
    }
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text, { flag: "wx" });
    created.push(name);
  }
  ((await ignore(join(root, ".gitignore"))) ? created : kept).push(".gitignore");

  const next = `${root === process.cwd() ? "" : `cd ${shellWord(folder)} && `}${invocation()} dev`;
  terminal.result({ folder: root, created, kept, next }, () =>
    [
      ...created.map((name) => `${green("wrote")} ${name}`),
      ...kept.map((name) => dim(`kept  ${name}`)),
      `\nNext: ${bold(next)}`,
    ].join("\n"),
  );
}

/** Adds the lines that the file lacks, and says whether there were any. */
async function ignore(path: string): Promise<boolean> {
  const text = existsSync(path) ? await readFile(path, "utf8") : "";
  const bare = (line: string): string => line.trim().replace(/^\/|[/*]$/g, "");
  const present = new Set(text.split("\n").map(bare));
  const missing = IGNORED.filter((line) => !present.has(bare(line)));
  if (missing.length > 0)
    await appendFile(path, `${text === "" || text.endsWith("\n") ? "" : "\n"}${missing.join("\n")}\n`);
  return missing.length > 0;
}
