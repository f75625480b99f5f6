import { headers } from "next/headers";
import { unstable_rethrow } from "next/navigation";
import type { z } from "zod";
import type { Visitor } from "@/lib/server/auth/sessions";
import type { Context } from "@/lib/server/context";
import { describeFailure, type Failure } from "@/lib/server/failure";
import { getRuntime } from "@/lib/server/runtime";
import type { Store } from "@/lib/server/store/store";
import { visitorOf } from "./identity";
import { parseInput } from "./input";
import { identifyCurrentRequest } from "./session-cookie";

export type ActionResult<T> = { ok: true; value: T } | { ok: false; error: Failure };

type Action<Schema extends z.ZodType, T> = (input: z.input<Schema> | FormData) => Promise<ActionResult<T>>;

function defineAction<Caller, Schema extends z.ZodType, T>(
  identifyCaller: () => Promise<Caller>,
  schema: Schema,
  perform: (caller: Caller, input: z.output<Schema>) => Promise<T>,
): Action<Schema, T> {
  const run: Action<Schema, T> = async (input) => {
    try {
      return { ok: true, value: await perform(await identifyCaller(), parseInput(schema, input)) };
    } catch (error) {
      // Next's redirects travel as errors.
      unstable_rethrow(error);
      return { ok: false, error: describeFailure(error).failure };
    }
  };
  // With the schema at hand, the test that walks every action can make up an input for it.
  return Object.assign(run, { schema });
}

/** A server action for people who are signed in. The service that it calls decides whether they may. */
export function action<Schema extends z.ZodType, T>(
  schema: Schema,
  perform: (context: Context, input: z.output<Schema>) => Promise<T>,
): Action<Schema, T> {
  return defineAction(identifyCurrentRequest, schema, perform);
}

/** A server action that anyone can call, such as signing in. */
export function publicAction<Schema extends z.ZodType, T>(
  schema: Schema,
  perform: (caller: { store: Store; visitor: Visitor }, input: z.output<Schema>) => Promise<T>,
): Action<Schema, T> {
  return defineAction(
    async () => ({ visitor: visitorOf(await headers()), store: getRuntime().store }),
    schema,
    perform,
  );
}
