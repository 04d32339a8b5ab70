import stringWidth from "string-width";
import { dim, render, truncate } from "./style.ts";
import type { Terminal } from "./terminal.ts";

function widthOf(text: string): number {
  return stringWidth(render(text, false));
}

/** The least width of the last column, however narrow the terminal. */
const MIN_LAST_WIDTH = 16;

function align(rows: string[][], lineWidth: number): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(cell));
  }
  const room = Math.max(MIN_LAST_WIDTH, lineWidth - widths.slice(0, -1).reduce((sum, width) => sum + width + 2, 0));
  const fit = (cell: string, column: number): string => {
    if (column === widths.length - 1) return widthOf(cell) > room ? truncate(cell, room) : cell;
    return cell + " ".repeat((widths[column] ?? 0) - widthOf(cell));
  };
  return rows.map((row) => row.map(fit).join("  ").trimEnd());
}

/**
 * Rows in columns. A cell is always one line, so that it cannot forge a row. On a terminal the last column is cut to
 * fit, unless it must be `whole`.
 */
export function columns(rows: string[][], { whole = false }: { whole?: boolean } = {}): string {
  const lineWidth = whole || !process.stdout.columns ? Number.POSITIVE_INFINITY : process.stdout.columns - 2;
  const flat = rows.map((row) => row.map((cell) => cell.replace(/\r?\n|\t/g, " ")));
  return align(flat, lineWidth).join("\n");
}

/** A heading and what each item shows under it. A column that no item fills is left out. */
export type Columns<Item> = Record<string, (item: Item) => string | number | null | undefined>;

export function table<Item>(items: readonly Item[], empty: string, layout: Columns<Item>): string {
  if (items.length === 0) return dim(empty);
  const filled = Object.entries(layout)
    .map(([heading, cell]) => ({ heading, cells: items.map((item) => String(cell(item) ?? "")) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ""));
  const rows = items.map((_, row) => filled.map(({ cells }) => cells[row] ?? ""));
  return columns([filled.map(({ heading }) => dim(heading.toUpperCase())), ...rows]);
}

/** Prints `answer` with `--json`, and otherwise its `items` as a table. */
export function showTable<Item>(
  terminal: Terminal,
  answer: object,
  items: Item[],
  empty: string,
  layout: Columns<Item>,
): void {
  terminal.result(answer, () => table(items, empty, layout));
}

/** Names beside their values. Absent values are left out. */
export function fields(values: Record<string, string | number | null | undefined | false>): string {
  const present = Object.entries(values).filter(([, value]) => value || value === 0);
  const width = Math.max(...present.map(([name]) => name.length)) + 2;
  const line = ([name, value]: [string, unknown]): string =>
    dim(name.padEnd(width)) + String(value).replaceAll("\n", `\n${" ".repeat(width)}`);
  return present.map(line).join("\n");
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}
