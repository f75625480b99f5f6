import type { Page } from "@playwright/test";

/** Replaces all the text of a YAML editor, as a paste does: typing would indent it and close its brackets. */
export async function pasteInto(page: Page, label: string, text: string): Promise<void> {
  const editor = page.getByRole("textbox", { name: label, exact: true });
  await editor.press("ControlOrMeta+a");
  await editor.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** A role's YAML. `allow` is the inside of a flow mapping. */
export function roleYaml(name: string, allow: string): string {
  return `kind: role\nversion: v7\nmetadata:\n  name: ${JSON.stringify(name)}\nspec:\n  allow: {${allow}}\n`;
}
