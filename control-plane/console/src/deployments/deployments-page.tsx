import { type Deployment, viewLimits } from "@stepwell/sdk/api";
import { Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { path, post } from "../api/client.ts";
import { usePages } from "../api/queries.ts";
import { useSnapshot } from "../cache/hooks.ts";
import { formatBytes } from "../format/numbers.ts";
import { filterHref } from "../runs/links.tsx";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { Chip, Facts, Page } from "../ui/layout.tsx";
import { type Column, PagedTable } from "../ui/table.tsx";
import { RelativeTime } from "../ui/time.tsx";
import { toast } from "../ui/toast.tsx";
import { NothingDeployed } from "../workflows/empty-states.tsx";

const EFFECT =
  "New runs, schedules and event triggers use it at once. Runs under way stay on the version they started on.";

function announce({ version }: Deployment): void {
  toast(`${version} is now current.`);
}

export function DeploymentsPage(): ReactNode {
  const snapshot = useSnapshot();
  const [all, setAll] = useState(false);
  const older = usePages<"deployments", Deployment>("/api/deployments", "deployments", {
    enabled: all,
    query: { limit: 2 * viewLimits.deployments },
  });
  const recent = snapshot.data?.deployments;
  const deployments = recent && [
    ...recent,
    ...(older.data ?? []).filter(({ version }) => !recent.some((held) => held.version === version)),
  ];
  const more = all ? older.more : (recent?.length ?? 0) >= viewLimits.deployments ? () => setAll(true) : undefined;
  const pages = { ...older, data: deployments, error: snapshot.error, more };
  const current = deployments?.find((deployment) => deployment.current);
  const hasEarlier = deployments?.some((deployment) => !deployment.current && deployment.promotedAt !== null);

  const columns: Array<Column<Deployment>> = [
    {
      title: "Version",
      cell: (deployment) => (
        <div className="row">
          <code>{deployment.version}</code>
          {deployment.current && <Chip tone="green">Current</Chip>}
          {deployment.promotedAt === null && <Chip>Never promoted</Chip>}
        </div>
      ),
    },
    {
      title: "Workflows",
      kind: "main",
      optional: true,
      cell: ({ workflows }) => <div className="clip muted">{workflows.join(", ")}</div>,
    },
    { title: "Size", kind: "number", optional: true, cell: ({ sizeBytes }) => formatBytes(sizeBytes) },
    { title: "Deployed", kind: "number", cell: ({ createdAt }) => <RelativeTime at={createdAt} /> },
    {
      title: "Promoted",
      kind: "number",
      optional: true,
      cell: ({ promotedAt }) => (promotedAt === null ? "–" : <RelativeTime at={promotedAt} />),
    },
    {
      title: "Actions",
      kind: "actions",
      cell: (deployment) => (
        <div className="row end">
          {!deployment.current && (
            <DialogButton label="Promote" look="quiet" needs="admin">
              <PromoteDialog deployment={deployment} current={current} />
            </DialogButton>
          )}
          <a className="button quiet wide-only" href={filterHref({ version: deployment.version })}>
            Runs
          </a>
        </div>
      ),
    },
  ];

  const rollBack = (
    <DialogButton
      label="Roll back"
      icon={Undo2}
      needs="admin"
      blocked={hasEarlier ? undefined : "No other version has been current."}
    >
      <FormDialog
        title="Roll back?"
        submit="Roll back"
        danger
        action={async () => announce(await post<Deployment>("/api/deployments/rollback"))}
      >
        <p>
          The version that was current before <code>{current?.version}</code> becomes current again. {EFFECT}
        </p>
      </FormDialog>
    </DialogButton>
  );
  return (
    <Page title="Deployments" actions={rollBack}>
      <PagedTable label="Deployments" pages={pages} rowKey="version" columns={columns} empty={<NothingDeployed />} />
    </Page>
  );
}

function PromoteDialog({ deployment, current }: { deployment: Deployment; current?: Deployment }): ReactNode {
  const { version, workflows } = deployment;
  const before = current?.workflows ?? [];
  const changes = {
    Adds: workflows.filter((id) => !before.includes(id)).join(", "),
    Removes: before.filter((id) => !workflows.includes(id)).join(", "),
  };
  return (
    <FormDialog
      title={`Promote ${version}?`}
      submit="Promote"
      action={async () => announce(await post<Deployment>(path`/api/deployments/${version}/promote`))}
    >
      <p>{EFFECT}</p>
      {(changes.Adds || changes.Removes) && <Facts facts={changes} />}
    </FormDialog>
  );
}
