import { defineConfig } from "vite";

export default defineConfig({
  root: "app",
  // Every address is relative, so the page works under any path of any host.
  base: "./",
  worker: { format: "es" },
  build: { outDir: "../../../target/page", emptyOutDir: true },
  preview: { host: "127.0.0.1" },
});
