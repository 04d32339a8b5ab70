import type { Run, Step } from "@stepwell/sdk/wire";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { path } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { formatClock, formatMoment } from "../format/time.ts";
import { RunLink } from "../runs/links.tsx";
import { href, setParameters } from "../shell/location.ts";
import { Button } from "../ui/button.tsx";
import { Facts } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { Elapsed, RelativeTime } from "../ui/time.tsx";
import { ValueView } from "../ui/value-view.tsx";
import { ResumeButton } from "./actions.tsx";
import { ErrorView } from "./error-view.tsx";
import type { Row } from "./rows.ts";
import { isWork } from "./scale.ts";
import { SendMessageButton } from "./send-message.tsx";
import { shownStatus } from "./waterfall.tsx";

export function StepPanel({ run, row: { step, runId } }: { run: Run; row: Row }): ReactNode {
  const own = runId === run.id;
  const open = step.completedAt === null;
  const due = step.status === "retrying" ? "Next attempt" : step.kind === "sleep" ? "Wakes" : "Times out";
  return (
    <section className="card panel" aria-label="Step" ref={reveal}>
      <header className="row">
        <h2 className="grow wrap">{step.address}</h2>
        <Button look="quiet" icon={X} aria-label="Close the step" onClick={() => setParameters({ step: "none" })} />
      </header>
      <div className="padded stack">
        <Facts
          facts={{
            Status: <Status status={shownStatus(step)} />,
            Kind: step.kind !== "step" && step.kind,
            Started: formatMoment(step.startedAt),
            Duration: <Elapsed from={step.startedAt} to={step.completedAt} />,
            [due]: open && step.until !== undefined && <RelativeTime at={step.until} />,
            Outcome: step.timedOut && "Timed out",
            Token: step.tokenId && <code>{step.tokenId}</code>,
            "Child run": step.childRunId && <RunLink id={step.childRunId} />,
            "In run": !own && <RunLink id={runId} />,
          }}
        />
        <div className="row flow">
          {open && <SendMessageButton runId={runId} wait={{ ...step, type: step.kind, ...matchOf(run, step) }} />}
          {own && step.kind !== "compensation" && <ResumeButton run={run} from={step.address} />}
          {isWork(step) && (
            <a className="button" href={href(["runs", runId], { tab: "logs", of: step.address })}>
              Its logs
            </a>
          )}
        </div>
        {step.error && (
          <PanelSection title="Error">
            <ErrorView error={step.error} />
          </PanelSection>
        )}
        {step.status === "completed" && step.kind !== "sleep" && !step.timedOut && (
          <PanelSection title="Output">
            <Output runId={runId} step={step} />
          </PanelSection>
        )}
        {isWork(step) && (
          <PanelSection title="Attempts">
            <Attempts step={step} />
          </PanelSection>
        )}
      </div>
    </section>
  );
}

/** Scrolls a panel into view when its row is chosen, because on a narrow screen the panel is below the list. */
export function reveal(panel: HTMLElement | null): void {
  if (document.activeElement?.matches("[data-main]")) panel?.firstElementChild?.scrollIntoView({ block: "nearest" });
}

/** A wait's `match`. The feed's frames lack it, so it comes from the run's `waitingOn`. */
function matchOf({ waitingOn }: Run, step: Step): Pick<Step, "match"> {
  const reason = [waitingOn, ...(waitingOn?.others ?? [])].find(
    (wait) => wait?.type === step.kind && wait.name === step.name,
  );
  return { match: step.match ?? reason?.match };
}

export function PanelSection({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="stack tight">
      <h3>{title}</h3>
      {children}
    </div>
  );
}

function Output({ runId, step }: { runId: string; step: Step }): ReactNode {
  const large = step.omitted?.includes("output") === true;
  const fetched = useApi<Step>(path`/api/runs/${runId}/step`, {
    query: { address: step.address },
    enabled: large && step.kind === "step",
  });
  if (large && step.kind !== "step")
    return <p className="muted">It is too large to show here. The run's journal has it.</p>;
  return (
    <Loaded query={large ? fetched : { data: step, error: null }}>
      {({ output, outputMeta }) => <ValueView what="output" json={output} meta={outputMeta} />}
    </Loaded>
  );
}

function Attempts({ step }: { step: Step }): ReactNode {
  return (
    <ol className="attempts">
      {step.history
        .slice(-100)
        .toReversed()
        .map(({ attempt, startedAt, completedAt, error }) => (
          <li key={attempt}>
            <div className="row">
              <Status status={error ? "failed" : step.status} iconOnly />
              <span className="grow">Attempt {attempt}</span>
              <span className="number muted">
                {formatClock(startedAt)} · <Elapsed from={startedAt} to={completedAt} />
              </span>
            </div>
            {error && (
              <details>
                <summary className="clip">{error.message || error.name}</summary>
                <ErrorView error={error} />
              </details>
            )}
          </li>
        ))}
    </ol>
  );
}
