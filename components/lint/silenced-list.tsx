"use client";

import { useMemo, type ReactNode } from "react";
import { Chip } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { countOf } from "@/components/ui/format";
import { Disclosure } from "@/components/ui/page";
import type { StoredText } from "@/lib/server/workbench/load";
import type { RoleChange } from "./change-dialog";
import { rulesSilencedIn, unsilencing } from "./changes";

export function SilencedList({
  roles,
  propose,
}: {
  roles: StoredText[];
  propose(change: () => RoleChange): void;
}): ReactNode {
  const silenced = useMemo(
    () => roles.flatMap((role) => rulesSilencedIn(role).map((rule) => ({ role, rule }))),
    [roles],
  );
  if (silenced.length === 0) return null;
  return (
    <Disclosure summary={countOf(silenced.length, "rule is silenced", "rules are silenced")}>
      <ul aria-label="Silenced rules" className="divide-y rounded-lg border">
        {silenced.map(({ role, rule }, index) => (
          <li key={index} className="flex min-h-10 items-center gap-2 pr-2 pl-4">
            <code className="text-xs">{rule}</code> <span className="text-faint">for</span> <Chip>{role.name}</Chip>
            {role.editable && (
              <Button
                size="sm"
                variant="ghost"
                className="ml-auto"
                onClick={() => propose(() => unsilencing(role, rule))}
              >
                Report again
              </Button>
            )}
          </li>
        ))}
      </ul>
    </Disclosure>
  );
}
