import "./styles/theme.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/surfaces.css";
import "./shell/no-eval.ts";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { queries } from "./api/queries.ts";
import { watchSession } from "./session/session.ts";
import { App } from "./shell/app.tsx";
import { Toast } from "./ui/toast.tsx";

watchSession();

createRoot(document.getElementById("root") ?? document.body).render(
  <StrictMode>
    <QueryClientProvider client={queries}>
      <App />
      <Toast />
    </QueryClientProvider>
  </StrictMode>,
);
