import { CommandError, EXIT } from "@/lib/cli/exit";
import { readInput } from "@/lib/cli/input";
import { report } from "@/lib/cli/output";
import { lastOfEach } from "@/lib/common/lists";
import { formatDiagnostic, isError } from "@/lib/resources/diagnostic";
import type { Kind } from "@/lib/resources/kinds";
import { readResources, type ReadResource } from "@/lib/resources/read";

/** Stdin can be read only once; a second reader would take it for an empty file. */
export function checkOneStdin(paths: readonly (string | undefined)[]): void {
  if (paths.filter((path) => path === "-").length > 1) throw new CommandError("only one file can be stdin", EXIT.usage);
}

/** The file's resources of these kinds, at least one. Of two with the same name the later counts, as in an import. */
export async function readFileOf(path: string, kinds: readonly Kind[], noun: string): Promise<ReadResource[]> {
  const { name: file, bytes } = await readInput(path);
  const { resources, diagnostics } = readResources(bytes, { file, kinds });
  for (const diagnostic of diagnostics) report(formatDiagnostic(diagnostic));
  if (diagnostics.some(isError)) throw new CommandError(`${file} has errors`, EXIT.usage);
  if (resources.length === 0) throw new CommandError(`no ${noun} found in ${file}`, EXIT.usage);
  return lastOfEach(resources, ({ kind, name }) => `${kind}/${name}`);
}

export function readRoleFile(path: string): Promise<ReadResource[]> {
  return readFileOf(path, ["role"], "roles");
}
