"use client";

import { useMemo, type ReactElement } from "react";
import { comparePath } from "@/components/compare/address";
import { readRoleText } from "@/components/prover/role-text";
import { editPath, resourcePath } from "@/components/resources/paths";
import { SEVERITY_TONES } from "@/components/role-editor/problems";
import { ChipList } from "@/components/ui/badge";
import { Button, ButtonLink } from "@/components/ui/button";
import { BellOff, Equal, Pencil, WandSparkles } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Facts } from "@/components/ui/page";
import { YamlView } from "@/components/ui/yaml-view";
import type { Finding } from "@/lib/rbac/lint/finding";
import { LINT_RULES } from "@/lib/rbac/lint/rules";
import type { StoredText } from "@/lib/server/workbench/load";
import type { RoleChange } from "./change-dialog";
import { fixing, silencing } from "./changes";
import { SeverityIcon } from "./severity-icon";

const MOST_ROLES_NAMED = 4;

interface FindingCardProps {
  finding: Finding;
  /** The role that it is about. */
  role: StoredText | undefined;
  propose(change: () => RoleChange): void;
}

export function FindingCard({ finding, role, propose }: FindingCardProps): ReactElement {
  const { rule, severity, roles, message, path, example, fix } = finding;
  const { title } = LINT_RULES[rule];
  const place = useMemo(() => role && path && readRoleText(role).locate(path), [role, path]);
  const links = roles.map((name) => (
    <Link key={name} href={resourcePath("role", name)} className="hover:text-accent">
      {name}
    </Link>
  ));
  return (
    <article aria-label={`${roles[0]}: ${title}`} className="@container overflow-clip rounded-lg border">
      <header className="flex min-h-10 flex-wrap items-center gap-x-3 gap-y-1 border-b py-1.5 pr-2 pl-4">
        <h2 className="flex gap-2 font-medium">
          <SeverityIcon severity={severity} /> {title}
        </h2>
        <ChipList items={links} max={MOST_ROLES_NAMED} />
        <div className="ml-auto flex gap-1">
          {roles.length > 1 && (
            <ButtonLink
              size="sm"
              variant="ghost"
              href={comparePath({ names: roles.slice(0, 1) }, { names: roles.slice(1, 2) })}
            >
              <Equal /> Compare
            </ButtonLink>
          )}
          {role?.editable && (
            <>
              <Button size="sm" variant="ghost" onClick={() => propose(() => silencing(role, rule))}>
                <BellOff /> Silence
              </Button>
              <ButtonLink size="sm" variant="ghost" href={editPath("role", role.name)}>
                <Pencil /> Edit
              </ButtonLink>
              {fix?.edits && (
                <Button size="sm" onClick={() => propose(() => fixing(role, fix))}>
                  <WandSparkles /> Fix
                </Button>
              )}
            </>
          )}
        </div>
      </header>
      <div className="flex @max-2xl:flex-col">
        <div className="flex min-w-0 flex-1 flex-col gap-2.5 px-4 py-3">
          <p className="wrap-anywhere">{message}</p>
          <Facts
            items={[
              ["Example", example],
              ["Advice", fix?.description],
            ]}
            className="text-muted grid-cols-[3.5rem_minmax(0,1fr)] gap-x-3 gap-y-1.5"
          />
        </div>
        {role && place && (
          <YamlView
            label={`The lines of ${role.name}`}
            text={role.text}
            marks={[{ line: place.line, endLine: place.endLine, tone: SEVERITY_TONES[severity] }]}
            context={2}
            className="max-h-64 shrink-0 @max-2xl:border-t @2xl:w-2/5 @2xl:border-l"
          />
        )}
      </div>
    </article>
  );
}
