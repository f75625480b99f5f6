import type { ReactElement, ReactNode } from "react";

/** The one card of a page that is shown before signing in. */
export function EntryCard({
  title,
  description,
  children,
}: {
  title: string;
  description?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="bg-surface flex flex-col gap-5 rounded-xl border p-6">
      <header>
        <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
        {description && <p className="text-muted mt-1 text-pretty wrap-anywhere">{description}</p>}
      </header>
      {children}
    </section>
  );
}
