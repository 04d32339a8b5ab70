import { createClient } from "@stepwell/sdk/client";
import { StepwellProvider } from "@stepwell/sdk/react";
import { type ReactElement, StrictMode, useState } from "react";
import { createRoot } from "react-dom/client";
import { type Account, accounts } from "../accounts.ts";
import { History } from "./history.tsx";
import { Upload } from "./upload.tsx";

/** Each sign-in has a client of its own, so that no feed outlives the account that opened it. */
function signIn(account: Account): { account: Account; client: ReturnType<typeof createClient> } {
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing from pages served over plain HTTP.
  document.cookie = `account=${account}; SameSite=Strict`;
  return { account, client: createClient({ url: "/stepwell" }) };
}

function App(): ReactElement {
  const [{ account, client }, setSession] = useState(() =>
    signIn(accounts.find((known) => document.cookie.includes(`account=${known}`)) ?? accounts[0]),
  );
  return (
    <>
      <header>
        <div>
          <h1>Contact import</h1>
          <p>Each upload is a durable run. Reload the page halfway, or switch accounts.</p>
        </div>
        <nav aria-label="Account">
          {accounts.map((name) => (
            <button key={name} type="button" aria-pressed={name === account} onClick={() => setSession(signIn(name))}>
              {name}
            </button>
          ))}
        </nav>
      </header>
      <StepwellProvider client={client}>
        <main key={account}>
          <Upload />
          <History />
        </main>
      </StepwellProvider>
    </>
  );
}

createRoot(document.body.appendChild(document.createElement("div"))).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
