import type { ReactElement } from "react";
import Markdown, { type Components } from "react-markdown";

const heading: Components["h1"] = ({ children }) => <p className="font-medium">{children}</p>;

const COMPONENTS: Components = {
  ...Object.fromEntries(["h1", "h2", "h3", "h4", "h5", "h6"].map((tag) => [tag, heading])),
  img: ({ alt }) => <span className="text-faint">[image{alt && `: ${alt}`}]</span>,
  a: ({ children, href }) => (
    <>
      {children}
      {href && href !== children && <span className="text-faint"> ({href})</span>}
    </>
  ),
  ul: ({ children }) => <ul className="list-disc space-y-1 pl-5">{children}</ul>,
  ol: ({ children }) => <ol className="list-decimal space-y-1 pl-5">{children}</ol>,
  pre: ({ children }) => <pre className="bg-fill rounded p-2 whitespace-pre-wrap">{children}</pre>,
  code: ({ children }) => <code className="bg-fill rounded px-1 font-mono text-xs">{children}</code>,
  strong: ({ children }) => <strong className="font-semibold">{children}</strong>,
  blockquote: ({ children }) => <blockquote className="text-muted border-l-2 pl-3">{children}</blockquote>,
};

/** Whoever was recorded can steer what a model writes. So HTML stays text, no image loads and no link can be followed. */
export function ModelMarkdown({ text }: { text: string }): ReactElement {
  return (
    <div className="max-w-prose space-y-2 wrap-anywhere">
      <Markdown components={COMPONENTS}>{text}</Markdown>
    </div>
  );
}
