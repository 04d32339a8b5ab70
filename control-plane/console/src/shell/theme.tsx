import { Monitor, Moon, Sun } from "lucide-react";
import type { ReactNode } from "react";
import { readStored, writeStored } from "../session/local-storage.ts";
import { Button } from "../ui/button.tsx";
import { Store, useStore } from "../ui/store.ts";

const THEMES = {
  system: { icon: Monitor, next: "light" },
  light: { icon: Sun, next: "dark" },
  dark: { icon: Moon, next: "system" },
} as const;
type Theme = keyof typeof THEMES;

const saved = readStored("theme");
const theme = new Store<Theme>(saved === "light" || saved === "dark" ? saved : "system");
document.documentElement.dataset.theme = theme.get();

function choose(next: Theme): void {
  theme.set(next);
  writeStored("theme", next === "system" ? null : next);
  document.documentElement.dataset.theme = next;
}

export function ThemeButton(): ReactNode {
  const current = useStore(theme);
  const { icon, next } = THEMES[current];
  return (
    <Button look="quiet" icon={icon} aria-label={`Theme: ${current}. Switch to ${next}`} onClick={() => choose(next)} />
  );
}
