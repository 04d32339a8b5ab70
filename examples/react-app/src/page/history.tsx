import type { ReactElement } from "react";
import { Badge, summaryOf } from "./run-status.tsx";
import { imports } from "./stepwell.ts";

export function History(): ReactElement {
  // The list shows no input, so a large file need not be fetched for it.
  const { runs, page, hasMore, nextPage, prevPage, isLoading, error } = imports.useRuns({
    pageSize: 5,
    fetchOmitted: false,
  });
  const actions = imports.useRunActions();
  const problem = actions.error ?? error;

  const action = (label: string, act: (runId: string) => Promise<unknown>, runId: string): ReactElement => (
    // A refusal is also in `actions.error`, which is shown above the list.
    <button type="button" disabled={actions.isLoading} onClick={() => act(runId).catch(() => {})}>
      {label}
    </button>
  );

  return (
    <section aria-label="History">
      <h2>History</h2>
      {problem && <p role="alert">{problem.message}</p>}
      {runs.length === 0 && <p className="empty">{isLoading ? "Loading…" : "No imports here yet."}</p>}
      <ul>
        {runs.map((run) => (
          <li key={run.id} data-run={run.id}>
            <div className="about">
              <strong>{run.labels.file}</strong>
              <span>
                {new Date(run.createdAt).toLocaleTimeString()} · {summaryOf(run)}
              </span>
            </div>
            <Badge status={run.status} />
            <div className="actions">
              {run.completedAt === null && action("Cancel", actions.cancel, run.id)}
              {run.completedAt !== null && action("Run again", actions.retrigger, run.id)}
              {run.completedAt !== null && action("Delete", actions.deleteRun, run.id)}
            </div>
          </li>
        ))}
      </ul>
      {(page > 0 || hasMore) && (
        <footer>
          <button type="button" disabled={page === 0} onClick={prevPage}>
            Newer
          </button>
          Page {page + 1}
          <button type="button" disabled={!hasMore} onClick={nextPage}>
            Older
          </button>
        </footer>
      )}
    </section>
  );
}
