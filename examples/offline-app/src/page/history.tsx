import type { ReactElement } from "react";
import { counts } from "./stepwell.ts";

export function History(): ReactElement {
  const { runs, page, hasMore, nextPage, prevPage, isLoading, error } = counts.useRuns({ pageSize: 8 });
  const actions = counts.useRunActions();
  const problem = actions.error ?? error;

  return (
    <section aria-label="History">
      <h2>History</h2>
      {problem && <p role="alert">{problem.message}</p>}
      {runs.length === 0 && <p className="quiet">{isLoading ? "Loading…" : "No counts yet."}</p>}
      <ul>
        {runs.map(({ id, input, output, status, createdAt, completedAt }) => {
          const [label, act] = completedAt === null ? ["Cancel", actions.cancel] : ["Delete", actions.deleteRun];
          return (
            <li key={id}>
              <div>
                <strong>Below {input?.below.toLocaleString("en")}</strong>
                <p className="quiet">
                  {new Date(createdAt).toLocaleString()}
                  {output && ` · ${output.primes.toLocaleString("en")} primes`}
                </p>
              </div>
              <span className={`badge ${status}`}>{status}</span>
              {/* A refusal is also in `actions.error`, which is shown above the list. */}
              <button type="button" onClick={() => act(id).catch(() => {})}>
                {label}
              </button>
            </li>
          );
        })}
      </ul>
      {(page > 0 || hasMore) && (
        <footer>
          <button type="button" disabled={page === 0} onClick={prevPage}>
            Newer
          </button>
          <button type="button" disabled={!hasMore} onClick={nextPage}>
            Older
          </button>
        </footer>
      )}
    </section>
  );
}
