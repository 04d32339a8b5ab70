import type { Job, RunFilter } from "@stepwell/sdk/api";
import { useMutation, useQuery } from "@tanstack/react-query";
import { Ban, Repeat2, StepForward } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api, path, post } from "../api/client.ts";
import { useApi } from "../api/queries.ts";
import { formatCount, plural } from "../format/numbers.ts";
import { useRoleShortfall } from "../session/permission.ts";
import { Button } from "../ui/button.tsx";
import { DialogButton, FormDialog } from "../ui/dialog.tsx";
import { Meter } from "../ui/layout.tsx";
import { ErrorNotice, Loaded } from "../ui/states.tsx";
import { RunLink } from "./links.tsx";

const ACTIONS = [
  {
    action: "cancel",
    verb: "Cancel",
    icon: Ban,
    applies: "are unfinished",
    effect: "Each is stopped, and its compensations run.",
  },
  {
    action: "retrigger",
    verb: "Retrigger",
    icon: Repeat2,
    applies: "have ended",
    effect: "Each gets a new run on the current version, which repeats every step.",
  },
  {
    action: "resume",
    verb: "Resume",
    icon: StepForward,
    applies: "failed or were cancelled",
    effect: "Each gets a new run on the current version, which goes on from the step that failed.",
  },
] as const;

interface BulkProps {
  filter: RunFilter;
  onStarted(): void;
}

export function BulkActions(props: BulkProps): ReactNode {
  return ACTIONS.map((kind) => (
    <DialogButton key={kind.action} label={`${kind.verb}…`} icon={kind.icon} needs="admin">
      <BulkDialog {...props} kind={kind} />
    </DialogButton>
  ));
}

function BulkDialog({ kind, filter: given, onStarted }: BulkProps & { kind: (typeof ACTIONS)[number] }): ReactNode {
  // Fixed as the dialog opens: the selection is cleared once the job has started.
  const [filter] = useState(given);
  const { action, verb, applies, effect } = kind;
  const preview = useQuery({
    queryKey: ["job preview", action, filter],
    queryFn: () => post<Job>("/api/jobs", { action, filter, dryRun: true }),
    staleTime: "static",
    gcTime: 0,
  });
  const total = preview.data?.total;

  async function start(): Promise<ReactNode> {
    // Runs created since the preview were not agreed to.
    const until = Math.min(filter.until ?? Number.POSITIVE_INFINITY, (preview.data?.createdAt ?? 0) + 1);
    const job = await post<Job>("/api/jobs", { action, filter: { ...filter, until } });
    onStarted();
    return <JobProgress started={job} />;
  }

  return (
    <FormDialog
      title={`${verb} runs`}
      submit={total ? `${verb} ${plural(total, "run")}` : verb}
      danger={action === "cancel"}
      blocked={total ? undefined : "There is no run to do this to."}
      action={start}
    >
      <Loaded query={preview}>
        {({ total, sample }) => (
          <>
            <p>
              Of the runs {filter.runId ? "that you selected" : "that match the filter"},{" "}
              <strong>{formatCount(total)}</strong> {applies}. {total > 0 && effect}
            </p>
            {total > 0 && (
              <ul className="code padded" aria-label="Preview">
                {sample.map((id) => (
                  <li key={id} className="clip">
                    <RunLink id={id} />
                  </li>
                ))}
                {total > sample.length && <li className="muted">and {formatCount(total - sample.length)} more</li>}
              </ul>
            )}
          </>
        )}
      </Loaded>
    </FormDialog>
  );
}

function JobProgress({ started }: { started: Job }): ReactNode {
  const { data: job } = useQuery({
    queryKey: ["job", started.id],
    queryFn: () => api.request<Job>("GET", path`/api/jobs/${started.id}`, { waitMs: 400 }),
    initialData: started,
    refetchInterval: ({ state }) => state.data?.status === "running" && 200,
  });
  const stop = useMutation({ mutationFn: () => post(path`/api/jobs/${job.id}/cancel`) });
  const running = job.status === "running";
  const state = running ? "Working" : job.status === "cancelled" ? "Stopped" : "Finished";
  return (
    <div className="stack tight">
      <div className="row">
        <p className="grow" role="status">
          <strong>{state}:</strong> {job.action} done for {formatCount(job.succeeded)} of {plural(job.total, "run")}
          {job.skipped > 0 && `, ${formatCount(job.skipped)} skipped`}.
        </p>
        {running && (
          <Button busy={stop.isPending} needs="admin" onClick={() => stop.mutate()}>
            Stop
          </Button>
        )}
      </div>
      <div className="row">
        <Meter label="Progress" value={job.succeeded + job.skipped} max={job.total} tone={running ? "blue" : "green"} />
      </div>
      {stop.error && <ErrorNotice error={stop.error} />}
      {job.problems.slice(0, 10).map(({ runId, message }) => (
        <p key={runId} className="wrap muted">
          <RunLink id={runId} /> {message}
        </p>
      ))}
    </div>
  );
}

/** Lists the running bulk jobs, which outlive the page that started them. */
export function RunningJobs(): ReactNode {
  const enabled = useRoleShortfall("admin") === undefined;
  const jobs = useApi<{ jobs: Job[] }>("/api/jobs", { enabled, everyMs: 5_000 }).data?.jobs ?? [];
  return jobs
    .filter((job) => job.status === "running")
    .map((job) => (
      <section key={job.id} className="notice" data-tone="blue" aria-label="Bulk job">
        <JobProgress started={job} />
      </section>
    ));
}
