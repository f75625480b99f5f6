"use client";

import { useMemo, useState, type ReactElement, type ReactNode } from "react";
import { completionSource } from "@/components/editing/completions";
import { KeptDraft } from "@/components/editing/kept-draft";
import { readDraft } from "@/components/editing/read-draft";
import { SaveDraftButton } from "@/components/editing/save-draft-button";
import { SaveTrouble } from "@/components/editing/save-trouble";
import { useDraft, type DraftProps } from "@/components/editing/use-draft";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Field, Select } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { Card, Page } from "@/components/ui/page";
import { checkLoginRule } from "@/lib/oidc/login-rules/apply";
import { isError } from "@/lib/resources/diagnostic";
import { loginRuleSchema, parseLoginRule } from "@/lib/resources/login-rule";
import { outlineOf } from "@/lib/resources/outline";
import { ClaimsField, DryRunOutcome, type RunDry } from "./dry-run";
import { RULES_PATH } from "./paths";
import { EXAMPLE_CLAIMS } from "./starters";
import { YamlWithProblems } from "./yaml-with-problems";

const KIND = "login_rule";
const COMPLETIONS = completionSource(outlineOf(loginRuleSchema), () => []);

const LANGUAGE: [topic: string, forms: string][] = [
  ["Traits", 'external.groups  external["a-b"]  jsonpath("$.realm_access.roles")'],
  ["Dicts", "dict(pair(key, set))  .put(key, set)  .add_values(key, s…)  .remove(key…)"],
  ["Sets", "set(s…)  union(set…)  .add(s…)  .remove(s…)"],
  ["Tests", ".contains(s)  .contains_any(set)  .contains_all(set)  .isempty()  regexp.match(set, pattern)  &&  ||  !"],
  ["Choices", "ifelse(test, a, b)  choose(option(test, a)…)"],
  [
    "Text",
    "strings.lower(x)  strings.upper(x)  strings.replaceall(x, old, new)  strings.split(set, separator)  email.local(set)  regexp.replace(set, regex, template)",
  ],
];

function LanguageCard(): ReactElement {
  return (
    <Card title="Language">
      <dl className="grid grid-cols-[auto_1fr] items-baseline gap-x-6 gap-y-2">
        {LANGUAGE.map(([topic, forms]) => (
          <div key={topic} className="contents">
            <dt className="text-faint">{topic}</dt>
            <dd className="text-muted flex flex-wrap gap-x-4 gap-y-1 text-xs">
              {forms.split("  ").map((form) => (
                <code key={form}>{form}</code>
              ))}
            </dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

interface RuleEditorProps extends Omit<DraftProps, "kind"> {
  existing: { name: string }[];
  connectors: string[];
  mayWrite: boolean;
  runDry: RunDry;
  actions?: ReactNode;
}

export function RuleEditor({
  existing,
  connectors,
  mayWrite,
  runDry,
  actions,
  ...props
}: RuleEditorProps): ReactElement {
  const { name } = props;
  const draft = useDraft({ kind: KIND, kept: true, ...props }, () => RULES_PATH);
  const { text } = draft;
  const problems = useMemo(() => {
    const { resource, diagnostics } = readDraft(text, KIND, name, existing);
    const faults = resource ? checkLoginRule(parseLoginRule(resource.value)) : [];
    return [...faults.map((fault) => ({ ...fault, ...resource!.locate(fault.path!) })), ...diagnostics];
  }, [text, name, existing]);
  const valid = !problems.some(isError);
  const [claims, setClaims] = useState(EXAMPLE_CLAIMS);
  const [connector, setConnector] = useState(connectors[0] ?? "");

  return (
    <Page
      title={name ?? "New rule"}
      parents={[{ label: "Login rules", href: RULES_PATH }]}
      aside={draft.changed && !draft.saved && <Badge tone="warning">unsaved</Badge>}
      actions={
        <>
          {actions}
          {name === undefined && <ButtonLink href={RULES_PATH}>Cancel</ButtonLink>}
          {mayWrite && <SaveDraftButton draft={draft} valid={valid} />}
        </>
      }
    >
      <KeptDraft id={`${KIND}/${name ?? ""}`} draft={draft} />
      <SaveTrouble draft={draft} />
      <div className="grid grid-cols-1 items-start gap-4 lg:grid-cols-2">
        <div className="flex flex-col gap-3">
          <YamlWithProblems draft={draft} problems={problems} completions={COMPLETIONS} />
          <LanguageCard />
        </div>
        <div className="flex flex-col gap-3">
          <ClaimsField value={claims} onChange={setClaims} rows={7} />
          {connectors.length > 0 && (
            <Field label="Then map through">
              <Select value={connector} onChange={({ target }) => setConnector(target.value)}>
                {connectors.map((each) => (
                  <option key={each}>{each}</option>
                ))}
                <option value="">No connector</option>
              </Select>
            </Field>
          )}
          {!valid && <Notice tone="warning">The dry run is back as soon as the rule has no errors.</Notice>}
          {valid && claims.trim() !== "" && (
            <DryRunOutcome
              request={{
                claims,
                rule: { text, replaces: name },
                connector: connector ? { name: connector } : undefined,
              }}
              run={runDry}
            />
          )}
        </div>
      </div>
    </Page>
  );
}
