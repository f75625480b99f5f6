import type { Lock } from "@/lib/resources/lock";
import { instantOf } from "./expiry";
import { TARGET_KINDS, targetsIn } from "./targets";

/** Control characters, and the marks that reorder text on screen. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/u;

function hexBytes(character: string): string {
  return [...new TextEncoder().encode(character)].map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");
}

/** One word for bash or zsh, on one line, that reads as what it is. */
function shellWord(text: string): string {
  if (/^[\w@%+=:,./-]+$/.test(text)) return text;
  if (!UNPRINTABLE.test(text)) return `'${text.replaceAll("'", String.raw`'\''`)}'`;
  return `$'${[...text].map((each) => (UNPRINTABLE.test(each) || "'\\!".includes(each) ? hexBytes(each) : each)).join("")}'`;
}

/** The command that makes the same lock on a cluster, unless `tctl` has no flag for one of its fields. */
export function tctlCommand({ spec: { target, message, expires } }: Pick<Lock, "spec">): string | undefined {
  const flags = targetsIn(target).map(({ field, value }) => [TARGET_KINDS[field].flag, value]);
  if (flags.some(([flag]) => flag === undefined)) return undefined;
  flags.push(["message", message], ["expires", instantOf(expires) === undefined ? undefined : expires]);
  return ["tctl lock", ...flags.flatMap(([flag, value]) => (value ? `--${flag}=${shellWord(value)}` : []))].join(" ");
}
