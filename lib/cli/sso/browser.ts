import { spawn } from "node:child_process";
import { Option } from "commander";
import { printable, report } from "@/lib/cli/output";
import { parseWebUrl } from "@/lib/common/urls";

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

export function browserOption(): Option {
  return new Option("--browser <none>", "none only prints the link").choices(["none"]);
}

/** The link is printed in any case, since nothing tells whether a window came up. */
export function sendToBrowser(link: string, browser: "none" | undefined): void {
  const url = parseWebUrl(link);
  if (!url) throw new Error("The console answered with a link that is not a web address.");
  report(
    `${browser ? "Open this link in a browser" : "If no browser opens, use this link"}:\n  ${printable(url.href)}`,
  );
  if (browser) return;
  const [command = "xdg-open", ...args] = OPENERS[process.platform] ?? [];
  spawn(command, [...args, url.href], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
