import type { IconNode } from "lucide";
import { h, type JSX } from "preact";

export function Icon({ of }: { of: IconNode }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      {of.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}

interface ButtonProps {
  icon: IconNode;
  label: string;
  onClick(): void;
  /** Whether the label is written beside the icon, or only given as a tip. */
  worded?: boolean;
  primary?: boolean;
  pressed?: boolean;
  disabled?: boolean;
  /** From 0 to 1. It is shown as a bar along the foot of the button. */
  progress?: number | undefined;
  /** Shared with the button that takes this one's place, and so takes its focus. */
  focusKey?: string | undefined;
  /** -1 leaves the button out of the order of the Tab key. */
  tabIndex?: -1;
}

export function IconButton({
  icon,
  label,
  onClick,
  worded,
  primary,
  pressed,
  disabled,
  progress,
  focusKey,
  tabIndex,
}: ButtonProps): JSX.Element {
  const naming = worded ? {} : { "aria-label": label, title: label };
  return (
    <button
      type="button"
      class={`${primary ? "primary" : ""} ${worded ? "" : "square"}`}
      {...naming}
      aria-pressed={pressed}
      data-focus={focusKey}
      tabIndex={tabIndex}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon of={icon} />
      {worded && label}
      {progress !== undefined && <progress value={progress} aria-hidden="true" />}
    </button>
  );
}
