// Takes the playground's pictures for the manual, and others in `target/screenshots` to look at after a change.

import { Site } from "./site";

const WIDTHS = {
  desk: { viewport: { width: 1280, height: 720 } },
  phone: { viewport: { width: 390, height: 780 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true },
};

const site = new Site();
await site.start();
for (const colorScheme of ["light", "dark"] as const) {
  for (const [width, options] of Object.entries(WIDTHS)) {
    const playground = await site.open("", { ...options, colorScheme });
    const { page } = playground;
    const take = (name: string): Promise<Buffer> =>
      page.screenshot({ path: `../../target/screenshots/${name}-${width}-${colorScheme}.png` });
    await playground.status(/^\d+ queries$/).waitFor();
    await playground.answer("x = 1/3").waitFor();
    await playground.panel.locator("main[aria-busy=false] svg").first().waitFor();
    await take("tour");
    if (width === "desk") {
      await page.screenshot({ path: `../../docs/images/playground-${colorScheme}.png` });
    }
    await playground.paste("solve x < y & nm(x);\nassert ~(p & q) -> ~p;\n");
    await playground.press("ArrowUp", "End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowLeft");
    await playground.status("1 failed").waitFor();
    await playground.panel.getByRole("tab", { name: "Proof" }).click();
    await playground.panel.locator("main[aria-busy=false] table").first().waitFor();
    await playground.button("Actions").click();
    await page.locator(".actions :focus").waitFor();
    await take("actions");
    await page.goto(`${site.address}manual/tutorial.html`);
    await take("manual");
  }
}
await site.stop();
