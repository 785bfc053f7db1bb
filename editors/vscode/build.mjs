// Bundles the extension, its side panel and its tests into `out`.
import { copyFile, cp, rm } from "node:fs/promises";
import { build } from "esbuild";

await rm("out", { recursive: true, force: true });
const shared = { bundle: true, outdir: "out", target: "es2022" };
await build({ ...shared, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"], minify: true });
await build({ ...shared, entryPoints: { panel: "src/webview/main.ts", style: "src/webview/style.css" } });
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
