import { List, type LucideIcon, Search, Workflow } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useState } from "react";
import { useSnapshot, useWorkflows } from "../cache/hooks.ts";
import { useKeyIdentity } from "../session/permission.ts";
import { Dialog } from "../ui/dialog.tsx";
import { href, navigate } from "./location.ts";
import type { Section } from "./sections.tsx";

interface Destination {
  label: string;
  detail: string;
  icon: LucideIcon;
  to: string;
}

const SHOWN = 9;

export function PaletteButton({ sections }: { sections: Section[] }): ReactNode {
  const [open, setOpen] = useState(false);
  useEffect(() => {
    function press(event: globalThis.KeyboardEvent): void {
      const typing = event.target instanceof Element && event.target.matches("input, textarea, select");
      const asked = event.key === "k" ? event.metaKey || event.ctrlKey : event.key === "/" && !typing;
      if (!asked || document.querySelector("dialog[open]")) return;
      event.preventDefault();
      setOpen(true);
    }
    window.addEventListener("keydown", press);
    return () => window.removeEventListener("keydown", press);
  }, []);
  return (
    <>
      <button type="button" className="button finder" aria-label="Go to" onClick={() => setOpen(true)}>
        <Search />
        <span className="grow wide-only">Go to</span>
        <kbd className="wide-only">/</kbd>
      </button>
      {open && <Palette sections={sections} onClose={() => setOpen(false)} />}
    </>
  );
}

function useDestinations(sections: Section[], text: string): Destination[] {
  const workflows = useWorkflows().data?.workflows ?? [];
  const runs = useSnapshot().data?.runs ?? [];
  const hasRuns = useKeyIdentity() !== undefined && text !== "";
  const known: Destination[] = [
    ...sections.map(({ slug, label, icon }) => ({ label, detail: "Page", icon, to: href([slug]) })),
    ...workflows.map(({ id }) => ({ label: id, detail: "Workflow", icon: Workflow, to: href(["workflows", id]) })),
    ...runs.map(({ id, workflowId }) => ({ label: id, detail: workflowId, icon: List, to: href(["runs", id]) })),
  ];
  const found = known.filter(({ label }) => label.toLowerCase().includes(text.toLowerCase())).slice(0, SHOWN);
  const exact = { label: text, detail: "Open the run with this id", icon: List, to: href(["runs", text]) };
  return hasRuns && !found.some(({ to }) => to === exact.to) ? [...found, exact] : found;
}

function Palette({ sections, onClose }: { sections: Section[]; onClose(): void }): ReactNode {
  const [text, setText] = useState("");
  const [chosen, setChosen] = useState(0);
  const destinations = useDestinations(sections, text.trim());

  function go(destination: Destination | undefined): void {
    if (!destination) return;
    onClose();
    navigate(destination.to);
  }

  function press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: destinations.length - 1 }[event.key];
    if (step !== undefined) setChosen((chosen + step) % Math.max(1, destinations.length));
    else if (event.key === "Enter") go(destinations[chosen]);
    else return;
    event.preventDefault();
  }

  return (
    <Dialog title="Go to" onClose={onClose}>
      <div className="palette">
        <div className="row">
          <input
            role="combobox"
            aria-label="A page, a workflow or a run id"
            aria-expanded
            aria-controls="destinations"
            aria-activedescendant={destinations.length > 0 ? `destination-${chosen}` : undefined}
            placeholder="A page, a workflow or a run id"
            spellCheck={false}
            value={text}
            onKeyDown={press}
            onChange={(event) => {
              setText(event.target.value);
              setChosen(0);
            }}
          />
          <button type="button" className="button quiet" aria-label="Close, or press esc" onClick={onClose}>
            <kbd>esc</kbd>
          </button>
        </div>
        <div id="destinations" role="listbox" aria-label="Destinations">
          {destinations.map((destination, index) => (
            <button
              key={destination.to}
              id={`destination-${index}`}
              type="button"
              role="option"
              className="row"
              tabIndex={-1}
              aria-selected={index === chosen}
              onClick={() => go(destination)}
            >
              <destination.icon className="muted" />
              <span className="grow clip">{destination.label}</span>
              <span className="clip muted">{destination.detail}</span>
            </button>
          ))}
        </div>
      </div>
    </Dialog>
  );
}
