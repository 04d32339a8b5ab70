import type { Run, ScheduleState } from "@stepwell/sdk/wire";
import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { path, post } from "../api/client.ts";
import { refresh, useApi } from "../api/queries.ts";
import { formatDayAndTime } from "../format/time.ts";
import { openRun } from "../runs/links.tsx";
import { href } from "../shell/location.ts";
import { Button } from "../ui/button.tsx";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { Card, Chip } from "../ui/layout.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { RelativeTime } from "../ui/time.tsx";
import { toast } from "../ui/toast.tsx";
import { describeTiming } from "./describe.ts";

const COLUMNS: Array<Column<ScheduleState>> = [
  {
    title: "Workflow",
    cell: ({ workflowId }) => (
      <a href={href(["workflows", workflowId])}>
        <strong>{workflowId}</strong>
      </a>
    ),
  },
  { title: "Timing", optional: true, cell: ({ timing }) => <code>{describeTiming(timing)}</code> },
  {
    title: "Next",
    cell: ({ next: [at], paused }) =>
      at === undefined ? <Chip tone="amber">{paused ? "Paused" : "Never"}</Chip> : <RelativeTime at={at} />,
  },
  {
    title: "Then",
    kind: "main",
    optional: true,
    cell: ({ next }) => <div className="clip muted">{next.slice(1).map(formatDayAndTime).join(" · ")}</div>,
  },
  {
    title: "Last",
    optional: true,
    cell: ({ last }) =>
      last ? (
        <a className="link" href={href(["runs", last.runId])}>
          <RelativeTime at={last.at} />
        </a>
      ) : (
        "–"
      ),
  },
  { title: "Actions", kind: "actions", cell: (schedule) => <ScheduleActions schedule={schedule} /> },
];

export function Schedules({ workflowId }: { workflowId?: string }): ReactNode {
  const query = useApi<{ schedules: ScheduleState[] }>("/api/schedules", { everyMs: 5_000 });
  return (
    <Card title="Schedules">
      <Table
        label="Schedules"
        rows={query.data?.schedules.filter((schedule) => (workflowId ?? schedule.workflowId) === schedule.workflowId)}
        error={query.error}
        rowKey="id"
        columns={workflowId === undefined ? COLUMNS : COLUMNS.slice(1)}
      />
    </Card>
  );
}

function ScheduleActions({ schedule: { id, workflowId, paused } }: { schedule: ScheduleState }): ReactNode {
  const toggle = useMutation({
    mutationFn: () => post(path`/api/schedules/${id}/${paused ? "resume" : "pause"}`),
    onSuccess: () => refresh("/api/schedules"),
    onError: (error) => toast(error.message),
  });
  return (
    <div className="row end">
      <Button look="quiet" needs="admin" busy={toggle.isPending} onClick={() => toggle.mutate()}>
        {paused ? "Resume" : "Pause"}
      </Button>
      <DialogButton label="Run now" look="quiet" needs="trigger">
        <FormDialog
          title={`Run ${workflowId} now?`}
          submit="Start the run"
          action={async () => openRun(await post<Run>(path`/api/schedules/${id}/fire`))}
        >
          <p>It starts with the schedule's input. The schedule's own times do not move.</p>
        </FormDialog>
      </DialogButton>
    </div>
  );
}
