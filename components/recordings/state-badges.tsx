import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { LockKeyhole } from "@/components/ui/icons";
import type { Outline } from "./outline";

export function StateBadges({ recording }: { recording: Outline }): ReactElement {
  const { state, damage, encrypted, outputBytes, kind } = recording;
  const onlyUnended = damage.every(({ code }) => code === "no-end");
  const title = damage.map(({ message }) => message).join("\n");
  return (
    <>
      {state === "indexing" && <Badge tone="accent">Indexing</Badge>}
      {state === "failed" && <Badge tone="danger">Cannot be played</Badge>}
      {damage.length > 0 &&
        (onlyUnended ? (
          <Badge title={title}>{kind === "ssh" && outputBytes === 0 ? "No output" : "No end"}</Badge>
        ) : (
          <Badge tone="warning" title={title}>
            Incomplete
          </Badge>
        ))}
      {encrypted && (
        <Badge>
          <LockKeyhole /> Encrypted
        </Badge>
      )}
    </>
  );
}
