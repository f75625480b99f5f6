import type { Command } from "commander";
import { registerCheck } from "@/lib/cli/roles/check";
import { registerCompare } from "@/lib/cli/roles/compare";
import { registerQuery } from "@/lib/cli/roles/query";
import { registerLint } from "@/lib/cli/roles/lint";

export function registerRoles(program: Command): void {
  const roles = program.command("roles").description("prove and query what roles do, from files; needs no store");
  for (const register of [registerCompare, registerQuery, registerLint, registerCheck]) register(roles);
}
