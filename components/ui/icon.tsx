import type { IconNode } from "lucide";
import type { ComponentProps, ReactElement } from "react";

type IconProps = Omit<ComponentProps<"svg">, "children"> & {
  /** In user units, inside another SVG. Elsewhere a class sets the size. */
  size?: number;
};

export type LucideIcon = (props: IconProps) => ReactElement;

function markupOf([tag, attributes]: IconNode[number]): string {
  const pairs = Object.entries(attributes).map(([name, value]) => `${name}="${value}"`);
  return `<${tag} ${pairs.join(" ")}/>`;
}

/**
 * One element, whose shapes are written out once and whose strokes come from the style sheet. A page has about fifty
 * icons, and with Lucide's own components they were the largest single cost of rendering it.
 */
export function iconOf(shapes: IconNode): LucideIcon {
  const content = { __html: shapes.map(markupOf).join("") };
  return function Icon({ size, className, ...props }) {
    return (
      <svg
        viewBox="0 0 24 24"
        {...(size && { width: size, height: size })}
        className={className ? `lucide ${className}` : "lucide"}
        aria-hidden={!props["aria-label"] || undefined}
        dangerouslySetInnerHTML={content}
        {...props}
      />
    );
  };
}
