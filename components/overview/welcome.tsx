import type { ReactElement, ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { CopyableLine } from "@/components/ui/copy";
import { Link } from "@/components/ui/link";
import { LoadSampleButton, type SampleAction } from "./sample-data";

function Step({ number, title, children }: { number: number; title: string; children: ReactNode }): ReactElement {
  return (
    <li className="flex gap-4 p-5">
      <span
        aria-hidden
        className="bg-fill text-muted grid size-5 shrink-0 place-items-center rounded-full text-xs font-medium"
      >
        {number}
      </span>
      <div className="flex min-w-0 flex-1 flex-col gap-2.5">
        <h2 className="font-medium">{title}</h2>
        {children}
      </div>
    </li>
  );
}

export function Welcome({ loadSample }: { loadSample: SampleAction }): ReactElement {
  return (
    <div className="mx-auto max-w-2xl px-4 py-10 md:py-[12vh]">
      <h1 className="text-2xl font-semibold tracking-tight">Know what a role change does before you make it</h1>
      <p className="text-muted mt-2 text-base text-pretty">
        Gatehouse proves that two Teleport roles grant the same access, or shows you a user and a host on which they
        differ. It works on exported files, so it needs no access to your cluster.
      </p>
      <ol className="mt-8 divide-y rounded-lg border">
        <Step number={1} title="Export your roles">
          <CopyableLine text="tctl get roles > roles.yaml" label="Copy the command" />
        </Step>
        <Step number={2} title="Bring them in">
          <p className="text-muted">You see what is new and what changes before anything is stored.</p>
          <ButtonLink href="/import" variant="primary" className="w-fit">
            Import resources
          </ButtonLink>
        </Step>
        <Step number={3} title="Compare two of them">
          <p className="text-muted">
            Or{" "}
            <Link href="/compare" className="link">
              paste two roles
            </Link>{" "}
            now, without storing either.
          </p>
        </Step>
      </ol>
      <div className="bg-subtle mt-4 flex flex-wrap items-center justify-between gap-3 rounded-lg border p-5">
        <div>
          <h2 className="font-medium">No cluster at hand?</h2>
          <p className="text-muted">Look around in a small made-up company. You can remove it again.</p>
        </div>
        <LoadSampleButton load={loadSample} />
      </div>
    </div>
  );
}
