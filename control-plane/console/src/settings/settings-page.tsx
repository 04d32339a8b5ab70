import type { ReactNode } from "react";
import { useRoleShortfall } from "../session/permission.ts";
import { href } from "../shell/location.ts";
import { Page, Tabs } from "../ui/layout.tsx";
import { Empty } from "../ui/states.tsx";
import { AuditLog } from "./audit-log.tsx";
import { EnvironmentSettings } from "./environment.tsx";
import { Keys } from "./keys.tsx";
import { Usage } from "./usage.tsx";
import { Variables } from "./variables.tsx";

const TABS = [
  { slug: "environment", label: "Environment", role: "read", content: <EnvironmentSettings /> },
  { slug: "keys", label: "Keys", role: "admin", content: <Keys /> },
  { slug: "variables", label: "Variables", role: "admin", content: <Variables /> },
  { slug: "usage", label: "Usage", role: "admin", content: <Usage path="/api/usage" /> },
  { slug: "audit", label: "Audit log", role: "admin", content: <AuditLog path="/api/audit" /> },
] as const;

export function SettingsPage({ tab: asked }: { tab: string | undefined }): ReactNode {
  const tab = TABS.find(({ slug }) => slug === asked) ?? TABS[0];
  const shortfall = useRoleShortfall(tab.role);
  return (
    <Page title="Settings">
      <Tabs
        label="Settings"
        tabs={TABS.map(({ slug, label }) => ({ label, href: href(["settings", slug]), current: slug === tab.slug }))}
      />
      {shortfall ? (
        <div className="card">
          <Empty title="Not for this key">{shortfall}</Empty>
        </div>
      ) : (
        tab.content
      )}
    </Page>
  );
}
