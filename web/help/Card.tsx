/** A small card beside some part of the page, which it rings. Help and the tour both use it. */

import "../styles/help.css";
import { X } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "../ui/Icon";
import { placeCard } from "./placement";

/** The parts of the page that a card stands clear of, if there is the room. */
const COLUMNS = ".controls, .lab, .toolbar, .transport";

function moveBeside(card: HTMLElement, subject: Element | undefined): void {
  const screen = { width: innerWidth, height: innerHeight };
  const size = card.getBoundingClientRect();
  const box = subject?.getBoundingClientRect();
  const column = subject?.closest(COLUMNS)?.getBoundingClientRect();
  // In the narrow layout the right-hand column has no box of its own.
  const [x, y] = box
    ? placeCard(size, box, column?.width ? column : box, screen)
    : [(screen.width - size.width) / 2, (screen.height - size.height) / 2];
  card.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
}

interface CardProps {
  /** The card's accessible name. Its title would be the same as that of the control that it explains. */
  label: string;
  title: ComponentChildren;
  /** With none, the card is in the middle of the screen. */
  subject: Element | undefined;
  takesFocus: boolean;
  closeLabel: string;
  onClose(): void;
  children: ComponentChildren;
}

export function Card(props: CardProps): JSX.Element {
  const { label, title, subject, takesFocus, closeLabel, onClose, children } = props;
  const card = useRef<HTMLDivElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    // The subject moves when its panel scrolls, or a message appears.
    let request = 0;
    const follow = (): void => {
      if (card.current) moveBeside(card.current, subject?.isConnected ? subject : undefined);
      request = requestAnimationFrame(follow);
    };
    follow();
    subject?.setAttribute("data-explained", "");
    return () => {
      cancelAnimationFrame(request);
      subject?.removeAttribute("data-explained");
    };
  }, [subject]);
  useLayoutEffect(() => {
    if (takesFocus && !card.current?.contains(document.activeElement)) card.current?.focus();
  }, [takesFocus, subject]);
  return (
    <div
      ref={card}
      class="help-card"
      role="dialog"
      aria-label={label}
      aria-describedby={`${id} ${id}-text`}
      tabindex={-1}
    >
      <div class="heading">
        <h2 id={id}>{title}</h2>
        <IconButton icon={X} label={closeLabel} onClick={onClose} />
      </div>
      <div id={`${id}-text`} class="stack" aria-live="polite">
        {children}
      </div>
    </div>
  );
}
