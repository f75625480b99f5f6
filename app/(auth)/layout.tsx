export { EntryLayout as default } from "@/components/accounts/entry-layout";
