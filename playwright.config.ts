import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/chromium";

export default defineConfig({
  testDir: "e2e",
  testIgnore: process.env.TEST_PACKAGE_DIR ? [] : "**/e2e/package/**",
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  retries: Number(process.env.TEST_RETRIES ?? 0),
  reporter: "list",
  // Guards against hangs only: speed is measured by `npm run bench`.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: findChromium(),
      // Names under .test reach this machine, for tests of origins that are not secure. Other names reach nothing.
      args: [
        "--no-proxy-server",
        "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
      ],
    },
  },
});
