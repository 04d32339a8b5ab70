import type { Run, RunSource } from "@stepwell/sdk/wire";
import type { ReactNode } from "react";
import { formatDuration, formatMoment } from "../format/time.ts";
import { filterHref, RunLink } from "../runs/links.tsx";
import { href } from "../shell/location.ts";
import { Chip, Facts } from "../ui/layout.tsx";
import { Elapsed } from "../ui/time.tsx";
import { ValueView } from "../ui/value-view.tsx";
import { ErrorView } from "./error-view.tsx";
import { PanelSection } from "./step-panel.tsx";
import type { LiveRun } from "./use-run.ts";

const SOURCES: Record<RunSource["type"], string> = {
  api: "The API",
  event: "An event",
  schedule: "A schedule",
  child: "Its parent",
  retrigger: "A retrigger of",
  resume: "A resume of",
  endpoint: "A call to its endpoint",
};

export function RunPanel({ run, rowOnly, steps }: LiveRun & { run: Run }): ReactNode {
  const { source, workflowId, workflowVersion: version } = run;
  const labels = Object.entries(run.labels);
  function value(field: "input" | "output"): ReactNode {
    if (rowOnly || run.omitted?.includes(field)) return <p className="muted">It is not in this browser's cache.</p>;
    return <ValueView what={field} json={run[field]} meta={run[`${field}Meta`]} />;
  }
  return (
    <section className="card panel" aria-label="Details">
      <header className="row">
        <h2>Details</h2>
      </header>
      <div className="padded stack">
        <Facts
          facts={{
            Workflow: (
              <a className="link" href={href(["workflows", workflowId])}>
                {workflowId}
              </a>
            ),
            Version: (
              <a className="mono link" href={filterHref({ version })}>
                {version}
              </a>
            ),
            "Started by": (
              <>
                {SOURCES[source.type]}{" "}
                {source.id && ["child", "retrigger", "resume"].includes(source.type) && <RunLink id={source.id} />}
              </>
            ),
            User: source.userId,
            Created: formatMoment(run.createdAt),
            "Queued for": run.startedAt !== null && formatDuration(run.startedAt - run.createdAt),
            Duration: run.startedAt !== null && <Elapsed from={run.startedAt} to={run.completedAt} />,
            "Concurrency key": run.concurrencyKey,
            Children: steps.some((step) => step.childRunId) && (
              <a className="link" href={filterHref({ parent: run.id })}>
                List them
              </a>
            ),
            Labels: labels.length > 0 && (
              <div className="chips">
                {labels.map(([key, text]) => (
                  <a key={key} href={filterHref({ labels: { [key]: text } })}>
                    <Chip>{`${key}=${text}`}</Chip>
                  </a>
                ))}
              </div>
            ),
            Tags: run.tags.length > 0 && (
              <div className="chips">
                {run.tags.map((tag) => (
                  <a key={tag} href={filterHref({ tag: [tag] })}>
                    <Chip>{tag}</Chip>
                  </a>
                ))}
              </div>
            ),
          }}
        />
        {run.error && (
          <PanelSection title="Error">
            <ErrorView error={run.error} />
          </PanelSection>
        )}
        <PanelSection title="Input">{value("input")}</PanelSection>
        {run.status === "completed" && <PanelSection title="Output">{value("output")}</PanelSection>}
      </div>
    </section>
  );
}
