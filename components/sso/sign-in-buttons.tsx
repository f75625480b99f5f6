import type { ReactElement } from "react";
import { buttonClass } from "@/components/ui/button";
import type { SignInOption } from "@/lib/server/sso/connectors";
import { WEB_LOGIN_PATH } from "@/lib/server/sso/paths";

/** Plain links, as the router must neither prefetch them nor follow them to another site. */
export function SignInButtons({ options, next }: { options: SignInOption[]; next: string }): ReactElement {
  return (
    <div className="flex flex-col gap-2">
      {options.map(({ name, label, isDefault }) => (
        <a
          key={name}
          href={`${WEB_LOGIN_PATH}?${new URLSearchParams({ connector_id: name, redirect_url: next })}`}
          className={buttonClass({ variant: isDefault ? "primary" : "secondary" })}
        >
          <span className="truncate">Continue with {label}</span>
        </a>
      ))}
    </div>
  );
}

export function OrDivider(): ReactElement {
  return (
    <p className="text-faint flex items-center gap-3 text-xs before:flex-1 before:border-t after:flex-1 after:border-t">
      or
    </p>
  );
}
