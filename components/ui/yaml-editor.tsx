"use client";

import dynamic from "next/dynamic";
import type { ReactElement } from "react";
import { cn } from "./cn";
import type { YamlEditorProps } from "./yaml-editor-props";

export type { EditorDiagnostic, YamlEditorHandle, YamlEditorProps } from "./yaml-editor-props";

const CodeMirror = dynamic(() => import("./codemirror"), { ssr: false });

/** CodeMirror, loaded on demand. `className` sets the height and the border. */
export function YamlEditor({ className, ...props }: YamlEditorProps & { className?: string }): ReactElement {
  return (
    <div
      className={cn(
        "group/editor bg-surface outline-accent relative h-80 rounded-md border -outline-offset-1 focus-within:outline-2",
        className,
      )}
    >
      <CodeMirror {...props} />
      <p className="bg-surface text-faint text-2xs pointer-events-none absolute right-3 -bottom-2 hidden px-1 pointer-fine:group-focus-within/editor:block">
        Esc, then Tab leaves the editor
      </p>
    </div>
  );
}
