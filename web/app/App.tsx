/** The whole page, in the layout that suits the screen. */

import type { JSX } from "preact";
import { HandbookLink } from "../help/HandbookLink";
import { isTextOnly, lesson } from "../lessons/progress";
import { refusal } from "../run/engine";
import { stagedFigure } from "../run/figures";
import { tab } from "../run/tab";
import { address } from "./address";
import { Desk } from "./Desk";
import { pickFiles } from "./files";
import { isPhone } from "./layout";
import { later } from "./lazy";
import { Phone } from "./Phone";
import { TextPage } from "./TextPage";

function Layout(): JSX.Element {
  if (isTextOnly.value) return <TextPage />;
  return isPhone.value ? <Phone /> : <Desk />;
}

export function App(): JSX.Element {
  const states = [
    refusal.value && "stale",
    stagedFigure.value && "staging",
    lesson.value && "teaching",
    isTextOnly.value && "text-only",
    tab.value === "draw" && "drawing",
  ];
  return (
    <main class={states.filter(Boolean).join(" ")}>
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <path d="M16 3 30 28H16z" fill="#c9453c" />
          <path d="M16 3 2 28h14z" fill="#3680b9" />
          <path d="M9 15.5h14L16 28z" fill="#f7f7f7" />
        </svg>
        Curlscope
      </h1>
      <HandbookLink>Handbook</HandbookLink>
      <Layout />
      {later.value && (
        <>
          <later.value.Dialogs link={address} onPickFiles={pickFiles} />
          <later.value.Tour />
          <later.value.HelpCard />
        </>
      )}
    </main>
  );
}
