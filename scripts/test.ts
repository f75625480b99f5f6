import { obtainChromium } from "./chromium";
import { run } from "./run";

run("vitest", ["run"]);
obtainChromium();
run("playwright", ["test"]);
