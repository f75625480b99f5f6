import { decodeJwt } from "jose";
import { decodeJson } from "@/lib/common/json";
import { pastingHint } from "@/lib/resources/pasted";
import { decodeText } from "@/lib/resources/text";
import { isRecord, nestsDeeperThan } from "@/lib/resources/value";
import { checkAcr, checkEmail } from "./claim-checks";
import { calculateIdentity, type Identity, type Setting } from "./identity";
import type { Claims } from "./traits";

export const MAX_CLAIMS_LENGTH = 512 * 1024;
const MAX_CLAIMS_DEPTH = 32;

export type PastedClaims = { claims: Claims; fromToken: boolean } | { error: string };

export function nestsTooDeeply(value: unknown, room = MAX_CLAIMS_DEPTH): boolean {
  return nestsDeeperThan(value, room);
}

function readToken(text: string): PastedClaims {
  const token = text.replace(/^Bearer\s+/i, "").replace(/[\s"'\p{Cf}\u2018-\u201d]/gu, "");
  if (/^ey[\w-]*(\.[\w-]*){4}$/.test(token)) return { error: "this token is encrypted, so its claims cannot be read" };
  try {
    return { claims: decodeJwt(token), fromToken: true };
  } catch {
    return { error: "this is neither a JSON object of claims nor an ID token, which has three parts joined by dots" };
  }
}

/** Looks at what is outside of strings, where anything may stand. */
function jsonHint(text: string): string | undefined {
  const outline = text.replace(/"(?:[^"\\\n]|\\.)*"?/g, '""');
  if (/^ *(\/[/*]|#)/m.test(outline)) return "JSON has no comments";
  if (/,\s*[}\]]/.test(outline)) return "take out the comma before a closing bracket";
  return pastingHint(outline) ?? (/[}\]]$/.test(outline) ? undefined : "they seem to be cut off");
}

function readJson(text: string): PastedClaims {
  let value: unknown;
  try {
    value = decodeJson(text);
  } catch (error) {
    const position = /position (\d+)/.exec((error as Error).message)?.[1];
    const line = position && ` on line ${text.slice(0, Number(position)).split("\n").length}`;
    const hint = jsonHint(text);
    return { error: `the claims are not valid JSON${line ?? ""}${hint ? `: ${hint}` : ""}` };
  }
  if (!isRecord(value)) return { error: "the claims must be one JSON object" };
  const isTokenResponse = typeof value.id_token === "string" && "token_type" in value;
  return isTokenResponse ? readToken(value.id_token as string) : { claims: value, fromToken: false };
}

/** Claims as JSON, an ID token, or a token response that holds one. No signature is checked. */
export function readClaims(pasted: string): PastedClaims {
  if (pasted.length > MAX_CLAIMS_LENGTH) return { error: `the claims are larger than ${MAX_CLAIMS_LENGTH / 1024} KiB` };
  const decoded = decodeText(pasted);
  if (decoded.problem) return { error: `${decoded.problem.message}; ${decoded.problem.hint}` };
  const text = decoded.text.trim();
  if (text === "") return { error: "there are no claims" };
  const read = /^[[]|\{/.test(text) ? readJson(text) : readToken(text);
  const tooDeep = "claims" in read && nestsTooDeeply(read.claims);
  return tooDeep ? { error: `the claims nest deeper than ${MAX_CLAIMS_DEPTH} levels` } : read;
}

/** What a login with these claims would come to. Times are not judged, since pasted claims are always old. */
export function dryRun(setting: Setting, claims: Claims): Identity {
  const { spec } = setting.connector;
  const identity = calculateIdentity(setting, claims);
  const refusals = [checkEmail(spec, claims), checkAcr(spec, claims)].filter((problem) => problem !== undefined);
  return { ...identity, problems: [...refusals, ...identity.problems] };
}
