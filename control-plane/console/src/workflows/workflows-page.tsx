import type { WorkflowManifest } from "@stepwell/sdk/wire";
import type { ReactNode } from "react";
import { useWorkflows } from "../cache/hooks.ts";
import { formatCount } from "../format/numbers.ts";
import { formatDuration } from "../format/time.ts";
import { Sparkline } from "../overview/charts.tsx";
import { DEFAULT_RANGE, useQueues, useSeries } from "../overview/stats.ts";
import { href } from "../shell/location.ts";
import { Chip, Page } from "../ui/layout.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { describeStarts } from "./describe.ts";
import { NothingDeployed } from "./empty-states.tsx";
import { Schedules } from "./schedules.tsx";
import { TriggerButton } from "./trigger.tsx";

export function WorkflowsPage(): ReactNode {
  const list = useWorkflows();
  const series = useSeries(DEFAULT_RANGE).data;
  const queues = useQueues().data?.queues;
  const own = ({ id }: WorkflowManifest): NonNullable<typeof series>["workflows"][number] | undefined =>
    series?.workflows.find(({ workflowId }) => workflowId === id);
  const count = (value: number | undefined): ReactNode =>
    value ? formatCount(value) : <span className="muted">–</span>;

  const columns: Array<Column<WorkflowManifest>> = [
    { title: "Workflow", kind: "main", cell: (workflow) => <Name workflow={workflow} /> },
    {
      title: "Last 24 hours",
      optional: true,
      cell: (workflow) => series && <Sparkline frame={series.points} points={own(workflow)?.points ?? []} />,
    },
    { title: "Runs", kind: "number", cell: (workflow) => count(own(workflow)?.total.created) },
    {
      title: "Failed",
      kind: "number",
      optional: true,
      cell: (workflow) => (
        <span className="toned" data-tone="red">
          {count(own(workflow)?.total.failed)}
        </span>
      ),
    },
    {
      title: "Queued",
      kind: "number",
      optional: true,
      cell: ({ id }) => count(queues?.find(({ workflowId }) => workflowId === id)?.queued),
    },
    {
      title: "p95",
      kind: "number",
      optional: true,
      cell(workflow) {
        const p95Ms = own(workflow)?.total.p95Ms;
        return typeof p95Ms === "number" ? formatDuration(p95Ms) : count(0);
      },
    },
    { title: "Actions", kind: "actions", cell: (workflow) => <TriggerButton workflow={workflow} quiet /> },
  ];

  return (
    <Page title="Workflows" beside={<code className="muted">{list.data?.version}</code>}>
      <div className="card">
        <Table
          label="Workflows"
          rows={list.data?.workflows}
          error={list.error}
          rowKey="id"
          columns={columns}
          empty={<NothingDeployed />}
        />
      </div>
      {list.data?.workflows.some(({ schedules }) => schedules.length > 0) && <Schedules />}
    </Page>
  );
}

function Name({ workflow }: { workflow: WorkflowManifest }): ReactNode {
  return (
    <>
      <div className="row">
        <a className="clip" href={href(["workflows", workflow.id])}>
          <strong>{workflow.id}</strong>
        </a>
        <span className="row wide-only">
          {describeStarts(workflow).map((start) => (
            <Chip key={start}>{start}</Chip>
          ))}
        </span>
      </div>
      <div className="clip muted">{workflow.description}</div>
    </>
  );
}
