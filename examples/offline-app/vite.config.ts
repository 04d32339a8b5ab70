import { stepwell } from "stepwell/browser/vite";
import { defineConfig } from "vite";

export default defineConfig({ base: "./", plugins: [stepwell({ offline: true })] });
