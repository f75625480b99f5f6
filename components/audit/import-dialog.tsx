"use client";

import { useRouter } from "next/navigation";
import { useRef, useState, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { FileDrop } from "@/components/ui/file-drop";
import { countOf, formatCount } from "@/components/ui/format";
import { FileUp } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Disclosure } from "@/components/ui/page";
import type { ImportReport } from "@/lib/audit/import-report";
import { uploadLog } from "./upload-log";

type Result = { name: string } & ({ report: ImportReport } | { failure: string });

function ResultNotice({ result }: { result: Result }): ReactElement {
  if ("failure" in result)
    return (
      <Notice tone="danger" title={result.name}>
        {result.failure}
      </Notice>
    );
  const { added, duplicates, rejected, problems, set_aside: setAside } = result.report;
  return (
    <Notice tone={rejected > 0 ? "warning" : "success"} title={result.name}>
      {countOf(added, "event")} added{duplicates > 0 && `, ${formatCount(duplicates)} already in the log`}.
      {rejected > 0 && (
        <Disclosure summary={`${countOf(rejected, "bad line")} set aside`} className="mt-1">
          <ul tabIndex={0} className="max-h-40 overflow-y-auto text-xs tabular-nums">
            {problems.map(({ line, problem }, index) => (
              <li key={index}>
                Line {formatCount(line)}: {problem}
              </li>
            ))}
            {rejected > problems.length && <li>and {formatCount(rejected - problems.length)} more</li>}
          </ul>
          {setAside && (
            <p className="mt-2 text-xs">
              The text is in <code>{setAside}</code> in the console’s data directory.
            </p>
          )}
        </Disclosure>
      )}
    </Notice>
  );
}

export function ImportDialog({ primary }: { primary?: boolean }): ReactElement {
  const router = useRouter();
  const [open, setOpen] = useState(false);
  const [results, setResults] = useState<Result[]>([]);
  const [sending, setSending] = useState<{ name: string; fraction: number }>();
  const upload = useRef<AbortController>(null);

  async function send(files: File[]): Promise<void> {
    const { signal } = (upload.current = new AbortController());
    for (const file of files) {
      if (signal.aborted) break;
      const { name } = file;
      setSending({ name, fraction: 0 });
      const result = await uploadLog(file, (fraction) => setSending({ name, fraction }), signal).then(
        (report) => ({ name, report }),
        (error: Error) => ({ name, failure: error.message }),
      );
      setResults((earlier) => [...earlier, result]);
    }
    setSending(undefined);
    router.refresh();
  }

  function close(): void {
    setOpen(false);
    // An upload goes on behind a closed dialog, whose button shows that.
    if (!sending) setResults([]);
  }

  return (
    <>
      <Button variant={primary ? "primary" : "secondary"} onClick={() => setOpen(true)}>
        <FileUp /> {sending && !open ? `Importing ${Math.floor(sending.fraction * 100)}%` : "Import"}
      </Button>
      <Dialog
        open={open}
        onClose={close}
        title="Import audit logs"
        description="Events that the log already holds are skipped."
      >
        <FileDrop label="Log files" onFiles={send} disabled={sending !== undefined}>
          The files in /var/lib/teleport/log, JSON lines or JSON arrays, gzipped or not
        </FileDrop>
        <div role="status" className="flex flex-col gap-2 empty:hidden">
          {results.map((result, index) => (
            <ResultNotice key={index} result={result} />
          ))}
        </div>
        {sending && (
          <label className="flex flex-col gap-1.5">
            <span className="truncate">Importing {sending.name}…</span>
            <progress value={sending.fraction} className="accent-accent h-2 w-full" />
          </label>
        )}
        <DialogButtons>
          {sending ? (
            <Button onClick={() => upload.current?.abort()}>Stop</Button>
          ) : (
            <Button onClick={close}>Done</Button>
          )}
        </DialogButtons>
      </Dialog>
    </>
  );
}
