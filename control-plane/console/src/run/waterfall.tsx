import { hasEnded, type OperationKind, type Run, type Step } from "@stepwell/sdk/wire";
import {
  Bell,
  ChevronDown,
  ChevronRight,
  GitBranch,
  KeyRound,
  type LucideIcon,
  Moon,
  Radio,
  Undo2,
} from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { formatDuration } from "../format/time.ts";
import { setParameters } from "../shell/location.ts";
import { CheckField, SearchBox } from "../ui/fields.tsx";
import { Chip } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { STATUS, Status } from "../ui/status.tsx";
import { useNow } from "../ui/time.tsx";
import { useVirtualRows } from "../ui/virtual.ts";
import { type Bar, barsOfRun, barsOfStep } from "./bars.ts";
import type { Phase } from "./record.ts";
import type { Row } from "./rows.ts";
import { isWork, type Scale, scaleOf } from "./scale.ts";

const ROW_HEIGHT = 30;
const TICKS = [0, 0.25, 0.5, 0.75, 1];
const MAX_FOLDS_DRAWN = 24;
const KIND_ICONS: Partial<Record<OperationKind, LucideIcon>> = {
  compensation: Undo2,
  sleep: Moon,
  event: Radio,
  signal: Bell,
  token: KeyRound,
  child: GitBranch,
};

interface WaterfallProps {
  run: Run;
  phases: Phase[];
  rows: Row[];
  selected: string | undefined;
  expanded: string[];
  onToggle(childRunId: string): void;
}

export function Waterfall({ run, phases, rows, selected, expanded, onToggle }: WaterfallProps): ReactNode {
  const [fold, setFold] = useState(true);
  const [search, setSearch] = useState("");
  const now = useNow();
  const last = rows.at(-1)?.step;
  // The browser's clock may be behind the server's.
  const end = run.completedAt ?? Math.max(now, run.createdAt, last?.completedAt ?? last?.startedAt ?? 0);
  const steps = useMemo(() => rows.map((row) => row.step), [rows]);
  const scale = useMemo(() => scaleOf(steps, run.createdAt, end, fold), [steps, run.createdAt, end, fold]);
  const shown = useMemo(() => {
    const text = search.trim().toLowerCase();
    return rows.filter(({ step }) => step.address.toLowerCase().includes(text) || step.status === text);
  }, [rows, search]);
  const { scroller, visible, padding, virtualizer } = useVirtualRows(shown, ROW_HEIGHT);

  // Scrolls to the selected row once for each selection, so that it does not fight the user's scrolling.
  const revealed = useRef<string>(undefined);
  useEffect(() => {
    const index = revealed.current === selected ? -1 : shown.findIndex((row) => row.key === selected);
    if (index < 0) return;
    revealed.current = selected;
    virtualizer.scrollToIndex(index);
  }, [selected, shown, virtualizer]);

  return (
    <section className="card waterfall" aria-label="Timeline">
      <header className="row flow">
        <SearchBox label="Find a step" value={search} onChange={(event) => setSearch(event.target.value)} />
        <Legend />
        <CheckField label="Fold long waits" checked={fold} onChange={(event) => setFold(event.target.checked)} />
      </header>
      <div className="lane axis" aria-hidden>
        <span />
        <span className="track">
          {TICKS.map((share) => (
            <span key={share} style={{ left: `${100 * share}%` }}>
              {share === 0 ? "0" : formatDuration(scale.time(share) - run.createdAt)}
            </span>
          ))}
        </span>
      </div>
      <button
        type="button"
        className="lane whole"
        aria-pressed={selected === undefined}
        onClick={() => setParameters({ step: "none" })}
      >
        <span className="row">
          <Status status={run.status} iconOnly />
          <strong className="clip">Whole run</strong>
        </span>
        <Track bars={barsOfRun(run, phases, end)} scale={scale} />
        <span className="number muted">{formatDuration(end - run.createdAt)}</span>
      </button>
      <div className="lanes" {...scroller}>
        <ol style={padding} aria-label="Steps">
          {visible.map(({ row, index }) => {
            const child = row.step.childRunId;
            const open = child !== undefined && expanded.includes(child);
            return (
              <li key={row.key} data-index={index} aria-setsize={shown.length} aria-posinset={index + 1}>
                {child && (
                  <button
                    type="button"
                    className="twist muted"
                    aria-label={`Steps of ${row.step.name}`}
                    aria-expanded={open}
                    onClick={() => onToggle(child)}
                  >
                    {open ? <ChevronDown /> : <ChevronRight />}
                  </button>
                )}
                <Lane row={row} selected={row.key === selected} scale={scale} end={end} />
              </li>
            );
          })}
        </ol>
        {shown.length === 0 && (
          <Empty
            title={
              rows.length > 0 ? "No step matches" : hasEnded(run.status) ? "No steps to show" : "No step has begun yet"
            }
          />
        )}
      </div>
    </section>
  );
}

