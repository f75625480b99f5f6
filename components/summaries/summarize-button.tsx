"use client";

import type { ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Field, Select } from "@/components/ui/field";
import { Sparkles } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { FormButton } from "./form-button";
import { SUMMARIES_PATH } from "./paths";

interface SummarizeButtonProps {
  sid: string;
  again: boolean;
  models: string[];
  summarize: Perform<{ sid: string; model?: string }>;
}

export function SummarizeButton({ sid, again, models, summarize }: SummarizeButtonProps): ReactElement {
  return (
    <FormButton
      label={
        <>
          <Sparkles /> {again ? "Summarise again" : "Summarise now"}
        </>
      }
      title="Summarise this session"
      verb="Summarise"
      submit={(text) => summarize({ sid, model: text("model") || undefined })}
    >
      <Field label="Model" hint="The transcript goes to its provider, with obvious secrets masked.">
        <Select name="model">
          <option value="">That of the policy which matches now</option>
          {models.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      </Field>
      {models.length === 0 && (
        <Notice>
          There is no model to choose. An administrator sets one up under{" "}
          <Link href={SUMMARIES_PATH} className="link">
            Summaries
          </Link>
          .
        </Notice>
      )}
    </FormButton>
  );
}
