import { InvalidArgumentError, Option, type Command } from "commander";
import { repeated } from "@/lib/cli/arguments";
import type { PlayFlags } from "@/lib/cli/recordings/play";
import { usesTarget } from "@/lib/cli/target";

function speed(text: string): number {
  const factor = Number(text.replace(/x$/, ""));
  if (!(factor > 0)) throw new InvalidArgumentError("Give a number above zero, such as 2 or 0.5x.");
  return factor;
}

export function registerPlay(program: Command): void {
  usesTarget(program.command("play"))
    .description("play a session recording, or print it in another form")
    .argument("<recording>", "a file, a folder of parts, - for stdin, or the id of a stored session")
    .addOption(
      new Option("-f, --format <format>", "pty plays in time; raw is the terminal's bytes; text is what was on screen")
        .choices(["pty", "json", "text", "raw", "asciicast"])
        .default("pty"),
    )
    .option("--speed <factor>", "for pty", speed, 1)
    .option("--key <file>", "an RSA private key in PEM, for an encrypted file; may be repeated", repeated)
    .option("--skip-idle-time", "for pty: shorten pauses to half a second")
    .action(async (recording: string, flags: PlayFlags, command: Command) => {
      await (await import("@/lib/cli/recordings/play")).play(recording, flags, command);
    });
}