function Lane({ row, selected, scale, end }: { row: Row; selected: boolean; scale: Scale; end: number }): ReactNode {
  const { step } = row;
  return (
    <button
      type="button"
      className="lane"
      data-main
      aria-pressed={selected}
      onClick={() => setParameters({ step: row.key })}
    >
      <span className="row" style={{ paddingLeft: row.depth * 14 }}>
        <StepIcon step={step} />
        <span className="clip" title={step.address}>
          {step.address.replace(/#p\d+\.(\d+)\//g, "[$1] ")}
        </span>
        {step.attempts > 1 && <Chip tone="red">×{step.attempts}</Chip>}
      </span>
      <Track bars={barsOfStep(step, end)} scale={scale} />
      <span className="number muted">{formatDuration((step.completedAt ?? end) - step.startedAt)}</span>
    </button>
  );
}

/** An open sleep, wait or child is `running` on the wire. */
export function shownStatus(step: Step): keyof typeof STATUS {
  return step.status === "running" && !isWork(step) ? "waiting" : step.status;
}

function StepIcon({ step }: { step: Step }): ReactNode {
  const Icon = KIND_ICONS[step.kind];
  if (!Icon) return <Status status={step.status} iconOnly />;
  const { tone, label } = STATUS[shownStatus(step)];
  return (
    <span className="status" data-tone={tone}>
      <Icon />
      <span className="unseen">{`${label} ${step.kind}`}</span>
    </span>
  );
}

function Track({ bars, scale }: { bars: Bar[]; scale: Scale }): ReactNode {
  function extent({ from, to }: { from: number; to: number }): { left: string; width: string } {
    const left = scale.share(from);
    return { left: `${100 * left}%`, width: `${100 * (scale.share(to) - left)}%` };
  }
  const folds = scale.folds.length > MAX_FOLDS_DRAWN ? [] : scale.folds;
  return (
    <span className="track">
      {folds.map((stretch) => (
        <span key={stretch.from} className="fold" style={extent(stretch)} />
      ))}
      {bars.map((bar, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a bar is nothing but its place.
        <span key={index} className={bar.idle ? "bar idle" : "bar"} data-tone={bar.tone} style={extent(bar)} />
      ))}
    </span>
  );
}

const LEGEND = [
  { label: "Queued", tone: "grey", look: "bar idle" },
  { label: "Working", tone: "blue", look: "bar" },
  { label: "Done", tone: "green", look: "bar" },
  { label: "Retry", tone: "red", look: "bar idle" },
  { label: "Waiting", tone: "amber", look: "bar idle" },
  { label: "Child", tone: "violet", look: "bar" },
];

function Legend(): ReactNode {
  return (
    <ul className="legend row grow wide-only">
      {LEGEND.map(({ label, tone, look }) => (
        <li key={label} className="row">
          <span className={look} data-tone={tone} />
          {label}
        </li>
      ))}
    </ul>
  );
}
