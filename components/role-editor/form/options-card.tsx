"use client";

import type { ReactElement } from "react";
import { Card } from "@/components/ui/page";
import { valueAt } from "@/lib/resources/edits";
import { innerOutline, outlineOf } from "@/lib/resources/outline";
import { roleOptionsSchema } from "@/lib/resources/role-options";
import type { RoleOptions } from "@/lib/resources/role";
import { useForm } from "./context";
import { ChoiceField, TextField } from "./fields";
import { OnlyInYaml } from "./only-in-yaml";
import { useShown } from "./use-shown";

type Option = [name: keyof RoleOptions, label: string, unset: string];

const OPTIONS: Option[] = [
  ["max_session_ttl", "Longest session", "30h"],
  ["require_session_mfa", "MFA per session", "off"],
  ["client_idle_timeout", "Idle timeout", "the cluster's"],
  ["lock", "Locking mode", "the cluster's"],
  ["max_connections", "Connections", "no limit"],
  ["max_sessions", "Sessions", "no limit"],
  ["disconnect_expired_cert", "End at expiry", "the cluster's"],
  ["forward_agent", "Agent forwarding", "false"],
  ["permit_x11_forwarding", "X11 forwarding", "false"],
  ["ssh_file_copy", "File copy", "true"],
  ["pin_source_ip", "Pin source IP", "false"],
  ["desktop_clipboard", "Desktop clipboard", "true"],
  ["desktop_directory_sharing", "Directory sharing", "true"],
  ["create_host_user_mode", "Create host users", "not set"],
];
const ALWAYS_SHOWN = OPTIONS.slice(0, 2);
const PATH = ["spec", "options"];

function OptionField({ option: [name, label, unset] }: { option: Option }): ReactElement {
  const outline = innerOutline(outlineOf(roleOptionsSchema), name);
  const field = { path: [...PATH, name], label, placeholder: `Default (${unset})` };
  if (outline?.type === "leaf" && outline.choices) return <ChoiceField {...field} choices={outline.choices} />;
  return <TextField {...field} numeric={name === "max_connections" || name === "max_sessions"} className="max-w-64" />;
}

export function OptionsCard(): ReactElement {
  const { role } = useForm();
  const inUse = (option: Option): boolean =>
    ALWAYS_SHOWN.includes(option) || valueAt(role, [...PATH, option[0]]) != null;
  const [shown, menu] = useShown(OPTIONS, inUse, {
    label: "Add an option",
    text: "Add",
    describe: ([, label]) => label,
  });
  return (
    <Card flush title="Options" actions={menu}>
      <div className="divide-y">
        <div className="flex flex-col gap-2 p-4">
          {shown.map((option) => (
            <OptionField key={option[0]} option={option} />
          ))}
        </div>
        <OnlyInYaml path={PATH} shown={OPTIONS.map(([name]) => [name])} />
      </div>
    </Card>
  );
}
