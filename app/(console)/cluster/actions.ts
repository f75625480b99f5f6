"use server";

import { z } from "zod";
import { pullNow } from "@/lib/server/cluster/pull";
import { applyToCluster, takeFromCluster } from "@/lib/server/cluster/settle";
import { action } from "@/lib/server/web/action";

const reviewed = z.object({ kind: z.string(), name: z.string(), fingerprint: z.string() });

export const pullAction = action(z.object({}), pullNow);

export const applyAction = action(reviewed.extend({ overwrite: z.boolean() }), applyToCluster);

export const takeAction = action(reviewed, takeFromCluster);
