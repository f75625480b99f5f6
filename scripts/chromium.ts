import { existsSync } from "node:fs";
import { chromium } from "@playwright/test";
import { succeeds } from "./run";
import { findOnPath, tryInstallingWithApt } from "./system-packages";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const MACOS_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

export function findChromium(): string | undefined {
  const places = [chromium.executablePath(), ...NAMES.map(findOnPath), MACOS_CHROME];
  return process.env.CHROMIUM_PATH || places.find((path) => path && existsSync(path));
}

/** Root on Debian, as in a CI container, takes the system's package, which brings the libraries it needs. */
export function obtainChromium(): void {
  if (findChromium()) return;
  console.error("Installing Chromium for the browser tests");
  tryInstallingWithApt("chromium");
  if (!findChromium()) succeeds("playwright", ["install", "chromium"]);
  if (!findChromium()) throw new Error("No Chromium could be found or installed. Name one with CHROMIUM_PATH.");
}
