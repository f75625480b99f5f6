import type { ReactElement, ReactNode } from "react";
import { cn } from "./cn";
import { CloudAlert, Inbox, LockKeyhole, SearchX, type LucideIcon } from "./icons";

interface StateProps {
  icon?: LucideIcon;
  title?: string;
  /** It stands for the whole page, so its title is the page's heading. */
  wholePage?: boolean;
  /** The next step. */
  action?: ReactNode;
  className?: string;
  children?: ReactNode;
}

export function NothingYet({
  icon: Icon = Inbox,
  title,
  wholePage,
  action,
  className,
  children,
}: StateProps): ReactElement {
  const Heading = wholePage ? "h1" : "h2";
  return (
    <div className={cn("mx-auto flex max-w-md flex-col items-center px-6 py-20 text-center", className)}>
      <span className="bg-subtle text-muted mb-4 grid size-10 place-items-center rounded-lg border">
        <Icon className="size-5" />
      </span>
      <Heading className="text-base font-medium">{title ?? "Nothing yet"}</Heading>
      {children && <div className="text-muted mt-1 text-pretty wrap-anywhere">{children}</div>}
      {action && <div className="mt-5 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

export function NothingMatches(props: StateProps): ReactElement {
  return <NothingYet icon={SearchX} title="Nothing matches" {...props} />;
}

export function NotPermitted({ children, ...props }: StateProps): ReactElement {
  return (
    <NothingYet icon={LockKeyhole} title="Your roles do not allow this" {...props}>
      {children && <p>{children}</p>}
      <p>An administrator can give you a role that does.</p>
    </NothingYet>
  );
}

export function FailedToLoad(props: StateProps): ReactElement {
  return (
    <div role="alert">
      <NothingYet icon={CloudAlert} title="This failed to load" {...props} />
    </div>
  );
}
