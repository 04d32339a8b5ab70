import { filterToQuery, type RunFilter } from "@stepwell/sdk/api";
import { type RunStatus, runStatus } from "@stepwell/sdk/wire";
import { type MouseEvent, type ReactNode, useMemo, useState } from "react";
import { formatCount } from "../format/numbers.ts";
import { navigate, useRoute } from "../shell/location.ts";
import { Page } from "../ui/layout.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Status } from "../ui/status.tsx";
import { NoRuns } from "../workflows/empty-states.tsx";
import { BulkActions, RunningJobs } from "./bulk.tsx";
import { filterFrom } from "./filter.ts";
import { FilterBar } from "./filter-bar.tsx";
import { filterHref } from "./links.tsx";
import { RunTable } from "./run-table.tsx";
import { useCounts, useRuns } from "./use-runs.ts";

const NONE: ReadonlySet<string> = new Set();

export function RunsPage(): ReactNode {
  const { query } = useRoute();
  const filter = useMemo(() => filterFrom(query), [query]);
  const pages = useRuns(filter);
  // A selection belongs to the filter it was made under.
  const [selection, setSelection] = useState({ filter, ids: NONE });
  const selected = selection.filter === filter ? selection.ids : NONE;
  const select = (ids: ReadonlySet<string>): void => setSelection({ filter, ids });
  const actions = (
    <>
      <span className="muted wide-only">
        {selected.size > 0 ? `${formatCount(selected.size)} selected` : "All that match"}
      </span>
      <BulkActions filter={selected.size > 0 ? { runId: [...selected] } : filter} onStarted={() => select(NONE)} />
    </>
  );
  return (
    <Page fill title="Runs" actions={actions}>
      <StatusCounts filter={filter} />
      <RunningJobs />
      <section className="card run-list" aria-label="List">
        <header className="row flow">
          <FilterBar filter={filter} />
        </header>
        <Loaded query={pages}>
          {(runs) =>
            runs.length > 0 ? (
              <RunTable key={String(query)} runs={runs} pages={pages} selected={selected} onSelect={select} />
            ) : filterToQuery(filter).size > 0 ? (
              <Empty title="No run matches">
                <a href={filterHref({})}>Clear the filter</a>
              </Empty>
            ) : (
              <NoRuns />
            )
          }
        </Loaded>
      </section>
    </Page>
  );
}

function StatusCounts({ filter }: { filter: RunFilter }): ReactNode {
  const counts = useCounts(filter);
  const chosen = filter.status ?? [];

  function choose(status: RunStatus | undefined, { shiftKey }: MouseEvent): void {
    const others = shiftKey ? chosen.filter((other) => other !== status) : [];
    navigate(filterHref({ ...filter, status: status && (chosen.includes(status) ? others : [...others, status]) }));
  }

  return (
    <fieldset className="card counts" aria-label="Status. Hold shift to choose several.">
      {[undefined, ...runStatus.options].map((status) => (
        <button
          key={status ?? "all"}
          type="button"
          aria-pressed={status ? chosen.includes(status) : chosen.length === 0}
          onClick={(event) => choose(status, event)}
        >
          {status ? <Status status={status} /> : <span className="status muted">All</span>}
          <strong className={counts?.of(status) ? undefined : "muted"}>
            {counts ? `${formatCount(counts.of(status))}${counts.partial ? "+" : ""}` : "–"}
          </strong>
        </button>
      ))}
    </fieldset>
  );
}
