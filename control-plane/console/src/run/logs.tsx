import type { LogLevel, LogLine } from "@stepwell/sdk/wire";
import { ArrowDownToLine, X } from "lucide-react";
import { type ReactNode, useDeferredValue, useEffect, useMemo, useRef, useState } from "react";
import { formatCount, plural } from "../format/numbers.ts";
import { formatClock } from "../format/time.ts";
import { setParameters, useRoute } from "../shell/location.ts";
import { Button } from "../ui/button.tsx";
import { SearchBox, Segments } from "../ui/fields.tsx";
import { Facts } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { ValueView } from "../ui/value-view.tsx";
import { useVirtualRows } from "../ui/virtual.ts";

import { reveal } from "./step-panel.tsx";

const ROW_HEIGHT = 24;
const PREVIEW_LENGTH = 400;
const LEVELS = ["all", "info", "warn", "error"] as const;
const TONES: Record<LogLevel, string> = { info: "grey", warn: "amber", error: "red" };

function dataText({ data }: LogLine): string {
  return data === undefined ? "" : JSON.stringify(data);
}

/** `logs` grows in place, so `count` is what tells React that it has changed. */
export function Logs({ logs, count }: { logs: LogLine[]; count: number }): ReactNode {
  const { query } = useRoute();
  const step = query.get("of");
  const level = LEVELS.find((option) => option === query.get("level")) ?? "all";
  const [typed, setTyped] = useState("");
  const search = useDeferredValue(typed.trim().toLowerCase());
  const [chosen, setChosen] = useState<LogLine>();
  const shown = useMemo(
    () =>
      logs
        .slice(0, count)
        .filter((line) => (level === "all" || line.level === level) && (step === null || line.step === step))
        .filter((line) => search === "" || `${line.message} ${dataText(line)}`.toLowerCase().includes(search)),
    [logs, count, level, step, search],
  );
  const { scroller, visible, padding, virtualizer } = useVirtualRows(shown, ROW_HEIGHT);

  // A reader who has gone to the end stays there as lines arrive.
  const following = useRef(false);
  useEffect(() => {
    if (following.current && shown.length > 0) virtualizer.scrollToIndex(shown.length - 1);
  }, [shown.length, virtualizer]);

  return (
    <div className={chosen ? "split" : "split single"}>
      <section className="card logs" aria-label="Logs">
        <header className="row flow">
          <SearchBox label="Filter the logs" value={typed} onChange={(event) => setTyped(event.target.value)} />
          <Segments
            label="Level"
            options={LEVELS}
            value={level}
            onChange={(next) => setParameters({ level: next === "all" ? undefined : next })}
          />
          {step !== null && (
            <Button icon={X} onClick={() => setParameters({ of: undefined })}>
              <span className="clip">Step {step}</span>
            </Button>
          )}
          <span className="grow number muted">{`${shown.length < count ? `${formatCount(shown.length)} of ` : ""}${plural(count, "line")}`}</span>
          <Button
            look="quiet"
            icon={ArrowDownToLine}
            aria-label="Go to the last line"
            onClick={() => virtualizer.scrollToIndex(shown.length - 1)}
          />
        </header>
        <div
          className="lanes"
          {...scroller}
          onScroll={({ currentTarget: box }) => {
            following.current = box.scrollTop > 0 && box.scrollHeight - box.scrollTop - box.clientHeight < ROW_HEIGHT;
          }}
        >
          <ol style={padding} aria-label="Lines">
            {visible.map(({ row: line, index }) => (
              <li key={line.seq} data-index={index} aria-setsize={shown.length} aria-posinset={index + 1}>
                <button
                  type="button"
                  className="line mono"
                  data-main
                  data-tone={TONES[line.level]}
                  aria-pressed={line === chosen}
                  onClick={() => setChosen(line)}
                >
                  <span className="muted">{formatClock(line.at)}</span>
                  <span className="toned">{line.level}</span>
                  <span className="clip muted wide-only">{line.step}</span>
                  <span className="clip">
                    {line.message.slice(0, PREVIEW_LENGTH)}{" "}
                    <span className="muted">{dataText(line).slice(0, PREVIEW_LENGTH)}</span>
                  </span>
                </button>
              </li>
            ))}
          </ol>
          {count > 0 && shown.length === 0 && <Empty title="No line matches" />}
          {count === 0 && (
            <Empty title="No logs">
              What the workflow writes with <code>ctx.log</code> or <code>console</code> appears here.
            </Empty>
          )}
        </div>
      </section>
      {chosen && <LinePanel line={chosen} onClose={() => setChosen(undefined)} />}
    </div>
  );
}

function LinePanel({ line, onClose }: { line: LogLine; onClose(): void }): ReactNode {
  return (
    <section className="card panel" aria-label="Log line" ref={reveal}>
      <header className="row">
        <h2 className="grow">Log line</h2>
        <Button look="quiet" icon={X} aria-label="Close the line" onClick={onClose} />
      </header>
      <div className="padded stack">
        <Facts facts={{ Time: formatClock(line.at), Level: line.level, Step: line.step, Attempt: line.attempt }} />
        <pre className="prose">{line.message}</pre>
        {line.data !== undefined && <ValueView what="data" json={line.data} meta={line.dataMeta} />}
        {line.omitted && <p className="muted">Its data is too large to show here.</p>}
      </div>
    </section>
  );
}
