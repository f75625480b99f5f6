import AxeBuilder from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 844 };

/** All of axe's default rules, its best practices too. */
async function faultsOn(page: Page): Promise<string[]> {
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ["violations"] })
    .setLegacyMode()
    .analyze();
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  const squeezed = await page
    .locator("table.table-fixed th")
    .evaluateAll((headers) =>
      headers
        .filter((header) => header.checkVisibility() && header.clientWidth < 48)
        .map((header) => header.textContent),
    );
  return [
    ...squeezed.map((text) => `the column "${text}" has no room`),
    ...violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
    ...(excess > 0 ? [`the page scrolls ${excess}px sideways`] : []),
  ];
}

/** What every page owes its reader: on a laptop in one theme, and on a phone in the other. */
export async function expectSoundPage(page: Page, laptopTheme: "light" | "dark"): Promise<void> {
  await expect(page.locator("main .animate-spin, main [aria-busy=true]")).toHaveCount(0, { timeout: 60_000 });
  await expect(page).toHaveTitle(/. · Gatehouse$/);
  await expect(page.locator("h1")).toHaveCount(1);
  for (const [viewport, colorScheme] of [
    [PHONE, laptopTheme === "light" ? "dark" : "light"],
    [LAPTOP, laptopTheme],
  ] as const) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const message = `${page.url()} at ${viewport.width}px in the ${colorScheme} theme`;
    // Polled, because what is being reloaded is dimmed for a moment.
    await expect.poll(() => faultsOn(page), { message, timeout: 45_000 }).toEqual([]);
  }
}
