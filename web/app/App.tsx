import { BookOpen, CircleHelp, FolderOpen, Moon, Presentation, Share2, Sun } from "lucide";
import type { JSX } from "preact";
import { Controls } from "../panel/Controls";
import { Stage } from "../stage/Stage";
import { LabPanel } from "../tabs/LabPanel";
import { IconButton } from "../ui/Icon";
import { dialog, isDark, isProjector, toggleTheme } from "../ui/state";
import { later } from "./lazy";
import { openFiles, pickFiles } from "./opening";
import { toggleProjector } from "./projector";

function Toolbar(): JSX.Element {
  const onPicked = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    if (input.files?.length) void openFiles([...input.files]);
    input.value = "";
  };
  return (
    <nav class="toolbar" aria-label="Page">
      <IconButton
        worded
        icon={BookOpen}
        label="Lessons"
        onClick={() => {
          dialog.value = "lessons";
        }}
      />
      <IconButton
        icon={Share2}
        label="Share and save"
        onClick={() => {
          dialog.value = "share";
        }}
      />
      <IconButton icon={FolderOpen} label="Open files" onClick={pickFiles} />
      <IconButton
        icon={Presentation}
        label="Projector mode"
        pressed={isProjector.value}
        onClick={toggleProjector}
      />
      <IconButton
        icon={isDark.value ? Sun : Moon}
        label={isDark.value ? "Light theme" : "Dark theme"}
        onClick={toggleTheme}
      />
      <IconButton
        icon={CircleHelp}
        label="Keys"
        onClick={() => {
          dialog.value = "help";
        }}
      />
      <input id="files" type="file" multiple hidden onChange={onPicked} />
    </nav>
  );
}

export function App(): JSX.Element {
  return (
    <main>
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <path d="M16 3 30 28H16z" fill="#c9453c" />
          <path d="M16 3 2 28h14z" fill="#3680b9" />
          <path d="M9 15.5h14L16 28z" fill="#f7f7f7" />
        </svg>
        Curlscope
      </h1>
      <Toolbar />
      <Stage />
      <div class="side">
        <Controls />
        <LabPanel />
      </div>
      {later.value && <later.value.Dialogs />}
    </main>
  );
}
