import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { textFrom } from "@/lib/testing/saved-forms";
import { seeded } from "@/lib/testing/seeded";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { listRemote } from "./remote";
import { asFailure, TctlError } from "./tctl";

test("tctl's list is read whole, and one that is cut off anywhere is never taken for all there is", () => {
  const program = join(temporaryFolder(), "tctl");
  writeFileSync(program, '#!/bin/sh\ncat "$0.output"\n', { mode: 0o755 });
  const list = (output: string) => {
    writeFileSync(`${program}.output`, output);
    return listRemote({ program }, "role", "roles").catch(asFailure);
  };

  const logins = fc.array(fc.array(textFrom(']["\\}é', 4), { minLength: 1, maxLength: 2 }), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.asyncProperty(logins, fc.nat(), async (logins, where) => {
    const specs = logins.map((logins) => ({ allow: { logins } }));
    const roles = specs.map((spec, n) => ({ kind: "role", version: "v7", metadata: { name: `r${n}` }, spec }));
    const output = JSON.stringify(roles, null, 4);
    expect(await list(output)).toMatchObject({ documents: roles.map((value) => ({ value })), gap: undefined });

    // After a bracket, it looks most like a whole list.
    const ends = [0, where % output.length, ...[...output.matchAll(/\](?!$)/g)].map(({ index }) => index + 1)];
    const cut = await list(output.slice(0, ends[where % ends.length]));
    expect(cut instanceof TctlError || cut.gap !== undefined).toBe(true);
  });
  return fc.assert(property, seeded(40));
});
