import { obtainChromium } from "./chromium";
import { run } from "./run";
import { findOnPath, tryInstallingWithApt } from "./system-packages";

if (!findOnPath("openssl")) tryInstallingWithApt("openssl");
if (!findOnPath("openssl"))
  throw new Error("The tests make their certificates with openssl, which is not on the PATH.");
run("vitest", ["run"]);
obtainChromium();
run("playwright", ["test"]);
