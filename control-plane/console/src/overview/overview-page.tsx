import type { FailureGroup, QueueDepth } from "@stepwell/sdk/api";
import type { ReactNode } from "react";
import { useSnapshot } from "../cache/hooks.ts";
import { formatCount } from "../format/numbers.ts";
import { filterHref } from "../runs/links.tsx";
import { href, setParameters, useRoute } from "../shell/location.ts";
import { Segments } from "../ui/fields.tsx";
import { Card, Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { STATUS } from "../ui/status.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { RelativeTime } from "../ui/time.tsx";
import { NoRuns } from "../workflows/empty-states.tsx";
import { Activity } from "./activity.tsx";
import { DEFAULT_RANGE, RANGES, type Range, useFailures, useQueues } from "./stats.ts";

const RANGE_NAMES: Range[] = ["1h", "24h", "7d", "30d"];

export function OverviewPage(): ReactNode {
  const asked = useRoute().query.get("range");
  const range = RANGE_NAMES.find((name) => name === asked) ?? DEFAULT_RANGE;
  const snapshot = useSnapshot().data;
  if (snapshot?.runs.length === 0 && snapshot.since === 0) {
    return (
      <Page title="Overview">
        <div className="card">
          <NoRuns />
        </div>
      </Page>
    );
  }
  return (
    <Page
      title="Overview"
      actions={
        <Segments
          label="Range"
          options={RANGE_NAMES}
          value={range}
          onChange={(next) => setParameters({ range: next })}
        />
      }
    >
      <Activity range={range} />
      <div className="halves">
        <Failures range={range} />
        <Queues />
      </div>
    </Page>
  );
}

function Failures({ range }: { range: Range }): ReactNode {
  const query = useFailures(range);
  const columns: Array<Column<FailureGroup>> = [
    {
      title: "Error",
      kind: "main",
      cell: ({ id, error, workflowId, firstAt }) => (
        <a href={filterHref({ failure: id, since: Math.min(firstAt, Date.now() - RANGES[range].spanMs) })}>
          <div className="clip">
            <strong className="toned" data-tone="red">
              {error.name}
            </strong>{" "}
            {error.message}
          </div>
          <div className="clip muted">{[workflowId, error.step ?? []].flat().join(" › ")}</div>
        </a>
      ),
    },
    { title: "Runs", kind: "number", cell: ({ count }) => formatCount(count) },
    {
      title: "Last",
      kind: "number",
      cell: ({ lastAt, lastRunId }) => (
        <a className="muted" href={href(["runs", lastRunId])}>
          <RelativeTime at={lastAt} />
        </a>
      ),
    },
  ];
  return (
    <Card
      title="Failures by error"
      actions={query.data?.capped && <span className="muted">Of the newest failures only</span>}
    >
      <Table
        label="Failures by error"
        rows={query.data?.failures}
        error={query.error}
        rowKey="id"
        columns={columns}
        empty={<Empty title={`No run failed in ${range}`} />}
      />
    </Card>
  );
}

const QUEUE_COLUMNS: Array<Column<QueueDepth>> = [
  {
    title: "Workflow",
    kind: "main",
    cell: ({ workflowId }) => (
      <div className="clip">
        <a href={href(["workflows", workflowId])}>
          <strong>{workflowId}</strong>
        </a>
      </div>
    ),
  },
  ...(["queued", "running", "waiting"] as const).map(
    (status): Column<QueueDepth> => ({
      title: STATUS[status].label,
      kind: "number",
      cell: (queue) =>
        queue[status] === 0 ? (
          <span className="muted">–</span>
        ) : (
          <a href={filterHref({ workflowId: [queue.workflowId], status: [status] })}>{formatCount(queue[status])}</a>
        ),
    }),
  ),
  {
    title: "Oldest queued",
    kind: "number",
    optional: true,
    cell: ({ oldestQueuedAt }) => (
      <span className="muted">{oldestQueuedAt === null ? "–" : <RelativeTime at={oldestQueuedAt} />}</span>
    ),
  },
];

function Queues(): ReactNode {
  const query = useQueues();
  return (
    <Card title="Queue depth">
      <Table
        label="Queue depth"
        rows={query.data?.queues.toSorted((a, b) => b.queued - a.queued)}
        error={query.error}
        rowKey="workflowId"
        columns={QUEUE_COLUMNS}
        empty={<Empty title="Nothing is queued, running or waiting" />}
      />
    </Card>
  );
}
