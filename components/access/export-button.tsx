"use client";

import { useTransition, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Download } from "@/components/ui/icons";
import { describePrincipals } from "@/lib/rbac/matrix/identities";
import { csvLine } from "@/lib/resources/csv";
import type { Pair } from "./cluster";
import { inSlices } from "./slices";

const HEADER = ["user", "kind", "resource", "name", "access", "roles", "as", "withheld"];
/** Text moves into blobs as it is made, which the browser may keep on disk. */
const CHARACTERS_PER_BLOB = 2 ** 22;
const DOWNLOAD_GRACE_MS = 60_000;

function lineOf({ member, place, cell }: Pair): string {
  const principals = [cell.grants.map(({ as }) => as), cell.withheld].map((list) => list.map(describePrincipals));
  const lists = [cell.roles, ...principals].map((list) => list.join(", "));
  return `${csvLine([member.name, place.kind, place.title, place.metadata.name, cell.status, ...lists])}\r\n`;
}

async function download(name: string, batches: Iterable<readonly Pair[]>): Promise<void> {
  const parts: Blob[] = [];
  // Without the byte order mark, Excel reads the file in a local code page.
  let pending = `\ufeff${csvLine(HEADER)}\r\n`;
  await inSlices(batches, (pairs) => {
    pending += pairs.map(lineOf).join("");
    if (pending.length < CHARACTERS_PER_BLOB) return;
    parts.push(new Blob([pending]));
    pending = "";
  });
  const href = URL.createObjectURL(new Blob([...parts, pending], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: `${name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
}

interface ExportButtonProps {
  /** Of the file, without its extension. */
  name: string;
  batches(): Iterable<readonly Pair[]>;
}

export function ExportButton({ name, batches }: ExportButtonProps): ReactElement {
  const [pending, start] = useTransition();
  return (
    <Button pending={pending} onClick={() => start(() => download(name, batches()))}>
      <Download /> Export CSV
    </Button>
  );
}
