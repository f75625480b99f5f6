import type { ReactElement } from "react";
import { ChipList } from "@/components/ui/badge";
import { formatCount } from "@/components/ui/format";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { Facts } from "@/components/ui/page";
import type { References, ReferrerKind } from "@/lib/server/workbench/references";
import { resourcePath } from "./paths";

const MAX_NAMED = 40;

const TITLES: Record<ReferrerKind, string> = {
  user: "Users",
  account: "Accounts",
  oidc: "Connectors",
  role: "Roles",
  role_policy: "Policies",
};
const KINDS = Object.keys(TITLES) as ReferrerKind[];

function Names({ kind, names }: { kind: ReferrerKind; names: string[] }): ReactElement {
  const links = names.slice(0, MAX_NAMED).map((name) => (
    <Link
      key={name}
      href={kind === "account" ? `/accounts/${encodeURIComponent(name)}` : resourcePath(kind, name)}
      className="hover:text-accent"
    >
      {name}
    </Link>
  ));
  const rest = names.length - links.length;
  return <ChipList items={rest > 0 ? [...links, `and ${formatCount(rest)} more`] : links} />;
}

export function RoleReferences({
  references,
  kinds = KINDS,
}: {
  references: References;
  kinds?: ReferrerKind[];
}): ReactElement {
  const used = kinds.filter((kind) => references[kind]?.length);
  if (used.length === 0) return <p className="text-faint">Nothing that you can see holds or names this role.</p>;
  return (
    <Facts items={used.map((kind) => [TITLES[kind], <Names key={kind} kind={kind} names={references[kind]!} />])} />
  );
}

const CONSEQUENCES: [kinds: ReferrerKind[], title: string][] = [
  [["user", "account"], "A role cannot be deleted while users hold it"],
  [["oidc"], "People whom these connectors give the role will be unable to sign in"],
  [["role", "role_policy"], "These will name a role that does not exist"],
];

export function DeletionConsequences({ references }: { references: References }): ReactElement[] {
  return CONSEQUENCES.filter(([kinds]) => kinds.some((kind) => references[kind]?.length)).map(([kinds, title]) => (
    <Notice key={title} tone="warning" title={title}>
      <div className="mt-1.5">
        <RoleReferences references={references} kinds={kinds} />
      </div>
    </Notice>
  ));
}
