import type { UsageDay, UsageReport } from "@stepwell/sdk/api";
import { type ReactNode, useState } from "react";
import { useApi } from "../api/queries.ts";
import { formatBytes, formatCompact, formatCount } from "../format/numbers.ts";
import { DAY_MS, formatDuration, HOUR_MS, MINUTE_MS } from "../format/time.ts";
import { Chart } from "../overview/charts.tsx";
import { Figures } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";

const DAYS = 30;
type Measure = "runs" | "steps" | "computeMs";

function totalOf(days: UsageDay[], measure: Measure): number {
  return days.reduce((total, day) => total + day[measure], 0);
}

export function Usage({ path }: { path: string }): ReactNode {
  const [since] = useState(() => (Math.floor(Date.now() / DAY_MS) - DAYS + 1) * DAY_MS);
  const dates = Array.from({ length: DAYS }, (_, index) => new Date(since + index * DAY_MS).toISOString().slice(0, 10));
  return (
    <Loaded query={useApi<UsageReport>(path, { query: { since }, everyMs: 30_000 })}>
      {({ days, storedBytes }) => {
        const daysAt = (date: string): UsageDay[] => days.filter(({ day }) => day === date);
        const chart = (title: string, measure: Measure): ReactNode => (
          <Chart
            title={`${title} a day (UTC)`}
            kind="bars"
            points={dates}
            series={[{ label: title, tone: "blue", value: (date) => totalOf(daysAt(date), measure) }]}
            formatPoint={(date) => date}
            formatValue={measure === "computeMs" ? formatDuration : formatCompact}
            units={measure === "computeMs" ? [1_000, MINUTE_MS, HOUR_MS] : []}
          />
        );
        return (
          <>
            <Figures
              figures={{
                [`Runs in ${DAYS} days`]: formatCount(totalOf(days, "runs")),
                Steps: formatCount(totalOf(days, "steps")),
                Compute: formatDuration(totalOf(days, "computeMs")),
                "Stored now": formatBytes(storedBytes),
              }}
            />
            <div className="charts">
              {chart("Runs", "runs")}
              {chart("Steps", "steps")}
              {chart("Compute", "computeMs")}
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
