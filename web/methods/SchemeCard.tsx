/** The chosen scheme's formulas, and a sentence on what to expect of it. */

import type { JSX } from "preact";
import { description } from "../run/engine";
import { applying, entryOf } from "../scene/methods";
import { paneScene } from "../scene/store";
import { Maths } from "../ui/Maths";

export function SchemeCard(): JSX.Element {
  const { method } = paneScene.value;
  const accounts = entryOf(method).card.flatMap(
    (cases) => applying(cases, method, description.value)[0]?.gives ?? [],
  );
  return (
    <div class="scheme">
      {accounts.map(({ formula, sentence }) => (
        <p key={formula}>
          <Maths tex={formula} />
          {sentence}
        </p>
      ))}
    </div>
  );
}
