import { expect, type Locator, type Page } from "@playwright/test";

const MOST_TABS = 80;

/** Runs in the page. A ring may be drawn on a wrapper, as for a table's row or a list of tags. */
function describeFocus(wanted: Element): { arrived: boolean; fault?: string } {
  const focused = document.activeElement!;
  const hasRing = (element: Element | null): boolean =>
    element !== null && (getComputedStyle(element).outlineStyle !== "none" || hasRing(element.parentElement));
  const unmarked = !focused.matches("body, [data-landing], [role=dialog]") && !hasRing(focused);
  return { arrived: focused === wanted, fault: unmarked ? focused.outerHTML.slice(0, 200) : undefined };
}

/** Presses Tab until the target has the focus. Every stop on the way must show that it has it. */
export async function tabTo(target: Locator, key: "Tab" | "Shift+Tab" = "Tab"): Promise<void> {
  await expect(target).toBeEnabled();
  for (let presses = 0; presses < MOST_TABS && !(await target.evaluate(describeFocus)).arrived; presses++) {
    await target.page().keyboard.press(key);
    expect((await target.evaluate(describeFocus)).fault, "a stop with no focus ring").toBeUndefined();
  }
  await expect(target).toBeFocused();
}

export async function activate(target: Locator, key?: "Shift+Tab"): Promise<void> {
  await tabTo(target, key);
  await target.page().keyboard.press("Enter");
}

/** A line break in `text` presses Enter. */
export async function typeInto(target: Locator, text: string): Promise<void> {
  await tabTo(target);
  await target.page().keyboard.type(text);
}

/** Through the command palette. The new page must start at its heading, or at a field of its own choice. */
export async function goTo(page: Page, label: string, heading = label): Promise<void> {
  await page.keyboard.press("Control+k");
  await expect(page.getByPlaceholder("Search pages")).toBeFocused();
  await page.keyboard.type(label);
  await expect(page.getByRole("option", { name: label, selected: true })).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { level: 1, name: heading })).toBeVisible();
  await expectFocusInPage(page);
}

export async function expectFocusInPage(page: Page): Promise<void> {
  await expect(page.locator("main :focus")).toHaveCount(1);
}
