import { execFileSync } from "node:child_process";
import { defineConfig } from "@playwright/test";

/** Under a path, as on a club's own site. */
const BASE = "/club/tools/cardmix/";
const PORT = 4179;
const ADDRESS = `http://127.0.0.1:${PORT}${BASE}`;

const chromium =
  process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();

export default defineConfig({
  outputDir: "../../target/page-tests",
  reporter: "list",
  // The page's work takes a core, and the browser another.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  // These only end a test that hangs. No test is about time.
  timeout: 300_000,
  expect: { timeout: 120_000 },
  use: {
    baseURL: ADDRESS,
    viewport: { width: 360, height: 740 },
    launchOptions: { executablePath: chromium, args: ["--disable-background-networking"] },
  },
  webServer: {
    command: `vite preview --base ${BASE} --port ${PORT} --strictPort`,
    url: ADDRESS,
  },
  projects: [
    { name: "tests", testDir: "tests/browser" },
    { name: "bench", testDir: "benches", testMatch: "*.ts" },
  ],
});
