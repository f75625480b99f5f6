import type { Metadata } from "next";
import { ModeForm } from "@/components/locks/mode-form";
import { resourcePath } from "@/components/resources/paths";
import { Badge } from "@/components/ui/badge";
import { Link } from "@/components/ui/link";
import { Card, Page } from "@/components/ui/page";
import { mightBeAllowed } from "@/lib/server/auth/permissions";
import { readLockingModes } from "@/lib/server/locks/modes";
import { page } from "@/lib/server/web/page";
import { setLockingModeAction } from "./actions";

export const metadata: Metadata = { title: "Locking mode" };

export default page(async (context) => {
  const { cluster, roles } = await readLockingModes(context);
  const mayChange = mightBeAllowed(context.actor, "update", "cluster_auth_preference");
  return (
    <Page
      title="Locking mode"
      width="narrow"
      description="What programs that watch Gatehouse’s locks do when they lose sight of them. The console itself asks its store on every request, and refuses when it cannot."
    >
      <Card title="Default mode">
        <ModeForm key={cluster} current={cluster} save={mayChange ? setLockingModeAction : undefined} />
      </Card>
      <Card title="Roles that set their own" flush>
        <p className="text-muted p-4">
          A role’s <code className="text-xs">lock</code> option beats the default, so a role’s{" "}
          <code className="text-xs">best_effort</code> wins even when the default is{" "}
          <code className="text-xs">strict</code>. Among one user’s roles, <code className="text-xs">strict</code> wins.
        </p>
        <ul>
          {Object.entries(roles).map(([name, mode]) => (
            <li key={name} className="flex h-9 items-center gap-2 border-t px-4">
              <Link href={resourcePath("role", name)} className="link mr-auto truncate">
                {name}
              </Link>
              {cluster === "strict" && mode === "best_effort" && <Badge tone="warning">Weaker than the default</Badge>}
              <code className="text-xs">{mode}</code>
            </li>
          ))}
          {Object.keys(roles).length === 0 && (
            <li className="text-faint border-t px-4 py-2.5">No role that you can see sets one.</li>
          )}
        </ul>
      </Card>
    </Page>
  );
});
