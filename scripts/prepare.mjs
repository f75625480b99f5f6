// npm runs this before it packs the folder, also for an install from git. Plain JavaScript, as is install.mjs.
import { spawnSync } from "node:child_process";
import { lstatSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

const { env } = process;
const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";

/** Output goes to stderr, as the stdout of `npm pack` is the tarball's name, or JSON. */
function npm(command, overrides) {
  const options = { shell: true, stdio: ["ignore", 2, 2], env: { ...env, ...overrides } };
  const { status } = spawnSync(`npm ${command}`, options);
  if (status !== 0) process.exit(status ?? 1);
}

function build() {
  // npm hands its flags down through the environment, and these would keep the build from getting its packages.
  npm("run build", { npm_config_global: "false", npm_config_location: "project", npm_config_dry_run: "false" });
}

/*
 * For a git URL npm first runs `npm install` in a temporary clone. That inherits `--global`, and so replaces the folder
 * that is being installed with a link to the clone, which is about to be deleted. The link is undone at once, and the
 * folder is put back after the build.
 */
const isLinkedByMistake =
  isGlobal && env.npm_config_install_links !== "true" && basename(process.cwd()).startsWith("git-clone");

function removeGlobalLink() {
  const modules = process.platform === "win32" ? "node_modules" : "lib/node_modules";
  const link = join(env.npm_config_global_prefix, modules, env.npm_package_name);
  if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(link) === process.cwd())
    unlinkSync(link);
}

const isFirstPassOverClone = env._PACOTE_NO_PREPARE_ !== undefined && env.npm_config_local_prefix === process.cwd();
const isInstallInCheckout =
  !isGlobal && env.npm_config_local_prefix === process.cwd() && ["install", "ci"].includes(env.npm_command);

if (isFirstPassOverClone) {
  if (isLinkedByMistake) removeGlobalLink();
} else if (!isInstallInCheckout) {
  build();
  if (isLinkedByMistake) npm("install --global --install-links --ignore-scripts .");
}
