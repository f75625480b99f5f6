import { valueAt } from "@/lib/resources/edits";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { KindHandler } from "./kind";

const KUBECONFIG = ["spec", "kubeconfig"];

/** A kubeconfig holds the credentials of the cluster. Everyone has `read` on this kind, so that verb cannot guard it. */
export const KUBE_CLUSTER_KIND: KindHandler = {
  kind: "kube_cluster",
  aliases: ["kube_clusters"],
  events: {
    created: EVENTS.kubeClusterCreated,
    updated: EVENTS.kubeClusterUpdated,
    deleted: EVENTS.kubeClusterDeleted,
  },
  secretFields: (value) => (valueAt(value, KUBECONFIG) === undefined ? [] : [KUBECONFIG]),
  secretVerb: "update",
};
