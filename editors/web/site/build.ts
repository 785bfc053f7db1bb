// Builds the site. `cargo xtask web` runs this with the WebAssembly module and the folder to fill.

import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { build } from "esbuild";
import { examples } from "./examples";
import { writeManual } from "./manual";

const ROOT = "../..";
/** Stands for the build's name until that is known. */
const PLACEHOLDER = "FO_BUILD_NAME";

const [module, folder] = process.argv.slice(2);
if (module === undefined || folder === undefined) {
  throw new Error("Run this through `cargo xtask web`.");
}

const { outputFiles, metafile } = await build({
  entryPoints: [
    { in: "src/playground.ts", out: "playground" },
    { in: "src/playground.css", out: "playground" },
    { in: "src/panel/page.js", out: "panel" },
    { in: "src/panel/panel.css", out: "panel" },
    { in: "../vscode/src/wasm/browser-worker.ts", out: "worker" },
    { in: "site/manual.css", out: "manual" },
  ],
  define: { BUILD: JSON.stringify(PLACEHOLDER), EXAMPLES: JSON.stringify(examples(ROOT)) },
  outdir: folder,
  bundle: true,
  minify: true,
  target: "es2022",
  metafile: true,
  write: false,
});
const hash = outputFiles.reduce(
  (it, file) => it.update(file.contents),
  createHash("sha256").update(readFileSync(module)),
);
const name = hash.digest("hex").slice(0, 10);

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const file of outputFiles) {
  writeFileSync(file.path, file.text.replaceAll(PLACEHOLDER, name));
}
for (const page of ["src/index.html", "src/panel/panel.html"]) {
  writeFileSync(path.join(folder, path.basename(page)), readFileSync(page, "utf8").replaceAll("?BUILD", `?${name}`));
}
copyFileSync(module, path.join(folder, "fo.wasm"));
copyFileSync("../vscode/icon.svg", path.join(folder, "icon.svg"));
await writeManual(ROOT, path.join(folder, "manual"), process.env.FO_REPOSITORY);
// `cargo xtask` writes the licence notices from this list.
writeFileSync("out/bundled.json", JSON.stringify(Object.keys(metafile.inputs)));
