// From a key in the role editor to the painted verdict, in Chromium, with 1,000 roles, 1,000 users and 10,000 nodes.
import { chromium, type Page } from "@playwright/test";
import { signInAs } from "@/e2e/support/accounts";
import { pasteInto } from "@/e2e/support/editor";
import { startServer } from "@/e2e/support/server";
import { toJson } from "@/lib/resources/json";
import { parseRole, type Role } from "@/lib/resources/role";
import { findChromium } from "@/scripts/chromium";
import { run } from "@/scripts/run";
import { makeFleet } from "./support/fleet";
import { elapsedMs, percentile, report } from "./support/measure";

const ROLES_EDITED = 5;
const TYPED = "a-1*b-2*";

/** Text that ends inside a new label value of the role, so that each key typed changes what it allows. */
function draftOf({ version, metadata, spec }: Role): string {
  const { node_labels: labels = {}, ...allow } = spec.allow;
  const lines = (fields: object, indent: string): string[] =>
    Object.entries(fields).map(([key, value]) => `${indent}${toJson(key)}: ${toJson(value)}`);
  return [
    ...lines({ kind: "role", version, metadata }, ""),
    "spec:",
    ...lines({ options: spec.options, deny: spec.deny }, "  "),
    "  allow:",
    ...lines(allow, "    "),
    "    node_labels:",
    ...lines(labels, "      "),
    "      rack: r",
  ].join("\n");
}

/** Timed in the page, from the key's event to the frame after the verdict's return. */
async function keyToVerdictMs(page: Page, key: string): Promise<number> {
  const watch = await page.getByRole("region", { name: "Effect" }).evaluateHandle((card) => ({
    elapsed: new Promise<number>((resolve) => {
      let pressed = 0;
      addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
      new MutationObserver((_, observer) => {
        if (card.ariaBusy === "true") return;
        observer.disconnect();
        requestAnimationFrame(() => resolve(performance.now() - pressed));
      }).observe(card, { attributeFilter: ["aria-busy"] });
    }),
  }));
  await page.keyboard.press(key);
  return watch.evaluate(({ elapsed }) => elapsed);
}

const allAnswered = (page: Page): Promise<unknown> =>
  page.waitForFunction(
    () => document.querySelector("[aria-label='Who is affected']") && !document.querySelector("[aria-busy=true]"),
  );

run("npm", ["run", "--silent", "build", "z3", "worker", "web"]);
const fleet = makeFleet();
const server = await startServer();
const browser = await chromium.launch({ executablePath: findChromium(), args: ["--no-proxy-server"] });
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await signInAs(page.context(), server, "bench");
  for (const file of [fleet.roles, fleet.users, fleet.nodes]) await server.cli(["create", file]);
  const roles = (JSON.parse(await server.cli(["get", "roles", "--format", "json"])) as unknown[])
    .map(parseRole)
    .filter(({ spec }) => spec.allow.node_labels && !spec.allow.node_labels["*"]);

  const proofs: number[] = [];
  const reviews: number[] = [];
  for (const role of roles.slice(0, ROLES_EDITED)) {
    await page.goto(`${server.url}/resources/role/${role.metadata.name}/edit?view=yaml`);
    await pasteInto(page, "YAML", draftOf(role));
    await allAnswered(page);
    for (const [index, key] of [...TYPED].entries()) {
      proofs.push(await keyToVerdictMs(page, key));
      // Every other key comes while the slower questions about the last one are still being answered.
      if (index % 2 === 0) await page.waitForTimeout(300);
      else reviews.push(proofs.at(-1)! + (await elapsedMs(() => allAnswered(page))));
    }
  }
  report("key to proof, median", percentile(proofs, 50), "ms");
  report("key to proof, 95th percentile", percentile(proofs, 95), "ms", { atMost: 300 });
  report("key to affected users and lint, median", percentile(reviews, 50), "ms");

  await page.goto(`${server.url}/lint`);
  report(
    "lint page, with loading the solver",
    await elapsedMs(() => page.getByRole("article").first().waitFor()),
    "ms",
  );
} finally {
  await browser.close();
  await server.stop();
}
