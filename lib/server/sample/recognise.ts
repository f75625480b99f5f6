import { isDeepStrictEqual } from "node:util";
import { resourceLabels } from "@/lib/resources/labels";
import type { ResourceDocument } from "@/lib/server/resources/stored";
import { sampleCompany } from "./company";
import { isSampleLock } from "./locks";
import { SAMPLE_LABEL } from "./sign-on-resources";

let company: ResourceDocument[] | undefined;

/** One that was edited is the user's, unless it still carries the sample's label. */
export function isSample({ kind, name, value }: ResourceDocument): boolean {
  if (kind === "lock") return isSampleLock(name, value);
  company ??= sampleCompany();
  return (
    resourceLabels(value).has(SAMPLE_LABEL) ||
    company.some((sample) => sample.name === name && isDeepStrictEqual(sample.value, value))
  );
}
