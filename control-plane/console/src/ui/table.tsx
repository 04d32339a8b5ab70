import type { ReactNode } from "react";
import type { Pages } from "../api/queries.ts";
import { Button } from "./button.tsx";
import { NotLoaded } from "./states.tsx";

export interface Column<Row> {
  title: string;
  cell(row: Row): ReactNode;
  /** `main` takes the spare width. `actions` shows no heading. */
  kind?: "main" | "number" | "actions";
  /** Left out on a phone. */
  optional?: boolean;
}

interface TableProps<Row> {
  label: string;
  /** Absent until they have loaded. A spinner, or else `error`, is shown in their place. */
  rows: readonly Row[] | undefined;
  error: Error | null;
  /** The field that tells rows apart. */
  rowKey: keyof Row;
  columns: Array<Column<Row>>;
  empty?: ReactNode;
}

function classOf({ kind, optional }: Pick<Column<never>, "kind" | "optional">): string {
  return `${kind === "actions" ? "number" : (kind ?? "")} ${optional ? "wide-only" : ""}`;
}

export function Table<Row>({ label, rows, error, rowKey, columns, empty }: TableProps<Row>): ReactNode {
  if (!rows) return <NotLoaded error={error} />;
  if (rows.length === 0) return empty;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it sideways.
    <div className="table" tabIndex={0}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column.title} scope="col" className={classOf(column)}>
                {column.kind === "actions" ? <span className="unseen">{column.title}</span> : column.title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={String(row[rowKey])}>
              {columns.map((column) => (
                <td key={column.title} className={classOf(column)}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

type PagedTableProps<Row> = Omit<TableProps<Row>, "rows" | "error"> & { pages: Pages<Row> };

/** A card with the pages that have loaded, and a button for the next. */
export function PagedTable<Row>({ pages, ...table }: PagedTableProps<Row>): ReactNode {
  return (
    <div className="card">
      <Table {...table} rows={pages.data} error={pages.error} />
      {pages.more && (
        <div className="padded">
          <Button busy={pages.isFetching} onClick={pages.more}>
            Show more
          </Button>
        </div>
      )}
    </div>
  );
}
