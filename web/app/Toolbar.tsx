import { BookOpen, CircleHelp, FolderOpen, Moon, Presentation, Share2, Sun } from "lucide";
import type { JSX } from "preact";
import { IconButton } from "../ui/Icon";
import { isDark, isProjector, toggleTheme } from "../ui/state";
import { dialog } from "./dialog";
import { openFiles, pickFiles } from "./files";
import { toggleProjector } from "./projector";

export function Toolbar(): JSX.Element {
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
