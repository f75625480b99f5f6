import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import { signInAs } from "./accounts";
import { startServer, type RunningServer } from "./server";

interface Fixtures {
  /** Start with the sample data: `test.use({ demo: true })`. */
  demo: boolean;
  /** Browser errors that the test causes on purpose, such as the 404 of a missing page. */
  expectedErrors: RegExp | undefined;
  /** The browser starts signed in as the administrator `admin`, unless `test.use({ signedIn: false })`. */
  signedIn: boolean;
  server: RunningServer;
}

/** Each test gets a server and a store of its own, and fails on any error in the browser's console. */
export const test = base.extend<Fixtures>({
  demo: [false, { option: true }],
  signedIn: [true, { option: true }],
  expectedErrors: [undefined, { option: true }],

  server: async ({ demo }, provide, testInfo) => {
    const server = await startServer(demo ? ["--demo"] : []);
    await provide(server);
    if (testInfo.status !== testInfo.expectedStatus) await testInfo.attach("server", { body: server.output() });
    await server.stop();
  },

  baseURL: ({ server }, provide) => provide(server.url),

  context: async ({ context, expectedErrors, server, signedIn }, provide) => {
    if (signedIn) await signInAs(context, server, "admin");
    const errors: { text: string; url?: string }[] = [];
    context.on("weberror", (error) => errors.push({ text: String(error.error()) }));
    context.on("console", (message) => {
      if (message.type() === "error") errors.push({ text: message.text(), url: message.location().url });
    });
    await context.addInitScript(() => {
      // A violation that the page catches is not always logged.
      addEventListener("securitypolicyviolation", (event) => {
        console.error(`CSP: ${event.violatedDirective} blocked ${event.blockedURI} in ${event.sourceFile}`);
      });
    });
    await provide(context);
    expect(
      errors.filter(({ text }) => !expectedErrors?.test(text)),
      "errors in the browser",
    ).toEqual([]);
  },
});

/** Opens a page and waits until it answers to clicks and keys. */
export async function visit(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await page.locator("html[data-hydrated]").waitFor();
}

async function violationsOn(page: Page): Promise<string[]> {
  const { violations } = await new AxeBuilder({ page }).withTags(["wcag2a", "wcag2aa", "wcag21aa"]).analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}

/** Checks what is on screen against WCAG 2.1 AA, in the light and the dark theme. */
export async function expectAccessible(page: Page): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    // Polled, because what is being reloaded is dimmed for a moment.
    await expect
      .poll(() => violationsOn(page), { message: `accessibility in the ${colorScheme} theme`, timeout: 60_000 })
      .toEqual([]);
  }
}

export { expect };
