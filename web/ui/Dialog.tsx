import { X } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { closeDialog, dialog } from "../app/dialog";
import { IconButton } from "./Icon";

export function Dialog({
  title,
  wide,
  children,
}: {
  title: string;
  wide?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const [shown, opener] = [element.current, document.activeElement];
    shown?.setAttribute("closedby", "any");
    shown?.showModal();
    return () =>
      void setTimeout(() => opener instanceof HTMLElement && !dialog.peek() && opener.focus());
  }, []);
  return (
    <dialog ref={element} class={wide ? "wide" : ""} aria-labelledby={id} onClose={closeDialog}>
      <div class="heading">
        <h2 id={id}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={closeDialog} />
      </div>
      {children}
    </dialog>
  );
}
