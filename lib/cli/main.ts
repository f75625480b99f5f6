import { run } from "./program";
import { guardStdout } from "./stdout";

guardStdout();
process.exitCode = await run(process.argv.slice(2));
