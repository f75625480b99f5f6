/** Every page of the app folder, on an empty and on a filled console, so that a new one cannot be forgotten. */
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import type { Page } from "@playwright/test";
import { setupText } from "@/lib/server/summaries/testing/stand-in";
import { fixturePath } from "@/lib/testing/fixtures";
import { createAccount, linkIn, signInAs } from "./support/accounts";
import { linked } from "./support/linked";
import { expectSoundPage } from "./support/page-checks";
import { recorderFor, setRecordingConfig } from "./support/recorder";
import { expect, test, visit } from "./support/test";

const PAGES_PER_TEST = 6;

const ROUTES = readdirSync(new URL("../app", import.meta.url), { recursive: true, encoding: "utf8" })
  .filter((file) => basename(file) === "page.tsx")
  .map((file) => `/${file}`.replace(/\/\(\w+\)|\/page\.tsx$/g, "") || "/")
  .sort();

const SAMPLE_SESSION = "/recordings/5a3b1e00-0000-4000-8000-00000000000";

/** Addresses in the sample data. A route with no parameter is visited as it stands, unless it is listed. */
const EXAMPLES: Record<string, string[]> = {
  "/access": ["/access?user=goran", "/access?user=kofi&resource=node/checkout-1.prod.us-east-1", "/access?view=matrix"],
  "/accounts/[name]": ["/accounts/admin"],
  "/compare": ["/compare?first=on-call&second=on-call-next"],
  "/locks": ["/locks?open=sample-lost-laptop"],
  "/locks/new": ["/locks/new?target=role:developer"],
  "/login-rules/edit/[name]": ["/login-rules/edit/logins-and-teams"],
  "/recordings": ["/recordings", "/recordings?q=drop"],
  "/recordings/[sid]": [`${SAMPLE_SESSION}2?t=10`, `${SAMPLE_SESSION}3`],
  "/resources/[kind]": ["/resources/node", "/resources/user?open=goran"],
  "/resources/[kind]/[name]": ["/resources/role/developer"],
  "/resources/[kind]/[name]/edit": ["/resources/user/goran/edit"],
  "/resources/[kind]/[name]/history": ["/resources/role/developer/history"],
  "/resources/role/[name]/edit": ["/resources/role/contractor/edit"],
  "/resources/role_policy/[name]/edit": ["/resources/role_policy/contractors-off-production/edit"],
  "/sso/connectors/[name]": ["/sso/connectors/sample"],
  "/sso/new": ["/sso/new?preset=okta"],
};

/** These need something to have happened first, and have a test of their own below. */
const STAGED = [
  "/setup",
  "/invite",
  "/reset",
  "/sign-in",
  "/locked",
  "/cluster/[kind]/[name]",
  "/recordings/live/[sid]",
];

const UNSTAGED = ROUTES.filter((route) => !STAGED.includes(route));
const EMPTY = [...UNSTAGED.filter((route) => !route.includes("[")), "/resources/node"];
const FILLED = UNSTAGED.flatMap((route) => EXAMPLES[route] ?? [route]);

function inBatches(addresses: string[]): string[][] {
  const count = Math.ceil(addresses.length / PAGES_PER_TEST);
  return Array.from({ length: count }, (_, n) => addresses.slice(n * PAGES_PER_TEST, (n + 1) * PAGES_PER_TEST));
}

async function check(page: Page, addresses: string[], laptopTheme: "light" | "dark" = "light") {
  for (const address of addresses) {
    await test.step(address, async () => {
      await visit(page, address);
      await expectSoundPage(page, laptopTheme);
    });
  }
}

test.describe.configure({ timeout: 240_000 });

test("every page has an address to be visited at, and every such address a page", () => {
  expect(FILLED.filter((address) => address.includes("["))).toEqual([]);
  expect(ROUTES).toEqual(expect.arrayContaining([...Object.keys(EXAMPLES), ...STAGED]));
});

for (const addresses of inBatches(EMPTY)) {
  test(`with nothing stored: ${addresses.join(" ")}`, ({ page }) => check(page, addresses, "dark"));
}

test.describe("with the sample data", () => {
  test.use({ demo: true });

  for (const addresses of inBatches(FILLED)) {
    test(addresses.join(" "), async ({ page, server }) => {
      // No recording is stored after this, so the model is never called.
      if (addresses.includes("/summaries")) await server.cli(["create", "-"], setupText("http://127.0.0.1:1"));
      await check(page, addresses);
    });
  }
});

test("a live session", async ({ page, server }) => {
  await setRecordingConfig(server, { mode: "node-sync" });
  const session = (await recorderFor(server, "alice")).run("echo started; read line");
  try {
    await session.sees("started");
    await check(page, ["/recordings/live", `/recordings/live/${session.sid()}`]);
  } finally {
    session.child.stdin.end();
    await session.exited;
  }
});

test.describe("before signing in", () => {
  test.use({ signedIn: false, expectedErrors: /status of 40[34]/ });

  test("set-up, sign-in, an invitation and a reset", async ({ page, server }) => {
    await check(page, [linkIn(server.output()), "/sign-in"]);
    await createAccount(server, "ada");
    const invitation = linkIn(await server.cli(["users", "add", "bo", "--roles", "auditor"]));
    await check(page, [invitation, linkIn(await server.cli(["users", "reset", "ada"]))]);
  });

  test("not permitted, not found and locked out", async ({ page, context, server }) => {
    await signInAs(context, server, "bo", ["auditor"]);
    await check(page, ["/", "/resources/role", "/resources/node/absent", "/nowhere"]);
    await server.cli(["lock", "--user=bo"]);
    await check(page, ["/locked"]);
  });
});

linked("a real cluster's data, with a role that has drifted", async ({ page, server, cluster }) => {
  const dev = cluster.get("role", "dev");
  const withLogin = (login: string) => ({
    ...dev,
    spec: { ...dev.spec, allow: { ...dev.spec.allow, logins: [login] } },
  });
  await server.cli(["create", "-f", "-"], JSON.stringify(withLogin("ours")));
  cluster.put(withLogin("theirs"));
  await server.cli(["cluster", "pull"]);
  await server.cli(["audit", "import", fixturePath("cluster/audit")]);
  await check(page, ["/cluster", "/cluster/role/dev", "/audit?user=mallory", "/"]);
  await expect(page.getByRole("link", { name: "1 resource has drifted" })).toBeVisible();
});
