import type { RunRow } from "@stepwell/sdk/api";
import type { WorkflowManifest } from "@stepwell/sdk/wire";
import { type ReactNode, useMemo } from "react";
import { API_URL, path } from "../api/client.ts";
import { useWorkflows } from "../cache/hooks.ts";
import { Activity } from "../overview/activity.tsx";
import { DEFAULT_RANGE } from "../overview/stats.ts";
import { filterHref, RunLink } from "../runs/links.tsx";
import { useRuns } from "../runs/use-runs.ts";
import { useKeyIdentity } from "../session/permission.ts";
import { href } from "../shell/location.ts";
import { Card, Facts, Page } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { RelativeTime } from "../ui/time.tsx";
import { ValueView } from "../ui/value-view.tsx";
import { describeLimits } from "./describe.ts";
import { triggerCommand } from "./empty-states.tsx";
import { Schedules } from "./schedules.tsx";
import { TriggerButton } from "./trigger.tsx";

const RECENT_RUNS = 6;
const RUN_COLUMNS: Array<Column<RunRow>> = [
  { title: "Status", cell: ({ status }) => <Status status={status} /> },
  {
    title: "Run",
    kind: "main",
    cell: ({ id }) => (
      <div className="clip">
        <RunLink id={id} />
      </div>
    ),
  },
  { title: "Created", kind: "number", cell: ({ createdAt }) => <RelativeTime at={createdAt} /> },
];

export function WorkflowPage({ id }: { id: string }): ReactNode {
  const list = useWorkflows();
  const workflow = list.data?.workflows.find((candidate) => candidate.id === id);
  const actions = (
    <>
      <a className="button" href={filterHref({ workflowId: [id] })}>
        Its runs
      </a>
      {workflow && <TriggerButton workflow={workflow} />}
    </>
  );
  return (
    <Page title={id} parent={{ label: "Workflows", href: href(["workflows"]) }} actions={actions}>
      <Loaded query={list}>
        {() =>
          workflow ? (
            <Definition workflow={workflow} />
          ) : (
            <Empty title="The current deployment has no such workflow">
              Runs of earlier versions are still listed.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

function Definition({ workflow }: { workflow: WorkflowManifest }): ReactNode {
  const { id, on, endpoint } = workflow;
  const { tenant = "", environment = "" } = useKeyIdentity() ?? {};
  const recent = useRuns(useMemo(() => ({ workflowId: [id] }), [id]));
  const facts = {
    ...describeLimits(workflow),
    "Started by": on
      .map(({ event, match }) => `${event}${match ? ` matching ${JSON.stringify(match)}` : ""}`)
      .join("; "),
    Endpoint: endpoint && <code>{API_URL + path`/e/${tenant}/${environment}/${endpoint.id}`}</code>,
    Access: endpoint && (endpoint.public ? "Public" : "Needs a key"),
  };
  return (
    <>
      {workflow.description && <p className="muted wrap">{workflow.description}</p>}
      <Activity range={DEFAULT_RANGE} workflowId={id} />
      {workflow.schedules.length > 0 && <Schedules workflowId={id} />}
      <div className="halves">
        <Card title="Limits" padded>
          <Facts facts={facts} />
        </Card>
        <Card title="Latest runs">
          <Table
            label="Latest runs"
            rows={recent.data?.slice(0, RECENT_RUNS)}
            error={recent.error}
            rowKey="id"
            columns={RUN_COLUMNS}
            empty={<Empty title="No runs yet" command={endpoint ? undefined : triggerCommand(id)} />}
          />
        </Card>
        <Card title="Input schema" padded>
          <ValueView what="input schema" json={workflow.inputSchema} />
        </Card>
        <Card title="Output schema" padded>
          <ValueView what="output schema" json={workflow.outputSchema} />
        </Card>
      </div>
    </>
  );
}
