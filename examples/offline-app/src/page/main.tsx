import { StepwellProvider } from "@stepwell/sdk/react";
import { type ReactNode, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { Backup } from "./backup.tsx";
import { Counter } from "./counter.tsx";
import { History } from "./history.tsx";
import { connectEngine } from "./stepwell.ts";

const root = createRoot(document.body.appendChild(document.createElement("main")));

function show(content: ReactNode): void {
  root.render(
    <StrictMode>
      <h1>Prime counter</h1>
      <p className="quiet">Each count is a durable run in this browser. Reload, close the tab or go offline halfway.</p>
      {content}
    </StrictMode>,
  );
}

show(<section className="quiet">Starting…</section>);
connectEngine().then(
  (engine) =>
    show(
      <StepwellProvider client={engine}>
        <Counter />
        <History />
        <Backup engine={engine} />
      </StepwellProvider>,
    ),
  (error: Error) => show(<section role="alert">{error.message}</section>),
);
