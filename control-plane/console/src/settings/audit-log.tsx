import type { AuditEntry } from "@stepwell/sdk/api";
import { isRecord, type Json } from "@stepwell/sdk/values";
import type { ReactNode } from "react";
import { usePages } from "../api/queries.ts";
import { formatDayAndTime, formatMoment } from "../format/time.ts";
import { useKeyIdentity } from "../session/permission.ts";
import { Empty } from "../ui/states.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";

function describe(detail: Json): string {
  const fields = Object.entries(isRecord(detail) ? detail : {}).filter(([, value]) => value !== null);
  return fields
    .map(([name, value]) => `${name}=${typeof value === "string" ? value : JSON.stringify(value)}`)
    .join(" ");
}

const WHERE: Column<AuditEntry> = {
  title: "Where",
  optional: true,
  cell: ({ tenant, environment }) => [tenant, environment].filter(Boolean).join(" / ") || "–",
};
const COLUMNS: Array<Column<AuditEntry>> = [
  {
    title: "When",
    cell: ({ at }) => (
      <span className="muted" title={formatMoment(at)}>
        {formatDayAndTime(at)}
      </span>
    ),
  },
  {
    title: "Action",
    cell: ({ action, target, actor, tenant }) => (
      <>
        <strong>{action}</strong>
        <div className="narrow-only beneath wrapped muted">
          {target}, by {actor}
          {tenant && ` in ${tenant}`}
        </div>
      </>
    ),
  },
  {
    title: "Target",
    kind: "main",
    optional: true,
    cell: ({ target, detail }) => (
      <div className="clip mono" title={describe(detail)}>
        {target} <span className="muted">{describe(detail)}</span>
      </div>
    ),
  },
  { title: "By", optional: true, cell: ({ actor }) => <code>{actor}</code> },
];

export function AuditLog({ path }: { path: string }): ReactNode {
  const pages = usePages<"entries", AuditEntry>(path, "entries", { everyMs: 10_000 });
  const columns = useKeyIdentity() ? COLUMNS : [...COLUMNS, WHERE];
  const empty = (
    <Empty title="Nothing yet">Changes to keys, variables, deployments and tenants are recorded here.</Empty>
  );
  return <PagedTable label="Audit log" pages={pages} rowKey="id" columns={columns} empty={empty} />;
}
