import type { QueueDepth, RunSeries, SeriesPoint } from "@stepwell/sdk/api";
import type { RunStatus } from "@stepwell/sdk/wire";
import type { ReactNode } from "react";
import { formatCompact, formatCount, formatShare } from "../format/numbers.ts";
import { DAY_MS, formatDay, formatDayAndTime, formatDuration, formatTime, HOUR_MS, MINUTE_MS } from "../format/time.ts";
import { filterHref } from "../runs/links.tsx";
import { Figures } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { Chart, type Series } from "./charts.tsx";
import { type Range, useQueues, useSeries } from "./stats.ts";

const VOLUME: Array<Series<SeriesPoint>> = [{ label: "Created", tone: "blue", value: (point) => point.created }];
const FAILURES: Array<Series<SeriesPoint>> = [
  { label: "Failed", tone: "red", value: (point) => point.failed },
  { label: "Cancelled", tone: "grey", value: (point) => point.cancelled },
];
const DURATIONS: Array<Series<SeriesPoint>> = [
  { label: "p50", tone: "green", value: (point) => point.p50Ms },
  { label: "p95", tone: "violet", value: (point) => point.p95Ms },
];
const QUIET = { created: 0, completed: 0, failed: 0, cancelled: 0, p50Ms: null, p95Ms: null };

/** The whole environment's series, or one workflow's with its quiet intervals filled in. */
function partOf(series: RunSeries, workflowId: string | undefined): Pick<RunSeries, "points" | "total"> {
  if (workflowId === undefined) return series;
  const own = series.workflows.find((candidate) => candidate.workflowId === workflowId);
  const points = series.points.map(({ at }) => own?.points.find((point) => point.at === at) ?? { at, ...QUIET });
  return { points, total: own?.total ?? { at: series.since, ...QUIET } };
}

/** The headline figures and the three charts. */
export function Activity({ range, workflowId }: { range: Range; workflowId?: string }): ReactNode {
  const queues = useQueues().data?.queues.filter((queue) => (workflowId ?? queue.workflowId) === queue.workflowId);
  const scope = workflowId === undefined ? {} : { workflowId: [workflowId] };

  function depth(status: RunStatus & keyof QueueDepth): ReactNode {
    const count = queues?.reduce((total, queue) => total + queue[status], 0);
    return <a href={filterHref({ ...scope, status: [status] })}>{count === undefined ? "–" : formatCount(count)}</a>;
  }

  return (
    <Loaded query={useSeries(range)}>
      {(series) => {
        const { points, total } = partOf(series, workflowId);
        const format =
          series.intervalMs >= DAY_MS ? formatDay : series.intervalMs > HOUR_MS ? formatDayAndTime : formatTime;
        const shared = { points, formatPoint: ({ at }: SeriesPoint) => format(at) };
        const failed = (
          <a
            className={total.failed > 0 ? "toned" : undefined}
            data-tone="red"
            href={filterHref({ ...scope, status: ["failed"], since: series.since })}
          >
            {formatCount(total.failed)}
          </a>
        );
        return (
          <>
            <Figures
              figures={{
                [`Runs in ${range}`]: (
                  <a href={filterHref({ ...scope, since: series.since })}>{formatCount(total.created)}</a>
                ),
                Failed: failed,
                "Failure rate": formatShare(total.failed, total.completed + total.failed),
                "p50 duration": total.p50Ms === null ? "–" : formatDuration(total.p50Ms),
                "p95 duration": total.p95Ms === null ? "–" : formatDuration(total.p95Ms),
                "Queued now": depth("queued"),
                "Running now": depth("running"),
                "Waiting now": depth("waiting"),
              }}
            />
            <div className="charts">
              <Chart title="Volume" kind="bars" series={VOLUME} formatValue={formatCompact} {...shared} />
              <Chart title="Failures" kind="bars" series={FAILURES} formatValue={formatCompact} {...shared} />
              <Chart
                title="Duration"
                kind="lines"
                series={DURATIONS}
                formatValue={formatDuration}
                units={[1_000, MINUTE_MS, HOUR_MS, DAY_MS]}
                {...shared}
              />
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
