import type { Command } from "commander";
import type { Page } from "../connection/api.ts";
import { shellWord } from "../terminal/format.ts";
import { dim } from "../terminal/style.ts";
import { type Columns, showTable } from "../terminal/table.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { integer } from "./parsers.ts";

export type PageOptions = { limit: number; cursor?: string };

export function pageOptions(command: Command): Command {
  return command
    .option("-n, --limit <count>", "how many", integer(1, 1_000), 50)
    .option("--cursor <cursor>", "go on from an earlier list");
}

export function showPage<Item>(
  terminal: Terminal,
  page: Page,
  items: Item[],
  empty: string,
  layout: Columns<Item>,
): void {
  showTable(terminal, page, items, empty, layout);
  if (page.nextCursor !== null && !terminal.json)
    terminal.note(dim(`For more, add --cursor ${shellWord(page.nextCursor)}`));
}
