"use client";

import { useState, type DragEvent, type ReactElement, type ReactNode } from "react";
import { cn } from "./cn";
import { Upload } from "./icons";

interface FileDropProps {
  /** Names the file input. */
  label: string;
  onFiles(files: File[]): void;
  disabled?: boolean;
  className?: string;
  /** Which files belong here. */
  children?: ReactNode;
}

/** Takes files by drop, or by a click that opens the browser's chooser. */
export function FileDrop({ label, onFiles, disabled, className, children }: FileDropProps): ReactElement {
  const [over, setOver] = useState(false);

  function take(files: FileList | null): void {
    if (files?.length && !disabled) onFiles([...files]);
  }

  function onDrag(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === "dragover");
    if (event.type === "drop") take(event.dataTransfer.files);
  }

  return (
    <label
      onDragOver={onDrag}
      onDragLeave={onDrag}
      onDrop={onDrag}
      className={cn(
        "outline-accent flex cursor-pointer flex-col items-center justify-center gap-1 rounded-lg border border-dashed px-6 py-8 text-center has-focus-visible:outline-2",
        over ? "border-accent bg-accent-soft" : "border-line-strong bg-subtle hover:border-faint",
        className,
      )}
    >
      <Upload className="text-muted mb-1.5 size-5" />
      <span className="font-medium">
        Drop files here, or <span className="link">choose them</span>
      </span>
      {children && <span className="text-faint text-xs">{children}</span>}
      <input
        type="file"
        multiple
        aria-label={label}
        // Not `disabled`, which would drop the focus just as the files are chosen.
        aria-disabled={disabled}
        onClick={(event) => disabled && event.preventDefault()}
        className="sr-only"
        onChange={(event) => {
          take(event.target.files);
          // Lets the same file be chosen again after it was corrected.
          event.target.value = "";
        }}
      />
    </label>
  );
}
