"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Braces, Download, FileArchive, FileText, Film, Trash2, type LucideIcon } from "@/components/ui/icons";
import { Menu, MenuItem } from "@/components/ui/menu";
import { toast } from "@/components/ui/toast";
import { hasTerminal, type SessionKind } from "@/lib/recording/kinds";
import type { ExportFormat } from "@/lib/server/recordings/export";
import { RECORDINGS_PATH, sessionApiPath } from "./paths";
import { request } from "./requests";

const EXPORTS: [ExportFormat, string, LucideIcon][] = [
  ["text", "Text", FileText],
  ["asciicast", "Asciicast", Film],
  ["json", "Events as JSON lines", Braces],
  ["original", "Original file", FileArchive],
];

export function ExportMenu({ sid, kind }: { sid: string; kind: SessionKind }): ReactElement {
  return (
    <Menu
      trigger={
        <Button>
          <Download /> Export
        </Button>
      }
    >
      {EXPORTS.filter(([format]) => format !== "asciicast" || hasTerminal(kind)).map(([format, label, Icon]) => (
        <MenuItem key={format} asChild>
          <a download href={`${sessionApiPath(sid)}/export?format=${format}`}>
            <Icon /> {label}
          </a>
        </MenuItem>
      ))}
    </Menu>
  );
}

export function RemoveButton({ sid, title }: { sid: string; title: string }): ReactElement {
  const router = useRouter();
  const [open, setOpen] = useState(false);

  async function remove(): Promise<string | undefined> {
    try {
      await request(sessionApiPath(sid), { method: "DELETE" });
    } catch (error) {
      return (error as Error).message;
    }
    toast("The recording has been removed.");
    router.push(RECORDINGS_PATH);
  }

  return (
    <>
      <Button onClick={() => setOpen(true)}>
        <Trash2 /> Remove
      </Button>
      <ConfirmDialog
        open={open}
        onClose={() => setOpen(false)}
        title={`Remove the recording of ${title}?`}
        verb="Remove recording"
        onConfirm={remove}
      >
        <p>This deletes Gatehouse’s copy and its searchable text for good. The audit log will show who removed it.</p>
      </ConfirmDialog>
    </>
  );
}
