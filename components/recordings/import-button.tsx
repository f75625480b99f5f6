"use client";

import { useRouter } from "next/navigation";
import { useRef, useState, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { FileDrop } from "@/components/ui/file-drop";
import { countOf, formatCount } from "@/components/ui/format";
import { CircleAlert, CircleCheck, FileUp, FolderUp, TriangleAlert } from "@/components/ui/icons";
import { withParams } from "@/components/ui/search-params";
import { Spinner } from "@/components/ui/spinner";
import { useUnsavedWarning } from "@/components/ui/use-unsaved-warning";
import { baseName, groupFiles, looksLikeRecording, type FileGroup } from "@/lib/recording/group-files";
import type { StoreOutcome } from "@/lib/server/recordings/store-recording";
import { request } from "./requests";

const STATUS = { new: "Imported", extended: "Replaced a shorter copy", unchanged: "Already stored" };
const ICONS = {
  success: <CircleCheck className="text-success mt-0.5" />,
  warning: <TriangleAlert className="text-warning mt-0.5" />,
  danger: <CircleAlert className="text-danger mt-0.5" />,
};

interface Result {
  name: string;
  tone: keyof typeof ICONS;
  message: string;
}

const pathOf = (file: File): string => file.webkitRelativePath || file.name;

async function upload(group: FileGroup, files: File[]): Promise<Result> {
  const name = baseName(group.name);
  const member = group.combine === "pack" ? files.map((file) => `${file.size}:${file.name}`) : undefined;
  try {
    const response = await request(withParams("/api/v1/sessions/import", { name, member }), {
      method: "POST",
      body: new Blob(files),
    });
    const { status, damage } = (await response.json()) as StoreOutcome;
    return {
      name,
      tone: damage.length > 0 ? "warning" : "success",
      message: [`${STATUS[status]}.`, ...damage.map(({ message }) => message)].join(" "),
    };
  } catch (error) {
    return { name, tone: "danger", message: `Not imported: ${(error as Error).message}` };
  }
}

export function ImportButton({ primary }: { primary?: boolean }): ReactElement {
  const router = useRouter();
  const folderInput = useRef<HTMLInputElement>(null);
  const [open, setOpen] = useState(false);
  const [total, setTotal] = useState<number>();
  const [results, setResults] = useState<Result[]>([]);
  const busy = total !== undefined && results.length < total;
  const failed = results.filter(({ tone }) => tone === "danger");
  useUnsavedWarning(busy);

  async function importFiles(files: File[]): Promise<void> {
    const byPath = new Map(files.map((file) => [pathOf(file), file]));
    const groups = groupFiles([...byPath.keys()]);
    setResults([]);
    setTotal(groups.length);
    for (const group of groups) {
      const result = await upload(
        group,
        group.paths.map((path) => byPath.get(path)!),
      );
      setResults((earlier) => [...earlier, result]);
    }
    router.refresh();
  }

  return (
    <>
      <Button variant={primary ? "primary" : "secondary"} onClick={() => setOpen(true)}>
        {busy ? <Spinner /> : <FileUp />} Import
      </Button>
      <Dialog
        open={open}
        onClose={() => setOpen(false)}
        title="Import recordings"
        description="Importing a recording again changes nothing."
        className="max-w-xl"
      >
        <FileDrop label="Recording files" disabled={busy} onFiles={importFiles}>
          Teleport’s .tar files, an upload’s .part files, a .session.log with its .session.bytes, or asciicasts
        </FileDrop>
        <p role="status" className="flex items-center gap-2 font-medium empty:hidden">
          {busy && (
            <>
              <Spinner /> Importing {formatCount(results.length + 1)} of {formatCount(total)}
            </>
          )}
          {total === 0 && "That folder holds no recordings."}
          {!busy &&
            results.length > 0 &&
            `${countOf(results.length - failed.length, "recording")} stored${failed.length > 0 ? `, ${formatCount(failed.length)} refused` : ""}.`}
        </p>
        {results.length > 0 && (
          <ul aria-label="Results" tabIndex={0} className="max-h-60 divide-y overflow-y-auto rounded-md border">
            {[...failed, ...results.filter((result) => !failed.includes(result)).slice(-200)].map(
              ({ name, tone, message }, index) => (
                <li key={index} className="flex gap-2.5 px-3 py-2">
                  {ICONS[tone]}
                  <div className="min-w-0">
                    <p className="truncate font-mono text-xs leading-5">{name}</p>
                    <p className="text-muted text-xs wrap-anywhere">{message}</p>
                  </div>
                </li>
              ),
            )}
          </ul>
        )}
        <DialogButtons>
          <input
            ref={folderInput}
            type="file"
            hidden
            {...{ webkitdirectory: "" }}
            onChange={({ target }) => {
              void importFiles([...(target.files ?? [])].filter((file) => looksLikeRecording(pathOf(file))));
              target.value = "";
            }}
          />
          <Button variant="ghost" className="mr-auto" disabled={busy} onClick={() => folderInput.current?.click()}>
            <FolderUp /> Choose a folder
          </Button>
          <Button onClick={() => setOpen(false)}>Done</Button>
        </DialogButtons>
      </Dialog>
    </>
  );
}
