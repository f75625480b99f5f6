"use client";

import { useMemo, type ReactElement, type ReactNode } from "react";
import { useProver } from "@/components/prover/use-prover";
import { IconButton } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy";
import { ArrowLeftRight, Equal } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { Segmented } from "@/components/ui/segmented";
import { NothingYet } from "@/components/ui/states";
import { useDebounced } from "@/components/ui/use-debounced";
import { decodeJson } from "@/lib/common/json";
import { isError } from "@/lib/resources/diagnostic";
import { pathOf, type Choice } from "./address";
import { chosenRoles, compareInput, type ChosenRoles, type StoredRole } from "./chosen-roles";
import { Outcome } from "./outcome";
import { SidePicker } from "./side-picker";
import { useCompareAddress } from "./use-address";

const TYPING_PAUSE_MS = 120;

const DIALECT_OPTIONS = [
  { value: "teleport", label: "Teleport", title: "Read roles as Teleport does" },
  { value: "rbac-linter", label: "rbac-linter", title: "Read roles as rbac-linter does" },
] as const;

/** Both sides' roles, read again only when a choice has really changed and the typing has paused. */
function useChosenRoles(choices: [Choice, Choice], stored: StoredRole[]): [ChosenRoles, ChosenRoles] {
  const settled = useDebounced(JSON.stringify(choices), TYPING_PAUSE_MS);
  return useMemo(() => {
    const [first, second] = decodeJson(settled) as [Choice, Choice];
    return [chosenRoles(first, stored), chosenRoles(second, stored)];
  }, [settled, stored]);
}

interface CompareViewProps {
  stored: StoredRole[];
  /** Shown until both sides are chosen. */
  suggestions: ReactNode;
}

export function CompareView({ stored, suggestions }: CompareViewProps): ReactElement {
  const [address, update] = useCompareAddress();
  const { dialect } = address;
  const [first, second] = useChosenRoles([address.first, address.second], stored);
  const input = useMemo(() => compareInput(first, second, dialect), [first, second, dialect]);
  const editing = address.first.yaml !== undefined || address.second.yaml !== undefined;
  const proof = useProver("compare", input);
  const hasErrors = [...first.diagnostics, ...second.diagnostics].some(isError);

  const actions = (
    <>
      <Segmented
        label="Dialect"
        value={dialect}
        onChange={(dialect) => update({ dialect })}
        options={DIALECT_OPTIONS}
        className="h-8"
      />
      <CopyButton text={() => location.origin + pathOf(address)}>Copy link</CopyButton>
    </>
  );

  return (
    <Page title="Compare roles" actions={actions}>
      {dialect === "rbac-linter" && (
        <Notice tone="warning">
          Roles are read as rbac-linter reads them: bare regexes, any deny key denies, and labels alone decide. Teleport
          may decide otherwise.
        </Notice>
      )}
      <div className="grid items-start gap-x-2 gap-y-2 lg:grid-cols-[1fr_auto_1fr]">
        <SidePicker
          title="First"
          showYaml={editing}
          choice={address.first}
          chosen={first}
          stored={stored}
          onChange={(first) => update({ first, aspect: undefined })}
        />
        <IconButton
          label="Swap the sides"
          size="md"
          onClick={() => update({ first: address.second, second: address.first })}
          className="justify-self-center lg:mt-9"
        >
          <ArrowLeftRight />
        </IconButton>
        <SidePicker
          title="Second"
          showYaml={editing}
          choice={address.second}
          chosen={second}
          stored={stored}
          onChange={(second) => update({ second, aspect: undefined })}
        />
      </div>
      {input || hasErrors ? (
        <Outcome proof={proof} aspect={address.aspect} onAspect={(aspect) => update({ aspect })} />
      ) : (
        <>
          <NothingYet icon={Equal} title="Choose what to compare" className="py-14">
            You get a proof that both sides grant the same access, or an example of how they differ. Several roles on a
            side count as one user&apos;s roles.
          </NothingYet>
          {suggestions}
        </>
      )}
    </Page>
  );
}
