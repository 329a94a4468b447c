/** The card that explains one control or readout. */

import { createPortal, type JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Maths, Prose } from "../ui/Maths";
import { Card } from "./Card";
import { explanation, stopExplaining } from "./explaining";
import { HandbookLink } from "./HandbookLink";
import { frameOf } from "./subjects";
import { whereabouts } from "./whereabouts";

/** Puts the card away when its subject leaves the page. */
function useClosingWithout(subject: Element | undefined): void {
  useEffect(() => {
    if (!subject) return undefined;
    const observer = new MutationObserver(() => subject.isConnected || stopExplaining());
    observer.observe(document.body, { subtree: true, childList: true });
    return () => observer.disconnect();
  }, [subject]);
}

export function HelpCard(): JSX.Element | null {
  const now = explanation.value;
  useClosingWithout(now?.subject);
  if (!now) return null;

  const { topic, subject, by } = now;
  const card = (
    <Card
      label="Explanation"
      title={topic.title}
      subject={subject && frameOf(subject)}
      takesFocus={by === "keyboard"}
      closeLabel="Close the help"
      onClose={stopExplaining}
    >
      {!subject && <p class="note">{whereabouts(topic)}</p>}
      <p>
        <Prose text={topic.text} />
      </p>
      {topic.formula && (
        <p class="equation">
          <Maths tex={`\\displaystyle ${topic.formula}`} />
        </p>
      )}
      {topic.unit && (
        <p class="hint">
          <b>Unit</b>&ensp;{topic.unit}
        </p>
      )}
      <p class="foot">
        <HandbookLink to={topic.link}>Read more in the handbook</HandbookLink>
        {by === "keyboard" && subject && <small>← → for the others</small>}
      </p>
    </Card>
  );
  // While a dialog is open, all that is outside it is inert.
  const dialog = subject?.closest("dialog");
  return dialog ? createPortal(card, dialog) : card;
}
