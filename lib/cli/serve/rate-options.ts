/** The flags of `serve` that limit how fast one client may ask. */
import { InvalidArgumentError, Option, type Command } from "commander";
import { withVariable } from "@/lib/cli/arguments";

function perSecond(text: string): number | undefined {
  if (text === "") return undefined;
  if (!/^\d{1,9}$/.test(text))
    throw new InvalidArgumentError("Give a whole number of requests a second, or 0 for any.");
  return Number(text);
}

export function addRateOptions(command: Command): void {
  const flags = {
    "rate-limit": "requests a second for each token or session; 0 for any (default: 1000)",
    "anonymous-rate-limit": "the same for each address without one (default: 100)",
    "ingest-rate-limit": "the same for each sender to the collector (default: 10000)",
  };
  for (const [name, description] of Object.entries(flags)) {
    command.addOption(withVariable(new Option(`--${name} <count>`, description)).argParser(perSecond));
  }
}
