import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import { IconButton } from "@/components/ui/button";
import { countOf, formatCount } from "@/components/ui/format";
import { FileText, X } from "@/components/ui/icons";
import { isError, type Diagnostic } from "@/lib/resources/diagnostic";

interface FileListProps {
  files: File[];
  diagnostics: readonly Diagnostic[];
  onRemove(file: File): void;
}

/** The chosen files. Those that hold the import back are marked, and come first. */
export function FileList({ files, diagnostics, onRemove }: FileListProps): ReactElement {
  const errors = diagnostics.filter(isError);
  const rows = files.map((file) => ({ file, faults: errors.filter((error) => error.file === file.name).length }));
  return (
    <ul aria-label="Chosen files" className="max-h-78 divide-y overflow-y-auto rounded-lg border">
      {rows
        .sort((a, b) => Math.sign(b.faults) - Math.sign(a.faults))
        .map(({ file, faults }) => (
          <li key={file.name} className="flex h-9 items-center gap-2 pr-1 pl-3">
            <FileText className="text-faint" />
            <span className="flex-1 truncate">{file.name}</span>
            {faults > 0 && <Badge tone="danger">{countOf(faults, "error")}</Badge>}
            <span className="text-faint text-xs tabular-nums">{formatCount(Math.ceil(file.size / 1000))} kB</span>
            <IconButton label={`Remove ${file.name}`} onClick={() => onRemove(file)}>
              <X />
            </IconButton>
          </li>
        ))}
    </ul>
  );
}
