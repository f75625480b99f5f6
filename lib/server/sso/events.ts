import type { LoginReport } from "@/lib/oidc/stages";
import type { Problem } from "@/lib/oidc/problem";
import { recordEvents, type EventType, type OwnEvent } from "@/lib/server/audit/append";
import type { Visitor } from "@/lib/server/auth/sessions";
import type { Transaction } from "@/lib/server/store/store";

export function loginEvent(type: EventType, connector: string | undefined, report?: LoginReport): OwnEvent {
  const { claims, ruleSteps = [] } = report?.identity ?? {};
  const applied = ruleSteps.length > 0 ? ruleSteps.map(({ name }) => name) : undefined;
  return { ...type, method: "oidc", connector_id: connector, attributes: claims, applied_login_rules: applied };
}

/** As in Teleport it has no `user`: a name that was refused is not yet anybody's. */
export function recordFailure(
  tx: Transaction,
  { address, userAgent }: Visitor,
  event: OwnEvent,
  { cause, fix }: Problem,
): Promise<void> {
  const fields = {
    user: undefined,
    success: false,
    error: cause,
    message: `${cause}\n\t${fix}`,
    user_agent: userAgent,
  };
  return recordEvents(tx, { name: "", address }, [{ ...event, ...fields }]);
}
