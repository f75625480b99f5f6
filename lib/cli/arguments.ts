/** Parsers for arguments that several commands take. */
import { InvalidArgumentError, Option } from "commander";
import { isBareOrigin, parseWebUrl } from "@/lib/common/urls";
import { parseDuration } from "@/lib/resources/duration";

export function durationMs(text: string): number {
  const ms = parseDuration(text);
  if (ms === undefined || ms <= 0)
    throw new InvalidArgumentError("Give a duration above zero, such as 30m, 12h or 90d.");
  return ms;
}

export function positiveCount(text: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError("Give a whole number above zero.");
  return Number(text);
}

/** Gathers `--flag a --flag b`, for values that may hold commas. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Gathers `--flag a,b --flag c`. */
export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())].filter(Boolean);
}

export interface Reference {
  kind: string;
  name?: string;
}

/** `KIND` or `KIND/NAME`. A name may hold slashes of its own. */
export function reference(text: string): Reference {
  const [kind = "", ...rest] = text.split("/");
  const name = rest.join("/");
  if (kind === "" || /^\.\.?$/.test(name)) throw new InvalidArgumentError("Give KIND or KIND/NAME, such as role/dev.");
  return name ? { kind, name } : { kind };
}

function origin(text: string): string {
  const url = parseWebUrl(text);
  if (!url || !isBareOrigin(url)) {
    throw new InvalidArgumentError("Give a scheme and a host with no path, such as https://gatehouse.example.com.");
  }
  return url.origin;
}

/** `--some-flag` may also be given as `GATEHOUSE_SOME_FLAG`. */
export function withVariable(option: Option): Option {
  return option.env(`GATEHOUSE_${option.name().replaceAll("-", "_").toUpperCase()}`);
}

export function publicUrlOption(): Option {
  return new Option("--public-url <url>", "the address that people reach the console at")
    .env("GATEHOUSE_PUBLIC_URL")
    .argParser((text) => (text === "" ? undefined : origin(text)));
}

export function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Give a number from 0 to 65535.");
  return Number(text);
}

export function hostName(text: string): string {
  // To Node an empty host means every interface.
  if (text.trim() === "") throw new InvalidArgumentError("Give an address, such as 0.0.0.0 for all of them.");
  return text.replace(/^\[(.*)\]$/, "$1");
}
