import type { ReactElement } from "react";
import { counts } from "./stepwell.ts";

export function Counter(): ReactElement {
  const { trigger, status, progress, output, error, isTriggering } = counts.useWorkflow();

  // A refusal is also in `error`, which is shown below.
  const start = (form: FormData): void => void trigger({ below: Number(form.get("below")) }).catch(() => {});

  return (
    <section aria-label="Counter">
      <form action={start}>
        <label>
          Count the primes below
          <select name="below" defaultValue={10_000_000}>
            {[1e6, 1e7, 1e8, 1e9].map((below) => (
              <option key={below} value={below}>
                {below.toLocaleString("en")}
              </option>
            ))}
          </select>
        </label>
        <button type="submit" disabled={isTriggering}>
          Start
        </button>
      </form>
      {status && (
        <>
          <progress aria-label="Numbers sieved" value={progress?.current ?? 0} max={progress?.total ?? 1} />
          <output>{output ? `${output.primes.toLocaleString("en")} primes` : (progress?.message ?? "Queued")}</output>
        </>
      )}
      {error && <p role="alert">{error.message}</p>}
    </section>
  );
}
