import type { Command } from "commander";
import { registerCompare } from "@/lib/cli/roles/compare";

export function registerRoles(program: Command): void {
  const roles = program.command("roles").description("prove and query what roles do, from files; needs no store");
  for (const register of [registerCompare]) register(roles);
}
