import { type ReactElement, useRef, useState } from "react";
import type { Engine } from "./stepwell.ts";

export function Backup({ engine }: { engine: Engine }): ReactElement {
  const picker = useRef<HTMLInputElement>(null);
  const [problem, setProblem] = useState<Error>();

  async function save(): Promise<void> {
    const href = URL.createObjectURL(await engine.exportDatabase());
    Object.assign(document.createElement("a"), { href, download: "primes.sqlite" }).click();
    URL.revokeObjectURL(href);
  }

  async function restore(file: File | undefined): Promise<void> {
    if (!file) return;
    await engine.importDatabase(file);
    location.reload();
  }

  return (
    <footer>
      {problem && <p role="alert">{problem.message}</p>}
      <button type="button" onClick={() => save().catch(setProblem)}>
        Save a backup
      </button>
      <button type="button" onClick={() => picker.current?.click()}>
        Replace with a backup
      </button>
      <input ref={picker} type="file" hidden onChange={({ target }) => restore(target.files?.[0]).catch(setProblem)} />
    </footer>
  );
}
