"use client";

import { useEffect, useState, type ReactElement, type ReactNode } from "react";
import { Button, IconButton } from "./button";
import { cn } from "./cn";
import { Check, Copy } from "./icons";
import { toast } from "./toast";

async function writeClipboard(text: string): Promise<void> {
  if (isSecureContext) return navigator.clipboard.writeText(text);
  // Plain http has no clipboard API, but a copy event can still be filled in.
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!copied) throw new Error("The copy command was refused.");
}

/** A function is called at the click, for text that is costly to make or only known in the browser. */
type Text = string | (() => string);

function useCopy(text: Text): { icon: ReactElement; copy(): void } {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), 1500);
    return () => clearTimeout(timer);
  }, [copied]);
  return {
    icon: copied ? <Check role="img" aria-label="Copied" className="text-success" /> : <Copy />,
    copy: () =>
      void writeClipboard(typeof text === "string" ? text : text()).then(
        () => setCopied(true),
        () => toast("The browser did not allow copying.", { tone: "danger" }),
      ),
  };
}

/** An icon alone, or a full button when it has children. */
export function CopyButton({
  text,
  label = "Copy",
  children,
}: {
  text: Text;
  label?: string;
  children?: ReactNode;
}): ReactElement {
  const { icon, copy } = useCopy(text);
  return children ? (
    <Button onClick={copy}>
      {icon}
      {children}
    </Button>
  ) : (
    <IconButton label={label} onClick={copy}>
      {icon}
    </IconButton>
  );
}

/** An id that copies in one click. `short` shows only its start. */
export function CopyableId({
  value,
  short,
  className,
}: {
  value: string;
  short?: boolean;
  className?: string;
}): ReactElement {
  const { icon, copy } = useCopy(value);
  return (
    <button
      type="button"
      title={`Copy ${value}`}
      onClick={copy}
      className={cn(
        "group/id text-muted hover:text-fg inline-flex max-w-full items-center gap-1.5 rounded font-mono text-xs",
        className,
      )}
    >
      <span className="truncate">{short ? value.slice(0, 8) : value}</span>
      <span className="opacity-0 group-hover/id:opacity-100 group-focus/id:opacity-100 [&_svg]:size-3">{icon}</span>
    </button>
  );
}

/** A command or a link that is meant to be taken elsewhere. */
export function CopyableLine({ text, label = "Copy" }: { text: string; label?: string }): ReactElement {
  return (
    <div className="bg-subtle flex items-start gap-2 rounded-md border py-0.5 pr-0.5 pl-3">
      <code className="text-fg min-w-0 flex-1 py-1.5 text-left text-xs wrap-anywhere whitespace-pre-wrap">
        {/* A line breaks between words, and not at the hyphens of a flag. */}
        {text.split(/(\s+)/).map((part, index) =>
          index % 2 ? (
            part
          ) : (
            <span key={index} className="inline-block">
              {part}
            </span>
          ),
        )}
      </code>
      <CopyButton text={text} label={label} />
    </div>
  );
}
