import { z } from "zod";
import { header } from "./metadata";
import { complain, dictionary, integer, stringOrStrings, struct } from "./schema";
import { parseWith } from "./validate";
import { isRecord } from "./value";

const spec = struct(
  {
    priority: integer.refine((value) => (value | 0) === value, "must fit in 32 bits").prefault(0),
    traits_map: dictionary(stringOrStrings).optional(),
    traits_expression: z.string().optional(),
  },
  ({ traits_map: map, traits_expression: expression }, context) => {
    const hasMap = isRecord(map) && Object.keys(map).length > 0;
    if (hasMap && expression) complain(context, ["traits_expression"], "cannot be used with traits_map", "keep one");
    if (!hasMap && !expression) complain(context, [], "needs either traits_map or traits_expression");
  },
);

export const loginRuleSchema = struct({ ...header("login_rule"), version: z.enum(["v1"]), spec: spec.prefault({}) });

export type LoginRule = z.output<typeof loginRuleSchema>;

/** The typed view of a login rule. Its expressions are not looked into. Throws `InvalidResourceError`. */
export function parseLoginRule(value: unknown): LoginRule {
  return parseWith(loginRuleSchema, value);
}
