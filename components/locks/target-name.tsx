import type { ReactElement } from "react";
import { TARGET_KINDS, targetsIn, type Target } from "@/lib/locks/targets";
import type { LockTarget } from "@/lib/resources/lock";

export function TargetName({ target: { field, value } }: { target: Target }): ReactElement {
  return (
    <span title={value}>
      <span className="text-faint font-normal">{TARGET_KINDS[field].label}</span> {value}
    </span>
  );
}

export function TargetNames({ target }: { target: LockTarget }): ReactElement {
  return (
    <>
      {targetsIn(target).map((each, index) => (
        <span key={each.field}>
          {index > 0 && <span className="text-faint font-normal">, </span>}
          <TargetName target={each} />
        </span>
      ))}
    </>
  );
}

/** In a sentence: `user bob, login root`. */
export function describeTargets(targets: readonly Target[]): string {
  return targets.map(({ field, value }) => `${TARGET_KINDS[field].noun} ${value}`).join(", ");
}
