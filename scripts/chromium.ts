import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { succeeds } from "./run";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MACOS_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

function onPath(name: string): string[] {
  return (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
}

export function findChromium(): string | undefined {
  return (
    process.env.CHROMIUM_PATH || [chromium.executablePath(), ...NAMES.flatMap(onPath), MACOS_CHROME].find(existsSync)
  );
}

/** Root on Debian, as in a CI container, takes the system's package, which brings the libraries it needs. */
export function obtainChromium(): void {
  if (findChromium()) return;
  console.error("Installing Chromium for the browser tests");
  if (process.getuid?.() === 0 && onPath("apt-get").some(existsSync) && succeeds("apt-get", ["update"])) {
    succeeds("apt-get", ["install", "--yes", "--no-install-recommends", "chromium"], {
      DEBIAN_FRONTEND: "noninteractive",
    });
  }
  if (!findChromium()) succeeds("playwright", ["install", "chromium"]);
  if (!findChromium()) throw new Error("No Chromium could be found or installed. Name one with CHROMIUM_PATH.");
}
