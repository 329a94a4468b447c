/** The gallery, the list of lessons and the list of keys. */

import type { JSX } from "preact";
import { JsonDialog } from "../draw/JsonDialog";
import { report } from "../lab/trouble";
import { BUILT_IN_LESSONS } from "../lessons/library";
import { startLesson } from "../lessons/progress";
import { builtIn, GROUPS, thumbnail } from "../scene/library";
import { ShareDialog } from "../share/ShareDialog";
import { Dialog } from "../ui/Dialog";
import { download } from "../ui/download";
import { dialog } from "./dialog";
import { pickFiles } from "./files";
import { FIELD_KEYS, KEYS } from "./keys";
import { openBuiltIn } from "./opening";

function Gallery(): JSX.Element {
  return (
    <Dialog title="Gallery" wide>
      {Object.entries(GROUPS).map(([group, names]) => (
        <section key={group}>
          <h3>{group}</h3>
          <div class="cards">
            {names.map((name) => (
              <button key={name} type="button" onClick={() => openBuiltIn(name)}>
                <img src={thumbnail(name)} alt="" loading="lazy" width="240" height="160" />
                <strong>{builtIn(name).title}</strong>
                <small>{builtIn(name).description}</small>
              </button>
            ))}
          </div>
        </section>
      ))}
    </Dialog>
  );
}

function Lessons(): JSX.Element {
  return (
    <Dialog title="Lessons" wide>
      <ol class="lessons">
        {[...BUILT_IN_LESSONS].map(([name, content], k) => (
          <li key={name}>
            <button type="button" onClick={() => startLesson({ name, content }).catch(report)}>
              <strong>
                {k + 1}. {content.title}
              </strong>
              <small>{content.summary}</small>
            </button>
            <button
              type="button"
              class="quiet"
              title={`Save “${content.title}” to edit`}
              onClick={() => download(`${name}.json`, `${JSON.stringify(content, null, 2)}\n`)}
            >
              Save
            </button>
          </li>
        ))}
      </ol>
      <div class="row end">
        <p class="hint">To make your own, save a lesson, edit the file, and open it here.</p>
        <button type="button" onClick={pickFiles}>
          Open a lesson
        </button>
      </div>
    </Dialog>
  );
}

function Help(): JSX.Element {
  const list = (entries: [string, string][]): JSX.Element => (
    <dl class="keys">
      {entries.map(([keys, what]) => (
        <div key={keys}>
          <dt>
            <kbd>{keys}</kbd>
          </dt>
          <dd>{what}</dd>
        </div>
      ))}
    </dl>
  );
  return (
    <Dialog title="Keys" wide>
      {list(KEYS.map(({ shown, what }) => [shown, what]))}
      <h3>On the field</h3>
      {list(FIELD_KEYS)}
    </Dialog>
  );
}

export function Dialogs(): JSX.Element | undefined {
  const Shown =
    dialog.value &&
    { gallery: Gallery, lessons: Lessons, share: ShareDialog, help: Help, json: JsonDialog }[
      dialog.value
    ];
  return Shown && <Shown />;
}
