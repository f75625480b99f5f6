"use client";

import { useState, type ReactElement } from "react";
import { ChangeProof } from "@/components/compare/change-proof";
import { namesOf } from "@/components/resources/kind-names";
import { Badge } from "@/components/ui/badge";
import { cn } from "@/components/ui/cn";
import { DiffView } from "@/components/ui/diff-view";
import { countOf, formatCount } from "@/components/ui/format";
import { ChevronRight } from "@/components/ui/icons";
import type { Tone } from "@/components/ui/tone";
import { YamlView } from "@/components/ui/yaml-view";
import type { ImportStatus, PreviewEntry, UploadPreview } from "@/lib/server/resources/upload-tasks";

const TONES: Record<ImportStatus, Tone> = { changed: "warning", new: "success", unchanged: "neutral" };
const OPEN_AT_FIRST = 3;

function Entry({ entry, openAtFirst }: { entry: PreviewEntry; openAtFirst: boolean }): ReactElement {
  const { kind, title, status, before, after } = entry;
  const [toggled, setOpen] = useState<boolean>();
  const open = toggled ?? openAtFirst;
  return (
    <li>
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        className="hover:bg-subtle flex h-9 w-full items-center gap-2 pr-4 pl-3 -outline-offset-2"
      >
        <ChevronRight className={cn("text-faint size-3.5", open && "rotate-90")} />
        <span className="truncate font-medium">{title}</span>{" "}
        <span className="text-faint mr-auto shrink-0">{namesOf(kind).singular}</span>{" "}
        <Badge tone={TONES[status]}>{status}</Badge>
      </button>
      {open &&
        (status === "changed" && before !== undefined ? (
          <div className="divide-y border-t">
            {kind === "role" && <ChangeProof name={title} before={before} after={after} />}
            <DiffView label={`Changes to ${title}`} before={before} after={after} className="max-h-96" />
          </div>
        ) : (
          <YamlView label={`YAML of ${title}`} text={after} className="max-h-96 border-t" />
        ))}
    </li>
  );
}

export function ImportPlan({
  plan: { counts, kinds, entries },
}: {
  plan: NonNullable<UploadPreview["plan"]>;
}): ReactElement {
  const total = counts.new + counts.changed + counts.unchanged;
  const summary = kinds.map(({ kind, count }) => countOf(count, namesOf(kind).singular, namesOf(kind).plural));
  return (
    <>
      <p role="status" className="bg-subtle flex flex-wrap items-center gap-1.5 px-4 py-2.5">
        <span className="mr-auto">
          {summary.join(", ")}
          {total === counts.unchanged && ": already stored as given"}
        </span>
        {(Object.keys(TONES) as ImportStatus[])
          .filter((status) => counts[status] > 0)
          .map((status) => (
            <Badge key={status} tone={TONES[status]}>
              {formatCount(counts[status])} {status}
            </Badge>
          ))}
      </p>
      <ul aria-label="Resources to import" className="divide-y">
        {entries.map((entry, index) => (
          <Entry
            key={`${entry.kind}/${entry.name}`}
            entry={entry}
            openAtFirst={entry.status === "changed" && index < OPEN_AT_FIRST}
          />
        ))}
      </ul>
      {total > entries.length && (
        <p className="text-faint px-4 py-2.5">
          And {formatCount(total - entries.length)} more, which are counted above.
        </p>
      )}
    </>
  );
}
