const CSI = String.raw`\x1b\[[0-?]*[ -/]*`;
/** A title, the clipboard, a link, an image or a request for settings. */
const STRING = String.raw`\x1b[\]PX^_k][^\x07\x18\x1a\x1b\x9c]*`;
const PLAIN_ESCAPE = String.raw`\x1b[ -/]*`;
const SEQUENCE = new RegExp(
  String.raw`${CSI}[@-~]|${STRING}(?:\x1b\\|[\x07\x9c])?|${PLAIN_ESCAPE}[0-~]|[\x00-\x06\x10-\x1f\x80-\x9f]`,
  "g",
);
const UNFINISHED = new RegExp(String.raw`(?:${CSI}|${STRING}\x1b?|${PLAIN_ESCAPE})$`);
const DRAWS =
  /^\x1b(?:\[[\d;:]*[@A-MPSTXZ`abd-gmrsu]|\[4[hl]|\[\?(?:(?:6|7|12|25|47|104[789]);?)+[hl]|[78DEHMc]|[()*+][0-~])$/;
const ALTERNATE_SCREEN = /^\x1b\[\?.*(?:47|1049).*([hl])$/;
const MAX_HELD_CHARACTERS = 4096;

/**
 * Lets through the escape sequences that draw, and no others. A recording is the recorded person's to fill, and on a
 * reviewer's terminal the others could set the clipboard, or have answers typed into the reviewer's shell.
 */
export class DrawingFilter {
  onAlternateScreen = false;
  #held = "";

  write(output: string): string {
    const text = this.#held + output;
    const end = UNFINISHED.exec(text)?.index ?? text.length;
    const held = text.slice(end);
    // Only its start and its end tell what a sequence is.
    this.#held = held.length > MAX_HELD_CHARACTERS ? held.slice(0, 2) + held.slice(-1) : held;
    return text.slice(0, end).replace(SEQUENCE, (sequence) => {
      if (!DRAWS.test(sequence)) return "";
      const change = ALTERNATE_SCREEN.exec(sequence)?.[1];
      if (change) this.onAlternateScreen = change === "h";
      return sequence;
    });
  }
}
