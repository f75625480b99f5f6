import { readResources } from "@/lib/resources/read";

/** A role whose `spec` is the given YAML. The first line of `spec` is line 6. */
export function roleYaml(spec: string): string {
  return `kind: role\nversion: v7\nmetadata:\n  name: dev\nspec:\n${spec.replace(/^(?=.)/gm, "  ")}\n`;
}

export function readSpec(spec: string) {
  const { resources, diagnostics } = readResources(roleYaml(spec));
  return { spec: resources[0]?.value.spec, diagnostics, codes: diagnostics.map(({ code }) => code) };
}
