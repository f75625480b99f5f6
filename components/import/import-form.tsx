"use client";

import { useRouter } from "next/navigation";
import { useEffect, useMemo, useRef, useState, useTransition, type DragEvent, type ReactElement } from "react";
import { SelfLockDialog } from "@/components/locks/self-lock-dialog";
import { DiagnosticList } from "@/components/resources/diagnostic-list";
import { listPath } from "@/components/resources/paths";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { FileDrop } from "@/components/ui/file-drop";
import { countOf } from "@/components/ui/format";
import { FileSearch } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { Spinner } from "@/components/ui/spinner";
import { NothingYet } from "@/components/ui/states";
import { toast } from "@/components/ui/toast";
import { useDebounced } from "@/components/ui/use-debounced";
import { YamlEditor, type YamlEditorHandle } from "@/components/ui/yaml-editor";
import { isError } from "@/lib/resources/diagnostic";
import type { UploadPreview } from "@/lib/server/resources/upload-tasks";
import { FileList } from "./file-list";
import { ImportPlan } from "./import-plan";
import { requestImport, requestPreview, snapshot, type Answer } from "./requests";

const PASTED = "Pasted text";

/** The last answer stays on screen while the next is on its way, and `current` tells the two apart. */
function usePreview(sources: File[]): Partial<Answer<UploadPreview>> & { current: boolean } {
  const [last, setLast] = useState<{ sources: File[]; answer: Answer<UploadPreview> }>();
  useEffect(() => {
    if (sources.length === 0) return;
    const request = new AbortController();
    void requestPreview(sources, request.signal).then(
      (answer) => request.signal.aborted || setLast({ sources, answer }),
    );
    return () => request.abort();
  }, [sources]);
  return sources.length === 0 ? { current: true } : { ...last?.answer, current: last?.sources === sources };
}

export function ImportForm(): ReactElement {
  const router = useRouter();
  const editor = useRef<YamlEditorHandle>(null);
  const [files, setFiles] = useState<File[]>([]);
  const [text, setText] = useState("");
  const [refusal, setRefusal] = useState<{ files: File[]; text: string; message: string }>();
  const [confirming, setConfirming] = useState(false);
  const [importing, startImport] = useTransition();

  const pasted = useDebounced(text, 300);
  const sources = useMemo(() => (pasted.trim() ? [...files, new File([pasted], PASTED)] : files), [files, pasted]);
  const { value: preview, error, current } = usePreview(sources);
  const inEditor = useMemo(() => preview?.diagnostics.filter(({ file }) => file === PASTED), [preview]);
  const upToDate = current && pasted === text;
  const plan = preview?.plan;
  const changes = plan ? plan.counts.new + plan.counts.changed : 0;
  const errors = preview?.diagnostics.filter(isError).length ?? 0;

  async function addFiles(chosen: File[]): Promise<void> {
    try {
      const added = await Promise.all(chosen.map(snapshot));
      setFiles((held) => [...held.filter(({ name }) => !added.some((file) => file.name === name)), ...added]);
    } catch {
      toast("That could not be read. Choose files, not folders.", { tone: "danger" });
    }
  }

  /** A file dropped beside the drop zone would otherwise replace the page. */
  function catchFiles(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files") || (event.target as Element).closest("label")) return;
    event.preventDefault();
    if (event.type !== "drop") return;
    event.stopPropagation();
    void addFiles([...event.dataTransfer.files]);
  }

  function submit(): void {
    if (!plan) return;
    startImport(async () => {
      const { value: counts, error } = await requestImport(sources, plan.fingerprint, plan.locksOut);
      if (error) {
        // A new list asks for a new preview.
        const again = [...files];
        const stale = "Some of these resources changed after the preview was made. Check the new preview below.";
        setFiles(again);
        return setRefusal({ files: again, text, message: error.code === "stale_revision" ? stale : error.message });
      }
      toast(`Imported ${countOf(counts.new + counts.changed, "resource")}.`);
      const [only, ...others] = plan.kinds;
      router.push(only && others.length === 0 ? listPath(only.kind) : "/");
    });
  }

  return (
    <div onDragOver={catchFiles} onDropCapture={catchFiles} className="grid items-start gap-6 lg:grid-cols-[2fr_3fr]">
      <div className="flex min-w-0 flex-col gap-3">
        <FileDrop label="Files to import" onFiles={addFiles}>
          YAML with any number of documents, or JSON
        </FileDrop>
        {files.length > 0 && (
          <FileList
            files={files}
            diagnostics={preview?.diagnostics ?? []}
            onRemove={(file) => setFiles(files.filter((other) => other !== file))}
          />
        )}
        <YamlEditor
          label={PASTED}
          placeholder="Or paste it here"
          value={text}
          onChange={setText}
          diagnostics={inEditor}
          handle={editor}
          className="h-40 rounded-lg lg:h-[26rem]"
        />
      </div>

      <div className="flex min-w-0 flex-col gap-3">
        {refusal?.files === files && refusal.text === text && (
          <Notice tone="danger" title="The import did not go through">
            {refusal.message}
          </Notice>
        )}
        <Card
          flush
          title={<>Preview {!upToDate && <Spinner className="text-faint size-3.5" />}</>}
          actions={
            <Button
              variant="primary"
              size="sm"
              pending={importing}
              disabled={!upToDate || changes === 0}
              onClick={plan?.locksOut === undefined ? submit : () => setConfirming(true)}
            >
              {changes > 0 ? `Import ${countOf(changes, "resource")}` : "Import"}
            </Button>
          }
        >
          <div className={cn("divide-y", !upToDate && "opacity-60")}>
            {!preview && !error && (
              <NothingYet icon={FileSearch} title="Nothing to preview yet">
                What is new and what changes is shown here, before anything is stored.
              </NothingYet>
            )}
            {error && (
              <Notice tone="danger" title="This cannot be imported" className="rounded-none px-4">
                {error.message}
              </Notice>
            )}
            {errors > 0 && (
              <Notice tone="danger" className="rounded-none px-4">
                Correct {countOf(errors, "error")} first. Until then nothing can be imported.
                {files.length > 1 && " If a file does not belong here, remove it from the list."}
              </Notice>
            )}
            {plan?.locksOut !== undefined && (
              <Notice tone="danger" title="This locks you out too" className="rounded-none px-4">
                One of these locks covers you, or a role of yours.
              </Notice>
            )}
            {preview && preview.diagnostics.length > 0 && (
              <DiagnosticList
                diagnostics={preview.diagnostics}
                goTo={({ file, line = 1, column }) =>
                  file === PASTED ? () => editor.current?.goTo(line, column) : undefined
                }
                scrolls={plan !== undefined}
              />
            )}
            {plan && plan.entries.length > 0 && <ImportPlan plan={plan} />}
          </div>
        </Card>
        {plan?.locksOut !== undefined && (
          <SelfLockDialog
            open={confirming}
            user={plan.locksOut}
            onClose={() => setConfirming(false)}
            onConfirm={submit}
          />
        )}
      </div>
    </div>
  );
}
