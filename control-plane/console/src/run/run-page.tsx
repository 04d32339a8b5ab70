import "./run.css";
import { hasEnded, keyOf, type Progress, type Run, type Step } from "@stepwell/sdk/wire";
import { type ReactNode, useState } from "react";
import { formatCount } from "../format/numbers.ts";
import { href, useRoute } from "../shell/location.ts";
import { CopyButton } from "../ui/copy.tsx";
import { Chip, Meter, Page, Tabs } from "../ui/layout.tsx";
import { NotLoaded } from "../ui/states.tsx";
import { STATUS, Status } from "../ui/status.tsx";
import { useNow } from "../ui/time.tsx";
import { RunActions } from "./actions.tsx";
import { explain } from "./explain.ts";
import { Logs } from "./logs.tsx";
import { useRows } from "./rows.ts";
import { RunPanel } from "./run-panel.tsx";
import { SendMessageButton } from "./send-message.tsx";
import { StepPanel } from "./step-panel.tsx";
import { Streams } from "./streams.tsx";
import { type LiveRun, useRun } from "./use-run.ts";
import { Waterfall } from "./waterfall.tsx";

const PARENT = { label: "Runs", href: href(["runs"]) };

export function RunPage({ id }: { id: string }): ReactNode {
  const live = useRun(id);
  const { run, error, record, steps } = live;
  const asked = useRoute().query.get("tab");
  const tab = asked === "logs" || asked === "streams" ? asked : undefined;
  if (!run) {
    return (
      <Page title={id} parent={PARENT}>
        <NotLoaded error={error} />
      </Page>
    );
  }
  const tabs = [
    { label: "Timeline", href: href(["runs", id]), current: tab === undefined, count: steps.length },
    { label: "Logs", href: href(["runs", id], { tab: "logs" }), current: tab === "logs", count: record.logs.length },
    {
      label: "Streams",
      href: href(["runs", id], { tab: "streams" }),
      current: tab === "streams",
      count: record.streams.size,
    },
  ];
  const beside = (
    <>
      <span role="status">
        <Chip tone={STATUS[run.status].tone}>{STATUS[run.status].label}</Chip>
      </span>
      <span className="row muted">
        <code className="clip">{id}</code>
        <CopyButton what="run id" text={() => id} />
      </span>
    </>
  );
  return (
    <Page fill title={run.workflowId} parent={PARENT} beside={beside} actions={<RunActions run={run} />}>
      <StateBanner run={run} steps={steps} progress={record.progress ?? run.progress} />
      <Tabs label="Parts of the run" tabs={tabs} />
      {tab === undefined && <Timeline {...live} run={run} />}
      {tab === "logs" && <Logs logs={record.logs} count={record.logs.length} />}
      {tab === "streams" && <Streams streams={record.streams} />}
    </Page>
  );
}

function StateBanner({ run, steps, progress }: { run: Run; steps: Step[]; progress: Progress | null }): ReactNode {
  const now = useNow();
  const { waitingOn } = run;
  const troubled = ["runner", "retry", "body"].includes(waitingOn?.type ?? "");
  const waits = waitingOn ? [waitingOn, ...(waitingOn.others ?? [])] : [];
  const messageWait = waits.find(({ type }) => ["event", "signal", "token"].includes(type));
  const next = run.resumedAs ?? run.supersededBy ?? waitingOn?.runId;
  return (
    <section
      className="notice verdict row flow"
      data-tone={troubled ? "red" : STATUS[run.status].tone}
      aria-label="State"
    >
      <Status status={run.status} iconOnly />
      <p>
        {explain(run, steps, now)}
        {(waitingOn?.type === "concurrency" || waitingOn?.type === "throttle") && (
          <span className="muted"> {waitingOn.message}</span>
        )}
      </p>
      {progress && !hasEnded(run.status) && (
        <div className="row muted">
          <span className="clip">{progress.message}</span>
          {progress.total !== undefined && <Meter label="Progress" value={progress.current} max={progress.total} />}
          <span className="number">{[progress.current, progress.total ?? []].flat().map(formatCount).join(" / ")}</span>
        </div>
      )}
      {messageWait && <SendMessageButton runId={run.id} wait={messageWait} />}
      {next && (
        <a className="button" href={href(["runs", next])}>
          Open that run
        </a>
      )}
    </section>
  );
}

function Timeline(live: LiveRun & { run: Run }): ReactNode {
  const { run, record, steps } = live;
  const [expanded, setExpanded] = useState<string[]>([]);
  const rows = useRows(run.id, steps, expanded, !hasEnded(run.status));
  // The step that failed the run is selected by default.
  const failed = run.error?.step === undefined ? undefined : keyOf("step", run.error.step);
  const key = useRoute().query.get("step") ?? failed;
  const row = key === undefined ? undefined : rows.find((candidate) => candidate.key === key);
  function toggle(id: string): void {
    setExpanded(expanded.includes(id) ? expanded.filter((other) => other !== id) : [...expanded, id]);
  }
  return (
    <div className="split">
      <Waterfall
        run={run}
        phases={record.phases}
        rows={rows}
        selected={row?.key}
        expanded={expanded}
        onToggle={toggle}
      />
      {row ? <StepPanel key={row.key} run={run} row={row} /> : <RunPanel {...live} />}
    </div>
  );
}
