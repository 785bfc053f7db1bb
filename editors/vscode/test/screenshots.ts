// Takes the pictures in `docs/images`. `cargo xtask screenshots` runs this.

import { mkdirSync, readFileSync } from "node:fs";
import { type Editor, VsCode } from "./vscode";

const IMAGES = "../../docs/images";
const THEMES = { light: "Default Light Modern", dark: "Default Dark Modern" };

const game = readFileSync("../../examples/heaps.fo", "utf8")
  .replace(/^(\/\/ |solve |assert ).*\n/gm, "")
  .trim();
const text = `solve exists z. x < z & y < z & z < 1;
solve pair(x, g(y)) = pair(g(1), x);
solve x = cons(0, cons(1, x));
assert ((p -> q) -> p) -> p;
assert forall x, y: num. x < y -> 2*x < y;
solve (p | q) & (p -> r) -> r;
solve winning[4](x);

${game}
solve num(j) & ~(exists k. j = 2*k);
solve winning[2](c(5, 1));
`;

const programs = `solve sum(x, y, s(s(s(z))));
solve natural(x);

const z;
def natural(n) := n = z | exists m. n = s(m) & natural(m);
def sum(a, b, c) := a = z & c = b
  | exists m n. a = s(m) & c = s(n) & sum(m, b, n);
`;

/** The line of the query whose calls are pictured. It comes last, after the game. */
const CALLS_LINE = text.split("\n").length - 1;

async function panelPicture(editor: Editor, line: number, tab: string, ready: string, file: string): Promise<void> {
  await editor.panel.getByRole("tab", { name: tab }).click();
  await editor.goTo(line, 1);
  await editor.panel.locator("h1", { hasText: text.split("\n")[line - 1] ?? "" }).waitFor();
  await editor.panel.locator(`main[aria-busy=false] ${ready}`).first().waitFor();
  const box = await editor.page.locator("iframe.webview.ready").boundingBox();
  const content = await editor.panel.locator("body").boundingBox();
  if (box === null || content === null) {
    throw new Error("the panel is not visible");
  }
  const clip = { ...box, height: Math.min(box.height, content.height) };
  await editor.page.screenshot({ path: `${IMAGES}/${file}.png`, clip, animations: "disabled" });
}

/** Each picture of the Proof tab: its name, its theme, its method, the line of its query, and what it draws. */
const PROOFS = [
  ["proof-light", "light", "natural", 4, ".side"],
  ["proof-dark", "dark", "sequent", 4, ".bar"],
  ["proof-table", "light", "table", 6, ".falsifies"],
  ["proof-tableau", "dark", "tableau", 6, ".fork"],
  ["proof-resolution", "light", "resolution", 4, ".lines"],
  ["proof-diagram", "dark", "bdd", 6, ".diagram"],
] as const;

async function proofPictures(editor: Editor, shade: string): Promise<void> {
  await editor.panel.getByRole("tab", { name: "Proof" }).click();
  for (const [file, , method, line, ready] of PROOFS.filter(([, theme]) => theme === shade)) {
    await editor.panel.getByRole("combobox", { name: "Proof method" }).selectOption(method);
    await panelPicture(editor, line, "Proof", ready, file);
  }
}

async function programPictures(editor: Editor): Promise<void> {
  await editor.status("fo: 2 queries").waitFor();
  await editor.command("fo: Show Side Panel");
  await editor.panel.locator("main[aria-busy=false] .solutions").waitFor();
  for (const [index, ready, name] of [
    [2, ".partial", "endless"],
    [1, ".solutions", "table"],
  ] as const) {
    await editor.goTo(index, 1);
    // The panel dims while it fetches again, which a late status can start.
    const current = editor.panel.locator(`main[aria-busy=false] ${ready}`);
    do {
      await current.waitFor();
      await editor.page.screenshot({ path: `${IMAGES}/${name}-light.png`, animations: "disabled" });
    } while (!(await current.isVisible()));
  }
}

async function pictures(code: VsCode): Promise<void> {
  mkdirSync(IMAGES, { recursive: true });
  for (const [shade, theme] of Object.entries(THEMES)) {
    const settings = {
      "workbench.colorTheme": theme,
      "fo.solve.timeLimit": 60,
      "editor.fontSize": 13,
      "editor.minimap.enabled": false,
      "breadcrumbs.enabled": false,
      "workbench.activityBar.location": "hidden",
      "workbench.layoutControl.enabled": false,
      "window.commandCenter": false,
      "window.menuBarVisibility": "hidden",
    };
    const editor = await code.open("tour.fo", text, settings, { width: 1280, height: 680 });
    await editor.status("fo: 1 failed").waitFor();
    await editor.goTo(7, 1);
    await editor.command("fo: Show Side Panel");
    await editor.panel.locator("main").waitFor();
    await editor.page.mouse.move(640, 300);
    await editor.page.mouse.down();
    await editor.page.mouse.move(830, 300, { steps: 5 });
    await editor.page.mouse.up();
    await panelPicture(editor, 7, "Answer", ".plot", `region-${shade}`);
    await editor.page.screenshot({ path: `${IMAGES}/editor-${shade}.png`, animations: "disabled" });
    await panelPicture(editor, 3, "Answer", ".back-edge", `trees-${shade}`);
    await panelPicture(editor, CALLS_LINE, "Answer", ".calls", `calls-${shade}`);
    await panelPicture(editor, CALLS_LINE - 1, "Derivation", ".whole", `derivation-${shade}`);
    await proofPictures(editor, shade);
    if (shade === "light") {
      await programPictures(await code.open("programs.fo", programs, settings, { width: 1280, height: 480 }));
    }
  }
}

const code = new VsCode();
void code
  .start()
  .then(() => pictures(code))
  .finally(() => code.stop());
