import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { run } from "@/scripts/run";
import { SOURCES } from "./entry-points";
import { filesUnder, type Step } from "./step";

const LINKS = ".next/node_modules";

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

export const web: Step = {
  name: "web",
  inputs: [...SOURCES, "app", "components", "next.config.ts", "postcss.config.mjs"],
  outputs: [".next/BUILD_ID"],
  run() {
    run("next", ["build"], { NODE_ENV: "production" });
    removeHashedPackageNames();
  },
};
