import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import manifest from "@/package.json";
import { run } from "@/scripts/run";
import { SOURCES } from "./entry-points";
import { filesUnder, fingerprint, type Step } from "./step";

const LINKS = ".next/node_modules";
const INPUTS = [...SOURCES, "app", "components", "next.config.ts", "postcss.config.mjs"];

/** Turbopack reaches external packages through links with hashed names, which `npm pack` leaves out. */
function removeHashedPackageNames(): void {
  if (!existsSync(LINKS)) return;
  const links = readdirSync(LINKS).flatMap((name) =>
    name.startsWith("@") ? readdirSync(`${LINKS}/${name}`).map((inner) => `${name}/${inner}`) : [name],
  );
  for (const file of filesUnder(".next/server").filter((name) => name.endsWith(".js"))) {
    const before = readFileSync(file, "utf8");
    const after = links.reduce((text, link) => text.replaceAll(link, link.replace(/-[0-9a-f]{16}$/, "")), before);
    if (after !== before) writeFileSync(file, after);
  }
  rmSync(LINKS, { recursive: true });
}

/** Next notes where it was built, and has no use for that when it serves. */
function removeBuildFolder(): void {
  const file = ".next/required-server-files.json";
  writeFileSync(file, readFileSync(file, "utf8").replaceAll(JSON.stringify(process.cwd()), '"."'));
}

/**
 * Next would draw these at random, and replicas that were built apart would not know each other's pages and actions.
 * The key is no secret, as it ships in the package. It salts the ids of actions, and would encrypt what an inline action
 * closes over; ESLint forbids those.
 */
function reproducibleIds(): Record<string, string> {
  return {
    GATEHOUSE_BUILD_ID: fingerprint(INPUTS).slice(0, 20),
    NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: createHash("sha256").update(manifest.version).digest("base64"),
  };
}

export const web: Step = {
  name: "web",
  inputs: INPUTS,
  outputs: [".next/BUILD_ID"],
  run() {
    run("next", ["build"], { NODE_ENV: "production", ...reproducibleIds() });
    removeHashedPackageNames();
    removeBuildFolder();
  },
};
