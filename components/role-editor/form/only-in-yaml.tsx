"use client";

import type { ReactNode } from "react";
import { isRecord } from "@/lib/resources/value";
import { useField } from "./context";
import { YamlLink } from "./fields";

type Path = readonly string[];

/** The fields of `value` that are not among `shown`, and do not lead to one. */
function fieldsBeyond(value: unknown, shown: readonly Path[]): Path[] {
  return Object.entries(isRecord(value) ? value : {}).flatMap(([key, inner]) => {
    const below = shown.filter(([first]) => first === key.toLowerCase()).map((path) => path.slice(1));
    if (below.length === 0) return [[key]];
    return below.some((path) => path.length === 0) ? [] : fieldsBeyond(inner, below).map((path) => [key, ...path]);
  });
}

/** Names what the form has no control for, so that nobody takes the form for the whole role. */
export function OnlyInYaml({ path, shown }: { path: Path; shown: readonly Path[] }): ReactNode {
  const others = fieldsBeyond(useField(path).value, shown);
  if (others.length === 0) return null;
  return (
    <p className="text-faint flex flex-wrap gap-x-2.5 gap-y-1 px-4 py-2.5 text-xs">
      Also set, in the YAML:
      {others.map((field) => (
        <YamlLink key={field.join(".")} path={[...path, ...field]}>
          <code>{field.join(".")}</code>
        </YamlLink>
      ))}
    </p>
  );
}
