import "./runs.css";
import type { RunRow } from "@stepwell/sdk/api";
import { type ReactNode, useEffect } from "react";
import type { Pages } from "../api/queries.ts";
import { href } from "../shell/location.ts";
import { Chip, Meter } from "../ui/layout.tsx";
import { Status } from "../ui/status.tsx";
import { Elapsed, RelativeTime } from "../ui/time.tsx";
import { useVirtualRows } from "../ui/virtual.ts";

const ROW_HEIGHT = 38;
const LOAD_AHEAD_ROWS = 20;

interface RunTableProps {
  runs: RunRow[];
  pages: Pages<RunRow>;
  selected: ReadonlySet<string>;
  onSelect(ids: Set<string>): void;
}

export function RunTable({ runs, pages: { more, isFetching, error }, selected, onSelect }: RunTableProps): ReactNode {
  const { scroller, visible, padding } = useVirtualRows(runs, ROW_HEIGHT);
  const nearEnd = (visible.at(-1)?.index ?? 0) >= runs.length - LOAD_AHEAD_ROWS;
  useEffect(() => {
    if (nearEnd && !isFetching && !error) more?.();
  }, [nearEnd, isFetching, error, more]);

  function toggle(id: string): void {
    const ids = new Set(selected);
    if (!ids.delete(id)) ids.add(id);
    onSelect(ids);
  }

  return (
    <div className="table run-table" {...scroller}>
      <table aria-label="Runs" aria-rowcount={runs.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            <th className="pick">
              <input
                type="checkbox"
                aria-label="Select the listed runs"
                checked={selected.size > 0}
                onChange={() => onSelect(new Set(selected.size > 0 ? [] : runs.slice(0, 1_000).map((run) => run.id)))}
              />
            </th>
            <th className="state">Status</th>
            <th className="name">Workflow</th>
            <th className="id wide-only">Run</th>
            <th className="wide-only">Detail</th>
            <th className="number took wide-only">Duration</th>
            <th className="number age">Created</th>
          </tr>
        </thead>
        <tbody style={{ "--before": `${padding.paddingTop}px`, "--after": `${padding.paddingBottom}px` }}>
          {visible.map(({ row: run, index }) => (
            <RunLine key={run.id} run={run} index={index} selected={selected.has(run.id)} onToggle={toggle} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface RunLineProps {
  run: RunRow;
  index: number;
  selected: boolean;
  onToggle(id: string): void;
}

function RunLine({ run, index, selected, onToggle }: RunLineProps): ReactNode {
  return (
    <tr data-index={index} aria-rowindex={index + 2} className={selected ? "selected" : undefined}>
      <td className="pick">
        <input type="checkbox" aria-label={`Select ${run.id}`} checked={selected} onChange={() => onToggle(run.id)} />
      </td>
      <td className="state">
        <Status status={run.status} />
      </td>
      <td className="clip">
        <a className="cover" href={href(["runs", run.id])} data-main>
          <strong>{run.workflowId}</strong>
          <span className="unseen"> {run.id}</span>
        </a>
        <div className="narrow-only beneath row">
          <Detail run={run} />
        </div>
      </td>
      <td className="clip mono muted wide-only">{run.id}</td>
      <td className="wide-only">
        <div className="row">
          <Detail run={run} />
          {[...Object.entries(run.labels).map(([key, value]) => `${key}=${value}`), ...run.tags]
            .slice(0, run.error || run.waitingOn ? 1 : 3)
            .map((text) => (
              <Chip key={text}>{text}</Chip>
            ))}
        </div>
      </td>
      <td className="number wide-only">
        {run.startedAt === null ? "–" : <Elapsed from={run.startedAt} to={run.completedAt} />}
      </td>
      <td className="number muted">
        <RelativeTime at={run.createdAt} />
      </td>
    </tr>
  );
}

function Detail({ run: { status, error, waitingOn, progress } }: { run: RunRow }): ReactNode {
  if (status === "running" && progress?.total)
    return <Meter label="Progress" value={progress.current} max={progress.total} />;
  const text = error ? error.message || error.name : waitingOn?.message;
  return (
    text && (
      <span className="clip toned" data-tone={status === "failed" ? "red" : "grey"}>
        {text.slice(0, 300)}
      </span>
    )
  );
}
