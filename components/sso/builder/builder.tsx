"use client";

import { useMemo, useState, type ReactElement, type ReactNode } from "react";
import { completionSource } from "@/components/editing/completions";
import { readDraft } from "@/components/editing/read-draft";
import { SaveDraftButton } from "@/components/editing/save-draft-button";
import { SaveTrouble } from "@/components/editing/save-trouble";
import { useDraft, type DraftProps } from "@/components/editing/use-draft";
import { ClaimsField, DryRunOutcome, type RunDry } from "@/components/sso/dry-run";
import { LiveTest } from "@/components/sso/live-test";
import { SSO_PATH } from "@/components/sso/paths";
import { YamlWithProblems } from "@/components/sso/yaml-with-problems";
import { Badge } from "@/components/ui/badge";
import { ListChecks } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { oneOf } from "@/components/ui/search-params";
import { NothingYet } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { toast } from "@/components/ui/toast";
import { useUrlState } from "@/components/ui/url-state";
import { formatPath, type FieldPath } from "@/lib/resources/diagnostic";
import { EditError, valueAt, type Edit } from "@/lib/resources/edits";
import { connectorSchema } from "@/lib/resources/oidc";
import { outlineOf } from "@/lib/resources/outline";
import { editYaml } from "@/lib/resources/yaml-edit";
import { YamlLayout } from "@/lib/resources/yaml-layout";
import { ConnectorForm } from "./connector-form";
import { FormContext } from "./form-context";
import { MASK, reviewDraft, unmasked, type Surroundings } from "./review";

const TABS = [
  { value: "build", label: "Build" },
  { value: "dry-run", label: "Dry run" },
  { value: "test", label: "Live test" },
] as const;
type Tab = (typeof TABS)[number]["value"];

interface BuilderProps extends Omit<DraftProps, "kind"> {
  surroundings: Surroundings;
  existing: { name: string }[];
  /** Without it, edits can be tried in the dry run, but neither tested nor saved. */
  mayWrite: boolean;
  runDry: RunDry;
  actions?: ReactNode;
}

export function Builder({
  name,
  opened,
  save,
  surroundings,
  existing,
  mayWrite,
  runDry,
  actions,
}: BuilderProps): ReactElement {
  const [typedSecrets, setTypedSecrets] = useState<Record<string, string>>({});
  const withSecrets = (text: string): string => unmasked(text, YamlLayout.of(text)?.value, typedSecrets);
  const draft = useDraft(
    { kind: "oidc", name, opened, save: (edited) => save({ ...edited, text: withSecrets(edited.text) }) },
    () => SSO_PATH,
  );
  const { text, setText } = draft;
  const connector = useMemo(() => YamlLayout.of(text)?.value, [text]);
  const { resource, diagnostics } = useMemo(() => readDraft(text, "oidc", name, existing), [text, name, existing]);
  const problems = useMemo(
    () =>
      [...diagnostics, ...reviewDraft(text, connector, surroundings)].sort(
        (first, second) => (first.line ?? 0) - (second.line ?? 0),
      ),
    [diagnostics, text, connector, surroundings],
  );
  const completions = useMemo(
    () =>
      completionSource(outlineOf(connectorSchema), (path) => (path.at(-1) === "roles" && surroundings.roleNames) || []),
    [surroundings],
  );
  const [claims, setClaims] = useState("");

  const tabs = TABS.filter(({ value }) => mayWrite || value !== "test");
  const url = useUrlState();
  const [tab, setTab] = useState(
    oneOf<Tab>(url.params.get("tab"), mayWrite ? ["build", "dry-run", "test"] : ["build", "dry-run"]),
  );
  function show(next: Tab): void {
    setTab(next);
    url.set({ tab: next === "build" ? undefined : next }, { shallow: true });
  }

  function edit(edits: Edit[]): void {
    try {
      setText(editYaml(text, edits));
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      toast(`Not changed: ${error.message}.`, { tone: "danger" });
    }
  }

  function typeSecret(path: FieldPath, secret: string): void {
    setTypedSecrets({ ...typedSecrets, [formatPath(path)]: secret });
    edit([{ op: "set", path, value: secret && MASK }]);
  }

  return (
    <Page
      title={name ?? "New connector"}
      parents={[{ label: "Single sign-on", href: SSO_PATH }]}
      aside={draft.changed && !draft.saved && <Badge tone="warning">unsaved</Badge>}
      actions={
        <>
          {actions}
          {mayWrite && <SaveDraftButton draft={draft} valid={resource !== undefined} />}
        </>
      }
    >
      <SaveTrouble draft={draft} />
      <Tabs label="Steps" value={tab} onChange={show} tabs={tabs}>
        {/* These stay mounted: one has the editor's undo history, and the other a test that is under way. */}
        <div
          hidden={tab !== "build"}
          className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[minmax(0,6fr)_minmax(0,5fr)]"
        >
          <div className="flex flex-col gap-3">
            {connector ? (
              <FormContext value={{ ...surroundings, connector, edit, problems, typedSecrets, typeSecret }}>
                <ConnectorForm isNew={name === undefined} />
              </FormContext>
            ) : (
              <Notice tone="warning" title="The form cannot show this text">
                It is back as soon as the YAML can be read.
              </Notice>
            )}
          </div>
          <YamlWithProblems
            draft={draft}
            problems={problems}
            completions={completions}
            className="lg:sticky lg:top-4"
          />
        </div>
        <div hidden={tab !== "test"}>
          <LiveTest
            connector={resource && withSecrets(text)}
            hasMfa={Boolean(valueAt(connector, ["spec", "mfa"]))}
            onUseClaims={(received) => {
              setClaims(JSON.stringify(received, null, 2));
              show("dry-run");
            }}
          />
        </div>
        {tab === "dry-run" && (
          <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-[2fr_3fr] *:min-w-0">
            <ClaimsField value={claims} onChange={setClaims} rows={20} />
            {!resource ? (
              <Notice tone="warning" title="The connector has errors">
                {diagnostics[0]?.message}. Correct it under Build.
              </Notice>
            ) : claims.trim() === "" ? (
              <NothingYet icon={ListChecks} title="What would this person get?">
                Paste their claims to see their traits, their roles and all that they would reach.
              </NothingYet>
            ) : (
              <DryRunOutcome request={{ claims, connector: { text } }} run={runDry} />
            )}
          </div>
        )}
      </Tabs>
    </Page>
  );
}
