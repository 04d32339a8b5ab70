import "./shell.css";
import type { ReactNode } from "react";
import { useLiveData } from "../cache/hooks.ts";
import { connectionLostAt, type KeyIdentity, session } from "../session/session.ts";
import { SignIn } from "../session/sign-in.tsx";
import { Empty, Loading } from "../ui/states.tsx";
import { useStore } from "../ui/store.ts";
import { OPERATOR_SECTIONS, sectionsOf } from "./sections.tsx";
import { Shell } from "./shell.tsx";

export function App(): ReactNode {
  const current = useStore(session);
  const lost = useStore(connectionLostAt) !== null;
  if (current.state === "out") return <SignIn reason={current.reason} />;
  if (current.state === "unknown") {
    return (
      <main className="sign-in">
        {lost ? <Empty title="The server cannot be reached">The console keeps trying.</Empty> : <Loading />}
      </main>
    );
  }
  if (current.who.kind === "operator") return <Shell sections={OPERATOR_SECTIONS} />;
  return <Environment identity={current.who} />;
}

function Environment({ identity }: { identity: KeyIdentity }): ReactNode {
  useLiveData(identity);
  return <Shell sections={sectionsOf(identity)} />;
}
