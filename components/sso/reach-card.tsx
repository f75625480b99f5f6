import type { ReactElement } from "react";
import { namesOf } from "@/components/resources/kind-names";
import { resourcePath } from "@/components/resources/paths";
import { formatCount } from "@/components/ui/format";
import { Link } from "@/components/ui/link";
import { Card, Disclosure } from "@/components/ui/page";
import type { DryRunResult } from "@/lib/server/sso/dry-run";

export function ReachCard({ reach }: { reach: NonNullable<DryRunResult["reach"]> }): ReactElement {
  return (
    <Card title="Would reach">
      {reach.length === 0 && (
        <p className="text-muted">No nodes, apps, databases, clusters or desktops have been imported.</p>
      )}
      <div className="flex flex-col gap-2">
        {reach.map(({ kind, total, count, resources }) => {
          const summary = `${formatCount(count)} of ${formatCount(total)} ${namesOf(kind)[total === 1 ? "singular" : "plural"]}`;
          return count === 0 ? (
            <p key={kind} className="text-faint pl-4.5">
              {summary}
            </p>
          ) : (
            <Disclosure key={kind} summary={<span className="text-fg">{summary}</span>}>
              <ul className="flex flex-col gap-1 pl-4.5">
                {resources.map(({ name, title, as }) => (
                  <li key={name} className="wrap-anywhere">
                    <Link href={resourcePath(kind, name)} target="_blank" className="link">
                      {title}
                    </Link>
                    {as && <span className="text-muted"> as {as}</span>}
                  </li>
                ))}
                {count > resources.length && (
                  <li className="text-faint">and {formatCount(count - resources.length)} more</li>
                )}
              </ul>
            </Disclosure>
          );
        })}
      </div>
    </Card>
  );
}
