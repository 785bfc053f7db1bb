// Bundles the extension, its side panel and its tests into `out`.
import { copyFile, cp, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";

await rm("out", { recursive: true, force: true });
const shared = { bundle: true, outdir: "out", target: "es2022", metafile: true };
const host = { ...shared, external: ["vscode"], format: "cjs", minify: true };
const shipped = await Promise.all([
  build({ ...host, entryPoints: ["src/desktop.ts"], platform: "node" }),
  build({ ...host, entryPoints: ["src/browser.ts"] }),
  build({ ...shared, entryPoints: ["src/wasm/node-worker.ts"], platform: "node" }),
  build({ ...shared, entryPoints: ["src/wasm/browser-worker.ts"] }),
  build({ ...shared, entryPoints: { panel: "src/webview/main.ts", style: "src/webview/style.css" } }),
]);
await build({
  ...shared,
  entryPoints: ["test/*.test.ts", "test/screenshots.ts"],
  outdir: "out/test",
  platform: "node",
  packages: "external",
});
await copyFile("../../syntax/fo.tmLanguage.json", "out/fo.tmLanguage.json");
await copyFile("../../LICENSE", "out/LICENSE.txt");
await cp("../../examples", "out/examples", { recursive: true, filter: (path) => /(examples|\.fo)$/.test(path) });
// `cargo xtask` writes the licence notices from this list.
await writeFile("out/bundled.json", JSON.stringify(shipped.flatMap(({ metafile }) => Object.keys(metafile.inputs))));
