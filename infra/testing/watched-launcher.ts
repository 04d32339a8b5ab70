import type { FedEntry, Report } from "@stepwell/sdk/wire";
import type { Launcher } from "@stepwell/step-runner/executor";

export interface WatchedLauncher {
  launch: Launcher;
  /** Whether workflow code is running. The clock does not skip while it is. */
  isBusy(): boolean;
  /** A counter that rises with every launch, report, feed and close. */
  activity(): number;
}

/**
 * Wraps a launcher to track whether workflow code is running. With `replayEveryStep`, it closes an execution instead of
 * feeding it a result, so that the next execution must replay.
 */
export function watchLauncher(
  inner: Launcher,
  replayEveryStep: boolean,
  warn: (warning: string) => void,
): WatchedLauncher {
  const busy = new Set<object>();
  let activity = 0;

  const launch: Launcher = (open, send, askForCredit) => {
    const replayTo = "replayTo" in open.task ? open.task.replayTo : 0;
    const running = new Set<string>();
    let fedThrough = 0;
    busy.add(open);
    activity++;

    const report = (frame: Report): void => {
      activity++;
      if (frame.type === "start" && "attempt" in frame.spec && !frame.spec.remote) running.add(frame.key);
      if (frame.type === "result") running.delete(frame.key);
      if (frame.type === "idle" && frame.seen === fedThrough) busy.delete(open);
      if (frame.type === "log" && frame.once !== undefined) warn(frame.message);
      // The test engine cannot move a stalled run to a fresh process, so warn before the test hangs.
      if (frame.type === "queued" && frame.stalled) warn(frame.reason);
      // A server would replay the body for a day. A test should fail at once.
      send(frame.type === "broken" ? { ...frame, threw: undefined } : frame);
    };
    const launched = inner(open, report, askForCredit);
    const close = (): void => {
      activity++;
      busy.delete(open);
      launched.close();
    };
    const isNewResult = (entry: FedEntry): boolean => entry.type === "settle" && entry.seq > replayTo;

    return {
      feed(entries): void {
        activity++;
        if (replayEveryStep && open.task.type === "run" && running.size === 0 && entries.some(isNewResult)) {
          close();
          send({ type: "unavailable", reason: "The test asked for a replay after every step." });
          return;
        }
        fedThrough = entries.at(-1)?.seq ?? fedThrough;
        if (entries.length > 0) busy.add(open);
        launched.feed(entries);
      },
      abort: () => launched.abort(),
      close,
    };
  };
  return { launch, isBusy: () => busy.size > 0, activity: () => activity };
}
