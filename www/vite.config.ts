import { defineConfig } from "vite";
import { engineParts } from "./build/engine-parts.ts";
import { finishSite } from "./build/site.ts";

export default defineConfig({
  // Relative addresses let the site live in any folder.
  base: "./",
  plugins: [engineParts(), finishSite()],
  server: { fs: { allow: [".", "../examples", "../wasm"] } },
  build: { assetsInlineLimit: 0, modulePreload: false },
});
