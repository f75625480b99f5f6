import type { ComponentProps, ReactElement, ReactNode } from "react";
import { DeleteButton } from "@/components/resources/delete-button";
import { exportPath, historyPath } from "@/components/resources/paths";
import { ButtonLink, DownloadLink } from "@/components/ui/button";
import { Download, History } from "@/components/ui/icons";
import { can } from "@/lib/server/auth/permissions";
import type { Actor } from "@/lib/server/context";
import type { StoredResource } from "@/lib/server/resources/stored";

interface SavedActionsProps {
  actor: Actor;
  stored: StoredResource;
  remove: ComponentProps<typeof DeleteButton>["remove"];
  /** What else deleting it does. */
  children?: ReactNode;
}

export function SavedActions({
  actor,
  stored: { kind, name, title, revision, value },
  remove,
  children,
}: SavedActionsProps): ReactElement {
  return (
    <>
      <ButtonLink href={historyPath(kind, name)}>
        <History /> History
      </ButtonLink>
      <DownloadLink href={exportPath(kind, name)} download={`${name}.yaml`}>
        <Download /> Export
      </DownloadLink>
      {can(actor, "delete", kind, { resource: value }) && (
        <DeleteButton resource={{ kind, name, title, revision }} remove={remove}>
          {children}
        </DeleteButton>
      )}
    </>
  );
}
