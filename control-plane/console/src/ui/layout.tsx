import { ChevronRight } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { formatCount } from "../format/numbers.ts";
import type { Tone } from "./status.tsx";

interface PageProps {
  title: string;
  parent?: { label: string; href: string };
  beside?: ReactNode;
  actions?: ReactNode;
  /** Takes the window's height, for a page whose list scrolls by itself. */
  fill?: boolean;
  children: ReactNode;
}

export function Page({ title, parent, beside, actions, fill, children }: PageProps): ReactNode {
  return (
    <div className={fill ? "page fill" : "page"}>
      <title>{`${title} · Stepwell`}</title>
      <header className="row flow">
        <div className="row flow">
          {parent && (
            <span className="row muted">
              <a href={parent.href}>{parent.label}</a>
              <ChevronRight />
            </span>
          )}
          <h1>{title}</h1>
          {beside}
        </div>
        <div className="row flow">{actions}</div>
      </header>
      {children}
    </div>
  );
}

interface CardProps {
  title: string;
  actions?: ReactNode;
  padded?: boolean;
  children: ReactNode;
}

export function Card({ title, actions, padded, children }: CardProps): ReactNode {
  return (
    <section className="card" aria-label={title}>
      <header className="row flow">
        <h2 className="grow">{title}</h2>
        {actions}
      </header>
      {padded ? <div className="padded stack">{children}</div> : children}
    </section>
  );
}

/** Terms and their values. One with no value is left out. */
export function Facts({ facts, look = "facts" }: { facts: Record<string, ReactNode>; look?: string }): ReactNode {
  const Group = look === "facts" ? Fragment : "div";
  return (
    <dl className={look}>
      {Object.entries(facts)
        .filter(([, value]) => value || value === 0)
        .map(([term, value]) => (
          <Group key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </Group>
        ))}
    </dl>
  );
}

export function Figures({ figures }: { figures: Record<string, ReactNode> }): ReactNode {
  return <Facts facts={figures} look="figures card" />;
}

export interface Tab {
  label: string;
  href: string;
  current: boolean;
  count?: number;
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <a key={tab.label} href={tab.href} aria-current={tab.current ? "page" : undefined}>
          {tab.label}
          {tab.count ? <Chip>{formatCount(tab.count)}</Chip> : null}
        </a>
      ))}
    </nav>
  );
}

export function Chip({ tone = "grey", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="chip" data-tone={tone}>
      {children}
    </span>
  );
}

interface MeterProps {
  label: string;
  value: number;
  max: number;
  tone?: Tone;
}

export function Meter({ label, value, max, tone = "blue" }: MeterProps): ReactNode {
  return (
    <span
      className="meter grow"
      data-tone={tone}
      role="progressbar"
      aria-label={label}
      aria-valuenow={value}
      aria-valuemax={max}
    >
      <span style={{ width: `${max > 0 ? Math.min(100, (100 * value) / max) : 0}%` }} />
    </span>
  );
}
