import type { Identity } from "./identity";
import type { Problem } from "./problem";

export const STAGE_TITLES = {
  discovery: "Discovery",
  keys: "Keys",
  authorisation: "Authorisation",
  token: "Token",
  signature: "Signature",
  claims: "Claims",
  email: "Email",
  acr: "ACR",
  age: "Age",
  roles: "Roles",
} as const;

export type StageName = keyof typeof STAGE_TITLES;

export const STAGE_NAMES = Object.keys(STAGE_TITLES) as StageName[];

/** A stage is skipped when the connector does not ask for it. */
export type Stage =
  { name: StageName; status: "passed" | "skipped"; detail: string } | ({ name: StageName; status: "failed" } & Problem);

/** How far a login has got. It is plain JSON, and holds no secret and no token. */
export interface LoginReport {
  state: "waiting" | "passed" | "failed";
  /** Those that were reached, in order. */
  stages: Stage[];
  /** Where this login differs from Teleport's, and other things to know. */
  notes: string[];
  identity?: Identity;
}

export function firstFailure({ stages }: LoginReport): Extract<Stage, { status: "failed" }> | undefined {
  return stages.find((stage) => stage.status === "failed");
}
