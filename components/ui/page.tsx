import type { ReactElement, ReactNode } from "react";
import { cn } from "./cn";
import { ChevronRight } from "./icons";
import { Link } from "./link";

interface PageProps {
  title: ReactNode;
  /** The pages above this one. */
  parents?: { label: string; href: string }[];
  /** Beside the title: a count or a badge. */
  aside?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  /** `narrow` suits forms and settings. */
  width?: "full" | "narrow";
  /** Keeps the title and the actions in view above a long form. */
  sticky?: boolean;
  children: ReactNode;
}

export function Page({
  title,
  parents,
  aside,
  description,
  actions,
  width,
  sticky,
  children,
}: PageProps): ReactElement {
  return (
    <div className={cn("mx-auto max-w-[100rem] px-4 pt-5 pb-12 md:px-8 md:pt-7", width === "narrow" && "*:max-w-208")}>
      <header className={sticky ? "bg-surface top-0 z-20 -mt-3 mb-2 py-3 lg:sticky" : "mb-5"}>
        <div className="flex min-h-8 flex-wrap items-center justify-between gap-x-6 gap-y-3">
          <div className="flex min-w-0 flex-wrap items-center gap-x-2 text-lg tracking-tight">
            {parents?.map(({ label, href }) => (
              <span key={href} className="text-faint flex min-w-0 items-center gap-2">
                <Link href={href} className="hover:text-fg truncate">
                  {label}
                </Link>
                <ChevronRight />
              </span>
            ))}
            <h1 className="font-semibold wrap-anywhere">{title}</h1>
            {aside != null && (
              <span className="text-faint ml-1 flex items-center gap-1.5 text-sm tracking-normal tabular-nums">
                {aside}
              </span>
            )}
          </div>
          {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
        </div>
        {description && <p className="text-muted mt-2 max-w-3xl md:mt-0.5 text-pretty wrap-anywhere">{description}</p>}
      </header>
      <div className="flex flex-col gap-4">{children}</div>
    </div>
  );
}

/** A row of search, filters and buttons above a table. */
export function Toolbar({ className, children }: { className?: string; children: ReactNode }): ReactElement {
  return <div className={cn("flex flex-wrap items-center gap-2", className)}>{children}</div>;
}

interface CardProps {
  title?: ReactNode;
  actions?: ReactNode;
  /** No padding, for a table, a list or code that runs to the edges. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ title, actions, flush, className, children }: CardProps): ReactElement {
  return (
    <section className={cn("bg-surface min-w-0 rounded-lg border", className)}>
      {(title || actions) && (
        <header className="flex min-h-10 items-center justify-between gap-3 border-b py-1 pr-2 pl-4">
          <h2 className="flex min-w-0 items-center gap-2 font-medium">{title}</h2>
          {actions && <div className="flex shrink-0 items-center gap-1">{actions}</div>}
        </header>
      )}
      <div className={flush ? "overflow-clip rounded-b-[7px] first:rounded-t-[7px]" : "p-4"}>{children}</div>
    </section>
  );
}

/** Names and values in two columns. A row whose value is undefined or false is left out. */
export function Facts({ items, className }: { items: [string, ReactNode][]; className?: string }): ReactElement {
  return (
    <dl className={cn("grid grid-cols-[fit-content(40%)_minmax(0,1fr)] gap-x-6 gap-y-2", className)}>
      {items
        .filter(([, value]) => value !== undefined && value !== false)
        .map(([name, value]) => (
          <div key={name} className="contents">
            <dt className="text-faint break-words">{name}</dt>
            <dd className="wrap-anywhere">{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Disclosure({
  summary,
  className,
  children,
}: {
  summary: ReactNode;
  className?: string;
  children: ReactNode;
}): ReactElement {
  return (
    <details className={cn("[&[open]>summary>svg]:rotate-90", className)}>
      <summary className="text-muted hover:text-fg flex w-fit list-none items-center gap-1 rounded select-none">
        <ChevronRight className="size-3.5 transition-transform" />
        {summary}
      </summary>
      <div className="mt-2">{children}</div>
    </details>
  );
}
