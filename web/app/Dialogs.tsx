/** The gallery, help with the list of keys, and which dialog is on show. */

import type { ReadonlySignal } from "@preact/signals";
import type { JSX } from "preact";
import { JsonDialog } from "../draw/JsonDialog";
import { HandbookLink } from "../help/HandbookLink";
import { SearchDialog } from "../help/search/SearchDialog";
import { startTour } from "../help/touring";
import { report } from "../lab/trouble";
import { MarksDialog } from "../lessons/homework/MarksDialog";
import { isSheet } from "../lessons/homework/sheet";
import { LessonsDialog } from "../lessons/LessonsDialog";
import { BUILT_IN_LESSONS } from "../lessons/library";
import { lesson } from "../lessons/progress";
import { EditorDialog } from "../lessons/writing/EditorDialog";
import { builtIn, GROUPS, thumbnail } from "../scene/library";
import { ShareDialog } from "../share/ShareDialog";
import { Dialog } from "../ui/Dialog";
import { closeDialog, dialog, opens } from "./dialog";
import type { KeyHelp } from "./keys";
import { FIELD_KEYS, KEYS } from "./keys";
import { openBuiltIn, openLesson } from "./opening";
import { allowsTour } from "./tour";

function Gallery(): JSX.Element {
  return (
    <Dialog title="Gallery" wide onClose={closeDialog}>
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

function takeTour(): void {
  closeDialog();
  // The tour takes the focus, once the dialog has given it back.
  setTimeout(startTour, 50);
}

function openBuiltInLesson(name: string): void {
  const content = BUILT_IN_LESSONS.get(name);
  if (content) openLesson({ name, content }).catch(report);
}

function Help(): JSX.Element {
  const list = (entries: KeyHelp[]): JSX.Element => (
    <dl class="keys">
      {entries.map(({ shown, what }) => (
        <div key={shown}>
          <dt>
            <kbd>{shown}</kbd>
          </dt>
          <dd>{what}</dd>
        </div>
      ))}
    </dl>
  );
  return (
    <Dialog title="Help" wide onClose={closeDialog}>
      <div class="help-ways">
        <HandbookLink>Open the handbook</HandbookLink>
        <button type="button" onClick={opens("search")}>
          Search
        </button>
        {allowsTour.value && (
          <button type="button" onClick={takeTour}>
            Take the tour
          </button>
        )}
      </div>
      <h3>What is this control?</h3>
      <p>
        Click or tap the name of any control or number. For a button, a tick box or a plot's title,
        rest the pointer on it, or touch it and hold. By keyboard, press H, and the arrows then go
        through the rest.
      </p>
      <h3>Keys</h3>
      {list(KEYS)}
      <h3>On the field</h3>
      {list(FIELD_KEYS)}
    </Dialog>
  );
}

function holdsAnswers(): boolean {
  const content = lesson.value?.content;
  return !!content && isSheet(content) && !content.student_copy;
}

interface DialogsProps {
  /** The address that holds the running scene. */
  link: ReadonlySignal<string>;
  onPickFiles(): void;
}

export function Dialogs({ link, onPickFiles }: DialogsProps): JSX.Element | null {
  switch (dialog.value) {
    case "gallery":
      return <Gallery />;
    case "lessons":
      return (
        <LessonsDialog
          onOpen={openBuiltInLesson}
          onResume={(content) => openLesson({ content }).catch(report)}
          onWrite={opens("writing")}
          onShowMarks={opens("marks")}
          onPickFiles={onPickFiles}
          onClose={closeDialog}
        />
      );
    case "share":
      return <ShareDialog link={link.value} holdsAnswers={holdsAnswers()} onClose={closeDialog} />;
    case "help":
      return <Help />;
    case "search":
      return (
        <SearchDialog
          onOpenScene={openBuiltIn}
          onOpenLesson={openBuiltInLesson}
          onClose={closeDialog}
        />
      );
    case "json":
      return <JsonDialog onClose={closeDialog} />;
    case "writing":
      return <EditorDialog onClose={closeDialog} />;
    case "marks":
      return <MarksDialog onClose={closeDialog} />;
    case undefined:
      return null;
  }
}
