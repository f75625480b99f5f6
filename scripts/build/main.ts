// `npm run build [STEP...]` runs the named steps, or all, and skips those whose inputs have not changed.
import { run } from "@/scripts/run";
import { cli } from "./cli";
import { notices } from "./notices";
import { runIfStale, type Step } from "./step";
import { types } from "./types";
import { web } from "./web";
import { worker, z3 } from "./z3";

const prisma: Step = {
  name: "prisma",
  inputs: ["prisma", "scripts/prisma", "package.json", "package-lock.json"],
  outputs: ["lib/server/store/generated"],
  run: () => run("npm", ["run", "--silent", "generate"]),
};

const STEPS = [prisma, cli, types, z3, worker, notices, web];

const names = STEPS.map((step) => step.name);
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown) {
  console.error(`There is no build step called "${unknown}". The steps are ${names.join(", ")}.`);
  process.exit(2);
}
for (const step of STEPS) {
  // The other steps compile code that imports the Prisma client.
  if (wanted.length === 0 || wanted.includes(step.name) || step === prisma) await runIfStale(step);
}
