// `npm run bench [NAME [ARGUMENT...]]` runs one file of scripts/bench/, or all, each in a process of its own.
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { succeeds } from "./run";

const available = readdirSync("scripts/bench")
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.replace(/\.ts$/, ""));

const [name, ...args] = process.argv.slice(2);
if (name && !available.includes(name)) {
  console.error(`There is no benchmark called "${name}". There are: ${available.join(", ")}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const benchmark of name ? [name] : available) {
  console.log(`\n${benchmark}`);
  if (!succeeds("tsx", [`scripts/bench/${benchmark}.ts`, ...args])) process.exitCode = 1;
}
