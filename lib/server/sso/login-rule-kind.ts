import { checkLoginRule } from "@/lib/oidc/login-rules/apply";
import { InvalidResourceError, quote } from "@/lib/resources/diagnostic";
import { parseLoginRule } from "@/lib/resources/login-rule";
import { parseConnector } from "@/lib/resources/oidc";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { KindHandler } from "@/lib/server/resources/kind";
import { loadAll } from "@/lib/server/resources/stored";
import { requireMayDecideFor } from "./authority";

export const LOGIN_RULE_KIND: KindHandler = {
  kind: "login_rule",
  aliases: ["login_rules"],
  events: { created: EVENTS.loginRuleCreated, updated: EVENTS.loginRuleCreated, deleted: EVENTS.loginRuleDeleted },

  async check(reader, actor, changes) {
    // Every login runs every rule, so one that cannot run would shut everyone out.
    const faults = changes.flatMap(({ after }) =>
      (after ? checkLoginRule(parseLoginRule(after.value)) : []).map((fault) => ({
        ...fault,
        message: `login_rule ${quote(after!.name)}: ${fault.message}`,
      })),
    );
    if (faults.length > 0) throw new InvalidResourceError(faults);
    const connectors = (await loadAll(reader, "oidc")).map(({ value }) => parseConnector(value));
    await requireMayDecideFor(reader, actor, connectors);
  },
};
