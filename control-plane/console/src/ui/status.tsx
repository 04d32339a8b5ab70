import type { RunStatus, Step } from "@stepwell/sdk/wire";
import {
  CircleCheck,
  CircleDashed,
  CirclePause,
  CircleSlash,
  CircleStop,
  CircleX,
  LoaderCircle,
  type LucideIcon,
  RotateCw,
} from "lucide-react";
import type { ReactNode } from "react";

export type Tone = "grey" | "blue" | "green" | "amber" | "red" | "violet";
type AnyStatus = RunStatus | Step["status"];

/** Each status has a shape as well as a colour. */
export const STATUS: Record<AnyStatus, { label: string; tone: Tone; icon: LucideIcon }> = {
  queued: { label: "Queued", tone: "grey", icon: CircleDashed },
  running: { label: "Running", tone: "blue", icon: LoaderCircle },
  waiting: { label: "Waiting", tone: "amber", icon: CirclePause },
  retrying: { label: "Retrying", tone: "red", icon: RotateCw },
  stopping: { label: "Stopping", tone: "violet", icon: CircleStop },
  completed: { label: "Completed", tone: "green", icon: CircleCheck },
  failed: { label: "Failed", tone: "red", icon: CircleX },
  cancelled: { label: "Cancelled", tone: "grey", icon: CircleSlash },
};

export function Status({ status, iconOnly }: { status: AnyStatus; iconOnly?: boolean }): ReactNode {
  const { label, tone, icon: Icon } = STATUS[status];
  return (
    <span className="status" data-tone={tone}>
      <Icon className={status === "running" ? "spin" : undefined} />
      <span className={iconOnly ? "unseen" : undefined}>{label}</span>
    </span>
  );
}
