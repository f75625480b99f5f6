export { SaveDraftButton } from "@/components/editing/save-draft-button";
