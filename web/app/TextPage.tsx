/** The page for a lesson's step that has no scene. Its card has all the room. */

import type { JSX } from "preact";
import { pageError } from "../lab/trouble";
import { Lesson, Writing } from "./parts";
import { Toolbar } from "./Toolbar";

export function TextPage(): JSX.Element {
  const trouble = pageError.value;
  return (
    <>
      <Toolbar />
      <section class="text-page" aria-label="About" tabindex={0}>
        <Writing />
        {trouble && (
          <p class="message error" role="alert">
            {[trouble.key, trouble.message].filter(Boolean).join(": ")}
          </p>
        )}
        <Lesson />
      </section>
    </>
  );
}
