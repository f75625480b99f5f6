import { quote } from "@/lib/resources/diagnostic";
import { readResourcesOrThrow } from "@/lib/resources/read";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { requireMightWrite } from "./plan";
import { saveResource } from "./save";

interface Edit {
  kind: string;
  name: string;
  text: string;
  /** The revision that the author started from. */
  revision: string;
}

/** Saves the text of an editor that was opened on one resource, and so must still be that resource. */
export async function saveEditedText(context: Context, { kind, name, text, revision }: Edit): Promise<void> {
  requireMightWrite(context.actor, kind);
  const [document, ...others] = readResourcesOrThrow(text).resources;
  if (document?.kind !== kind || document.name !== name || others.length > 0) {
    throw new ServiceError(
      "invalid",
      `the text must hold ${kind} ${quote(name)} and nothing else; import it to make a copy`,
    );
  }
  await saveResource(context, document, { revision });
}
