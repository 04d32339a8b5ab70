import type { Role } from "@stepwell/sdk/api";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps, MouseEvent, ReactNode } from "react";
import { useBlockedReason } from "../session/permission.ts";
import { toast } from "./toast.tsx";

export interface ButtonProps extends ComponentProps<"button"> {
  look?: "plain" | "primary" | "danger" | "quiet";
  icon?: LucideIcon;
  /** For a button that changes something: the role that it takes. It is blocked without that, and while offline. */
  needs?: Role;
  /** Why the button is disabled. It stays focusable, and shows the reason on hover and when pressed. */
  blocked?: string | undefined;
  busy?: boolean;
}

export function Button(props: ButtonProps): ReactNode {
  const { look = "plain", icon: Icon, needs, blocked: ownReason, busy, onClick, children, ...rest } = props;
  const blocked = useBlockedReason(needs) ?? ownReason;
  function press(event: MouseEvent<HTMLButtonElement>): void {
    if (blocked) toast(blocked);
    if (blocked || busy) event.preventDefault();
    else onClick?.(event);
  }
  return (
    <button
      type="button"
      className={`button ${look}`}
      aria-disabled={blocked || busy ? true : undefined}
      title={blocked ?? rest["aria-label"]}
      onClick={press}
      {...rest}
    >
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}
