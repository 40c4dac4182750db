import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "vite";
import { OFFLINE_FILE } from "../src/offline.ts";
import { WHOLE_ENGINE } from "./engine-parts.ts";

const CHARSET = '<meta charset="utf-8" />';

/** Gives the built page its Content-Security-Policy, and writes the single-file copy beside it. */
export function finishSite(): Plugin {
  return {
    name: "finish-site",
    async writeBundle({ dir = "dist" }) {
      const page = readFileSync(join(dir, "index.html"), "utf8");
      const hosted = withPolicy(page, [
        "script-src 'self' 'wasm-unsafe-eval'",
        "style-src 'self'",
        "font-src 'self'",
        "img-src 'self'",
        "connect-src 'self'",
      ]);
      writeFileSync(join(dir, "index.html"), hosted);
      writeFileSync(join(dir, OFFLINE_FILE), await selfContained(page, join(dir, "assets")));
    },
  };
}

async function selfContained(page: string, folder: string): Promise<string> {
  const asset = (pattern: RegExp) => {
    const name = readdirSync(folder).find((file) => pattern.test(file));
    if (!name) throw new Error(`The build made no file that matches ${pattern}.`);
    return name;
  };
  const base64 = (name: string) => readFileSync(join(folder, name)).toString("base64");
  const embedded = (id: string, file: string) =>
    `<script type="text/plain" id="${id}">${readFileSync(file, "base64")}</script>`;

  const joined = await withAllParts(join(folder, asset(/^index.*\.js$/)));
  const script = joined.replace(/<(?=\/script|!--)/gi, "\\x3C");
  const style = readFileSync(join(folder, asset(/\.css$/)), "utf8").replace(
    /\.\/([\w-]+\.woff2)/g,
    (_, name) => `data:font/woff2;base64,${base64(name)}`,
  );
  const body = [
    embedded("embedded-engine", WHOLE_ENGINE),
    embedded("embedded-worker", join(folder, asset(/^worker.*\.js$/))),
    `<script type="module">${script}</script>`,
  ];
  const inlined = page
    .replace(/<script type="module".*?<\/script>/, "")
    .replace(/\.\/assets\/([\w-]+\.svg)/, (_, name) => `data:image/svg+xml;base64,${base64(name)}`)
    .replace(/<link rel="stylesheet".*?>/, () => `<style>${style}</style>`)
    .replace("</body>", () => `${body.join("\n")}</body>`);
  return withPolicy(inlined, [
    `script-src ${digest(script)} 'wasm-unsafe-eval'`,
    `style-src ${digest(style)}`,
    "font-src data:",
    "img-src data:",
    "worker-src blob:",
  ]);
}

/** The page's script and the parts that it would fetch later, as one script. */
async function withAllParts(input: string): Promise<string> {
  const result = await build({
    configFile: false,
    logLevel: "error",
    build: {
      write: false,
      assetsInlineLimit: 0,
      modulePreload: false,
      rolldownOptions: { input, output: { codeSplitting: false } },
    },
  });
  if (!("output" in result)) throw new Error("The page's parts were not joined into one script.");
  return result.output[0].code;
}

function withPolicy(page: string, allowed: string[]): string {
  const policy = ["default-src 'none'", "base-uri 'none'", "form-action 'none'", ...allowed];
  const tag = `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />`;
  return page.replace(CHARSET, `${CHARSET}\n    ${tag}`);
}

function digest(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
