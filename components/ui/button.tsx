import type { ComponentProps, MouseEvent, ReactElement } from "react";
import { cn } from "./cn";
import { Link, type LinkProps } from "./link";
import { Spinner } from "./spinner";

const VARIANTS = {
  primary: "bg-fg text-surface hover:bg-fg/85",
  secondary: "border border-line-strong bg-surface text-fg hover:bg-fill",
  ghost: "text-muted hover:bg-fill hover:text-fg",
  danger: "bg-danger text-surface hover:bg-danger/90",
};
const SIZES = { sm: "h-7 gap-1.5 px-2 text-xs [&_svg]:size-3.5", md: "h-8 gap-1.5 px-3 [&_svg]:size-3.5" };

interface Look {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
  className?: string;
}

export function buttonClass({ variant = "secondary", size = "md", className }: Look = {}): string {
  return cn(
    "inline-flex shrink-0 items-center justify-center rounded-md font-medium whitespace-nowrap select-none",
    "disabled:pointer-events-none disabled:opacity-50 aria-disabled:pointer-events-none aria-disabled:opacity-50",
    VARIANTS[variant],
    SIZES[size],
    className,
  );
}

type ButtonProps = ComponentProps<"button"> & Look & { pending?: boolean };

const ignore = (event: MouseEvent): void => event.preventDefault();

/** While `pending` it does nothing, but keeps the focus, which a disabled button would lose. */
export function Button({
  variant,
  size,
  className,
  pending,
  disabled,
  onClick,
  children,
  ...props
}: ButtonProps): ReactElement {
  return (
    <button
      type="button"
      disabled={disabled && !pending}
      aria-disabled={pending || undefined}
      onClick={pending ? ignore : onClick}
      className={buttonClass({ variant, size, className: cn(pending && "[&>svg:nth-child(2)]:hidden", className) })}
      {...props}
    >
      {pending && <Spinner />}
      {children}
    </button>
  );
}

export function IconButton({ label, size = "sm", className, ...props }: ButtonProps & { label: string }): ReactElement {
  const square = cn("px-0", size === "sm" ? "w-7" : "w-8", className);
  return <Button variant="ghost" size={size} aria-label={label} title={label} className={square} {...props} />;
}

export function ButtonLink({ variant, size, className, ...props }: LinkProps & Look): ReactElement {
  return <Link className={buttonClass({ variant, size, className })} {...props} />;
}

/** A link to a route that answers with a file. */
export function DownloadLink({ variant, size, className, ...props }: ComponentProps<"a"> & Look): ReactElement {
  return <a download className={buttonClass({ variant, size, className })} {...props} />;
}
