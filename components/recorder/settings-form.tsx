"use client";

import { unstable_rethrow } from "next/navigation";
import { useState, useTransition, type FormEvent, type ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Button } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { Card } from "@/components/ui/page";
import { toast } from "@/components/ui/toast";
import { useUnsavedWarning } from "@/components/ui/use-unsaved-warning";
import type { KeyLabel } from "@/lib/resources/recording-config";
import type { RecordingSettings } from "@/lib/server/recordings/settings";
import { ManualKeys, type KeyRow } from "./manual-keys";
import { ModePicker } from "./mode-picker";

type Draft = Omit<RecordingSettings, "activeKeys" | "rotatedKeys"> & { keys: KeyRow[] };

function toDraft({ activeKeys, rotatedKeys, ...rest }: RecordingSettings): Draft {
  const rows = (keys: KeyLabel[], active: boolean): KeyRow[] => keys.map((key) => ({ ...key, active }));
  return { ...rest, keys: [...rows(activeKeys, true), ...rows(rotatedKeys, false)] };
}

function fromDraft({ keys, ...rest }: Draft): RecordingSettings {
  const labels = (wanted: boolean): KeyLabel[] =>
    keys.filter(({ active }) => active === wanted).map(({ type, label }) => ({ type, label }));
  return { ...rest, activeKeys: labels(true), rotatedKeys: labels(false) };
}

function keysInUse({ manualKeys, keys }: Draft): string[] {
  return manualKeys ? keys.map(({ type, label }) => `${label} (${type})`) : [];
}

/** Without `save` it only shows the settings. */
export function SettingsForm({
  saved,
  save,
}: {
  saved: RecordingSettings;
  save?: Perform<RecordingSettings>;
}): ReactElement {
  const before = toDraft(saved);
  const [draft, setDraft] = useState(before);
  const [error, setError] = useState<string>();
  const [pending, startTransition] = useTransition();
  const change = (fields: Partial<Draft>): void => setDraft({ ...draft, ...fields });
  const changed = JSON.stringify(draft) !== JSON.stringify(before);
  const dropped = keysInUse(before).filter((key) => !keysInUse(draft).includes(key));
  useUnsavedWarning(changed);

  function submit(event: FormEvent): void {
    event.preventDefault();
    setError(undefined);
    startTransition(async () => {
      try {
        const result = await save!(fromDraft(draft));
        if (result.ok) toast("The settings have been saved");
        else setError(result.error.message);
      } catch (cause) {
        unstable_rethrow(cause);
        setError("The server did not answer. Try again.");
      }
    });
  }

  return (
    <form onSubmit={submit}>
      <fieldset disabled={!save} className="flex min-w-0 flex-col gap-4">
        <Card title="Mode" flush>
          <ModePicker value={draft.mode} onChange={(mode) => change({ mode })} />
        </Card>
        <Card title="Encryption at rest">
          <div className="flex flex-col gap-3">
            <Checkbox
              label="Encrypt new recordings"
              hint="With their spool files, snapshots and thumbnails. Those that are stored already stay as they are."
              checked={draft.encrypts}
              onChange={({ target }) => change({ encrypts: target.checked })}
            />
            <Checkbox
              label="Search encrypted recordings"
              hint="Their text then goes into the search index, which is not encrypted."
              checked={draft.searchesEncrypted}
              onChange={({ target }) => change({ searchesEncrypted: target.checked })}
            />
            <Checkbox
              label="Manage keys by hand"
              hint="RSA-4096 keys that the host offers, in its key directory or its HSM, chosen by label. Otherwise Gatehouse makes its own."
              checked={draft.manualKeys}
              onChange={({ target }) => change({ manualKeys: target.checked })}
            />
            {draft.manualKeys && (
              <div className="ml-5.5">
                <ManualKeys rows={draft.keys} onChange={(keys) => change({ keys })} />
              </div>
            )}
          </div>
        </Card>
        {dropped.length > 0 && (
          <Notice tone="warning">
            Recordings that are encrypted only to {dropped.join(" or ")} will not play until the key is listed again.
          </Notice>
        )}
        {error && (
          <Notice tone="danger">
            <p className="first-letter:uppercase">{error}</p>
          </Notice>
        )}
        {save && (
          <div className="flex flex-wrap items-center gap-2">
            <Button type="submit" variant="primary" pending={pending} disabled={!changed}>
              Save settings
            </Button>
            {changed && <Button onClick={() => setDraft(before)}>Discard</Button>}
            <span className="text-faint ml-1 text-xs">Sessions that are under way keep their mode.</span>
          </div>
        )}
      </fieldset>
    </form>
  );
}
