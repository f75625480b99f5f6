export { KeepRefreshing as KeepFresh } from "@/components/recordings/keep-refreshing";
