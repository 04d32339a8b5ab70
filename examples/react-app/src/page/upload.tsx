import type { ReactElement } from "react";
import { Badge, summaryOf } from "./run-status.tsx";
import { imports } from "./stepwell.ts";

/** Spreadsheets save text as UTF-8, as UTF-16 with a byte order mark, or in the Windows code page. */
async function textOf(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export function Upload(): ReactElement {
  const run = imports.useWorkflow({ maxLogs: 6 });
  const { status, progress, logs } = run;

  async function upload(name: string, file: Blob): Promise<void> {
    const input = { csv: await textOf(file) };
    // A refusal is also in `run.error`, which is shown below.
    await run.trigger(input, { labels: { file: name } }).catch(() => {});
  }

  return (
    <section aria-label="Upload">
      <label className="drop">
        <strong>Drop a CSV file here, or choose one</strong>
        <span>It needs a name and an email column.</span>
        <input
          type="file"
          accept=".csv,.tsv,.txt"
          onChange={({ currentTarget: picker }) => {
            const file = picker.files?.[0];
            if (file) void upload(file.name, file);
            picker.value = "";
          }}
        />
      </label>
      <p className="sample">
        No file at hand?{" "}
        <button type="button" onClick={async () => upload("contacts.csv", await (await fetch("/contacts.csv")).blob())}>
          Import the sample
        </button>
      </p>
      {(status || run.error) && (
        <div className="current">
          <p>
            <output>{summaryOf(run)}</output>
            {status && <Badge status={status} />}
          </p>
          <progress
            aria-label="Rows saved"
            className={status ?? undefined}
            value={run.isCompleted ? (progress?.total ?? 1) : (progress?.current ?? 0)}
            max={progress?.total ?? 1}
          />
          <ol aria-label="Log">
            {logs.map(({ seq, at, level, message }) => (
              <li key={seq} className={level}>
                <time>{new Date(at).toLocaleTimeString()}</time>
                {message}
              </li>
            ))}
          </ol>
        </div>
      )}
    </section>
  );
}
