import { InvalidArgumentError, Option } from "commander";
import { DIALECTS } from "@/lib/rbac/types";
import { parseDuration } from "@/lib/resources/duration";

export function dialectOption(): Option {
  return new Option("--dialect <name>", "whose reading of roles to follow").choices(DIALECTS).default("teleport");
}

/** Its value is in milliseconds. */
export function timeoutOption(fallback: string): Option {
  return new Option("--timeout <duration>", `give up on a proof after this long (default: ${fallback})`).argParser(
    (text) => {
      const milliseconds = parseDuration(text, "go");
      if (!milliseconds || milliseconds < 0) throw new InvalidArgumentError("Give a duration such as 500ms or 30s.");
      return milliseconds;
    },
  );
}
