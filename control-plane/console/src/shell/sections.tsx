import {
  Building2,
  ChartColumn,
  Layers,
  List,
  type LucideIcon,
  Radio,
  ScrollText,
  Server,
  Settings,
  Workflow,
} from "lucide-react";
import type { ReactNode } from "react";
import { DeploymentsPage } from "../deployments/deployments-page.tsx";
import { EventsPage } from "../events/events-page.tsx";
import { FleetsPage } from "../operator/fleets-page.tsx";
import { TenantPage } from "../operator/tenant-page.tsx";
import { TenantsPage } from "../operator/tenants-page.tsx";
import { OverviewPage } from "../overview/overview-page.tsx";
import { RunPage } from "../run/run-page.tsx";
import { RunsPage } from "../runs/runs-page.tsx";
import type { KeyIdentity } from "../session/session.ts";
import { AuditLog } from "../settings/audit-log.tsx";
import { SettingsPage } from "../settings/settings-page.tsx";
import { Page } from "../ui/layout.tsx";
import { WorkflowPage } from "../workflows/workflow-page.tsx";
import { WorkflowsPage } from "../workflows/workflows-page.tsx";

/** An entry of the navigation, with its pages. The console opens on the first entry of a list. */
export interface Section {
  /** The first segment of its pages' paths. */
  slug: string;
  label: string;
  icon: LucideIcon;
  page(id: string | undefined): ReactNode;
}

const ENGINE_SECTIONS: Section[] = [
  { slug: "overview", label: "Overview", icon: ChartColumn, page: () => <OverviewPage /> },
  { slug: "runs", label: "Runs", icon: List, page: (id) => (id ? <RunPage id={id} /> : <RunsPage />) },
  {
    slug: "workflows",
    label: "Workflows",
    icon: Workflow,
    page: (id) => (id ? <WorkflowPage id={id} /> : <WorkflowsPage />),
  },
  { slug: "events", label: "Events", icon: Radio, page: () => <EventsPage /> },
];

const SERVER_SECTIONS: Section[] = [
  ...ENGINE_SECTIONS,
  { slug: "deployments", label: "Deployments", icon: Layers, page: () => <DeploymentsPage /> },
  { slug: "settings", label: "Settings", icon: Settings, page: (tab) => <SettingsPage tab={tab} /> },
];

export function sectionsOf({ home }: KeyIdentity): Section[] {
  return home === "browser" ? ENGINE_SECTIONS : SERVER_SECTIONS;
}

export const OPERATOR_SECTIONS: Section[] = [
  {
    slug: "tenants",
    label: "Tenants",
    icon: Building2,
    page: (name) => (name ? <TenantPage name={name} /> : <TenantsPage />),
  },
  { slug: "fleets", label: "Fleets", icon: Server, page: () => <FleetsPage /> },
  {
    slug: "audit",
    label: "Audit log",
    icon: ScrollText,
    page: () => (
      <Page title="Audit log">
        <AuditLog path="/api/operator/audit" />
      </Page>
    ),
  },
];
