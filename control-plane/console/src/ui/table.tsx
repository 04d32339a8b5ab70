import type { ReactNode } from "react";
import type { Pages } from "../api/queries.ts";
import { Button } from "./button.tsx";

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
  rows: readonly Row[];
  rowKey(row: Row): string | number;
  columns: Array<Column<Row>>;
  empty?: ReactNode;
}

function classOf({ kind, optional }: Pick<Column<never>, "kind" | "optional">): string {
  return `${kind === "actions" ? "number" : (kind ?? "")} ${optional ? "wide-only" : ""}`;
}

export function Table<Row>({ label, rows, rowKey, columns, empty }: TableProps<Row>): ReactNode {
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
            <tr key={rowKey(row)}>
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

export function ShowMore({ pages: { more, isFetching } }: { pages: Pages<unknown> }): ReactNode {
  return (
    more && (
      <div className="padded">
        <Button busy={isFetching} onClick={more}>
          Show more
        </Button>
      </div>
    )
  );
}
