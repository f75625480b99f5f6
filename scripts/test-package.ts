// `npm run test:package [SPEC...]` packs the checkout, installs the tarball in a project outside it, and tests that.
import { mkdtempSync, readdirSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import manifest from "@/package.json";
import { obtainChromium } from "./chromium";
import { run } from "./run";

const checkout = process.cwd();
const project = realpathSync(mkdtempSync(join(tmpdir(), "gatehouse package ")));
const installed = join(project, "node_modules", manifest.name);
process.on("exit", () => {
  process.chdir(checkout);
  rmSync(project, { recursive: true, force: true });
});

obtainChromium();
run("npm", ["pack", "--loglevel=error", "--pack-destination", project]);

// Nothing from here on may find the checkout's build or packages through the current directory.
process.chdir(project);
writeFileSync("package.json", JSON.stringify({ private: true }));
const tarball = `./${manifest.name}-${manifest.version}.tgz`;
run("npm", ["install", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error", tarball]);

const installedAt = Date.now();
const specs = process.argv.length > 2 ? process.argv.slice(2) : ["e2e/package/"];
run("playwright", ["test", "--config", checkout, ...specs], { TEST_PACKAGE_DIR: installed });

// Times tell of a write where permissions would not stop one, as for root.
const written = readdirSync("node_modules", { recursive: true, encoding: "utf8" }).filter(
  (path) => statSync(join("node_modules", path)).mtimeMs > installedAt,
);
if (written.length > 0) throw new Error(`The package wrote to where it is installed: ${written.join(", ")}`);
