import { isError, quote, type Diagnostic } from "@/lib/resources/diagnostic";
import { readResources, type ReadResource } from "@/lib/resources/read";

export interface DraftReading {
  /** Present when the text can be saved. */
  resource?: ReadResource;
  diagnostics: Diagnostic[];
}

/** Reads an editor's text, and says at once what a save would be refused for. `name` is absent for a new resource. */
export function readDraft(
  text: string,
  kind: string,
  name: string | undefined,
  existing: readonly { name: string }[],
): DraftReading {
  const { resources, diagnostics } = readResources(text);
  if (diagnostics.some(isError)) return { diagnostics };
  const [resource, another] = resources;
  const refuse = (culprit: ReadResource | undefined, path: string[], message: string, hint?: string): DraftReading => ({
    diagnostics: [{ severity: "error", code: "draft", message, hint, path, ...culprit?.locate(path) }, ...diagnostics],
  });

  if (resource?.kind !== kind) return refuse(resource, ["kind"], `the text must hold a ${kind}`);
  if (another) return refuse(another, ["kind"], `the text must hold one ${kind} only`, "import it to save several");
  const namePath = ["metadata", "name"];
  if (name !== undefined && resource.name !== name) {
    return refuse(resource, namePath, `the name must stay ${quote(name)}`, "others refer to it; make a copy instead");
  }
  if (name === undefined && existing.some((other) => other.name === resource.name)) {
    return refuse(resource, namePath, `the name ${quote(resource.name)} is taken`, "choose another");
  }
  return { resource, diagnostics };
}
