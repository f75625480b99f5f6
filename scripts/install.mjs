// Installs the packages when they differ from the lock file. Plain JavaScript, as it runs before there is a compiler.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled([path, { version, optional }]) {
  const manifest = `${path}/package.json`;
  return existsSync(manifest) ? readJson(manifest).version === version : optional;
}

const locked = Object.entries(readJson("package-lock.json").packages).filter(([path]) => path !== "");
if (!locked.every(isInstalled)) {
  console.error("Installing packages");
  // No package's install script is needed, and Prisma's would download an engine that is never used.
  const command = "npm ci --ignore-scripts --include=dev --include=optional --no-audit";
  const { status } = spawnSync(command, { shell: true, stdio: "inherit" });
  process.exit(status ?? 1);
}
