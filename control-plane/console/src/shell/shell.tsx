import { LogOut, WifiOff } from "lucide-react";
import { Component, type ReactNode, useEffect, useRef } from "react";
import { syncedAt } from "../cache/sync.ts";
import { formatRelative } from "../format/time.ts";
import { useHasServer, useKeyIdentity } from "../session/permission.ts";
import { connectionLostAt, signOut } from "../session/session.ts";
import { Button } from "../ui/button.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { useStore } from "../ui/store.ts";
import { useNow } from "../ui/time.tsx";
import { href, useRoute } from "./location.ts";
import logo from "./logo.svg";
import { PaletteButton } from "./palette.tsx";
import type { Section } from "./sections.tsx";
import { ThemeButton } from "./theme.tsx";

export function Shell({ sections }: { sections: Section[] }): ReactNode {
  const [slug = sections[0]?.slug, id] = useRoute().path;
  const section = sections.find((candidate) => candidate.slug === slug);
  const page = href([slug ?? "", id ?? ""]);
  const main = useRef<HTMLElement>(null);
  const shown = useRef(page);

  // A new page starts at its top, and the keyboard goes on from there.
  useEffect(() => {
    if (shown.current === page) return;
    shown.current = page;
    main.current?.scrollTo(0, 0);
    main.current?.focus();
  }, [page]);

  return (
    <div className="shell">
      <button type="button" className="button skip" onClick={() => main.current?.focus()}>
        Skip to the page
      </button>
      <Sidebar sections={sections} current={section} />
      <div className="stage">
        <ConnectionNotice />
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
        <main ref={main} tabIndex={0}>
          <ErrorBoundary key={page}>
            {section?.page(id) ?? (
              <Page title="Not found">
                <Empty title="There is no such page for this key">
                  <a href="#/">Go to the start</a>
                </Empty>
              </Page>
            )}
          </ErrorBoundary>
        </main>
      </div>
    </div>
  );
}

function Sidebar({ sections, current }: { sections: Section[]; current: Section | undefined }): ReactNode {
  const identity = useKeyIdentity();
  const hasServer = useHasServer();
  return (
    <header className="sidebar">
      <div className="brand row">
        <img src={logo} alt="Stepwell" width={28} height={28} />
        <div className="clip">
          <strong className="clip">{identity?.tenant ?? "Stepwell"}</strong>
          <span className="clip muted">{hasServer ? (identity?.environment ?? "Operator") : "In this browser"}</span>
        </div>
      </div>
      <PaletteButton sections={sections} />
      <nav aria-label="Sections">
        {sections.map(({ slug, label, icon: Icon }) => (
          <a key={slug} href={href([slug])} aria-current={slug === current?.slug ? "page" : undefined}>
            <Icon className="wide-only" />
            {label}
          </a>
        ))}
      </nav>
      <div className="account row">
        <span className="grow clip muted wide-only" title={identity?.keyName}>
          {hasServer && `${identity?.role ?? "operator"} key`}
        </span>
        <ThemeButton />
        {hasServer && <Button look="quiet" icon={LogOut} aria-label="Sign out" onClick={signOut} />}
      </div>
    </header>
  );
}

function ConnectionNotice(): ReactNode {
  const since = useStore(connectionLostAt);
  const dataAt = useStore(syncedAt);
  const now = useNow();
  if (since === null) return null;
  return (
    <p className="connection row" data-tone="amber">
      <WifiOff className="toned" />
      <span>
        <strong role="alert">Connection lost.</strong> Read-only, with data from{" "}
        {formatRelative(Math.min(dataAt ?? since, now), now)}. Reconnecting…
      </span>
    </p>
  );
}

/** Keeps the navigation usable when a page throws while rendering. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: String(error) };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    return failure ? <Empty title="This page could not be drawn">{failure}</Empty> : this.props.children;
  }
}
