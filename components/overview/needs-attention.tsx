import type { ComponentProps, ReactElement } from "react";
import { CLUSTER_PATH, reviewPath } from "@/components/cluster/paths";
import { FORWARDER_STATES } from "@/components/forwarders/states";
import { lockPath, LOCKS_PATH } from "@/components/locks/paths";
import { TargetNames } from "@/components/locks/target-name";
import { recordingPath, RECORDINGS_PATH } from "@/components/recordings/paths";
import { titleOf } from "@/components/recordings/title";
import { countOf } from "@/components/ui/format";
import { GitCompareArrows, Lock, Send, Sparkles, Unplug } from "@/components/ui/icons";
import { withParams } from "@/components/ui/search-params";
import { RISKY, type Attention } from "@/lib/server/overview/attention";
import { handOver } from "@/lib/server/workbench/handover";
import { AllClear, AttentionRow, MOST_NAMED } from "./attention-row";
import { PolicyAttention } from "./policy-attention";

type Row = ComponentProps<typeof AttentionRow>;

function rowsOf({ failingParts, riskySessions, drift, forwarders, locks }: Attention): Row[] {
  const rows: (Row | false)[] = [
    failingParts.length > 0 && {
      icon: Unplug,
      tone: "danger",
      title: "The link to the cluster is failing",
      href: CLUSTER_PATH,
      items: failingParts.map((label) => ({ label })),
    },
    riskySessions.items.length > 0 && {
      icon: Sparkles,
      tone: "danger",
      title: `${riskySessions.more ? "Over " : ""}${countOf(riskySessions.items.length, "risky session")} in the last 7 days`,
      href: withParams(RECORDINGS_PATH, RISKY),
      items: riskySessions.items.map(({ recording, headline }) => ({
        href: recordingPath(recording.sid),
        label: (
          <>
            {titleOf(recording)}{" "}
            <span className="text-faint">
              {headline && `rated ${headline.risk}${headline.sample ? " in the sample" : " by a model"}`}
            </span>
          </>
        ),
      })),
    },
    drift.length > 0 && {
      icon: GitCompareArrows,
      tone: "warning",
      title: countOf(drift.length, "resource has drifted", "resources have drifted"),
      href: CLUSTER_PATH,
      items: drift.map(({ kind, name }) => ({ label: `${kind}/${name}`, href: reviewPath(kind, name) })),
    },
    forwarders.length > 0 && {
      icon: Send,
      tone: "warning",
      title: countOf(forwarders.length, "forwarder is lagging", "forwarders are lagging"),
      href: "/forwarders",
      items: forwarders.map(({ owner, state, waiting }) => ({
        label: `${owner}: ${FORWARDER_STATES[state].words.toLowerCase()}, ${countOf(waiting, "event")} waiting`,
      })),
    },
    locks.length > 0 && {
      icon: Lock,
      tone: "warning",
      title: `${countOf(locks.length, "lock")} in force`,
      href: LOCKS_PATH,
      total: locks.length,
      items: locks.slice(0, MOST_NAMED).map(({ lock }) => ({
        label: <TargetNames target={lock.spec.target} />,
        href: lockPath(lock.metadata.name),
      })),
    },
  ];
  return rows.filter((row) => row !== false);
}

export function NeedsAttention({ attention }: { attention: Attention }): ReactElement {
  const rows = rowsOf(attention);
  const { workbench } = attention;
  const alone = rows.length === 0;
  return (
    <section>
      <h2 className="mt-2 mb-2.5 font-medium">Needs attention</h2>
      <ul aria-label="Needs attention" className="divide-y overflow-clip rounded-lg border">
        {rows.map((row) => (
          <AttentionRow key={row.title} {...row} />
        ))}
        {workbench ? (
          <PolicyAttention from={handOver("proofs", { workbench })} count={workbench.policies.length} alone={alone} />
        ) : (
          alone && <AllClear />
        )}
      </ul>
    </section>
  );
}
